//! The code while it is being written: its steps, labels, registers and sites.

use consfree_program::{Query, ValueId};
use rustc_hash::FxHashMap;

use super::closures::Representation;
use super::code::{Bytecode, FunctionId, Op, Point, Register, Site, SiteId};
use super::inlining::Inlining;
use super::purpose::Purpose;
use super::single_valued::SingleValued;

/// A point that may not be placed yet. Until labels are resolved, steps hold these as their points.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label(pub Point);

impl Label {
    pub const FAIL: Self = Self(Point::FAIL);
}

pub(super) struct Emitter<'q> {
    pub query: &'q Query<'q>,
    pub single_valued: SingleValued,
    pub representation: &'q Representation,
    pub purpose: Purpose,
    /// `None` when the purpose allows none.
    pub inlining: Option<Inlining>,
    pub code: Bytecode,
    pub labels: Vec<Point>,
    pub constant_registers: FxHashMap<ValueId, Register>,
    /// Whether the current rule has passed a call with several results.
    pub has_branched: bool,
    /// The function that is being emitted.
    pub owner: FunctionId,
}

impl Emitter<'_> {
    pub fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(Point::FAIL);
        Label(Point::new(self.labels.len() - 1))
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label.0.index()] = Point::new(self.code.ops.len());
    }

    /// The first of `count` new registers.
    pub fn registers(&mut self, count: usize) -> Register {
        self.code.register_count += count;
        Register::new(self.code.register_count - count)
    }

    pub fn site(&mut self, arguments: Vec<Register>, to: Option<Register>, next: Label) -> SiteId {
        let (owner, may_repeat) = (self.owner, self.has_branched);
        let site = Site { owner, arguments, to, next: next.0, live: Vec::new(), may_repeat };
        self.code.sites.push(site);
        SiteId::new(self.code.sites.len() - 1)
    }

    /// Turns labels into points. A jump to a jump goes straight to the end of the chain.
    pub fn resolve_labels(self) -> Bytecode {
        let Self { mut code, labels, .. } = self;
        let resolve = |ops: &[Op], label: Point| {
            let point = labels[label.index()];
            if let Op::Jump(further) = ops[point.index()] { further } else { point }
        };
        // Backwards, so that the jumps ahead are resolved already.
        for at in (0..code.ops.len()).rev() {
            let mut op = code.ops[at];
            match &mut op {
                Op::Jump(to)
                | Op::Match { otherwise: to, .. }
                | Op::Switch { otherwise: to, .. }
                | Op::Equal { otherwise: to, .. }
                | Op::Branch { otherwise: to, .. } => *to = resolve(&code.ops, *to),
                Op::Move { .. } | Op::Pair { .. } | Op::Part { .. } | Op::Matched { .. } => {}
                Op::Fail | Op::Return(_) | Op::Fork(_) | Op::Call(..) | Op::Apply(..) => {}
            }
            code.ops[at] = op;
        }
        let in_sites = code.sites.iter_mut().map(|site| &mut site.next);
        let in_switches = code.switches.iter_mut().flatten().map(|(_, point)| point);
        in_sites.chain(in_switches).for_each(|to| *to = resolve(&code.ops, *to));
        code
    }
}
