//! The documents of `check`, `run`, `equiv`, `subset`, `automaton`, `verify` and `suite`.

use consfree_analysis::internal::Equivalence;
use consfree_analysis::{
    self as analysis, CaseReport, Evidence, Outcome, Place, SuiteReport, Verification,
};
use schemars::JsonSchema;
use serde::Serialize;

use super::helper::{Helper, helpers};
use super::stats::Stats;

/// Whether a program is cons-free, and its class. With errors, the measures are null.
#[derive(Default, Serialize, JsonSchema)]
pub struct Check {
    pub file: String,
    /// Null if a limit stopped the work, at this file or among those still to come.
    pub cons_free: Option<bool>,
    /// `cf`, `ari`, `trs`, `finite-automaton`, `pushdown-automaton`, `grammar` or `expression`.
    pub notation: Option<String>,
    /// The letters of the entry's words, in order; null if it takes none. Bits are `0` and `1`.
    pub letters: Option<Vec<String>>,
    /// An automaton's. Left out for other programs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<String>,
    /// A grammar's, the start first. Left out for other programs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nonterminals: Vec<String>,
    /// The least that can be shown for the entry: `REG`, `L`, `NL`, `P`, `PSPACE`, `EXPTIME`, `EXPSPACE`, `EXP^2TIME`, ...
    pub class: Option<String>,
    /// A query makes O(n^degree) different calls. Null if a variable has a function type that varies.
    pub degree: Option<usize>,
    /// The least that can be shown for the entry's words: `regular` or `context-free`; null if neither. A later release may find a tighter one.
    pub family: Option<String>,
    /// The symbol that those three are for; null if every symbol was taken as an entry.
    pub entry: Option<String>,
    pub deterministic: Option<bool>,
    pub data_order: Option<u32>,
    pub arrow_depth: Option<u32>,
    pub unary_variables: Option<bool>,
    /// An upper bound: `P`, `EXPTIME`, `EXP^2TIME`, ...
    pub time_bound: Option<String>,
    /// An upper bound: `L`, `NL`, or null.
    pub space_bound: Option<String>,
    pub reasons: Vec<Reason>,
    pub symbols: Vec<Symbol>,
    /// Left out if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub helpers: Vec<Helper>,
}

/// Why one measure has its value.
#[derive(Serialize, JsonSchema)]
pub struct Reason {
    /// The name of the field.
    measure: &'static str,
    cause: String,
    /// The lines of the variable, call or rules that cause it.
    lines: Vec<usize>,
    /// The file of those lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

impl From<&analysis::Reason> for Reason {
    fn from(reason: &analysis::Reason) -> Self {
        Self {
            measure: reason.measure,
            cause: reason.cause.clone(),
            lines: reason.places.iter().map(Place::line).collect(),
            file: reason.places.first().map(|place| place.file().to_owned()),
        }
    }
}

/// A defined symbol.
#[derive(Serialize, JsonSchema)]
pub struct Symbol {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub arity: usize,
}

impl From<&analysis::Check> for Check {
    fn from(check: &analysis::Check) -> Self {
        let class = &check.classification;
        let symbols = check.symbols.iter().map(|it| Symbol {
            name: it.name.clone(),
            ty: it.ty.clone(),
            arity: it.arity,
        });
        Self {
            file: check.file.clone(),
            cons_free: Some(true),
            notation: Some(check.notation.to_string()),
            letters: check.letters.clone(),
            states: check.states.clone(),
            nonterminals: check.nonterminals.clone(),
            class: Some(check.class.to_string()),
            degree: check.degree,
            family: check.family.map(|it| it.to_string()),
            entry: check.entry.clone(),
            deterministic: Some(class.deterministic),
            data_order: Some(class.data_order),
            arrow_depth: Some(class.arrow_depth),
            unary_variables: Some(class.unary_variables),
            time_bound: Some(class.time_bound.to_string()),
            space_bound: class.space_bound.map(|bound| bound.to_string()),
            reasons: check.reasons.iter().map(Reason::from).collect(),
            symbols: symbols.collect(),
            helpers: helpers(&check.helpers),
        }
    }
}

/// The results of one query.
#[derive(Default, Serialize, JsonSchema)]
pub struct Run<'a> {
    /// Printed values, sorted bytewise.
    pub results: &'a [String],
    /// Whether `true` is a result; null if a limit left that unknown.
    pub accepted: Option<bool>,
    /// False if a limit stopped the work, or `--any` did.
    pub complete: bool,
    pub stats: OptionalStats,
}

impl<'a> From<&'a Outcome> for Run<'a> {
    fn from(outcome: &'a Outcome) -> Self {
        Self {
            results: &outcome.results,
            accepted: outcome.accepted(),
            complete: outcome.is_complete(),
            stats: OptionalStats { stats: outcome.stats().map(Stats::from) },
        }
    }
}

/// Empty without `--stats`.
#[derive(Default, Serialize, JsonSchema)]
pub struct OptionalStats {
    #[serde(flatten)]
    pub stats: Option<Stats>,
}

/// Whether two programs accept the same inputs: up to a length or size, or all words.
#[derive(Default, Serialize, JsonSchema)]
pub struct Equiv {
    /// Null if a limit left that unknown.
    pub equivalent: Option<bool>,
    /// The first word that only one of them accepts; with `--max-size`, a printed call.
    pub witness: Option<String>,
    /// The file of the program that accepts the witness.
    pub accepted_by: Option<String>,
    /// For two that are equivalent on the default lengths, which start at 1. Left out otherwise, or if a limit left it unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differ_on_empty_word: Option<bool>,
    /// Whether the answer holds for all words: there is a witness, or no length was given.
    pub exact: bool,
    /// False if a limit stopped the work.
    pub complete: bool,
}

impl From<&Equivalence> for Equiv {
    fn from(found: &Equivalence) -> Self {
        let (witness, complete) =
            (found.witness(&found.comparison), found.comparison.stop.is_none());
        let on_empty_word = found.on_empty_word.as_ref().filter(|it| it.stop.is_none());
        Self {
            equivalent: complete.then_some(witness.is_none()),
            witness: witness.map(|[input, ..]| input.to_owned()),
            accepted_by: witness.map(|[_, accepting, _]| accepting.to_owned()),
            differ_on_empty_word: on_empty_word.map(|it| it.difference.is_some()),
            exact: found.is_exact(),
            complete,
        }
    }
}

/// Whether the second program accepts all that the first does: up to a length or size, or all words.
#[derive(Default, Serialize, JsonSchema)]
pub struct Subset {
    /// Null if a limit left that unknown.
    pub subset: Option<bool>,
    /// The first word that only the first accepts; with `--max-size`, a printed call.
    pub witness: Option<String>,
    /// For a subset on the default lengths, which start at 1. Left out otherwise, or if a limit left it unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fails_on_empty_word: Option<bool>,
    /// Whether the answer holds for all words: there is a witness, or no length was given.
    pub exact: bool,
    /// False if a limit stopped the work.
    pub complete: bool,
}

impl From<&Equivalence> for Subset {
    fn from(found: &Equivalence) -> Self {
        let Equiv { equivalent, witness, differ_on_empty_word, exact, complete, .. } = found.into();
        Self {
            subset: equivalent,
            witness,
            fails_on_empty_word: differ_on_empty_word,
            exact,
            complete,
        }
    }
}

/// The minimal automaton of a regular program. Without one, all but `complete` is null.
#[derive(Default, Serialize, JsonSchema)]
pub struct Automaton<'a> {
    letters: Option<&'a [String]>,
    start: Option<usize>,
    accepting: Option<Vec<usize>>,
    /// A row for each state, with the state that each letter leads to.
    transitions: Option<Vec<Vec<usize>>>,
    /// False if a limit stopped the work.
    complete: bool,
}

impl<'a> From<&'a analysis::Construction> for Automaton<'a> {
    fn from(found: &'a analysis::Construction) -> Self {
        let Some(automaton) = &found.automaton else {
            return Self { complete: found.stop.is_none(), ..Self::default() };
        };
        let states = || 0..automaton.states();
        let row = |state| automaton.successors(state).collect();
        Self {
            letters: Some(automaton.letters()),
            start: Some(0),
            accepting: Some(states().filter(|&state| automaton.is_accepting(state)).collect()),
            transitions: Some(states().map(row).collect()),
            complete: true,
        }
    }
}

/// Whether a proof or a certificate holds for a program.
#[derive(Default, Serialize, JsonSchema)]
pub struct Verify {
    /// Null if a limit left that unknown.
    pub valid: Option<bool>,
    /// The index in `steps` of the first bad step, if a step of a proof is at fault.
    pub step: Option<usize>,
    /// Why the document is refused.
    pub reason: Option<String>,
    /// False if a limit stopped the work.
    pub complete: bool,
    /// Null if a limit came before the document was read.
    #[schemars(extend("enum" = ["proof", "certificate", null]))]
    pub kind: Option<&'static str>,
    /// A proof's one result, or those of a certificate, outside which nothing is reached. Null unless it is valid.
    pub results: Option<Vec<String>>,
}

impl Verify {
    pub fn new(evidence: &Evidence, found: &Verification) -> Self {
        Self {
            valid: found.valid,
            step: found.step,
            reason: (found.valid == Some(false)).then(|| found.reason.clone()),
            complete: found.stop.is_none(),
            kind: Some(evidence.kind()),
            results: found.results.clone(),
        }
    }
}

/// The outcome of some suites.
#[derive(Serialize, JsonSchema)]
pub struct Suite {
    pub passed: usize,
    /// A suite that cannot be run counts as one failed case.
    pub failed: usize,
    /// With `--cross-check`: how many runs on other engines were compared, and how many cost too much.
    pub cross_checked: usize,
    pub skipped: usize,
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Case {
    /// The suite's file.
    pub file: String,
    pub line: usize,
    pub name: String,
    pub passed: bool,
    /// What went wrong.
    pub message: Option<String>,
    /// Results that were expected and not found.
    pub missing: Vec<String>,
    /// Results that were found and not expected.
    pub unexpected: Vec<String>,
    /// The other engines and modes that agreed.
    pub cross_checked: Vec<&'static str>,
    /// Those that could not afford this case.
    pub skipped: Vec<&'static str>,
}

impl Case {
    fn new(file: &str, case: &CaseReport) -> Self {
        let CaseReport { line, name, message, missing, unexpected, cross_checked, skipped, .. } =
            case.clone();
        Self {
            file: file.to_owned(),
            line,
            name,
            passed: case.passed(),
            message,
            missing,
            unexpected,
            cross_checked,
            skipped,
        }
    }
}

impl From<&[SuiteReport]> for Suite {
    fn from(suites: &[SuiteReport]) -> Self {
        let cases =
            suites.iter().flat_map(|suite| suite.cases.iter().map(|it| Case::new(&suite.file, it)));
        let cases: Vec<_> = cases.collect();
        let passed = cases.iter().filter(|case| case.passed).count();
        Self {
            passed,
            failed: cases.len() - passed,
            cross_checked: cases.iter().map(|case| case.cross_checked.len()).sum(),
            skipped: cases.iter().map(|case| case.skipped.len()).sum(),
            cases,
        }
    }
}
