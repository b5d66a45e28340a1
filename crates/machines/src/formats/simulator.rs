//! The format of turingmachinesimulator.com: `q,read` on one line, `q',write,move` on the next.

use consfree_syntax::{Diagnostic, Span};

use super::code_lines;
use crate::description::{Description, Move, Reads, Transition};

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut machine = Description::new("_");
    machine.start_hint = "add a line `init: STATE`";
    machine.may_leave_accept_state = true;
    let mut condition = None;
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
            _ => match condition.take() {
                None => condition = Some((first_line(line, span)?, span)),
                Some(((from, reads), first)) => {
                    let (to, writes, moves) = second_line(line, span)?;
                    for (symbol, span) in [(reads, first), (writes, span)] {
                        if symbol.chars().count() > 1 {
                            let message = format!(
                                "`{symbol}` is one symbol here, but the simulator may take only \
                                 single characters"
                            );
                            machine.warnings.add(span, message);
                        }
                    }
                    let [from, to] = [from, to].map(|name| Some(machine.state(name)));
                    let (reads, writes) =
                        (Reads::Only(machine.symbol(reads)), Some(machine.symbol(writes)));
                    machine.transitions.push(Transition {
                        from,
                        reads,
                        writes,
                        moves,
                        to,
                        rank: 0,
                        priority: 0,
                        span: first,
                    });
                }
            },
        }
    }
    match condition {
        Some((_, span)) => Err(Diagnostic::syntax(span, "this transition has no second line")),
        None => Ok(machine),
    }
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

fn first_line(line: &str, span: Span) -> Result<(&str, &str), Diagnostic> {
    match fields(line, span)?[..] {
        [state, symbol] => Ok((state, symbol)),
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
