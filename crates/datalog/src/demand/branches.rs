//! Shares the work between branches, so that an endless one starves no other.
//!
//! ```text
//! start x -> spin not
//! start x -> x                 -- this result must appear,
//! spin f  -> spin (twice f)    -- though by name this makes new calls for ever
//! ```
//!
//! A *branch* is a stack of jobs, and all that they lead to. A plain queue of branches would not be
//! fair enough: one that keeps splitting would fill it. So branches are the leaves of a binary tree
//! in which the two sides of a node take turns. However often a branch splits, its parts share the
//! turns that it had, and the others lose nothing.

use std::collections::VecDeque;
use std::mem::take;

use super::state::Job;

enum Subtree {
    Branch(VecDeque<Job>),
    /// The side whose turn is next, and the other.
    Split(Box<[Subtree; 2]>),
}

/// All branches but the running one, whose jobs are the state's agenda.
#[derive(Default)]
pub(super) struct BranchQueue {
    /// The other side of each node on the way from the root to the running branch.
    siblings: Vec<Subtree>,
    /// How many jobs their stacks have room for.
    capacity: usize,
}

impl BranchQueue {
    pub fn bytes(&self) -> usize {
        self.capacity * size_of::<Job>()
    }

    /// Ends the running branch's turn. Its oldest job becomes a branch of its own, unless it is the only
    /// one. Returns whether the branch has split.
    pub fn rotate(&mut self, running: &mut VecDeque<Job>) -> bool {
        let oldest = if running.len() > 1 { running.pop_front() } else { None };
        let mut tree = self.park(take(running));
        if let Some(job) = oldest {
            tree = Subtree::Split(Box::new([self.park([job].into()), tree]));
        }
        while let Some(sibling) = self.siblings.pop() {
            tree = Subtree::Split(Box::new([sibling, tree]));
        }
        *running = self.descend(tree);
        oldest.is_some()
    }

    /// Gives the rest of a finished branch's turn to its nearest relative, if there is one.
    pub fn succeed(&mut self, finished: &mut VecDeque<Job>) -> bool {
        let Some(sibling) = self.siblings.pop() else { return false };
        *finished = self.descend(sibling);
        true
    }

    fn park(&mut self, jobs: VecDeque<Job>) -> Subtree {
        self.capacity += jobs.capacity();
        Subtree::Branch(jobs)
    }

    fn descend(&mut self, mut tree: Subtree) -> VecDeque<Job> {
        loop {
            match tree {
                Subtree::Branch(jobs) => {
                    self.capacity -= jobs.capacity();
                    return jobs;
                }
                Subtree::Split(sides) => {
                    let [next, other] = *sides;
                    self.siblings.push(other);
                    tree = next;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::demand::call_id::CallId;

    #[test]
    fn a_branch_that_keeps_splitting_gets_half_the_turns_and_loses_no_job() {
        let [quiet, splitting] = [1, 2].map(|it| Job::Enter(CallId(it)));
        let (mut queue, mut running) = (BranchQueue::default(), VecDeque::from([quiet, splitting]));
        for turn in 0..100 {
            queue.rotate(&mut running);
            let is_splitting = matches!(running[0], Job::Enter(CallId(2)));
            assert_eq!(is_splitting, turn % 2 == 1);
            running.extend(is_splitting.then_some(splitting));
        }
        let mut jobs = running.len();
        while queue.succeed(&mut running) {
            jobs += running.len();
        }
        assert_eq!((jobs, queue.bytes()), (2 + 50, 0));
    }
}
