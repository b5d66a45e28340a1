//! The alternatives of a `case` that no value reaches.
//!
//! ```text
//! case b of true -> … | false -> … | _ -> …        the third is never taken
//! ```
//!
//! The patterns form a matrix, with a row for each alternative. Values are split by constructor,
//! column by column, until the first row that is left matches them all. That row is reached. The
//! splits can be exponentially many, so they have a bound.

use std::collections::BTreeMap;

use crate::core::rule::DataHead;
use crate::{Program, Rule, Symbol, TermId};

const FUEL: usize = 20_000_000;

/// An alternative's patterns that are still to be tested, the next one last. `None` matches anything.
#[derive(Clone)]
struct MatrixRow {
    rule: usize,
    patterns: Vec<Option<TermId>>,
}

/// The indices of the rules that the rules before them cover. It finds none if that is too much work.
pub(super) fn unreachable_rules(program: &Program, rules: &[Rule]) -> Vec<usize> {
    let is_reached = reached_rows(program, rules, None).unwrap_or_default();
    (0..is_reached.len()).filter(|&index| !is_reached[index]).collect()
}

/// Whether some arguments are shown to match none of the rules.
pub(super) fn is_partial(program: &Program, symbol: &Symbol) -> bool {
    let others = MatrixRow { rule: symbol.rules.len(), patterns: vec![None; symbol.arity] };
    reached_rows(program, &symbol.rules, Some(others)).is_some_and(|it| it[symbol.rules.len()])
}

/// For each rule, and then for `last`: whether it is the first to match some arguments.
fn reached_rows(program: &Program, rules: &[Rule], last: Option<MatrixRow>) -> Option<Vec<bool>> {
    let column = |rule: &Rule, term: TermId| rule.variable(term).is_none().then_some(term);
    let rows = rules.iter().enumerate().map(|(index, rule)| MatrixRow {
        rule: index,
        patterns: rule.patterns.iter().rev().map(|&it| column(rule, it)).collect(),
    });
    let rows: Vec<_> = rows.chain(last).collect();
    let mut is_reached = vec![false; rows.len()];
    let mut fuel = FUEL;
    let mut pending = vec![rows];
    while let Some(mut rows) = pending.pop() {
        let matches_all = |row: &MatrixRow| row.patterns.iter().all(Option::is_none);
        rows.truncate(rows.iter().position(matches_all).map_or(rows.len(), |at| at + 1));
        if let [only] = &rows[..] {
            is_reached[only.rule] = true;
        }
        if rows.iter().all(|row| is_reached[row.rule]) {
            continue;
        }
        // For each head in the next column: its number of fields, and the rows that ask for it.
        let mut by_head: BTreeMap<DataHead, (usize, Vec<MatrixRow>)> = BTreeMap::new();
        let mut others = Vec::new();
        for mut row in rows {
            let Some(term) = row.patterns.pop().flatten() else {
                others.push(row);
                continue;
            };
            let rule = &rules[row.rule];
            let head = rule[term].kind.data_head().expect("a variable is `None` in a row");
            row.patterns.extend(rule.children(term).iter().rev().map(|&it| column(rule, it)));
            by_head.entry(head).or_insert((rule.children(term).len(), Vec::new())).1.push(row);
        }
        let is_complete = match by_head.keys().next() {
            Some(&DataHead::Constructor(id)) => program.siblings(id).len() == by_head.len(),
            Some(DataHead::Pair) => true,
            None => false,
        };
        for (fields, mut rows) in by_head.into_values() {
            let widened = |row: &MatrixRow| MatrixRow {
                rule: row.rule,
                patterns: [row.patterns.clone(), vec![None; fields]].concat(),
            };
            rows.extend(others.iter().map(widened));
            rows.sort_by_key(|row| row.rule);
            fuel = fuel.checked_sub(rows.len() * (rows[0].patterns.len() + 8))?;
            pending.push(rows);
        }
        if !is_complete {
            pending.push(others);
        }
    }
    Some(is_reached)
}
