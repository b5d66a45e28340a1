//! Which positions of the word a program reads together, as the rehearsal's circuit shows it.
//!
//! A diagram must carry a letter from its own level down to that of each letter that it is compared
//! with. So such positions are *linked*, and should be close in the variable order.
//!
//! ```text
//! same (x :: a) (y :: b) -> x == y && same a b         x and y are linked by one test
//! same (true :: a) (true :: b) -> same a b             by one frame
//! same (true :: a) b -> expectOne a b                  by the call, which stands for x from here on
//! same (false :: a) b -> expectZero a b
//! ```

use consfree_diagrams::{Guard, Links};
use rustc_hash::FxHashMap;

use super::calls::Calls;
use super::circuit::{Circuit, Gate};

/// Positions that are no further apart than this are taken to lie in one part of the word.
const NEAR: u32 = 3;

/// Which links an order goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linking {
    /// Those between different parts of the word, by one test or frame. They often fall into small
    /// groups, and the order is then the best there is.
    Compared,
    /// Also those between neighbours, and those by a call.
    Remembered,
}

/// What one derivation of a gate has read.
#[derive(Clone, Copy)]
struct Reading {
    first: u32,
    last: u32,
    /// The last two positions that the frame itself read, and not a long call of it.
    own: [Option<u32>; 2],
    is_one_letter: bool,
}

/// The links among the `needed` gates, in the order of [`Linking`].
pub(super) fn links(circuit: &Circuit, needed: &[bool], calls: &Calls) -> [Links; 2] {
    let results = calls.all().flat_map(|call| calls.results(call).map(move |it| (it.guard, call)));
    let callees: FxHashMap<_, _> = results.collect();
    let [mut compared, mut remembered] = [Links::default(), Links::default()];
    // By a position and the one that is read next: the first call that was seen to do so.
    let mut readers = FxHashMap::default();
    let mut readings: Vec<Option<Reading>> = Vec::with_capacity(needed.len());
    for (&gate, &is_needed) in circuit.gates.iter().zip(needed) {
        // The other derivations of a tuple may be later gates, and are not asked for.
        let of = |guard: Guard| readings[guard.number()?];
        let mut together = [None; 2];
        let reading = match gate {
            _ if !is_needed => None,
            Gate::Letter { .. } | Gate::Same(_) => gate.tested().map(|[first, last]| {
                together[0] = Some([first, last]);
                Reading { first, last, own: [None, Some(last)], is_one_letter: first == last }
            }),
            Gate::Either(first, _) => of(first),
            Gate::Both(frame, next) => match (of(frame), of(next)) {
                (before, None) => before,
                (before, Some(after)) => {
                    let mut own = before.map_or([None; 2], |it| it.own);
                    match callees.get(&next).filter(|_| !after.is_one_letter) {
                        None => {
                            together = own.map(|it| Some([it?, after.first]));
                            own = [own[1], Some(after.last)];
                        }
                        Some(&callee) => {
                            let step = before.map(|it| [it.last, after.first]);
                            let is_one_of_several =
                                |&step: &_| *readers.entry(step).or_insert(callee) != callee;
                            step.filter(is_one_of_several)
                                .into_iter()
                                .for_each(|it| remembered.add(it));
                        }
                    }
                    let is_same = |it: Reading| it.is_one_letter && it.first == after.first;
                    Some(Reading {
                        first: before.unwrap_or(after).first,
                        last: after.last,
                        own,
                        is_one_letter: after.is_one_letter && before.is_none_or(is_same),
                    })
                }
            },
        };
        readings.push(reading);
        for [a, b] in together.into_iter().flatten() {
            remembered.add([a, b]);
            if a.abs_diff(b) > NEAR {
                compared.add([a, b]);
            } else {
                [[a, a], [b, b]].into_iter().for_each(|it| compared.add(it));
            }
        }
    }
    [compared, remembered]
}
