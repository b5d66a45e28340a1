//! The four formats of machine files, told apart by their content.

mod jflap;
mod morphett;
mod simulator;
mod turingmachine_io;
mod yaml;

use consfree_syntax::{Diagnostic, Span};

use crate::description::Description;

pub(crate) fn read(text: &str) -> Result<Description, Diagnostic> {
    // A state in Morphett's format may be called `init:` or `table:`, so its transitions are not
    // searched for the keys of the other formats.
    let others = || {
        code_lines(text, ";").map(|(line, _)| line).filter(|line| !morphett::is_transition(line))
    };
    let has_key = |keys: &[&str]| {
        let mut found = others().filter_map(|line| line.split_once(':')).map(|(key, _)| key);
        found.any(|key| keys.contains(&&*key.trim().trim_matches(['"', '\'']).to_lowercase()))
    };
    let begins_with = |starts: &[&str]| {
        others().next().is_some() && starts.iter().any(|it| text.trim_start().starts_with(it))
    };
    let is_flow_yaml =
        || others().any(|line| line.starts_with(['{', '-']) && line.contains("start state"));
    if begins_with(&["<?xml", "<structure", "<!"]) {
        jflap::read(text)
    } else if has_key(&["source code", "table", "start state"]) || is_flow_yaml() {
        turingmachine_io::read(text)
    } else if has_key(&["init"]) {
        simulator::read(text)
    } else if has_key(&["blank"]) || begins_with(&["{"]) {
        turingmachine_io::read(text)
    } else if has_key(&["accept", "name"]) || others().any(simulator::is_second_line) {
        simulator::read(text)
    } else {
        morphett::read(text)
    }
}

/// Whether a text that could be anything is meant as a machine, in one of the four formats.
pub fn looks_like_machine(text: &str) -> bool {
    let lines = || code_lines(text, ";").map(|(line, _)| line);
    let has_key = |key: &str| lines().any(|line| line.to_lowercase().starts_with(key));
    let is_jflap = ["<type>turing", "<structure type=\"turing", "<structure type=\"block_tm"];
    is_jflap.iter().any(|it| text.contains(it))
        || has_key("start state:")
        || has_key("source code:")
        || (has_key("init:") && lines().any(simulator::is_second_line))
        || 2 * lines().filter(|line| morphett::is_transition(line)).count() > lines().count()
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
