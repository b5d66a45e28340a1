//! Which registers a frame keeps. Smaller frames are cheaper, and more of them are equal.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Code, Op, Point, Register};

/// Fills in each site's `live`. Jumps go forward, so one backward pass is enough.
pub(super) fn annotate(code: &mut Code) {
    let constants: FxHashSet<Register> = code.constants.iter().map(|constant| constant.0).collect();
    let mut is_jumped_to = vec![false; code.ops.len()];
    for at in 0..code.ops.len() {
        let far = jumps(code, code.ops[at]).filter(|to| to.index() != at + 1);
        far.for_each(|to| is_jumped_to[to.index()] = true);
    }
    let mut live_at: FxHashMap<Point, Vec<Register>> = FxHashMap::default();
    let mut live = BTreeSet::new();
    for at in (0..code.ops.len()).rev() {
        let op = code.ops[at];
        let next = Point::new(at + 1);
        if let Op::Fork(site) = op {
            let other_rules = code[site].next;
            code.sites[site.index()].live = live_at.get(&other_rules).cloned().unwrap_or_default();
        }
        let falls_through =
            !matches!(op, Op::Fail | Op::Return(_) | Op::Jump(_) | Op::Call(..) | Op::Apply(..));
        if !falls_through && jumps(code, op).all(|to| to != next) {
            live.clear();
        }
        for to in jumps(code, op).filter(|&to| to != next) {
            live.extend(live_at.get(&to).into_iter().flatten());
        }
        let (written, read): (&[Register], &[Register]) = match op {
            Op::Fail | Op::Jump(_) | Op::Matched { .. } | Op::Fork(_) => (&[], &[]),
            Op::Move { to, from } | Op::Part { to, of: from, .. } => (&[to], &[from]),
            Op::Pair { to, left, right } => (&[to], &[left, right]),
            Op::Match { on, parts, .. } => (&[parts, Register(parts.0 + 1)], &[on]),
            Op::Switch { on, .. } | Op::Branch { on, .. } | Op::Return(on) => (&[], &[on]),
            Op::Call(_, site) | Op::Apply(_, site) => {
                let site = &mut code.sites[site.index()];
                site.live =
                    live.iter().copied().filter(|&register| Some(register) != site.to).collect();
                (site.to.as_slice(), &site.arguments)
            }
        };
        for register in written {
            live.remove(register);
        }
        live.extend(read.iter().filter(|register| !constants.contains(register)));
        if is_jumped_to[at] {
            live_at.insert(Point::new(at), live.iter().copied().collect());
        }
    }
}

/// The points that a step names.
fn jumps(code: &Code, op: Op) -> impl Iterator<Item = Point> {
    let (to, table): (_, &[_]) = match op {
        Op::Jump(to) | Op::Match { otherwise: to, .. } | Op::Branch { otherwise: to, .. } => {
            (Some(to), &[])
        }
        Op::Switch { otherwise, table, .. } => (Some(otherwise), &code.switches[table as usize]),
        Op::Fork(site) | Op::Call(_, site) | Op::Apply(_, site) => (Some(code[site].next), &[]),
        _ => (None, &[]),
    };
    to.into_iter().chain(table.iter().map(|entry| entry.1))
}
