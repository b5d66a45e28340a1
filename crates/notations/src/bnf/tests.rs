use super::*;
use crate::model::Symbol;

/// Its productions, with nonterminals in angles and parts as `<>`; and its warnings.
fn read(text: &str) -> (String, Vec<String>) {
    let description = read_grammar(text, false).unwrap_or_else(|it| panic!("{text}: {it:?}"));
    let Model::Grammar(grammar) = &description.model else { unreachable!() };
    let name = |at: usize| {
        let it = &grammar.nonterminals[at];
        if it.is_part { "" } else { it.name.as_str() }
    };
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Letter(letter) => format!(" {}", &description.letters[letter]),
        Symbol::Nonterminal(at) => format!(" <{}>", name(at)),
    };
    let productions = grammar.productions.iter();
    let productions = productions
        .map(|it| format!("{}:{}", name(it.head), String::from_iter(it.body.iter().map(symbol))));
    (
        Vec::from_iter(productions).join(" / "),
        description.warnings.into_iter().map(|it| it.message).collect(),
    )
}

#[test]
fn each_way_to_type_one_grammar_gives_its_productions_and_no_warning() {
    for text in [
        "S -> aSb | ε",
        "S→aSb|λ",
        "S ::= a S b | epsilon",
        "S => aSb |",
        "S = 'a' S 'b' | '' ;",
        "S = \"a\", S, \"b\" | \"\".",
        "S\n  : a S b\n  | %empty\n  ;",
        "<S> ::= a<S>b | <empty>",
        "< S > ::= a < S > b | Λ",
        "S -> aSb\nS -> eps",
        "S -> aSb;  S -> ;",
        "S -> aSb\n  -> ε",
        "S -> a S\n     b |\n     ε",
        "Exercise 3: Bob's grammar\nG = (V, Σ, R, S)\n=====\n\n1. S -> aSb // first\n(2) S -> /* none */",
        "Name: Ada\nS = aSb | ε",
        "Grammar:\nS: aSb | ε",
        "G: 𝑆 −→ 𝑎𝑆𝑏\u{a0}∣ 𝜖\u{c}",
        "```\n# one\n-- two\nS -> “a” S ‘b’ | ǫ\n```",
    ] {
        assert_eq!(read(text), ("S: a <S> b / S:".to_owned(), Vec::new()), "{text}");
        assert!(looks_like_grammar(text), "{text}");
    }
}

#[test]
fn the_file_shows_where_its_symbols_end_and_which_are_operators() {
    for (text, productions) in [
        ("S -> 0S1 | 01", "S: 0 <S> 1 / S: 0 1"),
        ("S -> aS1 | S'\nS1 -> b\nS' -> c", "S: a <S1> / S: <S'> / S1: b / S': c"),
        ("E -> E + E | (E) | id", "E: <E> + <E> / E: ( <E> ) / E: id"),
        ("E -> E <= E | f(E,x) | -E | x", "E: <E> <= <E> / E: f ( <E> , x ) / E: - <E> / E: x"),
        ("e -> e+t | t\nt -> num", "e: <e> + <t> / e: <t> / t: num"),
        ("T -> T -> T | int", "T: <T> -> <T> / T: int"),
        ("s -> e\ne -> id = e ; | x ;", "s: <e> / e: id = <e> ; / e: x ;"),
        ("s:\n  id = id\n  | x", "s: id = id / s: x"),
        ("S -> NP VP\nNP -> she\nVP -> runs", "S: <NP> <VP> / NP: she / VP: runs"),
        ("<if> ::= if <b>\n<b> ::= true | false", "if: if <b> / b: true / b: false"),
        ("<b> ::= true | false", "b: true / b: false"),
        ("S = aA\nA : bB\nB -> #", "S: a <A> / A: b <B> / B: #"),
        ("D -> 0 | 1 | ... | 4", "D: 0 / D: 1 / D: 2 / D: 3 / D: 4"),
        ("d -> 'a'..'c' | \"-\" [0-1]", ": a / : b / : c / d: <> / : 0 / : 1 / d: - <>"),
        ("l -> x (and x)* y?", ": and x <> / : / : y / : / l: x <> <>"),
        ("l -> '[' { 'x' } ']'", ": x <> / : / l: [ <> ]"),
        ("b -> { s }\ns -> ( | )", "b: { <s> } / s: ( / s: )"),
    ] {
        assert_eq!(read(text), (productions.to_owned(), Vec::new()), "{text}");
    }
}

#[test]
fn another_plausible_reading_is_warned_of() {
    for (text, warning) in [
        ("S -> aSb | S S | bSa | ε", "`aSb` is read as 3 symbols, but could be one letter"),
        ("E -> E+E | id", "`id` is read as 2 symbols, but could be one letter"),
        ("S -> a S b | ab", "`ab` is read as one letter"),
        ("s -> asb | ε", "`asb` is read as one letter"),
        ("S -> aA | b", "`A` has no rule, so it is read as a letter"),
        ("expr -> exrp + x | x", "`exrp` has no rule, so it is read as a letter"),
        ("S -> 0S1 | 1\nS1 -> 0", "`S1` is read as one nonterminal, as it has a rule"),
        ("S -> <S>S | ε", "`<S>` is read as one nonterminal"),
        ("E -> λ x . E | x", "`λ` is read as the empty word, although it stands beside a symbol"),
        ("S -> aS | e", "`e` is read as a letter"),
        ("S -> (a|b)c", "the brackets around this bar are read as letters"),
        ("S -> aA/b\nA -> a", "`/` is read as a letter"),
        ("S -> ab*", "`*` is read as a letter"),
        ("<l> ::= x { , x }", "`{` is read as a letter"),
        ("R -> R + R | R* | a", "this `+` is read as EBNF's repetition"),
        ("E -> E '+' E | ( E ) | 'a'", "these brackets are read as EBNF's, and only group"),
        ("S -> a S | b # the base", "this `#` and the words after it are read as letters"),
        ("E -> E || E | x", "`||` is read as two bars, with the empty word between them"),
        ("S -> aA;\nA -> b", "this `;` is read as a letter"),
        (
            "S → aSb,\nS → λ.",
            "the commas and full stops that end the rules are not read as letters",
        ),
        ("S -> a\nb", "this line is read as more of the alternative above"),
        ("S aA | b\nA -> c", "this line is skipped as a title"),
        ("Start symbol: B\nA -> aB\nB -> b", "this line is skipped, so it does not set the start"),
        ("<s> ::= a <t> | b", "the nonterminal `t` has no rule, so it derives no word"),
        ("S -> aA | b\nA -> aA", "the nonterminal `A` derives no word"),
        ("S -> a\nA -> b", "the nonterminal `A` is never reached from `S`"),
    ] {
        assert_eq!(read(text).1, [warning], "{text}");
    }
}

#[test]
fn a_first_name_with_only_a_colon_is_a_title_unless_it_is_used() {
    let warnings = read_grammar("G:\nS: a", false).unwrap().warnings;
    assert!(warnings[0].hint.as_ref().unwrap().contains("with `ε`"), "{warnings:?}");
    assert_eq!(read("G:\nS: a").0, "S: a");
    assert_eq!(read("G: ε\nS: a").0, "G: / S: a");
    assert_eq!(read("S:\nS: aS"), ("S: / S: a <S>".to_owned(), Vec::new()));
}

#[test]
fn a_fault_is_named_at_its_place() {
    for (text, place, cause) in [
        ("S -> aSBc | abc\ncB -> Bc", "cB", "not context-free"),
        ("S -> AB\nAB -> c\nA -> a", "AB", "not context-free"),
        ("S -> a S B | a\na B -> b", "a B", "not context-free"),
        ("S -> a S B | a\nB -> b\naB -> b", "aB", "not context-free"),
        ("S -> aA\nA - b", "-", "not an arrow"),
        ("S -> a\n\nwhere S is the start", "where S is the start", "no arrow"),
        ("S -> \"a | b", "\"", "never closed"),
        ("S -> a /* b", "/*", "never closed"),
        ("S -> '+' ( a ]", "]", "another kind"),
        ("just words", "just words", "no rules"),
    ] {
        let fault = read_grammar(text, false).expect_err(text);
        assert_eq!(&text[fault.span.range()], place, "{text}");
        assert!(fault.message.contains(cause), "{fault:?}");
    }
}

#[test]
fn a_program_with_a_slip_does_not_look_like_a_grammar() {
    for text in [
        "start w -> null w |",
        "data l = a | b\nA -> a |",
        "start :: [Bool] -> Bool",
        "f : a =>",
        "x -> (",
    ] {
        assert!(!looks_like_grammar(text), "{text}");
    }
}
