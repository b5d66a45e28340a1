//! A [`Recorder`] that keeps how each result first came about.
//!
//! The steps of the running frame are kept only if it waits or gives a new result, so a trace is no
//! larger than the tables, however often a result is derived again.

use consfree_base::id;
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use crate::demand::call_id::CallId;
use crate::demand::frames::FrameId;
use crate::demand::recorder::{Recorder, TailCaller};
use crate::demand::results::Block;
use crate::lower::SiteId;

id!(LinkId);

/// The last of the sites that a frame has passed, each linked to the one before.
type Trail = Option<LinkId>;

/// The value taken at each site, last first.
pub(super) type Choices = Vec<(SiteId, ValueId)>;

/// Some results of one call, and the frame that gave them.
struct Confirmation {
    results: Block,
    origin: CallId,
    trail: Trail,
    /// The one before it, for the same call and block.
    earlier: Option<u32>,
}

#[derive(Default)]
pub(super) struct Trace {
    links: Vec<(Trail, SiteId, ValueId)>,
    running: Trail,
    /// What the running frame has passed since `running`.
    recent: Choices,
    of_frame: FxHashMap<FrameId, Trail>,
    tail_callers: Vec<(CallId, Trail)>,
    /// By callee: the frame that its results go straight to.
    chains: FxHashMap<CallId, (CallId, Trail)>,
    confirmations: Vec<Confirmation>,
    latest: FxHashMap<(CallId, u32), u32>,
}

impl Trace {
    /// How `call` first got `result`: the choices of the frame that gave it, then of each tail
    /// caller that passed it on, and last its own.
    pub fn derivation(&self, call: CallId, result: ValueId) -> Vec<Choices> {
        let wanted = Block::of(result);
        let at = |index: Option<u32>| index.map(|it| &self.confirmations[it as usize]);
        let latest = at(self.latest.get(&(call, wanted.index())).copied());
        let found = std::iter::successors(latest, |it| at(it.earlier))
            .find(|it| it.results.overlaps(wanted));
        let found = found.expect("each result was confirmed");
        let above = |&(below, _): &(CallId, Trail)| (below != call).then(|| self.chains[&below]);
        let frames = std::iter::successors(Some((found.origin, found.trail)), above);
        frames.map(|(_, trail)| self.choices(trail)).collect()
    }

    fn choices(&self, trail: Trail) -> Choices {
        let link = |trail: Trail| trail.map(|id| self.links[id.index()]);
        let links = std::iter::successors(link(trail), |&(before, ..)| link(before));
        links.map(|(_, site, value)| (site, value)).collect()
    }

    fn start(&mut self, trail: Trail) {
        self.running = trail;
        self.recent.clear();
    }

    /// The running frame's whole trail.
    fn keep(&mut self) -> Trail {
        for (site, value) in self.recent.drain(..) {
            self.links.push((self.running, site, value));
            self.running = Some(LinkId::new(self.links.len() - 1));
        }
        self.running
    }

    fn add_tail_caller(&mut self, frame: (CallId, Trail)) -> TailCaller {
        self.tail_callers.push(frame);
        TailCaller::new(self.tail_callers.len() - 1)
    }
}

impl Recorder for Trace {
    fn entered(&mut self, _: CallId) {
        self.start(None);
    }

    fn saved(&mut self, frame: FrameId) {
        let trail = self.keep();
        self.of_frame.insert(frame, trail);
    }

    fn restored(&mut self, frame: FrameId) {
        self.start(self.of_frame[&frame]);
    }

    fn passed(&mut self, site: SiteId, value: ValueId) {
        self.recent.push((site, value));
    }

    fn chained(&mut self, callee: CallId, caller: CallId) {
        let trail = self.keep();
        self.chains.insert(callee, (caller, trail));
    }

    fn tail_caller(&mut self, caller: CallId) -> TailCaller {
        let trail = self.keep();
        self.add_tail_caller((caller, trail))
    }

    fn unchained(&mut self, callee: CallId, _: CallId) -> TailCaller {
        self.add_tail_caller(self.chains[&callee])
    }

    fn resumed(&mut self, waiter: TailCaller) -> CallId {
        let (call, trail) = self.tail_callers[waiter.index()];
        self.start(trail);
        call
    }

    fn confirmed(&mut self, call: CallId, origin: CallId, results: Block) {
        let trail = self.keep();
        let earlier = self.latest.insert((call, results.index()), self.confirmations.len() as u32);
        self.confirmations.push(Confirmation { results, origin, trail, earlier });
    }

    fn bytes(&self) -> usize {
        let hashed = self.of_frame.len() + self.chains.len() + self.latest.len();
        size_of_val(&self.links[..])
            + size_of_val(&self.tail_callers[..])
            + size_of_val(&self.confirmations[..])
            + 32 * hashed
    }
}
