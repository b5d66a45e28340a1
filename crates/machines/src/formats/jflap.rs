//! JFLAP's `.jff` files.

use consfree_syntax::{Code, Diagnostic, Span};
use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::code_lines;
use crate::description::{Description, Move, Reads, State, Transition};

/// The blank, as JFLAP draws it.
const BLANK: &str = "□";
/// The XML parser recurses on elements. A machine needs four levels.
const MAX_DEPTH: usize = 100;

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    // XML allows nothing before its declaration, but a pasted file may be indented.
    let xml = text.trim_start();
    let offset = text.len() - xml.len();
    refuse_deep_nesting(xml, offset)?;
    let document = Document::parse(xml).map_err(|error| {
        let before: usize =
            xml.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        let line = code_lines(&xml[before..], "\n").next().map_or(0..0, |(_, span)| span.range());
        Diagnostic::syntax(
            Span::new(offset + before + line.start, offset + before + line.end),
            format!("this is not well-formed XML: {error}"),
        )
    })?;
    Reader { offset, machine: Description::new(BLANK), states: FxHashMap::default() }
        .read(document.root_element())
}

fn refuse_deep_nesting(xml: &str, offset: usize) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    for (at, _) in xml.match_indices('<') {
        let inside = &xml[at + 1..];
        let tag = &inside[..inside.find(['<', '>']).unwrap_or(inside.len())];
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            let message =
                format!("these elements nest deeper than the limit of {MAX_DEPTH} levels");
            return Err(Diagnostic::error(
                Code::TooLarge,
                Span::new(offset + at, offset + at + 1),
                message,
            ));
        }
    }
    Ok(())
}

fn children<'a, 'x>(node: Node<'a, 'x>, name: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

fn text_of<'a>(node: Node<'a, '_>, name: &'a str) -> Option<&'a str> {
    children(node, name).next().map(|child| child.text().unwrap_or_default().trim())
}

struct Reader<'a> {
    offset: usize,
    machine: Description,
    states: FxHashMap<&'a str, State>,
}

impl<'a> Reader<'a> {
    /// The span of an element's name in its opening tag.
    fn span(&self, node: Node) -> Span {
        let start = self.offset + node.range().start;
        Span::new(start, start + 1 + node.tag_name().name().len())
    }

    fn read(mut self, root: Node<'a, '_>) -> Result<Description, Diagnostic> {
        let kind = text_of(root, "type").unwrap_or_default();
        if !matches!(kind, "turing" | "turingbb") {
            return Err(Diagnostic::unsupported(
                self.span(root),
                &format!("JFLAP files of type `{kind}`, which are no Turing machines,"),
            ));
        }
        if let Some(tapes) =
            children(root, "tapes").find(|it| it.text().map(str::trim) != Some("1"))
        {
            return Err(Diagnostic::unsupported(self.span(tapes), "machines with several tapes"));
        }
        let automaton = children(root, "automaton").next().unwrap_or(root);
        // Old versions write each state as a block whose own machine is empty.
        let is_inner_machine = |node: &Node| {
            node.children().any(|it| it.has_tag_name("state") || it.has_tag_name("block"))
        };
        if let Some(inner) = automaton.children().find(is_inner_machine) {
            return Err(Diagnostic::unsupported(self.span(inner), "nested building blocks"));
        }
        children(automaton, "state")
            .chain(children(automaton, "block"))
            .try_for_each(|node| self.state(node))?;
        children(automaton, "transition").try_for_each(|node| self.transition(node))?;
        Ok(self.machine)
    }

    fn state(&mut self, node: Node<'a, '_>) -> Result<(), Diagnostic> {
        let id = node
            .attribute("id")
            .ok_or_else(|| Diagnostic::syntax(self.span(node), "this state has no id"))?
            .trim();
        let state = State::new(
            self.machine
                .states
                .add(node.attribute("name").filter(|it| !it.is_empty()).unwrap_or(id)),
        );
        if self.states.insert(id, state).is_some() {
            return Err(Diagnostic::syntax(
                self.span(node),
                format!("two states have the id {id}"),
            ));
        }
        if text_of(node, "initial").is_some() && self.machine.start.replace(state).is_some() {
            return Err(Diagnostic::syntax(self.span(node), "the machine has two initial states"));
        }
        self.machine.accepting.extend(text_of(node, "final").map(|_| state));
        Ok(())
    }

    fn transition(&mut self, node: Node) -> Result<(), Diagnostic> {
        let span = self.span(node);
        if node.attribute("block") == Some("true") {
            return Err(Diagnostic::unsupported(span, "transitions between building blocks"));
        }
        if children(node, "read").count() > 1 {
            return Err(Diagnostic::unsupported(span, "machines with several tapes"));
        }
        let field = |name| {
            text_of(node, name)
                .ok_or_else(|| Diagnostic::syntax(span, format!("this transition has no <{name}>")))
        };
        let state = |name| {
            let id = field(name)?;
            self.states
                .get(id)
                .copied()
                .ok_or_else(|| Diagnostic::syntax(span, format!("no state has the id `{id}`")))
        };
        let (from, to) = (Some(state("from")?), Some(state("to")?));
        let moves = match field("move")? {
            "L" => Move::Left,
            "R" => Move::Right,
            "S" => Move::Stay,
            other => {
                return Err(Diagnostic::syntax(
                    span,
                    format!("expected the move L, R or S, found `{other}`"),
                ));
            }
        };
        // A lone space is a symbol of its own, and not the blank.
        let tape_field = |name| match children(node, name).next().and_then(|it| it.text()) {
            Some(" ") => Ok(" "),
            _ => field(name),
        };
        let mut symbol = |name: &str| match name.chars().count() {
            0 => Ok(self.machine.symbol(BLANK)),
            1 => Ok(self.machine.symbol(name)),
            _ if name.contains('}') => {
                Err(Diagnostic::unsupported(span, &format!("JFLAP's variables (`{name}`)")))
            }
            _ => Err(Diagnostic::syntax(
                span,
                format!("a tape symbol is one character, but this transition has `{name}`"),
            )),
        };
        let reads = match tape_field("read")? {
            "~" => Reads::Any,
            name if let Some(excluded) = name.strip_prefix('!') => Reads::AllBut(symbol(excluded)?),
            name => Reads::Only(symbol(name)?),
        };
        let writes =
            Some(tape_field("write")?).filter(|&name| name != "~").map(symbol).transpose()?;
        self.machine.transitions.push(Transition { from, reads, writes, moves, to, span });
        Ok(())
    }
}
