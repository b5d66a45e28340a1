//! Checks a certificate: that a table of calls is *closed*, so that no rule leads out of it.
//!
//! ```text
//! f x -> f x            f true     {false}
//! f x -> not x          not true   {false}
//! ```
//!
//! On `f true`, the first rule looks up `f true` and the second `not true`. Both give `false`, which
//! is in the row. So no derivation, however long, gives another result. No call is ever run.
//!
//! A closure is itself, unless the table's model has a function that stands for it. Applying that
//! function is one more look-up. `specs/certificates.md` shows why all this is sound.

use consfree_base::{Budget, Limit, combinations, deep};
use consfree_program::{
    Applied, ClosedTable, Head, InstanceId, ModelFunction, Query, Row, TermId, TermKind, ValueId,
    Values,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::matching::{RuleIndex, Substitution};

/// The limits are checked after about this many look-ups.
const WORK_PER_CHECK: usize = 1 << 12;
/// A rough size of a row, a closure or an application, with its place in a hash table.
const ENTRY_BYTES: usize = 128;

type ValueSet = FxHashSet<ValueId>;

/// How a table fails to be closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gap {
    /// This call is made, and has no row.
    NoRow(Applied),
    /// The function is applied to the argument, and the model does not list that.
    NoApplication { function: ValueId, argument: ValueId },
    /// This is reached, and is not among the listed results.
    NoResult(ValueId),
}

/// What was being checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// That a rule gives no more than a row lists. Both go by their indices.
    Row {
        row: usize,
        rule: usize,
    },
    /// That a closure gives no more on an argument than the function which stands for it.
    Closure {
        closure: Applied,
        function: ValueId,
        argument: ValueId,
    },
    Query,
}

/// All that a query without parameters can reach, if the table is closed; or else its first gap.
/// The values that the check builds are added to the table's.
pub fn upper_bound(
    query: &Query,
    table: &mut ClosedTable,
    budget: &Budget,
) -> Result<Result<Vec<ValueId>, (Claim, Gap)>, Limit> {
    let ClosedTable { values, rows, model } = table;
    match Checker::new(query, values, rows, model, budget).check(rows, model) {
        Ok(reached) => Ok(Ok(reached.into_iter().collect())),
        Err((claim, Failure::Gap(gap))) => Ok(Err((claim, gap))),
        Err((_, Failure::Limit(limit))) => Err(limit),
    }
}

enum Failure {
    Gap(Gap),
    Limit(Limit),
}

/// A rule of a copy, whose patterns have matched.
struct Match<'q> {
    copy: InstanceId,
    rule: usize,
    gamma: Substitution<'q>,
}

/// If an entry is listed twice, one is looked up and both are checked.
struct Checker<'a> {
    query: &'a Query<'a>,
    values: &'a mut Values,
    rows: FxHashMap<(InstanceId, &'a [ValueId]), &'a [ValueId]>,
    /// The model's function for each closure that has one.
    closures: FxHashMap<(InstanceId, &'a [ValueId]), ValueId>,
    applications: FxHashMap<(ValueId, ValueId), &'a [ValueId]>,
    /// By copy, rule and term: its value, if it is data.
    constants: Vec<Vec<Vec<Option<ValueId>>>>,
    budget: &'a Budget,
    work_since_check: usize,
}

impl<'a> Checker<'a> {
    fn new(
        query: &'a Query,
        values: &'a mut Values,
        rows: &'a [Row],
        model: &'a [ModelFunction],
        budget: &'a Budget,
    ) -> Self {
        let key = |it: &'a Applied| (it.copy, &it.arguments[..]);
        let rows = rows.iter().map(|row| (key(&row.call), &row.results[..])).collect();
        let (mut closures, mut applications) = (FxHashMap::default(), FxHashMap::default());
        for (number, listed) in (0..).zip(model) {
            let function = values.intern(Head::Model(number), &[]);
            closures.extend(listed.closures.iter().map(|closure| (key(closure), function)));
            applications.extend(listed.applications.iter().map(|it| ((function, it.0), &it.1[..])));
        }
        let of_copy = |copy| query.rules(copy).map(|(rule, _)| values.constants(rule)).collect();
        let constants = query.instances().map(of_copy).collect();
        // So the first look-up checks the limits, however small the table is.
        let work_since_check = usize::MAX;
        Self { query, values, rows, closures, applications, constants, budget, work_since_check }
    }

    /// The three conditions: on the rows, on the model, and on the query.
    fn check(
        &mut self,
        rows: &[Row],
        model: &[ModelFunction],
    ) -> Result<ValueSet, (Claim, Failure)> {
        let index = |copy| RuleIndex::new(&Vec::from_iter(self.query.rules(copy).map(|it| it.0)));
        let indices = Vec::from_iter(self.query.instances().map(index));
        for (row, Row { call, results }) in rows.iter().enumerate() {
            for rule in indices[call.copy.index()].candidates(&call.arguments, self.values) {
                let blame = |failure| (Claim::Row { row, rule }, failure);
                let Some(reached) = self.rule(call, rule).map_err(blame)? else { continue };
                is_within(reached, results).map_err(blame)?;
                if self.query.is_first_match(call.copy) {
                    break;
                }
            }
        }
        for (number, ModelFunction { closures, applications }) in (0..).zip(model) {
            let function = self.values.intern(Head::Model(number), &[]);
            for closure in closures {
                for &(argument, ref results) in applications {
                    let (all, mut reached) =
                        ([&closure.arguments[..], &[argument]].concat(), ValueSet::default());
                    let claim = || Claim::Closure { closure: closure.clone(), function, argument };
                    let checked = self.call(closure.copy, &all, &mut reached);
                    checked
                        .and_then(|()| is_within(reached, results))
                        .map_err(|it| (claim(), it))?;
                }
            }
        }
        let goal = Applied { copy: InstanceId::GOAL, arguments: Vec::new() };
        let reached = self.rule(&goal, 0).map_err(|failure| (Claim::Query, failure))?;
        Ok(reached.expect("a query has no patterns"))
    }

    /// What one rule gives for a call, if it matches.
    fn rule(&mut self, call: &Applied, rule: usize) -> Result<Option<ValueSet>, Failure> {
        self.spend(1)?;
        let (text, _) = self.query.rule(call.copy, rule);
        let Some(gamma) = Substitution::matching(text, &call.arguments, self.values) else {
            return Ok(None);
        };
        self.evaluate(&Match { copy: call.copy, rule, gamma }, text.body()).map(Some)
    }

    /// All that a term on the right can reach, with look-ups in place of calls.
    fn evaluate(&mut self, at: &Match, term: TermId) -> Result<ValueSet, Failure> {
        let constant = self.constants[at.copy.index()][at.rule][term.index()];
        if let Some(value) = constant.or(at.gamma.value(term)) {
            return Ok(ValueSet::from_iter([value]));
        }
        let (rule, typing) = self.query.rule(at.copy, at.rule);
        let (operands, branches) = rule.operands_and_branches(term);
        let mut reached = ValueSet::default();
        for v in combinations(&self.operands(at, operands)?) {
            self.spend(1)?;
            match rule[term].kind {
                TermKind::Pair => reached.extend([self.values.pair(v[0], v[1])]),
                TermKind::Equal => reached.extend([ValueId::from_bit(v[0] == v[1])]),
                TermKind::If if v[0] == ValueId::TRUE || v[0] == ValueId::FALSE => {
                    let branch = branches[usize::from(v[0] == ValueId::FALSE)];
                    reached.extend(deep(|| self.evaluate(at, branch))?);
                }
                // Only a row with ill-typed arguments gets here, and no real call is like it.
                TermKind::If => {}
                TermKind::Symbol(_) => self.call(typing.callee(term), &v, &mut reached)?,
                TermKind::Apply => self.apply(&v[..1], &v[1..], &mut reached)?,
                TermKind::Variable(_) | TermKind::Constructor(_) => {
                    unreachable!("in a cons-free rule, these had their values above")
                }
            }
        }
        Ok(reached)
    }

    /// What each operand can reach. Evaluation is strict, so if one reaches nothing, the others do
    /// not matter and need no rows.
    fn operands(&mut self, at: &Match, terms: &[TermId]) -> Result<Vec<Vec<ValueId>>, Failure> {
        let mut all = Vec::new();
        for &term in terms {
            match deep(|| self.evaluate(at, term)) {
                Ok(reached) if reached.is_empty() => return Ok(vec![Vec::new()]),
                outcome => all.push(outcome.map(Vec::from_iter)),
            }
        }
        all.into_iter().collect()
    }

    /// Adds what a copy gives on any number of arguments.
    fn call(
        &mut self,
        copy: InstanceId,
        arguments: &[ValueId],
        reached: &mut ValueSet,
    ) -> Result<(), Failure> {
        let Some((own, extra)) = arguments.split_at_checked(self.query.arity(copy)) else {
            let function = self.closures.get(&(copy, arguments)).copied();
            let by_name = || self.values.intern(Head::InstanceClosure(copy), arguments);
            reached.insert(function.unwrap_or_else(by_name));
            return self.spend(1);
        };
        let no_row = || Failure::Gap(Gap::NoRow(Applied { copy, arguments: own.to_vec() }));
        self.apply(self.rows.get(&(copy, own)).copied().ok_or_else(no_row)?, extra, reached)
    }

    /// Adds what any of the `heads` gives when it is applied to the arguments, one after another.
    fn apply(
        &mut self,
        heads: &[ValueId],
        arguments: &[ValueId],
        reached: &mut ValueSet,
    ) -> Result<(), Failure> {
        self.spend(1 + heads.len())?;
        let Some((&argument, rest)) = arguments.split_first() else {
            reached.extend(heads);
            return Ok(());
        };
        let mut next = ValueSet::default();
        for &function in heads {
            if let Head::InstanceClosure(copy) = self.values.head(function) {
                self.call(copy, &[self.values.parts(function), &[argument]].concat(), &mut next)?;
            } else {
                let unlisted = Failure::Gap(Gap::NoApplication { function, argument });
                next.extend(*self.applications.get(&(function, argument)).ok_or(unlisted)?);
            }
        }
        deep(|| self.apply(&Vec::from_iter(next), rest, reached))
    }

    fn spend(&mut self, work: usize) -> Result<(), Failure> {
        self.work_since_check = self.work_since_check.saturating_add(work);
        if self.work_since_check > WORK_PER_CHECK {
            let entries = self.rows.len() + self.closures.len() + self.applications.len();
            self.budget
                .check(self.values.bytes() + ENTRY_BYTES * entries)
                .map_err(Failure::Limit)?;
            self.work_since_check = 0;
        }
        Ok(())
    }
}

fn is_within(mut reached: ValueSet, listed: &[ValueId]) -> Result<(), Failure> {
    listed.iter().for_each(|result| _ = reached.remove(result));
    reached.into_iter().min().map_or(Ok(()), |other| Err(Failure::Gap(Gap::NoResult(other))))
}

#[cfg(test)]
mod tests {
    use super::*;

    const T: ValueId = ValueId::TRUE;
    const F: ValueId = ValueId::FALSE;

    fn applied(query: &Query, name: &str, arguments: &[ValueId]) -> Applied {
        let symbol = query.program.symbol_named(name);
        let copy = query.instances().find(|&it| query[it].symbol == symbol).unwrap();
        Applied { copy, arguments: arguments.to_vec() }
    }

    fn bound(query: &Query, mut table: ClosedTable) -> Result<Vec<ValueId>, (Claim, Gap)> {
        upper_bound(query, &mut table, &Budget::default()).unwrap().map(consfree_base::distinct)
    }

    #[test]
    fn each_gap_in_the_rows_is_found() {
        let program = consfree_program::testing::checked(
            "f x -> f x\nf x -> case x of true -> not x | _ -> x\nf x -> const (not true) (stuck x)\n\
             stuck false -> true",
        );
        let query = Query::term(&program, "f true").unwrap();
        let (call, case) =
            (|name| applied(&query, name, &[T]), applied(&query, "f.case1", &[T, T]));
        let check = |rows: &[(&'static str, &[ValueId])], of_case: &[ValueId]| {
            let rows = rows.iter().map(|it| Row { call: call(it.0), results: it.1.to_vec() });
            let rows = rows.chain([Row { call: case.clone(), results: of_case.to_vec() }]);
            bound(&query, ClosedTable { rows: rows.collect(), ..ClosedTable::default() })
        };
        let [f, not, stuck] = [("f", &[F][..]), ("not", &[F]), ("stuck", &[])];
        // The second alternative would give `true`. `const` is never called, and needs no row.
        assert_eq!(check(&[f, not, stuck], &[F]), Ok(vec![F]));
        assert_eq!(check(&[("f", &[F, T]), not, stuck], &[F]), Ok(vec![F, T]));
        assert_eq!(check(&[not], &[F]), Err((Claim::Query, Gap::NoRow(call("f")))));
        let no_row = Gap::NoRow(call("stuck"));
        assert_eq!(check(&[f, not], &[F]), Err((Claim::Row { row: 0, rule: 2 }, no_row)));
        let no_result = (Claim::Row { row: 3, rule: 0 }, Gap::NoResult(F));
        assert_eq!(check(&[f, not, stuck], &[]), Err(no_result));
    }

    #[test]
    fn a_model_must_cover_each_closure_and_each_application() {
        let program = consfree_program::testing::checked(
            "grow f -> f true\ngrow f -> grow (wrap f)\nwrap f x -> f x\nno true -> false",
        );
        let query = Query::term(&program, "grow no").unwrap();
        let mut values = Values::default();
        let function = values.intern(Head::Model(0), &[]);
        let wrapped = applied(&query, "wrap", &[function]);
        let check = |closures: &[Applied], applications: &[(ValueId, Vec<ValueId>)]| {
            let row = |name, arguments: &[ValueId]| Row {
                call: applied(&query, name, arguments),
                results: vec![F],
            };
            let rows = vec![row("grow", &[function]), row("wrap", &[function, T]), row("no", &[T])];
            let (closures, applications) = (closures.to_vec(), applications.to_vec());
            let model = vec![ModelFunction { closures, applications }];
            bound(&query, ClosedTable { values: values.clone(), rows, model }).map_err(|it| it.1)
        };
        let both = [applied(&query, "no", &[]), wrapped];
        assert_eq!(check(&both, &[(T, vec![F])]), Ok(vec![F]));
        assert_eq!(check(&both, &[(T, vec![])]), Err(Gap::NoResult(F)));
        assert_eq!(check(&both, &[]), Err(Gap::NoApplication { function, argument: T }));
        assert!(matches!(check(&both[..1], &[(T, vec![F])]), Err(Gap::NoRow(_))));
    }
}
