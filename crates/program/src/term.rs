//! Checks the text of a query or of a value against a program.

use consfree_syntax::{Code, Diagnostic};

use crate::translate::translate_term;
use crate::typing::infer::infer_goal;
use crate::{Program, Rule, Types};

pub(crate) fn checked_term(
    program: &Program,
    text: &str,
) -> Result<(Rule, Types), Vec<Diagnostic>> {
    if let Some((_, goal)) = program.goal.as_ref().filter(|(added, _)| added == text) {
        return Ok((goal.clone(), program.types.clone()));
    }
    let (mut rule, additions) = translate_term(program, text)?;
    if !additions.is_empty() {
        return Err(not_data(&rule));
    }
    let mut types = program.types.clone();
    infer_goal(program, &mut types, &mut rule, &[])?;
    Ok((rule, types))
}

pub(crate) fn checked_data(
    program: &Program,
    text: &str,
) -> Result<(Rule, Types), Vec<Diagnostic>> {
    let (rule, types) = checked_term(program, text)?;
    if rule[rule.body()].is_data { Ok((rule, types)) } else { Err(not_data(&rule)) }
}

fn not_data(rule: &Rule) -> Vec<Diagnostic> {
    let message = "a result is data, written with constructors alone";
    vec![Diagnostic::error(Code::Type, rule.span, message)]
}
