//! Whether a grammar with look-ahead is regular, context-free, or may be neither.
//!
//! A nonterminal is *regular* if no recursion that it reaches embeds itself. Looking ahead for a
//! regular one needs only finitely many states. Looking ahead for any other is an intersection, which
//! can leave the context-free languages:
//!
//! ```text
//! S → Ahead(AB C*) A* BC        aⁿbⁿcⁿ, if AB is aⁿbⁿ and BC is bⁿcⁿ
//! ```

use std::rc::Rc;

use consfree_syntax::Span;

use crate::grammar::Nonterminal;
use crate::recursion::Recursions;
use crate::{Grammar, Item, Obstacle};

#[derive(Clone, Debug)]
pub enum Shape {
    Regular,
    /// With what keeps it from being regular.
    ContextFree(Embedding),
}

/// A recursion that embeds itself.
#[derive(Clone, Debug)]
pub struct Embedding {
    pub symbol: Rc<str>,
    /// The rules that make it grow on the left and on the right. They may be one.
    pub rules: [Span; 2],
}

impl Grammar {
    /// The same language, trimmed, in a form that looks ahead only for what is regular.
    pub fn in_one_pass(self) -> Result<(Self, Shape), Obstacle> {
        let mut this = self.trimmed();
        let embeddings = this.embeddings();
        let embedding = |item: &Item| embeddings[item.mention()?.index()].as_ref();
        let mut second_passes = Vec::new();
        for Nonterminal { productions, is_test, .. } in &mut this.nonterminals {
            for production in productions {
                if *is_test {
                    read_what_is_not_regular(&mut production.items, |it| embedding(it).is_some());
                }
                let ahead = production.items.iter().filter(|it| it.is_lookahead());
                let found = ahead.filter_map(embedding).next();
                second_passes.extend(found.map(|it| (production.span, it)));
            }
        }
        match second_passes.into_iter().min_by_key(|it| it.0) {
            Some((rule, it)) => Err(Obstacle::TwoPasses { rule, first: it.symbol.clone() }),
            None => Ok((this, embeddings[0].clone().map_or(Shape::Regular, Shape::ContextFree))),
        }
    }

    /// By nonterminal: a recursion that it reaches and that embeds itself. That of the start is the
    /// first in the text.
    fn embeddings(&self) -> Vec<Option<Embedding>> {
        let mut users = vec![Vec::new(); self.nonterminals.len()];
        for (head, production) in self.productions() {
            production.mentions().for_each(|used| users[used.index()].push(head));
        }
        let growth = Recursions::of(self).growth;
        let mut witnesses = Vec::from_iter(growth.into_iter().filter_map(|it| it.embedding()));
        witnesses.sort_unstable();
        let mut embeddings = vec![None; users.len()];
        for [(left, head), (right, _)] in witnesses {
            let embedding =
                Embedding { symbol: self[head].name.stem.clone(), rules: [left, right] };
            let mut pending = vec![head];
            while let Some(id) = pending.pop() {
                if embeddings[id.index()].is_none() {
                    embeddings[id.index()] = Some(embedding.clone());
                    pending.extend(&users[id.index()]);
                }
            }
        }
        embeddings
    }
}

/// A test that ends in `Ahead(A) B` wants both to derive the whole rest, so it may as well end in
/// `Ahead(B) A`. That is done if only `B` is regular.
fn read_what_is_not_regular(items: &mut [Item], is_irregular: impl Fn(&Item) -> bool) {
    let Some((last, before)) = items.split_last_mut() else { return };
    let mut beside = before.iter_mut().rev().take_while(|it| it.is_lookahead());
    if let Some(read) = last.nonterminal().filter(|_| !is_irregular(last))
        && let Some(item) = beside.find(|it| is_irregular(it))
        && let Item::Ahead(ahead) = *item
    {
        (*item, *last) = (Item::Ahead(read), Item::Nonterminal(ahead));
    }
}
