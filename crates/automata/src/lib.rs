//! The finite automaton of a program whose class is REG. `specs/classes.md` has the argument.
//!
//! Start reading at `from_right`, the simpler of two constructions in a [`LanguageRace`]:
//!
//! ```text
//! Query -> from_right   runs the program on sample words, and tells them apart by `observations`
//!       -> from_left    runs it on an unknown word by `guesses`, into `trees` and then `decisions`
//!       -> dfa          minimises the winner's automaton, which is then a `Language`
//! ```
//!
//! Both run the program with `evaluate`, which finds a call's rules in a `rule_index`, and keep its
//! results in `tables`. A program that is an `nfa` as it stands is not run: its two contenders
//! are `subsets`. `counts` says how many words of each length a language has.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod construction;
mod counts;
mod decisions;
mod dfa;
mod evaluate;
mod from_left;
mod from_right;
mod guesses;
mod language;
mod matching;
mod nfa;
mod observations;
mod partition;
mod race;
mod rule_index;
mod subsets;
mod tables;
#[cfg(test)]
mod testing;
mod then;
mod trees;

pub use counts::Counts;
pub use dfa::{Dfa, MAX_STATES};
pub use language::{Language, Side};
pub use nfa::Nfa;
pub use race::LanguageRace;
pub use then::WIDE;

#[cfg(test)]
mod tests {
    use consfree_base::Budget;

    use super::*;
    use crate::testing::{dfa, query};

    #[test]
    fn both_constructions_give_the_minimal_automaton() {
        let second_is_true = "start (_ :: x :: _) -> x";
        let ends_in_true = "start xs -> start xs\nstart (_ :: xs) -> start xs\nstart [x] -> x";
        let even = "start xs -> go not xs\ngo k [] -> k false\n\
                    go k (x :: xs) -> go (\\b -> k (b /= x)) xs";
        for (text, expected) in [
            (second_is_true, dfa(&[[1, 1], [2, 3], [2, 2], [3, 3]], &[3])),
            (ends_in_true, dfa(&[[0, 1], [0, 1]], &[1])),
            (even, dfa(&[[0, 1], [1, 0]], &[0])),
        ] {
            let (query, budget) = (query(text), Budget::default());
            let wanted = query.result_value("true").unwrap();
            for side in [Side::Left, Side::Right] {
                let found = LanguageRace::new((&query, query.letters()), &wanted, &[side], &budget)
                    .run()
                    .unwrap();
                assert_eq!(
                    found.automaton(Side::Left, &budget).unwrap(),
                    expected,
                    "{side:?}: {text}"
                );
            }
        }
    }
}
