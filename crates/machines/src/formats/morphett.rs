//! Anthony Morphett's format: `state symbol write direction next`, one transition a line.

use consfree_syntax::{Diagnostic, Span};

use super::code_lines;
use crate::description::{Description, Move, Reads, State, Transition};

const FORMATS: &str = "this was read as a Morphett file; turingmachine.io YAML, \
                       turingmachinesimulator.com and JFLAP files are recognised too";

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut machine = Description::new("_");
    machine.is_ranked = true;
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
