//! The datafrog join that brings each new result of a call to the rules that wait for it.
//!
//! In `start xs -> null (suffix xs)`, the rule must go on once with each result of `suffix xs`, and
//! those may come in any round. So it is stored as a *waiter* for that call:
//!
//! ```text
//! waiting(suffix [true], null _)  and  result(suffix [true], [])  match, and  null []  runs next
//! ```
//!
//! This is rule D6 of `specs/datalog.md`, and S6 for all words at once.

use std::cmp::Reverse;

use datafrog::{Iteration, Relation, Variable};

/// Tuples are sorted by newest call first: it is the likeliest to get a result, and a join searches
/// from the front.
pub(crate) struct Join<Call: Ord, Waiter: Ord, Found: Ord> {
    pub rounds: u64,
    /// The results for the next round.
    released: Vec<(Reverse<Call>, Found)>,
    iteration: Iteration,
    waiting: Variable<(Reverse<Call>, Waiter)>,
    waiting_count: usize,
    /// Only its recent tuples stay here. The engine's table of calls has the stable ones, and has
    /// removed duplicates already.
    result: Variable<(Reverse<Call>, Found)>,
    /// datafrog wants a variable for a join's output. It gets only `()`, since the real tuples go
    /// straight to the engine, which spares sorting them.
    frame: Variable<()>,
}

impl<Call: Ord + 'static, Waiter: Ord + Copy + 'static, Found: Ord + Copy + 'static>
    Join<Call, Waiter, Found>
{
    pub fn new() -> Self {
        let mut iteration = Iteration::new();
        Self {
            rounds: 0,
            released: Vec::new(),
            waiting: iteration.variable_indistinct("waiting"),
            waiting_count: 0,
            result: iteration.variable_indistinct("result"),
            frame: iteration.variable_indistinct("frame"),
            iteration,
        }
    }

    /// The most that it takes while `new_waiting` more tuples are added.
    pub fn bytes(&self, new_waiting: usize) -> usize {
        // Merging two batches holds both and their union.
        (self.waiting_count + new_waiting) * 2 * size_of::<(Call, Waiter)>()
    }

    /// Keeps a result for the next round.
    pub fn release(&mut self, call: Call, found: Found) {
        self.released.push((Reverse(call), found));
    }

    pub fn has_released(&self) -> bool {
        !self.released.is_empty()
    }

    /// Takes over `new_waiting`, and then joins the released results with all that waits.
    pub fn round(
        &mut self,
        new_waiting: &mut Vec<(Call, Waiter)>,
        mut matched: impl FnMut(Waiter, Found),
    ) {
        self.rounds += 1;
        self.waiting_count += new_waiting.len();
        self.waiting.extend(new_waiting.drain(..).rev().map(|(call, it)| (Reverse(call), it)));
        self.result.insert(Relation::from_vec(std::mem::take(&mut self.released)));
        self.iteration.changed();
        self.frame
            .from_join(&self.waiting, &self.result, |_, &waiter, &found| matched(waiter, found));
        // The recent results are not to become stable here. Their buffer serves the next round.
        self.released = std::mem::take(&mut self.result.recent.borrow_mut().elements);
        self.released.clear();
    }

    pub fn forget_waiting(&mut self) {
        self.waiting.stable.borrow_mut().clear();
        self.waiting.recent.borrow_mut().elements.clear();
        self.waiting_count = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_meets_old_and_new_waiters_once() {
        let round = |join: &mut Join<u8, char, u8>, waiting: &[_], results: &[(u8, u8)]| {
            let mut matches = Vec::new();
            results.iter().for_each(|&(call, found)| join.release(call, found));
            join.round(&mut waiting.to_vec(), |waiter, found| matches.push((waiter, found)));
            matches.sort_unstable();
            matches
        };
        let mut join = Join::new();
        assert_eq!(round(&mut join, &[(1, 'a'), (2, 'b')], &[(1, 10)]), [('a', 10)]);
        // A late waiter gets the earlier results from the engine's table, and not from here.
        assert_eq!(
            round(&mut join, &[(1, 'c')], &[(1, 11), (2, 20)]),
            [('a', 11), ('b', 20), ('c', 11)]
        );
        join.forget_waiting();
        assert_eq!(round(&mut join, &[(2, 'd')], &[(1, 12), (2, 21)]), [('d', 21)]);
    }
}
