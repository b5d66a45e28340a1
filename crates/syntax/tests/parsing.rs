use consfree_syntax::{Code, MAX_NESTING, Source, parse_module, parse_term, print_module};

fn printed(text: &str) -> String {
    let (module, errors) = parse_module(text);
    assert_eq!(errors, []);
    print_module(&module)
}

/// Each error as `line:column message (hint)`.
fn errors(text: &str) -> Vec<String> {
    let source = Source::new("", text);
    let describe = |error: consfree_syntax::Diagnostic| {
        let at = source.position(error.span);
        format!("{}:{} {} ({})", at.line, at.column, error.message, error.hint.unwrap_or_default())
    };
    parse_module(source.text()).1.into_iter().map(describe).collect()
}

#[test]
fn canonical_text_prints_as_itself() {
    let text = "data t = 0 | `+` t [t * t] (t * t)\ndata void\ntype u = (t => t) * t => 'a => [t]\n\n\
                `if` : t\n`if` _ `_` (x' :: `a``b` :: []) -> (if a then b else c) (f [x, y], z)\n";
    assert_eq!(printed(text), text);
}

#[test]
fn layout_and_unicode_spellings_do_not_matter() {
    let pasted = "\t-- note\n    f : a × b ⇒ c -> d\n\n    f\u{a0}x →\n\tg ((x)) -- why\n";
    assert_eq!(printed(pasted), "f : a * b => c => d\nf x -> g x\n");
}

#[test]
fn one_run_reports_every_bad_declaration() {
    let found = errors("f x -> (g x\nok -> ok\ng x ->\nh ) -> x\n");
    let places: Vec<_> = found.iter().map(|error| error.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["1:11", "3:5", "4:3"]);
}

#[test]
fn habits_from_other_languages_are_told_what_to_write() {
    for (text, advice) in [
        ("f x = x", "write `->`"),
        ("f x => x", "write `->`"),
        ("f (x : xs) -> x", "write `::`"),
        ("f x :: xs -> x", "put brackets"),
        ("f :: list -> bool", "one colon"),
        ("# note\nf x -> x", "write `--`"),
        ("(* two\nlines *)\nf x -> x", "write `--`"),
        ("f x -> \\y -> x", "no lambdas"),
        ("f x -> fun y -> x", "no lambdas"),
        ("f x -> λy -> x", "no lambdas"),
        ("f x \\to x", "write `->`"),
        ("f x -> let y = x in y", "no `let`"),
        ("f x | x -> x", "no guards"),
        ("data t a = C a", "no parameters"),
        ("type t = A | B", "with `data`"),
        ("f x -> x\n g x -> x", "at the margin"),
    ] {
        let found = errors(text);
        assert!(found.len() == 1 && found[0].contains(advice), "{text}: {found:?}");
    }
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    let nested = |depth| format!("{}z{}", "s (".repeat(depth), ")".repeat(depth));
    assert!(parse_term(&nested(10_000)).is_ok());
    assert_eq!(parse_term(&nested(MAX_NESTING + 1)).unwrap_err().code, Code::TooLarge);
    let chain = "if a then b else ".repeat(MAX_NESTING + 1) + "c";
    assert_eq!(parse_term(&chain).unwrap_err().code, Code::TooLarge);
}
