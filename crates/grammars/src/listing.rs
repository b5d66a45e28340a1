//! A plain grammar as text for a reader, with a name for each nonterminal and no sets of letters.

use std::cmp::Reverse;

use consfree_base::{Numbering, TakenNames, combinations};
use consfree_notations::model::{Letter, Symbol};
use consfree_notations::{Definition, write_grammar};
use rustc_hash::FxHashMap;

use crate::{Grammar, Item, LetterSet, Name, Standing};

/// A production's sets of letters are written out if that takes at most so many more symbols.
const FEW_SYMBOLS: usize = 12;

impl Grammar {
    /// Its text, or else a letter that no grammar can have. It must be trimmed, and must not look ahead.
    pub fn text<'l>(&self, letters: &'l [String]) -> Result<String, &'l str> {
        let (mut sets, mut definitions) = (Numbering::default(), Vec::new());
        for own in &self.nonterminals {
            let bodies = own.productions.iter().flat_map(|it| self.bodies(&it.items, &mut sets));
            definitions.push(Vec::from_iter(bodies));
        }
        // The empty language has no useful rule, but a grammar needs one.
        if self.is_empty() {
            definitions[0].push(vec![Symbol::Nonterminal(0)]);
        }
        let each =
            |set: &LetterSet| set.iter().map(|it| vec![Symbol::Letter(Letter(it))]).collect();
        definitions.extend(sets.items.iter().map(each));
        let of_sets = vec![Name { stem: "letter".into(), ..Name::default() }; sets.items.len()];
        let names =
            spelt(&Vec::from_iter(self.nonterminals.iter().map(|it| &it.name).chain(&of_sets)));
        let definitions =
            names.into_iter().zip(definitions).map(|(name, bodies)| Definition { name, bodies });
        write_grammar(&Vec::from_iter(definitions), letters)
    }

    /// One body for each choice of its letters; or else one, with a nonterminal for each of its `sets`.
    fn bodies(&self, items: &[Item], sets: &mut Numbering<LetterSet>) -> Vec<Vec<Symbol>> {
        let choices = |item: &Item| match item {
            Item::Letter(letters) => letters.iter().map(|it| Symbol::Letter(Letter(it))).collect(),
            _ => Vec::from_iter(item.nonterminal().map(|it| Symbol::Nonterminal(it.index()))),
        };
        let mut choices = Vec::from_iter(items.iter().rev().map(choices));
        if items.len() > 1
            && (combinations(&choices).len() - 1).saturating_mul(items.len()) > FEW_SYMBOLS
        {
            for (own, item) in choices.iter_mut().rev().zip(items).filter(|it| it.0.len() > 1) {
                let Item::Letter(letters) = item else { continue };
                *own = vec![Symbol::Nonterminal(
                    self.nonterminals.len() + sets.number(letters.clone()) as usize,
                )];
            }
        }
        combinations(&choices).map(|body| body.into_iter().rev().collect()).collect()
    }
}

/// Different names, as short as they can be. Of those that want one, the highest in standing has it.
fn spelt(names: &[&Name]) -> Vec<String> {
    let mut sharers = FxHashMap::<_, usize>::default();
    for name in names.iter().filter(|it| it.standing > Standing::Part) {
        *sharers.entry(&name.stem).or_default() += 1;
    }
    let mut order = Vec::from_iter(0..names.len());
    order.sort_by_key(|&at| Reverse(names[at].standing));
    let (mut taken, mut spelt) = (TakenNames::default(), vec![String::new(); names.len()]);
    for at in order {
        let Name { stem, detail, standing } = names[at];
        let detail = if *standing > Standing::Part && sharers[stem] == 1 { "" } else { detail };
        let is_kept = |it: char| it.is_alphanumeric() || "_'- ".contains(it);
        let wanted = format!("{stem}{detail}").replace(|it| !is_kept(it), "");
        let words = Vec::from_iter(
            wanted.split('_').map(str::trim).filter(|it| it.contains(char::is_alphanumeric)),
        );
        spelt[at] = taken.fresh(
            &if words.is_empty() { "N".to_owned() } else { words.join("_") },
            "_",
            |_| false,
        );
    }
    spelt
}
