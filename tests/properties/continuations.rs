//! Random grammars as combinators that pass continuations. Parsers stay names, and continuations
//! become placeholders, or graphs if one is not applied last. In direct style they have no closures at all.

use consfree_datalog::{Closures, Plan};
use consfree_program::{Head, Input, Query};

use crate::dice::{Dice, for_all, list_of};
use crate::subject::{Answer, budget, checked, verified_proof};

const SYMBOLS: usize = 2;
const COMBINATORS: [&str; 4] = [
    "sym b (x :: xs) k | b == x -> id (k xs)\nseq p q xs k -> p xs (\\ys -> q ys k)\n\
     alt p q xs k -> choose p q xs k\n",
    "sym b xs k -> case xs of x :: r -> if b == x then k r else head []\n\
     seq p q xs k -> let j = next q k in p xs j\nnext q k ys -> q ys k\n\
     alt p _ xs k -> p xs k\nalt _ q xs k -> q xs k\n",
    "sym b (x :: xs) k | b == x -> k xs\nseq p q xs k -> p xs (\\ys -> q ys k)\n\
     alt p q xs k -> choose p q xs k\n",
    "sym b -> \\(x :: xs) k -> if b == x then k xs else head []\n\
     seq p q -> \\xs k -> p xs (\\ys -> q ys k)\nalt p q -> \\xs k -> choose p q xs k\n",
];

/// A parser, and the symbol in direct style that does the same, whose rules go to `direct`.
fn parser(dice: &mut Dice, depth: usize, direct: &mut Vec<String>) -> (String, String) {
    let (parser, rules) = match dice.below(if depth == 0 { 3 } else { 9 }) {
        bit @ (0 | 1) => {
            (format!("(sym {})", bit == 1), vec![format!("({} :: xs) -> xs", bit == 1)])
        }
        2 => {
            let symbol = dice.below(SYMBOLS);
            return (format!("s{symbol}"), format!("d{symbol}"));
        }
        kind => {
            let [(p, f), (q, g)] = [(); 2].map(|()| parser(dice, depth - 1, direct));
            if kind < 6 {
                (format!("(alt {p} {q})"), vec![format!("xs -> {f} xs"), format!("xs -> {g} xs")])
            } else {
                (format!("(seq {p} {q})"), vec![format!("xs -> {g} ({f} xs)")])
            }
        }
    };
    let name = format!("e{}", direct.len());
    direct.extend(rules.iter().map(|rule| format!("{name} {rule}\n")));
    (parser, name)
}

#[test]
fn a_grammar_means_the_same_with_continuations() {
    for_all(600, |dice, coverage| {
        let (mut text, mut direct) = (dice.pick(&COMBINATORS).to_owned(), Vec::new());
        for symbol in 0..SYMBOLS {
            let (parser, name) = parser(dice, 3, &mut direct);
            text += &format!("s{symbol} xs k -> alt (sym true) {parser} xs k\n");
            text += &format!("d{symbol} (true :: xs) -> xs\nd{symbol} xs -> {name} xs\n");
        }
        text += &(direct.concat() + "rests w -> s0 w id\n");
        let word: Vec<_> = (0..dice.below(9)).map(|_| !dice.one_in(4)).collect();
        let (program, budget) = (checked(&text), budget(1 << 20));
        let right = Answer::of(&program, &format!("d0 {}", list_of(&word)));
        let query = Query::term(&program, &format!("rests {}", list_of(&word))).unwrap();
        let plan = Plan::new(&query, Closures::Auto, true);
        let solution = plan.solve(Input::default(), &budget);
        assert_eq!(Answer::of_solution(&query, &solution).results, right, "on {word:?} in\n{text}");
        let searched = Answer::by_search(&query, Closures::Auto, &budget);
        assert_eq!(searched.results, right, "on {word:?} in\n{text}");
        if let Some(result) = right.first() {
            verified_proof(&query, result, &budget, &format!("on {word:?} in\n{text}"));
        }
        let is_name = |id| matches!(solution.values().head(id), Head::InstanceClosure(_));
        let is_mixed = solution.stats().by_graph && solution.values().ids().any(is_name);
        coverage.note("names beside graphs", is_mixed);
        coverage.note("placeholders", solution.stats().events.placeholders > 0);
        coverage.note("several results", right.len() > 1);
    })
    .require(&[("names beside graphs", 3), ("placeholders", 10), ("several results", 10)]);
}
