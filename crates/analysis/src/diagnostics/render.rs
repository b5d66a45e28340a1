//! The one place where diagnostics become text.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use consfree_base::wording::{printable, shortened};
use consfree_syntax::{Label, Severity, Source, Span};

use super::diagnostic::{Diagnostic, tally};

const MAX_SHOWN: usize = 20;
/// Of a line longer than this, only the part around the fault is shown.
const LONG_LINE: usize = 400;
/// A span is underlined for at most this many lines.
const MAX_LINES: usize = 3;

/// The first diagnostics, and a count of the rest.
pub fn render_all(diagnostics: &[Diagnostic], in_colour: bool) -> String {
    let renderer = if in_colour { Renderer::styled() } else { Renderer::plain() };
    let shown = if diagnostics.len() > MAX_SHOWN { MAX_SHOWN / 2 } else { diagnostics.len() };
    let mut text: String =
        diagnostics[..shown].iter().map(|it| render(it, &renderer) + "\n\n").collect();
    if shown < diagnostics.len() {
        let codes = tally(&diagnostics[shown..]);
        text += &format!("... and {} more: {codes}\n", diagnostics.len() - shown);
    }
    text
}

fn render(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let fault = &diagnostic.inner;
    let level = if fault.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let message = shortened(&fault.message, LONG_LINE);
    let mut group = Group::with_title(level.primary_title(message).id(fault.code.name()));
    let mut is_excerpt = false;
    if let Some(sources) = &diagnostic.sources {
        let source = &sources[fault.span.file];
        let (here, elsewhere): (Vec<_>, Vec<_>) = (fault.related.iter())
            .filter(|label| !is_on_long_line(&sources[label.span.file], label.span))
            .partition(|label| label.span.file == fault.span.file);
        if fault.span.is_whole_file() {
            group = group.element(Origin::path(source.name()));
        } else if is_on_long_line(source, fault.span) {
            (group, is_excerpt) = (with_excerpt(group, source, fault.span), true);
        } else {
            let primary = AnnotationKind::Primary.span(clipped(source, fault.span).range());
            let marks = here.into_iter().map(|label| remark(source, label));
            group = group.element(snippet(source).annotation(primary).annotations(marks));
        }
        for label in elsewhere {
            let source = &sources[label.span.file];
            group = group.element(snippet(source).annotation(remark(source, label)));
        }
    }
    let hint = fault.hint.iter().map(|hint| Level::HELP.message(printable(hint)));
    let text = renderer.render(&[group.elements(hint)]);
    // An excerpt follows its place and has no path, so its own heading would be empty.
    let empty_heading = text.lines().nth(3).filter(|_| is_excerpt).map(|line| format!("{line}\n"));
    match empty_heading.filter(|line| line.contains(":::")) {
        Some(line) => text.replacen(&line, "", 1),
        None => text,
    }
}

fn snippet(source: &Source) -> Snippet<'_, Annotation<'_>> {
    Snippet::source(source.text()).path(source.name())
}

fn remark<'a>(source: &Source, label: &'a Label) -> Annotation<'a> {
    AnnotationKind::Context.span(clipped(source, label.span).range()).label(&label.text)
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
