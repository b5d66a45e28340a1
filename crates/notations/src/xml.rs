//! XML whose elements know their place in the text. JFLAP's Turing machines are read with it too.

use consfree_syntax::{Code, Diagnostic, Span};
pub use roxmltree::Node;
use roxmltree::{Document, Error};

/// The XML parser recurses on elements. JFLAP needs seven levels.
const MAX_DEPTH: usize = 100;

pub struct Xml<'t> {
    document: Document<'t>,
    /// Where the document starts in the text.
    offset: usize,
}

impl<'t> Xml<'t> {
    pub fn parse(text: &'t str) -> Result<Self, Diagnostic> {
        // XML allows nothing before its declaration, but a pasted file may be indented.
        let xml = text.trim_start();
        let offset = text.len() - xml.len();
        refuse_deep_nesting(xml, offset)?;
        let document = Document::parse(xml).map_err(|error| {
            if matches!(error, Error::UnclosedRootNode | Error::UnexpectedEndOfStream) {
                let end = text.trim_end().len();
                let span = Span::new(text.floor_char_boundary(end.saturating_sub(1)), end);
                return Diagnostic::syntax(span, "this is not well-formed XML: it ends too soon")
                    .hint("the file may have been cut short; save or copy it again");
            }
            let before: usize =
                xml.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
            let rest = xml[before..].trim_start();
            let (start, line) = (text.len() - rest.len(), rest.lines().next().unwrap_or_default());
            Diagnostic::syntax(
                Span::new(start, start + line.trim_end().len()),
                format!("this is not well-formed XML: {error}"),
            )
        })?;
        Ok(Self { document, offset })
    }

    pub fn root(&self) -> Node<'_, 't> {
        self.document.root_element()
    }

    /// The span of an element's name in its opening tag.
    pub fn tag(&self, node: Node) -> Span {
        let start = self.offset + node.range().start;
        Span::new(start, start + 1 + node.tag_name().name().len())
    }

    pub(crate) fn whole(&self, node: Node) -> Span {
        Span::new(self.offset + node.range().start, self.offset + node.range().end)
    }

    /// Where an element's text starts, if it is written just as it reads.
    pub(crate) fn text_as_written(&self, element: Node) -> Option<usize> {
        let range = element.first_child()?.range();
        (element.text()? == &self.document.input_text()[range.clone()])
            .then_some(self.offset + range.start)
    }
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
            let span = Span::new(offset + at, offset + at + 1);
            return Err(Diagnostic::error(Code::TooLarge, span, message));
        }
    }
    Ok(())
}

pub fn children<'a, 'x>(node: Node<'a, 'x>, name: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// The trimmed text of the first child that has this name.
pub fn text_of<'a>(node: Node<'a, '_>, name: &'a str) -> Option<&'a str> {
    children(node, name).next().map(|child| child.text().unwrap_or_default().trim())
}
