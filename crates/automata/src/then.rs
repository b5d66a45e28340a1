//! What is done with the result of a call moves into that call, if it has many possible results.
//!
//! ```text
//! start w -> isFinal (run Q0 w)
//! run q [] -> q
//! run q (x :: w) -> run (next q x) w
//! ```
//!
//! With n states there are n questions `run q _`, and each has n answers, so their trees would have n²
//! leaves. But only `isFinal` ever looks at those. So the question becomes "`run q _`, and *then* the
//! graph of `isFinal`", which has two. A tail call passes that graph on, and any other value is looked
//! up in it.

use consfree_base::{Limit, combinations, deep, distinct};
use consfree_program::{Head, TermId, TermKind, Type, ValueId};

use crate::evaluate::{MatchedRule, WordEvaluator};
use crate::observations::Then;
use crate::tables::Tables;

/// A sort of this many constants is *wide*. Below that, n² is little, and one question serves all uses.
pub const WIDE: usize = 64;

impl Tables<'_> {
    pub fn through(&self, then: Then, values: Vec<ValueId>) -> Vec<ValueId> {
        let Some(graph) = then else { return values };
        distinct(values.iter().flat_map(|&it| self.values.results_in(graph, it)).collect())
    }

    fn holds_suffix(&self, value: ValueId) -> bool {
        match self.values.head(value) {
            Head::Suffix(_) => true,
            Head::Pair => self.values.parts(value).iter().any(|&it| deep(|| self.holds_suffix(it))),
            _ => false,
        }
    }
}

impl WordEvaluator<'_> {
    /// Which operand of a comparison or a call is a call on the word, and has a wide sort. No
    /// operand may be a suffix itself.
    pub fn wide_operand(&self, scope: &MatchedRule, term: TermId) -> Option<usize> {
        let (rule, typing, query) = (scope.prepared.rule, scope.prepared.typing, self.tables.query);
        let is_suffix = |&argument: &TermId| {
            rule.pattern_of(argument)
                .is_some_and(|it| self.tables.holds_suffix(scope.matched[it.index()]))
        };
        let is_wide_call = |&operand: &TermId| {
            let Type::Sort(sort) = query.types()[typing.ty(operand)] else { return false };
            let constructors = &query.program[sort].constructors;
            matches!(rule[operand].kind, TermKind::Symbol(_))
                && rule.children(operand).iter().any(is_suffix)
                && constructors.len() >= WIDE
                && constructors.iter().all(|&it| query.program[it].fields.is_empty())
        };
        let looks_at_operands = matches!(rule[term].kind, TermKind::Symbol(_) | TermKind::Equal);
        let at = rule.children(term).iter().position(is_wide_call)?;
        (looks_at_operands && !rule.children(term).iter().any(is_suffix)).then_some(at)
    }

    /// `term` as a function of its operand `at`; `None` if that function needs the word.
    pub fn graph_around(
        &mut self,
        scope: &MatchedRule,
        term: TermId,
        at: usize,
    ) -> Result<Option<ValueId>, Limit> {
        let (operands, mut choices) = (scope.prepared.rule.children(term), Vec::new());
        for (own, &operand) in operands.iter().enumerate() {
            choices.push(match own == at {
                true => self.tables.domain(scope.prepared.typing.ty(operand)).items.clone(),
                false => deep(|| self.term(scope, operand, &[], None))?,
            });
        }
        if choices.iter().flatten().any(|&it| self.tables.holds_suffix(it)) {
            return Ok(None);
        }
        let mut entries = Vec::new();
        for values in combinations(&choices) {
            let argument = values[at];
            entries.extend(
                self.operate(scope, term, values, None)?.into_iter().map(|it| [argument, it]),
            );
        }
        Ok(Some(self.tables.values.graph(entries)))
    }
}
