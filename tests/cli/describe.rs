//! `describe`: in sentences, as JSON, as a grammar and as an expression.

use serde_json::{Value, json};

use crate::user::{User, assert_has};

#[track_caller]
fn assert_described(user: &User, arguments: &str, expected: Value) {
    assert_has(&user.run(&format!("describe {arguments} --json")).exits(0).json(), expected);
}

#[test]
fn everything_is_known_of_a_regular_language() {
    let user = User::new();
    user.write("none.cf", "start w -> null (tail w) && null w");
    for (program, expected) in [
        (
            "parity.cf",
            json!({"letters": ["0", "1"], "empty": false, "finite": false, "shortest": "", "shortest_rejected": "1", "states": 2}),
        ),
        ("parity.cf --result false", json!({"shortest": "1", "count_text": null})),
        (
            "none.cf",
            json!({"empty": true, "finite": true, "universal": false, "shortest": null, "count_text": "0", "states": 1}),
        ),
        ("re:(a|b)*", json!({"universal": true, "shortest_rejected": null})),
        ("re:(a|b)* --alphabet c", json!({"universal": false, "shortest_rejected": "c"})),
        ("re:ε", json!({"finite": true, "universal": true, "count_text": "1"})),
        (
            "re:[a-j]{30}",
            json!({"family": "regular", "count_text": format!("1{}", "0".repeat(30)), "states": 32}),
        ),
    ] {
        assert_described(&user, program, expected);
    }
}

#[test]
fn words_are_counted_and_not_their_derivations() {
    let user = User::new();
    user.write("g.cfg", "S -> A A A | A A A E\nA -> a | a a | ε | A\nE -> E E | ε");
    assert_described(&user, "g.cfg", json!({"finite": true, "count_text": "7", "shortest": ""}));
    // It embeds itself, but a test that looks ahead keeps it short.
    let short = "start w -> short w && null (s w)\nshort w -> null (tail (tail (tail (tail w))))\n";
    user.write(
        "p.cf",
        short.to_owned() + "s w -> w\ns (true :: w) -> s (close (s w))\nclose (false :: w) -> w",
    );
    assert_described(
        &user,
        "p.cf",
        json!({"family": "context-free", "finite": true, "count_text": "2", "shortest": "1010", "states": null}),
    );
}

#[test]
fn a_context_free_language_is_known_far_past_the_search() {
    let user = User::new();
    user.write(
        "long.cfg",
        "S -> b S a | B B B | A A A\nA -> b a b b b b b b b b\nB -> b b a a a a a a a a",
    );
    assert_described(
        &user,
        "long.cfg",
        json!({"empty": false, "finite": false, "universal": false, "shortest": "babbbbbbbb".repeat(3)}),
    );
    user.write("all.cfg", "S -> a S b | S S | a | b | ε");
    assert_described(
        &user,
        "all.cfg --max-length 9",
        json!({"family": "context-free", "universal": null, "searched_up_to": 9}),
    );
    user.run("describe all.cfg")
        .exits(0)
        .prints("not known: it has every word of up to 16 letters");
    assert_described(
        &user,
        "notations/anbn.jff",
        json!({"shortest": "", "shortest_rejected": "a", "finite": false}),
    );
    assert_described(&user, "dyck.cf --entry s --result \"0\"", json!({"shortest": "100"}));
}

#[test]
fn of_any_other_only_what_a_search_settles() {
    let user = User::new();
    let unknown = json!({"family": null, "finite": null, "count_text": null, "states": null, "complete": true});
    assert_described(&user, "natural/abc.cf", unknown);
    assert_described(
        &user,
        "natural/abc.cf",
        json!({"empty": false, "shortest": "abc", "universal": false}),
    );
    assert_described(
        &user,
        "natural/abc.cf --max-length 2",
        json!({"empty": null, "shortest": null, "searched_up_to": 2}),
    );
    assert_described(
        &user,
        "palindrome.cf --max-length 0",
        json!({"empty": false, "universal": null, "searched_up_to": 0}),
    );
    user.run("describe natural/abc.cf --max-length 2").prints("it has no word of up to 2 letters");
    user.run("describe qbf.cf --entry valid").exits(2);
}

#[test]
fn a_field_that_meets_a_limit_is_null_and_the_others_stand() {
    let user = User::new();
    let stopped =
        |arguments: &str| user.run(&format!("describe {arguments} --json")).exits(3).json();
    let doubling = String::from_iter((0..80).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1)));
    user.write("g.cfg", doubling + "A80 -> a");
    assert_has(
        &stopped("g.cfg"),
        json!({"family": "regular", "empty": false, "finite": true, "universal": false, "shortest": null, "states": null, "complete": false}),
    );
    let expected =
        json!({"finite": false, "universal": false, "shortest": "a".repeat(41), "states": null});
    assert_has(&stopped("re:(a|b)*a(a|b){40} --max-memory 16M"), expected.clone());
    assert_has(&stopped("re:[ab]*a[ab]{40}|[ab]{40}a[ab]* --max-memory 16M"), expected.clone());
    assert_has(&stopped("re:[ab]*a[ab]{40}|[ab]{40}a[ab]* --timeout 2"), expected);
    assert_has(
        &stopped("dyck.cf --timeout 0"),
        json!({"family": null, "empty": null, "complete": false}),
    );
}

/// What it prints, which must be read back with no warning as the same language.
#[track_caller]
fn rendered(user: &User, program: &str, format: &str) -> String {
    let text = user.run(&format!("describe {program} --format {format}")).exits(0).stdout;
    let (file, length) =
        if format == "regex" { ("back.re", "") } else { ("back.cfg", "--max-length 9") };
    let warnings =
        user.write(file, &text).run(&format!("equiv {program} {file} {length}")).exits(0).stderr;
    assert!(!warnings.contains("other-reading"), "{warnings}");
    text
}

#[test]
fn a_grammar_has_the_programs_own_names_and_nothing_needless() {
    let user = User::new();
    user.write(
        "untidy.cfg",
        "S -> A | a U | B\nA -> a A b | c | A\nB -> a B b | c | c\nU -> U a\nV -> b",
    );
    let flag = "start w -> s w == (true, [])\ns [] -> (true, [])\ns w@(false :: _) -> (true, w)\n";
    user.write(
        "flag.cf",
        flag.to_owned()
            + "s (true :: w) -> case s w of (true, false :: r) -> s r | _ -> (false, [])",
    );
    let combinators =
        "seq p q w -> q (p w)\nalt p q w -> choose p q w\nbit b (x :: w) | x == b -> w\n";
    user.write("parts.cf", combinators.to_owned() + "start w -> null (nest w)\nnest w -> alt id (seq (bit true) (seq nest (bit false))) w");
    for (program, expected) in [
        ("balanced.cf", "s -> s s | ( s ) | ( )\n"),
        (
            "parity.cf",
            "start -> ε | 0 start | 1 start_false\nstart_false -> 0 start_false | 1 start\n",
        ),
        ("notations/sums.cfg", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"),
        ("notations/abb.jff", "q0 -> a q0 | b q0 | a b b\n"),
        ("untidy.cfg", "A -> a A b | c\n"),
        ("flag.cf", "s -> ε | 1 s 0 s\n"),
        ("parts.cf", "nest -> ε | 1 nest 0\n"),
    ] {
        assert_eq!(rendered(&user, program, "grammar"), expected);
    }
    let sums = rendered(&user, "families/sums.cf", "grammar");
    assert!(
        sums.starts_with("sum -> product | product + sum\nproduct -> factor | factor * product\n"),
        "{sums}"
    );
    for program in [
        "notations/anbn.jff",
        "notations/typed/list.ebnf",
        "programs/fold.cf",
        "regex.cf",
        "re:∅",
        "re:ε",
    ] {
        rendered(&user, program, "grammar");
    }
}

#[test]
fn an_expression_is_as_short_as_one_would_write_it() {
    let user = User::new();
    user.write(
        "same.cf",
        "data l = a | b | c\nstart w -> all (\\x -> x == head w) (tail w) && w /= \"c\"",
    );
    for (program, expected) in [
        ("parity.cf", "(0|10*1)*"),
        ("programs/fold.cf", "(0|1(01*0)*1)*"),
        ("regex.cf", "(0|1)*1(0|1){2}"),
        ("notations/abb.jff", "(a|b)*abb"),
        ("same.cf", "a+|b+|ccc*"),
        ("re:(a|b)*a(a|b){40}", "(a|b)*a(a|b){40}"),
        ("re:[a-z_][a-z_0-9]*", "[\\_a-z][0-9\\_a-z]*"),
        ("re:(abcd){1,}e", "(abcd){1,}e"),
        ("re:a∅", "∅"),
        ("re:()", "ε"),
    ] {
        assert_eq!(rendered(&user, program, "regex").trim_end(), expected);
    }
}

#[test]
fn awkward_letters_and_names_are_read_back() {
    let user = User::new();
    let program = |letters: &str, name: &str| {
        let signature =
            format!("data l = {letters}\nstart : [l] => bool\nstart w -> null ({name} w)\n");
        user.write(
            "p.cf",
            signature + &format!("{name} (x :: y :: w) | x /= y -> {name} w\n{name} w -> w"),
        );
    };
    for letters in [
        "`|` | `\"` | `\\`",
        "`ε` | ` ` | `#`",
        "`+` | `-` | `>`",
        "`'` | `;` | `*`",
        "`<` | e | `Σ`",
    ] {
        for name in ["f", "eps", "`a b|c`", "`->`"] {
            program(letters, name);
            rendered(&user, "p.cf", "grammar");
        }
        rendered(&user, "p.cf", "regex");
    }
    program("up | down", "f");
    assert_eq!(rendered(&user, "p.cf", "grammar"), "f -> up down f | down up f | ε\n");
    user.run("describe p.cf --format regex").exits(1).warns("cannot have the letter `");
}

#[test]
fn with_no_such_family_there_is_none() {
    let user = User::new();
    let ran = user.run("describe balanced.cf --format regex").exits(1).warns("s embeds itself");
    assert_eq!(ran.stdout, "");
    user.run("describe families/two-passes.cf --format grammar").exits(1).warns("two passes");
    let doubling = String::from_iter((0..17).map(|at| format!("A{at} -> A{0} b A{0}\n", at + 1)));
    user.write("g.cfg", doubling + "A17 -> a | b");
    user.run("describe g.cfg --format regex").exits(3).warns("a grammar may be far shorter");
}
