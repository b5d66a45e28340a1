//! JFLAP's grammars.

use consfree_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::File;
use super::labels::Role;
use crate::model::{Grammar, Nonterminal, Production, Symbol, not_context_free};
use crate::xml::children;

impl<'a> File<'a> {
    /// Up to version 7, capitals are nonterminals and the first rule has the start. Version 8 lists both.
    pub fn grammar(&mut self) -> Result<Grammar, Diagnostic> {
        let (nodes, sides) = match self.is_version_8 {
            true => (Vec::from_iter(self.part("production_set")), ["lhs", "rhs"]),
            false => (children(self.node, "production").collect(), ["left", "right"]),
        };
        let variables = self.symbols("variable_alph");
        let listed = [&variables[..], &self.symbols("terminal_alph")].concat();
        let is_nonterminal = |name: &str| match listed.contains(&name) {
            true => variables.contains(&name),
            false => name.starts_with(char::is_uppercase),
        };
        let mut rules = Vec::new();
        for node in nodes {
            let [left, right] = sides.map(|side| self.field(node, side));
            let (left, right) = (left?, right?);
            match self.split(left.text, &listed)[..] {
                // A blank row of JFLAP's table.
                [] if right.text.is_empty() => {}
                [head] if is_nonterminal(head) => rules.push((head, right, self.xml.whole(node))),
                _ => return Err(not_context_free(left.text, left.span)),
            }
        }
        let no_rules = || self.error(self.node, "this grammar has no rules");
        let &(first_head, _, first_span) = rules.first().ok_or_else(no_rules)?;
        let start = self.symbols("start_var").first().copied().unwrap_or(first_head);
        let start_span = rules.iter().find(|it| it.0 == start).map_or(first_span, |it| it.2);

        let (mut nonterminals, mut indices) = (Vec::new(), FxHashMap::default());
        let mut index = |name: &'a str, span: Span| {
            *indices.entry(name).or_insert_with(|| {
                nonterminals.push(Nonterminal { name: name.to_owned(), span, is_part: false });
                nonterminals.len() - 1
            })
        };
        index(start, start_span);
        let heads = Vec::from_iter(rules.iter().map(|&(head, _, span)| index(head, span)));
        let mut productions = Vec::new();
        for (head, &(name, right, span)) in heads.into_iter().zip(&rules) {
            let names = self.split(right.text, &listed);
            self.labels.check(right, &names, Role::Body);
            let symbol = |name| match is_nonterminal(name) {
                true => Symbol::Nonterminal(index(name, right.span)),
                false => Symbol::Letter(self.letters.mention(name)),
            };
            let body = names.into_iter().map(symbol).collect();
            let text = format!("{name} → {}", if right.text.is_empty() { "λ" } else { right.text });
            productions.push(Production { head, body, text: Some(text), span });
        }
        Ok(Grammar { nonterminals, productions })
    }
}
