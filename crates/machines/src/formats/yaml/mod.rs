//! YAML as a tree with lines, read as turingmachine.io's parser, js-yaml 3.6, reads it.

mod layout;
mod scalar;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle, Tag};

pub(super) use layout::with_plain_spaces;
pub(super) use scalar::ScalarKind;

/// A machine needs five levels.
const MAX_DEPTH: usize = 100;
/// The most text that aliases may stand for, in bytes.
const MAX_ALIASED: usize = 20_000_000;

/// A line, and an error or a warning about it.
pub(super) type Remark = (usize, String);

pub(super) struct Yaml {
    pub value: Content,
    /// Counted from 1.
    pub line: usize,
    depth: usize,
    /// About as many bytes as it would take without aliases.
    size: usize,
}

/// An alias shares its anchor's node.
pub(super) enum Content {
    Scalar {
        written: String,
        kind: ScalarKind,
        printed: String,
    },
    List(Vec<Rc<Yaml>>),
    /// With merge keys spelt out. A key that is written twice is here twice.
    Map(Vec<MapEntry>),
}

#[derive(Clone)]
pub(super) struct MapEntry {
    /// The key as a string.
    pub name: Rc<str>,
    pub key: Rc<Yaml>,
    pub value: Rc<Yaml>,
}

impl Yaml {
    /// A scalar's text before it is resolved.
    pub fn written(&self) -> Option<&str> {
        match &self.value {
            Content::Scalar { written, .. } => Some(written),
            _ => None,
        }
    }

    pub fn is(&self, wanted: ScalarKind) -> bool {
        matches!(self.value, Content::Scalar { kind, .. } if kind == wanted)
    }

    /// What JavaScript's `String` gives.
    pub fn printed(&self) -> String {
        match &self.value {
            Content::Scalar { printed, .. } => printed.clone(),
            Content::List(items) => {
                let print = |item: &Rc<Self>| {
                    if item.is(ScalarKind::Null) { String::new() } else { item.printed() }
                };
                items.iter().map(print).collect::<Vec<_>>().join(",")
            }
            Content::Map(_) => "[object Object]".to_owned(),
        }
    }
}

/// The first document. What js-yaml would refuse, but is clear enough, goes to `warnings`.
pub(super) fn parse(text: &str, warnings: &mut Vec<Remark>) -> Result<Rc<Yaml>, Remark> {
    // Each open list or map: its line, its anchor, and its items so far.
    let mut open: Vec<(usize, usize, Vec<Rc<Yaml>>)> = Vec::new();
    let mut anchors: FxHashMap<usize, Rc<Yaml>> = FxHashMap::default();
    let mut aliased = 0;
    let text = layout::standardise(text, warnings);
    let mut events = Parser::new_from_str(&text);
    while let Some(event) = events.next() {
        let (event, span) = event.map_err(|error| {
            (error.marker().line(), format!("this is not valid YAML: {}", error.info()))
        })?;
        let line = span.start.line();
        if let Event::Scalar(.., Some(tag))
        | Event::SequenceStart(_, Some(tag))
        | Event::MappingStart(_, Some(tag)) = &event
            && !tag.is_yaml_core_schema()
            && !(tag.handle.is_empty() && tag.suffix == "!")
        {
            warnings
                .push((line, format!("turingmachine.io refuses the tag `{tag}`; it is ignored")));
        }
        let (node, anchor) = match event {
            Event::SequenceStart(anchor, ..) | Event::MappingStart(anchor, ..) => {
                open.push((line, anchor, Vec::new()));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some((line, anchor, items)) = open.pop() else { continue };
                (Rc::new(collection(items, event == Event::MappingEnd, line)?), anchor)
            }
            Event::Scalar(text, style, anchor, tag) => {
                (Rc::new(scalar(text.into_owned(), style, tag.as_deref(), line)), anchor)
            }
            Event::Alias(anchor) => {
                let node =
                    anchors.get(&anchor).ok_or((line, "this alias refers to itself".to_owned()))?;
                aliased += node.size;
                if aliased > MAX_ALIASED {
                    let message = format!("the aliases pass the limit of {MAX_ALIASED} bytes");
                    return Err((line, message));
                }
                (node.clone(), 0)
            }
            _ => continue,
        };
        anchors.insert(anchor, node.clone());
        let Some((_, _, items)) = open.last_mut() else {
            let more = events.find_map(|event| match event {
                Ok((Event::DocumentEnd | Event::StreamEnd, _)) => None,
                Ok((_, span)) => Some(span.start.line()),
                Err(error) => Some(error.marker().line()),
            });
            let message = "turingmachine.io refuses a second YAML document; it is ignored";
            warnings.extend(more.map(|line| (line, message.to_owned())));
            return Ok(node);
        };
        items.push(node);
    }
    Err((1, "this file is empty".to_owned()))
}

fn scalar(written: String, style: ScalarStyle, tag: Option<&Tag>, line: usize) -> Yaml {
    let is_resolved = match tag {
        Some(tag) => tag.is_yaml_core_schema() && tag.suffix != "str",
        None => style == ScalarStyle::Plain,
    };
    let (kind, printed) =
        if is_resolved { scalar::resolve(&written) } else { (ScalarKind::Text, written.clone()) };
    Yaml {
        size: written.len() + 1,
        value: Content::Scalar { written, kind, printed },
        line,
        depth: 0,
    }
}

fn collection(items: Vec<Rc<Yaml>>, is_map: bool, line: usize) -> Result<Yaml, Remark> {
    let depth = items.iter().map(|item| item.depth + 1).max().unwrap_or(0);
    if depth > MAX_DEPTH {
        return Err((line, format!("this nests deeper than the limit of {MAX_DEPTH} levels")));
    }
    let size = 1 + items.iter().map(|item| item.size).sum::<usize>();
    let value = if is_map { Content::Map(entries(&items)?) } else { Content::List(items) };
    Ok(Yaml { value, line, depth, size })
}

/// A map's own key replaces a merged one in its place; of two merged keys the first stays.
fn entries(keys_and_values: &[Rc<Yaml>]) -> Result<Vec<MapEntry>, Remark> {
    let mut entries: Vec<MapEntry> = Vec::new();
    let mut names = FxHashSet::default();
    let mut merged_at = FxHashMap::default();
    for [key, value] in keys_and_values.as_chunks().0 {
        if !key.is(ScalarKind::Merge) {
            let name: Rc<str> = key.printed().into();
            names.insert(name.clone());
            let entry = MapEntry { name, key: key.clone(), value: value.clone() };
            match merged_at.remove(&entry.name) {
                Some(at) => entries[at] = entry,
                None => entries.push(entry),
            }
            continue;
        }
        let sources = match &value.value {
            Content::List(sources) => sources,
            _ => std::slice::from_ref(value),
        };
        for source in sources {
            let Content::Map(merged) = &source.value else {
                return Err((key.line, "`<<` merges a map or a list of maps".to_owned()));
            };
            for entry in merged.iter().filter(|entry| names.insert(entry.name.clone())) {
                merged_at.insert(entry.name.clone(), entries.len());
                entries.push(entry.clone());
            }
        }
    }
    Ok(entries)
}
