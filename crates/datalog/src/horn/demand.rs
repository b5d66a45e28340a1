//! The whole program: for each symbol, a relation for its calls and one for its results.

use std::collections::{BTreeMap, BTreeSet};

use consfree_base::{Budget, Limit};
use consfree_program::{Input, Program, Query, Rule, SymbolId, TermId, TermKind};
use consfree_syntax::quote_name;
use rustc_hash::FxHashMap;

use super::closures::write_applications;
use super::names::Identifiers;
use super::patterns::Matched;
use super::rules::{Body, Conclusion, uses};
use super::syntax::{Dialect, Expr};
use super::values::DataEncoder;
use super::writer::ClauseWriter;
use crate::lower::Representation;

/// How much of a source rule its comment repeats.
const MAX_EXCERPT: usize = 100;

/// The text, and whether closures may nest without bound, so that another engine may not stop.
pub fn horn_clauses(
    query: &Query,
    input: Input,
    (dialect, mut heading): (Dialect, Vec<String>),
    budget: &Budget,
) -> Result<(String, bool), Limit> {
    let (program, Input { mut values, arguments }) = (query.program, input);
    let symbols: BTreeSet<_> = query.instances().filter_map(|it| query[it].symbol).collect();
    // `fewest` has each symbol that is made a closure, with the fewest arguments that it is given.
    let (mut has_terms, mut fewest) = (false, BTreeMap::new());
    for rule in symbols.iter().flat_map(|&it| &program[it].rules).chain([query.goal()]) {
        values.constants(rule);
        has_terms |= rule.terms().any(|it| rule[it].kind == TermKind::Pair);
        for (term, symbol) in rule.mentions() {
            let given = rule.children(term).len();
            if given < program[symbol].arity {
                let least = fewest.entry(symbol).or_insert(given);
                *least = given.min(*least);
            }
        }
    }
    let truth = query.result_value("true").ok().map(|it| it.intern(&mut values));
    let mut names = Identifiers::default();
    let mut lowering = Lowering {
        program,
        writer: ClauseWriter::new(dialect),
        data: DataEncoder::new(program, values, has_terms || !fewest.is_empty()),
        stems: symbols.iter().map(|&it| (it, names.fresh(&program[it].name))).collect(),
        extras: 0,
    };

    lowering.writer.paragraph("The query.");
    let given: Vec<_> =
        arguments.iter().map(|&it| lowering.data.value(&mut lowering.writer, it)).collect();
    let guard = (!given.is_empty()).then_some("word");
    guard.inspect(|word| lowering.writer.clause(word, &given, &[]));
    lowering.rule(query.goal(), guard, None);
    lowering.data.write_acceptance(&mut lowering.writer, truth);
    for &symbol in &symbols {
        lowering.symbol(symbol, fewest.get(&symbol).copied(), budget)?;
    }
    let Lowering { mut writer, mut data, .. } = lowering;
    data.write_facts(&mut writer);
    budget.check(writer.bytes())?;

    let may_nest = Representation::where_needed(query).is_some();
    if may_nest {
        heading.push("Closures may nest without bound here, so an engine may not stop.".to_owned());
    }
    Ok((writer.finish(&heading, data.has_terms), may_nest))
}

struct Lowering<'p> {
    program: &'p Program,
    writer: ClauseWriter,
    data: DataEncoder<'p>,
    stems: FxHashMap<SymbolId, String>,
    extras: usize,
}

impl Lowering<'_> {
    fn symbol(
        &mut self,
        id: SymbolId,
        fewest: Option<usize>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let (symbol, stem) = (&self.program[id], self.stems[&id].clone());
        let mut calls = format!("call_{stem}");
        for (index, rule) in symbol.rules.iter().enumerate() {
            budget.check(self.writer.bytes())?;
            self.writer.paragraph(&self.describe(id, rule));
            if index == 0 && stem != quote_name(&symbol.name) {
                let label = self.program.label(id);
                self.writer
                    .comment(&format!("{label} has the relations call_{stem} and result_{stem}."));
            }
            self.rule(rule, Some(&calls), Some(&stem));
            if symbol.is_first_match() && index + 1 < symbol.rules.len() {
                let later = format!("past{}_{stem}", index + 1);
                self.misses(rule, &calls, &later);
                calls = later;
            }
        }
        if let Some(fewest) = fewest {
            self.writer.paragraph(&format!("Applying a closure of {}.", self.program.label(id)));
            write_applications(&mut self.writer, &stem, fewest, symbol.arity);
        }
        Ok(())
    }

    fn describe(&self, symbol: SymbolId, rule: &Rule) -> String {
        let Some((line, text)) = self.program.excerpt(rule.span) else {
            return self.program.label(symbol).into_owned();
        };
        let start = &text[..text.floor_char_boundary(MAX_EXCERPT)];
        let words = Vec::from_iter(start.split_whitespace()).join(" ");
        format!("{line}: {words}{}", if start.len() < text.len() { " ..." } else { "" })
    }

    /// Writes a rule's clauses. `calls` is the relation of the calls that try it, and `stem` names its
    /// symbol's relations. The query's rule has no `stem`.
    fn rule(&mut self, rule: &Rule, calls: Option<&str>, stem: Option<&str>) {
        let Self { program, writer, data, stems, extras } = self;
        let matched = Matched::new(rule, &rule.patterns, |_| false, data, writer);
        let keys = matched.of(&rule.patterns);
        let called = calls.map(|calls| writer.atom(calls, &keys));
        let guard: Vec<_> = called.into_iter().chain(matched.atoms.iter().cloned()).collect();
        let head = match stem {
            Some(stem) => Conclusion { relation: format!("result_{stem}"), keys },
            None => Conclusion { relation: "result".to_owned(), keys: Vec::new() },
        };
        let (constants, uses) = (data.values.constants(rule), uses(rule, &matched));
        let mut body =
            Body { program, writer, data, stems, extras, rule, matched: &matched, constants, uses };
        body.deliver(rule.body(), &guard, &head);
    }

    /// Only the first matching alternative of a `case` counts. So this derives `later`: those of the
    /// `calls` that `rule` does not match. It negates only relations that follow from the data alone,
    /// which keeps the program stratified.
    fn misses(&mut self, rule: &Rule, calls: &str, later: &str) {
        let Self { writer, data, extras, .. } = self;
        let is_test = |term: TermId| matches!(rule[term].kind, TermKind::Constructor(_));
        let outer = Matched::new(rule, &rule.patterns, is_test, data, writer);
        let keys = outer.of(&rule.patterns);
        let guard = [vec![writer.atom(calls, &keys)], outer.atoms.clone()].concat();
        for test in rule.pattern_terms().filter(|it| is_test(*it) && outer.terms.contains_key(it)) {
            let inner = Matched::new(rule, &[test], |_| false, data, writer);
            let miss = if inner.atoms.is_empty() {
                outer.terms[&test].joined(" != ", &inner.terms[&test])
            } else {
                *extras += 1;
                let shape = format!("shape{extras}");
                writer.clause(&shape, &inner.of(&[test]), &inner.atoms);
                Expr::default()
                    .joined(writer.dialect.negation(), &writer.atom(&shape, &outer.of(&[test])))
            };
            writer.clause(later, &keys, &[&guard[..], &[miss]].concat());
        }
    }
}
