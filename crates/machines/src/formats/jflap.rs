//! JFLAP's `.jff` files.

use consfree_notations::xml::{Node, Xml, children, text_of};
use consfree_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use crate::description::{Description, Move, Reads, State, Transition};

/// The blank, as JFLAP draws it.
const BLANK: &str = "□";

pub(super) fn read(text: &str) -> Result<Description, Diagnostic> {
    let xml = &Xml::parse(text)?;
    JflapReader { xml, machine: Description::new(BLANK), states: FxHashMap::default() }
        .read(xml.root())
}

struct JflapReader<'a> {
    xml: &'a Xml<'a>,
    machine: Description,
    states: FxHashMap<&'a str, State>,
}

impl<'a> JflapReader<'a> {
    fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.xml.tag(node), message)
    }

    fn unsupported(&self, node: Node, what: &str) -> Diagnostic {
        Diagnostic::unsupported(self.xml.tag(node), what)
    }

    fn read(mut self, root: Node<'a, '_>) -> Result<Description, Diagnostic> {
        if !root.has_tag_name("structure") {
            let what = format!("XML files with the root `{}`", root.tag_name().name());
            let hint = "the only XML format for machines is JFLAP 7's";
            return Err(self.unsupported(root, &what).hint(hint));
        }
        if root.has_attribute("type") && text_of(root, "type").is_none() {
            let hint = "draw the machine in JFLAP 7, and save it from there as a `.jff` file";
            return Err(self.unsupported(root, "JFLAP 8 files").hint(hint));
        }
        self.machine.start_hint = "mark a state as initial";
        let kind = text_of(root, "type").unwrap_or_default();
        if !matches!(kind, "turing" | "turingbb") {
            let what = format!("JFLAP files of type `{kind}`, which are no Turing machines,");
            return Err(self.unsupported(root, &what));
        }
        let is_single = |tapes: &Node| tapes.text().map(str::trim) == Some("1");
        if let Some(tapes) = children(root, "tapes").find(|it| !is_single(it)) {
            return Err(self.unsupported(tapes, "machines with several tapes"));
        }
        let automaton = children(root, "automaton").next().unwrap_or(root);
        // Old versions write each state as a block whose own machine is empty.
        let is_inner_machine = |node: &Node| {
            node.children().any(|it| it.has_tag_name("state") || it.has_tag_name("block"))
        };
        if let Some(inner) = automaton.children().find(is_inner_machine) {
            return Err(self.unsupported(inner, "nested building blocks"));
        }
        children(automaton, "state")
            .chain(children(automaton, "block"))
            .try_for_each(|node| self.state(node))?;
        children(automaton, "transition").try_for_each(|node| self.transition(node))?;
        Ok(self.machine)
    }

    fn state(&mut self, node: Node<'a, '_>) -> Result<(), Diagnostic> {
        let id = node.attribute("id").ok_or_else(|| self.error(node, "this state has no id"))?;
        let id = id.trim();
        let name = node.attribute("name").filter(|it| !it.is_empty()).unwrap_or(id);
        // States are told apart by their ids, so two may share a name.
        let state = State(self.machine.states.add(name.to_owned()));
        if self.states.insert(id, state).is_some() {
            return Err(self.error(node, format!("two states have the id {id}")));
        }
        if text_of(node, "initial").is_some() && self.machine.start.replace(state).is_some() {
            return Err(self.error(node, "the machine has two initial states"));
        }
        self.machine.accepting.extend(text_of(node, "final").map(|_| state));
        Ok(())
    }

    fn transition(&mut self, node: Node) -> Result<(), Diagnostic> {
        let span = self.xml.tag(node);
        let is_on_other_tape =
            |child: Node| child.attribute("tape").is_some_and(|it| !matches!(it.trim(), "" | "1"));
        if children(node, "read").count() > 1 || node.children().any(is_on_other_tape) {
            return Err(Diagnostic::unsupported(span, "machines with several tapes"));
        }
        let state = |name| {
            let id = text_of(node, name)
                .ok_or_else(|| self.error(node, format!("this transition has no <{name}>")))?;
            let state = self.states.get(id).copied();
            state.ok_or_else(|| self.error(node, format!("no state has the id `{id}`")))
        };
        let (from, to) = (Some(state("from")?), Some(state("to")?));
        // A transition between blocks only reads.
        let is_between_blocks = node.attribute("block") == Some("true");
        let moves = if is_between_blocks { "S" } else { text_of(node, "move").unwrap_or("R") };
        let moves = match moves {
            "L" => Move::Left,
            "R" => Move::Right,
            "S" => Move::Stay,
            other => {
                let message = format!("expected the move L, R or S, found `{other}`");
                return Err(self.error(node, message));
            }
        };
        let reads = self.tape_field(node, "read");
        let writes = if is_between_blocks { "~" } else { self.tape_field(node, "write") };
        // `!x` reads any symbol but `x`, and `~` reads any or writes nothing.
        let excluded = reads.strip_prefix('!').map(|rest| {
            let first = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
            if rest.contains('}') {
                return rest;
            }
            if first != rest {
                let message = format!("JFLAP reads `{reads}` as `!{first}`, and ignores the rest");
                self.machine.warnings.add(span, message);
            }
            first
        });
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
        let reads = match excluded {
            Some(name) => Reads::AllBut(symbol(name)?),
            None if reads == "~" => Reads::Any,
            None => Reads::Only(symbol(reads)?),
        };
        let writes = if writes == "~" { None } else { Some(symbol(writes)?) };
        let transition = Transition { from, reads, writes, moves, to, rank: 0, priority: 0, span };
        self.machine.transitions.push(transition);
        Ok(())
    }

    /// The text of `<read>` or `<write>`. A missing one is empty, and so the blank.
    fn tape_field<'n>(&mut self, node: Node<'n, '_>, name: &'n str) -> &'n str {
        let text = children(node, name).next().and_then(|it| it.text()).unwrap_or_default();
        // A space is a symbol of its own, and not the blank.
        if matches!(text, " " | "! ") {
            return text;
        }
        if text.trim() != text {
            let message =
                format!("JFLAP counts the white space in this <{name}>; here it is dropped");
            self.machine.warnings.add(self.xml.tag(node), message);
        }
        text.trim()
    }
}
