//! All words at once: exact counts, the same answers by each method, shards, samples and limits.

use std::collections::BTreeMap;

use consfree::{Method, Options, Program, Selection, Survey};
use num_bigint::BigUint;
use serde_json::json;

use crate::user::{ROOT, User, assert_has, items};

const METHODS: [&str; 3] = ["enumerate", "symbolic", "auto"];

/// Whether, for some shift, no one at position i meets a one at about 2i plus that shift, round the
/// word. No order of the letters keeps all those pairs close.
const TANGLED: &str = "
start cs -> rotations cs cs
rotations cs (x :: xs) -> same cs cs xs
rotations cs (x :: xs) -> rotations cs xs
same cs [] ys -> true
same cs (x :: xs) [] -> same cs (x :: xs) cs
same cs (x :: xs) [y] -> if x then (if y then false else same cs xs (tail cs)) else same cs xs (tail cs)
same cs (x :: xs) (y :: z :: ys) -> if x then (if y then false else same cs xs ys) else same cs xs ys
tail (x :: xs) -> xs
";

fn power(exponent: usize) -> BigUint {
    BigUint::from(1u8) << exponent
}

fn catalan(n: u32) -> BigUint {
    (0..n).fold(power(0), |number, k| number * (4 * k + 2) / (k + 2))
}

/// The output, which must be the same by each method.
#[track_caller]
fn by_each_method(user: &User, line: &str, code: i32) -> String {
    let [first, others @ ..] =
        METHODS.map(|method| user.run(&format!("{line} --method {method}")).exits(code).stdout);
    others.iter().for_each(|other| assert!(*other == first, "{line}:\n{first:.500}\n{other:.500}"));
    first
}

#[test]
fn counts_follow_their_closed_formulas() {
    let user = User::new();
    for (program, bits, flags, count) in [
        ("dyck", 96, "", catalan(48)),
        ("dyck", 70, "--rejected", power(70) - catalan(35)),
        ("parity", 12_000, "", power(11_999)),
        ("palindrome", 128, "", power(64)),
    ] {
        let line = format!("accepts {program}.cf --min-length {bits} --max-length {bits} --count");
        assert_eq!(user.run(&format!("{line} {flags}")).exits(0).stdout, format!("{count}\n"));
    }
    let count = power(80) - 1u8;
    let ran = user.run("accepts parity.cf --max-length 80 --count --json").exits(0);
    let ran = ran.prints(&format!("\"count\":{count},\"count_text\":\"{count}\""));
    assert_eq!(ran.json()["by_length"][79]["count_text"], power(79).to_string());
}

#[test]
fn the_method_never_changes_the_output() {
    let user = User::new();
    for program in ["dyck", "chain", "palindrome"] {
        for flags in [
            "",
            "--count",
            "--rejected",
            "--limit 3",
            "--limit 65 --count",
            "--limit 700 --rejected --shard 2/3",
            "--sample 9 --seed 4",
            "--sample 9 --rejected --shard 5/7",
        ] {
            let line =
                format!("accepts {program}.cf --min-length 0 --max-length 12 --json {flags}");
            by_each_method(&user, &line, 0);
        }
    }
    for shard in ["1/1", "2/3"] {
        let [first, others @ ..] = METHODS.map(|method| {
            let flags = format!("--count --html a.html --shard {shard} --method {method}");
            user.run(&format!("accepts dyck.cf --max-length 12 {flags}")).exits(0);
            user.read("a.html")
        });
        assert!(others.iter().all(|page| *page == first), "the pages of shard {shard} differ");
    }
    let [first, second] = ["auto", "symbolic"].map(|method| {
        user.run(&format!(
            "accepts dyck.cf --max-length 30 --count --html a.html --method {method}"
        ))
        .exits(0);
        user.read("a.html")
    });
    assert!(first == second, "the pages differ past the map");
    by_each_method(&user, "equiv chain.cf palindrome.cf --max-length 12 --json", 0);
    by_each_method(&user, "equiv dyck.cf chain.cf --min-length 12 --max-length 12 --json", 1);
}

#[test]
fn a_limit_lists_the_first_words_only() {
    let user = User::new();
    let answer =
        user.run("accepts dyck.cf --max-length 1000000000 --limit 2 --json").exits(0).json();
    assert_has(&answer, json!({"accepted": ["10", "1010"], "count": 2, "complete": true}));
    assert_eq!(items(&answer["by_length"]).len(), 3);
    let first = user.run("accepts dyck.cf --min-length 59 --max-length 60 --limit 1").exits(0);
    assert_eq!(first.stdout, "10".repeat(30) + "\n");
    let answer =
        user.run("accepts dyck.cf --max-length 9 --limit 4 --rejected --json").exits(0).json();
    assert_eq!(
        (&answer["rejected"], answer.get("accepted")),
        (&json!(["0", "1", "00", "01"]), None)
    );
    // Enumeration finds it at once, where no diagram would be finished.
    user.write("a.cf", TANGLED);
    let first = user.run("accepts a.cf --min-length 200 --max-length 200 --limit 1").exits(0);
    assert_eq!(first.stdout, "0".repeat(200) + "\n");
    user.run("accepts dyck.cf --max-length 9 --limit 1 --sample 1").exits(2);
    user.run("accepts dyck.cf --max-length 9 --seed 1").exits(2).warns("--sample");
}

#[test]
fn shards_add_up_at_any_length_and_keep_their_words() {
    let user = User::new();
    for parts in [3, 4] {
        let count = |part| {
            let line = "accepts dyck.cf --min-length 40 --max-length 40 --count";
            let ran = user.run(&format!("{line} --shard {part}/{parts}")).exits(0);
            ran.stdout.trim().parse::<BigUint>().unwrap()
        };
        assert_eq!((1..=parts).map(count).sum::<BigUint>(), catalan(20));
    }
    let line = "accepts parity.cf --min-length 26 --max-length 26 --shard 700/9999";
    assert!(by_each_method(&user, line, 0).lines().count().abs_diff((1 << 25) / 9999) < 8);
}

#[test]
fn samples_are_different_accepted_words_in_order() {
    let user = User::new();
    let sample = |flags| user.run(&format!("accepts palindrome.cf {flags} --json")).exits(0).json();
    let answer = sample("--max-length 90 --sample 20 --seed 1");
    let words = Vec::from_iter(items(&answer["accepted"]).iter().map(|it| it.as_str().unwrap()));
    assert!(words.len() == 20 && words.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)));
    assert!(words.iter().all(|word| word.chars().eq(word.chars().rev())));
    assert_eq!(answer["count_text"], (power(47) - 4u8).to_string());
    assert_ne!(answer, sample("--max-length 90 --sample 20 --seed 2"));
    assert_eq!(sample("--max-length 5 --sample 99"), sample("--max-length 5"));
}

#[test]
fn each_sample_is_equally_likely() {
    let program = Program::load(format!("{ROOT}/fixtures/dyck.cf")).unwrap();
    let (mut survey, mut options) = (Survey::words(1..=6), Options::default());
    options.method = Method::Symbolic;
    let mut drawn = BTreeMap::<Vec<String>, f64>::new();
    for seed in 0..28 * 40 {
        survey.selection = Selection::Sample { size: 2, seed };
        let language = program.accepts(&survey, &options).unwrap();
        *drawn.entry(language.inputs().map(Result::unwrap).collect()).or_default() += 1.0;
    }
    // The 8 words make 28 pairs. With 27 degrees of freedom, 1 in 1,000 fair runs passes 55.5.
    let chi_squared: f64 = drawn.values().map(|times| (times - 40.0).powi(2) / 40.0).sum();
    assert!(drawn.len() == 28 && chi_squared < 55.5, "{chi_squared}: {drawn:?}");
}

#[test]
fn equiv_finds_one_word_in_trillions() {
    let (user, word) = (User::new(), "110100111010001011101001110100010111010010");
    let list = Vec::from_iter(word.chars().map(|bit| (bit == '1').to_string())).join(", ");
    user.write("a.cf", user.read("palindrome.cf") + &format!("\nstart [{list}] -> true\n"));
    let answer = user.run("equiv chain.cf a.cf --max-length 50 --json").exits(1).json();
    assert_has(&answer, json!({"equivalent": false, "witness": word, "accepted_by": "a.cf"}));
    user.run("equiv chain.cf a.cf --min-length 43 --max-length 50")
        .exits(0)
        .prints("43 to 50 bits");
}

#[test]
fn equiv_matches_data_by_how_it_is_written() {
    let user = User::new();
    let even = "\nf Z -> true\nf (S (S n)) -> f n\n";
    user.write("a.cf", format!("data n = Z | T n | S n{even}"));
    user.write("b.cf", format!("data n = S n | Z | T n{even}"));
    user.write("c.cf", format!("data n = S n | Z | T n{even}f (T (S Z)) -> true"));
    user.run("equiv a.cf b.cf --entry f --max-size 7").exits(0).prints("1 to 7 constructors");
    let answer = user.run("equiv a.cf c.cf --entry f --max-size 7 --json").exits(1).json();
    assert_has(&answer, json!({"witness": "f (T (S Z))", "accepted_by": "c.cf"}));
}

#[test]
fn a_suite_may_give_a_count_of_any_size() {
    let user = User::new();
    let suite = |bits: usize, count: &str, flags: &str| {
        let table = format!("min_length = {bits}\nmax_length = {bits}\ncount = {count}");
        user.write("a.suite.toml", format!("program = 'parity.cf'\n[language]\n{table}"));
        user.run(&format!("suite a.suite.toml {flags}"))
    };
    let has = |list: &serde_json::Value, name| items(list).contains(&json!(name));
    let long = suite(99, &format!("'{}'", power(98)), "--cross-check --json").exits(0).json();
    assert!(has(&long["cases"][0]["skipped"], "enumerate"));
    let short = suite(9, "256", "--cross-check --json").exits(0).json();
    assert!(
        ["enumerate", "symbolic"].iter().all(|it| has(&short["cases"][0]["cross_checked"], it))
    );
    suite(99, "'7'", "").exits(1).prints(&format!("found {}", power(98)));
    suite(99, &power(98).to_string(), "").exits(2).warns("in quotes");
    for count in ["'1_000'", "''", "-1", "1e3"] {
        suite(9, count, "").exits(2).warns("a string of digits");
    }
}

#[test]
fn with_no_small_diagram_the_finished_lengths_are_reported() {
    let user = User::new();
    user.write("a.cf", TANGLED);
    let lengths = |flags: &str, code| {
        let ran = user.run(&format!("accepts a.cf --count --json {flags}")).exits(code);
        items(&ran.json()["by_length"]).to_vec()
    };
    let finished = lengths("--max-length 99 --method symbolic --max-memory 2M", 3);
    assert!((4..40).contains(&finished.len()));
    let flags = format!("--max-length {}", finished.len().min(12));
    assert!(finished.starts_with(&lengths(&format!("{flags} --method enumerate"), 0)));
    // Enumeration takes over where it can finish, and nowhere else.
    let flags = "--min-length 30 --max-length 30 --shard 1/16384 --max-memory 256K";
    lengths(&format!("{flags} --method symbolic"), 3);
    assert_eq!(lengths(flags, 0), lengths(&format!("{flags} --method enumerate"), 0));
    assert!(lengths("--min-length 99 --max-length 99 --max-memory 8M", 3).is_empty());
    assert!(lengths("--min-length 99 --max-length 99 --timeout 0.1", 3).is_empty());
    assert!(lengths("--min-length 99999999999999 --max-length 99999999999999", 3).is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_address_space_ends_with_a_limit() {
    let user = User::new();
    user.write("a.cf", TANGLED);
    let line = "ulimit -v 300000; exec \"$0\" accepts a.cf --min-length 99 --max-length 99 --count";
    user.shell(line).exits(3).prints("at least 0").warns("the memory limit of");
}
