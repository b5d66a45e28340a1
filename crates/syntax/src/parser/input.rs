//! What the parsers read.

use chumsky::input::MappedInput;
use chumsky::prelude::*;

use crate::token::Token;
use crate::tree::Ident;
use crate::{FileId, Span};

pub(super) type Tokens<'a> = MappedInput<'a, Token, Span, &'a [(Token, Span)]>;
pub(super) type ParseError<'a> = Rich<'a, Token, Span>;
pub(super) type Boxed<'a, T> = chumsky::Boxed<'a, 'a, Tokens<'a>, T, extra::Err<ParseError<'a>>>;

impl chumsky::span::Span for Span {
    type Context = FileId;
    type Offset = u32;

    fn new(file: FileId, range: std::ops::Range<u32>) -> Self {
        Self { file, start: range.start, end: range.end }
    }

    fn context(&self) -> FileId {
        self.file
    }

    fn start(&self) -> u32 {
        self.start
    }

    fn end(&self) -> u32 {
        self.end
    }
}

pub(super) fn ident<'a>() -> Boxed<'a, Ident> {
    select! { Token::Name(name) = e => Ident { name, span: e.span() } }.labelled("a name").boxed()
}
