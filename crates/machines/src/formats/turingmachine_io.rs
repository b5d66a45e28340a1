//! The YAML of turingmachine.io, bare or wrapped in an export.
//!
//! ```text
//! blank: ' '
//! start state: right
//! table:
//!   right:
//!     [0, 1]: R
//!     ' ': {write: 1, L: done}
//!   done:
//! ```
//!
//! A file must mean here what it means on the site, so this follows the site's JavaScript: a key is
//! made a string and cut at its commas, and `01` is the number 1. Where the site would refuse a file
//! or never take a transition, but the intent is clear, the file is read as intended, with a warning.

use std::rc::Rc;

use consfree_syntax::{Diagnostic, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::yaml::{self, Content, MapEntry, ScalarKind, Yaml};
use crate::description::{Description, Move, Reads, State, Symbol, Transition};
use crate::table::{MAX_ENTRIES, too_large};

/// What an instruction does: the symbol that it writes, its move, and the state that it enters.
type Effect = (Option<Symbol>, Move, Option<State>);

/// Reads the text as the site does. If that gives an error or warnings, it tries again with tabs and
/// no-break spaces as plain spaces, and keeps that reading if it is better.
pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let source = Source::new("", text);
    let exact = read_document(&source, str::to_owned).map_err(|error| blame_tabs(error, &source));
    let count = exact.as_ref().map_or(usize::MAX, |machine| machine.warnings.len());
    if count == 0 {
        return exact;
    }
    let tidied = yaml::with_plain_spaces(text);
    let changed = text.lines().zip(tidied.lines()).position(|(before, after)| before != after);
    let Some(index) = changed else { return exact };
    match read_document(&source, yaml::with_plain_spaces) {
        Ok(mut machine) if machine.warnings.len() < count => {
            let message = "turingmachine.io takes no tab for indentation, and no no-break space \
                           for a space; here they are read so";
            machine.warnings.add(source.line_span(index + 1), message);
            Ok(machine)
        }
        Err(error) if exact.is_err() => Err(error),
        _ => exact,
    }
}

/// A tab among spaces is hard to see, and the fault may show only on the next line.
fn blame_tabs(error: Diagnostic, source: &Source) -> Diagnostic {
    let has_tab =
        |line: &str| line.trim_start_matches(' ').starts_with('\t') && !line.trim().is_empty();
    match source.text().lines().position(has_tab) {
        Some(index) => error
            .hint(format!("line {} is indented with a tab; YAML counts only spaces", index + 1)),
        None => error,
    }
}

fn read_document(source: &Source, prepare: fn(&str) -> String) -> Result<Description, Diagnostic> {
    let mut reader = YamlReader {
        source,
        lines_before: 0,
        machine: Description::new(""),
        is_tilde_a_symbol: false,
    };
    let mut warnings = Vec::new();
    let mut parse = |reader: &YamlReader, text: &str| {
        warnings.clear();
        yaml::parse(&prepare(text), &mut warnings)
            .map_err(|(line, message)| Diagnostic::syntax(reader.line(line), message))
    };
    let mut document = parse(&reader, source.text())?;
    if let Some(code) = reader.map(&document)?.get("source code") {
        let inner = reader.name(code, "the machine's source")?;
        let key = reader.entries(&document)?.iter().find(|it| &*it.name == "source code");
        reader.lines_before = key.map_or(0, |entry| entry.key.line);
        document = parse(&reader, &inner)?;
    }
    reader.read(&document)?;
    if reader.is_tilde_a_symbol {
        // Keys may come before the `write` that shows what `~` is meant to be.
        reader.read(&document)?;
    }
    warnings.into_iter().for_each(|(line, message)| reader.warn(line, message));
    Ok(reader.machine)
}

struct YamlReader<'s> {
    source: &'s Source,
    /// The lines of the file before the machine's own YAML.
    lines_before: usize,
    machine: Description,
    /// Whether a bare `~`, which is null in YAML, is written to the tape. The site refuses such a
    /// file, so we are free to read `~` as that symbol in keys too.
    is_tilde_a_symbol: bool,
}

impl YamlReader<'_> {
    fn line(&self, line: usize) -> Span {
        let span = self.source.line_span(self.lines_before + line);
        let text = &self.source.text()[span.range()];
        Span { start: span.end - text.trim_start().len() as u32, ..span }
    }

    fn error(&self, node: &Yaml, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.line(node.line), message)
    }

    fn warn(&mut self, line: usize, message: impl Into<String>) {
        let span = self.line(line);
        self.machine.warnings.add(span, message);
    }

    fn name(&self, node: &Yaml, what: &str) -> Result<String, Diagnostic> {
        if matches!(node.value, Content::Map(_))
            || (node.is(ScalarKind::Null) && node.written() == Some(""))
        {
            return Err(self.error(node, format!("expected {what}")));
        }
        Ok(node.printed())
    }

    fn entries<'y>(&self, node: &'y Yaml) -> Result<&'y [MapEntry], Diagnostic> {
        match &node.value {
            Content::Map(entries) => Ok(entries),
            Content::List(items) if items.is_empty() => Ok(&[]),
            _ if node.is(ScalarKind::Null) => Ok(&[]),
            _ => Err(self.error(node, "expected entries of the form `key: value`")),
        }
    }

    fn map(&self, node: &Yaml) -> Result<FxHashMap<String, Rc<Yaml>>, Diagnostic> {
        let mut map = FxHashMap::default();
        for MapEntry { name, key, value } in self.entries(node)? {
            if map.insert(name.to_string(), value.clone()).is_some() {
                return Err(self.error(key, format!("`{name}` is given twice")));
            }
        }
        Ok(map)
    }

    fn read(&mut self, document: &Yaml) -> Result<(), Diagnostic> {
        let top = self.map(document)?;
        let required = |key: &str| {
            top.get(key).ok_or_else(|| self.error(document, format!("the machine has no `{key}`")))
        };
        let (blank, table) = (required("blank")?, required("table")?);
        self.machine = Description::new("");
        let blank = self.written_symbol(blank, "the blank symbol, such as `' '`")?;
        self.machine.symbols = Description::new(&blank).symbols;
        self.machine.may_leave_accept_state = true;
        self.map(table)?;
        let rows = self.entries(table)?;
        for MapEntry { name, key, .. } in rows {
            let state = self.machine.state(name);
            self.machine.spellings.extend(key.written().map(|it| (it.to_owned(), state)));
        }
        match top.get("start state") {
            Some(start) => {
                if start.is(ScalarKind::Null) {
                    self.warn(start.line, "turingmachine.io refuses null as the start state");
                }
                self.machine.start = Some(self.state(start)?);
            }
            None => self.machine.start_hint = "add a line `start state: STATE`",
        }
        let synonyms = top.get("synonyms").map(|node| self.map(node)).transpose()?;
        let synonyms = synonyms.unwrap_or_default();
        for (from, row) in (0..).map(State).zip(rows) {
            self.row(from, &row.value, &synonyms)?;
        }
        self.machine.accepting.extend(self.machine.states.find("accept").map(State));
        Ok(())
    }

    fn row(
        &mut self,
        from: State,
        row: &Yaml,
        synonyms: &FxHashMap<String, Rc<Yaml>>,
    ) -> Result<(), Diagnostic> {
        let entries = self.entries(row)?;
        let priorities = visiting_order(entries);
        let mut seen = FxHashSet::default();
        for MapEntry { name, key, value } in entries {
            if !seen.insert(name) {
                self.warn(key.line, format!("turingmachine.io refuses `{name}` as a second key"));
            }
            let synonym = (value.written())
                .filter(|&name| direction(name).is_none())
                .and_then(|_| synonyms.get(&value.printed()));
            if synonym.is_some() && !value.is(ScalarKind::Text) {
                self.warn(value.line, "turingmachine.io needs quotes around this synonym");
            }
            let (writes, moves, to) = self.instruction(synonym.unwrap_or(value))?;
            let span = self.line(key.line);
            for piece in self.pieces(key)? {
                let Some(symbol) = self.read_symbol(&piece, key) else { continue };
                let reads = Reads::Only(self.machine.symbol(symbol));
                self.machine.transitions.push(Transition {
                    from: Some(from),
                    reads,
                    writes,
                    moves,
                    to,
                    // A symbol that we had to trim never beats one that the site reads too.
                    rank: u8::from(symbol == piece),
                    priority: priorities[&**name],
                    span,
                });
            }
            // Aliases can make a short file stand for a large table.
            if self.machine.transitions.len() > MAX_ENTRIES {
                return Err(too_large());
            }
        }
        Ok(())
    }

    fn state(&mut self, node: &Yaml) -> Result<State, Diagnostic> {
        let name = self.name(node, "a state")?;
        if self.machine.states.find(&name).is_none() {
            let message = format!(
                "the state `{name}` is not in the table, so the machine halts there; \
                 turingmachine.io refuses this"
            );
            self.warn(node.line, message);
        }
        Ok(self.machine.state(&name))
    }

    /// The site makes a key a string, even a list, and cuts that at its commas.
    fn pieces(&self, key: &Yaml) -> Result<Vec<String>, Diagnostic> {
        let is_tilde = |node: &Yaml| self.is_tilde_a_symbol && node.written() == Some("~");
        let (text, tildes) = match &key.value {
            _ if is_tilde(key) => (String::from("~"), false),
            Content::List(items) => (key.printed(), items.iter().any(|item| is_tilde(item))),
            _ => (self.name(key, "a tape symbol")?, false),
        };
        let mut cut = text.split(',').peekable();
        let mut pieces = Vec::new();
        while let Some(piece) = cut.next() {
            // The comma itself leaves an empty piece on either side.
            let is_comma = piece.is_empty() && cut.next_if_eq(&"").is_some();
            pieces.push(if is_comma { "," } else { piece }.to_owned());
        }
        if tildes {
            pieces.retain(|piece| !piece.is_empty());
            pieces.push("~".to_owned());
        }
        Ok(pieces)
    }

    fn read_symbol<'p>(&mut self, piece: &'p str, key: &Yaml) -> Option<&'p str> {
        if piece.is_empty() {
            let message = "a stray comma or a null in this key matches no symbol; \
                           the symbols `,` and `~` need quotes";
            self.warn(key.line, message);
            return None;
        }
        if is_one_character(piece) {
            return Some(piece);
        }
        let symbol = if piece.trim().is_empty() { " " } else { piece.trim() };
        let reading = format!("turingmachine.io reads this symbol as \"{piece}\"");
        let message = if symbol == piece {
            format!("{reading}, which no cell holds, as a symbol is one character")
        } else {
            format!("{reading}, which no cell holds; here it is read as \"{symbol}\"")
        };
        self.warn(key.line, message);
        Some(symbol)
    }

    /// The blank, or the symbol after `write`.
    fn written_symbol(&mut self, node: &Yaml, what: &str) -> Result<String, Diagnostic> {
        let symbol = self.name(node, what)?;
        if symbol.is_empty() {
            return Err(self.error(node, format!("expected {what}")));
        }
        if node.is(ScalarKind::Null) && node.written() == Some("~") {
            self.is_tilde_a_symbol = true;
            let message = "turingmachine.io reads `~` without quotes as null, and refuses it; \
                           here it is a symbol";
            self.warn(node.line, message);
            return Ok("~".to_owned());
        }
        if !is_one_character(&symbol) {
            let message =
                format!("turingmachine.io refuses `{symbol}`, as a symbol is one character");
            self.warn(node.line, message);
        }
        Ok(symbol)
    }

    fn instruction(&mut self, node: &Yaml) -> Result<Effect, Diagnostic> {
        let Content::Map(entries) = &node.value else {
            let moves = node.written().and_then(direction);
            let message = "expected an instruction: `L`, `R`, a synonym, or `{write: s, R: state}`";
            return Ok((None, moves.ok_or_else(|| self.error(node, message))?, None));
        };
        let (mut writes, mut movement) = (None, None);
        for MapEntry { name, key, value } in entries {
            match direction(name) {
                Some(moves) if movement.is_none() => {
                    let to =
                        if value.is(ScalarKind::Null) { None } else { Some(self.state(value)?) };
                    movement = Some((moves, to));
                }
                None if &**name == "write" && writes.is_none() => {
                    let symbol = self.written_symbol(value, "the symbol to write")?;
                    writes = Some(self.machine.symbol(&symbol));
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

fn direction(name: &str) -> Option<Move> {
    match name {
        "L" => Some(Move::Left),
        "R" => Some(Move::Right),
        _ => None,
    }
}

/// As JavaScript counts: in UTF-16 code units.
fn is_one_character(symbol: &str) -> bool {
    symbol.encode_utf16().count() == 1
}

/// The place of each key in the order in which JavaScript visits them: whole numbers first. Of two
/// keys for one symbol, the one that is visited later wins.
fn visiting_order(entries: &[MapEntry]) -> FxHashMap<&str, usize> {
    let mut names: Vec<&str> = entries.iter().map(|entry| &*entry.name).collect();
    names.sort_by_key(|name| {
        name.parse::<u32>().ok().filter(|index| index.to_string() == *name).unwrap_or(u32::MAX)
    });
    names.into_iter().zip(0..).collect()
}
