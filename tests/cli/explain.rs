use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

#[test]
fn a_saved_proof_verifies_in_every_closure_mode() {
    let user = User::new();
    for (program, query) in [
        ("dyck.cf", "110100"),
        ("parity.cf", "1"),
        ("nest2.cf", "0110 --closures graph"),
        ("nest.cf", "00000 --closures name --max-memory 200M"),
        ("choice.cf", "--term '(coin, coin)' --result '(true, false)'"),
        ("rewriting/fold.ari", "--term 'all (cons true nil)'"),
    ] {
        let proof = user.run(&format!("explain {program} {query} --json")).exits(0);
        assert!(items(&proof.json()["values"]).iter().all(|value| value.get("graph").is_none()));
        assert_eq!(
            user.pipe(&proof.stdout, &format!("verify {program} - --json")).exits(0).json()["valid"],
            true
        );
    }
}

#[test]
fn a_proof_from_the_first_release_still_verifies() {
    User::new().run("verify nest2.cf proofs/nest2.json").exits(0).prints("valid");
}

#[test]
fn a_stored_proof_with_helpers_and_prelude_rules_still_verifies() {
    User::new().run("verify proofs/helpers.cf proofs/helpers.json").exits(0).prints("valid");
}

#[test]
fn shared_steps_appear_once_and_deep_ones_fold() {
    let user = User::new();
    let tree = user.run("explain choice.cf --term '(not true, not true)'").exits(0).stdout;
    assert_eq!(tree.matches("not true → false").count(), 1, "{tree}");
    user.run("explain parity.cf 0000 --depth 2").prints("--depth all");
}

#[test]
fn why_not_names_the_stuck_and_the_looping_calls_with_their_paths() {
    let user = User::new();
    let answer = user.run("explain dyck.cf 11 --json").exits(1).json();
    assert_has(&answer, json!({"result": null, "results": [], "complete": true}));
    let stuck = user.run("explain chain.cf 01 --json").exits(1).json()["stuck"].take();
    assert_has(&stuck[0], json!({"function": "expect", "line": 8}));
    assert_eq!(stuck[0]["path"][0], "start [false, true]");
    user.run("explain choice.cf --term 'not (loop true)'")
        .exits(1)
        .prints("only loop")
        .prints("loop true");
    user.run("explain parity.cf 1 --result true")
        .exits(1)
        .prints("does not reach true. It has 1 result:\n  false");
    user.run("explain nest.cf 1 --closures name --max-memory 2M").exits(3).prints("unknown");
}

#[test]
fn a_damaged_proof_is_refused_at_its_first_bad_step() {
    let user = User::new();
    let proof = user.run("explain dyck.cf 1100 --json").json();
    type Edit = fn(&mut Value);
    let edits: [(Edit, Value); 9] = [
        (|it| it["steps"].as_array_mut().unwrap().reverse(), json!(0)),
        (|it| it["steps"][1]["rule"] = json!(99), json!(1)),
        (|it| it["steps"][1]["result"] = json!(4_000_000_000u32), json!(1)),
        (|it| it["steps"][2]["arguments"] = json!([]), json!(2)),
        (|it| it["steps"][2]["function"] = json!("other"), json!(2)),
        (|it| drop(it["steps"].as_array_mut().unwrap().pop()), json!(null)),
        (|it| it["values"][3]["arguments"] = json!([3, 3]), json!(null)),
        (|it| it["query"] = json!("start [true]"), json!(null)),
        (|it| it["result"] = json!(1), json!(null)),
    ];
    for (edit, step) in edits {
        let mut edited = proof.clone();
        edit(&mut edited);
        let answer = user.pipe(&edited.to_string(), "verify dyck.cf - --json").exits(1).json();
        assert_has(&answer, json!({"valid": false, "step": step}));
    }
    let text = proof.to_string();
    user.pipe(&text, "verify parity.cf -").exits(1).prints("invalid");
    user.pipe(&text[..text.len() / 2], "verify dyck.cf -").exits(2).warns("this is not a proof");
}

#[test]
fn a_step_cannot_rest_on_itself() {
    let values = json!([{"id": 0, "constructor": "true", "arguments": []}]);
    let steps = json!([{"function": "loop", "arguments": [0], "result": 0, "rule": 0}]);
    let proof =
        json!({"version": 1, "query": "loop true", "result": 0, "values": values, "steps": steps});
    User::new().pipe(&proof.to_string(), "verify choice.cf -").exits(1).prints("invalid at step 0");
}

#[test]
fn pages_keep_names_as_text_and_stay_small() {
    let user = User::new();
    user.write("a.cf", "start cs -> `</script><b>` cs\n`</script><b>` cs -> true");
    for command in ["explain a.cf 1", "accepts a.cf --max-length 2"] {
        user.run(&format!("{command} --html page.html")).exits(0);
        assert!(!user.read("page.html").contains("<b>"));
    }
    user.run("accepts dyck.cf --max-length 20 --count --html page.html").exits(0).prints("23713");
    assert!(user.read("page.html").len() < 50_000);
}

#[test]
fn a_rejected_word_leads_with_the_dead_end_that_got_furthest() {
    let word = "(".repeat(150) + &")".repeat(149);
    let ran = User::new().run(&format!("explain balanced.cf {word}")).exits(1);
    ran.prints("The word is rejected").prints("Calls that match no rule:\n  close []");
}

#[test]
fn without_a_dead_end_the_reason_is_the_proof_of_another_result() {
    let user = User::new();
    user.run("explain parity.cf 1 --result true").exits(1).prints("start w → false  (line");
    assert_eq!(user.run("explain parity.cf 1 --result true --json").json()["result"], json!(null));
    assert!(
        !user.run("explain parity.cf 1").exits(0).prints("rejected").stdout.contains("--result")
    );
}
