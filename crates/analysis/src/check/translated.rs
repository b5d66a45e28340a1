//! The class of an automaton, a grammar or an expression, and its reasons in that file's own terms.
//!
//! They are the textbook's, and do not depend on how the file is translated: a grammar that is not
//! linear to one side is in P, even where its rules could be shown to need less.

use consfree_base::wording::quoted;
use consfree_notations::model::{Automaton, Grammar, Model, Shape, Transition};
use consfree_program::{self as typed, Class};
use consfree_syntax::Span;

use super::classification::{Classification, SpaceBound};
use super::reasons::Cause;
use crate::load::Program;

/// What holds of a translated program, in place of what is measured on its rules.
pub(super) struct Textbook {
    pub class: Class,
    class_cause: Cause,
    is_deterministic: bool,
    choice_cause: Cause,
}

impl Textbook {
    pub fn classification(&self, measured: Classification) -> Classification {
        let space = if self.is_deterministic { SpaceBound::L } else { SpaceBound::NL };
        let space_bound = (self.class == Class::Regular).then_some(space);
        Classification { deterministic: self.is_deterministic, space_bound, ..measured }
    }

    pub fn cause(&self, measure: &str) -> Option<Cause> {
        match measure {
            "deterministic" => Some(self.choice_cause.clone()),
            "class" => Some(self.class_cause.clone()),
            "space_bound" if self.class == Class::Regular => {
                Some(("it is regular".to_owned(), Vec::new()))
            }
            "space_bound" => {
                Some(("none is claimed for a context-free language".to_owned(), Vec::new()))
            }
            _ => None,
        }
    }
}

impl Program {
    pub(crate) fn textbook_class(&self) -> Option<(Class, Cause)> {
        let regular = |cause: &str| (Class::Regular, (cause.to_owned(), Vec::new()));
        Some(match self.model()? {
            Model::Expression(_) => regular("it is a regular expression"),
            Model::Automaton(Automaton { stack: None, .. }) => regular("it is a finite automaton"),
            Model::Automaton(it) => {
                let uses_stack = |it: &&Transition| !it.pushes.is_empty();
                let span = it
                    .transitions
                    .iter()
                    .find(uses_stack)
                    .map_or(it.states[it.initial].span, |it| it.span);
                (Class::Time(0), ("it has a stack".to_owned(), vec![span]))
            }
            Model::Grammar(grammar) => match grammar.shape() {
                Shape::RightLinear => regular("its rules are right-linear"),
                Shape::LeftLinear => regular("its rules are left-linear"),
                Shape::ContextFree(culprits) => {
                    (Class::Time(0), self.not_linear(grammar, culprits))
                }
            },
        })
    }

    pub(super) fn textbook(&self, measured: &typed::Classification) -> Option<Textbook> {
        let (class, class_cause) = self.textbook_class()?;
        let choice = match self.model()? {
            Model::Automaton(automaton) => self.choice_in(automaton),
            Model::Grammar(_) | Model::Expression(_) => measured.overlap.map(|it| {
                let lines = self.lines(it.rules);
                (format!("read from the left, there is a choice on {lines}"), it.rules.into())
            }),
        };
        let is_deterministic = choice.is_none();
        let choice_cause = choice.unwrap_or(("there is never a choice".to_owned(), Vec::new()));
        Some(Textbook { class, class_cause, is_deterministic, choice_cause })
    }

    fn not_linear(&self, grammar: &Grammar, culprits: [usize; 2]) -> Cause {
        let productions = culprits.map(|at| &grammar.productions[at]);
        let [first, second] = productions.map(|it| {
            let text =
                it.text.as_deref().unwrap_or(self.sources.main().text()[it.span.range()].trim());
            format!("{} on {}", quoted(text), self.place(it.span).brief())
        });
        if culprits[0] == culprits[1] {
            (format!("{first} is neither right-linear nor left-linear"), vec![productions[0].span])
        } else {
            let cause = format!("{first} is not right-linear, and {second} is not left-linear");
            (cause, productions.map(|it| it.span).into())
        }
    }

    fn choice_in(&self, automaton: &Automaton) -> Option<Cause> {
        let transitions = automaton.choice()?;
        let state = quoted(&automaton.states[transitions[0].from].name);
        let spans = Vec::from_iter(transitions.iter().map(|it| it.span));
        let cause = match spans[..] {
            [first, second] => format!(
                "two transitions from {state} can apply at once, on {}",
                self.lines([first, second])
            ),
            _ => format!(
                "a transition from {state} reads nothing, on {}",
                self.place(spans[0]).brief()
            ),
        };
        Some((cause, spans))
    }

    pub(super) fn lines(&self, spans: [Span; 2]) -> String {
        match spans.map(|span| self.place(span).line()) {
            [first, second] if first == second => format!("line {first}"),
            [first, second] => format!("lines {} and {}", first.min(second), first.max(second)),
        }
    }

    /// An automaton's states, or a grammar's nonterminals.
    pub(super) fn own_names(&self) -> [Vec<String>; 2] {
        match self.model() {
            Some(Model::Automaton(it)) => {
                [it.states.iter().map(|it| it.name.clone()).collect(), Vec::new()]
            }
            Some(Model::Grammar(it)) => {
                let written = it.nonterminals.iter().filter(|it| !it.is_part);
                [Vec::new(), written.map(|it| it.name.clone()).collect()]
            }
            Some(Model::Expression(_)) | None => Default::default(),
        }
    }
}
