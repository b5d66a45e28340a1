//! Compares an answer with those of the other engines and modes.

use std::hash::{DefaultHasher, Hash, Hasher};

use consfree_program::{self as typed, Budget, Input};

use crate::evaluate::{Evaluator, Halt};
use crate::json::answers::Case;
use crate::survey::Window;
use crate::{Closures, Engine, Error, Options, Program};

/// What a second opinion may cost. Neither depends on timing, so the same ones are always skipped.
const AFFORDABLE_BYTES: u64 = 32 << 20;
const AFFORDABLE_REDUCTIONS: u64 = 1_000_000;

/// A set, or as much of it as was confirmed: a query's results, or a program's accepted words.
pub(super) struct Answer {
    /// Sorted. For words, one digest of each window that was decided in full.
    pub members: Vec<String>,
    pub count: u64,
    pub halt: Option<Halt>,
}

impl Answer {
    pub fn complete(mut members: Vec<String>) -> Self {
        members.sort_unstable();
        members.dedup();
        Self { count: members.len() as u64, members, halt: None }
    }

    pub fn of_run(
        program: &Program,
        query: &typed::Query,
        input: &Input,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let (outcome, _) =
            Evaluator::new(program, query, options)?.run(input.clone(), budget, false);
        Ok(Self { halt: outcome.halt(), ..Self::complete(outcome.results) })
    }

    pub fn of_survey(windows: impl Iterator<Item = Window>) -> Self {
        let (mut digests, mut count, mut halt) = (Vec::new(), 0, None);
        for window in windows {
            let mut hasher = DefaultHasher::new();
            (window.number, &window.accepted).hash(&mut hasher);
            let digest = format!(
                "{} words of length {} (digest {:x})",
                window.count(),
                window.length,
                hasher.finish()
            );
            digests.extend(window.halt.is_none().then_some(digest));
            (count, halt) = (count + window.count(), window.halt);
        }
        Self { count, halt, ..Self::complete(digests) }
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
/// does not. `inputs` is how many runs one answer takes.
pub(super) fn cross_check(
    chosen: &Options,
    inputs: u64,
    found: &Answer,
    report: &mut Case,
    answer: impl Fn(&Options) -> Result<Answer, Error>,
) {
    let others = [
        ("closures auto", Engine::Demand, Closures::Auto, true),
        ("closures by name", Engine::Demand, Closures::Name, true),
        ("closures by graph", Engine::Demand, Closures::Graph, true),
        ("no optimiser", Engine::Demand, Closures::Auto, false),
        ("exhaustive", Engine::Exhaustive, Closures::Auto, true),
        ("reducer", Engine::Reducer, Closures::Auto, true),
    ];
    for (name, engine, closures, optimise) in others {
        if engine == chosen.engine
            && (engine != Engine::Demand
                || (closures, optimise) == (chosen.closures, chosen.optimise))
        {
            continue;
        }
        // The exhaustive engine makes its whole table for each input, so they share its allowance.
        let bytes =
            if engine == Engine::Exhaustive { AFFORDABLE_BYTES / inputs } else { AFFORDABLE_BYTES };
        let mut options =
            Options { engine, closures, optimise, max_memory: Some(bytes), ..chosen.clone() };
        options.reducer.steps = AFFORDABLE_REDUCTIONS / inputs;
        match answer(&options)
            .ok()
            .map(|other| (other.without(found), found.without(&other), other.halt))
        {
            Some((extra, lacking, None)) if extra.is_empty() && lacking.is_empty() => {
                report.cross_checked.push(name)
            }
            // What a stopped run has confirmed must still be right.
            Some((extra, lacking, halt)) if !extra.is_empty() || halt.is_none() => {
                let lacking = if halt.is_none() { lacking } else { Vec::new() };
                report.message = Some(format!(
                    "the engines disagree: `{name}` adds {extra:?} and lacks {lacking:?}"
                ));
            }
            _ => report.skipped.push(name),
        }
    }
}

#[cfg(test)]
mod tests {
    use consfree_program::Stop;

    use super::*;

    fn with_reducer_giving(members: &[&str], halt: Option<Stop>) -> Case {
        let set =
            |members: &[&str]| Answer::complete(members.iter().map(|it| it.to_string()).collect());
        let mut report = Case::default();
        cross_check(&Options::default(), 1, &set(&["a", "b"]), &mut report, |options| {
            Ok(if options.engine == Engine::Reducer {
                Answer { halt: halt.map(Halt::from), ..set(members) }
            } else {
                set(&["a", "b"])
            })
        });
        report
    }

    #[test]
    fn a_disagreement_fails_and_a_stop_is_skipped() {
        assert_eq!(with_reducer_giving(&["a", "b"], None).cross_checked.len(), 5);
        assert!(with_reducer_giving(&["a"], None).message.unwrap().contains("lacks [\"b\"]"));
        assert!(
            with_reducer_giving(&["c"], Some(Stop::Depth))
                .message
                .unwrap()
                .contains("adds [\"c\"]")
        );
        let stopped = with_reducer_giving(&["a"], Some(Stop::Depth));
        assert_eq!((stopped.message, stopped.skipped), (None, vec!["reducer"]));
    }
}
