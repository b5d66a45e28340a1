//! Makes one nonterminal of several that must derive the same words.
//!
//! ```text
//! A → B | a,   B → A | b                 each derives the other
//! A → a A | b,   B → a B | b             the same productions, once A and B count as one
//! ```

use std::cmp::Reverse;

use consfree_base::{Components, Numbering, distinct};

use crate::grammar::Production;
use crate::{Grammar, NonterminalId};

/// The search for copies looks at no more items than this, and then finds none.
const MAX_WORK: usize = 1 << 22;

impl Grammar {
    pub(super) fn merged(self) -> Self {
        let units = self.productions().filter_map(|(head, it)| match &it.items[..] {
            [only] => Some((head.index(), only.nonterminal()?.index())),
            _ => None,
        });
        let cycles = Components::new(self.nonterminals.len(), &Vec::from_iter(units)).members;
        let this = self.with_one_for_each(cycles).trimmed().joined();
        match this.copies() {
            Some(copies) => this.with_one_for_each(copies),
            None => this,
        }
    }

    /// All nonterminals are first taken to be one. Each round parts those whose productions differ even so.
    fn copies(&self) -> Option<Vec<Vec<usize>>> {
        let (mut classes, mut count) = (vec![0; self.nonterminals.len()], 1);
        for _ in 0..MAX_WORK / self.size() {
            let class = |id: NonterminalId| NonterminalId(classes[id.index()]);
            let row = |it: &Production| Vec::from_iter(it.items.iter().map(|it| it.renamed(class)));
            let mut signatures = Numbering::default();
            let signature = |id| {
                signatures
                    .number((class(id), distinct(self[id].productions.iter().map(row).collect())))
            };
            classes = self.ids().map(signature).collect();
            if std::mem::replace(&mut count, signatures.items.len()) == count {
                let mut members = vec![Vec::new(); count];
                classes
                    .iter()
                    .enumerate()
                    .for_each(|(id, &class)| members[class as usize].push(id));
                return Some(members);
            }
        }
        None
    }

    /// The first of each class takes the best name and all productions. Each class is in order.
    fn with_one_for_each(mut self, classes: Vec<Vec<usize>>) -> Self {
        let mut delegates = Vec::from_iter(self.ids());
        for class in classes.into_iter().filter(|it| it.len() > 1) {
            let best = class.iter().min_by_key(|&&it| Reverse(self.nonterminals[it].name.standing));
            self.nonterminals[class[0]].name =
                self.nonterminals[*best.unwrap_or(&class[0])].name.clone();
            for &other in &class[1..] {
                delegates[other] = NonterminalId::new(class[0]);
                let productions = std::mem::take(&mut self.nonterminals[other].productions);
                self.nonterminals[class[0]].productions.extend(productions);
            }
        }
        let productions = self.nonterminals.iter_mut().flat_map(|it| &mut it.productions);
        for item in productions.flat_map(|it| &mut it.items) {
            *item = item.renamed(|it| delegates[it.index()]);
        }
        self
    }
}
