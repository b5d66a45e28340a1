//! What the engine tells an observer. With [`Silent`] these calls compile to nothing.

use consfree_base::id;
use consfree_program::ValueId;

use super::call_id::CallId;
use super::frames::FrameId;
use super::results::Block;
use crate::lower::SiteId;

id!(
    /// A call that waits at a tail call. A recorder may tell its tail calls apart.
    pub(crate) TailCaller
);

#[allow(unused_variables, reason = "the defaults ignore their arguments")]
pub(crate) trait Recorder: Default + Send + 'static {
    /// Whether a single-valued call without a result is tabled after all, to see where it ends.
    const FOLLOWS_FAILURES: bool = false;

    /// A call starts on its rules.
    fn entered(&mut self, call: CallId) {}

    fn matched(&mut self, call: CallId, rule: u32) {}

    fn called(&mut self, caller: CallId, callee: CallId, has_results: bool) {}

    fn saved(&mut self, frame: FrameId) {}

    /// The running frame equals one that waits already, and so ends.
    fn met_again(&mut self, frame: FrameId) {}

    fn restored(&mut self, frame: FrameId) {}

    /// The running frame goes on from `site`, with `value` unless the site is a fork.
    fn passed(&mut self, site: SiteId, value: ValueId) {}

    /// The running frame makes `callee`, whose results will go straight to `caller`.
    fn chained(&mut self, callee: CallId, caller: CallId) {}

    /// The running frame waits at a tail call.
    fn tail_caller(&mut self, caller: CallId) -> TailCaller {
        TailCaller(caller.0)
    }

    /// The frame that made `callee` waits for it from now on.
    fn unchained(&mut self, callee: CallId, caller: CallId) -> TailCaller {
        TailCaller(caller.0)
    }

    /// A frame that waited at a tail call runs again, with results to pass on. Returns its call.
    fn resumed(&mut self, waiter: TailCaller) -> CallId {
        CallId(waiter.0)
    }

    /// The running frame gives `call` these results, whether or not they are new.
    fn derived(&mut self, call: CallId, results: Block) {}

    /// The closure has a new graph, which lists these results of its probes.
    fn took_snapshot(
        &mut self,
        closure: CallId,
        graph: ValueId,
        entries: impl Iterator<Item = (CallId, ValueId)>,
    ) {
    }

    /// `call` gets new results from the running frame, which belongs to `origin`: the call itself,
    /// or one that it has reached by chained tail calls.
    fn confirmed(&mut self, call: CallId, origin: CallId, results: Block) {}

    fn bytes(&self) -> usize {
        0
    }
}

#[derive(Default)]
pub struct Silent;

impl Recorder for Silent {}
