//! Things that are legal but probably not meant.

use consfree_syntax::{Code, Diagnostic};
use rustc_hash::FxHashMap;

use crate::program::shown;
use crate::spelling::Speller;
use crate::{Program, Rule, Symbol, TermKind, Type};

/// The warnings for a `.cf` program. A rewriting system declares its symbols, and its authors
/// expect no first match, so it gets none.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    if !program.has_prelude() {
        return Vec::new();
    }
    let mut found = misspelt_constructors(program);
    for symbol in &program.symbols {
        if symbol.rules.is_empty() {
            let message = format!("{} has a signature but no rules", shown(&symbol.name));
            let warning = Diagnostic::warning(Code::NoRules, symbol.span, message);
            found.push(warning.hint("its calls have no result"));
        }
        found.extend(catch_all(symbol));
    }
    found.sort_by_key(|warning| warning.span.start);
    found
}

fn misspelt_constructors(program: &Program) -> Vec<Diagnostic> {
    let constants = program.constructors.iter().filter(|it| it.fields.is_empty());
    let speller = Speller::new(constants.map(|it| it.name.as_str()));
    let mut close_to = FxHashMap::default();
    let mut found = Vec::new();
    for rule in program.symbols.iter().flat_map(|symbol| &symbol.rules) {
        for variable in rule
            .variables
            .iter()
            .filter(|it| it.name.chars().count() >= 3 && !it.name.starts_with('_'))
        {
            let ty = rule.types[variable.term.index()];
            let fits = |name: &&&str| {
                let constructor = program.constructor_named(name).map(|id| program[id].result);
                constructor == Some(ty) || matches!(program.types[ty], Type::Parameter(_))
            };
            let close =
                close_to.entry(&variable.name).or_insert_with(|| speller.close_to(&variable.name));
            if let Some(meant) = close.iter().find(fits) {
                let message =
                    format!("{} is a variable here, so it matches anything", shown(&variable.name));
                let warning = Diagnostic::warning(
                    Code::MisspeltConstructor,
                    rule[variable.term].span,
                    message,
                );
                found.push(warning.hint(format!("did you mean the constructor {}?", shown(meant))));
            }
        }
    }
    found
}

fn catch_all(symbol: &Symbol) -> Option<Diagnostic> {
    let is_specific = |rule: &Rule| {
        rule.pattern_terms().any(|it| matches!(rule[it].kind, TermKind::Constructor(_)))
    };
    let first = symbol.rules.iter().position(is_specific)?;
    let general = symbol.rules[first..].iter().find(|rule| !is_specific(rule))?;
    let message =
        format!("this rule of {} also fires where the rules before it match", shown(&symbol.name));
    Some(
        Diagnostic::warning(Code::CatchAll, general.span, message)
            .related(symbol.rules[first].span, "it overlaps this rule")
            .hint(
                "there is no first match; if you mean \"otherwise\", spell out the remaining cases",
            ),
    )
}
