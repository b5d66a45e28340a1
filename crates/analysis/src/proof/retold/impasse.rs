//! How far into a rejected word an automaton, a grammar or an expression gets, and what it wants there.
//!
//! With `S → aSb | ε`, the calls on `aaba` reach position 3, where the rule for `b` does not match.
//! So each rule of the furthest calls is laid against the word, to see at which letter it fails.

use std::collections::BTreeSet;

use consfree_base::distinct;
use consfree_datalog::TracedCall;
use consfree_notations::model::Model;
use consfree_program::{ConstructorId, Head, Rule, TermKind, ValueId, Values};

use super::{CONS, Positions};
use crate::proof::DeadEnds;
use crate::terms::START;

/// The furthest point in a word that any run or derivation reaches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Impasse {
    /// How many letters are read up to it.
    pub position: usize,
    /// The letters that could have come next, in order.
    pub letters: Vec<String>,
    /// Whether the word could have ended there.
    pub could_end: bool,
    /// The states that an automaton can be in there. Within a label of several letters it is in none.
    pub states: Vec<StuckState>,
}

/// A state at an [`Impasse`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StuckState {
    /// As the file names it.
    pub name: String,
    /// The line on which it is declared.
    pub line: usize,
    /// The symbol on top of the stack, if there is one.
    pub top: Option<String>,
}

/// What a pattern wants where it fails.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wanted {
    Letter(ConstructorId),
    AnyLetter,
    End,
}

impl DeadEnds {
    /// The impasse, if these are all the dead ends of an automaton, a grammar or an expression on a word.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse_as("g.cfg", "S -> aSb | ε")?;
    /// let impasse = program.why_not(&Query::word("aaba"), &Options::default())?.impasse().unwrap();
    /// assert_eq!((impasse.position, impasse.letters, impasse.could_end), (3, vec!["b".into()], false));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn impasse(&self) -> Option<Impasse> {
        let (program, values) = (self.store.program(), self.store.values());
        let (checked, translation) = (&program.checked, program.translation.as_ref()?);
        let first = self.calls.first().filter(|it| checked[it.symbol].name == START)?;
        let is_plain =
            |it: &TracedCall| translation.origins.rules.contains_key(&checked[it.symbol].name);
        let has_one_root = self.calls[1..].iter().all(|it| it.caller.is_some());
        (self.is_complete() && has_one_root && self.calls.iter().all(is_plain)).then_some(())?;

        let positions = Positions::new(values, first.arguments[0]);
        let position_of = |call: &TracedCall| positions.of_call(&call.arguments);
        let reached = self.calls.iter().map(position_of).max()?;
        let all_rules = checked.symbols().flat_map(|(_, it)| &it.rules);
        let longest_pattern = all_rules.map(|it| it.pattern_terms().count()).max().unwrap_or(0);
        let mut failures = BTreeSet::new();
        for call in self.calls.iter().filter(|it| position_of(it) + longest_pattern >= reached) {
            let own = checked[call.symbol]
                .rules
                .iter()
                .filter_map(|it| failure(it, &call.arguments, values));
            failures.extend(own.map(|(suffix, wanted)| (positions.of(suffix), wanted)));
        }
        let position = failures.last().map_or(reached, |it| it.0.max(reached));
        let letters =
            failures.iter().filter(|it| it.0 == position).flat_map(|(_, wanted)| match *wanted {
                Wanted::Letter(id) => vec![checked.letter_name(id).to_owned()],
                Wanted::AnyLetter => translation.alphabet.readable.iter().cloned().collect(),
                Wanted::End => Vec::new(),
            });
        Some(Impasse {
            position,
            letters: distinct(letters.collect()),
            could_end: failures.contains(&(position, Wanted::End)),
            states: self.states(self.calls.iter().filter(|it| position_of(it) == position)),
        })
    }

    fn states<'c>(&self, calls: impl Iterator<Item = &'c TracedCall>) -> Vec<StuckState> {
        let (program, values) = (self.store.program(), self.store.values());
        let (Some(Model::Automaton(automaton)), Some(translation)) =
            (program.model(), &program.translation)
        else {
            return Vec::new();
        };
        let (checked, origins) = (&program.checked, &translation.origins);
        let constant = |value| {
            if let Head::Constructor(id) = values.head(value) { &*checked[id].name } else { "" }
        };
        let head = |call: &TracedCall| match call.arguments[..] {
            [top, pair] => Some((
                *origins.states.get(constant(values.parts(pair)[0]))?,
                origins.stack_symbols.get(constant(top)),
            )),
            _ => Some((*origins.states.get(&checked[call.symbol].name)?, None)),
        };
        let stuck = |(state, top): (usize, Option<&usize>)| StuckState {
            name: automaton.states[state].name.clone(),
            line: program.place(automaton.states[state].span).line(),
            top: top.zip(automaton.stack.as_ref()).map(|(&top, stack)| stack.symbols[top].clone()),
        };
        distinct(calls.filter_map(head).collect()).into_iter().map(stuck).collect()
    }
}

/// The suffix at which a rule stops matching, unless it matches, or is for another state or top symbol.
fn failure(rule: &Rule, arguments: &[ValueId], values: &Values) -> Option<(ValueId, Wanted)> {
    let mut pending =
        Vec::from_iter(rule.patterns.iter().copied().zip(arguments.iter().copied()).rev());
    while let Some((pattern, value)) = pending.pop() {
        let Some(head) = rule[pattern].kind.head() else { continue };
        if head == CONS {
            let letter = rule[rule.children(pattern)[0]].kind;
            let wanted = if let TermKind::Constructor(id) = letter {
                Wanted::Letter(id)
            } else {
                Wanted::AnyLetter
            };
            let fits = |first| letter.head().is_none_or(|it| it == values.head(first));
            if !values.parts(value).first().copied().is_some_and(fits) {
                return Some((value, wanted));
            }
        } else if head != values.head(value) {
            return (head == Head::Constructor(ConstructorId::NIL)).then_some((value, Wanted::End));
        }
        pending.extend(
            rule.children(pattern).iter().copied().zip(values.parts(value).iter().copied()).rev(),
        );
    }
    None
}
