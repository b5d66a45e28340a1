//! Writes out the nonterminals that a reader would not miss.

use consfree_base::{Components, deep};

use crate::grammar::{Nonterminal, Production};
use crate::{Grammar, Item, NonterminalId, Standing};

/// A symbol that only reads so many letters, like `close` or `keyword "if"`, needs no name.
const FEW_LETTERS: usize = 3;
/// Writing out a nonterminal with several productions may repeat so many items around it.
const FEW_REPEATED: usize = 4;

/// Where a nonterminal is used.
#[derive(Clone, Copy, Default)]
struct Uses {
    count: usize,
    /// Of its last use: the head, and how many other items the production has.
    user: usize,
    beside: usize,
}

impl Grammar {
    /// It must be trimmed, and have no production `A → A`.
    pub(super) fn inlined(mut self) -> Self {
        self.pass_names_on();
        let is_inlined = self.choose_inlined();
        let mut written_out = Vec::new();
        for id in self.ids() {
            // One that is inlined everywhere is left as it is, and will be trimmed.
            let own = self[id].productions.iter().filter(|_| !is_inlined[id.index()]);
            written_out.push(Vec::from_iter(own.flat_map(|it| self.written_out(it, &is_inlined))));
        }
        for ((own, productions), is_inlined) in
            self.nonterminals.iter_mut().zip(written_out).zip(is_inlined)
        {
            if !is_inlined {
                own.productions = productions;
            }
        }
        match self[NonterminalId::START].alias() {
            Some(start) => self.started_at(start),
            None => self,
        }
    }

    fn choose_inlined(&self) -> Vec<bool> {
        let mut uses = vec![Uses::default(); self.nonterminals.len()];
        let mut is_needed = Vec::from_iter(self.ids().map(|it| it == NonterminalId::START));
        for (head, Production { items, .. }) in self.productions() {
            for item in items {
                match *item {
                    Item::Nonterminal(id) => {
                        let count = uses[id.index()].count + 1;
                        uses[id.index()] =
                            Uses { count, user: head.index(), beside: items.len() - 1 };
                    }
                    Item::Ahead(id) => is_needed[id.index()] = true,
                    Item::Letter(_) | Item::Next(_) => {}
                }
            }
        }
        // A user comes before what only it uses, as they are numbered breadth first. Where both are
        // inlined, the items around the one are around the other too.
        let mut is_inlined = vec![false; uses.len()];
        for (id, own) in self.nonterminals.iter().enumerate() {
            let Uses { count, user, beside } = uses[id];
            let repeated = own.productions.len().saturating_sub(1) * beside;
            let is_once = own.name.standing == Standing::Part
                && count == 1
                && (!is_inlined[user] || uses[user].count == 1)
                && repeated <= FEW_REPEATED
                && (own.productions.len() == 1
                    || !is_inlined[user]
                    || uses[user].beside + beside == 0);
            is_inlined[id] = !is_needed[id] && (is_once || own.is_slight());
            if is_inlined[id] && is_inlined[user] {
                uses[id].beside += uses[user].beside;
            }
        }
        let among_inlined = self
            .productions()
            .flat_map(|(head, it)| it.mentions().map(move |used| (head.index(), used.index())));
        let among_inlined =
            Vec::from_iter(among_inlined.filter(|&(a, b)| is_inlined[a] && is_inlined[b]));
        let components = Components::new(uses.len(), &among_inlined);
        (0..uses.len()).map(|id| is_inlined[id] && !components.on_cycle(id)).collect()
    }

    /// In `s w -> alt p q w`, it is the nonterminal for `alt p q` that stays, but as `s`.
    fn pass_names_on(&mut self) {
        for id in self.ids() {
            let Some(other) = self[id].alias() else { continue };
            if self[other].name.standing < self[id].name.standing {
                self.nonterminals[other.index()].name = self[id].name.clone();
            }
        }
    }

    fn written_out(&self, production: &Production, is_inlined: &[bool]) -> Vec<Production> {
        let mut rows = vec![Vec::new()];
        self.append(&production.items, is_inlined, &mut rows);
        rows.into_iter().map(|items| Production { items, span: production.span }).collect()
    }

    /// Replaces each row by one for each way to write out `items` after it.
    fn append(&self, items: &[Item], is_inlined: &[bool], rows: &mut Vec<Vec<Item>>) {
        for item in items {
            match item
                .nonterminal()
                .filter(|it| is_inlined[it.index()])
                .map(|it| &self[it].productions[..])
            {
                None => rows.iter_mut().for_each(|row| row.push(item.clone())),
                Some([only]) => deep(|| self.append(&only.items, is_inlined, rows)),
                Some(productions) => {
                    let before = std::mem::take(rows);
                    for production in productions {
                        let mut own = before.clone();
                        deep(|| self.append(&production.items, is_inlined, &mut own));
                        rows.extend(own);
                    }
                }
            }
        }
    }
}

impl Nonterminal {
    /// The nonterminal that it is just another name for.
    fn alias(&self) -> Option<NonterminalId> {
        match &self.productions[..] {
            [only] if only.items.len() == 1 => only.items[0].nonterminal(),
            _ => None,
        }
    }

    /// Whether its one production says no more than its name, wherever it is used.
    fn is_slight(&self) -> bool {
        let [Production { items, .. }] = &self.productions[..] else { return false };
        let is_plain = |item: &Item| match item {
            Item::Letter(letters) => {
                letters.only().is_some() || self.name.standing == Standing::Part
            }
            Item::Next(_) | Item::Ahead(_) => true,
            Item::Nonterminal(_) => false,
        };
        let is_few = items.len() <= FEW_LETTERS && items.iter().all(is_plain);
        items.is_empty()
            || self.alias().is_some()
            || (is_few && self.name.standing != Standing::Written)
    }
}
