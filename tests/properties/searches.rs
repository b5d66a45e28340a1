//! Tail calls that get no row, in programs that guess their way along a word with two heads.

use crate::dice::{Dice, for_all};
use crate::on_word::OnWord;

const SYMBOLS: usize = 3;

/// Its rules overlap, go round in circles, and give where a head stands.
fn guessing_machine(dice: &mut Dice) -> String {
    let mut text = String::from(dice.pick(&[
        "start w -> f0 w w w\n",
        "start w -> let i = suffix w in (i, f0 w i w)\n",
        "start w -> f1 w (f0 w w w) w\n",
    ]));
    for symbol in 0..SYMBOLS {
        text += &format!("f{symbol} : list => list => list => list\n");
        let call = |dice: &mut Dice, heads: &[&str]| {
            format!("f{} w {}", dice.below(SYMBOLS), dice.pick(heads))
        };
        let [inner, outer] =
            [&["i js", "i js", "i js", "is js", "is w", "i j"][..], &["is w", "w w"]];
        text += &format!("f{symbol} w i@(x :: is) j@(y :: js) -> {}\n", call(dice, &inner[..4]));
        let guard = dice.pick(&["x && y && null js", "x && y", "x /= y"]);
        let second = if dice.one_in(4) { "i".to_owned() } else { call(dice, inner) };
        text += &format!("f{symbol} w i@(x :: is) j@(y :: js) | {guard} -> {second}\n");
        text += &format!("f{symbol} w (x :: is) [] -> {}\n", call(dice, outer));
        if dice.one_in(2) {
            text += &format!("f{symbol} w [] j -> j\n");
        }
    }
    text
}

#[test]
fn a_search_finds_what_rows_find_in_a_constant_times_the_calls() {
    for_all(300, |dice, coverage| {
        let text = guessing_machine(dice);
        let word: Vec<_> = (0..20 + dice.below(60)).map(|_| dice.one_in(2)).collect();
        let case = OnWord::new(&text, &word);
        let (all, distinct) = case.solve_plainly();
        let (answer, events, evaluated) = case.solve_with(dice.pick(&[4, 64, 1024]));
        assert_eq!(answer, all, "{}", case.shown);
        assert!(evaluated <= 8 * distinct + 4000, "{evaluated} for {distinct} {}", case.shown);

        coverage.note("several results", all.results.len() > 1);
        coverage.note("no result", all.results.is_empty());
        coverage.note("a long search", events.visits > 1000);
        coverage.note("no rows to the end", events.visits > 100 && events.searches_given_up == 0);
        coverage.note("back to rows", events.searches_given_up > 0);
        coverage.note("forgotten", events.tables_forgotten > 0);
        coverage.note("branches take turns", events.branch_splits > 0);
    })
    .require(&[
        ("several results", 30),
        ("no result", 3),
        ("a long search", 20),
        ("no rows to the end", 10),
        ("back to rows", 20),
        ("forgotten", 10),
        ("branches take turns", 10),
    ]);
}
