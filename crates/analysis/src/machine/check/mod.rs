//! Compares a compiled machine with the machine itself.
//!
//! For each length, `one_by_one` races `at_once`. Either way the findings come from `tally`, which runs
//! both sides on single words: `at_once` only picks the few that are worth running.

mod at_once;
mod finding;
mod one_by_one;
mod tally;
mod witnesses;

use consfree_program::EntryArguments;

use self::at_once::AtOnce;
pub use self::finding::{Finding, MachineCheck};
use self::one_by_one::OneByOne;
use self::tally::{Pair, Tally};
use super::{Bound, Counter, Machine};
use crate::diagnostics::Error;
use crate::engine::MethodRace;
use crate::engine::{Evaluator, Method, Options, require_engine};
use crate::load::Program;
use crate::terms::{Alphabet, START, entry_query};

impl Machine {
    /// Compares [`Self::compile`]'s program with the machine, on all words of 1 to `max_length` letters.
    /// The findings do not depend on [`Options::method`].
    pub fn check(
        &self,
        bound: &Bound,
        counter: Counter,
        max_length: usize,
        options: &Options,
    ) -> Result<MachineCheck, Error> {
        self.compare(&Program::parse(&self.compile(bound, counter))?, bound, max_length, options)
    }

    fn compare(
        &self,
        program: &Program,
        bound: &Bound,
        max_length: usize,
        options: &Options,
    ) -> Result<MachineCheck, Error> {
        let budget = options.budget();
        let query = entry_query(program, START, EntryArguments::Word)?;
        require_engine(program, &query, options)?;
        let evaluator = Evaluator::new(&query, options);
        let alphabet = Alphabet::of(&query);
        let pair = Pair { machine: &self.inner, alphabet, bound, program, evaluator: &evaluator };
        let verdicts =
            ["false", "true"].map(|it| query.result_value(it).expect("`start` gives a verdict"));
        let plan = evaluator.plan().filter(|_| options.method != Method::Enumerate);
        let method = if plan.is_some() { options.method } else { Method::Enumerate };
        let mut check = MachineCheck::default();
        for length in 1..=max_length {
            let blank = Tally::new(&pair, length, &check.findings);
            let mut one_by_one = OneByOne { tally: blank.clone(), budget: &budget, tried: 0 };
            let at_once = plan.map(|plan| AtOnce::new(plan, &verdicts, &blank, &budget));
            let race = MethodRace::new(method, Some(pair.alphabet.words(length)), &budget);
            check.stop = match race.run(&mut one_by_one, at_once) {
                Ok(None) => None,
                Ok(Some(witnesses)) => {
                    one_by_one.tally = blank;
                    one_by_one.tally.add_all(&witnesses, &budget).err()
                }
                Err(stop) => Some(stop),
            };
            let goes_on = check.stop.is_none() && !one_by_one.tally.is_refuted();
            check.findings.extend(one_by_one.tally.findings(goes_on));
            if !goes_on {
                break;
            }
            check.length = length;
        }
        Ok(check)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Conventions;

    /// The findings for a machine that accepts every word, with `rules` in place of its program.
    fn findings(rules: &str, max_length: usize, method: Method) -> Vec<String> {
        let text = "0 * * r 0\n0 _ * * halt-accept";
        let machine = Machine::parse(text, &Conventions::default()).unwrap();
        let (program, bound) = (Program::parse(rules).unwrap(), Bound::parse("n+1").unwrap());
        let options = Options { method, ..Options::default() };
        let check = machine.compare(&program, &bound, max_length, &options).unwrap();
        assert_eq!(check.stop, None);
        check.findings.iter().map(Finding::to_string).collect()
    }

    #[test]
    fn each_method_names_the_first_word_with_a_wrong_or_missing_result() {
        for (rules, finding) in [
            (
                "start cs -> true\nstart [_, true, false] -> false",
                r#"010 the program gives ["false", "true"]"#,
            ),
            ("start [_] -> true\nstart (false :: _) -> true", "10 the program gives []"),
        ] {
            for method in [Method::Auto, Method::Enumerate, Method::Symbolic] {
                let expected = format!(r#"on {finding}, but the machine ["true"]"#);
                assert_eq!(findings(rules, 5, method), [expected], "{method:?}");
            }
        }
    }

    #[test]
    fn one_wrong_word_among_two_to_the_seventy_is_found() {
        let rules = format!("start cs -> true\nstart {:?} -> false", [true, false].repeat(35));
        let [finding] = &findings(&rules, 80, Method::Auto)[..] else { panic!() };
        assert!(finding.starts_with(&format!("on {} the", "10".repeat(35))), "{finding}");
    }
}
