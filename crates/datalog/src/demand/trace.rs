//! A [`Recorder`] that keeps how each result came about, and who made each call.

use consfree_program::ValueId;
use consfree_syntax::id;
use rustc_hash::FxHashMap;

use super::calls::CallId;
use super::frames::FrameId;
use super::recorder::Recorder;
use crate::lower::SiteId;

id!(LinkId);

/// The last of the sites that a frame has passed, each linked to the one before.
type Trail = Option<LinkId>;

#[derive(Default)]
pub(super) struct Trace {
    links: Vec<(Trail, SiteId, ValueId)>,
    running: Trail,
    of_frame: FxHashMap<FrameId, Trail>,
    of_result: FxHashMap<(CallId, ValueId), Trail>,
    /// For each call that has started: whether a rule matched it.
    pub has_matched: FxHashMap<CallId, bool>,
    /// (caller, callee), in the order in which the calls were made.
    pub calls_made: Vec<(CallId, CallId)>,
}

impl Trace {
    /// The value taken at each site on the way to a result's first confirmation, last first.
    pub fn choices(&self, call: CallId, result: ValueId) -> Vec<(SiteId, ValueId)> {
        let link = |trail: Trail| trail.map(|id| self.links[id.index()]);
        let links =
            std::iter::successors(link(self.of_result[&(call, result)]), |&(before, ..)| {
                link(before)
            });
        links.map(|(_, site, value)| (site, value)).collect()
    }
}

impl Recorder for Trace {
    fn entered(&mut self, call: CallId) {
        self.running = None;
        self.has_matched.insert(call, false);
    }

    fn matched(&mut self, call: CallId) {
        self.has_matched.insert(call, true);
    }

    fn called(&mut self, caller: CallId, callee: CallId) {
        self.calls_made.push((caller, callee));
    }

    fn saved(&mut self, frame: FrameId) {
        self.of_frame.insert(frame, self.running);
    }

    fn restored(&mut self, frame: FrameId) {
        self.running = self.of_frame[&frame];
    }

    fn passed(&mut self, site: SiteId, value: ValueId) {
        self.links.push((self.running, site, value));
        self.running = Some(LinkId::new(self.links.len() - 1));
    }

    fn confirmed(&mut self, call: CallId, value: ValueId) {
        self.of_result.insert((call, value), self.running);
    }

    fn bytes(&self) -> usize {
        let hashed = self.of_frame.len() + self.of_result.len() + self.has_matched.len();
        size_of_val(&self.links[..]) + size_of_val(&self.calls_made[..]) + 32 * hashed
    }
}
