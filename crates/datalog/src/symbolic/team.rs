//! Fixpoints that differ only in their variable order.
//!
//! They do the same jobs in the same sequence, so their steps on diagrams can be compared at any job
//! that both have reached. The cheapest leads, and each other gets a part of what it spends.

use consfree_diagrams::Order;

use super::fixpoint::Fixpoint;

/// The variable orders that are raced.
pub const ORDERS: [Order; 6] = [
    Order::FirstTested,
    Order::LastTested,
    Order::OutsideIn,
    Order::LEFT_TO_RIGHT,
    Order::Interleaved(2),
    Order::Interleaved(3),
];

/// Each other order gets one step for this many of the leader's.
const LEAD: u64 = 16;
/// No other order starts before it is owed this much fuel.
const ENTRY_FEE: u64 = 1 << 10;

/// How far a lane had come at the end of a turn.
#[derive(Clone, Copy, Default)]
struct Milestone {
    jobs: u64,
    steps: u64,
}

pub(super) struct Lane<'c> {
    pub order: Order,
    /// `None` until its first turn, and during each.
    pub fixpoint: Option<Box<Fixpoint<'c>>>,
    milestones: Vec<Milestone>,
}

pub(super) struct Team<'c> {
    /// The leader first.
    pub lanes: Vec<Lane<'c>>,
    pub fuel: u64,
}

impl<'c> Lane<'c> {
    pub fn bytes(&self) -> usize {
        self.fixpoint.as_ref().map_or(0, |it| it.bytes())
    }

    pub fn end_turn(&mut self, fixpoint: Box<Fixpoint<'c>>) {
        let state = &fixpoint.state;
        self.milestones.push(Milestone { jobs: state.progress, steps: state.diagrams.steps() });
        self.fixpoint = Some(fixpoint);
    }

    fn fuel(&self) -> u64 {
        self.fixpoint.as_ref().map_or(ENTRY_FEE, |it| it.fuel())
    }

    fn latest(&self) -> Milestone {
        self.milestones.last().copied().unwrap_or_default()
    }

    /// Whether it needed clearly fewer steps than `other` for the jobs that both have done.
    fn beats(&self, other: &Self) -> bool {
        let jobs = self.latest().jobs.min(other.latest().jobs);
        let at_most = self.milestones.get(self.milestones.partition_point(|it| it.jobs < jobs));
        let at_least =
            other.milestones[..other.milestones.partition_point(|it| it.jobs <= jobs)].last();
        at_most.zip(at_least).is_some_and(|(own, others)| own.steps * 4 < others.steps * 3)
    }
}

impl Team<'_> {
    pub fn new(orders: &[Order]) -> Self {
        let lane = |&order| Lane { order, fixpoint: None, milestones: Vec::new() };
        Self { lanes: orders.iter().map(lane).collect(), fuel: 0 }
    }

    /// The lane whose turn it is.
    pub fn next(&mut self) -> usize {
        for at in 1..self.lanes.len() {
            if self.lanes[at].beats(&self.lanes[0]) {
                self.lanes.swap(0, at);
            }
        }
        let owed = self.lanes[0].latest().steps / LEAD;
        let others = (1..self.lanes.len()).filter(|&at| self.lanes[at].fuel() < owed);
        others.min_by_key(|&at| self.lanes[at].fuel()).unwrap_or(0)
    }
}
