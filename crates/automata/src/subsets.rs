//! The subset construction: a state is the set of the [`Nfa`]'s states that a word can lead to.
//!
//! A set is kept as it is just after the word's last letter. The arrows that read nothing are followed
//! only when its row is made, and so once for each set and not once for each arrow into it.

use consfree_base::portfolio::{Contender, Turn, Usage};
use consfree_base::{Budget, IdTable, RowHash, Unfinished};

use crate::dfa::{Dfa, MAX_STATES};
use crate::nfa::{ANY_LETTER, Arrow, BOTH, NOTHING, Nfa};

/// Following an arrow takes about this fraction of the time of other contenders' steps.
const ARROWS_PER_FUEL: u64 = 16;

pub(crate) struct Subsets<'b> {
    budget: &'b Budget,
    /// By their source. Those from state `s` start at `firsts[s]`.
    arrows: Vec<Arrow>,
    firsts: Vec<usize>,
    accepting: u32,
    /// The state that accepts whatever follows. A set that has it needs no other.
    universal: Option<u32>,
    /// All sets in a row. Set number `n` lies between `ends[n]` and `ends[n + 1]`.
    members: Vec<u32>,
    ends: Vec<usize>,
    index: IdTable<u32>,
    dfa: Dfa,
    /// By state: the last round in which it was met. A round follows one set, or numbers one.
    met: Vec<u64>,
    /// By the fork of a conjunction: the last round in which the first of its two arrows was followed.
    half_met: Vec<u64>,
    round: u64,
    /// Each arrow counts as this many.
    handicap: u64,
    followed: u64,
}

impl<'b> Subsets<'b> {
    /// In a race, it wins only against a rival that needs `handicap` times its work.
    pub fn new(mut nfa: Nfa, handicap: u64, budget: &'b Budget) -> Self {
        let universal = nfa.simplify();
        let Nfa { letters, states, initial, accepting, mut arrows } = nfa;
        arrows.sort_by_key(|it| it.from);
        let firsts =
            (0..=states).map(|state| arrows.partition_point(|it| it.from < state)).collect();
        let mut this = Self {
            budget,
            arrows,
            firsts,
            accepting,
            universal,
            members: Vec::new(),
            ends: vec![0],
            index: IdTable::default(),
            dfa: Dfa::new(letters),
            met: vec![0; states as usize],
            half_met: vec![0; states as usize],
            round: 0,
            handicap,
            followed: 0,
        };
        this.number(&mut vec![initial]);
        this
    }

    fn sets(&self) -> usize {
        self.ends.len() - 1
    }

    /// Whether this round had not met the state yet.
    fn meet(&mut self, state: u32) -> bool {
        std::mem::replace(&mut self.met[state as usize], self.round) != self.round
    }

    /// The number of the set of these states, which it takes. Their order does not matter, so none is sorted.
    fn number(&mut self, states: &mut Vec<u32>) -> u32 {
        if let Some(universal) = self.universal.filter(|it| states.contains(it)) {
            states.splice(.., [universal]);
        }
        self.round += 1;
        states.retain(|&state| self.meet(state));
        let scattered = |state: &u32| RowHash::of([*state, *state]).0;
        let hash = RowHash::of([states.iter().map(scattered).fold(0, u32::wrapping_add)]);
        let known = self.index.find(hash, |set| {
            let members = &self.members[self.ends[set as usize]..self.ends[set as usize + 1]];
            members.len() == states.len()
                && members.iter().all(|&it| self.met[it as usize] == self.round)
        });
        let number = known.unwrap_or_else(|| {
            self.index.insert(hash, self.sets() as u32);
            self.members.extend(&*states);
            self.ends.push(self.members.len());
            self.sets() as u32 - 1
        });
        self.followed += states.len() as u64 + 1;
        states.clear();
        number
    }

    /// `targets` has an empty list for each letter, and is left so.
    fn add_row(&mut self, targets: &mut [Vec<u32>]) {
        let set = self.dfa.states();
        let mut pending = self.members[self.ends[set]..self.ends[set + 1]].to_vec();
        self.round += 1;
        while let Some(state) = pending.pop() {
            if !self.meet(state) {
                continue;
            }
            let arrows = &self.arrows[self.firsts[state as usize]..self.firsts[state as usize + 1]];
            self.followed += arrows.len() as u64;
            for &Arrow { reads, to, .. } in arrows {
                match reads {
                    NOTHING => pending.push(to),
                    BOTH if self.half_met[to as usize] == self.round => pending.push(to),
                    BOTH => self.half_met[to as usize] = self.round,
                    ANY_LETTER => targets.iter_mut().for_each(|it| it.push(to)),
                    letter => targets[letter as usize].push(to),
                }
            }
        }
        self.dfa.accepting.push(self.met[self.accepting as usize] == self.round);
        for states in targets {
            let next = self.number(states);
            self.dfa.transitions.push(next);
        }
    }
}

impl Contender for Subsets<'_> {
    type Answer = Dfa;

    fn advance(&mut self, turn: Turn) -> Result<Dfa, Unfinished> {
        let (until, mut targets) =
            (self.usage().fuel + turn.fuel, vec![Vec::new(); self.dfa.letters]);
        while self.dfa.states() < self.sets() {
            let Usage { fuel, bytes } = self.usage();
            if self.sets() > MAX_STATES {
                return Err(Unfinished::TooManyStates);
            } else if fuel >= until || bytes > turn.memory {
                return Err(Unfinished::TurnOver);
            } else if self.dfa.states().is_multiple_of(64) {
                self.budget.check(0)?;
            }
            self.add_row(&mut targets);
        }
        Ok(self.dfa.clone())
    }

    fn usage(&self) -> Usage {
        // A list takes up to twice its size while it grows.
        let lists = size_of_val(&self.members[..])
            + size_of_val(&self.ends[..])
            + size_of_val(&self.dfa.transitions[..]);
        Usage {
            fuel: self.followed * self.handicap / ARROWS_PER_FUEL,
            bytes: 2 * lists + self.index.bytes(),
        }
    }

    fn retire(&mut self) {
        (self.members, self.ends, self.index, self.dfa) =
            (Vec::new(), vec![0], IdTable::default(), Dfa::new(0));
    }
}

#[cfg(test)]
mod tests {
    use consfree_base::portfolio::Portfolio;

    use super::*;
    use crate::testing::{dfa, query};

    #[test]
    fn rules_that_only_read_and_go_on_are_an_automaton_from_either_side() {
        let second_is_true =
            "start w -> f w\nf w -> start w\nf (_ :: true :: _) -> true\nf [] -> false";
        let (query, budget) = (query(second_is_true), Budget::default());
        let nfa = Nfa::of(&query, query.letters()).unwrap();
        let [left, right] = [nfa.clone(), nfa.reversed()].map(|nfa| {
            let found = Portfolio::new(1, &budget).run(&mut [Subsets::new(nfa, 1, &budget)]);
            found.unwrap().minimal(&budget).unwrap()
        });
        assert_eq!(left, dfa(&[[1, 1], [2, 3], [2, 2], [3, 3]], &[3]));
        assert_eq!(right, left.reversed(&budget).unwrap());
    }

    #[test]
    fn a_set_does_not_remember_why_it_accepts_whatever_follows() {
        let search =
            |at: usize| format!("start ({}true :: w) -> rest{at} w\n", "false :: ".repeat(at));
        let rest = |at| format!("rest{at} [] -> true\nrest{at} (_ :: w) -> rest{at} w\n");
        let rules = String::from_iter((1..30).map(|at| search(at) + &rest(at)));
        let (query, budget) = (query(&(rules + "start (_ :: w) -> start w")), Budget::default());
        let subsets = Subsets::new(Nfa::of(&query, query.letters()).unwrap(), 1, &budget);
        let found = Portfolio::new(1, &budget).run(&mut [subsets]).unwrap();
        assert!(found.states() < 40);
        assert_eq!(found.minimal(&budget).unwrap(), dfa(&[[1, 0], [1, 2], [2, 2]], &[2]));
    }

    #[test]
    fn a_conjunction_needs_both_its_targets_and_is_no_reason_for_itself() {
        let [start, accepting, even, odd, first, rest] = [0, 1, 2, 3, 4, 5];
        let (mut nfa, budget) = (Nfa::new(2, 6, start, accepting), Budget::default());
        for (from, to) in [(even, odd), (odd, even), (rest, rest)] {
            nfa.add_letter(from, None, to);
        }
        nfa.add_letter(first, Some(1), rest);
        [even, rest].into_iter().for_each(|it| nfa.add_empty(it, accepting));
        nfa.add_conjunction(start, [even, first]);
        nfa.add_conjunction(start, [start, rest]);
        let found = Portfolio::new(1, &budget).run(&mut [Subsets::new(nfa.reversed(), 1, &budget)]);
        let from_left = found.unwrap().reversed(&budget).unwrap();
        assert_eq!(from_left, dfa(&[[1, 2], [1, 1], [3, 3], [2, 2]], &[3]));
    }

    #[test]
    fn any_other_rule_is_left_to_the_general_constructions() {
        for text in [
            "start (x :: w) -> x",
            "start (_ :: w) -> not (start w)",
            "start v@(_ :: w) -> f v\nf [_] -> true",
            "start w -> case w of [] -> false | _ -> true",
        ] {
            let query = query(text);
            assert!(Nfa::of(&query, query.letters()).is_none(), "{text}");
        }
    }
}
