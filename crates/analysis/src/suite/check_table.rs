//! A suite's `[check]` table.

use std::collections::BTreeSet;
use std::fmt::Debug;

use consfree_suites::{self as suites, CheckTable, Degree, Symbol};
use toml::Spanned;

use super::grade_table::wanted_family;
use crate::check::Check;
use crate::diagnostics::{Diagnostic, Error};
use crate::load::Program;
use crate::terms::START;

#[derive(Default)]
struct Differences(Vec<String>);

impl Differences {
    /// A program with errors has no measures.
    fn measure<T: PartialEq + Debug>(&mut self, field: &str, wanted: Option<T>, found: Option<T>) {
        if let Some(wanted) = wanted.filter(|wanted| Some(wanted) != found.as_ref()) {
            let found = found.map_or("null".to_owned(), |found| format!("{found:?}"));
            self.0.push(format!("{field}: expected {wanted:?}, found {found}"));
        }
    }

    fn bound(&mut self, field: &str, wanted: &Option<String>, found: Option<impl ToString>) {
        let is_met = |wanted: &&str| found.is_none() && ["none", "null", ""].contains(wanted);
        let wanted = wanted.as_deref().filter(|wanted| !is_met(wanted));
        self.measure(field, wanted, found.map(|it| it.to_string()).as_deref());
    }

    /// A tighter family passes too, as a later release may find one.
    fn family(&mut self, wanted: Option<suites::Family>, check: Option<&Check>) {
        let wanted = wanted_family(wanted);
        let found = check.and_then(|it| it.family);
        let missed = wanted.filter(|&wanted| found.is_none_or(|found| found > wanted));
        self.bound("family", &missed.map(|it| it.to_string()), found);
    }

    /// Each wanted code must be found, and an empty list allows none.
    fn codes(&mut self, field: &str, wanted: &Option<Vec<Spanned<String>>>, found: &[Diagnostic]) {
        let Some(wanted) = wanted else { return };
        let wanted: Vec<_> = wanted.iter().map(|name| name.get_ref().as_str()).collect();
        let found: BTreeSet<_> = found.iter().map(Diagnostic::code).collect();
        if wanted.iter().any(|name| !found.contains(name)) || wanted.is_empty() != found.is_empty()
        {
            self.0.push(format!("{field}: expected {wanted:?}, found {:?}", Vec::from_iter(found)));
        }
    }
}

/// The only warnings that `warnings = []` forbids. Adding one could fail a user's stored suite.
const DENIED_BY_EMPTY_LIST: [&str; 3] = ["catch-all", "misspelt-constructor", "no-rules"];

/// Each way in which the program differs from what is expected.
pub(super) fn differences(
    table: &CheckTable,
    program: &Result<Program, Error>,
    entry: &str,
) -> Vec<String> {
    // Only `class`, `degree`, `family` and `letters` depend on the entry symbol. If the program lacks it, the other
    // fields are still compared.
    let of_entry = program.as_ref().ok().and_then(|it| it.check_entry(entry).ok());
    let is_missing = of_entry.is_none() && entry != START;
    let check = of_entry.or_else(|| program.as_ref().ok().map(Program::check));
    let class = check.as_ref().map(|check| &check.classification);
    let mut all = Differences::default();
    all.measure("arrow_depth", table.arrow_depth, class.map(|it| it.arrow_depth));
    let tightest = check.as_ref().filter(|_| !is_missing);
    all.bound("class", &table.class, tightest.map(|it| it.class));
    let degree = table.degree.as_ref().map(|wanted| match wanted {
        Degree::Number(number) => number.to_string(),
        Degree::Word(word) => word.clone(),
    });
    all.bound("degree", &degree, tightest.and_then(|it| it.degree));
    all.family(table.family, tightest);
    all.measure("cons_free", table.cons_free, Some(program.is_ok()));
    all.measure("data_order", table.data_order, class.map(|it| it.data_order));
    all.measure("deterministic", table.deterministic, class.map(|it| it.deterministic));
    all.measure("letters", table.letters.as_ref(), tightest.and_then(|it| it.letters.as_ref()));
    all.bound("notation", &table.notation, check.as_ref().map(|it| it.notation));
    all.bound("space_bound", &table.space_bound, class.and_then(|it| it.space_bound));
    all.bound("time_bound", &table.time_bound, class.map(|it| it.time_bound));
    all.measure("unary_variables", table.unary_variables, class.map(|it| it.unary_variables));
    for Symbol { name, ty, arity } in table.symbols.iter().flatten() {
        let mut symbols = check.iter().flat_map(|check| &check.symbols);
        if !symbols.any(|it| (&it.name, &it.ty, &it.arity) == (name, ty, arity)) {
            all.0.push(format!("no symbol {name} has type `{ty}` and arity {arity}"));
        }
    }
    let errors = program.as_ref().err().map_or(&[][..], Error::diagnostics);
    all.codes("errors", &table.errors, errors);
    let mut warnings = check.map(|check: Check| check.warnings).unwrap_or_default();
    if table.warnings.as_ref().is_some_and(Vec::is_empty) {
        warnings.retain(|warning| DENIED_BY_EMPTY_LIST.contains(&warning.code()));
    }
    all.codes("warnings", &table.warnings, &warnings);
    if let Some(first) =
        errors.first().filter(|_| table.errors.is_none() && table.cons_free != Some(false))
    {
        let line = first.place().map_or("line 1".to_owned(), |place| place.brief());
        all.0.push(format!("the program has an error on {line}: {}", first.message()));
    }
    all.0
}
