//! The one place where diagnostics become text. It is styled; the stream strips that where it must.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use consfree_syntax::{Severity, Source, Span};

use crate::Diagnostic;

const MAX_SHOWN: usize = 20;
/// Of a line longer than this, only the part around the fault is shown.
const LONG_LINE: usize = 400;
/// A span is underlined for at most this many lines.
const MAX_LINES: usize = 3;

/// The first diagnostics, and a count of the rest.
pub(crate) fn render_all(diagnostics: &[Diagnostic]) -> String {
    let shown = if diagnostics.len() > MAX_SHOWN { MAX_SHOWN / 2 } else { diagnostics.len() };
    let mut text: String = diagnostics[..shown].iter().map(|it| render(it) + "\n\n").collect();
    if shown < diagnostics.len() {
        let codes = tally(&diagnostics[shown..]);
        text += &format!("... and {} more: {codes}\n", diagnostics.len() - shown);
    }
    text
}

/// How many there are of each code, as in `2 type, 1 not-cons-free`.
pub(crate) fn tally(diagnostics: &[Diagnostic]) -> String {
    let mut counts = std::collections::BTreeMap::new();
    diagnostics.iter().for_each(|it| *counts.entry(it.inner.code).or_insert(0usize) += 1);
    counts
        .iter()
        .map(|(code, count)| format!("{count} {}", code.name()))
        .collect::<Vec<_>>()
        .join(", ")
}

fn render(diagnostic: &Diagnostic) -> String {
    let fault = &diagnostic.inner;
    let level = if fault.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let message = crate::json::shortened(&fault.message, LONG_LINE);
    let mut group = Group::with_title(level.primary_title(message).id(fault.code.name()));
    match diagnostic.source.as_deref() {
        None => {}
        Some(source) if fault.span == Span::default() => {
            group = group.element(Origin::path(source.name()))
        }
        Some(source) => {
            let mut marks = vec![AnnotationKind::Primary.span(clipped(source, fault.span).range())];
            let related = fault.related.iter().filter(|label| !is_on_long_line(source, label.span));
            marks.extend(related.map(|it| {
                AnnotationKind::Context.span(clipped(source, it.span).range()).label(&it.text)
            }));
            group = match is_on_long_line(source, fault.span) {
                true => with_excerpt(group, source, fault.span),
                false => group
                    .element(Snippet::source(source.text()).path(source.name()).annotations(marks)),
            };
        }
    }
    let hint = fault.hint.iter().map(|hint| Level::HELP.message(hint));
    Renderer::styled().render(&[group.elements(hint)])
}

fn clipped(source: &Source, span: Span) -> Span {
    let last_line = source.line_span(source.line(span) + MAX_LINES - 1);
    Span { end: span.end.min(last_line.end).max(span.start), ..span }
}

fn is_on_long_line(source: &Source, span: Span) -> bool {
    let lines = source.line_span(source.line(span)).to(clipped(source, span));
    let last = source.line_span(source.line(Span { start: lines.end, ..lines }));
    lines.to(last).range().len() > LONG_LINE
}

fn with_excerpt<'a>(group: Group<'a>, source: &'a Source, span: Span) -> Group<'a> {
    let (text, position) = (source.text(), source.position(span));
    let (line, at) = (source.line_span(position.line).range(), span.start as usize);
    let start = text.floor_char_boundary(at.saturating_sub(40).max(line.start));
    let end = text.floor_char_boundary((at + 60).min(line.end));
    let mark = AnnotationKind::Primary.span(at - start..(span.end as usize).min(end) - start);
    group
        .element(Origin::path(source.name()).line(position.line).char_column(position.column))
        .element(Snippet::source(&text[start..end]).line_start(position.line).annotation(mark))
}
