//! The minimal automaton of a regular grammar, by the constructions of the crate `automata`; and back.
//!
//! A network that looks at most one letter ahead is a nondeterministic automaton. In any other, an
//! arrow can need two states to accept, which the subset construction handles only from the right. For
//! the left, the network is written as a program of the class REG, with a symbol for each state:
//!
//! ```text
//! 3 ─a→ 4              q3 (a :: w) -> q4 w
//! 3 ─Ahead(7)→ 5       q3 w -> q7 w && q5 w
//! ```

use std::collections::BTreeMap;

use consfree_automata::{Dfa, Language, LanguageRace, MAX_STATES, Nfa, Side};
use consfree_base::{Budget, Unfinished};
use consfree_program::{EntryArguments, Program, Query};
use consfree_syntax::tree::Module;
use consfree_syntax::{Span, parse_module};
use rustc_hash::FxHashMap;

use crate::network::{ACCEPTING, INITIAL, Label, Network};
use crate::{Grammar, Item, LetterSet, Name, Standing};

/// About what a rule takes, once it is parsed and checked.
const BYTES_PER_RULE: usize = 2048;
/// The same for an arrow of one letter, in the race for subsets.
const BYTES_PER_ARROW: usize = 128;

impl Grammar {
    /// A nonterminal for each state of an automaton that reads from this side. It is not trimmed.
    pub fn of_automaton(dfa: &Dfa, side: Side) -> Self {
        let mut grammar = Self::new(dfa.letters);
        let name = |stem: String| Name {
            stem: stem.into(),
            standing: Standing::Symbol,
            ..Name::default()
        };
        let start = grammar.add_nonterminal(name("q".to_owned()));
        let states = Vec::from_iter(
            (0..dfa.states()).map(|it| grammar.add_nonterminal(name(format!("q{it}")))),
        );
        let mut add = |head, items| grammar.add(head, items, Span::default());
        for (state, &own) in states.iter().enumerate() {
            // From the right, a state derives the words that lead to it, and not those that lead on.
            let [begins, ends] = match side {
                Side::Left => [state == 0, dfa.accepting[state]],
                Side::Right => [dfa.accepting[state], state == 0],
            };
            begins.then(|| add(start, vec![Item::Nonterminal(own)]));
            let mut by_target = BTreeMap::<_, Vec<_>>::new();
            (0..).zip(dfa.row(state)).for_each(|(letter, &to)| {
                by_target.entry(states[to as usize]).or_default().push(letter)
            });
            for (other, letters) in by_target {
                let [head, rest] = if side == Side::Left { [own, other] } else { [other, own] };
                add(
                    head,
                    vec![Item::Letter(letters.into_iter().collect()), Item::Nonterminal(rest)],
                );
            }
            ends.then(|| add(own, Vec::new()));
        }
        grammar
    }

    /// Its language, read from whichever of `sides` is done first. It must not embed itself.
    /// `sides` is both, or just the right.
    pub fn language(self, sides: &[Side], budget: &Budget) -> Result<Language, Unfinished> {
        let network = Network::of(&self.simplified(budget)?, budget)?;
        if let Some(plain) = network.without_lookahead(budget)? {
            return LanguageRace::of_nfa(plain.nfa(budget)?, sides, budget).run();
        }
        let nfa = network.nfa(budget)?;
        if sides == [Side::Right] {
            return LanguageRace::of_nfa(nfa, sides, budget).run();
        }
        let (module, _) = parse_module(&network.rules(budget)?);
        let program =
            Program::check(&Module { is_generated: true, ..module }).expect("the rules are sound");
        let query = Query::entry(&program, &format!("q{INITIAL}"), EntryArguments::Word)
            .expect("it takes a word");
        let wanted = query.result_value("true").expect("it gives truth values");
        LanguageRace::of_alternating(&nfa, &query, &wanted, budget).run()
    }
}

impl Network {
    /// Each of these letters, or just `None` for all that there are.
    fn each(&self, letters: &LetterSet) -> Vec<Option<u32>> {
        if *letters == LetterSet::all(self.letters) {
            vec![None]
        } else {
            letters.iter().map(Some).collect()
        }
    }

    fn nfa(&self, budget: &Budget) -> Result<Nfa, Unfinished> {
        let mut nfa = Nfa::new(self.letters as usize, self.arrows.len() as u32, INITIAL, ACCEPTING);
        let any_rest = nfa.add_any_rest();
        // For each set of letters, a state that accepts the words which begin with one of them.
        let mut peeks = FxHashMap::default();
        let add_letters = |nfa: &mut Nfa, from, letters, to| {
            self.each(letters).into_iter().for_each(|letter| match letter {
                Some(LetterSet::END) => nfa.add_empty(from, ACCEPTING),
                _ => nfa.add_letter(from, letter, to),
            })
        };
        for (from, arrows) in (0..).zip(&self.arrows) {
            for &(ref label, to) in arrows {
                match label {
                    Label::Nothing => nfa.add_empty(from, to),
                    Label::Letter(letters) => add_letters(&mut nfa, from, letters, to),
                    Label::Ahead(test) => nfa.add_conjunction(from, [*test, to]),
                    Label::Next(letters) => {
                        let test = *peeks.entry(letters).or_insert_with(|| {
                            let test = nfa.add_state();
                            add_letters(&mut nfa, test, letters, any_rest);
                            test
                        });
                        nfa.add_conjunction(from, [test, to]);
                    }
                }
            }
            budget.check(nfa.arrow_count() * BYTES_PER_ARROW)?;
        }
        Ok(nfa)
    }

    fn rules(&self, budget: &Budget) -> Result<String, Unfinished> {
        let letters = Vec::from_iter((0..self.letters).map(|it| format!("l{it}"))).join(" | ");
        let equals = if letters.is_empty() { "" } else { "=" };
        let mut rules =
            vec![format!("data letter {equals} {letters}"), format!("q{ACCEPTING} [] -> true")];
        for (from, arrows) in self.arrows.iter().enumerate() {
            rules.push(format!("q{from} : [letter] => bool"));
            for (label, to) in arrows {
                let pattern = |letter: Option<u32>, rest: &str| match letter {
                    Some(LetterSet::END) => "[]".to_owned(),
                    Some(letter) => format!("(l{letter} :: {rest})"),
                    None => format!("(_ :: {rest})"),
                };
                match label {
                    Label::Nothing => rules.push(format!("q{from} w -> q{to} w")),
                    Label::Ahead(test) => rules.push(format!("q{from} w -> q{test} w && q{to} w")),
                    Label::Letter(letters) => rules.extend(
                        self.each(letters)
                            .into_iter()
                            .map(|it| format!("q{from} {} -> q{to} w", pattern(it, "w"))),
                    ),
                    Label::Next(letters) => rules.extend(
                        self.each(letters)
                            .into_iter()
                            .map(|it| format!("q{from} w@{} -> q{to} w", pattern(it, "_"))),
                    ),
                }
            }
            if rules.len() > MAX_STATES {
                return Err(Unfinished::TooManyStates);
            }
            budget.check(rules.len() * BYTES_PER_RULE)?;
        }
        Ok(rules.join("\n"))
    }
}
