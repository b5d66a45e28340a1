//! The paths of the demand engine that only many results, long runs or a limit reach. The floors
//! are on the engine's own counts, so a test fails if a change leads it past its path.

use std::collections::BTreeSet;
use std::sync::Mutex;

use consfree_datalog::{Closures, Decider, Events, Inputs, Plan, Purpose, Question};
use consfree_program::{EntryArguments, Input, Query, ValueId, Values};

use crate::dice::{for_all, list_of};
use crate::grammar::{self, Grammar};
use crate::on_word::OnWord;
use crate::subject::{Answer, budget, checked, intern_bits, verified_proof};

/// A branch with no result, which by name never ends. `F` is no continuation, so it needs graphs.
const ENDLESS: &str = "start xs -> spin same\nspin F -> spin (wrap F)\nwrap F x -> F (F x)\n\
                       same : list => list\nsame x -> x\n";

fn suffix(word: &[bool], length: usize) -> &[bool] {
    &word[word.len() - length..]
}

/// The results of `f0` on the word, as they are printed.
fn expected(grammar: &Grammar, word: &[bool]) -> BTreeSet<String> {
    grammar.meaning(word)[word.len()].iter().map(|&it| list_of(suffix(word, it))).collect()
}

fn solve(case: &OnWord, closures: Closures, kibibytes: usize) -> (Answer, Events) {
    let query = case.query();
    let plan = Plan::new(&query, closures, true);
    let solution = plan.solve(Input::default(), &budget(kibibytes));
    (Answer::of_solution(&query, &solution), solution.stats().events)
}

#[test]
fn bypassed_reevaluated_and_hashed_results_are_all_found() {
    for_all(300, |dice, coverage| {
        let is_long = dice.one_in(2);
        let grammar = Grammar::new(dice, !is_long);
        let word = grammar::word(dice, if is_long { 300..450 } else { 20..80 });
        let case = OnWord::new(&format!("start xs -> f0 xs\n{grammar}"), &word);
        let whole = Answer { results: expected(&grammar, &word), is_complete: true };
        assert_eq!(solve(&case, Closures::Auto, 1 << 20).0, whole, "{}", case.shown);

        // With tables this large nothing is searched, so each call has the row that these paths need.
        let (answer, events, _) = case.solve_with(1 << 20);
        assert_eq!(answer, whole, "{}", case.shown);
        coverage.note("bypass", events.bypasses > 0);
        coverage.note("re-evaluation", events.reevaluations > 0);
        coverage.note("hashed blocks", events.hashed_blocks > 0);
        coverage.note("branches", events.branch_splits > 0);
    })
    .require(&[
        ("bypass", 60),
        ("re-evaluation", 50),
        ("hashed blocks", 25),
        ("branches", 60),
    ]);
}

#[test]
fn a_result_that_bypassed_its_calls_has_a_proof_and_facts_bypass_nothing() {
    for_all(150, |dice, coverage| {
        let (grammar, word) = (Grammar::new(dice, true), grammar::word(dice, 20..80));
        let case = OnWord::new(&format!("start xs -> f0 xs\n{grammar}"), &word);
        let (query, budget) = (case.query(), budget(1 << 20));
        let plans = [Purpose::Facts, Purpose::Plain, Purpose::Explanation]
            .map(|purpose| Plan::for_purpose(&query, Closures::Auto, purpose));
        let [facts, plain, traced] =
            plans.each_ref().map(|plan| plan.solve(Input::default(), &budget));
        let [facts, plain] = [facts, plain].map(|solution| {
            let facts = solution.facts();
            let print = |ids: &[ValueId]| {
                BTreeSet::from_iter(ids.iter().map(|&id| facts.values.print(&case.program, id)))
            };
            BTreeSet::from_iter(
                facts.calls.iter().map(|it| (it.symbol, print(&it.arguments), print(&it.results))),
            )
        });
        assert_eq!(facts, plain, "{}", case.shown);
        for result in expected(&grammar, &word).iter().step_by(7) {
            verified_proof(&query, result, &budget, &case.shown);
        }
        coverage.note("bypass", traced.stats().events.bypasses > 0);
        coverage.note("re-evaluation", traced.stats().events.reevaluations > 0);
    })
    .require(&[("bypass", 40), ("re-evaluation", 30)]);
}

struct Words<'w>(Vec<&'w [bool]>);

impl Inputs for Words<'_> {
    fn build(&mut self, index: u64, values: &mut Values, arguments: &mut Vec<ValueId>) {
        arguments.push(intern_bits(self.0[index as usize], values));
    }
}

#[test]
fn a_later_batch_gets_the_results_that_a_bypassed_call_did_not_keep() {
    for_all(300, |dice, coverage| {
        let (grammar, word) = (Grammar::new(dice, true), grammar::word(dice, 30..70));
        let target = dice.below(word.len() / 2);
        let text = format!(
            "start xs -> hit (f0 xs)\nhit {} -> true\n{grammar}",
            list_of(suffix(&word, target))
        );
        let mut lengths = Vec::from_iter(0..=word.len());
        dice.shuffle(&mut lengths);
        let mut words = Words(lengths.iter().map(|&it| suffix(&word, it)).collect());

        let program = checked(&text);
        let query = Query::entry(&program, "start", EntryArguments::Word).unwrap();
        let (plan, wanted) =
            (Plan::new(&query, Closures::Auto, true), query.result_value("true").unwrap());
        let (mut verdicts, stats) = (Vec::new(), Mutex::default());
        let question = Question { wanted: &wanted, budget: &budget(1 << 20), stats: Some(&stats) };
        Decider { plan: &plan, question }
            .decide(&mut words, 0..lengths.len() as u64, &mut |_, accepts| verdicts.push(accepts))
            .unwrap();
        let events = stats.into_inner().unwrap().events;
        let meaning = grammar.meaning(&word);
        let right = Vec::from_iter(lengths.iter().map(|&it| meaning[it].contains(&target)));
        assert_eq!(verdicts, right, "on the suffixes {lengths:?} of {word:?} in\n{text}");
        coverage.note("re-evaluation after settling", events.settled_reevaluations > 0);
    })
    .require(&[("re-evaluation after settling", 50)]);
}

#[test]
fn wide_sets_get_past_an_endless_branch() {
    for_all(30, |dice, coverage| {
        let (grammar, word) = (Grammar::new(dice, true), grammar::word(dice, 24..40));
        let case = OnWord::new(&format!("start xs -> same (f0 xs)\n{ENDLESS}{grammar}"), &word);
        let (answer, events) = solve(&case, Closures::Name, 24 << 10);
        let whole = Answer { results: expected(&grammar, &word), is_complete: false };
        assert_eq!(answer, whole, "{}", case.shown);
        let searched = Answer::by_search(&case.query(), Closures::Name, &budget(24 << 10));
        assert_eq!(searched, whole, "{}", case.shown);
        coverage.note("overdue wide sets", events.overdue_releases > 0);
        coverage.note("branches", events.branch_splits > 0);
    })
    .require(&[("overdue wide sets", 30), ("branches", 50)]);
}

/// An overdue release joins all that is held back at once, which takes much memory.
#[test]
fn wide_sets_that_get_their_turns_are_not_overdue() {
    let dyck = include_str!("../../fixtures/dyck.cf");
    let case = OnWord::new(dyck, &[true, false].repeat(500));
    let (answer, events) = solve(&case, Closures::Name, 1 << 20);
    assert!(answer.is_complete && answer.results.contains("true"));
    assert_eq!(events.overdue_releases, 0);
}

#[test]
fn what_is_salvaged_from_a_race_is_right() {
    for_all(300, |dice, coverage| {
        let (grammar, word) = (Grammar::new(dice, true), grammar::word(dice, 40..120));
        // Each side makes its own pairs, so one result has different ids in the two.
        let text = format!("start xs -> (f0 xs, true)\n{ENDLESS}{grammar}");
        let (answer, events) =
            solve(&OnWord::new(&text, &word), Closures::Auto, 8 + dice.below(40));
        let all = expected(&grammar, &word).iter().map(|it| format!("({it}, true)")).collect();
        assert!(answer.results.is_subset(&all), "{answer:?} on {word:?} in\n{text}");
        assert!(!answer.is_complete || answer.results == all, "{answer:?} on {word:?} in\n{text}");
        coverage.note("salvage", events.salvaged > 0);
        coverage.note("a side finishes", answer.is_complete);
    })
    .require(&[("salvage", 3), ("a side finishes", 3)]);
}
