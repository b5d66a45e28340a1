//! Patterns to tests. Rules that test the same register share one test, and none is duplicated.

use std::collections::{BTreeMap, VecDeque};

use consfree_program::{Rule, Tag, TermId, TermKind};

use super::code::{Op, Register};
use super::emitter::{Emitter, Label};

/// A switch beats a chain of tests from this many constructors.
const SWITCH_FROM: usize = 4;

/// A rule that may still match.
pub(super) struct Candidate<'q> {
    pub index: usize,
    rule: &'q Rule,
    /// By pattern term: the register that holds the value matched by it.
    pub registers: Vec<Register>,
    /// The constructor and pair patterns not yet tested; the next one last.
    untested: Vec<TermId>,
}

impl<'q> Candidate<'q> {
    pub fn new(index: usize, rule: &'q Rule, arguments: &[Register]) -> Self {
        let registers = rule.pattern_terms().map(|_| Register(0)).collect();
        let mut candidate = Self { index, rule, registers, untested: Vec::new() };
        candidate.bind(&rule.patterns, |at| arguments[at]);
        candidate
    }

    fn bind(&mut self, patterns: &[TermId], register: impl Fn(usize) -> Register) {
        for (at, &pattern) in patterns.iter().enumerate().rev() {
            self.registers[pattern.index()] = register(at);
            if !matches!(self.rule[pattern].kind, TermKind::Variable(_)) {
                self.untested.push(pattern);
            }
        }
    }

    fn take_test(&mut self, on: Register) -> Option<(Tag, TermId)> {
        let at = self.untested.iter().rposition(|pattern| self.registers[pattern.index()] == on)?;
        let pattern = self.untested.remove(at);
        let head = self.rule[pattern].kind.head().expect("a variable needs no test");
        Some((Tag::new(head, self.rule.children(pattern).len()), pattern))
    }
}

/// Code that is still to be emitted.
enum Pending<'q> {
    /// Find those of these rules that match.
    Choose(VecDeque<Candidate<'q>>),
    /// Test for one constructor; on a miss, go to the label.
    Test(Register, Tag, Label, Vec<(Candidate<'q>, TermId)>),
}

impl<'q> Emitter<'q> {
    /// Emits the tests, and calls `matched` where a rule has passed all of its own, with the
    /// label at which the rules that are still possible are tried. With `first_match`, rules are
    /// tried in their order, and none follows one that has matched.
    pub(super) fn matching(
        &mut self,
        candidates: VecDeque<Candidate<'q>>,
        first_match: bool,
        matched: &mut dyn FnMut(&mut Self, Candidate<'q>, Label),
    ) {
        let mut pending = vec![(self.label(), Pending::Choose(candidates), Label::FAIL)];
        while let Some((label, next, otherwise)) = pending.pop() {
            self.place(label);
            let candidates = match next {
                Pending::Choose(candidates) => candidates,
                Pending::Test(on, tag, miss, candidates) => self.test(on, tag, miss, candidates),
            };
            let (done, open): (VecDeque<_>, VecDeque<_>) = match candidates.front() {
                Some(first) if first_match && first.untested.is_empty() => {
                    (candidates.into_iter().take(1).collect(), VecDeque::new())
                }
                _ if first_match => (VecDeque::new(), candidates),
                _ => candidates.into_iter().partition(|it| it.untested.is_empty()),
            };
            let mut remaining = done.len() + open.len();
            if remaining == 0 {
                self.emit(Op::Jump(otherwise.0));
            }
            for candidate in done {
                remaining -= 1;
                let next = if remaining == 0 { otherwise } else { self.label() };
                matched(self, candidate, next);
                if remaining > 0 {
                    self.place(next);
                }
            }
            self.split(open, first_match, otherwise, &mut pending);
        }
    }

    /// Plans the tests on the first register that the first candidate looks at.
    fn split(
        &mut self,
        mut candidates: VecDeque<Candidate<'q>>,
        first_match: bool,
        mut otherwise: Label,
        pending: &mut Vec<(Label, Pending<'q>, Label)>,
    ) {
        let Some(on) =
            candidates.front().and_then(|it| Some(it.registers[it.untested.last()?.index()]))
        else {
            return;
        };
        let mut by_tag: BTreeMap<Tag, Vec<_>> = BTreeMap::new();
        let mut indifferent = VecDeque::new();
        while let Some(mut candidate) = candidates.pop_front() {
            match candidate.take_test(on) {
                Some((tag, pattern)) => by_tag.entry(tag).or_default().push((candidate, pattern)),
                // No later alternative may overtake this one.
                None if first_match => {
                    candidates.push_front(candidate);
                    indifferent = std::mem::take(&mut candidates);
                }
                None => indifferent.push_back(candidate),
            }
        }
        if !indifferent.is_empty() {
            let label = self.label();
            pending.push((label, Pending::Choose(indifferent), otherwise));
            otherwise = label;
        }
        let mut table = Vec::new();
        let mut miss = otherwise;
        // The last tag is tested first: `::` comes after `[]`, and is the common case.
        for (tag, candidates) in by_tag {
            let label = self.label();
            pending.push((label, Pending::Test(on, tag, miss, candidates), otherwise));
            table.push((tag, label.0));
            miss = label;
        }
        if table.len() >= SWITCH_FROM {
            self.code.switches.push(table);
            let table = self.code.switches.len() as u32 - 1;
            self.emit(Op::Switch { on, table, otherwise: otherwise.0 });
        }
    }

    fn test(
        &mut self,
        on: Register,
        tag: Tag,
        miss: Label,
        candidates: Vec<(Candidate<'q>, TermId)>,
    ) -> VecDeque<Candidate<'q>> {
        let (first, pattern) = &candidates[0];
        let count = first.rule.children(*pattern).len();
        let parts = self.registers(count.max(2));
        let part = |index: usize| Register::new(parts.index() + index);
        self.emit(Op::Match { on, tag, parts, otherwise: miss.0 });
        if count > 2 {
            for index in 0..count {
                self.emit(Op::Part { to: part(index), of: on, index: index as u32 });
            }
        }
        let enter = |(mut candidate, pattern): (Candidate<'q>, TermId)| {
            candidate.bind(candidate.rule.children(pattern), part);
            candidate
        };
        candidates.into_iter().map(enter).collect()
    }
}
