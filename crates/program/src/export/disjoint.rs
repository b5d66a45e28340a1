//! Splits the alternatives of a `case` by constructor, until no two overlap.
//!
//! ```text
//! true true -> a            true true -> a
//! x    y    -> b            false y -> b        true false -> b
//! ```
//!
//! The first alternative that can still match says which part of the value is split next, as when
//! patterns are compiled to a decision tree. Each leaf is one rule, in which a variable that was
//! split is replaced by its [`Refinement`].

use std::collections::BTreeMap;
use std::ops::Range;

use consfree_base::deep;

use crate::core::rule::DataHead;
use crate::{Program, Rule, TermId, TermKind, VariableId};

/// The work that splitting may take, and so the size of its outcome: some for any `case`, and more
/// for each of its terms.
const BASE_FUEL: usize = 400;
const FUEL_PER_TERM: usize = 8;
/// The most nodes in the refinement of one variable.
const MAX_REFINEMENT: usize = 64;

/// An alternative, for only those values whose variables have these refinements.
pub(super) struct Narrowed {
    pub rule: usize,
    pub refinements: Vec<(VariableId, Refinement)>,
}

/// The pattern that takes the place of a variable.
pub(super) enum Refinement {
    Any,
    Built(DataHead, Vec<Refinement>),
}

/// `None` if they would be much larger than the `rules`.
pub(super) fn disjoint(program: &Program, rules: &[Rule]) -> Option<Vec<Narrowed>> {
    let fuel = BASE_FUEL + FUEL_PER_TERM * rules.iter().map(Rule::term_count).sum::<usize>();
    let arity = rules.first()?.patterns.len();
    let mut splitter =
        Splitter { program, rules, fuel, parts: vec![None; arity], found: Vec::new() };
    let row = |(index, rule): (usize, &Rule)| Alternative {
        rule: index,
        tests: tests(rule, 0..arity, &rule.patterns).collect(),
    };
    splitter.split(&Vec::from_iter(rules.iter().enumerate().map(row)))?;
    splitter.found.sort_by_key(|it| it.rule);
    Some(splitter.found)
}

/// An alternative that can still match, and the patterns that parts of the value must yet match.
struct Alternative {
    rule: usize,
    tests: Vec<(usize, TermId)>,
}

fn tests<'a>(
    rule: &'a Rule,
    parts: Range<usize>,
    patterns: &'a [TermId],
) -> impl Iterator<Item = (usize, TermId)> + 'a {
    let all = parts.zip(patterns.iter().copied());
    all.filter(|&(_, pattern)| rule.variable(pattern).is_none())
}

struct Splitter<'a> {
    program: &'a Program,
    rules: &'a [Rule],
    fuel: usize,
    /// The arguments, and then parts of them. Those that were split have a head and parts.
    parts: Vec<Option<(DataHead, Range<usize>)>>,
    found: Vec<Narrowed>,
}

impl Splitter<'_> {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.fuel = self.fuel.checked_sub(work)?;
        Some(())
    }

    fn split(&mut self, rows: &[Alternative]) -> Option<()> {
        let (program, rules, first) = (self.program, self.rules, &rows[0]);
        let Some(&(part, pattern)) = first.tests.first().filter(|_| rows.len() > 1) else {
            return self.narrow(first.rule);
        };
        // The rows by the head that they ask of this part.
        let (mut asking, mut indifferent) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for row in rows {
            let test = row.tests.iter().find(|test| test.0 == part);
            match test.and_then(|&(_, pattern)| rules[row.rule][pattern].kind.data_head()) {
                Some(head) => asking.entry(head).or_default().push(row),
                None => indifferent.push(row),
            }
        }
        if let TermKind::Constructor(id) = rules[first.rule][pattern].kind
            && !indifferent.is_empty()
        {
            self.spend(program.siblings(id).len())?;
            for &sibling in program.siblings(id) {
                asking.entry(DataHead::Constructor(sibling)).or_default();
            }
        }
        for (head, mut rows) in asking {
            rows.extend(&indifferent);
            rows.sort_by_key(|row| row.rule);
            self.enter(part, head, &rows)?;
        }
        self.parts[part] = None;
        Some(())
    }

    fn enter(&mut self, part: usize, head: DataHead, rows: &[&Alternative]) -> Option<()> {
        let count = match head {
            DataHead::Pair => 2,
            DataHead::Constructor(id) => self.program[id].fields.len(),
        };
        self.spend(count + rows.iter().map(|row| 1 + row.tests.len()).sum::<usize>())?;
        let inner = self.parts.len()..self.parts.len() + count;
        self.parts.resize(inner.end, None);
        self.parts[part] = Some((head, inner.clone()));
        let entered = |row: &&Alternative| {
            let (rule, mut left) = (&self.rules[row.rule], Vec::new());
            for &test in &row.tests {
                if test.0 == part {
                    left.extend(tests(rule, inner.clone(), rule.children(test.1)));
                } else {
                    left.push(test);
                }
            }
            Alternative { rule: row.rule, tests: left }
        };
        let rows: Vec<_> = rows.iter().map(entered).collect();
        deep(|| self.split(&rows))
    }

    /// Records that this rule counts for the values that the splits so far leave.
    fn narrow(&mut self, index: usize) -> Option<()> {
        let rule = &self.rules[index];
        let mut pending: Vec<_> = rule.patterns.iter().copied().enumerate().collect();
        let (mut refinements, mut sizes) = (Vec::new(), vec![1; rule.variables.len()]);
        while let Some((part, pattern)) = pending.pop() {
            let Some((_, inner)) = self.parts[part].clone() else { continue };
            self.spend(1)?;
            if let TermKind::Variable(variable) = rule[pattern].kind {
                refinements.push((variable, self.refinement(part, &mut sizes[variable.index()])?));
            } else {
                pending.extend(inner.zip(rule.children(pattern).iter().copied()));
            }
        }
        let size = |term| {
            let TermKind::Variable(variable) = rule[term].kind else { return 1 };
            sizes[variable.index()]
        };
        self.spend(rule.terms().map(size).sum())?;
        self.found.push(Narrowed { rule: index, refinements });
        Some(())
    }

    fn refinement(&self, part: usize, size: &mut usize) -> Option<Refinement> {
        let Some((head, inner)) = self.parts[part].clone() else { return Some(Refinement::Any) };
        *size = Some(*size + inner.len()).filter(|&size| size <= MAX_REFINEMENT)?;
        Some(Refinement::Built(
            head,
            inner.map(|part| self.refinement(part, size)).collect::<Option<_>>()?,
        ))
    }
}
