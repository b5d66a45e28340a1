//! A proof in words, for the text and the page that show it.

use consfree_program::{Proof, Step};
use consfree_reducer::matching_rules;
use consfree_syntax::Span;

use crate::Program;
use crate::json::values::Numbered;

#[derive(Clone, Copy)]
pub(crate) struct Derivation<'a> {
    pub program: &'a Program,
    pub proof: &'a Proof,
}

impl<'a> Derivation<'a> {
    fn numbered(self) -> Numbered<'a> {
        Numbered { program: &self.program.checked, values: &self.proof.values }
    }

    /// What the query reaches, shortened.
    pub fn result(self) -> String {
        self.numbered().text(self.proof.result)
    }

    /// `call → result`, shortened.
    pub fn claim(self, step: &Step) -> String {
        format!(
            "{} → {}",
            self.numbered().call_text(step.symbol, &step.arguments),
            self.numbered().text(step.result)
        )
    }

    pub fn rule_span(self, step: &Step) -> Span {
        self.program.checked[step.symbol].rules[step.rule].span
    }

    /// Which rule fired, and whether others could have.
    pub fn rule(self, step: &Step) -> String {
        let line = self.program.source.line(self.rule_span(step));
        match matching_rules(
            &self.program.checked[step.symbol],
            &step.arguments,
            &self.proof.values,
        )
        .len()
        {
            1 => format!("line {line}"),
            choices => format!("line {line}, a choice among {choices} rules"),
        }
    }
}
