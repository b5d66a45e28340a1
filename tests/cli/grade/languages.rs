//! Wrong words, agreement and groups.

use super::{columns, with_class};

const WORDS: &str = "verdict exact checked_length false_accept false_reject group";

#[test]
fn regular_languages_are_compared_and_grouped_at_every_length() {
    let user = with_class(&[
        ("1.re", "a*|b{30}"),
        ("2.cfg", "S -> aS | ε"),
        ("3.re", "b{30}|(aa?)*"),
        ("4.re", "a*|b{30}|b{40}"),
        ("5.re", "a{0,25}"),
        ("6.cfg", "S -> aSa | a | ε"),
    ]);
    let ran = user.run("grade re:a* class --json").exits(1);
    let (b30, a26) = ("b".repeat(30), "a".repeat(26));
    assert_eq!(
        columns(&ran, WORDS),
        [
            format!("wrong true null {b30:?} null 1"),
            "correct true null null null 2".to_owned(),
            format!("wrong true null {b30:?} null 1"),
            format!("wrong true null {b30:?} null 3"),
            format!("wrong true null null {a26:?} 4"),
            "correct false 20 null null 2".to_owned(),
        ]
    );
    assert_eq!(columns(&ran, "agreement score")[..2], ["1.0 0.0", "1.0 1.0"]);
}

#[test]
fn other_languages_are_compared_up_to_a_length() {
    let user = with_class(&[
        (
            "1.cf",
            "data l = b | a\nstart w -> s w == []\ns w -> w\ns (a :: w) -> skip (s w)\nskip (b :: w) -> w",
        ),
        ("2.re", "ε|ab|aabb|ba"),
        ("3.cfg", "S -> aSb | ab"),
    ]);
    let ran = user.run("grade notations/anbn.jff class --max-length 6 --json").exits(1);
    assert_eq!(
        columns(&ran, &format!("{WORDS} agreement")),
        [
            "correct false 6 null null 1 1.0",
            r#"wrong true 6 "ba" "aaabbb" 2 0.625"#,
            r#"wrong true 6 null "" 3 0.75"#,
        ]
    );
    user.run("grade notations/anbn.jff class")
        .exits(1)
        .prints("group 1 (1 submission)\n  accepts the right words, at every length up to 20")
        .prints("accepts `ba`, but should not\n  does not accept `aaabbb`, but should")
        .prints("does not accept the empty word, but should")
        .prints("3 submissions: 1 correct, 2 wrong");
    user.run("grade notations/anbn.jff class/1.cf notations/anbn.jff").exits(0);
}

#[test]
fn letters_are_matched_by_name_and_only_a_submissions_dot_takes_more() {
    let user = with_class(&[
        ("1.re", "(0|1)*1"),
        ("2.re", ".*b"),
        ("3.re", "b*b"),
        ("4.cf", "start w -> last w\nlast [x] -> x\nlast (_ :: x :: r) -> last (x :: r)"),
        ("5.cfg", "S -> aS | bS | b\nT -> c"),
    ]);
    let ran = user.run("grade re:.*b --alphabet a class --json").exits(1);
    assert_eq!(
        columns(&ran, "verdict false_accept false_reject group code"),
        [
            r#"wrong "1" "b" 1 "foreign-letter""#,
            "correct null null 2 null",
            r#"wrong null "ab" 3 null"#,
            r#"wrong "1" "b" 1 "foreign-letter""#,
            r#"correct null null 2 "unused-symbol""#,
        ]
    );
    user.run("grade re:a|b class/1.re")
        .prints("this has `0` and `1` among its letters, but the exercise is over `a` and `b`");
}

#[test]
fn a_reference_that_cannot_be_used_is_the_only_error() {
    let user = with_class(&[("1.re", "a")]);
    user.write("count.cf", "start w -> w");
    for (reference, cause) in [
        ("missing.jff", "cannot read"),
        ("errors/type.cf", "error[type]"),
        ("count.cf", "`true` is never one"),
        ("re:ε", "--alphabet"),
    ] {
        user.run(&format!("grade {reference} class --json")).exits(2).warns(cause).json();
    }
    user.run("grade dyck.cf class --alphabet a").warns("--alphabet is for automata");
    user.run("grade re:ε --alphabet a class").exits(1).prints("accepts `a`");
}

#[test]
fn a_remark_that_several_share_is_shown_once() {
    let user = with_class(&[("1.jff", "%PDF-1.4"), ("2.md", "Hello."), ("3.pdf", "%PDF-1.7")]);
    let shared = "  class/1.jff\n  class/3.pdf\n    error on line 1: this is not a text file";
    user.run("grade re:a class").exits(1).prints(shared);
    user.write("slow.cf", user.read("programs/squarefree.cf"))
        .run("grade slow.cf slow.cf --max-length 500 --timeout 1")
        .exits(3)
        .prints("    agrees with the model answer at every length up to ");
}
