//! What to tell someone who writes Haskell, ML or LaTeX by habit.

use crate::lexer::Token;
use crate::{Diagnostic, Span};

const NO_LAMBDAS: &str = "there are no lambdas: give the function a name and rules of its own, \
                          and pass it partly applied";

/// If `rest` starts with another language's comment: its length, and the error for it.
pub(crate) fn foreign_comment(rest: &str, at: usize) -> Option<(usize, Diagnostic)> {
    const STYLES: [(&str, &str); 6] =
        [("#", "\n"), ("//", "\n"), ("%", "\n"), ("(*", "*)"), ("{-", "-}"), ("/*", "*/")];
    let &(open, close) = STYLES.iter().find(|(open, _)| rest.starts_with(open))?;
    let length = match rest[open.len()..].find(close) {
        Some(body) => open.len() + body + close.trim().len(),
        None => rest.len(),
    };
    let message = format!("`{open}` does not start a comment");
    let error = Diagnostic::syntax(Span::new(at, at + open.len()), message)
        .hint("write `--` before each line of a comment");
    Some((length, error))
}

/// The error for the character that `rest` starts with, which no token has.
pub(crate) fn stray_character(rest: &str, at: usize) -> Diagnostic {
    let command = rest.strip_prefix('\\').map_or("", |after| {
        &after[..after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len())]
    });
    let first = rest.chars().next().unwrap_or(' ');
    let hint = match (first, command) {
        (_, "to" | "rightarrow" | "longrightarrow" | "mapsto" | "arrz") => "write `->` or `→`",
        (_, "Rightarrow" | "arrtype") => "write `=>` or `⇒`",
        (_, "times") => "write `*` or `×`",
        (_, "symb" | "mathtt" | "mathsf" | "mathit" | "texttt") | ('$', _) => {
            "leave out the LaTeX markup and write the bare name"
        }
        ('\\', _) if rest[1..].starts_with([' ', '\\']) => "leave out the LaTeX markup",
        ('\\', _) => NO_LAMBDAS,
        ('-' | '–' | '—' | '−' | '⟶' | '↦', _) => {
            "an arrow is `->`, a comment starts with `--`, and a name with a hyphen needs backticks"
        }
        ('’' | '‘' | '′', _) => "write a plain apostrophe, `'`",
        (';' | '.', _) => "a declaration ends with its line, and list items are separated by `,`",
        ('@', _) => "there are no as-patterns: repeat the pattern on the right-hand side",
        ('"', _) => "there are no strings: use a list, or declare constructors with `data`",
        _ => {
            "there are no operators but `::`; a name with such characters needs backticks, as in `+`"
        }
    };
    let span = Span::new(at, at + first.len_utf8() + command.len());
    let shown = if first.is_control() || (!first.is_ascii() && first.escape_debug().len() > 1) {
        format!("character U+{:04X}", u32::from(first))
    } else {
        format!("`{first}{command}`")
    };
    Diagnostic::syntax(span, format!("unexpected {shown}")).hint(hint)
}

/// A hint for a declaration whose parse failed at the token with the index `failed`.
pub(crate) fn hint(text: &str, tokens: &[(Token, Span)], failed: usize) -> Option<String> {
    let &(found, span) = tokens.get(failed)?;
    let spelt = |span: Span| &text[span.range()];
    let before = &tokens[..failed];
    let seen = |wanted: Token| before.iter().any(|&(token, _)| token == wanted);
    let first = tokens[0].0;
    let is_signature = matches!(tokens, [_, (Token::Colon, _), ..]);
    let is_rule = !matches!(first, Token::Data | Token::Type) && !is_signature;
    let continues_a_line = text[tokens[0].1.to(span).range()].contains('\n');

    let hint = match found {
        Token::Reserved => return Some(reserved_word(spelt(span))),
        Token::Arrow if before.iter().any(|&(_, span)| spelt(span).starts_with('λ')) => NO_LAMBDAS,
        Token::Arrow if is_rule && before.iter().any(|&(_, span)| spelt(span) == "match") => {
            "there is no `match`: write one rule for each pattern"
        }
        Token::Arrow | Token::Colon | Token::Data | Token::Type if continues_a_line => {
            "an indented line continues the declaration above it; start a new one at the margin"
        }
        Token::Equals | Token::FatArrow if is_rule && !seen(Token::Arrow) => {
            "write `->` between the two sides of a rule"
        }
        Token::Equals if is_rule => {
            "there is no `=` or `==` on terms: compare by matching patterns"
        }
        Token::FatArrow if is_rule => NO_LAMBDAS,
        Token::Colon if is_rule => "write `::` to put an item in front of a list, as in `x :: xs`",
        Token::Cons if failed == 1 => "write one colon in a signature, as in `f : list => bool`",
        Token::Cons if is_rule => "put brackets around a `::` pattern, as in `f (x :: xs)`",
        Token::Bar if is_rule => {
            "there are no guards or alternatives: write one rule for each case, or use `if`"
        }
        Token::Bar if first == Token::Type => "declare constructors with `data`, not `type`",
        Token::Name(_) | Token::TypeVariable(_) if !is_rule && !is_signature && failed <= 2 => {
            "declared types take no parameters; only the built-in list `[t]` does"
        }
        Token::Name(_) | Token::TypeVariable(_) if !is_rule => "a list type is written `[t]`",
        Token::Comma if !is_rule => "a pair type is written `s * t`",
        Token::Then | Token::Else if failed == 0 => {
            "indent this line, so that it continues the rule above"
        }
        Token::Bar if failed == 0 => "indent this line, so that it continues the declaration above",
        Token::Data | Token::Type | Token::If | Token::Then | Token::Else if !seen(Token::If) => {
            return Some(reserved_word(spelt(span)));
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

fn reserved_word(word: &str) -> String {
    match word {
        "fun" => format!("a rule is `f x -> ...`, with no keyword; and {NO_LAMBDAS}"),
        "let" | "in" | "where" => {
            format!("there is no `{word}`: write a rule `f x -> ...` at the margin, and call it")
        }
        "case" => "there is no `case`: write one rule for each pattern".to_owned(),
        "of" => "list a constructor's fields after its name, as in `Node tree tree`".to_owned(),
        "import" => "there are no imports: a program is one file".to_owned(),
        _ => format!("`{word}` is reserved; to use it as a name, put it in backticks"),
    }
}
