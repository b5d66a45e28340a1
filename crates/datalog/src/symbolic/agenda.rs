//! The work that is left, in an order that lets a guard become whole before it is used.
//!
//! The two branches of an `if` often meet again in equal frames. If the first went on alone, all that
//! follows would be done for its words, and then again for the other's. So the frame that is least far
//! into its rule runs first, and equal frames are merged while they wait.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use consfree_base::Unfinished;
use consfree_diagrams::Guard;
use consfree_program::ValueId;

use super::calls::{CallId, ResultId};
use super::guards::Guards;
use crate::lower::Point;

/// Jumps go forward, so when a call's earliest frame runs first, all that can merge with it have.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Frame {
    pub call: CallId,
    pub point: Reverse<Point>,
    pub live: Box<[ValueId]>,
}

pub(super) enum Job {
    Run(Frame, Guard),
    Release(CallId, ResultId),
}

#[derive(Default)]
pub(super) struct Agenda {
    frames: BTreeMap<Frame, Guard>,
    live_count: usize,
    /// A longer suffix has a larger id. In a left recursion, the shorter ones come from it.
    unreleased: BinaryHeap<(CallId, ValueId, ResultId)>,
}

impl Agenda {
    pub fn add_frame(
        &mut self,
        frame: Frame,
        guard: Guard,
        guards: &mut impl Guards,
    ) -> Result<(), Unfinished> {
        let count = frame.live.len();
        let so_far = self.frames.entry(frame).or_insert_with(|| {
            self.live_count += count;
            Guard::NONE
        });
        *so_far = guards.widen(*so_far, guard)?;
        Ok(())
    }

    pub fn add_result(&mut self, call: CallId, value: ValueId, id: ResultId) {
        self.unreleased.push((call, value, id));
    }

    /// The newest call that has work left.
    pub fn newest(&self) -> Option<CallId> {
        self.newest_running().max(self.unreleased.peek().map(|it| it.0))
    }

    fn newest_running(&self) -> Option<CallId> {
        self.frames.last_key_value().map(|(frame, _)| frame.call)
    }

    /// Finishes the newest call before its caller goes on.
    pub fn pop_depth_first(&mut self) -> Option<Job> {
        if self.newest_running() < self.newest() {
            return self.pop_result();
        }
        let (frame, guard) = self.frames.pop_last()?;
        self.live_count -= frame.live.len();
        Some(Job::Run(frame, guard))
    }

    /// Runs the oldest call first, so that all its callers have had their say in a call's demand.
    pub fn pop_breadth_first(&mut self) -> Option<Job> {
        let Some((oldest, _)) = self.frames.first_key_value() else { return self.pop_result() };
        let beyond = Frame { call: oldest.call, point: Reverse(Point::FAIL), live: Box::default() };
        let frame = self.frames.range(..beyond).next_back()?.0.clone();
        let guard = self.frames.remove(&frame)?;
        self.live_count -= frame.live.len();
        Some(Job::Run(frame, guard))
    }

    fn pop_result(&mut self) -> Option<Job> {
        self.unreleased.pop().map(|(call, _, id)| Job::Release(call, id))
    }

    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.frames.values().copied()
    }

    pub fn bytes(&self) -> usize {
        // A tree's nodes are at least half full, and each box has a header.
        self.frames.len() * 3 * size_of::<Frame>()
            + 4 * self.live_count
            + 12 * self.unreleased.len()
    }
}
