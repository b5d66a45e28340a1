//! Whole classes. A submission is a right answer in which up to three letters have slipped.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::process::{Measured, measure};
use crate::python::{begin_table, beside};
use crate::workload::{Scratch, Workload, random_numbers};

/// A file's name, and its text. `α` and `β` are an `a` and a `b` that may slip.
type Answer = (&'static str, String);

const EXPRESSIONS: [&str; 3] = ["(β|αβ*α)*β", "β*(αβ*αβ*)*β", "(β*αβ*α)*β*β(β|αβ*αβ*β)*"];

/// Each transition is like `0α1`, or with a stack like `0α1 Z AZ`. `-` is nothing. The last state is final.
fn jflap(kind: &str, states: usize, transitions: &[&str]) -> String {
    let state = |id| {
        let marks =
            ["<initial/>", "<final/>"].into_iter().zip([0, states - 1]).filter(|it| it.1 == id);
        format!(
            "<state id='{id}' name='q{id}'>{}</state>\n",
            String::from_iter(marks.map(|it| it.0))
        )
    };
    let transition = |text: &&str| {
        let (arrow, stack) = text.split_once(' ').unwrap_or((text, ""));
        let parts =
            arrow.chars().map(String::from).chain(stack.split_whitespace().map(String::from));
        let fields = ["from", "read", "to", "pop", "push"].into_iter().zip(parts);
        let fields = fields.map(|(tag, it)| format!("<{tag}>{}</{tag}>", it.replace('-', "")));
        format!("<transition>{}</transition>\n", String::from_iter(fields))
    };
    let parts = String::from_iter((0..states).map(state).chain(transitions.iter().map(transition)));
    format!("<structure><type>{kind}</type>\n{parts}</structure>")
}

/// An even number of `a`s, and a `b` at the end.
fn regular() -> Vec<Answer> {
    let program = "data l = a | b\nstart w -> even w\neven [β] -> true\neven (α :: w) -> odd w\n\
                   even (β :: w) -> even w\nodd (α :: w) -> even w\nodd (β :: w) -> odd w";
    let mut answers = vec![
        ("dfa.jff", jflap("fa", 3, &["0α1", "0β2", "1α0", "1β1", "2α1", "2β2"])),
        ("nfa.JFF", jflap("fa", 4, &["0β0", "0α1", "1β1", "1α2", "2-0", "0β3"])),
        ("linear.txt", "E -> αO | βE | β\nO -> αE | βO".to_owned()),
        ("nested.cfg", "S -> Eβ\nE -> αEα | EE | β | ε".to_owned()),
        ("rules.cf", program.to_owned()),
        ("scan.pdf", "%PDF-1.4".to_owned()),
    ];
    answers.extend(EXPRESSIONS.map(|it| ("answer.re", it.to_owned())));
    answers
}

/// As many `a`s as `b`s.
fn context_free() -> Vec<Answer> {
    let stack = ["0α0 Z AZ", "0α0 A AA", "0α0 B -", "0β0 Z BZ", "0β0 B BB", "0β0 A -", "0-1 Z Z"];
    let program = "data l = a | b\nstart w -> pair (next α w) (next β w)\n\
                   pair [] v -> null v\npair (_ :: u) (_ :: v) -> pair (next α u) (next β v)\n\
                   next _ [] -> []\nnext x w@(y :: r) -> if x == y then w else next x r";
    let machine = "0 α x r A\n0 β x r B\n0 x * r 0\n0 _ * * halt-accept\nA β x l L\nB α x l L\n\
                   A _ * * halt\nB _ * * halt\nA * * r A\nB * * r B\nL _ * r 0\nL * * l L";
    vec![
        ("short.cfg", "S -> αSβS | βSαS | ε".to_owned()),
        ("ambiguous.txt", "S -> SS | αSβ | βSα | ε".to_owned()),
        ("three.cfg", "S -> αB | βA | ε\nA -> αS | βAA\nB -> βS | αBB".to_owned()),
        ("pda.jff", jflap("pda", 2, &stack)),
        ("pointers.cf", program.to_owned()),
        ("machine.txt", machine.to_owned()),
        ("answer.re", "(αβ|βα|ααββ|ββαα)*".to_owned()),
        ("scan.pdf", "%PDF-1.4".to_owned()),
    ]
}

fn with_slips(text: &str, random: &mut impl Iterator<Item = usize>) -> String {
    let places = Vec::from_iter(text.match_indices(['α', 'β']).map(|it| it.0));
    let count = (random.next().unwrap() % 4).min(places.len());
    let slips = Vec::from_iter(random.take(count).map(|it| places[it % places.len()]));
    let letter = |(at, character)| match (character, slips.contains(&at)) {
        ('α', false) | ('β', true) => 'a',
        ('α', true) | ('β', false) => 'b',
        _ => character,
    };
    text.char_indices().map(letter).collect()
}

/// Writes a folder for each student. Returns the folder of those, and the texts.
fn class(scratch: &Scratch, name: &str, answers: &[Answer], size: usize) -> (String, Vec<String>) {
    let (folder, mut random) = (scratch.path(&format!("{name}{size}")), random_numbers());
    let submit = |(student, (file, text)): (usize, &Answer)| {
        let (own, text) =
            (Path::new(&folder).join(format!("{student:04}")), with_slips(text, &mut random));
        std::fs::create_dir_all(&own).and_then(|()| std::fs::write(own.join(file), &text)).unwrap();
        text
    };
    let texts = (0..size).zip(answers.iter().cycle()).map(submit).collect();
    (folder, texts)
}

fn grade(arguments: &[&str]) -> (Measured, Vec<Value>) {
    let measured = measure(Workload::consfree().args(["grade", "--json"]).args(arguments), 3);
    let grades = measured.output.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    (measured, grades)
}

pub fn table(scratch: &Scratch) {
    println!("| exercise | of 500: correct, groups | 500 submissions | 5,000 | growth of time |");
    println!("|---|--:|--:|--:|--:|");
    scratch.write("model.cfg", "S -> aSbS | bSaS | ε");
    let suite = scratch.write("e.suite.toml", "program = 'model.cfg'\n[grade]\ntime = '(n+2)^2'");
    let model = "exercise/model.re";
    for (name, reference, answers) in
        [("regular", model, regular()), ("context-free", &suite, context_free())]
    {
        let [(small, grades), (large, all)] =
            [500, 5000].map(|size| grade(&[reference, &class(scratch, name, &answers, size).0]));
        assert!(all.len() == 5000 && all.iter().all(|it| it["complete"] == true), "{name}");
        let correct = grades.iter().filter(|it| it["verdict"] == "correct").count();
        let groups = BTreeSet::from_iter(grades.iter().filter_map(|it| it["group"].as_u64())).len();
        let growth = large.seconds / small.seconds;
        println!("| {name} | {correct}, {groups} | {small} | {large} | {growth:.1} |");
    }
    println!();
    if begin_table() {
        let (folder, texts) =
            class(scratch, "re", &EXPRESSIONS.map(|it| ("a.re", it.to_owned())), 500);
        let (own, grades) = grade(&[model, &folder, "--jobs", "1"]);
        let words = grades.iter().flat_map(|it| [&it["false_accept"], &it["false_reject"]]);
        let letters: usize = words.filter_map(Value::as_str).map(|it| it.len() + 1).sum();
        let agreement: f64 = grades.iter().filter_map(|it| it["agreement"].as_f64()).sum();
        let checksum = (1000.0 * (letters as f64 + agreement)).round();
        let files = [
            scratch.write("model", EXPRESSIONS[0].replace('α', "a").replace('β', "b").as_str()),
            scratch.write("class", &texts.join("\n")),
        ];
        let title = ["grading on one thread", "500 expressions"];
        beside(title, (own, checksum.to_string()), &["grades"], &[&files[0], &files[1]]);
    }
}
