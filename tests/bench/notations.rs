//! Expressions beside automata-lib, grammars beside Lark, and how far grammars are compared and parsed.

use crate::python::{begin_table, beside, consfree};
use crate::workload::{Scratch, random_keyword, random_numbers};

const ARITHMETIC: &str = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a";

pub fn table(scratch: &Scratch) {
    if begin_table() {
        expressions(scratch);
        ambiguous_grammars(scratch);
        println!();
    }
    comparisons(scratch);
    println!();
    arithmetic(scratch);
}

fn expressions(scratch: &Scratch) {
    let mut random = random_numbers();
    let keywords = Vec::from_iter((0..2000).map(|_| random_keyword(&mut random)));
    let union =
        |words: &[String]| [words.join("|"), Vec::from_iter(words.iter().rev().cloned()).join("|")];
    let any_letter = Vec::from_iter(('a'..='z').map(String::from)).join("|");
    let cycles = [5, 7, 9, 11, 13].map(|length| format!("({})*", "a".repeat(length)));
    // Each is written in two ways, which have the same language.
    for (name, texts) in [
        ("a union of 2,000 words", union(&keywords)),
        (
            "a search for 300 words",
            union(&keywords[..300]).map(|it| format!("({any_letter})*({it})")),
        ),
        (
            "the 16th letter from the end",
            ["(a|b)*a(a|b){15}", "(a*b*)*a(b|a){15}"].map(String::from),
        ),
        ("five cycles of one letter", union(&cycles)),
        ("counts of 2,000", ["(a|b){2000}c{0,2000}", "(b|a){2000}(c{1,2000})?"].map(String::from)),
        ("a random one of 700 letters", random_expression(&mut random, 700)),
    ] {
        let [first, second] = [0, 1].map(|at| scratch.write(&format!("{at}.re"), &texts[at]));
        let (own, answer) = consfree(&["automaton", &first], 5);
        let states = answer["transitions"].as_array().unwrap().len().to_string();
        beside([&format!("{states} states"), name], (own, states.clone()), &["states"], &[&first]);
        let (own, answer) = consfree(&["equiv", &first, &second], 5);
        let jobs = ["equal_as_nfas", "equal_as_dfas"];
        beside(
            ["equivalence", name],
            (own, answer["equivalent"].to_string()),
            &jobs,
            &[&first, &second],
        );
    }
}

/// One expression, written twice: where the first has `(x|y)`, the second has `(y|x)`.
fn random_expression(random: &mut dyn Iterator<Item = usize>, letters: usize) -> [String; 2] {
    let [kind, split] = [20, letters.max(2) - 1].map(|bound| random.next().unwrap() % bound);
    if letters == 1 {
        return [(); 2].map(|()| ["a", "b", "c"][kind % 3].to_owned());
    }
    let [[a, b], [c, d]] = [1 + split, letters - 1 - split].map(|it| random_expression(random, it));
    match kind {
        0..2 => [format!("({a}{c})*"), format!("({b}{d})*")],
        2..9 => [format!("({a}|{c})"), format!("({d}|{b})")],
        _ => [a + &c, b + &d],
    }
}

fn ambiguous_grammars(scratch: &Scratch) {
    for (grammar, for_lark, word) in [
        (
            "E -> E+E | E*E | (E) | a",
            r#"s: s "+" s | s "*" s | "(" s ")" | "a""#,
            "a+a*".repeat(100) + "a",
        ),
        ("S -> SS | aSb | ab", r#"s: s s | "a" s "b" | "a" "b""#, "abaabb".repeat(100)),
        ("S -> SSS | SS | a", r#"s: s s s | s s | "a""#, "a".repeat(120)),
    ] {
        let files =
            [("g.cfg", grammar), ("g.lark", &format!("start: s\n{for_lark}")), ("word", &word)];
        let [own, theirs, word_file] = files.map(|(name, text)| scratch.write(name, text));
        let (own, answer) = consfree(&["run", &own, "--word-file", &word_file], 5);
        let title =
            [&format!("a word of {}", word.len()), &*format!("`{}`", grammar.replace('|', "\\|"))];
        beside(title, (own, answer["accepted"].to_string()), &["derives"], &[&theirs, &word_file]);
    }
}

fn comparisons(scratch: &Scratch) {
    println!("| two grammars for | time, memory |");
    println!("|---|--:|");
    for (language, grammars) in [
        ("balanced brackets", ["S -> aSb | SS | ε", "S -> aSbS | ε"]),
        (
            "as many a as b",
            ["S -> aSb | bSa | SS | ε", "S -> aB | bA | ε\nA -> aS | bAA\nB -> bS | aBB"],
        ),
        (
            "palindromes",
            ["S -> aSa | bSb | a | b | ε", "S -> aA | bB | ε\nA -> Sa | ε\nB -> Sb | ε"],
        ),
        (
            "more a than b",
            ["S -> TaT | SS\nT -> aTb | bTa | TT | ε", "S -> a | aS | bSS | SbS | SSb"],
        ),
        (
            "the words that are not one word twice",
            [
                "S -> A | B | AB | BA\nA -> XAX | a\nB -> XBX | b\nX -> a | b",
                "S -> O | AB | BA\nO -> X | XXO\nA -> aAa | aAb | bAa | bAb | a\nB -> XBX | b\nX -> a | b",
            ],
        ),
    ] {
        let [first, second] = [0, 1].map(|at| scratch.write(&format!("{at}.cfg"), grammars[at]));
        let (measured, answer) = consfree(&["equiv", &first, &second, "--max-length", "48"], 3);
        assert_eq!(answer["equivalent"], true, "{language}");
        println!("| {language} | {measured} |");
    }
}

fn arithmetic(scratch: &Scratch) {
    println!("| word | 100,000 letters | 1,000,000 | growth of time | of memory |");
    println!("|---|--:|--:|--:|--:|");
    let grammar = scratch.write("g.cfg", ARITHMETIC);
    type OfLength = fn(usize) -> String;
    let words: [(&str, OfLength); 3] = [
        ("one sum", |length| "a+".repeat(length / 2) + "a"),
        ("nested brackets", |length| {
            format!("{}a{}", "(".repeat(length / 2), ")".repeat(length / 2))
        }),
        ("a random term", |length| random_term(&mut random_numbers(), length)),
    ];
    for (name, word) in words {
        let [small, large] = [100_000, 1_000_000].map(|length| {
            let (measured, answer) = consfree(
                &["run", &grammar, "--word-file", &scratch.write("word", &word(length))],
                3,
            );
            assert_eq!(answer["accepted"], true, "{name}");
            measured
        });
        let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
        println!("| {name} | {small} | {large} | {time:.1} | {memory:.1} |");
    }
}

/// A word of `ARITHMETIC`, of about this length.
fn random_term(random: &mut dyn Iterator<Item = usize>, length: usize) -> String {
    let [kind, left] = [3, length.max(2) - 1].map(|bound| random.next().unwrap() % bound);
    match kind {
        _ if length < 3 => "a".to_owned(),
        0 => format!("({})", random_term(random, length - 2)),
        _ => [random_term(random, left), random_term(random, length - 1 - left)]
            .join(["+", "*"][kind - 1]),
    }
}
