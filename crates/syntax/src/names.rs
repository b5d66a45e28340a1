//! Which names can be written bare.

use std::borrow::Cow;

const RESERVED: [&str; 12] =
    ["data", "type", "if", "then", "else", "let", "in", "case", "of", "where", "import", "fun"];

pub(crate) fn starts_name(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

/// Combining accents count, so that a name stays one name when it is saved decomposed.
pub(crate) fn continues_name(c: char) -> bool {
    starts_name(c) || c == '\'' || (!c.is_ascii() && unicode_ident::is_xid_continue(c))
}

pub(crate) fn is_reserved(word: &str) -> bool {
    RESERVED.contains(&word)
}

/// Whether `name` needs no backticks.
pub fn is_plain_name(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(starts_name)
        && chars.all(continues_name)
        && name != "_"
        && !is_reserved(name)
}

/// `name` as `.cf` text: in backticks where it needs them.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    if is_plain_name(name) { name.into() } else { format!("`{}`", name.replace('`', "``")).into() }
}
