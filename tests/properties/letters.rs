//! Over any alphabet, deciding all words at once gives what deciding each word gives.

use consfree::{Closures, Method, Options, Program, Query, Selection, Shard, Survey};

use crate::dice::{Coverage, Dice, for_all};

const LETTERS: [&str; 5] = ["A", "B", "C", "D", "E"];
const SIGNATURES: &str = "start : [letter] => bool
f : [letter] => letter => bool
g : [letter] => letter => bool
pick : [letter] => letter => letter
some F (x :: xs) -> if F x then true else some F xs
some F [] -> false";

/// Rules that test letters, compare them, return them and give them to closures.
fn rules(dice: &mut Dice, letters: &[&str]) -> String {
    let mut lines = vec![SIGNATURES.to_owned()];
    lines.extend(letters.iter().map(|it| format!("same {it} {it} -> true")));
    lines.push(format!("start w -> f w {}", letter(dice, letters, "w", &[], 1)));
    for name in ["f", "g", "pick"] {
        let last = if name == "pick" { "y" } else { dice.pick(&["true", "false"]) };
        lines.push(format!("{name} [] y -> {last}"));
        for _ in 0..1 + dice.below(3) {
            let mut bound = Vec::new();
            let [x, y] = [("x", 2), ("y", 4)].map(|(variable, odds)| {
                if dice.one_in(odds) {
                    return dice.pick(letters);
                }
                bound.push(variable);
                variable
            });
            let term = if name == "pick" { letter } else { test };
            lines.push(format!(
                "{name} ({x} :: xs) {y} -> {}",
                term(dice, letters, "xs", &bound, 2)
            ));
        }
    }
    lines.join("\n")
}

fn letter(dice: &mut Dice, letters: &[&str], list: &str, bound: &[&str], depth: usize) -> String {
    match dice.below(4) {
        0 | 1 if !bound.is_empty() => dice.pick(bound).to_owned(),
        2 if depth > 0 => {
            format!("(pick {list} {})", letter(dice, letters, list, bound, depth - 1))
        }
        _ => dice.pick(letters).to_owned(),
    }
}

fn test(dice: &mut Dice, letters: &[&str], list: &str, bound: &[&str], depth: usize) -> String {
    let [a, b] = [(); 2].map(|()| letter(dice, letters, list, bound, 1));
    let symbol = dice.pick(&["f", "g"]);
    match dice.below(if depth == 0 { 5 } else { 7 }) {
        0 => dice.pick(&["true", "false"]).to_owned(),
        1 => format!("(same {a} {b})"),
        2 => format!("(some ({symbol} {list}) {list})"),
        3 | 4 => format!("({symbol} {list} {a})"),
        _ => {
            let [c, s, t] = [(); 3].map(|()| test(dice, letters, list, bound, depth - 1));
            format!("(if {c} then {s} else {t})")
        }
    }
}

fn compare(size: usize, max_length: usize, dice: &mut Dice, coverage: &mut Coverage) {
    let mut letters = LETTERS[..size].to_vec();
    let text = rules(dice, &letters);
    let [program, shuffled] = [(); 2].map(|()| {
        dice.shuffle(&mut letters);
        Program::parse(&format!("data letter = {}\n{text}", letters.join(" | "))).unwrap()
    });
    let [mut each, mut all] = [Options::default(), Options::default()];
    (each.method, all.method) = (Method::Enumerate, Method::Symbolic);
    all.closures = dice.pick(&[Closures::Auto, Closures::Name, Closures::Graph]);
    all.optimise = !dice.one_in(3);
    let mut survey = Survey::words(0..=max_length);
    let list = |survey: &Survey, options: &Options| {
        let language = program.accepts(survey, options).unwrap();
        (language.inputs().collect::<Result<Vec<_>, _>>().unwrap(), language.count().by_length)
    };

    let (accepted, counts) = list(&survey, &each);
    assert_eq!(list(&survey, &all), (accepted.clone(), counts.clone()), "{text}");
    let is_mixed = counts[max_length].count != 0
        && counts[max_length].count != size.pow(max_length as u32) as u64;
    coverage.note("the answer depends on the word", is_mixed);

    let word: String = (0..max_length).map(|_| dice.pick(&letters)).collect();
    let alone = program.run(&Query::word(&word), &each).unwrap();
    assert_eq!(alone.accepted(), Some(accepted.contains(&word)), "{word} in\n{text}");

    survey.shard = Shard::new(1 + dice.below(3) as u64, 3 + dice.below(9) as u64).unwrap();
    let [first, second] =
        [&program, &shuffled].map(|it| it.accepts(&survey, dice.pick(&[&each, &all])).unwrap());
    let found = first.compare(&second).unwrap();
    assert_eq!((found.difference, found.agree_up_to), (None, Some(max_length)), "{text}");

    survey.rejected = dice.one_in(2);
    survey.selection =
        dice.pick(&[Selection::All, Selection::First(7), Selection::Sample { size: 5, seed: 1 }]);
    assert_eq!(list(&survey, &all), list(&survey, &each), "{survey:?} in\n{text}");
}

#[test]
fn the_methods_agree_on_three_and_five_letters() {
    for (size, max_length) in [(3, 5), (5, 3)] {
        for_all(150, |dice, coverage| compare(size, max_length, dice, coverage))
            .require(&[("the answer depends on the word", 30)]);
    }
}

#[test]
fn they_agree_on_one_letter() {
    for_all(50, |dice, coverage| compare(1, 6, dice, coverage));
}
