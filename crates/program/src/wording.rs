//! Pieces of messages that several passes share.

use consfree_syntax::{Code, Diagnostic, Span, quote_name};

/// A name as messages show it: in one pair of backticks.
pub(crate) fn shown(name: &str) -> String {
    let quoted = quote_name(name);
    if quoted.starts_with('`') { quoted.into_owned() } else { format!("`{quoted}`") }
}

pub(crate) fn list_of_functions(span: Span) -> Diagnostic {
    Diagnostic::error(Code::FunctionalConstructor, span, "this needs a list of functions")
        .hint("lists hold only data; keep functions in pairs or in partial applications")
}
