//! `run --batch`, and the example that drives it from Python.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::user::{Ran, User, search_path};

#[test]
fn each_line_gets_the_document_of_a_run_of_its_own() {
    let user = User::new();
    for (program, words) in [
        ("dyck.cf", &["1010", "", "1 1 0", "12", "ε"][..]),
        ("dyck.cf --entry s --engine exhaustive", &["1010", "0"]),
        ("dyck.cf --any", &["101010", "1"]),
        ("balanced.cf", &["(())", ")(", "(x"]),
        ("re:a.b", &["aab", "azb", "abb", "é"]),
        ("nest.cf --closures name --max-memory 1M", &["1", "11"]),
    ] {
        let alone = Vec::from_iter(
            words.iter().map(|word| user.run(&format!("run {program} '{word}' --json"))),
        );
        let batch =
            user.pipe(&(words.join("\n") + "\n"), &format!("run {program} --batch - --json"));
        assert_eq!(
            batch.stdout,
            String::from_iter(alone.iter().map(|it| &*it.stdout)),
            "{program}"
        );
        assert_eq!(batch.code, alone.iter().map(|it| it.code).max().unwrap(), "{program}");
    }
}

#[test]
fn as_text_a_faulty_word_keeps_its_line_and_names_it() {
    let ran = User::new()
        .pipe("1010\n1x\n\n101", "run dyck.cf --batch -")
        .exits(2)
        .warns("on line 2 of <stdin>");
    assert_eq!(
        Vec::from_iter(ran.stdout.lines()),
        [
            "accepted, with 2 results: false; true",
            "error: a word has only the bits 0 and 1, but this has `x`",
            "rejected, with no results",
            "rejected, with 1 result: false",
        ]
    );
}

#[test]
fn every_encoding_and_line_end_gives_the_same_words() {
    let user = User::new();
    let expected = user.pipe("é\n\ne\n", "run re:é --batch -").exits(0).prints("accepted").stdout;
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [
        "\u{feff}é\r\n\r\ne".into(),
        "é\r\re\r".into(),
        b"\xe9\n\ne\n".to_vec(),
        wide("\u{feff}é\r\n\r\ne\r\n"),
        wide("é\n\ne\n"),
    ] {
        assert_eq!(
            user.write("words", bytes).run("run re:é --batch words").exits(0).stdout,
            expected
        );
    }
    user.write("words", b"10\n10\0\x01\n")
        .run("run dyck.cf --batch words")
        .exits(2)
        .warns("line 2 of words");
    user.run("run dyck.cf --batch gone").exits(2).warns("cannot read gone");
    assert_eq!(user.pipe("", "run dyck.cf --batch -").exits(0).stdout, "");
    for flags in ["dyck.cf 10", "dyck.cf --stats", "dyck.cf --entry gone", "-"] {
        user.run(&format!("run --batch - {flags}")).exits(2);
    }
}

#[test]
fn each_answer_comes_before_the_next_word_is_sent() {
    let user = User::new();
    let mut child = user.command("run parity.cf --batch -").stdin(Stdio::piped()).spawn().unwrap();
    let (mut words, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (word, verdict) in [("11", "accepted"), ("1", "rejected")] {
        writeln!(words, "{word}").unwrap();
        assert!(answers.next().unwrap().unwrap().starts_with(verdict));
    }
    // It ends on a signal, though its input stays open.
    #[cfg(unix)]
    user.shell(&format!("kill -TERM {}", child.id())).exits(0);
    #[cfg(not(unix))]
    drop(words);
    assert_eq!(child.wait().unwrap().code(), Some(if cfg!(unix) { 3 } else { 0 }));
}

#[test]
#[ignore = "needs Python; `just python` runs it"]
fn the_python_example_backs_each_verdict() {
    let user = User::new();
    let drive = |words: &[&str]| {
        let mut python = Command::new("python3");
        python.args(["python/drive.py", "dyck.cf"]).args(words).current_dir(user.path(""));
        python.env("PATH", search_path());
        Ran::of(python)
    };
    assert_eq!(
        Vec::from_iter(drive(&["1100", "101", ""]).exits(0).stdout.lines()),
        [
            "'1100': accepted, proof valid: True",
            "'101': rejected, certificate valid: True",
            "'': rejected, certificate valid: True",
        ]
    );
    drive(&["10", "12"]).exits(1).warns("on line 2");
}
