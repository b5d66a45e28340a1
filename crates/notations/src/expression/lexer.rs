//! The smallest parts of a typed expression. Every text has them; `mod.rs` decides what they mean.

use std::ops::Range;

use chumsky::prelude::*;

use crate::regular::Count;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    /// Any that is not part of one of the others.
    Character(char),
    /// A backslash, and the character after it.
    Escaped,
    /// `[a-c]`, or `[^a-c]` if it is negated.
    Class {
        is_negated: bool,
        items: Vec<ClassItem>,
    },
    Open,
    Repeat(Count),
    /// A feature of other engines, in the plural.
    Refused(&'static str),
}

/// The first and last character of a range, each with its backslash if it has one.
pub(super) type ClassItem = [Range<usize>; 2];

/// White space is left out.
pub(super) fn lexemes(text: &str) -> Vec<(Lexeme, Range<usize>)> {
    let placed = lexeme().map_with(|it, e| (it, e.span().into_range()));
    let all = placed.padded().repeated().collect().padded();
    all.parse(text).into_output().expect("any character is a lexeme")
}

fn lexeme<'t>() -> impl Parser<'t, &'t str, Lexeme> {
    let escaped = just('\\').then(any()).ignored();
    let member = escaped.or(none_of(']').ignored()).to_span().map(SimpleSpan::into_range).padded();
    let item = member.then(just('-').ignore_then(member).or_not());
    let items =
        item.map(|(first, last)| [first.clone(), last.unwrap_or(first)]).repeated().collect();
    let class = (just('^').or_not().then(items.padded()).delimited_by(just('['), just(']')))
        .map(|(caret, items)| Lexeme::Class { is_negated: caret.is_some(), items });

    // It takes the rest of the text, which would else be searched again from each further `[`.
    let unclosed = just('[').then(any().repeated()).to(Lexeme::Character('['));

    let number =
        text::digits(10).to_slice().map(|it: &str| it.parse().unwrap_or(usize::MAX)).padded();
    let bounds = (number.or_not().then_ignore(just(',').padded()).then(number.or_not()))
        .filter(|(least, most)| least.or(*most).is_some())
        .map(|(least, most)| Count { least: least.unwrap_or(0), most })
        .or(number.map(|it| Count { least: it, most: Some(it) }));
    let sign = just('*').to(Count::STAR).or(just('+').to(Count::PLUS));
    let braced = bounds.or(sign).delimited_by(just('{'), just('}'));
    let power = just('^').ignore_then(sign.or(braced));
    let repeat = choice((braced, power, just('⁺').to(Count::PLUS))).map(Lexeme::Repeat);

    let name = just('P').or_not().then(text::ascii::ident().delimited_by(just('<'), just('>')));
    let open = just("(?").then(just(':').ignored().or(name.ignored())).to(Lexeme::Open);
    let refused = choice((
        just('\\').then(one_of("123456789")).to("back-references"),
        choice(["\\k<", "(?P="].map(just)).to("back-references"),
        choice(["(?=", "(?!", "(?<=", "(?<!"].map(just)).to("look-ahead and look-behind"),
        just("(?").to("flags and special groups"),
        just("[[:").to("named classes"),
    ));
    let ordinary = any().filter(|it: &char| it.is_alphanumeric()).map(Lexeme::Character);
    let special = choice((
        open,
        refused.map(Lexeme::Refused),
        class,
        unclosed,
        repeat,
        escaped.to(Lexeme::Escaped),
    ));
    choice((ordinary, special.boxed(), any().map(Lexeme::Character)))
}
