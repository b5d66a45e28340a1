//! A `case` as rules that do not overlap, so that it adds no choice.
//!
//! Spelling out what the earlier alternatives leave, as `disjoint` does, reads best, but can take
//! exponential room. Then each alternative gets a symbol of its own, and a chain of tests picks one:
//!
//! ```text
//! f_case1 x -> if is_nil x then f_case1_alt1 x else f_case1_alt2 x
//! ```

use std::collections::VecDeque;

use consfree_syntax::Diagnostic;

use super::disjoint::disjoint;
use super::rules;
use super::writer::{CoreWriter, Support, WriteResult, all_of};
use crate::{InstanceId, Rule, TermId, TermKind};

/// The most alternatives that one rule tests, as each nests within the one before.
const CHAIN: usize = 100;

pub(super) fn write(writer: &mut CoreWriter, name: &str, copy: InstanceId) -> WriteResult {
    let program = writer.program;
    let rules = &program[writer.copies.symbol(copy)].rules;
    if let Some(narrowed) = disjoint(program, rules) {
        return narrowed
            .iter()
            .try_for_each(|it| rules::write(writer, name, copy, it.rule, &it.refinements));
    }
    let mut tester = Tester { writer, case: name, unwritten: VecDeque::new() };
    let alternatives = tester.chain(rules)?;
    for (index, alternative) in alternatives.iter().enumerate() {
        rules::write(tester.writer, alternative, copy, index, &[])?;
    }
    while let Some((name, rule, pattern)) = tester.unwritten.pop_front() {
        tester.parts_fit(&name, rule, pattern)?;
    }
    Ok(())
}

struct Tester<'a, 'p> {
    writer: &'a mut CoreWriter<'p>,
    case: &'a str,
    /// Symbols that say whether a value's parts match those of a pattern with its constructor.
    unwritten: VecDeque<(String, &'p Rule, TermId)>,
}

impl<'p> Tester<'_, 'p> {
    fn symbol(&mut self, role: &str) -> String {
        self.writer.names.symbol(&format!("{}_{role}", self.case))
    }

    /// Writes the rules that pick an alternative, and returns the alternatives' names.
    fn chain(&mut self, rules: &'p [Rule]) -> Result<Vec<String>, Diagnostic> {
        self.writer.names.begin_rule();
        let subjects = self.writer.names.variables("x", rules[0].patterns.len());
        let arguments = subjects.join(" ");
        self.writer.write(&format!("{} {arguments} ->\n  ", self.case))?;
        let mut alternatives = Vec::new();
        for (number, rule) in (1..).zip(rules) {
            let alternative = self.symbol(&format!("alt{number}"));
            if number == rules.len() {
                self.writer.write(&format!("{alternative} {arguments}\n"))?;
            } else {
                let test = self.all_match(rule, &rule.patterns, &subjects);
                let test = if test.starts_with("if ") { format!("({test})") } else { test };
                self.writer.write(&format!("if {test} then {alternative} {arguments}\n  else "))?;
                if number % CHAIN == 0 {
                    let rest = self.symbol(&format!("after{number}"));
                    self.writer.write(&format!("{rest} {arguments}\n{rest} {arguments} ->\n  "))?;
                }
            }
            alternatives.push(alternative);
        }
        Ok(alternatives)
    }

    /// A term that says whether the variables `subjects` match the `patterns`.
    fn all_match(&mut self, rule: &'p Rule, patterns: &[TermId], subjects: &[String]) -> String {
        let mut tests = Vec::new();
        for (&pattern, subject) in patterns.iter().zip(subjects) {
            if let TermKind::Constructor(id) = rule[pattern].kind
                && self.writer.program.siblings(id).len() > 1
            {
                tests.push(format!("{} {subject}", self.writer.support(Support::Is(id))));
            }
            if rule.children(pattern).iter().any(|&part| rule.variable(part).is_none()) {
                let name = self.symbol("fits");
                tests.push(format!("{name} {subject}"));
                self.unwritten.push_back((name, rule, pattern));
            }
        }
        all_of(&tests)
    }

    fn parts_fit(&mut self, name: &str, rule: &'p Rule, pattern: TermId) -> WriteResult {
        self.writer.names.begin_rule();
        let parts = self.writer.names.variables("x", rule.children(pattern).len());
        let test = self.all_match(rule, rule.children(pattern), &parts);
        let head = rule[pattern].kind.data_head().expect("it has parts");
        let whole = self.writer.built(head, &parts);
        self.writer.write(&format!("{name} {whole} -> {test}\n"))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::checked;

    #[test]
    fn a_case_is_spelt_out_if_that_is_short_and_else_becomes_a_chain_of_tests() {
        let long_word = format!("\"{}\"", "0".repeat(40));
        for (pattern, expected) in [
            ("(true, true)", "f_case1 (false, _) -> false\nf_case1 (true, false) -> false\n"),
            (&long_word, "then f_case1_alt1 x\n  else f_case1_alt2 x\n"),
        ] {
            let program = checked(&format!("f v -> case v of {pattern} -> true | _ -> false"));
            let text = program.export().unwrap();
            assert!(text.contains(expected), "{text}");
            assert!(crate::classify(&checked(&text)).overlap.is_none(), "{text}");
        }
    }
}
