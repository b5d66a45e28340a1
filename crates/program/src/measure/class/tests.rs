//! Each rule of `specs/classes.md`, with a near miss for each of its side conditions.

use crate::testing::checked;
use crate::{EntryArguments, Query, classify, tightest_class};

#[test]
fn each_side_condition_counts() {
    // A function of suffixes, which makes the level 1.
    let with_test = |rules: &str| format!("start w -> f null w w\n{rules}");
    let with_cast = |rules: &str| {
        let signatures = "start : [list * list] => bool\nuse : [list * [o]] => bool";
        format!("data o = O\ncast [(x, [])] -> [(x, [])]\nuse v -> null v\n{signatures}\n{rules}")
    };
    for (expected, text) in [
        // Only what the entry reaches.
        ("REG", "start w -> null w\nunused f w -> foldr f w w\ncoin -> true\ncoin -> false".into()),
        ("L", "start w -> w == tail w\ncoin -> true\ncoin -> false".into()),
        ("NL", "start w -> w == suffix w".into()),
        ("PSPACE", "start f w -> f w && null w".into()),
        // Only what can occur in the input varies.
        (
            "REG",
            "data n = Z | S n\nstart w -> at (\\Z -> true) Z w\nat f n w -> f n && null w".into(),
        ),
        ("PSPACE", "data n = Z | S n\nstart n -> at (\\Z -> true) n\nat f n -> f n".into()),
        ("L", "data n = Z | S bool\nstart n -> at (\\Z -> true) n\nat f n -> f n".into()),
        // What the input hands on to another type varies too.
        ("PSPACE", with_cast("at f v -> f v\nstart w -> at use (cast w)")),
        // A function from a fixed type is small only without choice.
        ("L", "start w -> at (\\true -> w)\nat f -> null (f true) && f true == \"1\"".into()),
        ("PSPACE", "start w -> at (\\true -> suffix w)\nat f -> f true == \"1\"".into()),
        // Linear: one call on each path.
        ("L", "start w -> f w w\nf (x :: a) b -> if x then not (f a b) else f b a".into()),
        ("P", "start w -> f w w\nf (x :: a) b -> if f a b then f b a else x".into()),
        ("P", "start w -> f w w\nf (x :: a) b -> let c = f a b in c && f b a".into()),
        ("P", "start w -> null (f w)\nf (x :: a) -> f (f a)".into()),
        ("P", "start w -> f w w\nf (x :: a) b -> any (\\y -> f a b) [true]".into()),
        // Shrinking, on every way round.
        ("PSPACE", with_test("f t (_ :: a) b -> f t a b && f t a a && t b")),
        ("PSPACE", with_test("f t (_ :: a) b -> f t b a && f t a b")),
        ("PSPACE", with_test("f t a b -> g t (a, b)\ng t (_ :: a, b) -> f t a b && f t a b")),
        ("EXPTIME", with_test("f t (x :: a) b -> f t a b && f t (x :: a) b")),
        ("EXPTIME", with_test("f t (x :: a) b -> f t (if x then a else b) b && f t a b")),
        ("EXPTIME", with_test("f t (_ :: a) b -> f (f t a) a b")),
        // Regular: one suffix, as an argument.
        ("REG", "start w -> f (true, w)\nf (b, x :: r) -> f (b /= x, r) && f (x, r)".into()),
        ("REG", "start w@(x :: r) -> case r of [] -> x | _ :: s -> start s && start w".into()),
        ("L", "start w -> f (w, w)\nf (x :: a, b) -> f (b, a)".into()),
        ("L", "start w -> null (tail w)".into()),
        ("L", "start w -> w == \"01\"".into()),
        ("L", "start b w -> b && null w".into()),
    ] {
        let program = checked(&text);
        let entry = |arguments| Query::entry(&program, "start", arguments).ok();
        let entry = entry(EntryArguments::Word).or_else(|| entry(EntryArguments::Data));
        let verdict = tightest_class(&program, entry.as_ref(), classify(&program).time_level());
        assert_eq!(verdict.class.to_string(), expected, "{text}");
    }
}
