//! The values that a replay computes with.
//!
//! A proof speaks of real closures, but the engine may have recorded its choices under graphs, and
//! several closures can share one:
//!
//! ```text
//! the engine knows   twice {(true, true), (false, false)} true ≈ true
//! a proof needs      twice id true ≈ true,  or  twice (twice not) true ≈ true
//! ```
//!
//! So a *witness* is a value that has both. Each function in it is a real closure, with one more part
//! if a graph stood for it: that graph. Applying the function replays the call by which the entry
//! came into the graph.

use consfree_program::{Head, InstanceId, Query, ValueId, Values};
use rustc_hash::FxHashMap;

/// What a witness stands for in the engine, and in the proof. For data, both are the witness.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub engine: ValueId,
    pub real: ValueId,
}

#[derive(Default)]
pub(super) struct Witnesses(FxHashMap<ValueId, Meaning>);

impl Witnesses {
    pub fn bytes(&self) -> usize {
        32 * self.0.len()
    }

    pub fn meaning(&self, witness: ValueId) -> Meaning {
        self.0.get(&witness).copied().unwrap_or(Meaning { engine: witness, real: witness })
    }

    pub fn pair(&mut self, parts: [ValueId; 2], values: &mut Values) -> ValueId {
        let [a, b] = parts.map(|part| self.meaning(part));
        let [witness, engine, real] = [parts, [a.engine, b.engine], [a.real, b.real]]
            .map(|[left, right]| values.pair(left, right));
        self.0.insert(witness, Meaning { engine, real });
        witness
    }

    pub fn closure(
        &mut self,
        query: &Query,
        instance: InstanceId,
        parts: &[ValueId],
        graph: Option<ValueId>,
        values: &mut Values,
    ) -> ValueId {
        let (head, meanings) =
            (Head::InstanceClosure(instance), parts.iter().map(|&it| self.meaning(it)));
        let (engine, real): (Vec<_>, Vec<_>) = meanings.map(|it| (it.engine, it.real)).unzip();
        let real = values.intern(query.source_head(head), &real);
        let engine = graph.unwrap_or_else(|| values.intern(head, &engine));
        let witness = values.intern(head, &[parts, graph.as_slice()].concat());
        self.0.insert(witness, Meaning { engine, real });
        witness
    }
}

/// The symbol of a closure, and the witnesses that it has captured.
pub(super) fn open(
    witness: ValueId,
    values: &Values,
) -> (InstanceId, impl Iterator<Item = ValueId>) {
    let Head::InstanceClosure(instance) = values.head(witness) else {
        unreachable!("only functions are applied")
    };
    (instance, values.parts(witness).iter().copied().filter(|&it| values.head(it) != Head::Graph))
}
