//! A failed parse, in the user's terms.

use chumsky::error::{RichPattern, RichReason};
use consfree_base::distinct;

use super::input::ParseError;
use crate::token::Token;
use crate::{Diagnostic, Span, habits};

pub(super) fn describe(
    text: &str,
    tokens: &[(Token, Span)],
    fault: &ParseError,
    what: &str,
) -> Diagnostic {
    if let RichReason::Custom(message) = fault.reason() {
        return Diagnostic::syntax(*fault.span(), message).hint("put brackets around one of them");
    }
    let mut failed = match fault.found() {
        Some(_) => tokens.partition_point(|(_, span)| span.start < fault.span().start),
        None => tokens.len(),
    };
    // What layout added is not in the text, so the fault is at the token after it.
    failed += tokens[failed..].iter().take_while(|(_, span)| span.range().is_empty()).count();
    let expected = expected(fault, what);
    let span = tokens[failed.min(tokens.len() - 1)].1;
    let message = if failed < tokens.len() {
        format!("expected {expected}, found `{}`", &text[span.range()])
    } else {
        format!("this {what} ends too soon: expected {expected}")
    };
    let mut error = Diagnostic::syntax(span, message);
    error.hint = habits::hint(text, tokens, failed);
    let is_cut_short = tokens.get(failed).is_none_or(|it| {
        matches!(
            it.0,
            Token::CloseParen | Token::CloseBracket | Token::Comma | Token::Where | Token::Bar
        )
    });
    let body = if what == "declaration" { 1 } else { 0 };
    match unfinished(&tokens[body.min(failed)..failed]) {
        Some((Token::Let, open)) if is_cut_short => error
            .related(open, "this `let` has no `in`")
            .hint("write `in` after its bindings, as in `let x = a in b`"),
        Some((Token::Case, open)) if is_cut_short || error.hint.is_none() => {
            error.related(open, "this `case` has no `of`").hint("write `case x of p -> ...`")
        }
        Some((Token::OpenParen | Token::OpenBracket, open)) if error.hint.is_none() => {
            error.related(open, "this bracket is still open")
        }
        _ if failed == tokens.len() && what == "declaration" => {
            error.hint("to continue a declaration on the next line, indent that line")
        }
        _ => error,
    }
}

fn expected(fault: &ParseError, what: &str) -> String {
    let expected: Vec<String> = (fault.expected())
        .filter_map(|pattern| match pattern {
            RichPattern::Token(token) if **token == Token::At => None,
            RichPattern::Token(token) => token.spelling().map(|text| format!("`{text}`")),
            RichPattern::Label(label) => Some(label.to_string()),
            RichPattern::EndOfInput => Some(format!("the end of the {what}")),
            _ => None,
        })
        .collect();
    match distinct(expected).split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".to_owned(),
    }
}

/// The innermost bracket, `let` or `case` that lacks its partner.
fn unfinished(tokens: &[(Token, Span)]) -> Option<(Token, Span)> {
    let mut open = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::OpenParen | Token::OpenBracket | Token::Let | Token::Case => {
                open.push((token, span))
            }
            Token::CloseParen | Token::CloseBracket | Token::In | Token::Of => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
