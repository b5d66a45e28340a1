//! Each engine, the proof checker and the printer, on programs in all the forms.

use consfree_base::Budget;
use consfree_datalog::{Closures, Explanation, explain};
use consfree_program::{Input, Query};
use consfree_reducer::{Verdict, verify};
use consfree_syntax::print_module;

use super::case::Case;
use super::generator::{large_case, program};
use crate::dice::{for_all, list_of};
use crate::engines::agreeing_answers;
use crate::subject::{Answer, budget, checked, parsed};
use crate::symbolic;

#[test]
fn each_engine_gives_the_results_that_the_forms_mean() {
    for_all(1000, |dice, coverage| {
        let word = dice.word(4);
        let (case, term) =
            (Case::new(program, dice, coverage), format!("start {}", list_of(&word)));
        let Some(meant) = case.results(&word) else { return };
        for (engine, answer) in agreeing_answers(&case.text, &term) {
            assert!(
                answer.results.is_subset(&meant)
                    && (!answer.is_complete || answer.results == meant),
                "{engine} gives {answer:?}, not {meant:?}, for {term} in\n{}\n",
                case.text
            );
            coverage.note(engine, answer.is_complete);
        }
        coverage.note("no result", meant.is_empty());
        coverage.note("one result", meant.len() == 1);
        coverage.note("several results", meant.len() > 1);
    })
    .require(&[
        ("==", 10),
        ("/=", 10),
        ("&&", 10),
        ("||", 10),
        ("polymorphic ==", 10),
        ("let", 30),
        ("where", 30),
        ("local function", 10),
        ("case", 30),
        ("guards", 30),
        ("guards that may all fail", 10),
        ("lambda", 30),
        ("captured variable", 20),
        ("matched term", 25),
        ("captured matched term", 6),
        ("applied variable", 3),
        ("as-pattern", 20),
        ("string", 30),
        ("constant", 20),
        ("prelude", 30),
        ("shadowing", 30),
        ("recursion", 3),
        ("no result", 5),
        ("one result", 30),
        ("several results", 5),
        ("auto", 95),
        ("name, unoptimised", 90),
        ("graph", 80),
        ("graph, unoptimised", 80),
        ("reducer", 80),
        ("exhaustive", 5),
    ]);
}

#[test]
fn only_the_first_of_many_alternatives_counts() {
    for_all(200, |dice, coverage| {
        let case = Case::new(large_case, dice, coverage);
        let meant = case.results(&[]).unwrap();
        let (_, answer) = &agreeing_answers(&case.text, "start []")[0];
        assert_eq!(answer.results, meant, "in\n{}\n", case.text);
        coverage.note("several results", meant.len() > 3);
    })
    .require(&[("several results", 70)]);
}

#[test]
fn all_words_at_once_get_the_results_that_each_gets_alone() {
    for_all(400, |dice, coverage| {
        let (mut choices, length) = (dice.split_off(20), dice.below(5));
        let case = Case::new(program, dice, coverage);
        symbolic::compare(&case.text, length, &mut choices, coverage);
    })
    .require(&[("auto", 90), ("name", 85), ("graph", 70), ("results depend on the word", 15)]);
}

#[test]
fn each_result_has_a_proof_that_verifies() {
    for_all(500, |dice, coverage| {
        let word = dice.word(4);
        let closures = dice.pick(&[Closures::Auto, Closures::Name, Closures::Graph]);
        let (case, term) =
            (Case::new(program, dice, coverage), format!("start {}", list_of(&word)));
        let (program, mut is_proved) = (checked(&case.text), false);
        let query = Query::term(&program, &term).unwrap();
        for result in case.results(&word).into_iter().flatten().take(4) {
            let context = format!("{term} reaches {result} by {closures:?} in\n{}\n", case.text);
            let wanted = query.result_value(&result).unwrap();
            match explain(&query, Input::default(), closures, Some(&wanted), false, &budget(4096)) {
                Ok(Explanation::Proved(proof)) => {
                    assert_eq!(proof.values.print(&program, proof.result), result, "{context}");
                    let verdict = verify(&query, &proof, &Budget::default()).unwrap();
                    assert_eq!(verdict, Verdict::Valid, "{context}");
                    is_proved = true;
                }
                Ok(_) => panic!("there is no proof that {context}"),
                Err(_) => {}
            }
        }
        coverage.note("proved", is_proved);
    })
    .require(&[("proved", 55)]);
}

#[test]
fn neither_layout_nor_printing_changes_a_program() {
    for_all(500, |dice, coverage| {
        let word = dice.word(4);
        let (case, term) =
            (Case::new(program, dice, coverage), format!("start {}", list_of(&word)));
        let printed = print_module(&parsed(&case.text));
        assert_eq!(print_module(&parsed(&printed)), printed, "for\n{}\n", case.text);
        assert_eq!(print_module(&parsed(&case.in_another_layout(dice))), printed);
        if let Some(meant) = case.results(&word) {
            assert_eq!(Answer::of(&checked(&printed), &term), meant, "for {term} in\n{printed}\n");
        }
        let begins_a_line = |sign| case.text.lines().any(|it| it.trim_start().starts_with(sign));
        coverage.note("a bar begins a line", begins_a_line("| "));
        coverage.note("`in` begins a line", begins_a_line("in "));
        coverage.note("`where` begins a line", begins_a_line("where"));
        coverage.note("semicolon", case.text.contains("; "));
    })
    .require(&[
        ("a bar begins a line", 40),
        ("`in` begins a line", 15),
        ("`where` begins a line", 15),
        ("semicolon", 15),
    ]);
}

#[test]
fn each_warning_on_a_generated_program_has_a_place_and_a_mend() {
    for_all(500, |dice, coverage| {
        let text = Case::new(program, dice, coverage).text;
        let warnings = consfree::Program::parse(&text).unwrap().check().warnings;
        let is_whole = |it: &consfree::Diagnostic| {
            it.hint().is_some() && it.place().is_some_and(|place| !place.text().is_empty())
        };
        assert!(warnings.iter().all(is_whole), "{warnings:?} in\n{text}");
        for code in ["hidden-variable", "never-false"] {
            coverage.note(code, warnings.iter().any(|it| it.code() == code));
        }
    })
    .require(&[("hidden-variable", 5), ("never-false", 1)]);
}
