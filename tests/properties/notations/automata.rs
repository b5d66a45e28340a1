use std::collections::BTreeSet;

use consfree::{AutomatonRun, Options, Program, Query, Reading};

use super::{LETTERS, accepted, assert_automaton, letters_of, proof, row, words};
use crate::dice::{Dice, for_all};

const LONGEST: usize = 4;
/// Empty moves can push for ever, so the simulator follows only the runs whose stacks stay this low.
/// Where the product accepts more, its run is replayed instead.
const MAX_HEIGHT: usize = 7;
const RANGE: &str = "[a-b]";

struct Automaton {
    finals: Vec<bool>,
    /// From, to, and what it reads, pops and pushes.
    transitions: Vec<(usize, usize, [String; 3])>,
    is_pushdown: bool,
    by_empty_stack: bool,
}

/// A state, a position in the word, and the stack.
type Configuration = (usize, usize, String);

impl Automaton {
    fn random(dice: &mut Dice, is_pushdown: bool) -> Self {
        let (states, letters) = (1 + dice.below(4), &LETTERS[..2 + usize::from(dice.one_in(4))]);
        let transition = |dice: &mut Dice| {
            let reads = if !is_pushdown && dice.one_in(8) {
                RANGE.to_owned()
            } else {
                row(dice, letters, 2)
            };
            let [pops, pushes] =
                [2, 3].map(|most| row(dice, &['Z', 'a'], if is_pushdown { most } else { 0 }));
            (dice.below(states), dice.below(states), [reads, pops, pushes])
        };
        Self {
            transitions: (0..states + dice.below(3 * states + 2))
                .map(|_| transition(dice))
                .collect(),
            finals: (0..states).map(|state| dice.one_in(4) != (state == states - 1)).collect(),
            is_pushdown,
            by_empty_stack: is_pushdown && dice.one_in(2),
        }
    }

    /// With transition number n on line n + 2.
    fn written(&self, is_version_8: bool) -> String {
        let state =
            |at: usize| format!("<name>{}</name><id>{at}</id>", ["a", "start", "w", "a"][at]);
        let listed = |wanted: &dyn Fn(usize) -> bool| {
            String::from_iter(
                (0..self.finals.len())
                    .filter(|&it| wanted(it))
                    .map(|it| format!("<state>{}</state>", state(it))),
            )
        };
        let marked = |(at, &is_final): (usize, &bool)| {
            let marks = [(at == 0, "<initial/>"), (is_final, "<final/>")]
                .map(|(has, it)| if has { it } else { "" });
            format!("<state id='{at}'>{}</state>", marks.concat())
        };
        let transition = |(from, to, [reads, pops, pushes]): &(usize, usize, [String; 3])| {
            let [from, to] =
                [*from, *to].map(|it| if is_version_8 { state(it) } else { it.to_string() });
            let read = if is_version_8 { "input" } else { "read" };
            let fields = format!("<{read}>{reads}</{read}><pop>{pops}</pop><push>{pushes}</push>");
            format!("\n<transition><from>{from}</from><to>{to}</to>{fields}</transition>")
        };
        let transitions = String::from_iter(self.transitions.iter().map(transition));
        let kind = if self.is_pushdown {
            "pda"
        } else if is_version_8 {
            "fsa"
        } else {
            "fa"
        };
        if !is_version_8 {
            let states = String::from_iter(self.finals.iter().enumerate().map(marked));
            return format!("<structure><type>{kind}</type>{states}{transitions}</structure>");
        }
        let parts = [
            ("state_set", listed(&|_| true)),
            ("start_state", listed(&|it| it == 0)),
            ("final_states", listed(&|it| self.finals[it])),
            ("transition_set", transitions),
        ];
        let parts =
            parts.map(|(kind, content)| format!("<structure type='{kind}'>{content}</structure>"));
        format!("<structure type='{kind}'>{}</structure>", parts.concat())
    }

    fn after(
        &self,
        (state, at, stack): &Configuration,
        transition: usize,
        word: &str,
    ) -> Option<Configuration> {
        let (from, to, [reads, pops, pushes]) = &self.transitions[transition];
        let rest = if reads == RANGE {
            word[*at..].strip_prefix(['a', 'b'])
        } else {
            word[*at..].strip_prefix(reads)
        };
        let below = stack.strip_prefix(pops).filter(|_| from == state)?;
        Some((*to, word.len() - rest?.len(), format!("{pushes}{below}")))
    }

    fn is_accepting(&self, (state, at, stack): &Configuration, word: &str) -> bool {
        *at == word.len()
            && if self.by_empty_stack { stack.is_empty() } else { self.finals[*state] }
    }

    fn reached(&self, word: &str) -> BTreeSet<Configuration> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(0, 0, "Z".to_owned())]);
        while let Some(next) = pending.pop() {
            if next.2.len() <= MAX_HEIGHT && seen.insert(next.clone()) {
                pending.extend(
                    (0..self.transitions.len()).filter_map(|it| self.after(&next, it, word)),
                );
            }
        }
        seen
    }

    fn is_run(&self, run: &AutomatonRun, word: &str) -> bool {
        let end = run.moves.iter().try_fold((0, 0, "Z".to_owned()), |before, it| {
            let after = self.after(&before, it.place.line() - 2, word)?;
            (it.letters == (before.1..after.1)).then_some(after)
        });
        end.is_some_and(|it| self.is_accepting(&it, word))
    }

    fn has_empty_cycle(&self) -> bool {
        let empty = || self.transitions.iter().filter(|it| it.2[0].is_empty());
        empty().any(|a| empty().any(|b| (a.0, a.1) == (b.1, b.0)))
    }
}

fn check(is_pushdown: bool) -> crate::dice::Coverage {
    for_all(300, |dice, coverage| {
        let automaton = Automaton::random(dice, is_pushdown);
        let (text, mut reading) = (automaton.written(dice.one_in(3)), Reading::default());
        reading.empty_stack = automaton.by_empty_stack;
        let program = Program::parse_with("a.jff", &text, &reading).unwrap();
        let (all, found) =
            (words(&letters_of(&program), LONGEST), accepted(&program, LONGEST, &text));
        for word in &all {
            let is_simulated =
                automaton.reached(word).iter().any(|it| automaton.is_accepting(it, word));
            assert!(found.contains(word) || !is_simulated, "{word:?} is lost by\n{text}");
            if found.contains(word) && (!is_simulated || Some(word) == found.last()) {
                let run = proof(&program, word, &text).run().unwrap();
                assert!(automaton.is_run(&run, word), "{run:?} on {word:?} in\n{text}");
            }
        }
        let is_said_empty = program.check().warnings.iter().any(|it| it.code() == "empty-language");
        assert!(!is_said_empty || found.is_empty(), "it is not empty:\n{text}");
        if !is_pushdown {
            assert_automaton(&program, LONGEST, &found, &text);
        }
        if let Some(word) = all.iter().rfind(|it| !found.contains(it)) {
            let impasse = program
                .why_not(&Query::word(word), &Options::default())
                .unwrap()
                .impasse()
                .unwrap();
            let furthest = automaton.reached(word).into_iter().map(|it| it.1).max().unwrap();
            // Only the first letter of a label of two can be read beyond that.
            assert!(
                impasse.position >= furthest && (is_pushdown || impasse.position <= furthest + 1),
                "{word} in\n{text}"
            );
        }
        coverage.note("some words", (2..all.len()).contains(&found.len()));
        coverage.note("said to be empty", is_said_empty);
        coverage.note("a cycle of empty moves", automaton.has_empty_cycle());
    })
}

#[test]
fn a_finite_automaton_accepts_what_a_simulator_does() {
    check(false).require(&[
        ("some words", 30),
        ("said to be empty", 5),
        ("a cycle of empty moves", 25),
    ]);
}

#[test]
fn so_does_a_pushdown_automaton() {
    check(true).require(&[
        ("some words", 20),
        ("said to be empty", 10),
        ("a cycle of empty moves", 25),
    ]);
}
