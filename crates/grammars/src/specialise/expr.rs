//! Expressions that are being evaluated on an unknown word. Equal ones have equal ids.
//!
//! A rule's variables are replaced by their values as soon as it fires. So an expression holds just
//! what it will still need, and two evaluations that have the same future meet in the same id.

use std::hash::BuildHasher;

use consfree_base::{IdTable, RowHash, deep, id};
use consfree_program::{ConstructorId, InstanceId};
use consfree_syntax::Span;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::path::PositionId;

id!(pub(super) ExprId);

impl ExprId {
    /// The place of an operand that is being evaluated. It is also the empty stack.
    pub const HOLE: Self = Self(0);
    pub const FALSE: Self = Self(1);
    pub const TRUE: Self = Self(2);

    pub fn truth(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    // These are values once their parts are.
    Data(ConstructorId),
    Pair,
    Closure(InstanceId),
    /// A function as a table. Each part is a pair of an argument and a result, or else is padding.
    Graph,
    /// The word from this position on.
    Suffix(PositionId),
    /// The letter at this position.
    Letter(PositionId),

    Call(InstanceId),
    Apply,
    If,
    Equal(Span),
    /// Any one of its parts.
    Choice,

    Hole,
    /// An expression, and the stack of those that wait for its value. A stack is such a pair too.
    Within,
}

/// The different suffixes in an expression.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Suffixes {
    None,
    One(PositionId),
    Several,
}

#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub is_value: bool,
    pub suffixes: Suffixes,
    /// One of the positions whose letters it has.
    pub letter: Option<PositionId>,
    /// How deep closures lie in closures.
    pub nesting: u32,
}

impl Summary {
    /// Whether it has nothing of the word.
    pub fn is_constant(self) -> bool {
        self.suffixes == Suffixes::None && self.letter.is_none()
    }
}

struct Expr {
    kind: Kind,
    /// Where its parts lie in [`Exprs::parts`].
    parts: [u32; 2],
    summary: Summary,
}

pub(super) struct Exprs {
    all: Vec<Expr>,
    parts: Vec<ExprId>,
    ids: IdTable<ExprId>,
    /// How many have been built or looked up, with their parts.
    pub steps: u64,
}

impl Exprs {
    pub fn new() -> Self {
        let mut this =
            Self { all: Vec::new(), parts: Vec::new(), ids: IdTable::default(), steps: 0 };
        let [no, yes] = [ConstructorId::FALSE, ConstructorId::TRUE].map(Kind::Data);
        [Kind::Hole, no, yes].into_iter().for_each(|kind| _ = this.intern(kind, &[]));
        this
    }

    /// With a copy of its parts, so that new expressions can be built from them.
    pub fn get(&self, id: ExprId) -> (Kind, Vec<ExprId>) {
        (self.kind(id), self.parts(id).to_vec())
    }

    pub fn kind(&self, id: ExprId) -> Kind {
        self.all[id.index()].kind
    }

    pub fn parts(&self, id: ExprId) -> &[ExprId] {
        let [start, end] = self.all[id.index()].parts;
        &self.parts[start as usize..end as usize]
    }

    pub fn summary(&self, id: ExprId) -> Summary {
        self.all[id.index()].summary
    }

    pub fn intern(&mut self, kind: Kind, parts: &[ExprId]) -> ExprId {
        self.steps += 1 + parts.len() as u64 / 4;
        let hash = RowHash(FxBuildHasher.hash_one((kind, parts)) as u32);
        let known = self.ids.find(hash, |id| self.kind(id) == kind && self.parts(id) == parts);
        known.unwrap_or_else(|| {
            let (id, start) = (ExprId::new(self.all.len()), self.parts.len() as u32);
            self.parts.extend(parts);
            let summary = self.summarise(kind, parts);
            self.all.push(Expr { kind, parts: [start, self.parts.len() as u32], summary });
            self.ids.insert(hash, id);
            id
        })
    }

    fn summarise(&self, kind: Kind, parts: &[ExprId]) -> Summary {
        let mut all =
            Summary { is_value: true, suffixes: Suffixes::None, letter: None, nesting: 0 };
        for part in parts.iter().map(|&it| self.summary(it)) {
            all.is_value &= part.is_value;
            all.letter = all.letter.or(part.letter);
            all.nesting = all.nesting.max(part.nesting);
            all.suffixes = match (all.suffixes, part.suffixes) {
                (own, Suffixes::None) | (Suffixes::None, own) => own,
                (own, other) if own == other => own,
                _ => Suffixes::Several,
            };
        }
        match kind {
            Kind::Data(_) | Kind::Pair => all,
            Kind::Closure(_) | Kind::Graph => Summary { nesting: all.nesting + 1, ..all },
            Kind::Suffix(position) => Summary { suffixes: Suffixes::One(position), ..all },
            Kind::Letter(position) => Summary { letter: Some(position), ..all },
            _ => Summary { is_value: false, ..all },
        }
    }

    /// The first operand that is no value yet, and the stack on which it is evaluated.
    pub fn descend(&mut self, expr: ExprId, stack: ExprId) -> Option<(ExprId, ExprId)> {
        let (kind, mut parts) = self.get(expr);
        let operands = match kind {
            Kind::If => 1,
            Kind::Choice => 0,
            _ => parts.len(),
        };
        let operand = parts[..operands].iter_mut().find(|it| !self.summary(**it).is_value)?;
        let operand = std::mem::replace(operand, ExprId::HOLE);
        let frame = self.intern(kind, &parts);
        Some((operand, self.intern(Kind::Within, &[frame, stack])))
    }

    /// What waits on top of the stack, with `value` in its hole; and the stack below that.
    pub fn ascend(&mut self, value: ExprId, stack: ExprId) -> Option<(ExprId, ExprId)> {
        let &[frame, below] = self.parts(stack) else { return None };
        let filled = |&part: &ExprId| if part == ExprId::HOLE { value } else { part };
        let parts = Vec::from_iter(self.parts(frame).iter().map(filled));
        Some((self.intern(self.kind(frame), &parts), below))
    }

    /// The same expression with each suffix at `position`.
    pub fn moved(&mut self, id: ExprId, position: PositionId) -> ExprId {
        match self.summary(id).suffixes {
            Suffixes::None => id,
            Suffixes::One(own) if own == position => id,
            _ => self.replace(id, &|it| {
                if let Kind::Suffix(_) = it { Kind::Suffix(position) } else { it }
            }),
        }
    }

    /// Replaces each suffix and each letter of the word.
    pub fn replace(&mut self, id: ExprId, new: &dyn Fn(Kind) -> Kind) -> ExprId {
        self.replace_once(id, new, &mut FxHashMap::default())
    }

    fn replace_once(
        &mut self,
        id: ExprId,
        new: &dyn Fn(Kind) -> Kind,
        done: &mut FxHashMap<ExprId, ExprId>,
    ) -> ExprId {
        if self.summary(id).is_constant() {
            return id;
        } else if let Some(&known) = done.get(&id) {
            return known;
        }
        let (kind, parts) = self.get(id);
        let kind = if parts.is_empty() { new(kind) } else { kind };
        let parts =
            Vec::from_iter(parts.iter().map(|&it| deep(|| self.replace_once(it, new, done))));
        let replaced = self.intern(kind, &parts);
        done.insert(id, replaced);
        replaced
    }
}
