//! Anthony Morphett's format: `state symbol write direction next`, one transition a line.

use consfree_syntax::{Diagnostic, Span};

use super::code_lines;
use crate::description::{Description, Move, Reads, State, Transition};
use crate::warnings::warning;

const FORMATS: &str = "this was read as a Morphett file; turingmachine.io YAML, \
                       turingmachinesimulator.com and JFLAP files are recognised too";

/// The five fields of a line. A `!` after them is a breakpoint.
fn fields(line: &str) -> Option<[&str; 5]> {
    let words: Vec<_> = line.split_whitespace().take(7).collect();
    let (fields, rest) = words.split_first_chunk()?;
    matches!(rest, [] | ["!"]).then_some(*fields)
}

fn direction(field: &str) -> Option<Move> {
    match field {
        "l" | "L" => Some(Move::Left),
        "r" | "R" => Some(Move::Right),
        "*" => Some(Move::Stay),
        _ => None,
    }
}

pub(super) fn is_transition(line: &str) -> bool {
    fields(line).is_some_and(|[_, reads, writes, moves, _]| {
        [reads, writes].iter().all(|it| it.chars().count() == 1) && direction(moves).is_some()
    })
}

/// The value of a comment such as `; $INITIAL_TAPE: 101`, and its line.
fn directive<'t>(text: &'t str, name: &str) -> Option<(&'t str, Span)> {
    code_lines(text, "\n").find_map(|(line, span)| {
        let (_, value) = line.split_once(';')?.1.split_once(name)?;
        Some((value.strip_prefix(':').unwrap_or(value).trim(), span))
    })
}

fn warn_of_directives(text: &str, machine: &mut Description) {
    if let Some((tape, span)) = directive(text, "$INITIAL_TAPE")
        && tape.find('*').is_some_and(|head| head > 0)
    {
        let message = "this tape puts the head at its `*`, but here it begins on the first symbol";
        machine.warnings.add(span, message);
    }
    if let Some((state, span)) = directive(text, "$INITIAL_STATE")
        && !matches!(state, "" | "0")
    {
        let message = "Morphett's simulator ignores `$INITIAL_STATE`, so the start state is `0`";
        let hint = format!("start elsewhere with `Conventions::start = {state}`");
        machine.start_warning = Some(warning(span, message).hint(hint));
    }
}

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut machine = Description::new("_");
    warn_of_directives(text, &mut machine);
    machine.start = Some(machine.state("0"));
    for (line, span) in code_lines(text, ";") {
        let Some([from, reads, writes, moves, to]) = fields(line) else {
            let message = "expected five fields: state, symbol, new symbol, direction, new state";
            return Err(Diagnostic::syntax(span, message).hint(FORMATS));
        };
        if let Some(long) = [reads, writes].iter().find(|symbol| symbol.chars().count() > 1) {
            let message = format!("a tape symbol is one character, but this line has `{long}`");
            return Err(Diagnostic::syntax(span, message));
        }
        let Some(moves) = direction(moves) else {
            let message = format!("expected the direction `l`, `r` or `*`, found `{moves}`");
            return Err(Diagnostic::syntax(span, message));
        };
        let [from, to] = [from, to].map(|name| (name != "*").then(|| machine.state(name)));
        let [reads, writes] =
            [reads, writes].map(|name| (name != "*").then(|| machine.symbol(name)));
        machine.transitions.push(Transition {
            from,
            reads: reads.map_or(Reads::Any, Reads::Only),
            writes,
            moves,
            to,
            // A line that names its state beats one for any state; after that, so for symbols.
            rank: 2 * u8::from(from.is_some()) + u8::from(reads.is_some()),
            priority: machine.transitions.len(),
            span,
        });
    }
    if machine.transitions.is_empty() {
        let message = "this file has no transitions";
        return Err(Diagnostic::syntax(Span::default(), message).hint(FORMATS));
    }
    for (state, name) in (0..).map(State).zip(&machine.states.items) {
        let name = name.to_lowercase();
        machine.halting.extend(name.starts_with("halt").then_some(state));
        machine.accepting.extend((name == "halt-accept").then_some(state));
    }
    Ok(machine)
}
