//! The pieces of a typed grammar, line by line. What they mean depends on the whole file, and is
//! decided later: `(` may be a letter or an operator, and `aSb` one symbol or three.

use std::ops::Range;

use chumsky::prelude::*;

/// These can hardly be anything else.
const STRONG_ARROWS: [&str; 12] = [
    "::=",
    ":=",
    "--->",
    "-->",
    "->",
    "-→",
    "→",
    "==>",
    "=>",
    "\\longrightarrow",
    "\\rightarrow",
    "\\to ",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Characters with no space between them, and none of the other pieces.
    Text,
    /// A bracket, a comma or a semicolon. It is never part of a longer letter.
    Mark,
    Bar,
    Arrow,
    /// `:` or `=`, which a title or a rule's body often has too.
    WeakArrow,
    Quoted,
    Angled,
    /// The start of a quotation or a comment that has no end.
    Unclosed,
}

#[derive(Clone, Debug)]
pub(super) struct Piece<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub start: usize,
}

impl Piece<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.kind, Kind::Arrow | Kind::WeakArrow)
    }

    pub fn can_be_head(&self) -> bool {
        matches!(self.kind, Kind::Text | Kind::Angled)
    }

    pub fn is_mark(&self, marks: &str) -> bool {
        self.kind == Kind::Mark && marks.contains(self.text)
    }
}

pub(super) struct Line<'t> {
    /// At least one.
    pub pieces: Vec<Piece<'t>>,
    pub indent: usize,
    pub follows_blank_line: bool,
}

impl Line<'_> {
    pub fn range(&self) -> Range<usize> {
        self.pieces[0].start..self.pieces[self.pieces.len() - 1].end()
    }

    /// The index of its first arrow, unless it begins with a bar.
    pub fn arrow(&self) -> Option<usize> {
        self.pieces.iter().position(Piece::is_arrow).filter(|_| self.pieces[0].kind != Kind::Bar)
    }

    /// Its arrow, if just one name comes before that.
    pub fn arrow_after_head(&self) -> Option<&Piece<'_>> {
        self.pieces.get(1).filter(|it| it.is_arrow() && self.pieces[0].can_be_head())
    }
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Comments, and the numbers of rules, are left out.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let has_padded_angles = text.lines().any(|line| line.trim_start().starts_with("< "));
    let pieces = pieces(has_padded_angles).parse(text).into_output().expect("any text has pieces");
    let (mut lines, mut end): (Vec<Line>, _) = (Vec::new(), 0);
    for piece in pieces {
        let gap = &text[std::mem::replace(&mut end, piece.end())..piece.start];
        match lines.last_mut() {
            Some(line) if !gap.contains('\n') => line.pieces.push(piece),
            // yacc puts the colon on a line of its own.
            Some(line)
                if line.pieces.len() == 1 && line.pieces[0].can_be_head() && piece.is_arrow() =>
            {
                line.pieces.push(piece);
            }
            _ => {
                let mut between = gap.split('\n');
                let margin = between.next_back().unwrap_or_default();
                let follows_blank_line = between.skip(1).any(|it| it.trim().is_empty());
                let indent = margin.len() - margin.trim_start().len();
                lines.push(Line { pieces: vec![piece], indent, follows_blank_line });
            }
        }
    }
    lines
}

fn pieces<'t>(has_padded_angles: bool) -> impl Parser<'t, &'t str, Vec<Piece<'t>>> {
    let rest_of_line = none_of('\n').repeated();
    let until = |end| any().and_is(just(end).not()).repeated().then(just(end)).ignored();
    let comment = choice((
        just("//").ignore_then(rest_of_line),
        just("/*").ignore_then(until("*/")),
        just("(* ").ignore_then(until("*)")),
    ))
    .boxed();
    // It takes the rest of the text, which would else be searched again from each further start.
    let open_comment = just("/*").or(just("(* ")).then(any().repeated()).ignored();

    let name_character = any().filter(|&it| is_name_character(it));
    let padding = just(' ').repeated().at_most(has_padded_angles.into());
    let words = name_character.or(one_of("-'./")).repeated().at_least(1).separated_by(just(' '));
    let angled = (just('<').then(padding).then(name_character.rewind()))
        .then(words.at_least(1).then(padding).then(just('>')))
        .ignored()
        .boxed();
    let strong = choice(STRONG_ARROWS.map(just)).ignored().boxed();
    let arrow = strong.clone().to(Kind::Arrow).or(one_of(":=").to(Kind::WeakArrow)).boxed();

    // After a name, `'` is a prime, as in `T'+T'`, unless it quotes just punctuation, as in `T'+'T`.
    let punctuation = any().filter(|&it: &char| it.is_ascii_punctuation() && it != '\'');
    let quoted_sign = punctuation.repeated().at_least(1).delimited_by(just('\''), just('\''));
    let word = name_character.then(just('\'').and_is(quoted_sign.not()).repeated()).ignored();
    let special = choice((
        arrow.clone().ignored(),
        angled.clone(),
        quoted('`'),
        just("//").or(just("/*")).ignored(),
    ));
    let sign = none_of(" \n|()[]{},;'\"").and_is(special.not()).ignored();
    let text = word.or(sign).repeated().at_least(1).boxed();

    let kind = choice((
        open_comment.to(Kind::Unclosed),
        text.clone().to(Kind::Text),
        just('|').to(Kind::Bar),
        arrow.clone(),
        one_of("()[]{},;").to(Kind::Mark),
        angled.clone().to(Kind::Angled),
        choice(['"', '\'', '`'].map(quoted)).to(Kind::Quoted),
        any().then(rest_of_line).to(Kind::Unclosed),
    ));
    let piece = kind.map_with(|kind, e| Piece { kind, text: e.slice(), start: e.span().start });

    let spaces = just(' ').repeated();
    let digits = text::digits(10);
    let number = choice((
        digits.then(one_of(".):")).ignored(),
        digits.delimited_by(one_of("(["), one_of(")]")),
        one_of("GPR").then(digits.or_not()).then(just(':')).ignored(),
        just("Grammar:").or(just("Rules:")).ignored(),
        one_of("•◦▪").ignored(),
    ));
    let rule_start = angled.or(text).then(spaces).then(strong);
    let line_start = spaces.then(choice((
        choice(["#", "--", "```", "%%"].map(just)).ignore_then(rest_of_line),
        number.then(spaces).then(rule_start.rewind()).ignored(),
        empty(),
    )));
    let line_start = line_start.ignored().boxed();
    let gap = choice((just(' ').ignored(), just('\n').ignore_then(line_start.clone()), comment))
        .repeated();
    line_start.then(gap.clone()).ignore_then(piece.then_ignore(gap).repeated().collect())
}

fn quoted<'t>(quote: char) -> Boxed<'t, 't, &'t str, ()> {
    // BNF has no escapes, so `"\"` and `"""` are a backslash and a quote if nothing touches them.
    let bare = one_of(['\\', quote]).then(just(quote)).then(none_of(" \n|;)]}").not());
    let character = just('\\').then(none_of('\n')).ignored().or(none_of([quote, '\n']).ignored());
    let usual = character.repeated().then(just(quote));
    just(quote).ignore_then(bare.ignored().or(usual.ignored())).boxed()
}

#[test]
fn a_prime_is_told_from_a_quote_and_comments_are_dropped() {
    let text = "# one\n1. E' -> T'+T' | T'+'T // two\n  | <a b> \"\\\" '\\'' /* three */ x<y";
    let texts = |line: &Line| Vec::from_iter(line.pieces.iter().map(|it| it.text)).join("  ");
    assert_eq!(
        Vec::from_iter(lines(text).iter().map(texts)),
        ["E'  ->  T'+T'  |  T  '+'  T", "|  <a b>  \"\\\"  '\\''  x<y"]
    );
}
