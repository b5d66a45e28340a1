//! Size-change analysis: whether no chain of calls in a recursion can come back to a symbol with the
//! same data. If none can, the recursion *shrinks*, and its stack is only polynomially deep.
//!
//! ```text
//! f (_ :: a) b -> f b a        neither argument is smaller after one call, but both are after two
//! ```
//!
//! The [`Origins`] of a call are its size-change graph: for each part of the arguments, the part of
//! the caller's that it equals or lies inside. These are composed along each chain from a symbol back
//! to it. If repeating the chain leads some part back to itself through an *inside* step, the two
//! calls cannot have the same data, as that part would be inside itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{ArgumentFlow, Origin, Origins};
use crate::InstanceId;

/// The most parts that are composed for one recursion. Past that, it is not shown to shrink.
const FUEL: usize = 20_000_000;

pub(super) fn shrinks(flow: &ArgumentFlow, members: &[InstanceId]) -> bool {
    let calls: FxHashMap<_, _> = members.iter().map(|&id| (id, flow.mentions(id))).collect();
    let mut unchecked: FxHashSet<_> = members.iter().copied().collect();
    let mut fuel = FUEL;
    // A symbol whose cycles all descend is on the stack only polynomially often. So once it is
    // checked, only the cycles that avoid it are left to check.
    members.iter().all(|&start| {
        let mut pending: Vec<_> = calls[&start].clone();
        let mut seen = FxHashSet::default();
        while let Some((last, origins)) = pending.pop() {
            if !unchecked.contains(&last) || !seen.insert((last, origins.clone())) {
                continue;
            }
            if last == start && !descends(&origins) {
                return false;
            }
            for (next, step) in &calls[&last] {
                let Some(left) = fuel.checked_sub(step.len() + 16) else { return false };
                fuel = left;
                if unchecked.contains(next) {
                    pending.push((*next, step.iter().map(|&it| through(it?, &origins)).collect()));
                }
            }
        }
        unchecked.remove(&start)
    })
}

/// Composes two calls: `later` refers to the arguments of a call whose own origins are `earlier`.
fn through(later: Origin, earlier: &Origins) -> Option<Origin> {
    let earlier = (*earlier.get(later.part)?)?;
    Some(Origin {
        part: earlier.part,
        is_inside: earlier.is_inside || later.is_inside,
        is_either: false,
    })
}

/// Whether some number of rounds of this cycle leaves some part strictly inside what it was.
fn descends(origins: &Origins) -> bool {
    origins.iter().enumerate().any(|(part, &first)| {
        let mut steps =
            std::iter::successors(first, |&it| through(it, origins)).take(origins.len());
        steps.any(|origin| origin.part == part && origin.is_inside)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::reach::Reach;

    #[test]
    fn a_recursion_shrinks_only_if_every_chain_of_its_calls_does() {
        for (body, expected) in [
            ("f (y :: b) a", true),
            ("f (y :: b) (x :: a)", false),
            ("f a (x :: a) && f b b", true),
            // Each call shrinks when it is repeated, but the two in turn do not.
            ("f a (x :: a) && f (y :: b) b", false),
        ] {
            let program = crate::testing::checked(&format!("f (x :: a) (y :: b) -> {body}"));
            let flow = ArgumentFlow::new(Reach::new(&program, None));
            assert_eq!(shrinks(&flow, &[InstanceId(0)]), expected, "{body}");
        }
    }
}
