use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

fn texts(facts: &Value, ids: &Value) -> Vec<String> {
    let text = |id: &Value| {
        facts["values"][id.as_u64().unwrap() as usize]["text"].as_str().unwrap().to_owned()
    };
    items(ids).iter().map(text).collect()
}

/// Each call as `text: results`.
fn calls(facts: &Value) -> Vec<String> {
    let line = |call: &Value| {
        format!(
            "{}: {}",
            call["text"].as_str().unwrap(),
            texts(facts, &call["results"]).join(" | ")
        )
    };
    items(&facts["calls"]).iter().map(line).collect()
}

#[test]
fn every_call_of_the_source_is_listed_with_its_results() {
    let facts = User::new().run("facts parity.cf 10").exits(0).json();
    let expected = [
        "not true: false",
        "start []: true",
        "start [false]: true",
        "start [true, false]: false",
        "same true: true",
    ];
    assert_eq!(calls(&facts), expected);
    assert_eq!(
        texts(&facts, &facts["domain"]),
        ["[]", "false", "true", "[false]", "[true, false]"]
    );
    assert_eq!(texts(&facts, &facts["results"]), ["false"]);
}

#[test]
fn values_refer_only_to_earlier_ones_and_the_dump_is_repeatable() {
    let user = User::new();
    for (query, kind) in [
        ("chain.cf 0110", "closure"),
        ("nest2.cf 011", "graph"),
        ("machine-quadratic.cf 1", "pair"),
    ] {
        let ran = user.run(&format!("facts {query}")).exits(0);
        assert_eq!(ran.stdout, user.run(&format!("facts {query}")).stdout);
        let facts = ran.json();
        assert!(items(&facts["values"]).iter().any(|value| value.get(kind).is_some()), "{query}");
        for (index, value) in items(&facts["values"]).iter().enumerate() {
            let parts = json!([value["arguments"], value["pair"], value["graph"]]).to_string();
            let mut ids = parts
                .split(|c: char| !c.is_ascii_digit())
                .filter_map(|id| id.parse::<usize>().ok());
            assert!(value["id"] == index && ids.all(|id| id < index), "{value}");
        }
    }
}

#[test]
fn the_exhaustive_engine_lists_every_call_and_the_round_of_each_statement() {
    let user = User::new();
    let facts = user.run("facts parity.cf 1 --engine exhaustive").exits(0).json();
    let expected = [
        "not false: true",
        "not true: false",
        "start []: true",
        "start [true]: false",
        "same false: false",
        "same true: true",
    ];
    assert_eq!(calls(&facts), expected);
    let round = |term: &str| {
        items(&facts["statements"]).iter().find(|it| it["term"] == term).unwrap()["round"].as_u64()
    };
    let rounds = ["true", "start []", "start xs", "not (start xs)", "start [true]"].map(round);
    assert_eq!(rounds, [0, 1, 2, 3, 4].map(Some));
}

#[test]
fn the_exhaustive_engine_refuses_a_large_table_with_its_size() {
    let user = User::new();
    let ran = user.run(&format!("facts chain.cf {} --engine exhaustive", "01".repeat(30)));
    assert_eq!(ran.exits(3).warns("would have about 2^").json()["complete"], false);
}

#[test]
fn lowered_relations_have_rows_that_fit_their_columns() {
    for (engine, relation) in [("demand", "step"), ("exhaustive", "above")] {
        let lowered = User::new()
            .run(&format!("facts nest.cf 1 --lowered --engine {engine}"))
            .exits(0)
            .json();
        let relations = items(&lowered["relations"]);
        assert!(
            relations.iter().any(|it| it["name"] == relation && !items(&it["rows"]).is_empty())
        );
        for it in relations {
            assert!(
                items(&it["rows"])
                    .iter()
                    .all(|row| items(row).len() == items(&it["columns"]).len())
            );
        }
    }
}

#[test]
fn tsv_has_a_file_for_each_relation_and_names_stay_text() {
    let user = User::new();
    user.write("a.cf", "start cs -> `=a\tb` cs\n`=a\tb` [] -> true");
    user.run("facts a.cf '' --format tsv --output out").exits(0);
    let expected = "call\tfunction\ttext\n0\tstart\tstart []\n1\t\\=a\\tb\t`=a\\tb` []\n";
    assert_eq!(user.read("out/call.tsv"), expected);
    user.run("facts a.cf '' --format tsv --output out --no-header").exits(0);
    assert_eq!(user.read("out/call_result.tsv"), "0\t2\n1\t2\n");
}

#[test]
fn raw_tsv_keeps_names_as_they_are() {
    let user = User::new();
    user.write("a.trs", r#"(VAR x) (RULES +(x) -> \(x)  \(x) -> "a(x)  "a(x) -> x  z -> 0)"#);
    for (flags, file) in [("", "out/call.tsv"), ("--lowered --no-optimise", "out/function.tsv")] {
        user.run(&format!("facts a.trs --term '`+` 0' --format tsv --output out --raw {flags}"))
            .exits(0);
        for name in ["+", "\\", "\"a"] {
            assert!(user.read(file).contains(&format!("\t{name}\t")), "{name} in {file}");
        }
    }
}

#[test]
fn a_tsv_folder_holds_one_dump_and_other_peoples_files() {
    let user = User::new();
    let dump = |folder: &str, flags: &str| {
        user.write(format!("{folder}/notes.tsv"), "1\t2\n");
        user.run(&format!("facts parity.cf 1 --format tsv --output {folder} {flags}")).exits(0);
        let entries = std::fs::read_dir(user.path(folder)).unwrap();
        entries.map(|entry| entry.unwrap().file_name()).collect::<std::collections::BTreeSet<_>>()
    };
    let kinds = ["", "--engine exhaustive", "--lowered", "--lowered --engine exhaustive"];
    for (index, new) in kinds.iter().enumerate() {
        let alone = dump(&format!("alone{index}"), new);
        for old in kinds {
            for header in ["", "--no-header"] {
                dump("out", &format!("{old} {header}"));
                assert_eq!(dump("out", new), alone, "`{new}` after `{old} {header}`");
            }
        }
    }
    user.write("mine/type.tsv", "1\tmine\n").write("mine/statement.tsv", "date\tsum\n");
    let files = dump("mine", "");
    for name in ["notes.tsv", "type.tsv", "statement.tsv"] {
        assert!(files.contains(std::ffi::OsStr::new(name)), "{name}");
    }
}

#[test]
fn a_stop_of_lowered_fits_its_schema() {
    let line = "facts machine-exponential.cf 1 --lowered --engine exhaustive --max-memory 4M";
    assert_has(&User::new().run(line).exits(3).json(), json!({"complete": false, "relations": []}));
}

#[test]
fn as_text_each_fact_has_a_line_of_its_own_in_the_round_of_its_lowest_derivation() {
    let user = User::new();
    let query = format!("dyck.cf {}", "10".repeat(40));
    let text = user.run(&format!("facts {query} --format text")).exits(0).stdout;
    let statement = |line: &'_ str| {
        Some(line.strip_prefix("  #")?.split_once(' ')?.1.split("  (").next()?.to_owned())
    };
    let statements = std::collections::BTreeSet::from_iter(text.lines().filter_map(statement));
    let facts = user.run(&format!("facts {query}")).json();
    let count: usize = items(&facts["calls"]).iter().map(|it| items(&it["results"]).len()).sum();
    assert_eq!(statements.len(), count);
    // Halving 40 pairs takes 6 rounds, where taking one at a time would take 39.
    assert!(
        text.contains("in rounds 0 to 8.") && statements.contains("s w[2..] ≈ w[78..]"),
        "{text:.400}"
    );
}

#[test]
fn as_text_the_exhaustive_engine_has_the_rounds_of_its_json() {
    let user = User::new();
    for query in ["dyck.cf 1010", "nest.cf 1", "proofs/helpers.cf 1"] {
        let facts = user.run(&format!("facts {query} --engine exhaustive")).exits(0).json();
        let rounds = items(&facts["statements"]).chunk_by(|a, b| a["round"] == b["round"]);
        let text = user.run(&format!("facts {query} --engine exhaustive --format text")).stdout;
        let shown = text.split("\n\n").filter(|it| it.starts_with("round "));
        assert!(shown.map(|it| it.lines().count() - 1).eq(rounds.map(<[_]>::len)), "{query}");
    }
}

#[test]
fn a_page_changes_no_other_output_and_a_limit_leaves_no_rounds() {
    let user = User::new();
    let with_page = user.run("facts nest2.cf 11 --html page.html").exits(0);
    assert_eq!(with_page.stdout, user.run("facts nest2.cf 11").stdout);
    assert!(user.read("page.html").contains("type=\"range\""));
    let stopped = user.run("facts nest.cf 1 --format text --closures name --max-memory 1M");
    assert_eq!(stopped.exits(3).warns("memory limit").stdout, "");
    for flags in ["--lowered", "--json", "--output x", "--engine reducer", "--html dyck.cf"] {
        user.run(&format!("facts dyck.cf 10 --format text {flags}")).exits(2);
    }
}
