use consfree::{Class, Options, ParseChild, ParseNode, Program, Query};

use super::regular::{Positions, Regular};
use super::{LETTERS, accepted, assert_automaton, letters_of, proof, row, words};
use crate::dice::{Coverage, Dice, for_all};

const NONTERMINALS: [char; 3] = ['S', 'A', 'B'];
const LONGEST: usize = 5;

/// A capital is a nonterminal.
type Body = Regular<char>;

/// Each production is on a line of its own, in this order.
#[derive(Clone)]
pub struct Grammar(pub Vec<(char, Body)>);

impl Grammar {
    pub fn random(dice: &mut Dice, is_ebnf: bool) -> Self {
        let nonterminals = &NONTERMINALS[..1 + dice.below(3)];
        let (symbols, shape) = ([&LETTERS[..2], nonterminals].concat(), dice.below(4));
        let body = |dice: &mut Dice| {
            let (letters, other) = (row(dice, &LETTERS[..2], 2), row(dice, nonterminals, 1));
            let text = match shape {
                _ if is_ebnf => {
                    return Body::random(dice, 2, &[(0, None), (1, None), (0, Some(1))], &|it| {
                        it.pick(&symbols)
                    });
                }
                0 => letters + &other,
                1 => other + &letters,
                _ => row(dice, &symbols, 4),
            };
            Regular::Sequence(text.chars().map(Regular::Atom).collect())
        };
        let more = Vec::from_iter((0..1 + dice.below(6)).map(|_| dice.pick(nonterminals)));
        Self(nonterminals.iter().chain(&more).map(|&head| (head, body(dice))).collect())
    }

    /// The file's name and its text.
    fn written(&self, dice: &mut Dice, is_ebnf: bool) -> (&'static str, String) {
        let style = if is_ebnf { 2 + dice.below(2) } else { dice.below(5) };
        let arrow = dice.pick(&["->", "→", "::=", "=>", ":", "="]);
        let (empty, end) = (dice.pick(&["ε", "λ", "eps", "''", ""]), dice.pick(&["", " ;"]));
        // A first line `S :` with nothing after it is read as a title, unless a later line has `S`.
        let could_be_title = matches!(arrow, ":" | "=")
            && written(&self.0[0].1, &String::from, "").is_empty()
            && self.0[1..].iter().all(|(head, _)| *head != 'S');
        let empty = if could_be_title && empty.is_empty() { "ε" } else { empty };
        let symbol = |it: char| match style {
            2 if it.is_uppercase() => format!("<{it} x>"),
            2 => format!("\"{it}\""),
            3 if it.is_uppercase() => format!("rule_{it}"),
            _ => it.to_string(),
        };
        let line = |(head, body): &(char, Body)| {
            let body = written(body, &symbol, if matches!(style, 0 | 4) { "" } else { " " });
            match style {
                4 => format!("<production><left>{head}</left><right>{body}</right></production>"),
                _ => format!(
                    "{} {arrow} {}{end}",
                    symbol(*head),
                    if body.is_empty() { empty } else { &body }
                ),
            }
        };
        let text = Vec::from_iter(self.0.iter().map(line)).join("\n");
        match style {
            4 => ("g.jff", format!("<structure><type>grammar</type>{text}</structure>")),
            // With a comment, no text is also a `.cf` program.
            _ => (if is_ebnf { "g.ebnf" } else { "g.cfg" }, text + "\n# end"),
        }
    }

    /// Whether the start derives `word`: the least table of the letters that each nonterminal derives.
    pub fn derives(&self, word: &str) -> bool {
        let mut ends = vec![vec![Positions::new(); word.len() + 1]; NONTERMINALS.len()];
        let index = |symbol: char| NONTERMINALS.iter().position(|&it| it == symbol);
        loop {
            let known = ends.clone();
            let atom = |&symbol: &char, at: usize| match index(symbol) {
                Some(nonterminal) => known[nonterminal][at].clone(),
                None => word[at..].starts_with(symbol).then_some(at + 1).into_iter().collect(),
            };
            for (head, body) in &self.0 {
                for (start, own) in ends[index(*head).unwrap()].iter_mut().enumerate() {
                    own.extend(body.ends(&[start].into(), &atom));
                }
            }
            if ends == known {
                return ends[0][0].contains(&word.len());
            }
        }
    }

    /// Whether each node's children are a body of the production on its line, and cover its letters in turn.
    fn is_parse_tree(&self, nodes: &[ParseNode], word: &str) -> bool {
        let name =
            |node: &ParseNode| node.nonterminal.chars().find(char::is_ascii_uppercase).unwrap();
        let fits = |node: &ParseNode| {
            let (mut symbols, mut at) = (String::new(), node.letters.start);
            for child in &node.children {
                let (symbol, letters) = match *child {
                    ParseChild::Node(index) => (name(&nodes[index]), nodes[index].letters.clone()),
                    ParseChild::Letter(at) => (word.as_bytes()[at].into(), at..at + 1),
                    _ => unreachable!(),
                };
                symbols.push(if letters.start == at { symbol } else { '?' });
                at = letters.end;
            }
            let (head, body) = &self.0[node.place.line() - 1];
            let atom = |&symbol: &char, at: usize| {
                symbols[at..].starts_with(symbol).then_some(at + 1).into_iter().collect()
            };
            *head == name(node)
                && at == node.letters.end
                && body.ends(&[0].into(), &atom).contains(&symbols.len())
        };
        nodes.iter().all(fits)
            && nodes
                .last()
                .is_some_and(|root| (name(root), &root.letters) == ('S', &(0..word.len())))
    }

    /// The bodies of a plain grammar, each with its head.
    pub fn rows(&self) -> Vec<(char, String)> {
        Vec::from_iter(self.0.iter().map(|(head, body)| (*head, written(body, &String::from, ""))))
    }
}

fn written(body: &Body, symbol: &impl Fn(char) -> String, gap: &str) -> String {
    let parts = |parts: &[Body]| Vec::from_iter(parts.iter().map(|it| written(it, symbol, gap)));
    match body {
        Regular::Atom(it) => symbol(*it),
        Regular::Sequence(row) => parts(row).join(gap).trim().to_owned(),
        Regular::Choice(alternatives) => format!("( {} )", parts(alternatives).join(" | ")),
        Regular::Repeat(part, least, most) => match (written(part, symbol, gap), least, most) {
            (part, 1, _) => format!("({part})+"),
            (part, _, None) if part.len() % 2 == 0 => format!("{{ {part} }}"),
            (part, _, None) => format!("( {part} )*"),
            (part, ..) if part.len() % 2 == 0 => format!("[ {part} ]"),
            (part, ..) => format!("({part})?"),
        },
    }
}

/// Gives the grammar's class.
fn check(grammar: &Grammar, (name, text): (&str, String), coverage: &mut Coverage) -> Class {
    let program = Program::parse_as(name, &text).unwrap();
    let mut expected = words(&LETTERS[..2], LONGEST);
    expected.retain(|word| grammar.derives(word));
    assert_eq!(accepted(&program, LONGEST, &text), expected, "of\n{text}");
    for word in expected.first().into_iter().chain(expected.last()) {
        let tree = proof(&program, word, &text).parse_tree().unwrap();
        assert!(grammar.is_parse_tree(&tree, word), "{tree:?} for {word:?} in\n{text}");
    }
    let rejected =
        words(&letters_of(&program), LONGEST).into_iter().rfind(|it| !expected.contains(it));
    if let Some(word) = rejected {
        let impasse =
            program.why_not(&Query::word(&word), &Options::default()).unwrap().impasse().unwrap();
        let is_viable = |length| expected.iter().any(|it| it.starts_with(&word[..length]));
        assert!(
            !(impasse.position + 1..=word.len()).any(is_viable),
            "{impasse:?} on {word} in\n{text}"
        );
    }
    let check = program.check();
    assert!(
        check.warnings.iter().all(|it| it.code() != "empty-language") || expected.is_empty(),
        "{text}"
    );
    if check.class == Class::Regular {
        assert_automaton(&program, LONGEST, &expected, &text);
    }
    coverage.note("some words", (3..63).contains(&expected.len()));
    coverage.note("regular", check.class == Class::Regular);
    coverage.note("context-free", check.class == Class::Time(0));
    check.class
}

#[test]
fn a_grammar_derives_what_a_table_of_all_its_derivations_has() {
    for_all(400, |dice, coverage| {
        let grammar = Grammar::random(dice, false);
        let class = check(&grammar, grammar.written(dice, false), coverage);
        let rows = grammar.rows();
        let is_plain = |row: &str| !row.contains(char::is_uppercase);
        let is_right_linear =
            rows.iter().all(|(_, row)| is_plain(&row[..row.len().saturating_sub(1)]));
        let is_left_linear = rows.iter().all(|(_, row)| is_plain(row.get(1..).unwrap_or_default()));
        assert_eq!(class == Class::Regular, is_right_linear || is_left_linear, "{rows:?}");
        coverage.note("only left-linear", is_left_linear && !is_right_linear);
        coverage.note(
            "left recursion",
            class != Class::Regular && rows.iter().any(|(head, row)| row.starts_with(*head)),
        );
        coverage.note("a cycle", rows.iter().any(|(head, row)| *row == head.to_string()));
    })
    .require(&[
        ("some words", 25),
        ("context-free", 25),
        ("only left-linear", 8),
        ("left recursion", 10),
        ("a cycle", 10),
    ]);
}

#[test]
fn so_does_one_in_ebnf() {
    for_all(300, |dice, coverage| {
        let grammar = Grammar::random(dice, true);
        check(&grammar, grammar.written(dice, true), coverage);
    })
    .require(&[("some words", 30), ("regular", 3), ("context-free", 50)]);
}
