//! Checks a proof by pattern matching. No call is evaluated: each is looked up in earlier steps.
//!
//! ```text
//! step 0:   not true → false        by   not true -> false
//! step 1:   f true → false          by   f x -> not x, and step 0
//! ```

use std::collections::BTreeSet;

use consfree_base::{Budget, Limit, deep, distinct};
use consfree_program::{
    Head, Program, Proof, ProofStep, Query, SymbolId, TermId, TermKind, ValueId, Values,
};
use rustc_hash::FxHashMap;

use crate::comparison::{Operand, compare};
use crate::matching::{Substitution, matching_rules};

/// What is wrong with a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    WrongArity,
    NoSuchRule,
    /// The rule's patterns do not match the arguments.
    NoMatch,
    /// The rule is an alternative of a `case`, and an earlier one matches.
    NotFirstMatch,
    /// The right-hand side does not reach the result by earlier steps.
    NotDerived,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    /// The index of the first bad step.
    BadStep(usize, Flaw),
    /// Every step is right, but together they do not take the query to the result.
    QueryNotDerived,
}

/// Checks `proof` for a query without parameters.
pub fn verify(query: &Query, proof: &Proof, budget: &Budget) -> Result<Verdict, Limit> {
    let mut checker = Checker {
        program: query.program,
        values: proof.values.clone(),
        rows: BTreeSet::new(),
        constants: FxHashMap::default(),
        budget,
    };
    for value in proof.values.ids() {
        let parts = proof.values.parts(value);
        let kind = match proof.values.head(value) {
            Head::Pair => RowKind::Pairs,
            Head::Closure(symbol) => RowKind::Closures(symbol, parts.len()),
            _ => continue,
        };
        checker.rows.insert((kind, [parts, &[value]].concat()));
    }
    for (index, step) in proof.steps.iter().enumerate() {
        if let Some(flaw) = checker.flaw(step)? {
            return Ok(Verdict::BadStep(index, flaw));
        }
        checker
            .rows
            .insert((RowKind::Steps(step.symbol), [step.arguments, &[step.result]].concat()));
    }
    let derived = match Substitution::matching(query.goal(), &[], &checker.values) {
        Some(gamma) => checker.derives(None, &gamma, proof.result)?,
        None => false,
    };
    Ok(if derived { Verdict::Valid } else { Verdict::QueryNotDerived })
}

/// What a row of the checker records. A row is some arguments, then the value that they give.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RowKind {
    Pairs,
    /// With the number of arguments.
    Closures(SymbolId, usize),
    Steps(SymbolId),
}

/// The values that a term can have, by the steps so far.
type Candidates = Vec<ValueId>;

/// A symbol and the index of one of its rules; `None` for the query.
type RuleKey = Option<(SymbolId, usize)>;

/// Each pair or closure that a derivation builds ends up in a step, so it is among the proof's
/// values. Looking those up, and building none, keeps the check polynomial.
struct Checker<'a> {
    program: &'a Program,
    values: Values,
    rows: BTreeSet<(RowKind, Vec<ValueId>)>,
    constants: FxHashMap<RuleKey, Vec<Option<ValueId>>>,
    budget: &'a Budget,
}

impl Checker<'_> {
    fn flaw(&mut self, step: ProofStep) -> Result<Option<Flaw>, Limit> {
        let symbol = &self.program[step.symbol];
        if step.arguments.len() != symbol.arity {
            return Ok(Some(Flaw::WrongArity));
        }
        let Some(rule) = symbol.rules.get(step.rule) else { return Ok(Some(Flaw::NoSuchRule)) };
        let Some(gamma) = Substitution::matching(rule, step.arguments, &self.values) else {
            return Ok(Some(Flaw::NoMatch));
        };
        if symbol.is_first_match()
            && matching_rules(symbol, step.arguments, &self.values) != [step.rule]
        {
            return Ok(Some(Flaw::NotFirstMatch));
        }
        let derived = self.derives(Some((step.symbol, step.rule)), &gamma, step.result)?;
        Ok((!derived).then_some(Flaw::NotDerived))
    }

    fn derives(
        &mut self,
        key: RuleKey,
        gamma: &Substitution,
        result: ValueId,
    ) -> Result<bool, Limit> {
        self.budget.check(self.values.bytes() + 64 * self.rows.len())?;
        self.constants.entry(key).or_insert_with(|| self.values.constants(gamma.rule));
        let body = RightHandSide { checker: self, gamma, constants: &self.constants[&key] };
        Ok(body.reaches(gamma.rule.body(), &[]).contains(&result))
    }

    fn apply(&self, value: ValueId, extra: &[Candidates]) -> Candidates {
        match self.values.head(value) {
            _ if extra.is_empty() => vec![value],
            Head::Closure(symbol)
                if self.values.parts(value).len() < self.program[symbol].arity =>
            {
                let captured = self.values.parts(value).iter().map(|&part| vec![part]);
                let arguments: Vec<_> = captured.chain(extra.iter().cloned()).collect();
                deep(|| self.call(symbol, &arguments))
            }
            _ => Candidates::new(),
        }
    }

    fn call(&self, symbol: SymbolId, arguments: &[Candidates]) -> Candidates {
        let Some((own, extra)) = arguments.split_at_checked(self.program[symbol].arity) else {
            return self.look_up(RowKind::Closures(symbol, arguments.len()), arguments);
        };
        let results = distinct(self.look_up(RowKind::Steps(symbol), own));
        distinct(results.into_iter().flat_map(|result| self.apply(result, extra)).collect())
    }

    /// The values of the rows whose arguments are among the given choices.
    fn look_up(&self, kind: RowKind, arguments: &[Candidates]) -> Candidates {
        let rows_from = |prefix: Vec<ValueId>| {
            let rows = self.rows.range((kind, prefix.clone())..);
            rows.take_while(move |(other, row)| *other == kind && row.starts_with(&prefix))
                .map(|(_, row)| row)
        };
        let mut prefixes = vec![Vec::new()];
        for choices in arguments {
            let longer = prefixes
                .iter()
                .flat_map(|prefix| choices.iter().map(|&it| [&prefix[..], &[it]].concat()));
            prefixes = longer.filter(|prefix| rows_from(prefix.clone()).next().is_some()).collect();
        }
        prefixes.into_iter().flat_map(rows_from).map(|row| row[arguments.len()]).collect()
    }
}

/// The right-hand side of a rule that has matched, and what is needed to follow it.
struct RightHandSide<'a> {
    checker: &'a Checker<'a>,
    gamma: &'a Substitution<'a>,
    /// By term: its value, if it is data.
    constants: &'a [Option<ValueId>],
}

impl RightHandSide<'_> {
    /// The values that `term`, applied to `extra` arguments, reaches by the steps so far.
    fn reaches(&self, term: TermId, extra: &[Candidates]) -> Candidates {
        let Self { checker, gamma, constants } = self;
        if let Some(value) = constants[term.index()].or(gamma.value(term)) {
            return checker.apply(value, extra);
        }
        let reaches = |term, extra: &[Candidates]| deep(|| self.reaches(term, extra));
        let arguments = |terms: &[TermId]| -> Vec<Candidates> {
            terms.iter().map(|&term| reaches(term, &[])).chain(extra.iter().cloned()).collect()
        };
        let children = gamma.rule.children(term);
        distinct(match gamma.rule[term].kind {
            TermKind::Symbol(symbol) => checker.call(symbol, &arguments(children)),
            TermKind::Apply => reaches(children[0], &arguments(&children[1..])),
            TermKind::If => self.branches(children).flat_map(|it| reaches(it, extra)).collect(),
            // Data takes no arguments.
            TermKind::Pair | TermKind::Equal if !extra.is_empty() => Candidates::new(),
            TermKind::Pair => checker.look_up(RowKind::Pairs, &arguments(children)),
            TermKind::Equal => {
                let [left, right] = [0, 1].map(|at| self.operands(children[at]));
                compare(&checker.values, &left, &right).values().collect()
            }
            // In a cons-free rule, these had their values above.
            TermKind::Variable(_) | TermKind::Constructor(_) => Candidates::new(),
        })
    }

    /// What a side of `==` can be.
    fn operands(&self, term: TermId) -> Vec<Operand> {
        let (rule, children) = (self.gamma.rule, self.gamma.rule.children(term));
        let operands = |term| deep(|| self.operands(term));
        let values = || self.reaches(term, &[]).into_iter().map(Operand::Value).collect();
        match rule[term].kind {
            TermKind::Pair if !rule[term].is_data => {
                Vec::from_iter(Operand::pair(operands(children[0]), operands(children[1])))
            }
            TermKind::If => self.branches(children).flat_map(operands).collect(),
            TermKind::Variable(_) | TermKind::Constructor(_) | TermKind::Pair => values(),
            TermKind::Symbol(_) | TermKind::Apply | TermKind::Equal => values(),
        }
    }

    /// The branches that an `if` with these children can take.
    fn branches(&self, children: &[TermId]) -> impl Iterator<Item = TermId> + use<> {
        let tests = deep(|| self.reaches(children[0], &[]));
        let branches = [(ValueId::TRUE, children[1]), (ValueId::FALSE, children[2])].into_iter();
        branches.filter(move |(test, _)| tests.contains(test)).map(|(_, branch)| branch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_flaw_is_found_at_its_step() {
        let text = "f b -> case b of true -> not true | _ -> true\nloop x -> loop x";
        let program = consfree_program::testing::checked(text);
        let (t, f) = (ValueId::TRUE, ValueId::FALSE);
        let step = |name, arguments, rule, result| {
            let symbol = program.symbol_named(name).unwrap();
            ProofStep { symbol, arguments, result, rule, premises: &[], ends_in_call: false }
        };
        let (yes, no) = (&[t][..], &[f][..]);
        let good = [step("not", yes, 0, f), step("f.case1", yes, 0, f), step("f", yes, 0, f)];
        for (last, expected) in [
            (good[2], Verdict::Valid),
            (step("not", no, 1, t), Verdict::QueryNotDerived),
            (step("f", &[], 0, f), Verdict::BadStep(2, Flaw::WrongArity)),
            (step("f", yes, 1, f), Verdict::BadStep(2, Flaw::NoSuchRule)),
            (step("not", no, 0, f), Verdict::BadStep(2, Flaw::NoMatch)),
            (step("f.case1", yes, 1, t), Verdict::BadStep(2, Flaw::NotFirstMatch)),
            (step("f", yes, 0, t), Verdict::BadStep(2, Flaw::NotDerived)),
            // A step cannot rest on itself.
            (step("loop", yes, 0, t), Verdict::BadStep(2, Flaw::NotDerived)),
        ] {
            let steps = [good[0], good[1], last].into_iter().collect();
            let proof = Proof { values: Values::default(), steps, result: f, premises: Vec::new() };
            let query = Query::term(&program, "f true").unwrap();
            assert_eq!(verify(&query, &proof, &Budget::default()), Ok(expected), "{last:?}");
        }
    }
}
