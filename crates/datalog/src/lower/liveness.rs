//! Which registers a frame keeps. Smaller frames are cheaper, and more of them are equal.
//!
//! ```text
//! start a b c -> g (f a) c     -- the frame that waits for `f a` keeps only c
//! ```

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Bytecode, Liveness, Op, Point, Register};

/// Fills in each site's `live`.
pub(super) fn annotate(code: &mut Bytecode) {
    let live = Liveness::new(code, vec![false; code.ops.len()]);
    for site in &mut code.sites {
        site.live = live[site.next].iter().copied().filter(|&it| Some(it) != site.to).collect();
    }
}

impl Liveness {
    /// For frames that also stop at the start of their rules, and on both sides of a test.
    pub fn at_tests(code: &Bytecode) -> Self {
        let goes_straight_on =
            |op| matches!(op, Op::Move { .. } | Op::Pair { .. } | Op::Part { .. });
        let after = code.ops.iter().map(|&op| !goes_straight_on(op));
        Self::new(code, [true].into_iter().chain(after).collect())
    }

    /// Covers the points that are jumped to, and those that are `wanted`. Jumps go forward, so one
    /// backward pass is enough.
    fn new(code: &Bytecode, mut wanted: Vec<bool>) -> Self {
        let constants: FxHashSet<Register> = code.constants.iter().map(|it| it.0).collect();
        code.sites.iter().for_each(|site| wanted[site.next.index()] = true);
        for at in 0..code.ops.len() {
            let far = successors(code, at).filter(|to| to.index() != at + 1);
            far.for_each(|to| wanted[to.index()] = true);
        }
        let mut live_at: FxHashMap<Point, Vec<Register>> = FxHashMap::default();
        let mut live = BTreeSet::new();
        for (at, &op) in code.ops.iter().enumerate().rev() {
            let next = Point::new(at + 1);
            if successors(code, at).all(|to| to != next) {
                live.clear();
            }
            for to in successors(code, at).filter(|&to| to != next) {
                live.extend(live_at.get(&to).into_iter().flatten());
            }
            let (written, read): (&[Register], &[Register]) = match op {
                Op::Fail | Op::Jump(_) | Op::Matched { .. } | Op::Fork(_) => (&[], &[]),
                Op::Move { to, from } | Op::Part { to, of: from, .. } => (&[to], &[from]),
                Op::Pair { to, left, right } => (&[to], &[left, right]),
                Op::Equal { left, right, .. } => (&[], &[left, right]),
                Op::Match { on, parts, .. } => (&[parts, Register(parts.0 + 1)], &[on]),
                Op::Switch { on, .. } | Op::Branch { on, .. } | Op::Return(on) => (&[], &[on]),
                Op::Call(_, site) | Op::Apply(_, site) => {
                    (code[site].to.as_slice(), &code[site].arguments)
                }
            };
            for register in written {
                live.remove(register);
            }
            live.extend(read.iter().filter(|register| !constants.contains(register)));
            if wanted[at] {
                live_at.insert(Point::new(at), live.iter().copied().collect());
            }
        }
        Self(live_at)
    }
}

/// The points at which a frame can go on after the step `at`.
fn successors(code: &Bytecode, at: usize) -> impl Iterator<Item = Point> {
    let (falls_through, to, table): (_, _, &[_]) = match code.ops[at] {
        Op::Fail | Op::Return(_) => (false, None, &[]),
        Op::Move { .. } | Op::Pair { .. } | Op::Part { .. } | Op::Matched { .. } => {
            (true, None, &[])
        }
        Op::Jump(to) => (false, Some(to), &[]),
        Op::Match { otherwise, .. }
        | Op::Equal { otherwise, .. }
        | Op::Branch { otherwise, .. } => (true, Some(otherwise), &[]),
        Op::Switch { otherwise, table, .. } => {
            (true, Some(otherwise), &code.switches[table as usize])
        }
        Op::Fork(site) => (true, Some(code[site].next), &[]),
        Op::Call(_, site) | Op::Apply(_, site) => (false, Some(code[site].next), &[]),
    };
    let next = falls_through.then_some(Point::new(at + 1));
    next.into_iter().chain(to).chain(table.iter().map(|entry| entry.1))
}

#[cfg(test)]
mod tests {
    use crate::lower::{Purpose, Representation, lower};
    use crate::testing::{instance, query};

    /// For each call in turn: the parameters that its frame keeps, and `_` for any other value.
    #[test]
    fn a_frame_keeps_what_is_read_later() {
        for (body, expected) in [
            ("const (not a) c", &["c", ""][..]),
            ("const (not a) true", &["", ""]),
            ("const (not a) (not b)", &["b", "_", ""]),
            ("if not a then not b else not c", &["bc", "", ""]),
            ("(if not a then not b else b) == c", &["bc", "c"]),
        ] {
            let query = query(&format!("start a b c -> {body}"));
            let code = lower(&query, &Representation::uniform(&query, false), Purpose::Plain);
            let start = code.function(instance(&query, "start"), 3);
            let kept = code.sites.iter().filter(|site| site.owner == start).map(|site| {
                String::from_iter(
                    site.live.iter().map(|it| ['a', 'b', 'c', '_'][it.index().min(3)]),
                )
            });
            assert_eq!(Vec::from_iter(kept), expected, "{body}");
        }
    }
}
