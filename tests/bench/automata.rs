//! The minimal automata of dictionaries and of large tables, at two sizes.

use crate::process::measure;
use crate::workload::{Scratch, Workload, random_keyword, random_numbers};

/// A program's text, for a size.
type Source = fn(usize) -> String;

pub fn table(scratch: &Scratch) {
    println!("| program | states | time, memory | a quarter of the size | growth of time |");
    println!("|---|--:|--:|--:|--:|");
    let programs: [(&str, usize, Source); 6] = [
        ("3,000 keywords, as rules", 3000, |size| keywords(size, "", "start (@ :: []) -> true")),
        ("the same in a `case`", 3000, |size| {
            keywords(size, "start w -> case w of", "  @ :: [] -> true")
        }),
        ("a search for any of them", 3000, |size| {
            keywords(size, "start (_ :: text) -> start text", "start (@ :: _) -> true")
        }),
        ("a table of 10,000 states", 10_000, |size| {
            transitions(size, "run Q0 w\nrun q [] -> final q\nrun q (x :: w) -> run (next q x) w")
        }),
        ("the same by `foldl`", 10_000, |size| transitions(size, "final (foldl next Q0 w)")),
        ("a rule for each of 10,000 letters", 10_000, letters),
    ];
    for (name, size, program) in programs {
        let [small, large] = [size / 4, size].map(|size| {
            let file = scratch.write("automaton.cf", &program(size));
            measure(Workload::consfree().args(["automaton", &file]), 3)
        });
        let (states, growth) =
            (large.output.split(' ').next().unwrap(), large.seconds / small.seconds);
        println!("| {name} | {states} | {large} | {small} | {growth:.1} |");
    }
}

/// `header`, and then `line` for each keyword, with its letters in place of the `@`.
fn keywords(count: usize, header: &str, line: &str) -> String {
    let (alphabet, mut random) = (Vec::from_iter(('A'..='Z').map(String::from)), random_numbers());
    let lines = (0..count).map(|_| {
        let keyword = random_keyword(&mut random).to_uppercase();
        let letters = Vec::from_iter(keyword.chars().map(String::from));
        line.replace('@', &letters.join(" :: ")) + "\n"
    });
    format!("data letter = {}\n{header}\n{}", alphabet.join(" | "), String::from_iter(lines))
}

/// Random ones, on bits.
fn transitions(states: usize, start: &str) -> String {
    let mut random = random_numbers();
    let rules = (0..states).map(|q| {
        let [zero, one, verdict] = [states, states, 2].map(|bound| random.next().unwrap() % bound);
        format!(
            "next Q{q} false -> Q{zero}\nnext Q{q} true -> Q{one}\nfinal Q{q} -> {}\n",
            verdict == 1
        )
    });
    format!(
        "data state = {}\nstart w -> {start}\n{}",
        constants('Q', states),
        String::from_iter(rules)
    )
}

fn letters(count: usize) -> String {
    let rules = (0..count).map(|at| format!("start (L{at} :: w) -> {} == start w\n", at % 3 == 0));
    format!(
        "data letter = {}\nstart [] -> true\n{}",
        constants('L', count),
        String::from_iter(rules)
    )
}

fn constants(prefix: char, count: usize) -> String {
    Vec::from_iter((0..count).map(|at| format!("{prefix}{at}"))).join(" | ")
}
