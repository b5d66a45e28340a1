//! Only the tables that pay are kept. The bounds here are on bytes and calls, never on time.

use serde_json::{Value, json};

use crate::user::{User, assert_has};

fn stats(user: &User, program: &str, word: &str) -> Value {
    let line = format!("run {program} --word-file word --stats --json");
    let mut answer = user.write("word", word).run(&line).exits(0).json();
    assert_eq!(answer["accepted"], true, "{program}");
    answer["stats"].take()
}

fn number(stats: &Value, field: &str) -> u64 {
    stats[field].as_u64().unwrap()
}

#[test]
fn a_loop_keeps_little_and_still_shares_its_calls() {
    let user = User::new();
    let prime = stats(&user, "programs/prime.cf", &"0".repeat(1009));
    assert!(number(&prime, "peak_memory_bytes") < 1 << 20, "{prime}");
    let twoway = stats(&user, "programs/twoway.cf", &"0".repeat(1000));
    assert!(number(&twoway, "peak_memory_bytes") < 4 << 20, "{twoway}");
    assert!(number(&twoway, "calls") < 3 * 1000 * 1000, "{twoway}");
}

#[test]
fn a_loop_with_choice_keeps_little_too() {
    let user = User::new();
    user.write(
        "p.cf",
        "start w -> true\nstart w -> try w (tail w)\n\
         try w (_ :: d) -> try w d\ntry w d@(_ :: _) -> divides d w d\n\
         divides d [] [] -> false\ndivides d w@(_ :: _) [] -> divides d w d\n\
         divides d (_ :: w) (_ :: j) -> divides d w j\ndivides d [true] _ -> false",
    );
    let guess = stats(&user, "p.cf", &"0".repeat(1009));
    assert!(number(&guess, "calls") > 1000 * 1000, "{guess}");
    assert!(number(&guess, "peak_memory_bytes") < 2 << 20, "{guess}");
}

#[test]
fn a_call_that_waits_for_many_results_is_evaluated_once() {
    let dyck = stats(&User::new(), "dyck.cf", &"10".repeat(100));
    assert_eq!(number(&dyck, "calls"), 201, "{dyck}");
}

#[test]
fn a_cubic_parser_keeps_a_quadratic_table() {
    let word = format!("00{}01", "0001".repeat(50));
    let cyk = stats(&User::new(), "programs/cyk.cf", &word);
    assert!(number(&cyk, "peak_memory_bytes") < 500 * 102 * 102, "{cyk}");
}

#[test]
fn a_long_endless_loop_is_decided() {
    let user = User::new();
    user.write("word", "0".repeat(300)).write(
        "p.cf",
        "start w -> spin w w w\nspin w (_ :: i) j -> spin w i j\n\
         spin w [] (_ :: j) -> spin w w j\nspin w [] [] -> not (spin w w w)",
    );
    assert_eq!(user.results("p.cf --word-file word"), json!([]));
}

#[test]
fn only_continuations_become_graphs() {
    let user = User::new();
    user.write(
        "sums.cf",
        "seq p q -> \\xs k -> p xs (\\ys -> q ys k)\nalt p q -> \\xs k -> choose p q xs k\n\
         sym b -> \\xs k -> case xs of x :: r -> x == b && k r\n\
         e xs k -> alt (seq e (seq (sym false) t)) t xs k\n\
         t xs k -> alt (seq t (sym true)) (sym true) xs k\nstart w -> e w null",
    );
    for (program, word) in
        [("programs/ambiguous.cf", "10".repeat(30)), ("sums.cf", "110".repeat(20) + "1")]
    {
        let stats = stats(&user, program, &word);
        assert!(number(&stats, "calls") < 500_000, "{program}: {stats}");
    }
}

/// It accepts a word that starts with 1 at once, and beside that counts to 2^2^n.
fn with_costly_branch(user: &User) {
    let rules =
        "start (true :: w) -> true\nstart (true :: w) -> count2 (true :: w) == R0 && false\n";
    user.write("p.cf", user.read("bincount.cf") + rules);
}

#[test]
fn left_recursion_with_continuations_takes_a_quadratic_table() {
    let (user, half) = (User::new(), "1101000110111001010011110000101100100111");
    let word = half.to_owned()
        + &half.chars().map(|bit| if bit == '1' { '0' } else { '1' }).collect::<String>();
    let rules = "\nas_many xs k -> alt (seq as_many as_many) (alt (around true) (around false)) xs k\n\
                 as_many xs k -> k xs\naround b -> seq (sym b) (seq as_many (sym (not b)))\n\
                 balanced w -> as_many w null";
    user.write("p.cf", user.read("programs/ambiguous.cf") + rules);
    assert!(number(&stats(&user, "p.cf --entry balanced", &word), "calls") < 10 * 80 * 80);
    let proof =
        user.run("explain p.cf --entry balanced --word-file word --max-memory 64M --json").exits(0);
    user.pipe(&proof.stdout, "verify p.cf -").exits(0);
}

#[test]
fn acceptance_needs_no_other_result() {
    let user = User::new();
    with_costly_branch(&user);
    let word = "1".repeat(12);
    let answer = user.run(&format!("run p.cf {word} --any --json")).exits(0).json();
    assert_has(&answer, json!({"accepted": true, "complete": false, "diagnostics": []}));
    user.run(&format!("run p.cf {word} --any --engine reducer")).exits(0).prints("accepted");
    user.run("run p.cf 0 --any").exits(0).prints("rejected, with no results");
    user.run(&format!("explain p.cf {word}")).exits(0);
    user.run("accepts p.cf --max-length 6 --count").exits(0).prints("63");
    user.run("accepts p.cf --max-length 5 --count --closures name --method enumerate")
        .exits(0)
        .prints("31");
    user.write("p.suite.toml", format!("program = \"p.cf\"\naccept = [\"{word}\"]"));
    user.run("suite p.suite.toml").exits(0);
}

#[test]
fn explain_takes_the_memory_of_a_run() {
    let user = User::new();
    user.write("word", "0".repeat(20_000) + "1");
    user.write("p.cf", "start w | null (tail (suffix w)) -> true");
    user.run("explain p.cf --word-file word --max-memory 64M").exits(0);
    user.write("word", "0".repeat(2003));
    let stuck = user.read("programs/prime.cf") + "odd w -> start w && head []";
    let why_not = user
        .write("p.cf", stuck)
        .run("explain p.cf --entry odd --word-file word --max-memory 8M --json");
    assert_has(&why_not.exits(1).json(), json!({"stuck_count": 1, "all_calls_examined": true}));
}
