//! `explain --format latex`, `convert --format latex` and `automaton --format tikz`.
//!
//! The tests that are ignored need `pdflatex` and `pdftotext`; `just latex` runs them.

use std::process::Command;

use walkdir::WalkDir;

use crate::user::{ROOT, Ran, User};

/// Each character of ASCII in a letter, some commands that must stay text, and other scripts.
fn with_awkward_names() -> User {
    let signs = ('!'..='~').filter(char::is_ascii_punctuation).map(String::from);
    let others = [
        r"\input{gone}",
        r"\end{document}",
        "}$&%#_^~{",
        "^^5cgone",
        "a  b",
        "--",
        "?`",
        "<<,,>>",
        "é",
        "e\u{301}'",
        "Åøßłő",
        "λΩ→≤",
        "中文",
        "😀",
        "\u{1b}\t\u{202e}",
        "x₁",
        &"long".repeat(300),
    ];
    let names =
        signs.chain(others.map(String::from)).map(|it| format!("`{}`", it.replace('`', "``")));
    let names = Vec::from_iter(names);
    let rules = names.iter().map(|it| format!("`f_#{{%` ({it} :: `$x_1` :: ñ') -> `f_#{{%` ñ'\n"));
    let user = User::new();
    user.write(
        "a_b%#.cf",
        format!("data `t&^` = {}\n`f_#{{%` [] -> true\n", names.join(" | "))
            + &String::from_iter(rules),
    );
    user.write("awkward.cf", "import \"a_b%#.cf\"\nstart w -> (\\`%%` -> `f_#{%` w) w\n");
    let quoted = |it: &String| {
        if it.contains([' ', ',', '\t', '"']) || it.starts_with("```") {
            it.clone()
        } else {
            it[1..it.len() - 1].replace("``", "`")
        }
    };
    user.write(
        "word.txt",
        Vec::from_iter(names.iter().map(quoted).flat_map(|it| [it.clone(), it])).join(" "),
    );
    user.write("awkward.cfg", "<a_é> -> '$' <b-2> '\\\\' | ε\n<b-2> -> '{' <a_é> '^' | '&'\n");
    user
}

/// The text of the pages, which must have no fault, no line that sticks out, and no missing glyph.
fn typeset(user: &User, document: &str) -> String {
    user.write("out.tex", document);
    let run = |program, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(user.path(""));
        Ran::of(command)
    };
    let ran = run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "out.tex"]);
    let log = String::from_utf8_lossy(&std::fs::read(user.path("out.log")).unwrap()).into_owned();
    let is_fault = |line: &&str| {
        ["!", "Overfull \\hbox", "Missing character"].iter().any(|it| line.starts_with(it))
    };
    let faults = Vec::from_iter(log.lines().skip_while(|it| !is_fault(it)).take(8));
    assert!(faults.is_empty() && ran.code == Some(0), "{faults:#?} in\n{document:.3000}");
    run("pdftotext", &["-layout", "out.pdf", "-"]).exits(0).stdout
}

fn document(class: &str, body: &str) -> String {
    let preamble = r"\usepackage{amsmath,graphicx,tikz}\usetikzlibrary{automata}";
    format!("\\documentclass{{{class}}}{preamble}\\begin{{document}}\n{body}\\end{{document}}\n")
}

#[test]
#[ignore = "needs pdflatex"]
fn awkward_names_stay_text_in_pdflatex() {
    let user = with_awkward_names();
    for (command, shown) in [
        ("convert awkward.cf --format latex", r"\input{gone}"),
        ("explain awkward.cf --word-file word.txt --format latex", r"\end{document}"),
        ("explain awkward.cf --word-file word.txt --format latex --depth all", "U+4E2D"),
        ("explain awkward.cf '$ $' --format latex", "%#.cf"),
        ("explain awkward.cf '$' --format latex", "does not reach true"),
        ("automaton awkward.cf --format tikz", "^^5cgone"),
        ("convert awkward.cfg --format latex", "start"),
        (r"explain awkward.cfg ${^\ --format latex", r"${^\"),
        ("explain awkward.cfg $% --format latex", "no derivation gets past"),
    ] {
        let printed = user.run(&format!("{command} --standalone")).prints("\\documentclass").stdout;
        assert!(printed.is_ascii(), "{command}");
        let text = typeset(&user, &printed);
        assert!(text.contains(shown), "no {shown} from {command}:\n{text:.3000}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn every_fixture_and_long_outputs_fit_the_pages_of_pdflatex() {
    let (user, mut body) = (User::new(), String::new());
    let files = WalkDir::new(format!("{ROOT}/fixtures")).sort_by_file_name().into_iter().flatten();
    let is_program =
        |it: &&str| [".cf", ".ari", ".trs", ".jff", ".cfg"].iter().any(|end| it.ends_with(end));
    for file in files {
        if let Some(path) = file.path().to_str().filter(is_program) {
            body += &user.run(&format!("convert '{path}' --format latex")).stdout;
        }
    }
    assert!(body.matches("\\begin{align*}").count() > 60);
    for query in [
        &format!("parity.cf {}", "1".repeat(400)),
        "nest2.cf 11111111",
        "programs/combinators.cf 110100",
        "nondetcount.cf --term 'count1 [true]'",
        "notations/anbn.jff aaabbb",
        "notations/abb.jff babb",
        "re:(a|b)*abb babb",
        "dyck.cf 101010 --entry s",
    ] {
        body += &user.run(&format!("explain {query} --format latex")).prints("$").stdout;
    }
    for program in ["re:a", "re:(a|b)*a(a|b)(a|b)", "re:[a-z]+@[a-zA-Z0-9]+", "re:(a|b)*a(a|b){5}"]
    {
        body += &user.run(&format!("automaton {program} --format tikz")).exits(0).stdout;
    }
    assert!(typeset(&user, &document("article", &body)).contains("(401)"));
}

#[test]
#[ignore = "needs pdflatex"]
fn each_fragment_goes_on_a_slide_of_pdflatex() {
    let user = User::new();
    let commands = [
        "convert dyck.cf --format latex",
        "explain dyck.cf 1100 --format latex",
        "automaton parity.cf --format tikz",
    ];
    let frames = commands
        .map(|it| format!("\\begin{{frame}}\n{}\\end{{frame}}\n", user.run(it).exits(0).stdout));
    assert_eq!(typeset(&user, &document("beamer", &frames.concat())).matches('\u{c}').count(), 3);
}

#[test]
fn a_small_derivation_is_a_tree_and_a_large_one_has_numbered_steps() {
    let user = User::new();
    let latex = |query: &str| user.run(&format!("explain {query} --format latex")).exits(0).stdout;
    let tree = latex("dyck.cf 1100");
    assert!(
        tree.starts_with("% Needs \\usepackage{amsmath,graphicx}\n") && !tree.contains("\\item")
    );
    assert_eq!(tree.matches("\\dfrac").count(), 6);
    assert!(tree.contains(r"\mathtt{s}\ w[1..] \to^{*} w[3..]"));
    for (flag, bars) in [("--hide s", 3), ("--depth 1", 1)] {
        let folded = latex(&format!("dyck.cf 1100 {flag}"));
        assert_eq!(
            (folded.matches("\\dfrac").count(), folded.matches("\\vdots").count()),
            (bars, 1)
        );
    }
    let word = format!("dyck.cf {}{}", "1".repeat(20), "0".repeat(20));
    let steps =
        user.run(&format!("explain {word} --json")).json()["steps"].as_array().unwrap().len();
    assert!(latex(&word).contains(&format!(
        "\\item[({steps})] $\\mathtt{{start}}\\ w \\to^{{*}} \\mathtt{{true}}$"
    )));
}

#[test]
fn rules_are_set_as_they_are_written() {
    let user = User::new();
    user.write("a.cf", "-- gone\nstart w -> case w of\n  [] -> not (start w)\n  not :: _ -> not\n");
    let ran = user.run("convert a.cf --format latex").exits(0);
    assert!(!ran.stdout.contains("gone"));
    ran.prints("\\mathtt{start}\\ w & \\to \\mathbf{case}\\ w\\ \\mathbf{of} \\\\\n")
        .prints("[\\,] \\to \\mathtt{not}\\ (\\mathtt{start}\\ w) \\\\\n")
        .prints("\\mathit{not} \\mathbin{::} \\_ \\to \\mathit{not}\n");
}

#[test]
fn a_picture_has_each_transition() {
    let user = User::new();
    let program = "re:(a|b)*a(a|b){4}";
    let picture = user.run(&format!("automaton {program} --format tikz")).exits(0).stdout;
    let automaton = user.run(&format!("automaton {program} --json")).json();
    let table: Vec<[usize; 2]> = serde_json::from_value(automaton["transitions"].clone()).unwrap();
    assert_eq!(picture.matches("\\path").count(), 2 * table.len());
    for (state, row) in table.iter().enumerate() {
        for (letter, next) in ["a", "b"].iter().zip(row) {
            let [start, end] =
                [format!("  \\path (q{state}) "), format!("{{$\\mathtt{{{letter}}}$}} (q{next});")];
            assert!(picture.lines().any(|it| it.starts_with(&start) && it.ends_with(&end)));
        }
        let accepts = automaton["accepting"].as_array().unwrap().contains(&state.into());
        assert_eq!(picture.contains(&format!("accepting] (q{state})")), accepts);
    }
}

#[test]
fn what_cannot_be_typeset_is_refused() {
    let user = User::new();
    user.run("automaton re:(a|b)*a(a|b){8} --format tikz").exits(2).warns("512 states");
    for command in ["convert dyck.cf", "explain dyck.cf 10", "automaton parity.cf"] {
        user.run(&format!("{command} --standalone")).exits(2).warns("--standalone needs `--format");
    }
    let stopped = user.run("explain nest.cf 1 --format latex --closures name --max-memory 1M");
    assert_eq!(stopped.exits(3).stdout, "");
}
