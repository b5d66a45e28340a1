//! The order of states on a circle.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

/// The direction in which a seat lies from the centre. The first is on the left.
pub(super) fn direction(seat: usize, seats: usize) -> f64 {
    PI + TAU * seat as f64 / seats as f64
}

/// Moves one state at a time, but never the first, for as long as that untangles the arrows.
pub(super) fn untangled(mut order: Vec<usize>, arrows: &[(usize, usize)]) -> Vec<usize> {
    loop {
        let moves = (1..order.len()).flat_map(|from| (1..order.len()).map(move |to| (from, to)));
        let orders = moves.map(|(from, to)| {
            let mut order = order.clone();
            let state = order.remove(from);
            order.insert(to, state);
            order
        });
        match orders.min_by_key(|order| tangle(order, arrows)) {
            Some(best) if tangle(&best, arrows) < tangle(&order, arrows) => order = best,
            _ => return order,
        }
    }
}

/// How many pairs of arrows cross, and then how many seats they span.
fn tangle(order: &[usize], arrows: &[(usize, usize)]) -> (usize, usize) {
    let mut seats = vec![0; order.iter().max().map_or(0, |last| last + 1)];
    order.iter().enumerate().for_each(|(seat, &state)| seats[state] = seat);
    let chord = |&(a, b): &(usize, usize)| (seats[a].min(seats[b]), seats[a].max(seats[b]));
    let chords = Vec::from_iter(BTreeSet::from_iter(arrows.iter().map(chord)));
    let crossing =
        |&(a, b): &(usize, usize)| chords.iter().filter(|&&(c, d)| a < c && c < b && b < d).count();
    let span = |&(a, b): &(usize, usize)| (b - a).min(order.len() - (b - a));
    (chords.iter().map(crossing).sum(), chords.iter().map(span).sum())
}
