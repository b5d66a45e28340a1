//! The forms that are short for core rules: what they mean, measure and say when they go wrong.

use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

fn with_program(text: &str) -> User {
    let user = User::new();
    user.write("p.cf", text);
    user
}

fn check(text: &str) -> Value {
    with_program(text).run("check p.cf --json").exits(0).json()
}

#[test]
fn each_fault_is_located_and_has_its_mend() {
    let cases = [
        ("f (x :: xs) -> let x = true in x :: xs", "not-cons-free 1:32", "reuse"),
        ("f (x :: xs) -> case xs of y :: ys -> x :: y :: ys", "not-cons-free 1:38", "reuse"),
        ("f x -> f == f", "type 1:8", "compare their results"),
        ("f p -> elem (p, not) []", "functional-constructor 1:22", "lists hold only data"),
        ("same x y -> x == y\nf -> same not id", "type 1:13", "for this use"),
        ("f x -> x == [] && x", "type 1:19", "an operand of `&&`"),
        ("f x -> case x of [] -> true | true -> true", "type 1:31", "what it matches"),
        ("f x -> case x of true -> [] | false -> x", "type 1:40", "alternatives before"),
        ("f x | [] -> x", "type 1:7", "a guard has"),
        ("f x -> let y = z; z = x in y", "unbound-variable 1:16", "put them in order"),
        ("f x -> go x where go y = go y", "unbound-variable 1:26", "rules of its own"),
        ("f -> \"01a\"", "unbound-variable 1:9", "declare the letters"),
        ("f x -> \\y y -> x", "non-linear-pattern 1:11", "`==`"),
        ("f x@(x :: _) -> x", "non-linear-pattern 1:3", "`==`"),
        ("f x -> case x of g -> x\ng -> []", "defined-symbol-in-pattern 1:18", "another name"),
        ("f (x == y) -> x", "bad-pattern 1:4", "test on the right"),
        ("f x -> y@x", "syntax 1:8", "only in patterns"),
        ("f x -> let y = x", "syntax 1:16", "`in`"),
        ("f x -> nul x", "unbound-variable 1:8", "`null`"),
        ("f (x :: xs) -> not x `elem` xs", "type 1:22", "with `f` first"),
        ("f x -> x == 3", "unbound-variable 1:13", "no numbers"),
        ("data t = A deriving", "type 1:12", "no type classes"),
        ("f : String -> bool", "type 1:5", "`[letter]`"),
        ("f x -> undefined", "unbound-variable 1:8", "leave this case out"),
        ("f x -> Just x", "unbound-variable 1:8", "give a pair"),
        ("data r = Ok list\nf x -> Ok x", "not-cons-free 2:8", "may build pairs"),
        ("let a = true :: b\nlet b = a", "type 1:5", "data is finite"),
        ("let a = not true", "type 1:9", "write a rule"),
        ("let a = [true, []]\nf -> a", "type 1:10", "one type"),
        ("a : bool\nlet a = []", "type 1:1", "does not fit"),
        ("let a = []\na -> []", "duplicate-definition 2:1", "first declared"),
    ];
    let mut wrong = Vec::new();
    for (text, fault, words) in cases {
        let user = with_program(text);
        let (found, shown) =
            (user.run("check p.cf --json").faults(), user.run("check p.cf").stderr);
        if found != [fault] || !shown.contains(words) {
            wrong.push(format!("{text}\nwanted {fault} with {words}, found {found:?}\n{shown}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_pattern_around_a_term_may_be_repeated_at_any_depth() {
    let user = with_program(
        "data t = L | N (t * bool) t\n\
         f (x :: y :: r) -> case r of [] -> y :: r | _ -> (\\z -> x :: y :: r) true\n\
         g (N (a, true) b) -> let c = a in N (a, true) b\n\
         h (x :: rest@(_ :: _)) -> case x of true -> x :: rest | false -> rest",
    );
    let results = |term: &str| user.results(&format!("p.cf --term '{term}'"));
    assert_eq!(results(r#"(f "01", f "011")"#), json!(["([true], [false, true, true])"]));
    assert_eq!(results("g (N (L, true) L)"), json!(["N (L, true) L"]));
    assert_eq!(results(r#"(h "10", h "01")"#), json!(["([true, false], [true])"]));
}

#[test]
fn an_alternative_that_is_never_taken_gets_a_warning() {
    let warnings = |alternatives: &str| {
        let text = format!("data t = A | B | C\nf x y -> case (x, y) of\n{alternatives}");
        with_program(&text).run("check p.cf --json").exits(0).faults()
    };
    let line_5 = ["unreachable-pattern 5:3"];
    assert_eq!(warnings("  (A, _) -> A\n  (z, true) -> A\n  (B, true) -> A"), line_5);
    assert_eq!(warnings("  (_, true) -> A\n  (_, false) -> A\n  _ -> A"), line_5);
    assert_eq!(warnings("  (A, []) -> A\n  (A, _ :: _) -> A\n  (A, \"01\") -> A"), line_5);
    assert!(warnings("  (A, _) -> A\n  (B, _) -> A\n  (_, true) -> A\n  _ -> A").is_empty());
    let equations = with_program("f w -> g w where g [] = true; g xs = false");
    assert_eq!(equations.run("check p.cf --json").faults(), ["unreachable-pattern 1:18"]);
    equations.write("p.cf", "start w -> g w where g [] = true; g (_ :: r) = g r");
    assert_eq!(equations.run("check p.cf --json").faults(), ["unreachable-pattern 1:22"]);
    equations.write("p.cf", "f w -> g w where g = null; g = \\r -> g (tail r)");
    assert!(equations.run("check p.cf --json").faults().is_empty());
}

#[test]
fn a_letter_that_stands_where_a_variable_would_gets_a_warning() {
    let warnings = |body: &str| {
        let text = format!("data l = a | b | C\ndata u = unit\nf w -> {body}");
        with_program(&text).run("check p.cf --json").exits(0).faults()
    };
    assert_eq!(warnings("any (\\a -> a == b) w"), ["misspelt-constructor 3:14"]);
    assert_eq!(warnings("let a = head w in a == b"), ["misspelt-constructor 3:12"]);
    for meant in ["let true = w in a", "let C = w in a", "\\unit -> a", "case w of a -> b"] {
        assert!(warnings(meant).is_empty(), "{meant}");
    }
}

#[test]
fn measures_speak_of_the_source() {
    let walk = check("start w -> case w of x :: r -> x == true && start r | _ -> true");
    assert_has(&walk, json!({"deterministic": true, "space_bound": "L", "diagnostics": []}));
    assert_eq!(items(&walk["symbols"]).len(), 1);
    assert_has(&walk["helpers"][0], json!({"name": "start.case1", "line": 1, "column": 12}));

    let user = with_program("start w -> let b =\n  (case w of _ :: r -> start r) in b");
    user.run("check p.cf").prints("start recurses through start on line 2");
    user.write("p.cf", "start w -> null (suffix w)")
        .run("check p.cf")
        .prints("of the prelude overlap");
    assert_has(&check("start w -> not (null w)"), json!({"data_order": 0, "deterministic": true}));
}

#[test]
fn proofs_dead_ends_and_statistics_name_no_made_up_symbol() {
    let user = with_program("start w@(y :: _) | y -> all (\\x ->\n  x == y) w");
    let texts = [
        user.run("explain p.cf 11 --depth all").exits(0).prints("of the prelude").stdout,
        user.run("explain p.cf 01").prints("no guard holds, up to line 1").stdout,
        user.run("run p.cf 11 --stats").warns("the lambda on line 1").stderr,
    ];
    assert!(texts[0].contains("‹the lambda on line 1, y = true›"), "{}", texts[0]);
    assert!(texts.iter().all(|text| !text.contains("start.")), "{texts:?}");
    let facts = user.run("facts p.cf 11 --json").json();
    assert_has(&facts["helpers"][0], json!({"name": "start.lambda1", "captured": ["y"]}));
}

#[test]
fn a_proof_holds_only_with_the_first_match() {
    let user = with_program("f x -> case x of true -> (x, x) == (x, true) | _ -> true");
    let term = r"--term 'all (\x -> f x) [true]'";
    let mut proof = user.run(&format!("explain p.cf {term} --json")).exits(0).json();
    user.write("proof.json", proof.to_string()).run("verify p.cf proof.json").exits(0);
    assert_eq!(proof["steps"][0]["function"], "f.case1");
    proof["steps"][0]["rule"] = json!(1);
    let refusal = user.write("proof.json", proof.to_string()).run("verify p.cf proof.json --json");
    assert!(refusal.exits(1).json()["reason"].as_str().unwrap().contains("an alternative before"));
}

#[test]
fn the_prelude_never_gets_in_the_way() {
    let user = with_program("data t = id\nnot x -> x\nf head -> (not head, id, notElem head [])");
    assert_eq!(user.results("p.cf --term 'f true'"), json!(["(true, id, true)"]));
    user.run("run rewriting/even.ari --term 'id true'").exits(2);
}

#[test]
fn large_programs_stay_near_linear() {
    let names: Vec<_> = (0..3000).map(|at| format!("C{at}")).collect();
    let alternatives = names.iter().enumerate().map(|(at, name)| match at % 3 {
        0 => format!("  ({name}, {name}) -> {name}\n"),
        1 => format!("  ({name}, _) -> C0\n"),
        _ => format!("  (_, {name}) -> C1\n"),
    });
    let (names, alternatives) = (names.join(" | "), alternatives.collect::<String>());
    let user = with_program(&format!("data t = {names}\nf x y -> case (x, y) of\n{alternatives}"));
    let term = "--term '(f C2997 C2997, f C2998 C5, f C4 C5)'";
    assert_eq!(user.results(&format!("p.cf {term}")), json!(["(C2997, C1, C0)"]));

    let doubled: String =
        (1..=200).map(|at| format!("let t{at} = N t{0} t{0}\n", at - 1)).collect();
    let constants = format!("data t = L | N t t\nlet t0 = L\n{doubled}left (N a _) -> a\n");
    assert_eq!(
        user.write("p.cf", &constants).results("p.cf --term 'left t200 == t199'"),
        json!(["true"])
    );
    let in_pattern = user.write("p.cf", constants + "f t200 -> true").run("check p.cf --json");
    assert_eq!(in_pattern.faults(), ["too-large 204:3"]);

    let bindings: String = (1..=20_000).map(|at| format!("; x{at} = not x{}", at - 1)).collect();
    user.write("p.cf", format!("start w -> let x0 = null w{bindings} in x20000"));
    assert_eq!(user.results("p.cf ''"), json!(["true"]));
    user.run("explain p.cf ''").exits(0).prints("reaches true");
}
