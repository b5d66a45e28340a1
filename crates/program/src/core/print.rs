//! Values in `.cf` syntax, in the one canonical way.
//!
//! A value can nest as deeply as the input is long, so what is left to write is kept on a stack of
//! [`Piece`]s, the next one last.

use consfree_syntax::quote_name;

use crate::{ConstructorId, Head, Program, SymbolId, ValueId, Values};

impl Values {
    /// The whole value.
    pub fn print(&self, program: &Program, id: ValueId) -> String {
        self.printer(program, usize::MAX).value(id)
    }

    /// A printer that abbreviates nothing.
    pub fn printer<'a>(&'a self, program: &'a Program, limit: usize) -> ValuePrinter<'a> {
        ValuePrinter { values: self, program, limit, abbreviation: &|_| None }
    }
}

pub struct ValuePrinter<'a> {
    pub values: &'a Values,
    pub program: &'a Program,
    /// Each value is cut after about this many bytes, so the time does not depend on its size.
    pub limit: usize,
    /// What to write in place of a value, if anything. It is asked from left to right.
    pub abbreviation: &'a dyn Fn(ValueId) -> Option<String>,
}

impl<'a> ValuePrinter<'a> {
    pub fn value(&self, id: ValueId) -> String {
        self.write(Piece::Value(id))
    }

    pub fn call(&self, symbol: SymbolId, arguments: &'a [ValueId]) -> String {
        let captured = self.program[symbol].captured().min(arguments.len());
        let (captured, own) = arguments.split_at(captured);
        self.applied(self.write(Piece::Function(symbol, captured)), own)
    }

    /// `function` followed by its arguments.
    pub fn applied(&self, function: String, arguments: &[ValueId]) -> String {
        arguments.iter().fold(function, |text, &it| text + " " + &self.write(Piece::Argument(it)))
    }

    fn write(&self, first: Piece<'a>) -> String {
        let Self { values, program, limit, .. } = *self;
        let mut out = String::new();
        let mut pending = vec![first];
        let mut cut = false;
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Close(bracket) => out.push(bracket),
                _ if cut => {}
                Piece::Value(_) | Piece::Argument(_) if out.len() >= limit => {
                    out.push('…');
                    cut = true;
                }
                Piece::Text(text) => out += text,
                Piece::Function(symbol, _) if program[symbol].helper.is_none() => {
                    out += &quote_name(&program[symbol].name);
                }
                Piece::Function(helper, captured) => {
                    out.push('‹');
                    out += &program.label(helper);
                    pending.push(Piece::Close('›'));
                    let variables =
                        program[helper].rules.iter().take(1).flat_map(|it| &it.variables);
                    let named: Vec<_> = variables.zip(captured).collect();
                    for (variable, &value) in named.into_iter().rev() {
                        let texts = [" = ", &variable.name, ", "].map(Piece::Text);
                        pending.extend([Piece::Value(value)].into_iter().chain(texts));
                    }
                }
                Piece::Value(id) => self.open(id, false, &mut out, &mut pending),
                Piece::Argument(id) => self.open(id, true, &mut out, &mut pending),
                Piece::Arguments([first, rest @ ..]) => {
                    out.push(' ');
                    pending.extend([Piece::Arguments(rest), Piece::Argument(*first)]);
                }
                Piece::Items(list) => {
                    if let &[item, rest] = values.parts(list) {
                        pending.extend([Piece::Items(rest), Piece::Value(item), Piece::Text(", ")]);
                    }
                }
                Piece::Components(last) => match values.parts(last) {
                    &[a, b]
                        if values.head(last) == Head::Pair
                            && (self.abbreviation)(last).is_none() =>
                    {
                        pending.extend([Piece::Components(b), Piece::Value(a), Piece::Text(", ")]);
                    }
                    _ => pending.extend([Piece::Value(last), Piece::Text(", ")]),
                },
                Piece::Entries(before, [[from, to], rest @ ..]) => pending.extend([
                    Piece::Entries(", ", rest),
                    Piece::Value(*to),
                    Piece::Text(" -> "),
                    Piece::Value(*from),
                    Piece::Text(before),
                ]),
                Piece::Arguments([]) | Piece::Entries(_, []) => {}
            }
        }
        out
    }

    /// Writes the start of a value, and leaves the rest of it in `pending`.
    fn open(&self, id: ValueId, is_argument: bool, out: &mut String, pending: &mut Vec<Piece<'a>>) {
        if let Some(short) = (self.abbreviation)(id) {
            return out.push_str(&short);
        }
        let Self { values, program, .. } = *self;
        let parts = values.parts(id);
        let mut bracket = |open, close| {
            out.push(open);
            pending.push(Piece::Close(close));
        };
        match values.head(id) {
            Head::Constructor(ConstructorId::NIL) => out.push_str("[]"),
            Head::Constructor(ConstructorId::CONS) => {
                bracket('[', ']');
                pending.extend([Piece::Items(parts[1]), Piece::Value(parts[0])]);
            }
            Head::Pair => {
                bracket('(', ')');
                pending.extend([Piece::Components(parts[1]), Piece::Value(parts[0])]);
            }
            Head::Graph => {
                bracket('{', '}');
                pending.push(Piece::Entries("", values.entries(id)));
            }
            Head::Constructor(constructor) => {
                if is_argument && !parts.is_empty() {
                    bracket('(', ')');
                }
                *out += &quote_name(&program[constructor].name);
                pending.push(Piece::Arguments(parts));
            }
            Head::Closure(symbol) => {
                let (captured, own) = parts.split_at(program[symbol].captured().min(parts.len()));
                if is_argument && !own.is_empty() {
                    bracket('(', ')');
                }
                pending.extend([Piece::Arguments(own), Piece::Function(symbol, captured)]);
            }
            Head::Model(number) => *out += &format!("‹function {number}›"),
            Head::InstanceClosure(_)
            | Head::Placeholder
            | Head::UnknownLetter(_)
            | Head::GuardedGraph(_)
            | Head::Suffix(_) => {
                unreachable!("engines export values in the source's terms")
            }
        }
    }
}

/// What is still to be written.
enum Piece<'a> {
    Value(ValueId),
    /// A value that needs brackets if it is an application.
    Argument(ValueId),
    Arguments(&'a [ValueId]),
    /// A list's items after its first.
    Items(ValueId),
    /// A tuple's components after its first.
    Components(ValueId),
    Entries(&'static str, &'a [[ValueId; 2]]),
    /// A symbol; or a helper, with the values that it has captured.
    Function(SymbolId, &'a [ValueId]),
    Text(&'a str),
    /// Written even after a cut, so that brackets stay balanced.
    Close(char),
}
