//! The four formats of machine files, told apart by their content.

mod jflap;
mod morphett;
mod simulator;
mod turingmachine_io;
mod yaml;

use consfree_syntax::{Diagnostic, Span};

use crate::description::Description;

pub(crate) fn read(text: &str) -> Result<Description, Diagnostic> {
    let has_key = |keys: &[&str]| {
        let key_of = |line: &str| {
            Some(line.split_once(':')?.0.trim_start().trim_matches(['"', '\'']).to_lowercase())
        };
        text.lines().filter_map(key_of).any(|key| keys.contains(&key.as_str()))
    };
    if ["<?xml", "<structure", "<!"].iter().any(|start| text.trim_start().starts_with(start)) {
        jflap::read(text)
    } else if has_key(&["source code", "table", "start state", "blank"]) {
        turingmachine_io::read(text)
    } else if has_key(&["init", "init ", "accept", "name"]) {
        simulator::read(text)
    } else {
        morphett::read(text)
    }
}

/// The lines that have more than white space and a comment, trimmed, each with its span.
fn code_lines<'t>(text: &'t str, comment: &'t str) -> impl Iterator<Item = (&'t str, Span)> {
    let mut next = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        let start = next + line.len() - line.trim_start().len();
        next += line.len();
        let code = line.split(comment).next().unwrap_or_default().trim();
        (!code.is_empty()).then(|| (code, Span::new(start, start + code.len())))
    })
}
