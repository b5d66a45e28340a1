//! From the rules as they are written to plain productions. Each choice in brackets, and each
//! repetition, becomes a nonterminal of its own: a *part*.
//!
//! ```text
//! L -> x { "," x }        L → x P,   P → , x P,   P → ε
//! ```

use consfree_base::deep;
use consfree_syntax::Span;
use rustc_hash::FxHashMap;

use super::heads::name_of;
use super::rules::Rule;
use super::symbols::{Atom, Meaning};
use crate::model::{Grammar, Letters, Nonterminal, Production, Symbol};
use crate::plain::Plain;
use crate::regular::{Count, NodeId, NodeKind, Tree};

pub(super) struct Builder<'a, 't> {
    plain: &'a Plain<'a>,
    atoms: &'a [Atom<'t>],
    letters: &'a Letters,
    indices: FxHashMap<&'t str, usize>,
    pub grammar: Grammar,
}

impl<'a, 't> Builder<'a, 't> {
    pub fn new(
        rules: &[Rule<'t>],
        atoms: &'a [Atom<'t>],
        letters: &'a Letters,
        plain: &'a Plain,
    ) -> Self {
        let mut this = Self {
            plain,
            atoms,
            letters,
            indices: FxHashMap::default(),
            grammar: Grammar::default(),
        };
        for Rule { head, .. } in rules {
            this.nonterminal(name_of(head), plain.span(&head.range()));
        }
        this
    }

    fn nonterminal(&mut self, name: &'t str, span: Span) -> usize {
        let nonterminals = &mut self.grammar.nonterminals;
        *self.indices.entry(name).or_insert_with(|| {
            nonterminals.push(Nonterminal { name: name.to_owned(), span, is_part: false });
            nonterminals.len() - 1
        })
    }

    /// `tree` is that of the rule's body.
    pub fn add(&mut self, rule: &Rule<'t>, tree: &Tree, root: NodeId) {
        let head = self.indices[name_of(&rule.head)];
        for id in alternatives(tree, root) {
            let (mut body, mut span) = (Vec::new(), tree[id].span);
            self.symbols(tree, id, head, &mut body);
            let written = match &tree[id].kind {
                NodeKind::Sequence(parts) if parts.is_empty() => {
                    span = self.plain.span(&rule.head.range());
                    "ε".to_owned()
                }
                NodeKind::Atom(at)
                    if let Atom { meaning: Meaning::Letter(letter), piece } = &self.atoms[*at]
                        && !piece.text.contains(&self.letters[*letter]) =>
                {
                    self.letters[*letter].to_owned()
                }
                _ => Vec::from_iter(self.plain.original[span.range()].split_whitespace()).join(" "),
            };
            let text = Some(format!("{} → {written}", rule.head.text));
            self.grammar.productions.push(Production { head, body, text, span });
        }
    }

    /// Adds the symbols of a node to `body`. It lies in a rule for `owner`.
    fn symbols(&mut self, tree: &Tree, id: NodeId, owner: usize, body: &mut Vec<Symbol>) {
        let span = tree[id].span;
        deep(|| match &tree[id].kind {
            NodeKind::Atom(at) => match self.atoms[*at].meaning {
                Meaning::Letter(letter) => body.push(Symbol::Letter(letter)),
                Meaning::Nonterminal(name) => {
                    body.push(Symbol::Nonterminal(self.nonterminal(name, span)))
                }
                Meaning::Empty => {}
            },
            NodeKind::Sequence(parts) => {
                parts.iter().for_each(|&it| self.symbols(tree, it, owner, body))
            }
            NodeKind::Choice(_) => {
                body.push(self.part(tree, id, Count { least: 1, most: Some(1) }, owner))
            }
            NodeKind::Repeat(inner, count) => body.push(self.part(tree, *inner, *count, owner)),
        })
    }

    /// A nonterminal for `count` of a node. That is at least none or one, and at most one or any number.
    fn part(&mut self, tree: &Tree, id: NodeId, count: Count, owner: usize) -> Symbol {
        let (head, span) = (self.grammar.nonterminals.len(), tree[id].span);
        let name = self.grammar.nonterminals[owner].name.clone();
        self.grammar.nonterminals.push(Nonterminal { name, span, is_part: true });
        let mut bodies = Vec::new();
        for alternative in alternatives(tree, id) {
            let mut body = Vec::new();
            self.symbols(tree, alternative, owner, &mut body);
            bodies.extend(
                count.most.is_none().then(|| [&body[..], &[Symbol::Nonterminal(head)]].concat()),
            );
            bodies.extend((count != Count::STAR).then_some(body));
        }
        bodies.extend((count.least == 0).then(Vec::new));
        let production = |body| Production { head, body, text: None, span };
        self.grammar.productions.extend(bodies.into_iter().map(production));
        Symbol::Nonterminal(head)
    }
}

fn alternatives(tree: &Tree, id: NodeId) -> Vec<NodeId> {
    if let NodeKind::Choice(parts) = &tree[id].kind { parts.clone() } else { vec![id] }
}
