//! The automaton of an expression, which is no larger than the expression with its counts written out.
//!
//! Each part is put between two given states. It adds no transition into the first or out of the
//! second, so the alternatives of a choice can share theirs, and only a loop needs a state of its own.
//!
//! ```text
//! (a|b)*abb      q0 ──ε──► q1 ──ε──► q2 ──abb──► q3        with loops for a and b at q1
//! ```

use consfree_base::deep;
use consfree_base::size::exceeds;
use consfree_syntax::{Diagnostic, Span};

use crate::model::{Automaton, Label, MAX_SIZE, State, Transition, too_large};
use crate::regular::{Count, NodeId, NodeKind, Tree};

pub(crate) fn automaton(
    tree: &Tree,
    root: NodeId,
    atoms: &[Label],
) -> Result<Automaton, Diagnostic> {
    check_size(tree, atoms)?;
    let mut builder = Builder { tree, atoms, states: 2, transitions: Vec::new() };
    builder.link(root, 0, 1);
    let Builder { states: count, mut transitions, .. } = builder;

    // Numbered from left to right, by the first transition that leaves each.
    let (mut numbers, mut states) = (vec![None; count], Vec::new());
    let whole = tree[root].span;
    let sources = transitions.iter().map(|it| (it.from, it.span));
    for (old, span) in
        [(0, whole)].into_iter().chain(sources).chain((1..count).map(|it| (it, whole)))
    {
        numbers[old].get_or_insert_with(|| {
            states.push(State { name: format!("q{}", states.len()), is_final: old == 1, span });
            states.len() - 1
        });
    }
    for Transition { from, to, .. } in &mut transitions {
        [*from, *to] = [*from, *to].map(|old| numbers[old].expect("each state has a number"));
    }
    Ok(Automaton { states, initial: 0, transitions, stack: None })
}

/// `((a{100}){100}){100}` is short, but has a million states.
fn check_size(tree: &Tree, atoms: &[Label]) -> Result<(), Diagnostic> {
    let mut sizes: Vec<usize> = Vec::new();
    for node in &tree.nodes {
        let size = match &node.kind {
            NodeKind::Atom(index) => match &atoms[*index] {
                Label::Word(letters) | Label::OneOf(letters) | Label::AllBut(letters) => {
                    letters.len().max(1)
                }
            },
            NodeKind::Sequence(parts) | NodeKind::Choice(parts) => {
                1 + parts.iter().map(|it| sizes[it.index()]).sum::<usize>()
            }
            NodeKind::Repeat(part, Count { least, most }) => {
                sizes[part.index()].saturating_mul(most.unwrap_or(*least).max(1)).saturating_add(1)
            }
        };
        if exceeds(size, MAX_SIZE) {
            return Err(too_large(node.span));
        }
        sizes.push(size);
    }
    Ok(())
}

struct Builder<'a> {
    tree: &'a Tree,
    atoms: &'a [Label],
    states: usize,
    transitions: Vec<Transition>,
}

impl Builder<'_> {
    fn state(&mut self) -> usize {
        self.states += 1;
        self.states - 1
    }

    fn transition(&mut self, from: usize, reads: Label, to: usize, span: Span) {
        if from != to || reads.length() > 0 {
            let (pops, pushes) = Default::default();
            self.transitions.push(Transition { from, to, reads, pops, pushes, span });
        }
    }

    fn link(&mut self, id: NodeId, from: usize, to: usize) {
        let (tree, span) = (self.tree, self.tree[id].span);
        deep(|| match &tree[id].kind {
            NodeKind::Atom(index) => self.transition(from, self.atoms[*index].clone(), to, span),
            NodeKind::Choice(parts) => parts.iter().for_each(|&part| self.link(part, from, to)),
            NodeKind::Sequence(parts) if parts.is_empty() => {
                self.transition(from, Label::EMPTY, to, span)
            }
            NodeKind::Sequence(parts) => self.sequence(parts, from, to),
            NodeKind::Repeat(part, count) => self.repeat(*part, *count, [from, to], span),
        })
    }

    /// Letters in a row are read by one transition.
    fn sequence(&mut self, parts: &[NodeId], mut from: usize, to: usize) {
        let (tree, atoms) = (self.tree, self.atoms);
        let word = |id: &NodeId| match tree[*id].kind {
            NodeKind::Atom(index) if let Label::Word(word) = &atoms[index] => Some(word),
            _ => None,
        };
        let mut runs = parts.chunk_by(|a, b| word(a).and(word(b)).is_some()).peekable();
        while let Some(run) = runs.next() {
            let next = if runs.peek().is_some() { self.state() } else { to };
            match run {
                [first, .., last] => {
                    let letters = run.iter().filter_map(word).flatten().copied().collect();
                    self.transition(
                        from,
                        Label::Word(letters),
                        next,
                        tree[*first].span.to(tree[*last].span),
                    );
                }
                _ => self.link(run[0], from, next),
            }
            from = next;
        }
    }

    fn repeat(
        &mut self,
        part: NodeId,
        Count { least, most }: Count,
        [mut from, to]: [usize; 2],
        span: Span,
    ) {
        // The last copy that is needed serves as the loop, so that `(a+)+` does not double.
        let before_loop = least.saturating_sub(1);
        for copy in 0..most.unwrap_or(before_loop) {
            if copy >= least {
                self.transition(from, Label::EMPTY, to, span);
            }
            let next = if Some(copy + 1) == most { to } else { self.state() };
            self.link(part, from, next);
            from = next;
        }
        if most == Some(0) {
            self.transition(from, Label::EMPTY, to, span);
        } else if most.is_none() {
            let first = self.state();
            let last = if least == 0 { first } else { self.state() };
            self.transition(from, Label::EMPTY, first, span);
            self.link(part, first, last);
            self.transition(last, Label::EMPTY, first, span);
            self.transition(last, Label::EMPTY, to, span);
        }
    }
}
