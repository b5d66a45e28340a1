//! The first word of a plain grammar: the shortest, and among those the first by its letters.
//!
//! The first word of a production is those of its items in a row. So each nonterminal needs only one
//! production, and a word that is exponentially long costs nothing until it is read.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use consfree_base::{Budget, Components, Limit};

use crate::grammar::Production;
use crate::{Grammar, Item, NonterminalId};

/// What a letter takes, by the time that its word is spelt and printed.
const BYTES_PER_LETTER: u64 = 64;
const LETTERS_PER_CHECK: usize = 1 << 16;

impl Grammar {
    /// `None` if it has no word. It must be trimmed, and must not look ahead.
    pub fn first_word(&self, budget: &Budget) -> Result<Option<Vec<u32>>, Limit> {
        if self.is_empty() {
            return Ok(None);
        }
        let lengths = self.least_lengths();
        budget.check(
            usize::try_from(lengths[0].saturating_mul(BYTES_PER_LETTER)).unwrap_or(usize::MAX),
        )?;
        let length = |it: &Production| {
            it.items.iter().fold(0, |sum: u64, it| {
                sum.saturating_add(it.nonterminal().map_or(1, |it| lengths[it.index()]))
            })
        };
        let is_shortest = |head: usize, it: &Production| {
            (1..=lengths[0]).contains(&lengths[head]) && length(it) == lengths[head]
        };
        let shortest = |head: usize| {
            self.nonterminals[head].productions.iter().filter(move |it| is_shortest(head, it))
        };

        // Nonterminals that derive each other at no cost have the same first word, which comes from
        // a production that leaves their circle.
        let uses = (0..lengths.len()).flat_map(|head| {
            shortest(head).flat_map(Production::mentions).map(move |it| (head, it.index()))
        });
        let components = Components::new(lengths.len(), &Vec::from_iter(uses));
        let mut chosen: Vec<&[Item]> = vec![&[]; lengths.len()];
        for members in &components.members {
            let leaves = |it: &&Production| {
                it.mentions().all(|used| !components.same(used.index(), members[0]))
            };
            let mut candidates = members.iter().flat_map(|&head| shortest(head)).filter(leaves);
            let Some(mut best) = candidates.next().map(|it| &it.items[..]) else { continue };
            for Production { items, .. } in candidates {
                budget.check(0)?;
                if letters(items, &chosen).lt(letters(best, &chosen)) {
                    best = items;
                }
            }
            // One that only passes another's word on is skipped, so that reading takes linear time.
            let is_empty = |it: &&Item| it.nonterminal().is_some_and(|it| lengths[it.index()] == 0);
            if let [Item::Nonterminal(only)] =
                Vec::from_iter(best.iter().filter(|it| !is_empty(it)))[..]
            {
                best = chosen[only.index()];
            }
            members.iter().for_each(|&member| chosen[member] = best);
        }
        let checked = |(at, letter): (usize, u32)| {
            if at.is_multiple_of(LETTERS_PER_CHECK) {
                budget.check(0).map(|()| letter)
            } else {
                Ok(letter)
            }
        };
        letters(chosen[0], &chosen).enumerate().map(checked).collect::<Result<_, _>>().map(Some)
    }

    /// By nonterminal. This is Knuth's form of Dijkstra's algorithm: a production counts once the
    /// lengths of all its nonterminals are final.
    fn least_lengths(&self) -> Vec<u64> {
        let (mut users, mut queue) = (vec![Vec::new(); self.nonterminals.len()], BinaryHeap::new());
        let mut sums: Vec<(NonterminalId, u64, usize)> = Vec::new();
        for (head, production) in self.productions() {
            let missing =
                production.mentions().inspect(|it| users[it.index()].push(sums.len())).count();
            let letters = (production.items.len() - missing) as u64;
            queue.extend((missing == 0).then_some(Reverse((letters, head))));
            sums.push((head, letters, missing));
        }
        let mut lengths = vec![None; users.len()];
        while let Some(Reverse((length, id))) = queue.pop() {
            lengths[id.index()].get_or_insert(length);
            for user in std::mem::take(&mut users[id.index()]) {
                let (head, sum, missing) = &mut sums[user];
                (*sum, *missing) = (sum.saturating_add(length), *missing - 1);
                queue.extend((*missing == 0).then_some(Reverse((*sum, *head))));
            }
        }
        lengths.into_iter().map(|it| it.expect("it is trimmed")).collect()
    }
}

/// The word of some items, where each nonterminal takes its `chosen` production.
fn letters<'g>(items: &'g [Item], chosen: &[&'g [Item]]) -> impl Iterator<Item = u32> {
    let mut stack = vec![items.iter()];
    std::iter::from_fn(move || {
        loop {
            match stack.last_mut()?.next() {
                Some(Item::Letter(letters)) => return letters.iter().next(),
                Some(item) => stack.extend(item.nonterminal().map(|it| chosen[it.index()].iter())),
                None => drop(stack.pop()),
            }
        }
    })
}
