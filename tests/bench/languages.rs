//! What holds at every length: `describe` and `subset` beside Pyformlang, and how `check` grows.

use std::path::Path;

use crate::process::measure;
use crate::python::{begin_table, beside, consfree};
use crate::workload::{FIXTURES, Scratch, Workload, random_keyword, random_numbers};

const NONTERMINALS: usize = 125;
const ALTERNATIVES: usize = 4;

pub fn table(scratch: &Scratch) {
    if begin_table() {
        beside_pyformlang(scratch);
        println!();
    }
    descriptions(scratch);
    println!();
    growth_of_check(scratch);
}

/// 500 rules. `body` gets a source of numbers below a bound.
fn random_grammar(body: impl Fn(&mut dyn FnMut(usize) -> usize) -> Vec<String>) -> String {
    let mut random = random_numbers();
    let mut below = |bound| random.next().unwrap() % bound;
    let heads = (0..NONTERMINALS * ALTERNATIVES).map(|at| nonterminal(at / ALTERNATIVES));
    heads.map(|head| format!("{head} -> {}\n", body(&mut below).join(" "))).collect()
}

fn nonterminal(number: usize) -> String {
    if number == 0 { "S".to_owned() } else { format!("N{number}") }
}

fn letter(number: usize) -> String {
    char::from(b'a' + number as u8).to_string()
}

fn mixed() -> String {
    random_grammar(|below| {
        let length = 1 + below(4);
        let symbol = |_| match below(2) {
            0 => letter(below(2)),
            _ => nonterminal(below(NONTERMINALS)),
        };
        (0..length).map(symbol).collect()
    })
}

fn right_linear(letters: usize) -> String {
    random_grammar(|below| {
        let read = Vec::from_iter((0..1 + below(2)).map(|_| letter(below(letters))));
        read.into_iter().chain((below(7) > 0).then(|| nonterminal(below(NONTERMINALS)))).collect()
    })
}

/// Terms with 250 levels of precedence. `o` is each operator, and `l` and `r` are brackets.
fn levels() -> String {
    let level = |at| {
        let [own, next] = [at, at + 1].map(nonterminal);
        format!("{own} -> {own} o {next} | {next}\n")
    };
    String::from_iter((0..249).map(level)) + "N249 -> l S r | x\n"
}

fn keywords() -> String {
    let mut random = random_numbers();
    let spaced = |word: String| Vec::from_iter(word.chars().map(String::from)).join(" ");
    (0..500).map(|_| format!("S -> {}\n", spaced(random_keyword(&mut random)))).collect()
}

fn comparisons(count: usize) -> String {
    let mut random = random_numbers();
    let tests =
        Vec::from_iter((0..count).map(|_| format!("word == \"{}\"", random_keyword(&mut random))));
    let letters = Vec::from_iter((0..26).map(letter));
    format!("data letter = {}\nstart word -> {}", letters.join(" | "), tests.join(" || "))
}

fn beside_pyformlang(scratch: &Scratch) {
    for (name, text) in [("500 random rules", mixed()), ("250 levels of terms", levels())] {
        let grammar = scratch.write("g.cfg", &text);
        let (own, answer) = consfree(&["describe", &grammar], 5);
        beside(["finite?", name], (own, answer["finite"].to_string()), &["is_finite"], &[&grammar]);
    }
    for (name, text, expression) in [
        ("500 random rules give no empty word", mixed(), "(a|b)(a|b)*"),
        ("terms alternate `x` and `o`", levels(), "l*xr*(ol*xr*)*"),
    ] {
        let files = [("g.cfg", &*text), ("e.re", expression)];
        let [grammar, expression] = files.map(|(name, text)| scratch.write(name, text));
        let (own, answer) = consfree(&["subset", &grammar, &expression], 5);
        let own = (own, answer["subset"].to_string());
        beside(["subset?", name], own, &["is_subset"], &[&grammar, &expression]);
    }
}

fn descriptions(scratch: &Scratch) {
    println!("| `describe` on | family | time, memory | `--format grammar` |\n|---|---|--:|--:|");
    let row = |name: &str, file: &str| {
        let (measured, answer) = consfree(&["describe", file], 3);
        let mut command = Workload::consfree();
        let grammar = measure(command.args(["describe", file, "--format", "grammar"]), 3);
        let note = if measured.has_finished {
            String::new()
        } else {
            format!(", after {:.1} s", measured.seconds)
        };
        let family = answer["family"].as_str().unwrap();
        println!("| {name} | {family} | {measured}{note} | {} |", grammar.time());
    };
    let fixtures = fixtures_with_a_family();
    let seconds = |file: &String| consfree(&["describe", file], 3).0.seconds;
    let timed = fixtures.iter().map(|it| (seconds(it), it));
    let (_, slowest) = timed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let name = Path::new(slowest).file_name().unwrap().display();
    row(&format!("`{name}`, the slowest of {} fixtures with a family", fixtures.len()), slowest);
    row("200 keywords, as `w == \"…\" \\|\\| …`", &scratch.write("p.cf", &comparisons(200)));
    for (name, text) in [
        ("500 random rules", mixed()),
        ("250 levels of terms", levels()),
        ("500 keywords", keywords()),
        ("500 random right-linear rules, on 5 letters", right_linear(5)),
        ("the same on 2 letters", right_linear(2)),
    ] {
        row(name, &scratch.write("g.cfg", &text));
    }
}

/// Less those that `describe` refuses without `--entry` or `--result`.
fn fixtures_with_a_family() -> Vec<String> {
    let run = |arguments: &[&str]| Workload::consfree().args(arguments).output().unwrap();
    let lines = run(&["check", FIXTURES, "--all", "--json"]).stdout;
    let checks = serde_json::Deserializer::from_slice(&lines).into_iter::<serde_json::Value>();
    let known = checks.map(Result::unwrap).filter(|it| it["family"].is_string());
    let files = known.map(|it| it["file"].as_str().unwrap().to_owned());
    files.filter(|it| run(&["describe", it]).status.code() != Some(2)).collect()
}

fn growth_of_check(scratch: &Scratch) {
    println!("| `check` on | family | 10,000 symbols | 100,000 | growth of time |");
    println!("|---|---|--:|--:|--:|");
    // In each, `{f}` is a symbol and `{g}` the next one, in a ring.
    for (name, start, rules) in [
        (
            "a scanner",
            "null (f0 w)",
            "{f} w -> case w of true :: r -> {g} (dropWhile not r) | _ -> tail w",
        ),
        ("a parser", "null (f0 w)", "{f} (true :: w) -> tail ({g} w)\n{f} (false :: w) -> w"),
        (
            "a parser that collects closures",
            "f0 null w",
            "{f} k [] -> k []\n{f} k (x :: w) -> {g} (\\r -> k (if x then tail r else r)) w",
        ),
    ] {
        let [(small, _), (large, answer)] = [10_000, 100_000].map(|count| {
            let [own, next] =
                [0, 1].map(|step| move |at: usize| format!("f{}", (at + step) % count));
            let symbol = |at| rules.replace("{f}", &own(at)).replace("{g}", &next(at)) + "\n";
            let text = format!("start w -> {start}\n{}", String::from_iter((0..count).map(symbol)));
            consfree(&["check", &scratch.write("p.cf", &text)], 3)
        });
        let family = answer["family"].as_str().unwrap_or("gave up");
        assert!(answer["family"].is_string() || large.output.contains("gave up"), "{name}");
        println!(
            "| {name} | {family} | {small} | {large} | {:.1} |",
            large.seconds / small.seconds
        );
    }
}
