//! The warnings about a machine's file, without repeats and limited in number.

use consfree_syntax::{Code, Diagnostic, Span};

/// A generated file may repeat one habit on every line.
const MAX_SHOWN: usize = 50;

#[derive(Default)]
pub(crate) struct Warnings {
    shown: Vec<Diagnostic>,
    has_more: bool,
}

pub(crate) fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Code::Machine, span, message)
}

impl Warnings {
    pub fn add(&mut self, span: Span, message: impl Into<String>) {
        self.push(warning(span, message));
    }

    pub fn push(&mut self, warning: Diagnostic) {
        if self.shown.contains(&warning) {
            return;
        }
        if self.shown.len() < MAX_SHOWN {
            self.shown.push(warning);
        } else {
            self.has_more = true;
        }
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    pub fn into_vec(mut self) -> Vec<Diagnostic> {
        Diagnostic::sort(&mut self.shown);
        if self.has_more {
            let message =
                format!("only {MAX_SHOWN} of the warnings on this file's lines are shown");
            self.shown.push(warning(Span::default(), message));
        }
        self.shown
    }
}
