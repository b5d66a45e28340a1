//! Regular expressions that simplify themselves as they are built. Equal ones have equal ids.
//!
//! ```text
//! ab | ac = a(b|c)        ε | xx* = x*        x*x* = x*        (ε | x)* = x*        x*(yx*)* = (x|y)*
//! ```

use std::rc::Rc;

use consfree_base::{Numbering, deep, id};

use crate::LetterSet;

id!(pub(super) RegexId);

impl RegexId {
    /// The empty word, which is the sequence of no parts.
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Regex {
    Letters(LetterSet),
    Sequence(Rc<[RegexId]>),
    /// At least two alternatives, in the order of their first letters.
    Union(Rc<[RegexId]>),
    Star(RegexId),
}

#[derive(Clone, Copy)]
struct Measures {
    size: usize,
    is_nullable: bool,
    /// One that a word can start with. It only puts alternatives in order.
    first_letter: Option<u32>,
}

pub(super) struct Algebra {
    all: Numbering<Regex>,
    measures: Vec<Measures>,
    parts: usize,
}

impl Algebra {
    pub fn new() -> Self {
        let mut this = Self { all: Numbering::default(), measures: Vec::new(), parts: 0 };
        this.intern(Regex::Sequence([].into()));
        this
    }

    pub fn get(&self, id: RegexId) -> &Regex {
        &self.all.items[id.index()]
    }

    pub fn size(&self, id: RegexId) -> usize {
        self.measures[id.index()].size
    }

    fn is_nullable(&self, id: RegexId) -> bool {
        self.measures[id.index()].is_nullable
    }

    pub fn bytes(&self) -> usize {
        160 * self.measures.len() + 4 * self.parts
    }

    fn intern(&mut self, regex: Regex) -> RegexId {
        let id = RegexId(self.all.number(regex));
        if id.index() == self.measures.len() {
            self.measures.push(self.measure(self.get(id)));
            self.parts += self.factors(id).len() + self.alternatives(id).len();
        }
        id
    }

    fn measure(&self, regex: &Regex) -> Measures {
        let (parts, operators) = match regex {
            Regex::Letters(letters) => {
                let (size, first_letter) = (letters.iter().take(3).count(), letters.iter().next());
                return Measures { size, is_nullable: false, first_letter };
            }
            Regex::Sequence(parts) => (&parts[..], 0),
            Regex::Union(parts) => (&parts[..], 1),
            Regex::Star(part) => (std::slice::from_ref(part), 1),
        };
        let each = || parts.iter().map(|it| self.measures[it.index()]);
        let is_nullable = match regex {
            Regex::Union(_) => each().any(|it| it.is_nullable),
            Regex::Sequence(_) => each().all(|it| it.is_nullable),
            Regex::Star(_) | Regex::Letters(_) => true,
        };
        let size = each().fold(operators, |sum: usize, it| sum.saturating_add(it.size));
        Measures { size, is_nullable, first_letter: each().find_map(|it| it.first_letter) }
    }

    pub fn letters(&mut self, letters: LetterSet) -> RegexId {
        self.intern(Regex::Letters(letters))
    }

    /// Its parts if it is a sequence, or else itself.
    pub fn factors(&self, id: RegexId) -> Rc<[RegexId]> {
        if let Regex::Sequence(parts) = self.get(id) { parts.clone() } else { [id].into() }
    }

    fn alternatives(&self, id: RegexId) -> Rc<[RegexId]> {
        if let Regex::Union(parts) = self.get(id) { parts.clone() } else { [id].into() }
    }

    pub fn repeated(&self, id: RegexId) -> Option<RegexId> {
        if let Regex::Star(part) = self.get(id) { Some(*part) } else { None }
    }

    pub fn sequence(&mut self, parts: &[RegexId]) -> RegexId {
        let mut row = Vec::new();
        for factors in Vec::from_iter(parts.iter().map(|&it| self.factors(it))) {
            for mut factor in factors.iter().copied() {
                while let Some(both) = row.last().and_then(|&last| self.fused(last, factor)) {
                    row.pop();
                    factor = both;
                }
                row.push(factor);
            }
        }
        if let [only] = row[..] { only } else { self.intern(Regex::Sequence(row.into())) }
    }

    /// The one star that two neighbours amount to, if there is one.
    fn fused(&mut self, left: RegexId, right: RegexId) -> Option<RegexId> {
        for (star, other, is_first) in [(left, right, true), (right, left, false)] {
            let Some(part) = self.repeated(star) else { continue };
            if self.is_nullable(other) && self.lies_within(other, part) {
                return Some(star);
            }
            // x*(yx*)* and (x*y)*x*
            let Some(factors) = self.repeated(other).map(|it| self.factors(it)) else { continue };
            let split = if is_first { factors.split_last() } else { factors.split_first() };
            if let Some((_, rest)) = split.filter(|(own, _)| **own == star) {
                let rest = deep(|| self.sequence(rest));
                let both = deep(|| self.union(vec![part, rest]));
                return Some(self.star(both));
            }
        }
        None
    }

    /// Whether it is plain to see that `part*` has all words of `id`.
    fn lies_within(&self, id: RegexId, part: RegexId) -> bool {
        let alternatives = self.alternatives(part);
        alternatives.contains(&id) || match self.get(id) {
            Regex::Letters(own) => alternatives.iter().any(
                |&it| matches!(self.get(it), Regex::Letters(all) if own.without(all).is_empty()),
            ),
            Regex::Sequence(parts) | Regex::Union(parts) => {
                parts.iter().all(|&it| deep(|| self.lies_within(it, part)))
            }
            Regex::Star(own) => deep(|| self.lies_within(*own, part)),
        }
    }

    pub fn star(&mut self, part: RegexId) -> RegexId {
        // Under a star, it does not matter how often each alternative may occur by itself.
        let (mut pending, mut kept) = (vec![part], Vec::new());
        while let Some(id) = pending.pop() {
            match self.get(id) {
                Regex::Star(inner) => pending.push(*inner),
                Regex::Union(parts) => pending.extend(parts.iter()),
                Regex::Sequence(parts) if self.is_nullable(id) => pending.extend(parts.iter()),
                _ => match self.once_or_more(id) {
                    Some(inner) => pending.push(inner),
                    None => kept.push(id),
                },
            }
        }
        if kept.is_empty() {
            return RegexId::EMPTY;
        }
        let part = deep(|| self.union(kept));
        self.intern(Regex::Star(part))
    }

    /// The `x` of `xx*` or `x*x`.
    fn once_or_more(&self, id: RegexId) -> Option<RegexId> {
        let factors = self.factors(id);
        let ends = [factors.split_last(), factors.split_first()].into_iter().flatten();
        ends.filter_map(|(&star, rest)| {
            self.repeated(star).filter(|&it| *self.factors(it) == *rest)
        })
        .next()
    }

    /// There must be at least one part.
    pub fn union(&mut self, parts: Vec<RegexId>) -> RegexId {
        let mut parts = consfree_base::distinct(Vec::from_iter(
            parts.iter().flat_map(|&it| self.alternatives(it).to_vec()),
        ));
        for at_start in [true, false] {
            parts = self.factored(parts, at_start);
        }
        let mut all_letters = LetterSet::default();
        parts.retain(|&it| match self.get(it) {
            Regex::Letters(letters) => {
                all_letters = all_letters.or(letters);
                false
            }
            _ => true,
        });
        parts.extend((!all_letters.is_empty()).then(|| self.letters(all_letters)));
        if parts.iter().any(|&it| self.is_nullable(it)) {
            for part in &mut parts {
                *part = self.once_or_more(*part).map_or(*part, |it| self.intern(Regex::Star(it)));
            }
        }
        let mut parts = consfree_base::distinct(parts);
        for star in parts.clone() {
            if let Some(part) = self.repeated(star).filter(|_| parts.contains(&star)) {
                parts.retain(|&it| it == star || !self.lies_within(it, part));
            }
        }
        parts.sort_by_key(|it| self.measures[it.index()].first_letter);
        if let [only] = parts[..] { only } else { self.intern(Regex::Union(parts.into())) }
    }

    /// One alternative for all that have the same first factor, or the same last one.
    fn factored(&mut self, parts: Vec<RegexId>, at_start: bool) -> Vec<RegexId> {
        let nth = |row: &[RegexId], n: usize| {
            if at_start { row.get(n).copied() } else { row.iter().nth_back(n).copied() }
        };
        let mut rows = Vec::from_iter(parts.iter().map(|&it| (self.factors(it), it)));
        rows.sort_by_key(|(row, _)| nth(row, 0));
        let mut factored = Vec::new();
        for group in rows.chunk_by(|a, b| nth(&a.0, 0) == nth(&b.0, 0)) {
            let (first, id) = &group[0];
            if group.len() == 1 {
                factored.push(*id);
                continue;
            }
            let shared = (0..first.len())
                .take_while(|&n| group.iter().all(|it| nth(&it.0, n) == nth(first, n)))
                .count();
            let parted = |row: &'_ [RegexId]| {
                let (front, back) =
                    row.split_at(if at_start { shared } else { row.len() - shared });
                if at_start {
                    [front.to_vec(), back.to_vec()]
                } else {
                    [back.to_vec(), front.to_vec()]
                }
            };
            let rests = group.iter().map(|it| self.sequence(&parted(&it.0)[1])).collect();
            let (rest, [mut row, _]) = (deep(|| self.union(rests)), parted(first));
            row.insert(if at_start { shared } else { 0 }, rest);
            factored.push(self.sequence(&row));
        }
        consfree_base::distinct(factored)
    }
}
