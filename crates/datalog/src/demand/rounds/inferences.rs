//! A [`Recorder`] that keeps every inference of a run without optimisations.
//!
//! There, each call makes its caller wait in a frame. So a rule with two calls takes three steps, of
//! which each has at most two premises:
//!
//! ```text
//! f x -> g (h x)       the rule's start          gives  the frame that waits for h x
//!                      that frame, and h x ≈ a   give   the frame that waits for g a
//!                      that frame, and g a ≈ b   give   f x ≈ b
//! ```

use consfree_base::{Numbering, id, index};
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use crate::demand::call_id::CallId;
use crate::demand::frames::FrameId;
use crate::demand::recorder::Recorder;
use crate::demand::results::Block;
use crate::lower::SiteId;

id!(pub(super) NodeId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// Holds from the start: a rule that has matched, or nothing at all.
    Start {
        rule: Option<u32>,
    },
    /// Some of a statement's premises. It has the call that it waits for, if it is a frame.
    Partial {
        awaits: Option<CallId>,
    },
    Statement(CallId, ValueId),
}

const NOTHING: NodeId = NodeId(0);

#[derive(Clone, Copy)]
pub(super) struct Inference {
    /// What has held so far, and the statement that it goes on with.
    pub premises: [NodeId; 2],
    pub conclusion: NodeId,
}

pub(super) struct Inferences {
    nodes: Numbering<Node>,
    pub list: Vec<Inference>,
    frames: FxHashMap<FrameId, NodeId>,
    /// The premises of what the running frame does next.
    running: [NodeId; 2],
    /// The call that it has just made, or whose result it is about to get.
    callee: Option<CallId>,
}

index!(Inferences[NodeId]: Node = nodes.items);

impl Default for Inferences {
    fn default() -> Self {
        let (mut nodes, list, frames): (Numbering<_>, _, _) = Default::default();
        nodes.number(Node::Start { rule: None });
        Self { nodes, list, frames, running: [NOTHING; 2], callee: None }
    }
}

impl Inferences {
    pub fn node_count(&self) -> usize {
        self.nodes.items.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    pub fn statements(&self) -> impl Iterator<Item = (NodeId, CallId, ValueId)> {
        self.nodes().filter_map(|node| {
            let Node::Statement(call, result) = self[node] else { return None };
            Some((node, call, result))
        })
    }

    /// Of the nodes that have the same number, only the first stays in use.
    pub fn merge(&mut self, number: impl Fn(NodeId) -> Option<u32>) {
        let mut firsts = FxHashMap::default();
        let first = |node| number(node).map_or(node, |it| *firsts.entry(it).or_insert(node));
        let kept = Vec::from_iter(self.nodes().map(first));
        for Inference { premises: [left, right], conclusion } in &mut self.list {
            [left, right, conclusion].into_iter().for_each(|node| *node = kept[node.index()]);
        }
    }

    fn infer(&mut self, conclusion: NodeId) {
        self.list.push(Inference { premises: self.running, conclusion });
    }

    fn node(&mut self, node: Node) -> NodeId {
        NodeId(self.nodes.number(node))
    }

    fn partial(&mut self, awaits: Option<CallId>) -> NodeId {
        let node = NodeId(self.nodes.add(Node::Partial { awaits }));
        self.infer(node);
        node
    }
}

impl Recorder for Inferences {
    fn matched(&mut self, _: CallId, rule: u32) {
        self.running = [self.node(Node::Start { rule: Some(rule) }), NOTHING];
    }

    fn called(&mut self, _: CallId, callee: CallId, _: bool) {
        self.callee = Some(callee);
    }

    fn saved(&mut self, frame: FrameId) {
        let awaits = self.callee.take();
        let node = self.partial(awaits);
        self.frames.insert(frame, node);
    }

    fn met_again(&mut self, frame: FrameId) {
        self.callee = None;
        self.infer(self.frames[&frame]);
    }

    fn restored(&mut self, frame: FrameId) {
        let node = self.frames[&frame];
        let Node::Partial { awaits } = self[node] else { unreachable!("it was saved") };
        (self.running, self.callee) = ([node, NOTHING], awaits);
    }

    fn passed(&mut self, _: SiteId, value: ValueId) {
        if let Some(callee) = self.callee.take() {
            self.running[1] = self.node(Node::Statement(callee, value));
        }
    }

    fn derived(&mut self, call: CallId, results: Block) {
        let statement = self.node(Node::Statement(call, results.first()));
        self.infer(statement);
    }

    fn took_snapshot(
        &mut self,
        closure: CallId,
        graph: ValueId,
        entries: impl Iterator<Item = (CallId, ValueId)>,
    ) {
        self.running = [NOTHING; 2];
        for (probe, result) in entries {
            self.running[1] = self.node(Node::Statement(probe, result));
            self.running = [self.partial(None), NOTHING];
        }
        self.derived(closure, Block::of(graph));
    }

    /// With what it will take to find the rounds, and to hold them in the source's terms.
    fn bytes(&self) -> usize {
        28 * self.list.len() + 160 * self.node_count()
    }
}
