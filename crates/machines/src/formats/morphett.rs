//! Anthony Morphett's format: `state symbol write direction next`, one transition a line.

use consfree_syntax::{Diagnostic, Span};

use super::code_lines;
use crate::description::{Description, Move, Reads, State, Transition};
use crate::warnings::warning;

const FORMATS: &str = "this was read as a Morphett file; turingmachine.io YAML, \
                       turingmachinesimulator.com and JFLAP files are recognised too";

pub(super) fn is_transition(line: &str) -> bool {
    let fields: Vec<_> = line.split_whitespace().take(7).collect();
    let ([_, reads, writes, moves, _] | [_, reads, writes, moves, _, "!"]) = fields[..] else {
        return false;
    };
    [reads, writes].iter().all(|symbol| symbol.chars().count() == 1)
        && matches!(moves, "l" | "L" | "r" | "R" | "*")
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
        let fields: Vec<_> = line.split_whitespace().collect();
        // A final `!` is a breakpoint.
        let ([from, reads, writes, moves, to] | [from, reads, writes, moves, to, "!"]) = fields[..]
        else {
            return Err(Diagnostic::syntax(
                span,
                "expected five fields: state, symbol, new symbol, direction, new state",
            )
            .hint(FORMATS));
        };
        if let Some(long) = [reads, writes].iter().find(|symbol| symbol.chars().count() > 1) {
            return Err(Diagnostic::syntax(
                span,
                format!("a tape symbol is one character, but this line has `{long}`"),
            ));
        }
        let moves = match moves {
            "l" | "L" => Move::Left,
            "r" | "R" => Move::Right,
            "*" => Move::Stay,
            other => {
                return Err(Diagnostic::syntax(
                    span,
                    format!("expected the direction `l`, `r` or `*`, found `{other}`"),
                ));
            }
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
            rank: 2 * u8::from(from.is_some()) + u8::from(reads.is_some()),
            priority: machine.transitions.len(),
            span,
        });
    }
    if machine.transitions.is_empty() {
        return Err(
            Diagnostic::syntax(Span::default(), "this file has no transitions").hint(FORMATS)
        );
    }
    for (state, name) in (0..).map(State).zip(&machine.states.list) {
        let name = name.to_lowercase();
        machine.halting.extend(name.starts_with("halt").then_some(state));
        machine.accepting.extend((name == "halt-accept").then_some(state));
    }
    Ok(machine)
}
