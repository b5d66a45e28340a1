//! Turing machines as submissions.

use super::{columns, with_class};

/// Goes right, and accepts at the end if it has seen an even number of `a`s.
const EVEN: &str = "0 a * r 1\n1 a * r 0\n0 b * r 0\n1 b * r 1\n0 _ * * halt-accept\n";
const MODEL: &str = "program = 're:(b|ab*a)*'\n";

#[test]
fn a_machine_must_halt_in_time_on_every_word() {
    let user = with_class(&[
        ("1.txt", EVEN),
        ("2.tm", &EVEN.replace("0 _", "1 _")),
        ("3.txt", &format!("{EVEN}1 _ * r 1")),
        (
            "4.txt",
            &EVEN.replace("* halt-accept", "l back\nback _ * * halt-accept\nback * * l back"),
        ),
        ("5.txt", &EVEN.replace(" a ", " x ")),
        ("6.yaml", "table: ["),
        ("7.re", "b*(ab*ab*)*"),
    ]);
    user.write("e.suite.toml", format!("{MODEL}[grade]\ntime = 'n+2'"));
    let ran = user.run("grade e.suite.toml class --json").exits(1);
    assert_eq!(
        columns(&ran, "verdict exact false_accept false_reject unmet group"),
        [
            "correct false null null [] 1",
            r#"wrong true "a" "" [] 2"#,
            r#"wrong true null null ["time"] 1"#,
            r#"wrong true null "b" ["time"] 3"#,
            r#"wrong true null "aa" [] 4"#,
            "invalid false null null [] null",
            "correct true null null [] 1",
        ]
    );
    user.run("grade e.suite.toml class")
        .prints("is still running on `a` after 3 steps, but should halt within n+2")
        .prints("no transition names the input symbol `a` (letters are matched by name");
    let ran = user.run("grade re:(b|ab*a)* class/1.txt class/6.yaml machines/balanced.jff --json");
    assert_eq!(columns(&ran.exits(1).prints("give `time`"), "verdict"), ["invalid"; 3]);
}

#[test]
fn each_format_is_graded_and_meets_requirements_and_cases() {
    let user = with_class(&[("even.txt", EVEN)]);
    user.write(
        "e.suite.toml",
        "program = 'palindrome.cf'\n[grade]\ntime = '(n+2)^2'\nmin_length = 1",
    );
    user.run("grade e.suite.toml machines/palindrome.txt").exits(0);

    let long = "ab".repeat(20);
    for (rest, expected) in [
        ("notations = ['turing-machine']\nclass = 'P'\ndeterministic = true\nmax_states = 3", "[]"),
        ("notations = ['cf']\nmax_states = 2", r#"["notations","max_states"]"#),
        ("class = 'L'\nfamily = 'regular'", r#"["class","family"]"#),
    ] {
        user.write(
            "e.suite.toml",
            format!("{MODEL}accept = ['{long}']\n[grade]\ntime = 'n+1'\n{rest}"),
        );
        let ran = user.run("grade e.suite.toml class --json");
        assert_eq!(
            columns(&ran, "unmet failed_cases notation"),
            [format!(r#"{expected} [] "turing-machine""#)]
        );
    }
    user.write("e.suite.toml", format!("{MODEL}accept = ['{long}']\n[grade]\ntime = '30'"));
    user.run("grade e.suite.toml class").exits(1).prints(&format!("still running on `{long}`"));
    for (table, fault) in
        [("time = 'n^'", "e.suite.toml:3:8"), ("notations = ['turing-machine']", "needs `time`")]
    {
        user.write("e.suite.toml", format!("{MODEL}[grade]\n{table}"));
        user.run("grade e.suite.toml class").exits(2).warns(fault);
    }
}
