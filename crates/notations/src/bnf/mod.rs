//! Grammars as people type them: `S -> aSb | ε` from a textbook, BNF, and EBNF.
//!
//! There is no one syntax, so a file is read in the style that it shows. The steps are these:
//!
//! ```text
//! lexer → rules → endings → style → symbols → productions        and then other_readings
//! ```

mod endings;
mod heads;
mod lexer;
mod other_readings;
mod productions;
mod rules;
mod style;
mod symbols;

use std::ops::Range;

use consfree_syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

use self::heads::Heads;
use self::lexer::{Kind, Piece};
use self::other_readings::Doubter;
use self::productions::Builder;
use self::style::Style;
use self::symbols::{Reader, has_joining_commas};
use crate::model::{Description, Letters, Model};
use crate::plain::Plain;
use crate::regular::Tree;

/// `is_ebnf` if the file's ending says so. Its text may show that too.
pub fn read_grammar(text: &str, is_ebnf: bool) -> Result<Description, Diagnostic> {
    let plain = &Plain::new(text);
    let mut doubts = Doubts { plain, warnings: Vec::new(), raised: FxHashSet::default() };
    let rules = rules::rules(&lexer::lines(&plain.text), &mut doubts)?;
    let mut rules = endings::without_endings(rules, &mut doubts);
    rules.iter_mut().for_each(|rule| join_arrows(&mut rule.body, &plain.text));
    let heads = &Heads::new(&rules);
    let style = Style::of(&rules, heads, is_ebnf, plain)?;

    let has_quotes = rules.iter().flat_map(|it| &it.body).any(|it| it.kind == Kind::Quoted);
    let is_iso = style.is_ebnf || rules[0].arrow.text == "=";
    let skips_commas = is_iso && has_quotes && rules.iter().all(|it| has_joining_commas(&it.body));
    let mut reader = Reader {
        plain,
        heads,
        style,
        letters: Letters::default(),
        atoms: Vec::new(),
        skips_commas,
    };
    let tokens: Vec<_> =
        rules.iter().map(|it| reader.tokens(&it.body)).collect::<Result<_, _>>()?;

    let mut builder = Builder::new(&rules, &reader.atoms, &reader.letters, plain);
    for (rule, tokens) in rules.iter().zip(&tokens) {
        let tokens =
            Vec::from_iter(tokens.iter().map(|(token, range)| (*token, plain.span(range))));
        let whole = plain.span(&(rule.head.start..rule.body.last().unwrap_or(&rule.arrow).end()));
        let hint = "this file is read as EBNF; for a letter, put it in quotes";
        let (tree, root) = Tree::parse(&tokens, whole, hint)?;
        builder.add(rule, &tree, root);
    }
    Doubter::new(&reader, &rules).raise_all(&tokens, &mut doubts);
    let model = Model::Grammar(builder.grammar);
    Ok(Description::new(reader.letters, model, doubts.warnings))
}

/// Whether a text of no known format is meant as a grammar, and not as a `.cf` program with a slip.
pub fn looks_like_grammar(text: &str) -> bool {
    let plain = Plain::new(text);
    let lines = lexer::lines(&plain.text);
    let is_rule = |line: &lexer::Line| {
        let head = &line.pieces[0];
        line.arrow_after_head().is_some_and(|arrow| {
            head.kind == Kind::Angled
                || arrow.text == "::="
                || (head.text.starts_with(char::is_uppercase)
                    && (arrow.kind == Kind::Arrow || heads::is_capital(head.text)))
                || line.pieces.iter().any(|it| matches!(it.kind, Kind::Bar | Kind::Quoted))
        })
    };
    // `start w -> …`, `data letter = …` and `start :: … -> …` are none of a grammar's.
    let is_declaration = |line: &lexer::Line| {
        let arrow = line.pieces.iter().position(|it| matches!(it.text, "->" | "→" | "="));
        line.indent <= lines[0].indent
            && line.pieces[0].text.starts_with(char::is_lowercase)
            && line.arrow_after_head().is_none_or(|it| {
                it.text == ":" && line.pieces.get(2).is_some_and(|it| it.text == ":")
            })
            && arrow.is_some()
    };
    let goes_on_with_bar = |[first, second]: &[lexer::Line; 2]| {
        first.arrow_after_head().is_some() && second.pieces[0].kind == Kind::Bar
    };
    (lines.iter().any(is_rule) || lines.array_windows().any(goes_on_with_bar))
        && !lines.iter().any(is_declaration)
}

/// In a body an arrow is text, and one with the text that it touches, as in `<=` and `x:=y`.
fn join_arrows<'t>(body: &mut Vec<Piece<'t>>, text: &'t str) {
    body.iter_mut().filter(|it| it.is_arrow()).for_each(|it| it.kind = Kind::Text);
    body.dedup_by(|right, left| {
        let are_one = [left.kind, right.kind] == [Kind::Text; 2] && left.end() == right.start;
        if are_one {
            left.text = &text[left.start..right.end()];
        }
        are_one
    });
}

/// The warnings that the text could be read in another way.
struct Doubts<'a> {
    plain: &'a Plain<'a>,
    warnings: Vec<Diagnostic>,
    raised: FxHashSet<String>,
}

impl Doubts<'_> {
    /// Each message is given once, at its first place.
    fn raise(&mut self, range: &Range<usize>, message: &str, hint: &str) {
        self.raise_once(None, range, message, hint);
    }

    /// Of all the messages on one `topic`, only the first is given.
    fn raise_once(&mut self, topic: Option<&str>, range: &Range<usize>, message: &str, hint: &str) {
        if self.raised.insert(topic.unwrap_or(message).to_owned()) {
            self.warnings.push(
                Diagnostic::warning(Code::OtherReading, self.plain.span(range), message).hint(hint),
            );
        }
    }
}

#[cfg(test)]
mod tests;
