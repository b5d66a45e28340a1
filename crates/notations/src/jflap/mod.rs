//! The files that JFLAP saves. Each means what it means there, also where its author cannot have
//! wanted that; `labels` then has a warning.
//!
//! Up to version 7 a file is `<structure><type>fa</type>…`, and each character is a symbol. Version 8
//! nests elements like `<structure type="fsa">`, and lists its symbols, which may be longer.

mod automaton;
mod expression;
mod grammar;
mod labels;

use consfree_base::wording::quoted;
use consfree_syntax::{Code, Diagnostic, Span};

use self::labels::Labels;
use crate::model::{Acceptance, Description, Letters, Model};
use crate::xml::{Node, Xml, children, text_of};

/// Whether the text is XML, and JFLAP's.
pub fn looks_like_jflap(text: &str) -> bool {
    let text = text.trim_start();
    ["<?xml", "<!", "<structure"].iter().any(|it| text.starts_with(it))
        && text.contains("<structure")
        && !text.lines().next().is_some_and(|it| it.contains("::="))
}

/// A file does not say how its pushdown automaton accepts, as JFLAP asks at each run.
pub fn read_jflap(text: &str, acceptance: Acceptance) -> Result<Description, Diagnostic> {
    let xml = &Xml::parse(text)?;
    let (node, kind) = content(xml)?;
    let is_version_8 = node.has_attribute("type");
    let mut file =
        File { xml, node, is_version_8, letters: Letters::default(), labels: Labels::default() };
    let refuse = |what: &str| Diagnostic::unsupported(xml.tag(node), what);
    let model = match kind {
        "fa" | "fsa" => Model::Automaton(file.automaton(None)?),
        "pda" => Model::Automaton(file.automaton(Some(acceptance))?),
        // One build of JFLAP 7 writes the path of a Java package here.
        _ if kind.rsplit('/').next() == Some("grammar") => Model::Grammar(file.grammar()?),
        "re" | "regex" => Model::Expression(file.expression()?),
        "turing" | "turingbb" | "block_tm" => {
            let message = "this is a Turing machine's file, not a program";
            let error = Diagnostic::error(Code::Unsupported, xml.tag(node), message);
            return Err(error.hint("`Machine::compile` makes a program from a Turing machine"));
        }
        "mealy" | "mealy_machine" => return Err(refuse("Mealy machines").hint(TRANSDUCER)),
        "moore" | "moore_machine" => return Err(refuse("Moore machines").hint(TRANSDUCER)),
        "lsystem" | "l_system" => return Err(refuse("L-systems").hint(KINDS)),
        _ if kind.contains("pumping") => return Err(refuse("pumping lemma games").hint(KINDS)),
        _ => return Err(refuse(&format!("JFLAP files of type {}", quoted(kind))).hint(KINDS)),
    };
    Ok(Description::new(file.letters, model, file.labels.into_warnings()))
}

const TRANSDUCER: &str = "it writes an output, and accepts no language";
const KINDS: &str = "finite and pushdown automata, grammars and regular expressions are read";

/// The element that holds the automaton, grammar or expression, and its type.
fn content<'a>(xml: &'a Xml) -> Result<(Node<'a, 'a>, &'a str), Diagnostic> {
    let mut node = xml.root();
    if !node.has_tag_name("structure") {
        let what = format!("XML files with the root {}", quoted(node.tag_name().name()));
        return Err(Diagnostic::unsupported(xml.tag(node), &what).hint("JFLAP's is `structure`"));
    }
    // Version 8 wraps an automaton in its drawing.
    let is_drawing = |node: Node| {
        node.attribute("type").is_some_and(|it| it.ends_with("_panel") || it.ends_with("_graph"))
    };
    while let Some(inner) = children(node, "structure").next().filter(|_| is_drawing(node)) {
        node = inner;
    }
    let kind = node.attribute("type").or_else(|| text_of(node, "type"));
    let missing = || Diagnostic::syntax(xml.tag(node), "this file does not say its <type>");
    Ok((node, kind.ok_or_else(missing)?))
}

struct File<'a> {
    xml: &'a Xml<'a>,
    node: Node<'a, 'a>,
    is_version_8: bool,
    letters: Letters,
    labels: Labels,
}

/// The text of an element such as `<read>`, in which white space counts.
#[derive(Clone, Copy)]
struct Field<'a> {
    text: &'a str,
    span: Span,
}

impl<'a> File<'a> {
    fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.xml.tag(node), message)
    }

    /// A missing one is empty. JFLAP would take the last of two, which only damage can have made.
    fn field(&self, node: Node<'a, 'a>, name: &'a str) -> Result<Field<'a>, Diagnostic> {
        let mut found = children(node, name);
        match (found.next(), found.next()) {
            (_, Some(second)) => Err(self.error(second, format!("this is a second <{name}>"))),
            (Some(it), _) if let Some(inner) = it.first_element_child() => {
                Err(self.error(inner, format!("<{name}> can hold only text")))
            }
            (Some(it), _) => {
                Ok(Field { text: it.text().unwrap_or_default(), span: self.xml.whole(it) })
            }
            (None, _) => Ok(Field { text: "", span: self.xml.tag(node) }),
        }
    }

    /// The children of a part of a file of version 8, such as its `state_set`.
    fn part(&self, kind: &'a str) -> impl Iterator<Item = Node<'a, 'a>> + use<'a> {
        let parts =
            children(self.node, "structure").filter(move |it| it.attribute("type") == Some(kind));
        parts.flat_map(|it| it.children()).filter(Node::is_element)
    }

    /// The texts of those children.
    fn symbols(&self, kind: &'a str) -> Vec<&'a str> {
        self.part(kind).filter_map(|it| it.text()).collect()
    }

    /// The symbols of a field. Version 8 takes the longest that it has `listed`, and skips spaces.
    fn split(&self, mut text: &'a str, listed: &[&str]) -> Vec<&'a str> {
        let mut symbols = Vec::new();
        while let Some(first) = text.chars().next() {
            let fitting = listed.iter().filter(|it| text.starts_with(**it)).map(|it| it.len());
            let (symbol, rest) = text.split_at(fitting.max().unwrap_or(first.len_utf8()));
            symbols.extend(Some(symbol).filter(|&it| !self.is_version_8 || it != " "));
            text = rest;
        }
        symbols
    }
}

#[cfg(test)]
mod tests;
