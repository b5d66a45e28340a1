//! Whether the `;` at the end of a rule is a letter. It is not if every rule has one.
//!
//! ```text
//! S -> aA ;      stmt -> id = expr ;
//! A -> b ;       expr -> id
//! ```

use super::Doubts;
use super::lexer::{Kind, Piece};
use super::rules::Rule;
use super::style::quotes_punctuation;

/// Splits the lines that have several rules, and drops the marks that only end a rule.
pub(super) fn without_endings<'t>(lines: Vec<Rule<'t>>, doubts: &mut Doubts) -> Vec<Rule<'t>> {
    let (mut rules, mut open) = (Vec::new(), Vec::new());
    for line in lines {
        let first = rules.len();
        rules.extend(line.split());
        open.push(rules.len() - 1);
        for rule in rules[first..].iter_mut().rev().skip(1) {
            rule.body.pop();
        }
    }
    let endings = Vec::from_iter(open.iter().map(|&at| ending(&rules[at])));
    let pieces = || rules.iter().flat_map(|rule| &rule.body);
    let has_quotes = pieces().any(|it| it.kind == Kind::Quoted);
    let (last, others) = endings.split_last().expect("there is a rule");
    let others_end_in =
        |marks: &str| others.iter().all(|it| it.is_some_and(|it| marks.contains(it)));

    // Books set their rules as a sentence, with commas and a full stop.
    let is_sentence =
        (others_end_in(",.") && *last == Some('.') && (rules.len() > 1 || has_quotes))
            || (others_end_in(",") && others.len() > 1);
    let marks = match last {
        Some(';') if others_end_in(";") => ";",
        _ if is_sentence => ",.",
        _ if quotes_punctuation(pieces()) => ";",
        _ => "",
    };
    for (at, ending) in open.into_iter().zip(&endings) {
        let (Some(mark), Some(piece)) = (*ending, rules[at].body.last_mut()) else { continue };
        let place = piece.end() - 1..piece.end();
        if marks.contains(mark) {
            if mark != ';' && !has_quotes {
                let message =
                    "the commas and full stops that end the rules are not read as letters";
                doubts.raise(
                    &place,
                    message,
                    "for a letter, put it in quotes; else leave them out",
                );
            }
            piece.text = &piece.text[..piece.text.len() - 1];
            rules[at].body.pop_if(|it| it.text.is_empty());
        } else if has_quotes
            || (mark == ';' && others_end_in(";"))
            || (mark == '.' && others.is_empty())
        {
            let hint = "to end a rule, put it after every rule; for the letter, put it in quotes";
            doubts.raise(&place, &format!("this `{mark}` is read as a letter"), hint);
        }
    }
    rules
}

/// A mark that is an alternative by itself, as in `sign -> + | .`, ends nothing; but yacc's `| ;` does.
fn ending(rule: &Rule) -> Option<char> {
    let (Piece { kind, text, .. }, before) = rule.body.split_last()?;
    let stands_alone = text.len() == 1 && before.last().is_none_or(|it| it.kind == Kind::Bar);
    match text.chars().next_back().filter(|_| matches!(kind, Kind::Text | Kind::Mark))? {
        ';' => Some(';'),
        mark @ (',' | '.') if !stands_alone && !text.ends_with("..") => Some(mark),
        _ => None,
    }
}
