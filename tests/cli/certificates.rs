//! `certify`, and `verify` for its output.

use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

type Edit = fn(&mut Value);

fn remove(list: &mut Value, index: usize) {
    list.as_array_mut().unwrap().remove(index);
}

#[test]
fn a_certificate_has_the_results_of_a_run_and_verifies() {
    let user = User::new();
    user.write("imports.cf", "import \"dyck.cf\"\ngo w -> any (\\x -> empty (s w) == x) w");
    for (program, query) in [
        ("dyck.cf", "1101"),
        ("dyck.cf", "101010"),
        ("dyck.cf", "''"),
        ("dyck.cf", "--term 's [true, false, true, false]'"),
        ("dyck.cf", "--term 'let f = \\x -> (x, s x) in f (suffix [true, false])'"),
        ("balanced.cf", "'(()'"),
        ("choice.cf", "--term 'loop true'"),
        ("nest.cf", "1"),
        ("nest2.cf", "111"),
        ("nest2.cf", "1111 --closures graph"),
        ("bincount.cf", "--term 'count1 [true]' --closures graph"),
        ("nondetcount.cf", "--term 'count1 [true]'"),
        ("imports.cf", "10 --entry go"),
        ("rewriting/less.trs", "--term '`<=` (s 0) 0'"),
        ("proofs/left-linear.cfg", "''"),
        ("re:(a|b)*abb", "abba"),
        ("re:a.", "az"),
    ] {
        let ran = user.run(&format!("certify {program} {query}")).exits(0);
        let results = user.results(&format!("{program} {query}"));
        assert_has(&ran.json(), json!({"kind": "certificate", "results": results}));
        let verdict = user.pipe(&ran.stdout, &format!("verify {program} - --json")).exits(0).json();
        assert_has(&verdict, json!({"valid": true, "kind": "certificate", "results": results}));
    }
}

#[test]
fn verify_says_what_each_kind_shows() {
    let user = User::new();
    let verify = |command: &str, flag: &str| {
        user.pipe(&user.run(command).stdout, &format!("verify dyck.cf - {flag}")).exits(0)
    };
    verify("certify dyck.cf 101", "").prints(
        "valid: start [true, false, true] reaches nothing outside {false}, and so is rejected\n",
    );
    verify("certify dyck.cf 1010", "").prints("reaches nothing outside {false, true}\n");
    verify("certify dyck.cf 101010101010 --entry s", "").prints("outside the 6 listed results\n");
    let proof = verify("explain dyck.cf 10 --json", "--json").json();
    assert_has(&proof, json!({"kind": "proof", "results": ["true"]}));
}

#[test]
fn the_stored_certificates_still_verify() {
    let user = User::new();
    for (program, file, results) in [
        ("nest2.cf", "nest2", json!([])),
        ("proofs/helpers.cf", "helpers", json!(["false"])),
        ("re:a*b", "foreign-letter", json!([])),
    ] {
        let ran = user.run(&format!("verify {program} proofs/{file}.certificate.json --json"));
        assert_has(&ran.exits(0).json(), json!({"valid": true, "results": results}));
    }
}

#[test]
fn a_foreign_letter_cannot_take_one_from_the_program() {
    let user = User::new();
    let certificate = user.run("certify re:a. az").exits(0).stdout;
    user.pipe(&certificate, "verify re:a. - --alphabet z").exits(1).prints("invalid");
}

#[test]
fn a_certificate_that_does_not_hold_is_refused_with_the_place_and_the_cause() {
    let user = User::new();
    let refuses = |query: &str, edits: &[(Edit, &str)]| {
        let (whole, program) =
            (user.run(&format!("certify {query}")).json(), query.split(' ').next());
        for (edit, reason) in edits {
            let mut edited = whole.clone();
            edit(&mut edited);
            let line = format!("verify {} - --json", program.unwrap());
            let answer = user.pipe(&edited.to_string(), &line).exits(1).prints(reason).json();
            assert_has(&answer, json!({"valid": false, "kind": "certificate", "results": null}));
        }
    };
    refuses(
        "dyck.cf 1010",
        &[
            (
                |it| remove(&mut it["results"], 1),
                "the query can reach true, which is not in `results`",
            ),
            (|it| it["results"][1] = json!("true "), "the query can reach true"),
            (
                |it| it["query"] = json!("start [true]"),
                "the query calls start [true], which has no row",
            ),
            (|it| it["query"] = json!("start ("), "its query does not fit this program"),
            (
                |it| remove(&mut it["tables"][1]["rows"], 0),
                "line 4, start [true, false, true, false] calls s",
            ),
            (
                |it| remove(&mut it["tables"][0]["rows"][0]["results"], 1),
                "can reach true, which is not in its row, tables[0].rows[0]",
            ),
            (
                |it| it["tables"][1]["rows"][1]["arguments"] = json!([]),
                "in tables[1].rows[1], it has 0 arguments",
            ),
            (|it| it["tables"][1]["rows"][0]["results"] = json!([99]), "there is no value 99"),
            (
                |it| it["tables"][1]["type"] = json!("bool"),
                "tables[1] is for `s` at the type `bool`",
            ),
            (
                |it| it["values"][3]["arguments"] = json!([3, 3]),
                "value 3 refers to a value that is not before it",
            ),
            (
                |it| it["values"][0] = json!({"id": 0, "model": 0}),
                "value 0 is no function of the model",
            ),
            (|it| it["values"][0] = json!({"id": 0, "closure": 9}), "there is no table 9"),
        ],
    );
    refuses(
        "nest2.cf 111",
        &[
            (|it| remove(&mut it["model"][0]["applications"], 0), "which the model does not list"),
            (|it| remove(&mut it["model"][0]["closures"], 0), "which has no row"),
            (
                |it| it["model"][0]["closures"][0]["table"] = json!(99),
                "in model[0], there is no table 99",
            ),
            (
                |it| {
                    let own = it["model"][0]["closures"][0].clone();
                    it["model"][2]["closures"].as_array_mut().unwrap().insert(0, own);
                },
                "which",
            ),
        ],
    );
    let certificate = user.run("certify dyck.cf 101").stdout;
    user.write("more.cf", user.read("dyck.cf") + "s (true :: xs) -> xs\n");
    user.pipe(&certificate, "verify more.cf -").exits(1).prints("by the rule on line 14");
}

#[test]
fn equal_values_are_one_whatever_their_ids() {
    let user = User::new();
    user.write("same.cf", "same x y -> x == y\nstart -> same (pick true) true\npick x -> x");
    let values = [0, 1].map(|id| json!({"id": id, "constructor": "true"}));
    let row =
        |arguments: Value, results: Value| json!([{"arguments": arguments, "results": results}]);
    let forged = json!({
        "version": 1, "kind": "certificate", "query": "same (pick true) true", "results": ["false"],
        "values": [values[0], values[1], {"id": 2, "constructor": "false"}], "model": [],
        "tables": [
            {"function": "pick", "type": "bool => bool", "rows": row(json!([0]), json!([1]))},
            {"function": "same", "type": "bool => bool => bool", "rows": row(json!([1, 0]), json!([2]))},
        ],
    });
    user.pipe(&forged.to_string(), "verify same.cf -")
        .exits(1)
        .prints("same true true can reach true");
}

#[test]
fn a_value_of_two_kinds_is_refused_in_either_document() {
    let user = User::new();
    for command in ["explain dyck.cf 10 --json", "certify dyck.cf 10"] {
        for (field, content) in [("graph", json!([])), ("pair", json!([0, 0])), ("model", json!(0))]
        {
            let mut document = user.run(command).json();
            document["values"][1][field] = content;
            let ran = user.pipe(&document.to_string(), "verify dyck.cf -");
            ran.exits(1).prints("value 1 is not exactly one of");
        }
    }
}

#[test]
fn a_damaged_or_huge_document_is_refused() {
    let user = User::new();
    let certificate = user.run("certify dyck.cf 101").json();
    let text = certificate.to_string();
    let with = |field: &str, value: Value| {
        let mut edited = certificate.clone();
        edited[field] = value;
        edited.to_string()
    };
    for (damaged, cause) in [
        (text[..text.len() / 2].to_owned(), "this is not a proof or a certificate: EOF"),
        ("[".repeat(100_000), "this is not a proof or a certificate"),
        (with("version", json!(2)), "this certificate has a format version"),
        (with("kind", json!("Certificate")), "its `kind` is not"),
        (with("tables", json!(null)), "this is not a certificate: invalid type: null"),
        (with("results", json!([true])), "this is not a certificate: invalid type: boolean"),
        (
            user.run("certify nest.cf 1 --closures name --max-memory 1M").exits(3).stdout,
            "missing field `query`",
        ),
    ] {
        user.pipe(&damaged, "verify dyck.cf - --json").exits(2).warns(cause).json();
    }

    // Each value doubles the one before, so the last has a text of 2^200 bytes.
    let mut huge = certificate.clone();
    let first = items(&huge["values"]).len();
    let pairs = (first..first + 200).map(|id| json!({"id": id, "pair": [id - 1, id - 1]}));
    huge["values"].as_array_mut().unwrap().extend(pairs);
    huge["tables"][0]["rows"][0]["results"].as_array_mut().unwrap().push(json!(first + 199));
    user.pipe(&huge.to_string(), "verify dyck.cf -").exits(1).prints("not in `results`");

    // The table is small, but the pairs that the rule builds from it are 2^40.
    user.write(
        "wide.cf",
        format!("coin -> true\ncoin -> false\nstart -> ({}coin)", "coin, ".repeat(39)),
    );
    let mut wide = user.run("certify wide.cf --term coin").json();
    wide["query"] = json!(format!("({}coin)", "coin, ".repeat(39)));
    user.pipe(&wide.to_string(), "verify wide.cf - --max-memory 16M")
        .exits(3)
        .warns("memory limit");
}

#[test]
fn a_limit_gives_no_certificate() {
    let ran = User::new().run("certify nest2.cf 111 --closures name --max-memory 1M").exits(3);
    let document = ran.json();
    assert_eq!((document.get("kind"), &document["complete"]), (None, &json!(false)));
}

#[test]
fn explain_names_the_command_wherever_it_rejects() {
    let user = User::new();
    for (query, is_rejected) in [
        ("dyck.cf 110", true),
        ("parity.cf 1", true),
        ("re:a*b aa", true),
        ("dyck.cf 1010", false),
        ("dyck.cf 1010 --result false", false),
        ("nest.cf 1 --closures name --max-memory 1M", false),
    ] {
        let text = user.run(&format!("explain {query}")).stdout;
        assert_eq!(text.contains("`consfree certify`"), is_rejected, "{query}: {text}");
    }
}
