//! The page for `explain`.

use askama::Template;
use consfree_syntax::Span;
use serde::Serialize;

use super::Frame;
use crate::Program;
use crate::derivation::Derivation;

#[derive(Template)]
#[template(path = "proof.html", config = "crates/consfree/html/askama.toml")]
struct Page<'a> {
    frame: Frame<'a>,
    /// The same words as on the terminal.
    summary: &'a str,
    tree: Tree<'a>,
}

#[derive(Default, Serialize)]
struct Tree<'a> {
    roots: &'a [usize],
    /// For each step: its claim, its rule in words, the rule's first and last line, and its premises.
    steps: Vec<(String, String, usize, usize, &'a [usize])>,
}

/// Without a derivation, the page has only the summary, which then says why.
pub(crate) fn proof_page(
    program: &Program,
    summary: &str,
    derivation: Option<Derivation>,
) -> askama::Result<String> {
    let tree = derivation.map_or_else(Tree::default, |derivation| {
        let steps = derivation.proof.steps.iter().map(|step| {
            let span = derivation.rule_span(step);
            let [first, last] =
                [span, Span { start: span.end, ..span }].map(|it| program.source.line(it));
            (derivation.claim(step), derivation.rule(step), first, last, &step.premises[..])
        });
        Tree { roots: &derivation.proof.premises, steps: steps.collect() }
    });
    Page { frame: Frame::new(program), summary, tree }.render()
}
