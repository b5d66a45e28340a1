//! The paper's three reduction clauses: call by value, in which every rule that matches fires.
//!
//! ```text
//! coin -> true        coin -> false        both x -> (x, x)
//! ```
//!
//! `(coin, coin)` has four results, but `both coin` has two, as `x` is bound to one value. Nothing
//! is tabled, so a loop would never end. The depth of nested calls therefore has a bound, which is
//! doubled until it cuts nothing off.

use std::collections::{BTreeMap, BTreeSet};

use consfree_base::{Budget, Limit, combinations, deep};
use consfree_program::{
    Head, Input, Program, Query, SymbolId, SymbolWork, TermId, TermKind, ValueId, Values,
};

use crate::matching::Substitution;

/// With choice, a search that is cut off grows exponentially in the depth. So unless its steps
/// are bounded otherwise, it is given up after this many.
const STEPS_WHEN_CUT: u64 = 3_000_000;
/// About what one level of [`Reducer::reduce`] takes on the stack and the heap.
const BYTES_PER_LEVEL: usize = 700;

type ValueSet = BTreeSet<ValueId>;

pub struct Reduction {
    pub values: Values,
    pub results: Vec<ValueId>,
    /// [`Limit::Depth`] if the bound cut anything off.
    pub stop: Option<Limit>,
    pub effort: Effort,
}

/// The work over all depths. Nothing is tabled, so a call counts each time that it is made.
#[derive(Default)]
pub struct Effort {
    pub symbols: BTreeMap<SymbolId, SymbolWork>,
    /// How many bounds on depth were tried.
    pub rounds: u64,
    pub peak_bytes: usize,
}

/// How far the reducer goes.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The most calls that may be nested.
    pub depth: usize,
    pub steps: Option<u64>,
}

/// Reduces the query under a bound on depth that doubles until nothing is cut off.
/// It goes no deeper once `wanted`, a value of the input's store, is a result.
pub fn reduce(
    query: &Query,
    input: Input,
    wanted: Option<ValueId>,
    bounds: Bounds,
    budget: &Budget,
) -> Reduction {
    let (Input { values, arguments }, max_depth) = (input, bounds.depth);
    let goal = Substitution::matching(query.goal(), &arguments, &values)
        .expect("a goal's patterns are variables");
    let mut reducer = Reducer {
        program: query.program,
        values,
        budget,
        max_steps: bounds.steps,
        steps: 0,
        levels: 0,
        was_cut: false,
        effort: Effort::default(),
    };
    let mut results = ValueSet::new();
    let mut depth = max_depth.min(1);
    let stop = loop {
        reducer.was_cut = false;
        reducer.effort.rounds += 1;
        match reducer.reduce(&goal, query.goal().body(), depth) {
            Ok(found) => results = found,
            Err(stop) => break Some(stop),
        }
        if !reducer.was_cut || depth == max_depth || wanted.is_some_and(|it| results.contains(&it))
        {
            break reducer.was_cut.then_some(Limit::Depth);
        }
        depth = depth.saturating_mul(2).min(max_depth);
    };
    let Reducer { values, effort, .. } = reducer;
    Reduction { values, results: results.into_iter().collect(), stop, effort }
}

struct Reducer<'a> {
    program: &'a Program,
    values: Values,
    budget: &'a Budget,
    max_steps: Option<u64>,
    steps: u64,
    levels: usize,
    was_cut: bool,
    effort: Effort,
}

impl Reducer<'_> {
    /// Every w for which `term γ →* w`.
    fn reduce(
        &mut self,
        gamma: &Substitution,
        term: TermId,
        depth: usize,
    ) -> Result<ValueSet, Limit> {
        let (kind, children) = (gamma.rule[term].kind, gamma.rule.children(term));
        // The helper that `if` abbreviates has only the condition as its argument.
        let (arguments, _) = gamma.rule.operands_and_branches(term);
        self.levels += 1;
        let mut choices = Vec::new();
        for &argument in arguments {
            choices.push(Vec::from_iter(deep(|| self.reduce(gamma, argument, depth))?));
        }
        let mut results = ValueSet::new();
        for v in combinations(&choices) {
            self.step()?;
            match kind {
                TermKind::Variable(_) => results.extend(gamma.value(term)),
                // Clause 1: (s, t) →* (v, w) if s →* v and t →* w.
                TermKind::Pair => results.extend([self.values.intern(Head::Pair, &v)]),
                // Clause 2: c s1 .. sn →* c v1 .. vn if each si →* vi.
                TermKind::Constructor(c) => {
                    results.extend([self.values.intern(Head::Constructor(c), &v)])
                }
                TermKind::Symbol(f) => results.extend(self.call(f, &v, depth)?),
                TermKind::Apply => results.extend(self.apply(v[0], &v[1..], depth)?),
                TermKind::Equal => results.extend([ValueId::from_bit(v[0] == v[1])]),
                TermKind::If => {
                    let branch = if v[0] == ValueId::TRUE { children[1] } else { children[2] };
                    results.extend(deep(|| self.reduce(gamma, branch, depth))?);
                }
            }
        }
        self.levels -= 1;
        Ok(results)
    }

    /// Every w for which `f v1 .. vm →* w`.
    fn call(&mut self, f: SymbolId, v: &[ValueId], depth: usize) -> Result<ValueSet, Limit> {
        let symbol = &self.program[f];
        // Clause 2: f v1 .. vm is a value if m < arity(f).
        let Some((own, extra)) = v.split_at_checked(symbol.arity) else {
            self.effort.symbols.entry(f).or_default().closures += 1;
            return Ok(ValueSet::from([self.values.intern(Head::Closure(f), v)]));
        };
        self.effort.symbols.entry(f).or_default().calls += 1;
        // Clause 3: f v1 .. vm →* w if, for a rule f l1 .. ln → r, vi = li γ and (r γ) vn+1 .. vm →* w.
        let mut results = ValueSet::new();
        for rule in &symbol.rules {
            self.step()?;
            let Some(gamma) = Substitution::matching(rule, own, &self.values) else { continue };
            if depth == 0 {
                self.was_cut = true;
                break;
            }
            for value in deep(|| self.reduce(&gamma, rule.body(), depth - 1))? {
                results.extend(self.apply(value, extra, depth - 1)?);
            }
            if symbol.is_first_match() {
                break;
            }
        }
        self.effort.symbols.entry(f).or_default().results += results.len() as u64;
        Ok(results)
    }

    /// Every w for which `value v1 .. vm →* w`.
    fn apply(&mut self, value: ValueId, v: &[ValueId], depth: usize) -> Result<ValueSet, Limit> {
        match self.values.head(value) {
            Head::Closure(f) if !v.is_empty() => {
                deep(|| self.call(f, &[self.values.parts(value), v].concat(), depth))
            }
            _ => Ok(ValueSet::from([value])),
        }
    }

    fn step(&mut self) -> Result<(), Limit> {
        self.steps += 1;
        let max_steps = self.max_steps.or(self.was_cut.then_some(STEPS_WHEN_CUT));
        if max_steps.is_some_and(|max| self.steps > max) {
            return Err(Limit::Steps);
        }
        let bytes = self.values.bytes() + self.levels * BYTES_PER_LEVEL;
        self.effort.peak_bytes = self.effort.peak_bytes.max(bytes);
        if self.steps.is_multiple_of(1024) {
            self.budget.check(bytes)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calls_are_by_value_with_choice_and_stop_at_their_bounds() {
        let program = consfree_program::testing::checked(
            "coin -> true\ncoin -> false\nboth x -> (x, x)\nloop x -> loop x\nstuck true -> true\n\
             walk [] -> true\nwalk (_ :: r) -> walk r\nkeep x _ -> x\nflipper -> not\n\
             first b -> case b of true -> [] | _ -> [true]",
        );
        for (term, steps, expected, stop) in [
            ("(coin, true) == (true, coin)", None, "false true", None),
            ("both coin", None, "(false, false) (true, true)", None),
            ("keep true (stuck false)", None, "", None),
            ("if true then false else loop true", None, "false", None),
            ("flipper true", None, "false", None),
            ("first true", None, "[]", None),
            ("if coin then true else loop true", None, "true", Some(Limit::Depth)),
            ("walk \"00\"", None, "true", None),
            ("walk \"000\"", None, "", Some(Limit::Depth)),
            ("walk \"00\"", Some(5), "", Some(Limit::Steps)),
        ] {
            let (query, bounds) =
                (Query::term(&program, term).unwrap(), Bounds { depth: 3, steps });
            let found = reduce(&query, Input::default(), None, bounds, &Budget::default());
            let texts = found.results.iter().map(|&it| found.values.print(&program, it));
            assert_eq!((&*Vec::from_iter(texts).join(" "), found.stop), (expected, stop), "{term}");
        }
    }
}
