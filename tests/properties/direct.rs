//! Direct evaluation, on programs whose loops repeat calls, branch, get stuck and never end. Tables
//! start tiny here, so that short words reach every way in which one is dropped or grown.

use consfree_base::Budget;
use consfree_datalog::{Closures, Plan, Purpose, dead_ends};
use consfree_program::Input;

use crate::dice::{Dice, for_all};
use crate::on_word::OnWord;
use crate::subject::{Answer, verified_proof};

const SYMBOLS: usize = 3;

/// Two heads on the word `w`. Each symbol has a rule for each way that they can stand.
fn two_head_machine(dice: &mut Dice) -> String {
    let mut text = String::new();
    for symbol in 0..SYMBOLS {
        text += &format!("f{symbol} : list => list => list => bool\n");
        for (left, right) in [(true, true), (true, false), (false, true), (false, false)] {
            let call = |dice: &mut Dice| {
                let mut head = |is_cell, [whole, rest]: [&'static str; 2], is_inner| match is_cell {
                    true if is_inner => dice.pick(&[rest, rest, rest, rest, rest, whole]),
                    true => dice.pick(&[rest, rest, whole]),
                    false => dice.pick(&["w", "[]", "w"]),
                };
                let (i, j) = (head(left, ["i", "is"], !right), head(right, ["j", "js"], true));
                format!("f{} w {i} {j}", dice.below(SYMBOLS))
            };
            let body = match dice.below(if left { 8 } else { 32 }) {
                0..=2 => call(dice),
                3 => format!("not ({})", call(dice)),
                4 | 5 => format!("{} /= {}", call(dice), call(dice)),
                6 | 7 if right => format!("if y then {} else {}", call(dice), call(dice)),
                6 | 7 => format!("{} || {}", call(dice), call(dice)),
                8 => "head []".to_owned(),
                other => (other % 2 == 0).to_string(),
            };
            let i = if left { "i@(x :: is)" } else { "[]" };
            let j = if right { "j@(y :: js)" } else { "[]" };
            text += &format!("f{symbol} w {i} {j} -> {body}\n");
        }
    }
    text
}

/// One evaluation, or several that take turns and need one another's calls.
fn machine_on_word(dice: &mut Dice, length: fn(&mut Dice) -> usize) -> OnWord {
    let start = dice.pick(&[
        "start w -> f0 w w w\n",
        "start w -> (choose f0 (choose f1 f2)) w w w\n",
        "start w -> let i = suffix w in (i, f0 w i w)\n",
    ]);
    let text = start.to_owned() + &two_head_machine(dice);
    OnWord::new(&text, &Vec::from_iter((0..length(dice)).map(|_| dice.one_in(2))))
}

#[test]
fn few_tables_give_the_results_of_all() {
    for_all(400, |dice, coverage| {
        let case = machine_on_word(dice, |dice| 30 + dice.below(60));
        let (all, _) = case.solve_plainly();
        let (answer, events, _) = case.solve_with(dice.pick(&[2, 16, 128]));
        assert_eq!(answer, all, "{}", case.shown);

        coverage.note("results", !all.results.is_empty());
        coverage.note("no result", all.results.is_empty());
        coverage.note("forgotten", events.tables_forgotten > 0);
        coverage.note("given up", events.tables_given_up > 0);
        coverage.note("enlarged", events.tables_enlarged > 0);
        coverage.note("suspended", events.suspended_calls > 0);
        coverage.note("blocked", events.blocked_calls > 0);
    })
    .require(&[
        ("results", 25),
        ("no result", 10),
        ("forgotten", 10),
        ("given up", 40),
        ("enlarged", 25),
        ("suspended", 30),
        ("blocked", 1),
    ]);
}

#[test]
fn a_walk_ends_where_its_steps_would() {
    for_all(200, |dice, coverage| {
        let step = dice
            .pick(&["w (_ :: is) (_ :: js) -> f w is js", "w i@(_ :: _) (_ :: js) -> f w i js"]);
        let [after_i, after_j] = [["j", "[]"], ["i", "[]"]].map(|ends| {
            let mut head = || dice.pick(&["w", "tail w", "\"0110\"", ends[0], ends[0], ends[1]]);
            let call = format!("f w ({}) ({})", head(), head());
            dice.pick(&[call.clone(), format!("const {} ({call})", ends[0]), ends[0].to_owned()])
        });
        let text = format!(
            "start w -> (g w w, f w (tail w) w)
g w [] -> []
g w i@(_ :: is) -> if null (f w i w) then g w is else const (f w w i) (g w is)
f {step}
f w [] j -> {after_i}
f w i@(_ :: _) [] -> {after_j}"
        );
        let case =
            OnWord::new(&text, &Vec::from_iter((0..40 + dice.below(60)).map(|_| dice.one_in(2))));
        let ((answer, events, _), (all, _)) =
            (case.solve_with(dice.pick(&[2, 16])), case.solve_plainly());
        assert_eq!(answer, all, "{}", case.shown);
        coverage.note("walked to a result", events.walked > 0 && !all.results.is_empty());
    })
    .require(&[("walked to a result", 10)]);
}

#[test]
fn dropping_tables_costs_a_constant_factor() {
    for_all(60, |dice, coverage| {
        let case = machine_on_word(dice, |_| 150);
        let (distinct, (_, events, calls)) = (case.solve_with(1 << 20).2, case.solve_with(16));
        // A step of a walk costs an eighth of a call.
        let evaluated = calls - events.walked / 8 * 7;
        assert!(evaluated <= 8 * distinct + 4000, "{evaluated} for {distinct} {}", case.shown);
        coverage.note("many calls", distinct > 5000);
    })
    .require(&[("many calls", 10)]);
}

#[test]
fn what_was_evaluated_directly_is_proved_or_traced_to_a_dead_end() {
    for_all(200, |dice, coverage| {
        let case = machine_on_word(dice, |dice| 10 + dice.below(40));
        let (query, budget) = (case.query(), Budget::default());
        let plan = Plan::for_purpose(&query, Closures::Auto, Purpose::Facts);
        let results = Answer::of_solution(&query, &plan.solve(Input::default(), &budget)).results;
        let Some(result) = results.last() else {
            let ends = dead_ends(&query, Input::default(), &budget);
            assert!(ends.stuck.len() + ends.looping.len() > 0, "none {}", case.shown);
            return coverage.note("a loop", !ends.looping.is_empty());
        };
        let proof = verified_proof(&query, result, &budget, &case.shown);
        coverage.note("a long proof", proof.steps.count() > 100);
    })
    .require(&[("a loop", 5), ("a long proof", 10)]);
}
