//! The format of turingmachinesimulator.com: `q,read` on one line, `q',write,move` on the next.

use consfree_syntax::{Diagnostic, Span};

use super::code_lines;
use crate::description::{Description, Move, Reads, Transition};

/// The first line of a transition.
struct FirstLine<'t> {
    from: &'t str,
    reads: &'t str,
    span: Span,
}

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut machine = Description::new("_");
    machine.start_hint = "add a line `init: STATE`";
    machine.may_leave_accept_state = true;
    let mut pending = None;
    for (line, span) in code_lines(text, "//") {
        let (key, value) = line.split_once(':').unwrap_or_default();
        match key.trim().to_lowercase().as_str() {
            "name" => {}
            "init" if machine.start.is_some() => {
                return Err(Diagnostic::syntax(span, "the start state is given twice"));
            }
            "init" => {
                let [name] = fields(value, span)?[..] else {
                    return Err(Diagnostic::syntax(span, "expected one start state"));
                };
                machine.start = Some(machine.state(name));
            }
            "accept" => {
                if !machine.accepting.is_empty() {
                    let message =
                        "both `accept:` lines count here; the simulator may keep only one";
                    machine.warnings.add(span, message);
                }
                for name in value.split(',').map(str::trim).filter(|name| !name.is_empty()) {
                    let state = machine.state(name);
                    machine.accepting.push(state);
                }
            }
            _ => match pending.take() {
                None => pending = Some(first_line(line, span)?),
                Some(first) => add_transition(&mut machine, first, line, span)?,
            },
        }
    }
    match pending {
        Some(FirstLine { span, .. }) => {
            Err(Diagnostic::syntax(span, "this transition has no second line"))
        }
        None => Ok(machine),
    }
}

fn add_transition(
    machine: &mut Description,
    first: FirstLine,
    second: &str,
    second_span: Span,
) -> Result<(), Diagnostic> {
    let FirstLine { from, reads, span } = first;
    let (to, writes, moves) = second_line(second, second_span)?;
    for (symbol, span) in [(reads, span), (writes, second_span)] {
        if symbol.chars().count() > 1 {
            let message = format!(
                "`{symbol}` is one symbol here, but the simulator may take only single characters"
            );
            machine.warnings.add(span, message);
        }
    }
    let [from, to] = [from, to].map(|name| Some(machine.state(name)));
    let reads = Reads::Only(machine.symbol(reads));
    let writes = Some(machine.symbol(writes));
    let transition = Transition { from, reads, writes, moves, to, rank: 0, priority: 0, span };
    machine.transitions.push(transition);
    Ok(())
}

pub(super) fn is_second_line(line: &str) -> bool {
    second_line(line, Span::default()).is_ok()
}

fn fields(line: &str, span: Span) -> Result<Vec<&str>, Diagnostic> {
    let fields: Vec<_> = line.split(',').map(str::trim).collect();
    if fields.contains(&"") {
        Err(Diagnostic::syntax(span, "this line has an empty field").hint("the blank is `_`"))
    } else {
        Ok(fields)
    }
}

fn first_line(line: &str, span: Span) -> Result<FirstLine<'_>, Diagnostic> {
    match fields(line, span)?[..] {
        [from, reads] => Ok(FirstLine { from, reads, span }),
        [_] | [_, _, "<" | ">" | "-"] => {
            Err(Diagnostic::syntax(span, "expected a transition's first line, `state,symbol`"))
        }
        ref many => Err(Diagnostic::unsupported(
            span,
            &format!("machines with several tapes (this has {})", many.len() - 1),
        )),
    }
}

fn second_line(line: &str, span: Span) -> Result<(&str, &str, Move), Diagnostic> {
    match fields(line, span)?[..] {
        [state, symbol, "<"] => Ok((state, symbol, Move::Left)),
        [state, symbol, ">"] => Ok((state, symbol, Move::Right)),
        [state, symbol, "-"] => Ok((state, symbol, Move::Stay)),
        _ => Err(Diagnostic::syntax(
            span,
            "expected a transition's second line, `state,symbol,move`, with the move `<`, `>` or `-`",
        )),
    }
}
