//! Each statement has the round of its lowest derivation, and a reason that bears that out.

use std::collections::{BTreeMap, BTreeSet};

use consfree::{Closures, Engine, Options, Rounds};
use consfree_base::{Budget, combinations};
use consfree_datalog::exhaustive::Subject;
use consfree_program::{
    Head, Input, Program, Proof, ProofStep, Query, Rule, SymbolId, TermId, TermKind, ValueId,
    Values,
};
use consfree_reducer::{Verdict, matching_rules, verify};

use crate::dice::{Dice, for_all, list_of};
use crate::forms::any_text;
use crate::generator::{self, Variables};
use crate::subject::{budget, checked};

type Call = (SymbolId, Vec<ValueId>);

/// Evaluates right-hand sides on the statements of the rounds so far.
struct Naive<'p> {
    program: &'p Program,
    values: Values,
    known: BTreeMap<Call, BTreeSet<ValueId>>,
}

impl Naive<'_> {
    /// Each statement about the `calls`, with its round. Every round tries all rules of all of them.
    fn rounds(mut self, calls: &[Call]) -> BTreeMap<(Call, ValueId), u32> {
        let mut rounds = BTreeMap::new();
        for round in 0.. {
            let before = rounds.len();
            for call @ (symbol, arguments) in calls {
                let symbol = &self.program[*symbol];
                for index in matching_rules(symbol, arguments, &self.values) {
                    let (rule, mut gamma) = (&symbol.rules[index], BTreeMap::new());
                    self.bind(rule, &rule.patterns, arguments, &mut gamma);
                    for result in self.evaluate(rule, &gamma, rule.body()) {
                        rounds.entry((call.clone(), result)).or_insert(round);
                    }
                }
            }
            if rounds.len() == before {
                break;
            }
            for (call, result) in rounds.keys() {
                self.known.entry(call.clone()).or_default().insert(*result);
            }
        }
        rounds
    }

    fn bind(
        &self,
        rule: &Rule,
        terms: &[TermId],
        to: &[ValueId],
        gamma: &mut BTreeMap<TermId, ValueId>,
    ) {
        for (&pattern, &value) in terms.iter().zip(to) {
            gamma.insert(pattern, value);
            self.bind(rule, rule.children(pattern), self.values.parts(value), gamma);
        }
    }

    fn evaluate(
        &mut self,
        rule: &Rule,
        gamma: &BTreeMap<TermId, ValueId>,
        term: TermId,
    ) -> Vec<ValueId> {
        let (operands, branches) = rule.operands_and_branches(term);
        let choices = Vec::from_iter(operands.iter().map(|&it| self.evaluate(rule, gamma, it)));
        let all = combinations(&choices).flat_map(|v| match rule[term].kind {
            TermKind::Variable(_) => vec![gamma[&rule.pattern_of(term).unwrap()]],
            TermKind::Constructor(id) => vec![self.values.intern(Head::Constructor(id), &v)],
            TermKind::Pair => vec![self.values.pair(v[0], v[1])],
            TermKind::Equal => vec![ValueId::from_bit(v[0] == v[1])],
            TermKind::If => {
                self.evaluate(rule, gamma, branches[usize::from(v[0] != ValueId::TRUE)])
            }
            TermKind::Symbol(symbol) => self.call(symbol, &v),
            TermKind::Apply => self.apply(v[0], &v[1..]),
        });
        consfree_base::distinct(all.collect())
    }

    fn call(&mut self, symbol: SymbolId, arguments: &[ValueId]) -> Vec<ValueId> {
        let Some((own, extra)) = arguments.split_at_checked(self.program[symbol].arity) else {
            return vec![self.values.intern(Head::Closure(symbol), arguments)];
        };
        let results = self.known.get(&(symbol, own.to_vec())).cloned().unwrap_or_default();
        results.into_iter().flat_map(|it| self.apply(it, extra)).collect()
    }

    fn apply(&mut self, value: ValueId, arguments: &[ValueId]) -> Vec<ValueId> {
        match self.values.head(value) {
            Head::Closure(symbol) if !arguments.is_empty() => {
                self.call(symbol, &[self.values.parts(value), arguments].concat())
            }
            _ => vec![value],
        }
    }
}

fn case(dice: &mut Dice, variables: Variables, length: usize) -> (String, String) {
    let term = format!("start {}", list_of(&dice.word(length)));
    let is_core = variables == Variables::Small || dice.one_in(2);
    (
        if is_core {
            generator::program(dice, variables, false).lines.join("\n")
        } else {
            any_text(dice)
        },
        term,
    )
}

#[test]
fn by_name_the_rounds_are_those_of_a_naive_iteration_and_the_reasons_are_proofs() {
    for_all(1000, |dice, coverage| {
        let (text, term) = case(dice, Variables::Wide, 5);
        let program = checked(&text);
        let query = Query::term(&program, &term).unwrap();
        let found =
            consfree_datalog::rounds(&query, Input::default(), Closures::Name, &budget(256));
        let Ok((facts, confirmations)) = found else { return };
        let (mut rounds, mut steps) = (BTreeMap::new(), Vec::new());
        for (statement, reason) in &confirmations {
            let Subject::Call(arguments) = &statement.subject else { panic!("it is a call") };
            let (symbol, result, rule) = (statement.symbol, statement.result, reason.rule.unwrap());
            assert_eq!(rounds.insert(((symbol, arguments.clone()), result), statement.round), None);
            steps.push(ProofStep {
                symbol,
                arguments,
                result,
                rule,
                premises: &[],
                ends_in_call: false,
            });
        }
        let calls = Vec::from_iter(facts.calls.iter().map(|it| (it.symbol, it.arguments.clone())));
        let naive =
            Naive { program: &program, values: facts.values.clone(), known: BTreeMap::new() };
        assert_eq!(rounds, naive.rounds(&calls), "for {term} in\n{text}\n");

        // The checker finds no fault in a statement that has only its own grounds before it.
        if !confirmations.is_empty() {
            let needed = consfree_base::reachable([dice.below(steps.len())], |at, next| {
                next.extend(&confirmations[at].1.premises);
            });
            let steps = BTreeSet::from_iter(needed).into_iter().map(|at| steps[at]).collect();
            let proof =
                Proof { values: facts.values, steps, result: ValueId::NIL, premises: Vec::new() };
            let verdict = verify(&query, &proof, &Budget::default()).unwrap();
            assert!(
                !matches!(verdict, Verdict::BadStep(..)),
                "{verdict:?} for {term} in\n{text}\n"
            );
        }
        coverage.note("three rounds", rounds.values().any(|&round| round >= 2));
        coverage.note("six rounds", rounds.values().any(|&round| round >= 5));
    })
    .require(&[("three rounds", 45), ("six rounds", 5)]);
}

/// Each statement comes one round after the latest that it needs, and each result of a call has one.
fn assert_consistent(rounds: &Rounds, context: &str) {
    let mut statements = BTreeSet::new();
    for it in rounds.confirmations() {
        let latest =
            it.premises.iter().map(|&at| rounds.confirmation(at).statement.round + 1).max();
        assert_eq!(it.statement.round, latest.unwrap_or(0), "{it:?} {context}");
        statements.extend(it.call.map(|call| (call.to_string(), it.statement.result.index())));
    }
    for fact in rounds.calls() {
        let has = |it: &consfree::Value| statements.contains(&(fact.call.to_string(), it.index()));
        assert!(fact.results.iter().all(has), "{fact:?} {context}");
    }
}

#[test]
fn with_graphs_and_in_the_paper_s_table_each_round_follows_from_the_reason() {
    for_all(600, |dice, coverage| {
        let mut options = Options::default();
        let is_exhaustive = dice.one_in(2);
        let (text, term) = if is_exhaustive {
            (options.engine, options.max_memory) = (Engine::Exhaustive, Some(1 << 20));
            case(dice, Variables::Small, 2)
        } else {
            (options.closures, options.max_memory) = (Closures::Graph, Some(1 << 20));
            case(dice, Variables::Any, 3)
        };
        let (program, query) =
            (consfree::Program::parse(&text).unwrap(), consfree::Query::term(&term));
        let Ok(Ok(rounds)) = program.rounds(&query, &options) else { return };
        assert_consistent(&rounds, &format!("for {term} in\n{text}\n"));
        let has_closure =
            rounds.confirmations().any(|it| it.rule.is_none() && !it.premises.is_empty());
        coverage
            .note(if is_exhaustive { "the paper's closures" } else { "snapshots" }, has_closure);
        coverage.note("exhaustive", is_exhaustive);
    })
    .require(&[("exhaustive", 25), ("the paper's closures", 5), ("snapshots", 15)]);
}
