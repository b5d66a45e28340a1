//! What `--stats` and `-v` say of the races behind an answer.

use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

/// Squares, after a scan that is cheap in every order.
const SQUARES: &str = "\
start w -> if scan w then same w (half w w) else false
scan [] -> true
scan (_ :: xs) -> scan xs
half xs [] -> xs
half (_ :: xs) (_ :: _ :: ys) -> half xs ys
same _ [] -> true
same (x :: xs) (y :: ys) -> if x == y then same xs ys else false
";

fn races(user: &User, line: &str, exit: i32) -> Vec<Value> {
    let answer = user.run(&format!("{line} --stats --json")).exits(exit).json();
    items(&answer["stats"]["races"]).to_vec()
}

#[test]
fn each_length_has_its_winner_and_what_the_others_cost() {
    let user = User::new();
    let races = races(&user, "accepts palindrome.cf --max-length 48 --count", 0);
    assert!(races.iter().map(|race| race["length"].as_u64().unwrap()).eq(1..=48));
    assert_has(
        &races[0]["winner"],
        json!({"method": "enumerate", "closures": "name", "order": null}),
    );
    assert_has(&races[47]["winner"], json!({"method": "symbolic", "closures": "name"}));
    // Read from one end, the diagram would need a node for each half of a word.
    assert!((72..1 << 20).contains(&races[47]["winner"]["peak_nodes"].as_u64().unwrap()));
    assert_has(&races[15]["others"][0], json!({"method": "enumerate", "peak_nodes": 0}));
    assert!(races[15]["others"][0]["work"].as_u64() > Some(0));
}

#[test]
fn a_run_names_the_closure_mode_that_won_and_the_one_that_lost() {
    let user = User::new();
    for (program, winner) in [("nest2.cf", "graph"), ("nest.cf", "placeholder")] {
        let [race] = &races(&user, &format!("run {program} 0110"), 0)[..] else { panic!() };
        assert_eq!(
            (&race["winner"]["closures"], &race["others"][0]["closures"]),
            (&json!(winner), &json!("name"))
        );
    }
    assert!(races(&user, "run dyck.cf 10 --engine reducer --max-depth 4 --any", 0).is_empty());
}

#[test]
fn a_way_that_did_no_work_is_not_listed_as_costly() {
    let ran = User::new().run("run chain.cf 0110 --stats").exits(0).warns("won");
    assert!(!ran.stderr.contains("lost"), "{}", ran.stderr);
}

#[test]
fn a_count_that_is_stopped_names_the_symbol_whose_diagrams_grew() {
    let user = User::new();
    // The word ends as it begins, so each letter meets each other.
    const BORDER: &str = "border w r -> not (null r) && (same w r || border w (tail r))";
    let (_, rules) = SQUARES.split_once('\n').unwrap();
    user.write("p.cf", format!("start w -> border w (tail w)\n{BORDER}\n{rules}"));
    let line = "accepts p.cf --min-length 400 --max-length 400 --count --max-memory 8M";
    let [race] = &races(&user, line, 3)[..] else { panic!() };
    assert_has(race, json!({"length": 400, "winner": null, "busiest": "same"}));
    assert!(items(&race["others"]).iter().any(|it| it["ran_out_of_memory"] == true));
    user.run(&format!("{line} --stats")).exits(3).warns("% of the work was in same.");
}

#[test]
fn verbose_shows_the_lines_of_stats_and_leaves_the_answer_alone() {
    let user = User::new();
    let line = "accepts dyck.cf --min-length 39 --max-length 40 --count";
    let (verbose, stats) =
        (user.run(&format!("{line} -v --json")), user.run(&format!("{line} --stats")));
    assert_eq!(verbose.stdout, user.run(&format!("{line} --json")).stdout);
    assert_eq!(verbose.stderr.matches(" won ").count(), 2);
    assert!(stats.stderr.contains(&verbose.stderr), "{}", stats.stderr);
}

#[test]
fn verbose_reports_on_a_long_race_before_it_ends() {
    let user = User::new();
    user.write("word", "0".repeat(15_013));
    for line in [
        "run programs/prime.cf --word-file word",
        "accepts dyck.cf --min-length 120 --max-length 120 --count",
    ] {
        let shown = user.run(&format!("{line} -v")).exits(0).stderr;
        let lines = Vec::from_iter(shown.lines());
        assert!(
            lines[1].contains("in front") && lines.last().unwrap().contains(" won "),
            "{shown}"
        );
    }
}
