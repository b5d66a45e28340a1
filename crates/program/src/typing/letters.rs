//! Type errors that come from a letter with a variable's name.
//!
//! After `data l = w | z`, the `w` in `start w -> null w` is that letter. The error then says that
//! `null` wants a list, which is of little help without a word on `w`.

use consfree_syntax::{Code, Diagnostic, Label};

use crate::wording::shown;
use crate::{Constructor, Program, Rule, TermId, TermKind};

/// Only so many of a program's errors get the hint, as each looks through all its rules.
pub(crate) const MAX_HINTED: usize = 20;
/// Only so many of a rule's letters are suspected, as each is looked for in all its terms.
const MAX_SUSPECTS: usize = 20;

/// Says so, if the error names the sort of a letter that a pattern around it has.
pub(crate) fn hint_at_letter(program: &Program, error: &mut Diagnostic) {
    let Some(letter) = culprit(program, error) else { return };
    error.message += &format!("; {} is a letter, and no variable", shown(&letter.name));
    error.hint = Some("if you mean a variable, give it another name".to_owned());
    error.related.extend(letter.span.map(|span| Label { span, text: "declared here".to_owned() }));
}

fn culprit<'p>(program: &'p Program, error: &Diagnostic) -> Option<&'p Constructor> {
    let at = Some(error.span).filter(|_| matches!(error.code, Code::Type | Code::Query))?;
    let letter = |rule: &Rule, term: TermId| {
        let TermKind::Constructor(id) = rule[term].kind else { return None };
        Some(&program[id]).filter(|it| could_be_variable(it) && names_sort(program, error, it))
    };
    let mut suspects = Vec::new();
    let is_around = |rule: &Rule| rule.span.file == at.file && rule.span.to(at) == rule.span;
    for (symbol, rule) in program.rules().filter(|(_, rule)| is_around(rule)) {
        let is_at_fault = |name: &str| {
            let mut terms = rule.terms().filter(|&term| rule[term].span == at);
            terms.any(|term| letter(rule, term).is_some_and(|it| it.name == name))
        };
        // As an item of a list, or to tell rules apart, it is most likely meant as a letter.
        let tails = rule.list_cells().map(|[_, rest]| rest);
        let letters = rule.patterns.iter().copied().chain(tails).filter_map(|it| letter(rule, it));
        let letters = letters.take(MAX_SUSPECTS).map(|it| (is_at_fault(&it.name), it));
        let is_only_rule = program[symbol].rules.len() == 1;
        suspects.extend(letters.filter(|&(is_at_fault, _)| is_at_fault || is_only_rule));
    }
    suspects.into_iter().min_by_key(|&(is_at_fault, _)| !is_at_fault).map(|(_, letter)| letter)
}

fn could_be_variable(constructor: &Constructor) -> bool {
    let Constructor { name, fields, span, .. } = constructor;
    name.starts_with(char::is_lowercase) && fields.is_empty() && span.is_some()
}

/// Whether the message has the letter's sort as a whole type, or as a first argument.
fn names_sort(program: &Program, error: &Diagnostic, letter: &Constructor) -> bool {
    let sort = program.brief_type(&program.types, letter.result);
    [format!("`{sort}`"), format!("`{sort} =>")].iter().any(|it| error.message.contains(it))
}
