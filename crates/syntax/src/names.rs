//! Which names can be written bare.

use std::borrow::Cow;

use crate::token::{SPELLINGS, Token};

pub(crate) fn starts_name(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

/// Combining accents count, so that a name stays one name when it is saved decomposed.
pub fn continues_name(c: char) -> bool {
    starts_name(c) || c == '\'' || (!c.is_ascii() && unicode_ident::is_xid_continue(c))
}

/// The token for a word that is no name: a reserved one, or `_`.
pub(crate) fn keyword(word: &str) -> Option<Token> {
    SPELLINGS.iter().find(|(text, _)| *text == word).map(|(_, token)| *token)
}

/// Whether `name` needs no backticks.
pub fn is_plain_name(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(starts_name) && chars.all(continues_name) && keyword(name).is_none()
}

/// `name` as `.cf` text: in backticks where it needs them.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    if is_plain_name(name) { name.into() } else { format!("`{}`", name.replace('`', "``")).into() }
}
