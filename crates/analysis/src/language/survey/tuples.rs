//! All tuples of arguments with a given number of constructors, found by counting and unranking.
//!
//! A worker must be able to build input number i without those before it. With `data n = Z | S n`, the
//! pairs of size 3 are `(Z, S Z)` and `(S Z, Z)`. A table has such counts for each type and size, and they
//! tell which constructor and which split of the size the ith has.

use std::ops::Range;

use consfree_base::{Budget, Limit, deep, id};
use consfree_datalog::Inputs;
use consfree_program::{ConstructorId, Head, Query, SymbolId, Type, TypeId, ValueId, Values};
use rustc_hash::FxHashMap;

use super::shard::Shard;
use super::space::{FULL_WINDOW, Space, Stretch};

id!(SetId);

/// A set of values, or of rows of values.
enum Set {
    /// Only the empty row.
    Empty,
    /// A value of the first set, followed by a row of the second.
    Row(SetId, SetId),
    /// A row of two, as one value.
    Pair(SetId),
    /// Each constructor with the rows of its fields.
    Data(Vec<(ConstructorId, SetId)>),
}

pub(crate) struct Tuples<'q> {
    query: &'q Query<'q>,
    entry: SymbolId,
    /// Apart from `Data`, a set refers only to earlier ones.
    sets: Vec<Set>,
    arguments: SetId,
    /// By size, then set: how many members have that size.
    counts: Vec<Vec<u64>>,
}

impl<'q> Tuples<'q> {
    pub fn new(query: &'q Query<'q>, max_size: usize, budget: &Budget) -> Result<Self, Limit> {
        let entry = query.goal().mentions().next().expect("an entry's goal calls it").1;
        let mut this =
            Self { query, entry, sets: vec![Set::Empty], arguments: SetId(0), counts: Vec::new() };
        let (mut known, mut pending) = (FxHashMap::default(), Vec::new());
        this.arguments = this.row(query.parameter_types().collect(), &mut known, &mut pending);
        while let Some(ty) = pending.pop() {
            let variants = query.program.variants(query.types(), ty).into_iter();
            let variants = variants
                .map(|(id, fields)| (id, this.row(fields, &mut known, &mut pending)))
                .collect();
            this.sets[known[&ty].index()] = Set::Data(variants);
        }
        for size in 0..=max_size {
            budget.check(8 * size * this.sets.len())?;
            this.counts.push(Vec::new());
            for set in 0..this.sets.len() {
                let count = this.count(SetId::new(set), size);
                this.counts[size].push(count);
            }
        }
        Ok(this)
    }

    fn add(&mut self, set: Set) -> SetId {
        self.sets.push(set);
        SetId::new(self.sets.len() - 1)
    }

    /// Sorts and lists are left in `pending`, because they may contain themselves.
    fn row(
        &mut self,
        types: Vec<TypeId>,
        known: &mut FxHashMap<TypeId, SetId>,
        pending: &mut Vec<TypeId>,
    ) -> SetId {
        types.into_iter().rfold(SetId(0), |rest, ty| {
            if !known.contains_key(&ty) {
                let set = if let Type::Product(a, b) = self.query.types()[ty] {
                    Set::Pair(deep(|| self.row(vec![a, b], known, pending)))
                } else {
                    pending.push(ty);
                    Set::Data(Vec::new())
                };
                known.insert(ty, self.add(set));
            }
            self.add(Set::Row(known[&ty], rest))
        })
    }

    fn counted(&self, set: SetId, size: usize) -> u64 {
        self.counts[size][set.index()]
    }

    fn count(&self, set: SetId, size: usize) -> u64 {
        let sum = |counts: &mut dyn Iterator<Item = u64>| counts.fold(0, u64::saturating_add);
        match &self.sets[set.index()] {
            Set::Empty => u64::from(size == 0),
            &Set::Row(first, rest) => sum(&mut (1..=size).map(|own| {
                self.counted(first, own).saturating_mul(self.counted(rest, size - own))
            })),
            &Set::Pair(row) => self.counted(row, size),
            Set::Data(_) if size == 0 => 0,
            Set::Data(variants) => {
                sum(&mut variants.iter().map(|&(_, fields)| self.counted(fields, size - 1)))
            }
        }
    }

    /// Appends the member of `set` that has this size and this rank among those.
    fn unrank(
        &self,
        set: SetId,
        size: usize,
        rank: u64,
        values: &mut Values,
        row: &mut Vec<ValueId>,
    ) {
        let (head, fields, size, rank) = match &self.sets[set.index()] {
            Set::Empty => return,
            &Set::Row(first, rest) => {
                let (own, rank) = pick(1..=size, rank, |&own| {
                    self.counted(first, own).saturating_mul(self.counted(rest, size - own))
                });
                let others = self.counted(rest, size - own);
                deep(|| self.unrank(first, own, rank / others, values, row));
                return deep(|| self.unrank(rest, size - own, rank % others, values, row));
            }
            &Set::Pair(parts) => (Head::Pair, parts, size, rank),
            Set::Data(variants) => {
                let (&(id, fields), rank) =
                    pick(variants, rank, |(_, fields)| self.counted(*fields, size - 1));
                (Head::Constructor(id), fields, size - 1, rank)
            }
        };
        let start = row.len();
        self.unrank(fields, size, rank, values, row);
        let value = values.intern(head, &row[start..]);
        row.splice(start.., [value]);
    }
}

/// The group that holds the member with this rank, and its rank within that group.
fn pick<T>(
    groups: impl IntoIterator<Item = T>,
    mut rank: u64,
    size: impl Fn(&T) -> u64,
) -> (T, u64) {
    for group in groups {
        match rank.checked_sub(size(&group)) {
            Some(further) => rank = further,
            None => return (group, rank),
        }
    }
    unreachable!("a rank is below its count")
}

impl Space for Tuples<'_> {
    fn total(&self, size: usize) -> u64 {
        self.counted(self.arguments, size)
    }

    fn stretch(&self, length: usize, start: u64, most: u64) -> Stretch {
        Stretch { length, start, size: (self.total(length) - start).min(most).min(FULL_WINDOW) }
    }

    fn inputs(&self, stretch: Stretch) -> Box<dyn Inputs + '_> {
        Box::new(OfSize { tuples: self, size: stretch.length, first: stretch.start })
    }

    fn share(&self, stretch: Stretch, shard: Shard) -> Range<u64> {
        let full =
            self.stretch(stretch.length, stretch.start / FULL_WINDOW * FULL_WINDOW, u64::MAX);
        let Range { start, end } = shard.of(full.size);
        let own =
            |border: u64| (full.start + border).saturating_sub(stretch.start).min(stretch.size);
        own(start)..own(end)
    }

    fn position(&self, _: Stretch, index: u64) -> u64 {
        index
    }

    fn name(&self, size: usize, rank: u64) -> String {
        let input = OfSize { tuples: self, size, first: 0 }.alone(rank);
        input.values.printer(self.query.program, usize::MAX).call(self.entry, &input.arguments)
    }
}

struct OfSize<'a> {
    tuples: &'a Tuples<'a>,
    size: usize,
    first: u64,
}

impl Inputs for OfSize<'_> {
    fn build(&mut self, index: u64, values: &mut Values, arguments: &mut Vec<ValueId>) {
        self.tuples.unrank(self.tuples.arguments, self.size, self.first + index, values, arguments);
    }
}
