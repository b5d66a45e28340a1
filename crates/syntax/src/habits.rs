//! What to tell someone who writes Haskell, ML or LaTeX by habit.

use crate::token::Token;
use crate::{Diagnostic, Span};

const BARE_NAME: &str = "leave out the LaTeX markup and write the bare name";
/// What to write for `deriving`, a class or a constraint.
pub const NO_CLASSES: &str =
    "there are no type classes, and `==` works on all data: leave this out";
/// What to write for Haskell's `Maybe`.
pub const NO_MAYBE: &str =
    "a wrapped result would be new data: fail by giving no result, or give a pair";
const NO_KEYWORD: &str = "a rule is `f x -> ...`, with no keyword";
const LAMBDA: &str = "a lambda is written `\\x -> ...`";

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

/// The letters after the backslash that `rest` starts with, if it does.
fn command(rest: &str) -> &str {
    let after = rest.strip_prefix('\\').unwrap_or_default();
    &after[..after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len())]
}

fn latex_hint(command: &str) -> Option<&'static str> {
    match command {
        "to" | "rightarrow" | "longrightarrow" | "mapsto" | "arrz" => Some("write `->` or `→`"),
        "Rightarrow" | "arrtype" => Some("write `=>` or `⇒`"),
        "times" => Some("write `*` or `×`"),
        "symb" | "mathtt" | "mathsf" | "mathit" | "texttt" => Some(BARE_NAME),
        _ => None,
    }
}

/// Whether `rest` starts with a backslash that is LaTeX's, and begins no lambda.
pub(crate) fn is_latex(rest: &str) -> bool {
    let command = command(rest);
    let has_no_arrow = || {
        let line = rest.lines().next().unwrap_or_default();
        !line.contains("->") && !line.contains('→')
    };
    rest.starts_with("\\\\")
        || (!command.is_empty() && rest[1 + command.len()..].starts_with('{'))
        || (latex_hint(command).is_some() && has_no_arrow())
}

/// The error for the character that `rest` starts with, which no token has.
pub(crate) fn stray_character(rest: &str, at: usize) -> Diagnostic {
    let command = command(rest);
    let first = rest.chars().next().unwrap_or(' ');
    let hint = match first {
        '\\' => latex_hint(command).unwrap_or("leave out the LaTeX markup"),
        '$' if rest[1..].starts_with(char::is_whitespace) => {
            "there is no `$`: put brackets around the argument, as in `f (g x)`"
        }
        '$' => BARE_NAME,
        '<' if rest.starts_with("<-") => {
            "there is no `<-`: bind with `let` or `case`, and guess with `choose a b` or `suffix xs`"
        }
        '?' | '<' if first == '?' || rest.starts_with("<|>") => {
            "for a choice, write two rules with the same patterns, one for each side; both will fire"
        }
        '+' if rest.starts_with("++") => "`++` would build a new list; walk one and then the other",
        '+' | '-'
            if rest[1..].trim_start_matches(' ').starts_with(|it: char| it.is_ascii_digit()) =>
        {
            "there are no numbers: count with a suffix of the word, where `[]` is 0 and `tail n` is one less"
        }
        '-' | '–' | '—' | '−' | '⟶' | '↦' => {
            "an arrow is `->`, a comment starts with `--`, and a name with a hyphen needs backticks"
        }
        '’' | '‘' | '′' => "write a plain apostrophe, `'`",
        '“' | '”' => "write a string between plain quotes, as in `\"01\"`",
        '.' => {
            "there is no `.`: write `\\x -> f (g x)` to compose, and end a declaration with its line"
        }
        '{' | '}' => "there are no braces: give each alternative or binding a line of its own",
        '!' | '≠' | '<'
            if rest.starts_with('≠') || rest.starts_with("!=") || rest.starts_with("<>") =>
        {
            "write `/=` for \"differs\""
        }
        '!' | '¬' => "write `not`",
        '&' | '∧' => "write `&&`",
        '∨' => "write `||`",
        _ => {
            "the only operators are `::`, `==`, `/=`, `&&` and `||`, as there is no arithmetic; \
             a name with such characters needs backticks, as in `+`"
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

/// A hint for a faulty declaration that its first words show to be of a kind that Haskell has.
pub(crate) fn foreign_declaration(text: &str, tokens: &[(Token, Span)]) -> Option<&'static str> {
    let mut words = tokens.iter().map(|(_, span)| &text[span.range()]);
    let (first, second) = (words.next()?, words.next()?);
    let is_capital = second.starts_with(char::is_uppercase);
    let after = text[tokens.last()?.1.end as usize..].trim_start();
    Some(match first {
        "import" if !second.starts_with('"') => {
            "an import is written `import \"file.cf\"`; the prelude needs none"
        }
        "module" if is_capital => "a file has no header: leave this line out",
        "newtype" if is_capital => "write `data`; or `type`, for a function, as no data holds one",
        "class" | "instance" if is_capital => NO_CLASSES,
        "data" if after.starts_with('{') && !after.starts_with("{-") => {
            "there are no records: list the fields' types, as in `Node tree bool tree`"
        }
        _ => return None,
    })
}

/// A hint for a declaration whose parse failed at the token with the index `failed`. The first arm
/// that fits wins, so the more particular mistakes come first.
pub(crate) fn hint(text: &str, tokens: &[(Token, Span)], failed: usize) -> Option<String> {
    let &(found, span) = tokens.get(failed)?;
    let spelt = |span: Span| &text[span.range()];
    let before = &tokens[..failed];
    let seen = |wanted: Token| before.iter().any(|&(token, _)| token == wanted);
    let wrote = |word: &str| before.iter().any(|&(_, span)| spelt(span) == word);
    let (first, previous) = (tokens[0].0, before.last().map(|it| it.0));
    let is_signature = matches!(tokens, [_, (Token::Colon, _), ..]);
    let is_rule = !matches!(first, Token::Data | Token::Type | Token::Import) && !is_signature;
    let read_so_far = &text[tokens[0].1.to(span).range()];
    let continues_a_line = read_so_far.contains('\n');
    let separators = [Token::Let, Token::Where, Token::Semicolon, Token::Of, Token::Bar];
    // The last token that began a part of the declaration says which part the failure is in.
    let latest = before.iter().map(|it| it.0).rfind(|it| {
        separators.contains(it) || matches!(it, Token::Equals | Token::Arrow | Token::Lambda)
    });
    let binds = matches!(latest, Some(Token::Let | Token::Where | Token::Semicolon));
    // In a guard, or in the pattern of an alternative.
    let is_after_bar = matches!(latest, Some(Token::Of | Token::Bar));

    let last = |wanted: Token| before.iter().rposition(|it| it.0 == wanted);

    let hint = match found {
        _ if first == Token::Import => {
            "an import is written `import \"file.cf\"`, on a line of its own"
        }
        _ if is_signature && ["Eq", "Ord", "Show"].into_iter().any(wrote) => NO_CLASSES,
        _ if first == Token::Data && wrote("deriving") => NO_CLASSES,
        _ if !is_rule && ["Maybe", "Either"].into_iter().any(wrote) => NO_MAYBE,
        _ if is_rule
            && ((found.is_operator() && previous == Some(Token::OpenParen))
                || (found == Token::CloseParen && previous.is_some_and(Token::is_operator))) =>
        {
            "an operator needs both its operands; for a function, write a lambda, as in `\\x -> x == a`"
        }
        Token::CloseParen if previous == Some(Token::OpenParen) => {
            "there is no `()`: a rule may have no patterns, or declare `data unit = Unit`"
        }
        Token::TypeVariable(_) if is_rule && spelt(span).ends_with('\'') => {
            "there are no characters: declare `data letter = a | b`, and write `a` bare"
        }
        Token::Case if previous == Some(Token::Lambda) => "write `\\x -> case x of ...`",
        Token::Colon | Token::Arrow if binds && is_local_signature(tokens, failed) => {
            "a binding has no signature: leave it out, as its type is inferred"
        }
        Token::Comma if failed == 1 && tokens.iter().any(|it| it.0 == Token::Colon) => {
            "give each symbol a signature of its own"
        }
        Token::Comma if is_rule && latest == Some(Token::Bar) && !seen(Token::Of) => {
            "join the tests of a guard with `&&`"
        }
        Token::Arrow if !binds && seen(Token::Of) && last(Token::Of) < last(Token::Where) => {
            "`where` ends the whole rule; inside an alternative, use `let`"
        }
        Token::Lambda if spelt(span) == "fun" && failed == 0 => NO_KEYWORD,
        Token::Lambda if text[span.end as usize..].starts_with(' ') && !seen(Token::Arrow) => {
            "leave out the LaTeX markup"
        }
        Token::Lambda | Token::Case | Token::Let | Token::If
            if previous.is_some_and(Token::ends_atom) && seen(Token::Arrow) && is_rule =>
        {
            "put brackets around it to make it an argument"
        }
        Token::Arrow if before.iter().any(|&(_, span)| spelt(span).starts_with('λ')) => LAMBDA,
        Token::Arrow | Token::Bar if is_rule && wrote("match") => {
            "write `case x of p -> ... | q -> ...` for `match`"
        }
        Token::Arrow if first == Token::Let && !seen(Token::Equals) => NO_KEYWORD,
        Token::Arrow if binds => "write `=` in a binding, as in `let f x = ...`",
        Token::Arrow if seen(Token::Of) && continues_a_line => {
            "begin each alternative in the column of the first, or with a bar"
        }
        Token::Equals if continues_a_line && latest == Some(Token::Equals) => {
            "begin each binding in the column of the first, or put `;` between them"
        }
        Token::Arrow | Token::Colon | Token::Data | Token::Type | Token::Import
            if continues_a_line && !binds =>
        {
            "an indented line continues the declaration above it; start a new one at the margin"
        }
        Token::Equals | Token::FatArrow if latest == Some(Token::Lambda) => LAMBDA,
        Token::Equals | Token::FatArrow if is_rule && is_after_bar => {
            "write `->` after a guard or an alternative's pattern, and `==` to compare"
        }
        Token::Equals | Token::FatArrow
            if is_rule && !seen(Token::Arrow) && first != Token::Let =>
        {
            "write `->` between the two sides of a rule"
        }
        Token::Equals if is_rule => "write `==` to compare",
        Token::Same if binds => "write `=` in a binding",
        Token::FatArrow if is_rule => LAMBDA,
        Token::Colon if is_rule => "write `::` to put an item in front of a list, as in `x :: xs`",
        Token::Cons if failed == 1 => "write one colon in a signature, as in `f : list => bool`",
        Token::Cons if is_rule => "put brackets around a `::` pattern, as in `f (x :: xs)`",
        Token::Bar | Token::Then | Token::Else | Token::Where | Token::In | Token::Of
            if failed == 0 =>
        {
            "indent this line, so that it continues the declaration above"
        }
        Token::Bar if previous == Some(Token::EndCase) => {
            "a bar to the left of the first alternative ends the `case`; put it under that one"
        }
        Token::Bar if is_rule && is_after_bar && seen(Token::Of) => {
            "an alternative has no guards: test with `if` after its arrow"
        }
        Token::Bar if is_rule => "guards come before a rule's arrow, as in `f x | c -> a | d -> b`",
        Token::Bar if first == Token::Type => "declare constructors with `data`, not `type`",
        Token::Semicolon if seen(Token::Of) => "put a bar between alternatives",
        Token::Semicolon => "a declaration ends with its line, and list items are separated by `,`",
        Token::At => "only a name can stand before `@`, as in `all@(x :: xs)`",
        Token::Where if is_rule => "`where` follows a whole rule, once; inside a term, use `let`",
        Token::Of if !is_rule => {
            "list a constructor's fields after its name, as in `Node tree tree`"
        }
        Token::Name(_) | Token::OpenParen if first == Token::Let && failed == 2 => {
            "`let` at the margin names constant data; a function is a rule, `f x -> ...`"
        }
        Token::Name(_) | Token::TypeVariable(_) if !is_rule && !is_signature && failed <= 2 => {
            "declared types take no parameters; only the built-in list `[t]` does"
        }
        Token::Name(_) | Token::TypeVariable(_) if !is_rule => "a list type is written `[t]`",
        Token::Comma if !is_rule => "a pair type is written `s * t`",
        _ if spelt(span).starts_with(char::is_alphabetic)
            && !found.starts_atom()
            && !seen(Token::If) =>
        {
            let word = spelt(span);
            return Some(format!("`{word}` is reserved; to use it as a name, put it in backticks"));
        }
        _ => return None,
    };
    let has_tabs = hint.contains("column") && read_so_far.contains('\t');
    Some(hint.to_owned() + if has_tabs { "; a tab reaches the next multiple of 8" } else { "" })
}

/// Whether the binding around the token `at` is like `f : t` or `f :: t`, with no `=`.
fn is_local_signature(tokens: &[(Token, Span)], at: usize) -> bool {
    let is_inside = |it: &&(Token, Span)| {
        !matches!(it.0, Token::Let | Token::Where | Token::Semicolon | Token::In)
    };
    let start = at - tokens[..at].iter().rev().take_while(is_inside).count();
    matches!(tokens[start..], [(Token::Name(_), _), (Token::Colon | Token::Cons, _), ..])
        && tokens[start..].iter().take_while(is_inside).all(|it| it.0 != Token::Equals)
}
