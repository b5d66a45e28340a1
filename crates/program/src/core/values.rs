//! Values, hash-consed: equal values have equal ids, and a value's parts have smaller ids.
//!
//! ```text
//! 0: []    1: false    2: true    3: 2 :: 0    4: (3, 3)        4 is ([true], [true])
//! ```
//!
//! So comparing two values, however large, is comparing two numbers.

use consfree_base::{IdTable, RowHash, distinct, id};

use crate::{ConstructorId, InstanceId, Rule, SymbolId};

id!(pub ValueId);

const RECENT_PAIRS: usize = 256;

/// Every store starts with these.
impl ValueId {
    pub const NIL: Self = Self(0);
    pub const FALSE: Self = Self(1);
    pub const TRUE: Self = Self(2);

    pub fn from_bit(bit: bool) -> Self {
        if bit { Self::TRUE } else { Self::FALSE }
    }
}

/// What a value is, apart from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Constructor(ConstructorId),
    Pair,
    /// A symbol that lacks arguments, in the source's terms.
    Closure(SymbolId),
    /// The same inside an engine, which tells a symbol's copies apart.
    InstanceClosure(InstanceId),
    /// A function as a set: the parts are argument, result, argument, result, ... in sorted order.
    Graph,
    /// The function with this number in the model of a certificate.
    Model(u32),
    // The rest never leave the engine that makes them.
    /// Stands for any continuation, in a call that is made once for all of them.
    Placeholder,
    /// The letter at this position, when all words of a length are decided at once.
    UnknownLetter(u32),
    /// The graph with this number, whose entries each hold for some of those words.
    GuardedGraph(u32),
    /// The suffix that the path with this number leads to, when an automaton is built.
    Suffix(u32),
}

/// A [`Head`] and a number of parts in one word, so that matching is one comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(u32);

impl Tag {
    /// The number of parts that stands for any number above two.
    const MANY: usize = 3;

    #[inline]
    pub fn new(head: Head, parts: usize) -> Self {
        let (kind, id) = match head {
            Head::Constructor(id) => (0, id.0),
            Head::Pair => (1, 0),
            Head::Closure(id) => (2, id.0),
            Head::InstanceClosure(id) => (3, id.0),
            Head::Graph => (4, 0),
            Head::Placeholder => (4, 1),
            Head::Model(number) => (4, number + 2),
            Head::UnknownLetter(position) => (5, position),
            Head::GuardedGraph(number) => (6, number),
            Head::Suffix(path) => (7, path),
        };
        Self(id << 5 | kind << 2 | parts.min(Self::MANY) as u32)
    }

    #[inline]
    pub fn head(self) -> Head {
        let id = self.0 >> 5;
        match self.0 >> 2 & 7 {
            0 => Head::Constructor(ConstructorId(id)),
            1 => Head::Pair,
            2 => Head::Closure(SymbolId(id)),
            3 => Head::InstanceClosure(InstanceId(id)),
            4 if id == 0 => Head::Graph,
            4 if id == 1 => Head::Placeholder,
            4 => Head::Model(id - 2),
            5 => Head::UnknownLetter(id),
            6 => Head::GuardedGraph(id),
            _ => Head::Suffix(id),
        }
    }

    #[inline]
    fn parts(self) -> usize {
        (self.0 & 3) as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct ValueNode {
    tag: Tag,
    /// Up to two parts; for more, their offset in `spilled` and their number.
    inline: [ValueId; 2],
    /// The first value that was built with this one as its part of highest id, or `NIL` while there
    /// is none. That value is found through this field, and is not in the hash table. Each cell of
    /// a new list is such a value for its tail, so a long list is built with no random access.
    first_user: ValueId,
}

#[derive(Clone, Debug)]
pub struct Values {
    nodes: Vec<ValueNode>,
    spilled: Vec<ValueId>,
    index: IdTable<ValueId>,
    /// By a hash of their parts. A loop over tuples builds the same few again and again.
    recent_pairs: Box<[ValueId; RECENT_PAIRS]>,
}

impl Default for Values {
    fn default() -> Self {
        let mut values = Self {
            nodes: Vec::new(),
            spilled: Vec::new(),
            index: IdTable::default(),
            recent_pairs: Box::new([ValueId::NIL; RECENT_PAIRS]),
        };
        for constant in [ConstructorId::NIL, ConstructorId::FALSE, ConstructorId::TRUE] {
            values.intern(Head::Constructor(constant), &[]);
        }
        values
    }
}

impl Values {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ValueId> + use<> {
        (0..self.nodes.len()).map(ValueId::new)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.spilled[..]) + self.index.bytes()
    }

    #[inline]
    pub fn tag(&self, id: ValueId) -> Tag {
        self.nodes[id.index()].tag
    }

    #[inline]
    pub fn head(&self, id: ValueId) -> Head {
        self.tag(id).head()
    }

    #[inline]
    pub fn parts(&self, id: ValueId) -> &[ValueId] {
        let node = &self.nodes[id.index()];
        match node.tag.parts() {
            Tag::MANY => &self.spilled[node.inline[0].index()..][..node.inline[1].index()],
            count => &node.inline[..count],
        }
    }

    /// The parts of a value that has at most two, padded with `NIL`.
    #[inline]
    pub fn two_parts(&self, id: ValueId) -> [ValueId; 2] {
        self.nodes[id.index()].inline
    }

    /// [`Self::two_parts`], if the value has this tag.
    #[inline]
    pub fn parts_if(&self, id: ValueId, tag: Tag) -> Option<[ValueId; 2]> {
        let node = &self.nodes[id.index()];
        (node.tag == tag).then_some(node.inline)
    }

    /// The (argument, result) entries of a [`Head::Graph`].
    #[inline]
    pub fn entries(&self, graph: ValueId) -> &[[ValueId; 2]] {
        self.parts(graph).as_chunks().0
    }

    /// The results that a [`Head::Graph`] lists for `argument`.
    pub fn results_in(&self, graph: ValueId, argument: ValueId) -> impl Iterator<Item = ValueId> {
        let entries = self.entries(graph);
        let from = &entries[entries.partition_point(|entry| entry[0] < argument)..];
        from.iter().take_while(move |entry| entry[0] == argument).map(|entry| entry[1])
    }

    #[inline(always)]
    fn is(&self, id: ValueId, tag: Tag, parts: &[ValueId]) -> bool {
        let node = &self.nodes[id.index()];
        node.tag == tag
            && match *parts {
                [] => true,
                [only] => node.inline[0] == only,
                [first, second] => node.inline == [first, second],
                _ => self.parts(id).iter().eq(parts),
            }
    }

    /// The value's id; or, if it is new, the place that must point to it.
    #[inline(always)]
    fn locate(&self, tag: Tag, parts: &[ValueId]) -> Result<ValueId, Vacancy> {
        if let Some(&newest) = parts.iter().max() {
            match self.nodes[newest.index()].first_user {
                ValueId::NIL => return Err(Vacancy::FirstUserOf(newest)),
                user if self.is(user, tag, parts) => return Ok(user),
                _ => {}
            }
        }
        let hash = RowHash::of(parts.iter().map(|part| part.0).chain([tag.0]));
        self.index.find(hash, |id| self.is(id, tag, parts)).ok_or(Vacancy::Hashed(hash))
    }

    pub fn find(&self, head: Head, parts: &[ValueId]) -> Option<ValueId> {
        self.locate(Tag::new(head, parts.len()), parts).ok()
    }

    #[inline]
    pub fn intern(&mut self, head: Head, parts: &[ValueId]) -> ValueId {
        let tag = Tag::new(head, parts.len());
        self.locate(tag, parts).unwrap_or_else(|vacancy| self.add(tag, parts, vacancy))
    }

    fn add(&mut self, tag: Tag, parts: &[ValueId], vacancy: Vacancy) -> ValueId {
        let id = ValueId::new(self.nodes.len());
        let inline = match *parts {
            [] => [ValueId::NIL; 2],
            [a] => [a, ValueId::NIL],
            [a, b] => [a, b],
            _ => {
                self.spilled.extend_from_slice(parts);
                [self.spilled.len() - parts.len(), parts.len()].map(ValueId::new)
            }
        };
        self.nodes.push(ValueNode { tag, inline, first_user: ValueId::NIL });
        match vacancy {
            Vacancy::FirstUserOf(part) => self.nodes[part.index()].first_user = id,
            Vacancy::Hashed(hash) => self.index.insert(hash, id),
        }
        id
    }

    /// [`Self::intern`] for a pair.
    #[inline]
    pub fn pair(&mut self, left: ValueId, right: ValueId) -> ValueId {
        let (tag, parts) = (Tag::new(Head::Pair, 2), [left, right]);
        let slot = (left.0.wrapping_mul(31).wrapping_add(right.0)) as usize % RECENT_PAIRS;
        if !self.is(self.recent_pairs[slot], tag, &parts) {
            self.recent_pairs[slot] = self.intern_pair(parts);
        }
        self.recent_pairs[slot]
    }

    fn intern_pair(&mut self, parts: [ValueId; 2]) -> ValueId {
        let tag = Tag::new(Head::Pair, 2);
        self.locate(tag, &parts).unwrap_or_else(|vacancy| self.add(tag, &parts, vacancy))
    }

    /// Each of `left` paired with each of `right`.
    pub fn pairs(&mut self, left: &[ValueId], right: &[ValueId]) -> Vec<ValueId> {
        let all = left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b)));
        all.map(|(a, b)| self.pair(a, b)).collect()
    }

    /// Marks the `roots` and everything inside them, by id.
    pub fn within(&self, roots: impl IntoIterator<Item = ValueId>) -> Vec<bool> {
        let mut marked = vec![false; self.count()];
        roots.into_iter().for_each(|root| marked[root.index()] = true);
        for id in self.ids().rev() {
            if marked[id.index()] {
                self.parts(id).iter().for_each(|part| marked[part.index()] = true);
            }
        }
        marked
    }

    /// Copies the `roots` from another store, changing each head by `rename`. Returns the new id
    /// by the old, which means nothing for a value outside the roots.
    pub fn import(
        &mut self,
        from: &Self,
        roots: impl IntoIterator<Item = ValueId>,
        rename: impl Fn(Head) -> Head,
    ) -> Vec<ValueId> {
        let wanted = from.within(roots);
        let mut copies = vec![ValueId::NIL; from.count()];
        let mut parts = Vec::new();
        for id in from.ids().filter(|id| wanted[id.index()]) {
            parts.clear();
            parts.extend(from.parts(id).iter().map(|part| copies[part.index()]));
            copies[id.index()] = match from.head(id) {
                Head::Graph => self.graph(parts.as_chunks().0.to_vec()),
                head => self.intern(rename(head), &parts),
            };
        }
        copies
    }

    /// The [`Head::Graph`] of these (argument, result) entries.
    pub fn graph(&mut self, entries: Vec<[ValueId; 2]>) -> ValueId {
        self.intern(Head::Graph, distinct(entries).as_flattened())
    }

    /// The value of each term on the right of `rule` that is data, by term.
    pub fn constants(&mut self, rule: &Rule) -> Vec<Option<ValueId>> {
        let mut constants = vec![None; rule.term_count()];
        let mut parts = Vec::new();
        for term in rule.body_terms().filter(|&term| rule[term].is_data) {
            parts.clear();
            parts.extend(rule.children(term).iter().filter_map(|child| constants[child.index()]));
            let head = rule[term].kind.head().expect("it is data");
            constants[term.index()] = Some(self.intern(head, &parts));
        }
        constants
    }
}

/// Where a new value must be entered, so that it is found again.
enum Vacancy {
    FirstUserOf(ValueId),
    Hashed(RowHash),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_value_has_one_id_which_gives_back_its_head_and_parts() {
        let heads = [0, 1, (1 << 27) - 1].into_iter().flat_map(|id| {
            let named = [Head::Constructor(ConstructorId(id)), Head::Closure(SymbolId(id))];
            let numbered = [Head::UnknownLetter(id), Head::GuardedGraph(id), Head::Suffix(id)];
            named.into_iter().chain(numbered).chain([Head::InstanceClosure(InstanceId(id))])
        });
        let mut values = Values::default();
        // These share their highest part, so all but the first go through the hash table.
        let (t, f) = (ValueId::TRUE, ValueId::FALSE);
        for head in heads.chain([Head::Pair, Head::Graph, Head::Placeholder, Head::Model(0)]) {
            for parts in [&[t][..], &[], &[t, f], &[f, t], &[t, f, f], &[t, f, t], &[t, f, f, f]] {
                let id = values.intern(head, parts);
                assert_eq!((values.head(id), values.parts(id)), (head, parts));
                assert_eq!((values.find(head, parts), values.intern(head, parts)), (Some(id), id));
            }
        }
    }
}
