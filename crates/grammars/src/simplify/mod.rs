//! The same language with fewer and plainer rules. It helps the reader, and all work on the grammar.
//!
//! ```text
//! start → s                       s → a s b | ε
//! s → open rest | ε
//! rest → s close
//! open → a       close → b
//! ```
//!
//! Each step may make room for another, so they are repeated. None makes a grammar embed itself.

mod inline;
mod merge;
mod peeks;

use consfree_base::{Budget, Limit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Production;
use crate::recursion::Recursions;
use crate::{Grammar, Item};

/// Few grammars need more than five.
const MAX_ROUNDS: usize = 16;
/// Only so many items at the start of a production are joined with those of others.
const MAX_JOINED: usize = 8;

impl Grammar {
    /// The result is trimmed.
    pub fn simplified(self, budget: &Budget) -> Result<Self, Limit> {
        let measure = |it: &Self| (it.nonterminals.len(), it.size());
        let mut this = self.trimmed();
        for _ in 0..MAX_ROUNDS {
            let before = measure(&this);
            for step in [
                Self::with_fewer_peeks,
                Self::without_padding,
                Self::joined,
                Self::inlined,
                Self::merged,
            ] {
                budget.check(this.bytes())?;
                this = step(this).trimmed();
            }
            if measure(&this) == before {
                break;
            }
        }
        Ok(this.joined().trimmed())
    }

    /// Without the nonterminals that derive only ε.
    fn without_padding(mut self) -> Self {
        let recursions = Recursions::of(&self);
        let productions = self.nonterminals.iter_mut().flat_map(|it| &mut it.productions);
        productions.for_each(|it| it.items.retain(|it| recursions.is_solid(it)));
        self
    }

    /// Without `A → A` and repeated productions, and with `A → a B | b B` as `A → {a, b} B`.
    fn joined(mut self) -> Self {
        for (id, own) in self.ids().zip(&mut self.nonterminals) {
            let mut seen = FxHashSet::from_iter([vec![Item::Nonterminal(id)]]);
            own.productions.retain(|it| seen.insert(it.items.clone()));
            let longest = own.productions.iter().map(|it| it.items.len()).max().unwrap_or(0);
            for at in (0..longest.min(MAX_JOINED)).rev() {
                if own.productions.len() > 1 {
                    own.productions = joined_at(std::mem::take(&mut own.productions), at);
                }
            }
        }
        self
    }
}

/// Makes one production of those that differ only in the letters of this item.
fn joined_at(productions: Vec<Production>, at: usize) -> Vec<Production> {
    let (mut kept, mut numbers) = (Vec::<Production>::new(), FxHashMap::default());
    for production in productions {
        let mut others = production.items.clone();
        if let Some(Item::Letter(letters) | Item::Next(letters)) = others.get_mut(at) {
            let letters = std::mem::take(letters);
            let number = *numbers.entry(others).or_insert(kept.len());
            let first = kept.get_mut(number);
            if let Some(Item::Letter(all) | Item::Next(all)) = first.map(|it| &mut it.items[at]) {
                *all = all.or(&letters);
                continue;
            }
        }
        kept.push(production);
    }
    kept
}
