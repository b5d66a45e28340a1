//! Compares an answer with those of the other engines and modes, and with a certificate.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use consfree_base::distinct;
use consfree_datalog::Closures;

use super::report::CaseReport;
use crate::diagnostics::Error;
use crate::engine::{Engine, Method, Options, Stop};
use crate::language::{Count, Language, LengthCount, Totals};
use crate::load::Program;
use crate::run::Outcome;
use crate::terms::Query;

/// What a second opinion may cost. Neither depends on timing, so the same ones are always skipped.
const AFFORDABLE_BYTES: u64 = 32 << 20;
const AFFORDABLE_REDUCTIONS: u64 = 1_000_000;
const AFFORDABLE_WORDS: u64 = 1 << 16;

/// What one answer takes.
#[derive(Clone, Copy)]
pub(super) enum Runs<'a> {
    /// A query, whose answer is all its results.
    Results(&'a Program, &'a Query),
    /// A query, whose answer is only whether `true` is a result.
    Verdict(&'a Program, &'a Query),
    /// A survey that has this many words of its greatest length.
    Survey(u64),
}

/// A set, or as much of it as was confirmed: a query's results, or a program's accepted words.
pub(super) struct Answer {
    /// Sorted. For words, one digest of each length that was decided in full.
    pub members: Vec<String>,
    pub count: Count,
    pub stop: Option<Stop>,
}

impl Answer {
    pub fn complete(members: Vec<String>) -> Self {
        let members = distinct(members);
        Self { count: (members.len() as u64).into(), members, stop: None }
    }

    pub fn of_run(outcome: Outcome) -> Self {
        Self { stop: outcome.stop().cloned(), ..Self::complete(outcome.results) }
    }

    /// Only `true` counts, since each engine has found its own other results by the time that it has that.
    pub fn of_verdict(outcome: Outcome) -> Self {
        match outcome.accepted() {
            Some(true) => Self::complete(vec!["true".to_owned()]),
            _ => Self { stop: outcome.stop().cloned(), ..Self::complete(Vec::new()) },
        }
    }

    /// A digest has a length's count and, with `has_maps`, its words if they fit a map.
    pub fn of_survey(language: &Language, has_maps: bool) -> Self {
        let mut blocks = language.blocks();
        (blocks.lists, blocks.maps) = (false, has_maps);
        let hashes = blocks.by_ref().filter_map(|block| block.map()).map(|map| {
            let mut hasher = DefaultHasher::new();
            map.accepted.hash(&mut hasher);
            (map.length, format!(" (digest {:x})", hasher.finish()))
        });
        let hashes: BTreeMap<_, _> = hashes.collect();
        let Totals { count, by_length, stop, .. } = blocks.totals();
        let digests = by_length.into_iter().map(|LengthCount { length, count }| {
            format!("{count} words of length {length}{}", hashes.get(&length).map_or("", |it| it))
        });
        Self { count, stop, ..Self::complete(digests.collect()) }
    }

    /// The members that `other` lacks.
    pub fn without(&self, other: &Self) -> Vec<String> {
        self.members
            .iter()
            .filter(|member| other.members.binary_search(member).is_err())
            .cloned()
            .collect()
    }
}

/// Records in `report` which others agree with the complete answer `found`, and fails it if one
/// does not.
pub(super) fn cross_check(
    chosen: &Options,
    runs: Runs,
    found: &Answer,
    report: &mut CaseReport,
    answer: impl Fn(&Options) -> Result<Answer, Error>,
) {
    let inputs = if let Runs::Survey(words) = runs { words } else { 1 };
    for (name, mut options) in others(chosen, runs) {
        let is_enumeration =
            options.engine == Engine::Demand && options.method == Method::Enumerate;
        if is_enumeration && chosen.method != Method::Enumerate && inputs > AFFORDABLE_WORDS {
            report.skipped.push(name);
            continue;
        }
        // The exhaustive engine makes its whole table for each input, so they share its allowance.
        let sharers = if options.engine == Engine::Exhaustive { inputs } else { 1 };
        options.max_memory = Some(AFFORDABLE_BYTES / sharers);
        options.max_steps = Some(AFFORDABLE_REDUCTIONS / inputs);
        compare(name, found, answer(&options).ok(), report);
    }
    if let Runs::Results(program, query) | Runs::Verdict(program, query) = runs {
        let options = Options { max_memory: Some(AFFORDABLE_BYTES), ..chosen.clone() };
        match certified(program, query, &options) {
            Ok(mut results) => {
                if matches!(runs, Runs::Verdict(..)) {
                    results.iter_mut().for_each(|all| all.retain(|it| it == "true"));
                }
                compare("certificate", found, results.map(Answer::complete), report);
            }
            Err(reason) => report.message = Some(format!("its certificate is invalid: {reason}")),
        }
    }
}

/// Notes in `report` how the answer of the way called `name`, if it has one, agrees with `found`.
fn compare(name: &'static str, found: &Answer, other: Option<Answer>, report: &mut CaseReport) {
    match other.map(|other| (other.without(found), found.without(&other), other.stop)) {
        Some((extra, lacking, None)) if extra.is_empty() && lacking.is_empty() => {
            report.cross_checked.push(name)
        }
        // What a stopped run has confirmed must still be right.
        Some((extra, lacking, stop)) if !extra.is_empty() || stop.is_none() => {
            let lacking = if stop.is_none() { lacking } else { Vec::new() };
            report.message = Some(format!(
                "the engines disagree: `{name}` adds {extra:?} and lacks {lacking:?}"
            ));
        }
        _ => report.skipped.push(name),
    }
}

/// The results of a certificate that was made and verified, unless that cost too much; or why it is invalid.
fn certified(
    program: &Program,
    query: &Query,
    options: &Options,
) -> Result<Option<Vec<String>>, String> {
    let Ok(Ok(certificate)) = program.certify(query, options) else { return Ok(None) };
    let verdict = program.verify_evidence(&certificate.into(), options);
    if verdict.valid == Some(false) { Err(verdict.reason) } else { Ok(verdict.results) }
}

/// The engines, modes and methods that are not the chosen ones, by name.
fn others(chosen: &Options, runs: Runs) -> Vec<(&'static str, Options)> {
    let (demand, auto, method) = (Engine::Demand, Closures::Auto, chosen.method);
    let mut others = vec![
        ("closures auto", demand, auto, true, method),
        ("closures by name", demand, Closures::Name, true, method),
        ("closures by graph", demand, Closures::Graph, true, method),
        ("no optimiser", demand, auto, false, method),
        ("exhaustive", Engine::Exhaustive, auto, true, method),
        ("reducer", Engine::Reducer, auto, true, method),
    ];
    if let Runs::Survey(_) = runs {
        others.push(("enumerate", demand, chosen.closures, chosen.optimise, Method::Enumerate));
        others.push(("symbolic", demand, chosen.closures, chosen.optimise, Method::Symbolic));
    }
    let mode = |it: &Options| {
        (it.engine, (it.engine == demand).then_some((it.closures, it.optimise, it.method)))
    };
    let options = others.into_iter().map(|(name, engine, closures, optimise, method)| {
        (name, Options { engine, closures, optimise, method, ..chosen.clone() })
    });
    options.filter(|(_, options)| mode(options) != mode(chosen)).collect()
}

#[cfg(test)]
mod tests {
    use consfree_base::Limit;

    use super::*;

    const RULES: &str = "data t = a | b\nf -> a\nf -> b";

    fn set(members: &[&str]) -> Answer {
        Answer::complete(members.iter().map(|it| it.to_string()).collect())
    }

    /// The certificate is real, and has the results `a` and `b`.
    fn with_reducer_giving(members: &[&str], stop: Option<Limit>) -> CaseReport {
        let (program, query) = (Program::parse(RULES).unwrap(), Query::term("f"));
        let mut report = CaseReport::default();
        cross_check(
            &Options::default(),
            Runs::Results(&program, &query),
            &set(&["a", "b"]),
            &mut report,
            |options| {
                Ok(if options.engine == Engine::Reducer {
                    Answer { stop: stop.map(|limit| Stop::new(limit, options)), ..set(members) }
                } else {
                    set(&["a", "b"])
                })
            },
        );
        report
    }

    #[test]
    fn a_disagreement_fails_and_a_stop_is_skipped() {
        assert_eq!(with_reducer_giving(&["a", "b"], None).cross_checked.len(), 6);
        assert!(with_reducer_giving(&["a"], None).message.unwrap().contains("lacks [\"b\"]"));
        assert!(
            with_reducer_giving(&["c"], Some(Limit::Depth))
                .message
                .unwrap()
                .contains("adds [\"c\"]")
        );
        let stopped = with_reducer_giving(&["a"], Some(Limit::Depth));
        assert_eq!((stopped.message, stopped.skipped), (None, vec!["reducer"]));
    }

    #[test]
    fn a_certificate_catches_what_all_the_engines_miss() {
        let (program, query) = (Program::parse(RULES).unwrap(), Query::term("f"));
        let (runs, mut report) = (Runs::Results(&program, &query), CaseReport::default());
        cross_check(&Options::default(), runs, &set(&["a"]), &mut report, |_| Ok(set(&["a"])));
        assert!(report.message.unwrap().contains("`certificate` adds [\"b\"]"));
    }
}
