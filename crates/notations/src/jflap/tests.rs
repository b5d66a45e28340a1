use super::*;
use crate::model::{Automaton, Label, Shape};

fn read(kind: &str, content: &str) -> Result<Description, Diagnostic> {
    let text = format!("<structure><type>{kind}</type>{content}</structure>");
    read_jflap(&text, Acceptance::FinalState)
}

/// Of the states 0, which is initial, and 1, which is final. A move is `from to read pop push`, with
/// `_` for nothing.
fn with_moves(kind: &str, moves: &[&str]) -> (Automaton, Vec<String>) {
    let mut content =
        "<state id='0'><initial/></state><state id='1' name='end'><final/></state>".to_owned();
    for fields in moves.iter().map(|it| it.split(' ').zip(["from", "to", "read", "pop", "push"])) {
        let fields = fields.map(|(text, tag)| format!("<{tag}>{}</{tag}>", text.replace('_', "")));
        content += &format!("<transition>{}</transition>", String::from_iter(fields));
    }
    let Ok(Description { model: Model::Automaton(it), warnings, .. }) = read(kind, &content) else {
        panic!("{content} is not read")
    };
    (it, warnings.into_iter().map(|it| it.message).collect())
}

#[test]
fn a_label_is_a_word_or_a_range() {
    let (automaton, warnings) = with_moves("fa", &["0 1 ab", "0 1 [a-e]", "0 1 _", "0 1 ["]);
    let labels = Vec::from_iter(automaton.transitions.iter().map(|it| &it.reads));
    assert!(matches!(labels[1], Label::OneOf(letters) if letters.len() == 5));
    assert_eq!(Vec::from_iter(labels.iter().map(|it| it.length())), [2, 1, 0, 1]);
    assert_eq!(Vec::from_iter(automaton.states.iter().map(|it| &it.name)), ["q0", "end"]);
    assert!(warnings.is_empty(), "{warnings:?}");
}

#[test]
fn a_label_that_was_meant_otherwise_is_warned_of_once() {
    for (label, reading) in [
        ("a,b", "as 3 letters, and not as a choice"),
        ("0..9", "as 4 letters, and not as a range"),
        ("λ", "as 1 letter, and not as empty"),
        ("[a,c]", "as one letter from `a` to `c`"),
    ] {
        let (_, warnings) = with_moves("fa", &[&format!("0 1 {label}"), &format!("1 1 {label}")]);
        assert_eq!(warnings, [format!("JFLAP reads `{label}` {reading}")]);
    }
}

#[test]
fn deterministic_has_the_textbooks_meaning() {
    let has_choice = |kind, moves: &[&str]| with_moves(kind, moves).0.choice().is_some();
    assert!(!has_choice("fa", &["0 1 a", "0 1 a", "0 0 ba", "0 1 bb", "1 1 a"]));
    assert!(has_choice("fa", &["0 1 _"]) && has_choice("fa", &["0 1 [a-c]", "0 0 ba"]));
    assert!(!has_choice("pda", &["0 1 _ Z Z", "0 0 a A _", "1 1 a AZ _", "1 0 a AA _"]));
    assert!(has_choice("pda", &["0 1 _ A A", "0 0 a AZ _"]));
}

#[test]
fn an_empty_language_is_warned_of_with_its_cause() {
    let causes = |kind, moves: &[&str]| with_moves(kind, moves).1.concat();
    assert!(causes("fa", &["1 0 a"]).ends_with("no run reaches a final state"));
    assert!(causes("pda", &["0 1 a z az"]).ends_with("it pops `z`, but its stack starts with `Z`"));
    // Only an odd number of A's can come to lie on the Z.
    let mut moves = vec!["0 0 a Z AZ", "0 0 a A AAA", "0 1 b AAZ _"];
    assert!(causes("pda", &moves).ends_with("no run reaches a final state"));
    moves.push("0 0 c A _");
    assert_eq!(causes("pda", &moves), "");
}

#[test]
fn version_8_lists_its_start_and_its_longer_symbols() {
    let text = "<structure type='grammar'>
        <structure type='terminal_alph'><symbol>i</symbol><symbol>if</symbol></structure>
        <structure type='variable_alph'><symbol>(a)</symbol><symbol>(s)</symbol></structure>
        <structure type='start_var'><value>(s)</value></structure>
        <structure type='production_set'>
            <production><lhs>(a)</lhs><rhs/></production>
            <production><lhs>(s)</lhs><rhs>ifi (a)</rhs></production>
        </structure></structure>";
    let Description { letters, model, .. } = read_jflap(text, Acceptance::FinalState).unwrap();
    let Model::Grammar(grammar) = model else { panic!("it is a grammar") };
    assert_eq!(letters.names(), ["if", "i"]);
    assert_eq!((&*grammar.nonterminals[0].name, grammar.shape()), ("(s)", Shape::RightLinear));
}

#[test]
fn what_has_no_context_free_language_is_refused_by_name() {
    for (kind, content, cause) in [
        ("mealy", "", "Mealy machines"),
        ("lsystem", "", "L-systems"),
        ("turing", "", "Turing machine"),
        ("fa", "<state id='0'/>", "no initial state"),
        ("grammar", "<production><left>aS</left></production>", "not context-free"),
        ("re", "<expression>a+</expression>", "lacks a side"),
    ] {
        let fault = read(kind, content).unwrap_err();
        assert!(fault.message.contains(cause), "{fault:?}");
    }
}
