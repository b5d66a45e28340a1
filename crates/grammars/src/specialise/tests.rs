//! Each rule for a family in `specs/classes.md`, with a near miss for each of its conditions.

use consfree_base::Budget;
use consfree_program::EntryArguments;
use consfree_program::testing::start_query;

use super::*;
use crate::Shape;

/// `ab` and `bc` read aⁿbⁿ and bⁿcⁿ.
const LIBRARY: &str = "
data letter = a | b | c
start : [letter] => bool
ab w -> w
ab (a :: w) -> skip b (ab w)
bc w -> w
bc (b :: w) -> skip c (bc w)
skip x (y :: w) | x == y -> w
past x w -> dropWhile (\\y -> x == y) w
even [] -> true
even (_ :: w) -> not (even w)
seq p q w -> q (p w)
alt p q w -> p w
alt p q w -> q w
walk (_ :: u) (_ :: v) -> walk u v
walk [] v -> null v
";

#[track_caller]
fn assert_each(expected: &str, programs: &[&str]) {
    for rules in programs {
        let query = &start_query(&format!("{LIBRARY}{rules}"), EntryArguments::Word);
        let (wanted, budget) = (query.result_value("true").unwrap(), &Budget::default());
        let max_steps = Some(step_bound(query));
        let task =
            Task { query, letters: query.letters(), wanted: Some(&wanted), max_steps, budget };
        let found = match specialise(task).and_then(Grammar::in_one_pass) {
            Ok((_, Shape::Regular)) => "Regular".to_owned(),
            Ok((_, shape)) => format!("{shape:?}"),
            Err(obstacle) => format!("{obstacle:?}"),
        };
        assert!(found.starts_with(expected), "{found} for\n{rules}");
    }
}

#[test]
fn suffixes_may_be_returned_if_nothing_embeds_itself() {
    assert_each(
        "Regular",
        &[
            "start w -> even (tail w)",
            "start w -> w == \"abb\" || (tail w, head w) == (\"b\", c)",
            "start w -> let r = past a w in even r && even w && not (null (suffix r))",
            "start w -> null (s w)\ns w -> skip a (s w)\ns w -> t w\nt (b :: w) -> id (t w)\nt w -> w",
            "start w -> null (f w)\nf (a :: w) | start w -> f w\nf w -> w",
            "start w -> even (choose w (tail w)) && walk w w",
            "start w -> case split w of (u, v) -> even u && even v\nsplit w -> (w, past a w)",
            "start w -> go id (tail w)\ngo k [] -> k true\ngo k (x :: w) -> go (\\y -> k (y /= (x == a))) w",
            "start w -> all (\\x -> x == head w) (tail w)",
            "start w -> star (\\v k -> k (skip a v)) w null\nstar p w k -> k w || p w (\\v -> star p v k)",
            // What embeds itself here leads to no word.
            "start w -> null (ab w) && false\nstart w -> null (tail w)",
        ],
    );
}

#[test]
fn one_pass_is_context_free() {
    assert_each(
        "ContextFree",
        &[
            "start w -> bc (ab w) == \"\"",
            "start w -> null (ab w) && even w",
            "start w -> even w && null (past c (ab w))",
            "start w -> null (ab w)\nstart w -> null (bc w)",
            "start w -> null (s w)\ns w -> alt id (seq (skip a) (seq s (skip b))) w",
            "start w -> null (s w)\ns w -> w\ns (a :: w) -> t w\nt w -> skip b (s w)",
            "start w -> let r = ab w; s = bc r in even r && null s && even w",
        ],
    );
}

#[test]
fn a_second_pass_is_not() {
    assert_each(
        "TwoPasses",
        &[
            "start w -> bc (peek w) == \"\"\npeek w | null (past c (ab w)) -> past a w",
            "start w -> both (\\t -> null (if t then past c (ab w) else bc (past a w)))\nboth f -> f true && f false",
            "start w -> all (\\t -> null (if t then past c (ab w) else bc (past a w))) [true, false]",
            "start w -> let u = past c (ab w); v = bc (past a w) in null v && null u",
            "start w -> null (bc (const (past a w) (null (past c (ab w)))))",
            "start w -> f w\nf [] -> true\nf (_ :: w) -> null (ab w) && f w",
        ],
    );
}

#[test]
fn two_suffixes_at_once_are_not() {
    assert_each("TakesTwoSuffixes", &["start w -> walk w (past a w)"]);
    assert_each(
        "GivesTwoSuffixes",
        &["start w -> null (fst (f w))\nf w -> (w, suffix w)\nf (a :: w) -> f w"],
    );
    assert_each("Comparison", &["start w -> past a w == past b w"]);
}

#[test]
fn a_specialisation_without_end_gives_up() {
    assert_each(
        "Nesting",
        &["start w -> f null w\nf k w -> k w\nf k (a :: w) -> f (\\v -> not (k (tail v))) w"],
    );
    let bits = Vec::from_iter((0..30).map(|it| format!("x{it}")));
    let text = format!(
        "start w -> f {}(tail w)\nf {} (y :: w) -> f {} (y == a) w",
        "true ".repeat(30),
        bits.join(" "),
        bits[1..].join(" ")
    );
    assert_each("TooLarge", &[&text]);
}
