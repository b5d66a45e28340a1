//! Goes through the inferences in rounds. Each uses only the statements of the rounds before it.
//!
//! An inference fires when its last premise is known. If it gives a frame, that is usable at once; if
//! it gives a statement, that waits for the next round. So `f x -> g (h x)` takes three inferences,
//! but its statement comes just one round after the later of those for `h` and `g`.

use consfree_base::{Budget, Limit};

use super::inferences::{Inference, Inferences, Node, NodeId};

pub(super) struct Confirmed {
    pub node: NodeId,
    pub round: u32,
    /// The [`Node::Start`] that it comes from, and then the statements that it needs.
    pub grounds: Vec<NodeId>,
}

/// The statements that have a `key`, by round and then by that key.
pub(super) fn earliest<Key: Ord>(
    all: &Inferences,
    key: impl Fn(NodeId) -> Option<Key>,
    budget: &Budget,
) -> Result<Vec<Confirmed>, Limit> {
    let mut users = vec![Vec::new(); all.node_count()];
    for (index, inference) in (0u32..).zip(&all.list) {
        inference.premises.iter().for_each(|premise| users[premise.index()].push(index));
    }
    let mut missing_premises = vec![2u8; all.list.len()];
    let mut first_inference: Vec<Option<Inference>> = vec![None; all.node_count()];
    let mut usable =
        Vec::from_iter(all.nodes().filter(|&it| matches!(all[it], Node::Start { .. })));
    let mut confirmed = Vec::new();
    for round in 0.. {
        let mut new = Vec::new();
        while let Some(node) = usable.pop() {
            budget.check(0)?;
            for index in std::mem::take(&mut users[node.index()]) {
                let inference @ Inference { conclusion, .. } = all.list[index as usize];
                missing_premises[index as usize] -= 1;
                if missing_premises[index as usize] == 0
                    && first_inference[conclusion.index()].is_none()
                {
                    first_inference[conclusion.index()] = Some(inference);
                    match all[conclusion] {
                        Node::Statement(..) => new.push(conclusion),
                        _ => usable.push(conclusion),
                    }
                }
            }
        }
        new.retain(|&node| key(node).is_some());
        new.sort_unstable_by_key(|&node| key(node));
        if new.is_empty() {
            break;
        }
        let grounds = |node| grounds(all, &first_inference, node);
        confirmed.extend(new.iter().map(|&node| Confirmed { node, round, grounds: grounds(node) }));
        usable = new;
    }
    Ok(confirmed)
}

fn grounds(
    all: &Inferences,
    first_inference: &[Option<Inference>],
    mut node: NodeId,
) -> Vec<NodeId> {
    let mut grounds = Vec::new();
    while let Some(Inference { premises: [before, last], .. }) = first_inference[node.index()] {
        grounds.extend(matches!(all[last], Node::Statement(..)).then_some(last));
        node = before;
    }
    grounds.push(node);
    grounds.reverse();
    grounds
}
