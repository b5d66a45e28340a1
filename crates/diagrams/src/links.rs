//! An order in which linked positions are close.
//!
//! At each level a diagram must tell apart the letters above it that are linked to one below. For
//! `uuu` with `u` of three letters, that is one letter in the second order and three in the first:
//!
//! ```text
//! 0 1 2 3 4 5 6 7 8        links: 0-3-6, 1-4-7, 2-5-8
//! 0 3 6 1 4 7 2 5 8
//! ```
//!
//! So each group of linked positions is laid out by a breadth-first search, as in Cuthill and McKee's
//! method. Parts of a word that are read side by side make a ladder, which that search goes along with
//! only a few positions open.

use consfree_base::Numbering;
use rustc_hash::FxHashMap;

/// A position with more links than this keeps only its stronger ones.
const CROWDED: usize = 12;
/// A position with this many times the usual number of links is a *hub*.
const HUB: usize = 4;

#[derive(Default)]
pub struct Links {
    /// In the order in which they were first met. All else goes by these numbers.
    positions: Numbering<u32>,
    /// How often each was met.
    links: FxHashMap<[usize; 2], u64>,
}

impl Links {
    /// A position that is linked to itself only takes its place in the order.
    pub fn add(&mut self, positions: [u32; 2]) {
        let [a, b] = positions.map(|it| self.positions.number(it) as usize);
        if a != b {
            *self.links.entry([a.min(b), a.max(b)]).or_default() += 1;
        }
    }

    /// A letter that is passed along, as a carry may be, meets every later one. But it meets each far
    /// less often than those meet their real partners, and such links are left out.
    fn strong_links(&self) -> impl Iterator<Item = [usize; 2]> {
        let mut crowds = vec![(0, 0); self.positions.items.len()];
        for (link, &weight) in &self.links {
            for &end in link {
                crowds[end] = (crowds[end].0 + 1, weight.max(crowds[end].1));
            }
        }
        let is_strong = move |(&link, &weight): (&[usize; 2], &u64)| {
            let is_kept = |(count, heaviest)| count <= CROWDED || 2 * weight >= heaviest;
            link.iter().any(|&end| is_kept(crowds[end])).then_some(link)
        };
        self.links.iter().filter_map(is_strong)
    }

    /// The positions that were met, from the root of a diagram down.
    pub fn order(&self) -> Vec<usize> {
        let mut neighbours = vec![Vec::new(); self.positions.items.len()];
        for [a, b] in self.strong_links() {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        neighbours.iter_mut().for_each(|it| it.sort_unstable());
        let mut degrees = Vec::from_iter(neighbours.iter().map(Vec::len).filter(|&it| it > 0));
        degrees.sort_unstable();
        let usual = degrees.get(degrees.len() / 2).copied().unwrap_or(0);

        // A search through a hub would reach all groups at once. On top, it only doubles the width.
        let mut is_placed =
            Vec::from_iter(neighbours.iter().map(|it| it.len() > HUB * (usual + 1)));
        let mut order = Vec::from_iter((0..neighbours.len()).filter(|&it| is_placed[it]));
        for start in 0..neighbours.len() {
            let (mut searched, mut reached) = (order.len(), &[start][..]);
            loop {
                order.extend(
                    reached.iter().filter(|&&it| !std::mem::replace(&mut is_placed[it], true)),
                );
                let Some(&next) = order.get(searched) else { break };
                (searched, reached) = (searched + 1, &neighbours[next]);
            }
        }
        order.into_iter().map(|it| self.positions.items[it] as usize).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(links: impl IntoIterator<Item = [u32; 2]>) -> Vec<usize> {
        let mut all = Links::default();
        links.into_iter().for_each(|link| all.add(link));
        all.order()
    }

    #[test]
    fn groups_come_in_the_order_of_their_first_tests() {
        assert_eq!(order((0..6).map(|at| [at, at + 3])), [0, 3, 6, 1, 4, 7, 2, 5, 8]);
        assert_eq!(order([[4, 4], [0, 3], [1, 2]]), [4, 0, 3, 1, 2]);
    }

    #[test]
    fn a_letter_that_meets_all_others_goes_on_top_and_parts_no_group() {
        let links = (0..20).map(|at| [at, at + 20]).chain((0..20).map(|at| [at, 40]));
        assert_eq!(order(links)[..5], [40, 0, 20, 1, 21]);
    }
}
