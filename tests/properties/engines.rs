//! All engines and modes have one meaning.

use consfree_datalog::{Closures, Decider, Inputs, Plan, Question};
use consfree_program::{EntryArguments, Input, Query, SymbolWork, ValueId, Values, classify};
use consfree_syntax::print_module;

use crate::dice::{Coverage, Dice, for_all, list_of};
use crate::generator::{self, Variables};
use crate::grammar::{self, Grammar};
use crate::subject::{Answer, budget, checked, intern_bits, parsed};

/// Whatever one confirms, each that is complete has; so the complete ones are equal.
pub fn agreeing_answers(text: &str, term: &str) -> Vec<(&'static str, Answer)> {
    let program = checked(text);
    let query = Query::term(&program, term).unwrap();
    let demand = |closures, optimise| Answer::by_demand(&query, closures, optimise, &budget(512));
    let mut answers = vec![
        ("auto", demand(Closures::Auto, true)),
        ("name", demand(Closures::Name, true)),
        ("graph", demand(Closures::Graph, true)),
        ("auto, unoptimised", demand(Closures::Auto, false)),
        ("name, unoptimised", demand(Closures::Name, false)),
        ("graph, unoptimised", demand(Closures::Graph, false)),
        ("auto, searching", Answer::by_search(&query, Closures::Auto, &budget(512))),
        ("graph, searching", Answer::by_search(&query, Closures::Graph, &budget(512))),
        ("reducer", Answer::by_reducer(&query)),
    ];
    answers.extend(Answer::by_exhaustion(&query).map(|answer| ("exhaustive", answer)));
    for (whole, all) in answers.iter().filter(|it| it.1.is_complete) {
        for (part, some) in &answers {
            assert!(
                some.results.is_subset(&all.results),
                "{whole} gives {all:?} but {part} gives {some:?} for {term} in\n{text}\n"
            );
        }
    }
    answers
}

fn compare_engines(dice: &mut Dice, variables: Variables, coverage: &mut Coverage) {
    let word = dice.word(if variables == Variables::Small { 2 } else { 5 });
    let generated = generator::program(dice, variables, false);
    let (text, term) = (generated.lines.join("\n"), format!("start {}", list_of(&word)));
    let answers = agreeing_answers(&text, &term);
    let finishes = |name| answers.iter().any(|it| it.0 == name && it.1.is_complete);
    let program = checked(&text);
    let (class, result_count) = (classify(&program), answers[0].1.results.len());
    generated.features.iter().for_each(|feature| coverage.note(feature, true));
    coverage.note("choice", class.overlap.is_some());
    coverage.note("determinism", class.overlap.is_none());
    coverage.note("data order 2", class.data_order == 2);
    coverage.note("no result", result_count == 0);
    coverage.note("one result", result_count == 1);
    coverage.note("several results", result_count > 1);
    coverage.note("a loop with results", !finishes("reducer") && result_count > 0);
    coverage.note("auto finishes", finishes("auto"));
    coverage.note("name and graph finish", finishes("name") && finishes("graph"));
    coverage.note("only graph finishes", !finishes("name") && finishes("graph"));
    let may_nest =
        Plan::new(&Query::term(&program, &term).unwrap(), Closures::Auto, true).may_nest();
    assert!(may_nest || finishes("name"), "for {term} in\n{text}");
    coverage.note("closures that cannot nest", class.data_order > 0 && !may_nest);
    coverage.note("closures that can nest", may_nest);
    coverage.note("reducer finishes", finishes("reducer"));
    coverage.note("exhaustive finishes", finishes("exhaustive"));
    coverage.note("exhaustive at order 1", finishes("exhaustive") && class.data_order == 1);
    coverage.note("exhaustive at order 2", finishes("exhaustive") && class.data_order == 2);
}

#[test]
fn name_graph_and_reducer_agree_with_the_optimiser_on_and_off() {
    for_all(3000, |dice, coverage| compare_engines(dice, Variables::Any, coverage)).require(&[
        ("choice", 40),
        ("determinism", 5),
        ("closures that cannot nest", 15),
        ("closures that can nest", 1),
        ("data order 2", 15),
        ("partial application", 10),
        ("over-application", 15),
        ("applied variable", 20),
        ("function in a pair", 10),
        ("no result", 5),
        ("one result", 20),
        ("several results", 10),
        ("a loop with results", 5),
        ("auto finishes", 99),
        ("name and graph finish", 90),
        ("reducer finishes", 40),
    ]);
}

#[test]
fn algorithm_1_agrees_with_them_all() {
    for_all(1500, |dice, coverage| compare_engines(dice, Variables::Small, coverage)).require(&[
        ("exhaustive finishes", 70),
        ("exhaustive at order 1", 10),
        ("exhaustive at order 2", 5),
        ("over-application", 15),
        ("several results", 10),
        ("a loop with results", 5),
    ]);
}

#[test]
fn they_agree_where_a_pattern_is_repeated_at_another_type() {
    for_all(600, |dice, coverage| compare_engines(dice, Variables::Retyped, coverage)).require(&[
        ("applied variable", 20),
        ("name and graph finish", 90),
        ("exhaustive at order 1", 20),
    ]);
}

#[test]
fn they_agree_on_long_words_polymorphic_symbols_and_large_sorts() {
    for_all(600, |dice, coverage| {
        let text = generator::program(dice, Variables::Wide, false).lines.join("\n");
        let word: Vec<_> = (0..24 + dice.below(200)).map(|_| dice.one_in(2)).collect();
        let term = format!("start {}", list_of(&word));
        let answers = agreeing_answers(&text, &term);
        let are_compared = answers.iter().filter(|it| it.1.is_complete).count() > 1;

        let program = checked(&text);
        let query = Query::term(&program, &term).unwrap();
        let plan = Plan::new(&query, Closures::Auto, false);
        let solution = plan.solve(Input::default(), &budget(512));
        let calls = solution.stats().symbols;
        let has_called_copies = |(&symbol, work): (_, &SymbolWork)| {
            work.calls > 1
                && query.instances().filter(|&it| query[it].symbol == Some(symbol)).count() > 1
        };
        let walks = calls.values().any(|work| work.calls >= word.len() as u64);
        coverage.note("compared", are_compared);
        coverage.note("a call for each bit", are_compared && walks);
        coverage.note("a switch", are_compared && solution.stats().events.switches > 0);
        coverage.note("polymorphism", are_compared && calls.iter().any(has_called_copies));
    })
    .require(&[
        ("compared", 90),
        ("a call for each bit", 15),
        ("a switch", 8),
        ("polymorphism", 20),
    ]);
}

/// Calls with many results are stored and joined in ways of their own, which short words never reach.
#[test]
fn they_agree_on_grammars_with_many_results() {
    for_all(150, |dice, coverage| {
        let word = grammar::word(dice, 20..80);
        let text = Grammar::new(dice, true).to_string();
        let answers = agreeing_answers(&text, &format!("f0 {}", list_of(&word)));
        let is_complete = |name| answers.iter().any(|it| it.0 == name && it.1.is_complete);
        let are_compared = is_complete("name") && is_complete("name, unoptimised");
        coverage.note("many results", are_compared && answers[0].1.results.len() > 20);
    })
    .require(&[("many results", 30)]);
}

#[test]
fn shuffling_the_rules_or_printing_them_changes_nothing() {
    for_all(500, |dice, _| {
        let term = format!("start {}", list_of(&dice.word(4)));
        let variables = dice.pick(&[Variables::Any, Variables::Wide]);
        let mut lines = generator::program(dice, variables, false).lines;
        let text = lines.join("\n");
        let printed = print_module(&parsed(&text));
        assert_eq!(print_module(&parsed(&printed)), printed);
        dice.shuffle(&mut lines);
        let [original, printed, shuffled] = [&text, &printed, &lines.join("\n")].map(|text| {
            let program = checked(text);
            let class = classify(&program);
            (Answer::of(&program, &term), class.time_level(), class.in_log_space())
        });
        assert_eq!([&printed, &shuffled], [&original; 2], "for {term} in\n{text}\n");
    });
}

/// Word number i is the bits of i + 1 after its leading one.
struct AllWords;

fn word(index: u64) -> Vec<bool> {
    (0..(index + 1).ilog2()).map(|place| (index + 1) >> place & 1 == 1).collect()
}

impl Inputs for AllWords {
    fn build(&mut self, index: u64, values: &mut Values, arguments: &mut Vec<ValueId>) {
        arguments.push(intern_bits(&word(index), values));
    }
}

#[test]
fn words_that_share_a_fixpoint_get_the_verdicts_that_they_get_alone() {
    const WORDS: u64 = 31;
    for_all(400, |dice, coverage| {
        let text = generator::program(dice, Variables::Any, true).lines.join("\n");
        let program = checked(&text);
        let query = Query::entry(&program, "start", EntryArguments::Word).unwrap();
        let (plan, wanted) =
            (Plan::new(&query, Closures::Auto, true), query.result_value("true").unwrap());
        let mut shared = Vec::new();
        let question = Question { wanted: &wanted, budget: &budget(1 << 20), stats: None };
        Decider { plan: &plan, question }
            .decide(&mut AllWords, 0..WORDS, &mut |_, accepts| shared.push(accepts))
            .unwrap();
        let alone = |index| {
            Answer::of(&program, &format!("start {}", list_of(&word(index)))).contains("true")
        };
        assert_eq!(shared, Vec::from_iter((0..WORDS).map(alone)), "in\n{text}\n");
        coverage.note("mixed verdicts", shared.contains(&true) && shared.contains(&false));
    })
    .require(&[("mixed verdicts", 15)]);
}
