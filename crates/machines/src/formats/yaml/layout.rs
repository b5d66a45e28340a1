//! YAML as a tree of strings with lines. Scalars stay as written, so `0` and `'0'` are one symbol.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle};

/// A machine needs five levels.
const MAX_DEPTH: usize = 100;

pub(super) struct Yaml {
    pub value: Value,
    /// Counted from 1.
    pub line: usize,
    depth: usize,
}

/// An alias shares its anchor's node.
pub(super) enum Value {
    /// A null keeps its text, since `~` is also a tape symbol.
    Scalar {
        text: String,
        is_null: bool,
    },
    List(Vec<Rc<Yaml>>),
    Map(Vec<(Rc<Yaml>, Rc<Yaml>)>),
}

impl Yaml {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }
}

/// YAML forbids them, but they are clear enough where no tab's width can change the nesting.
fn without_indenting_tabs(text: &str) -> String {
    let lines = || {
        text.split_inclusive('\n')
            .map(|line| line.split_at(line.len() - line.trim_start_matches([' ', '\t']).len()))
    };
    let indents = || lines().filter(|(_, rest)| !rest.trim().is_empty()).map(|(indent, _)| indent);
    let deepest = indents().max_by_key(|indent| indent.len()).unwrap_or_default();
    if !indents().all(|indent| deepest.starts_with(indent)) {
        return text.to_owned();
    }
    lines().map(|(indent, rest)| indent.replace('\t', "  ") + rest).collect()
}

/// The first document, or the line and cause of a fault.
pub(super) fn parse(text: &str) -> Result<Rc<Yaml>, (usize, String)> {
    // Each open list or map: its line, its anchor, and its items so far.
    let mut open: Vec<(usize, usize, Vec<Rc<Yaml>>)> = Vec::new();
    let mut anchors = FxHashMap::default();
    for event in Parser::new_from_str(&without_indenting_tabs(text)) {
        let (event, span) = event.map_err(|error| {
            (error.marker().line(), format!("this is not valid YAML: {}", error.info()))
        })?;
        let line = span.start.line();
        let (node, anchor) = match event {
            Event::SequenceStart(anchor, ..) | Event::MappingStart(anchor, ..) => {
                open.push((line, anchor, Vec::new()));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some((line, anchor, items)) = open.pop() else { continue };
                let depth = items.iter().map(|item| item.depth + 1).max().unwrap_or(0);
                if depth > MAX_DEPTH {
                    return Err((
                        line,
                        format!("this nests deeper than the limit of {MAX_DEPTH} levels"),
                    ));
                }
                let pairs = || {
                    items.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect()
                };
                let value = if event == Event::MappingEnd {
                    Value::Map(pairs())
                } else {
                    Value::List(items)
                };
                (Rc::new(Yaml { value, line, depth }), anchor)
            }
            Event::Scalar(text, style, anchor, _) => {
                let is_null = style == ScalarStyle::Plain && matches!(&*text, "" | "~" | "null");
                (
                    Rc::new(Yaml {
                        value: Value::Scalar { text: text.into_owned(), is_null },
                        line,
                        depth: 0,
                    }),
                    anchor,
                )
            }
            Event::Alias(anchor) => (
                anchors
                    .get(&anchor)
                    .map(Rc::clone)
                    .ok_or((line, "this alias refers to itself".to_owned()))?,
                0,
            ),
            _ => continue,
        };
        anchors.insert(anchor, node.clone());
        match open.last_mut() {
            Some((_, _, items)) => items.push(node),
            None => return Ok(node),
        }
    }
    Err((1, "this file is empty".to_owned()))
}
