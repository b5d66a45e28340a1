//! `describe`, in sentences and as JSON.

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
    let expected = json!({"finite": false, "shortest": "a".repeat(41), "states": null});
    assert_has(&stopped("re:(a|b)*a(a|b){40} --max-memory 16M"), expected.clone());
    assert_has(&stopped("re:[ab]*a[ab]{40}|[ab]{40}a[ab]* --max-memory 16M"), expected);
    assert_has(
        &stopped("dyck.cf --timeout 0"),
        json!({"family": null, "empty": null, "complete": false}),
    );
}
