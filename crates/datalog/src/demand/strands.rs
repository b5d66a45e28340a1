//! Shares the work between branches, so that an endless one starves no other.
//!
//! A *strand* is a stack of jobs, and all that they lead to. Strands are the leaves of a binary
//! tree in which the two sides of a node take turns. So however often an endless branch splits, its
//! parts share what it had, and the others lose nothing.

use std::collections::VecDeque;
use std::mem::take;

use super::state::Job;

enum Tree {
    Strand(VecDeque<Job>),
    /// The side whose turn is next, and the other.
    Split(Box<[Tree; 2]>),
}

/// All strands but the running one, whose jobs are the state's agenda.
#[derive(Default)]
pub(super) struct Strands {
    /// The other side of each node on the way from the root to the running strand.
    siblings: Vec<Tree>,
    capacity: usize,
}

impl Strands {
    pub fn bytes(&self) -> usize {
        self.capacity * size_of::<Job>()
    }

    /// Ends the running strand's turn. Its oldest job becomes a strand of its own, unless it is the only
    /// one. Returns whether the strand has split.
    pub fn rotate(&mut self, running: &mut VecDeque<Job>) -> bool {
        let oldest = if running.len() > 1 { running.pop_front() } else { None };
        let mut tree = self.park(take(running));
        if let Some(job) = oldest {
            tree = Tree::Split(Box::new([self.park([job].into()), tree]));
        }
        while let Some(sibling) = self.siblings.pop() {
            tree = Tree::Split(Box::new([sibling, tree]));
        }
        *running = self.descend(tree);
        oldest.is_some()
    }

    /// Gives the rest of a finished strand's turn to its nearest relative, if there is one.
    pub fn succeed(&mut self, finished: &mut VecDeque<Job>) -> bool {
        let Some(sibling) = self.siblings.pop() else { return false };
        *finished = self.descend(sibling);
        true
    }

    fn park(&mut self, jobs: VecDeque<Job>) -> Tree {
        self.capacity += jobs.capacity();
        Tree::Strand(jobs)
    }

    fn descend(&mut self, mut tree: Tree) -> VecDeque<Job> {
        loop {
            match tree {
                Tree::Strand(jobs) => {
                    self.capacity -= jobs.capacity();
                    return jobs;
                }
                Tree::Split(sides) => {
                    let [next, other] = *sides;
                    self.siblings.push(other);
                    tree = next;
                }
            }
        }
    }
}
