//! `subset`, and `exact` in both comparisons.

use serde_json::{Value, json};

use crate::user::{User, assert_has};

#[track_caller]
fn assert_witness(user: &User, arguments: &str, witness: Value) {
    let answer =
        user.run(&format!("subset {arguments} --json")).exits(i32::from(!witness.is_null())).json();
    let exact = !witness.is_null() || !arguments.contains("--max-");
    assert_has(
        &answer,
        json!({"subset": witness.is_null(), "witness": witness, "exact": exact, "complete": true}),
    );
}

#[test]
fn any_two_programs_are_compared_up_to_a_length_by_each_method() {
    let user = User::new();
    for method in ["auto", "enumerate", "symbolic"] {
        for (programs, witness) in [
            ("programs/w4.cf programs/ww.cf", json!(null)),
            ("programs/ww.cf programs/w4.cf", json!("00")),
            ("programs/ww.cf parity.cf", json!(null)),
            ("programs/ww.cf palindrome.cf", json!("0101")),
        ] {
            assert_witness(
                &user,
                &format!("{programs} --max-length 12 --method {method}"),
                witness,
            );
        }
    }
    assert_witness(&user, "programs/w4.cf programs/ww.cf --max-length 80", json!(null));
    assert_witness(
        &user,
        "palindrome.cf programs/ww.cf --min-length 40 --max-length 40",
        json!(format!("{0}11{0}", "0".repeat(19))),
    );
}

#[test]
fn a_letter_that_only_one_has_counts_against_that_one() {
    let user = User::new();
    user.write("ab.cf", "data l = b | a\nstart w -> notElem b (tail w)");
    for length in ["", "--max-length 6"] {
        assert_witness(&user, &format!("re:a{{2}}a*|bac ab.cf {length}"), json!("bac"));
        assert_witness(&user, &format!("ab.cf re:.a*|c {length}"), json!(null));
        assert_witness(&user, &format!("ab.cf re:aa*|c {length}"), json!("b"));
        assert_witness(&user, &format!("re:ab re:a[bc] {length}"), json!(null));
        assert_witness(&user, &format!("re:a[bc] re:ab {length}"), json!("ac"));
    }
}

#[test]
fn other_data_is_compared_by_size() {
    let user = User::new();
    let numbers = |rules: &str| format!("data n = Z | S n\nstart Z -> true\n{rules}");
    user.write("even.cf", numbers("start (S (S n)) -> start n"))
        .write("all.cf", numbers("start (S n) -> start n"));
    assert_witness(&user, "even.cf all.cf --max-size 9", json!(null));
    assert_witness(&user, "all.cf even.cf --max-size 9", json!("start (S Z)"));
}

#[test]
fn the_empty_word_gets_a_note_where_the_lengths_leave_it_out() {
    let user = User::new();
    user.write("all.cf", "start w -> and w").write("some.cf", "start w -> or w");
    let ran = user
        .run("subset all.cf some.cf --max-length 4 --json")
        .exits(0)
        .warns("only all.cf accepts");
    assert_has(&ran.json(), json!({"subset": true, "fails_on_empty_word": true, "exact": false}));
    assert_witness(&user, "all.cf some.cf", json!(""));
}

#[test]
fn an_answer_is_exact_only_with_a_witness_or_with_no_length() {
    let user = User::new();
    for (arguments, exit, exact) in [
        ("parity.cf parity.cf", 0, true),
        ("parity.cf parity.cf --max-length 5", 0, false),
        ("parity.cf dyck.cf --max-length 5", 1, true),
        ("parity.cf parity.cf --timeout 0", 3, false),
    ] {
        for command in ["equiv", "subset"] {
            let answer = user.run(&format!("{command} {arguments} --json")).exits(exit).json();
            assert_has(&answer, json!({"exact": exact, "complete": exit != 3}));
        }
    }
}

#[test]
fn a_context_free_language_is_compared_with_a_regular_one_at_every_length() {
    let user = User::new();
    user.write(
        "even.cf",
        "start w -> even (suffix w) && even w\neven w -> foldl (\\e _ -> not e) true w",
    );
    user.write("late.cf", format!("start w -> not ({})", "last w && ".repeat(2) + "head w"));
    let deep = "1".repeat(60) + &"0".repeat(60);
    for (programs, witness) in [
        ("dyck.cf even.cf", json!(null)),
        ("dyck.cf late.cf", json!(null)),
        ("dyck.cf parity.cf", json!("10")),
        ("dyck.cf re:(1{1,59}0+)+", json!(deep)),
        ("notations/anbn.jff re:a*b*", json!(null)),
        ("notations/anbn.jff re:a*", json!("ab")),
        ("notations/anbn-grammar.jff families/padded.cf", json!("")),
        ("families/sums.cf re:[(01].*", json!(null)),
        ("families/sums.cf re:.|.[^+].*", json!("0+0")),
        ("notations/sums.cfg even.cf", json!("id")),
    ] {
        assert_witness(&user, programs, witness);
    }
}

#[test]
fn any_other_pair_needs_a_length() {
    let user = User::new();
    for (programs, fault) in [
        ("parity.cf dyck.cf", "not-regular 6:1"),
        ("dyck.cf dyck.cf", "not-regular 6:1"),
        ("palindrome.cf parity.cf", "not-context-free 6:1"),
    ] {
        let ran = user.run(&format!("subset {programs} --json")).exits(2);
        assert_eq!(ran.warns("undecidable").warns("--max-length 20").faults(), [fault]);
    }
}
