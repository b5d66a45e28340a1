//! The YAML of turingmachine.io, bare or wrapped in an export.

use std::rc::Rc;

use consfree_syntax::{Code, Diagnostic, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::yaml::{self, Value, Yaml};
use crate::description::{Description, Move, Reads, State, Symbol, Transition};
use crate::machine::{MAX_ENTRIES, too_large};

type Entries<'y> = &'y [(Rc<Yaml>, Rc<Yaml>)];

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let mut reader =
        Reader { source: Source::new("", text), lines_before: 0, machine: Description::default() };
    // YAML does not count a no-break space as white space, but whoever pasted one does.
    let mut document = reader.parse(&text.replace('\u{a0}', " "))?;
    if let Some(code) = reader.map(&document)?.get("source code") {
        let inner = reader.text(code, "the machine's source")?.to_owned();
        let key_line = text.lines().position(|line| line.contains("source code"));
        reader.lines_before = key_line.map_or(0, |index| index + 1);
        document = reader.parse(&inner)?;
    }
    reader.read(&document)?;
    Ok(reader.machine)
}

struct Reader {
    source: Source,
    /// The lines of the file before the machine's own YAML.
    lines_before: usize,
    machine: Description,
}

impl Reader {
    fn line(&self, line: usize) -> Span {
        let span = self.source.line_span(self.lines_before + line);
        let text = &self.source.text()[span.range()];
        Span { start: span.end - text.trim_start().len() as u32, ..span }
    }

    fn error(&self, node: &Yaml, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.line(node.line), message)
    }

    fn parse(&self, text: &str) -> Result<Rc<Yaml>, Diagnostic> {
        yaml::parse(text).map_err(|(line, message)| Diagnostic::syntax(self.line(line), message))
    }

    fn text<'y>(&self, node: &'y Yaml, what: &str) -> Result<&'y str, Diagnostic> {
        node.text()
            .filter(|text| !text.is_empty())
            .ok_or_else(|| self.error(node, format!("expected {what}")))
    }

    fn entries<'y>(&self, node: &'y Yaml) -> Result<Entries<'y>, Diagnostic> {
        match &node.value {
            Value::Map(entries) => Ok(entries),
            _ if is_null(node) => Ok(&[]),
            _ => Err(self.error(node, "expected entries of the form `key: value`")),
        }
    }

    fn map<'y>(&self, node: &'y Yaml) -> Result<FxHashMap<&'y str, &'y Yaml>, Diagnostic> {
        let mut map = FxHashMap::default();
        for (key, value) in self.entries(node)? {
            let name = self.text(key, "a name")?;
            if map.insert(name, &**value).is_some() {
                return Err(self.error(key, format!("`{name}` is given twice")));
            }
        }
        Ok(map)
    }

    fn read(&mut self, document: &Yaml) -> Result<(), Diagnostic> {
        let top = self.map(document)?;
        let required = |key: &str| {
            top.get(key)
                .copied()
                .ok_or_else(|| self.error(document, format!("the machine has no `{key}`")))
        };
        let (blank, start, table) =
            (required("blank")?, required("start state")?, required("table")?);
        let synonyms =
            top.get("synonyms").map(|node| self.map(node)).transpose()?.unwrap_or_default();
        self.machine = Description::new(self.text(blank, "the blank symbol, such as `' '`")?);
        let declared: FxHashSet<&str> = self.map(table)?.into_keys().collect();
        for (name, _) in self.entries(table)? {
            self.machine.state(name.text().unwrap_or_default());
        }
        self.machine.start = Some(self.state(start, &declared)?);
        for (from, (_, row)) in (0..).map(State).zip(self.entries(table)?) {
            for (key, instruction) in self.entries(row)? {
                let named = instruction
                    .text()
                    .filter(|&name| name != "L" && name != "R")
                    .and_then(|name| synonyms.get(name));
                let (writes, moves, to) =
                    self.instruction(named.map_or(instruction, |it| it), &declared)?;
                for symbol in self.symbols(key)? {
                    let (reads, span) =
                        (Reads::Only(self.machine.symbol(symbol)), self.line(key.line));
                    self.machine.transitions.push(Transition {
                        from: Some(from),
                        reads,
                        writes,
                        moves,
                        to,
                        span,
                    });
                }
            }
            // Aliases can make a short file stand for a table of any size.
            if self.machine.transitions.len() > MAX_ENTRIES {
                return Err(too_large());
            }
        }
        self.machine.accepting.extend(self.machine.states.find("accept").map(State::new));
        Ok(())
    }

    fn state(&mut self, node: &Yaml, declared: &FxHashSet<&str>) -> Result<State, Diagnostic> {
        let name = self.text(node, "a state")?;
        if !declared.contains(name) && self.machine.states.find(name).is_none() {
            let message =
                format!("the state `{name}` is not in the table, so the machine halts there");
            self.machine.warnings.push(Diagnostic::warning(
                Code::Machine,
                self.line(node.line),
                message,
            ));
        }
        Ok(self.machine.state(name))
    }

    /// The symbols of a key: a list, or a text that separates them by commas.
    fn symbols<'y>(&self, key: &'y Yaml) -> Result<Vec<&'y str>, Diagnostic> {
        if let Value::List(items) = &key.value {
            return items.iter().map(|item| self.text(item, "a tape symbol")).collect();
        }
        let text = self.text(key, "a tape symbol")?;
        if text == "<<" {
            return Err(Diagnostic::unsupported(self.line(key.line), "YAML merge keys"));
        }
        let mut pieces = text.split(',').peekable();
        let mut symbols = Vec::new();
        while let Some(piece) = pieces.next() {
            symbols.push(match piece.trim() {
                // The comma itself leaves an empty piece on either side.
                "" if piece.is_empty() => pieces
                    .next_if_eq(&"")
                    .map(|_| ",")
                    .ok_or_else(|| self.error(key, "this key has a stray comma"))?,
                "" => " ",
                symbol => symbol,
            });
        }
        Ok(symbols)
    }

    fn instruction(
        &mut self,
        node: &Yaml,
        declared: &FxHashSet<&str>,
    ) -> Result<(Option<Symbol>, Move, Option<State>), Diagnostic> {
        let direction = |name: &str| {
            [("L", Move::Left), ("R", Move::Right)]
                .into_iter()
                .find(|it| it.0 == name)
                .map(|it| it.1)
        };
        if !matches!(node.value, Value::Map(_)) {
            let moves = node.text().and_then(direction);
            let message = "expected an instruction: `L`, `R`, a synonym, or `{write: s, R: state}`";
            return Ok((None, moves.ok_or_else(|| self.error(node, message))?, None));
        }
        let (mut writes, mut movement) = (None, None);
        for (key, value) in self.entries(node)? {
            let name = key.text().unwrap_or_default();
            match direction(name) {
                Some(moves) if movement.is_none() => {
                    movement = Some((
                        moves,
                        if is_null(value) { None } else { Some(self.state(value, declared)?) },
                    ));
                }
                None if name == "write" && writes.is_none() => {
                    let symbol = self.text(value, "the symbol to write")?;
                    writes = Some(self.machine.symbol(symbol));
                }
                _ => {
                    let rule = "an instruction has one `L` or `R` and at most one `write`";
                    return Err(self.error(key, format!("{rule}, so `{name}` is out of place")));
                }
            }
        }
        let (moves, to) =
            movement.ok_or_else(|| self.error(node, "this instruction has neither `L` nor `R`"))?;
        Ok((writes, moves, to))
    }
}

fn is_null(node: &Yaml) -> bool {
    matches!(node.value, Value::Scalar { is_null: true, .. })
}
