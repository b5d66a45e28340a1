//! The order in which a term's arguments are evaluated, which does not change its results.
//!
//! A frame holds the arguments evaluated so far. Left to right, `f coin (f coin (f coin ...))`
//! holds them all, in exponentially many frames. Taking deep arguments first holds a few.

use std::cmp::Reverse;

use consfree_program::{Rule, TermId, TermKind};

/// Arguments that hold no more values than this keep their written order.
const SHALLOW: u32 = 2;

pub(super) struct ArgumentOrder {
    /// By term: the most intermediate values that its evaluation holds at once.
    held: Vec<u32>,
}

impl ArgumentOrder {
    pub fn new(rule: &Rule) -> Self {
        let mut order = Self { held: vec![0; rule.term_count()] };
        for term in rule.body_terms() {
            let children = rule.children(term);
            let held = |child: &TermId| order.held[child.index()];
            order.held[term.index()] = match rule[term].kind {
                TermKind::Variable(_) | TermKind::Constructor(_) => 0,
                TermKind::Pair if rule[term].is_data => 0,
                TermKind::If => children.iter().map(held).fold(1, u32::max),
                TermKind::Pair | TermKind::Symbol(_) | TermKind::Apply | TermKind::Equal => {
                    let in_order = order.of(children).into_iter().map(|at| held(&children[at]));
                    let computed = in_order.filter(|&it| it > 0);
                    computed.zip(0..).map(|(own, earlier)| own + earlier).fold(1, u32::max)
                }
            };
        }
        order
    }

    /// The positions in `arguments`, in the order of their evaluation.
    pub fn of(&self, arguments: &[TermId]) -> Vec<usize> {
        let mut positions: Vec<usize> = (0..arguments.len()).collect();
        positions.sort_by_key(|&at| Reverse(self.held[arguments[at].index()].max(SHALLOW)));
        positions
    }
}
