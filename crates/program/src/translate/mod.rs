//! From syntax trees to the core program, before it has types.
//!
//! Every symbol, rule and term that it makes keeps the span of the text that it came from, so that
//! later passes can speak of the source without knowing its syntax.

mod additions;
mod complaints;
mod cons_free;
mod constants;
mod declare;
mod drafts;
mod forms;
mod resolver;
mod rules;
mod terms;

use consfree_syntax::tree::Module;
use consfree_syntax::{Diagnostic, FileId};

pub(crate) use self::additions::in_prelude;
pub(crate) use self::rules::translate_term;
use crate::Program;

/// One file of a program.
pub struct ParsedFile<'a> {
    pub module: &'a Module,
    pub imports: &'a [FileId],
}

/// Whether `w : [letter]` keeps `let w = []` from standing for a list of another type.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ConstantSignatures {
    Enforced,
    Ignored,
}

pub(crate) fn translate(
    files: &[ParsedFile],
    signatures: ConstantSignatures,
    errors: &mut Vec<Diagnostic>,
) -> Program {
    let mut program = declare::declare(files, errors);
    rules::translate_rules(files, signatures, &mut program, errors);
    program
}
