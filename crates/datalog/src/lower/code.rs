//! The lowered program. Between two sites its steps are deterministic, so they are Datalog maps.

use std::ops::Index;
use std::sync::OnceLock;

use consfree_base::{id, index};
use consfree_program::{InstanceId, Tag, TypeId, ValueId, Values};
use rustc_hash::FxHashMap;

id!(
    /// A call's arguments are in the first registers. Every other one belongs to one place in the code.
    pub(crate) Register
);
id!(pub(crate) Point);
id!(pub(crate) SiteId);
id!(
    /// An instance with a given number of arguments.
    pub(crate) FunctionId
);

impl Point {
    /// Where a frame goes when no rule matches.
    pub const FAIL: Self = Self(0);
}

/// Jumps only go forward, or to [`Point::FAIL`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Fail,
    Jump(Point),
    Move {
        to: Register,
        from: Register,
    },
    Pair {
        to: Register,
        left: Register,
        right: Register,
    },
    /// If the value has the tag, puts its first two parts in `parts` and the register after it.
    Match {
        on: Register,
        tag: Tag,
        parts: Register,
        otherwise: Point,
    },
    /// Reads a part of a value that has more than two.
    Part {
        to: Register,
        of: Register,
        index: u32,
    },
    /// Jumps by the value's tag, through [`Bytecode::switches`].
    Switch {
        on: Register,
        table: u32,
        otherwise: Point,
    },
    Branch {
        on: Register,
        otherwise: Point,
    },
    /// Goes on if the two pieces of data are equal.
    Equal {
        left: Register,
        right: Register,
        otherwise: Point,
    },
    /// Marks that a rule matched. Code with inlining does not have it.
    Matched {
        rule: u32,
    },
    /// Goes on here, and also at the site's `next` to try more rules.
    Fork(SiteId),
    /// Gives the site's arguments to a function.
    Call(FunctionId, SiteId),
    /// Applies the site's first argument, which has this type, to its second.
    Apply(TypeId, SiteId),
    Return(Register),
}

/// A place where a frame may have to wait.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// The function whose rules have it.
    pub owner: FunctionId,
    pub arguments: Vec<Register>,
    /// Receives each result; `None` in a tail call, whose results are the caller's.
    pub to: Option<Register>,
    pub next: Point,
    /// The registers that are read after `next`: what a frame keeps.
    pub live: Vec<Register>,
    /// Whether an earlier call of the rule has several results, so equal frames may meet here.
    pub may_repeat: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// It lacks arguments, and is a value by name.
    Named,
    /// It lacks arguments, has this type, and is a value by graph.
    Graph(TypeId),
    /// It has all its arguments, and its rules start at this point.
    Rules(Point),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Function {
    pub instance: InstanceId,
    pub arity: u32,
    pub stage: Stage,
    pub single_valued: bool,
}

/// The registers that are read from a point on, for each point at which a frame may stop.
#[derive(Debug)]
pub(crate) struct Liveness(pub(super) FxHashMap<Point, Vec<Register>>);

#[derive(Debug, Default)]
pub(crate) struct Bytecode {
    pub ops: Vec<Op>,
    pub sites: Vec<Site>,
    /// Each sorted by tag.
    pub switches: Vec<Vec<(Tag, Point)>>,
    /// For each instance in turn, one for each number of arguments from 0 to its arity.
    pub functions: Vec<Function>,
    pub first_function: Vec<FunctionId>,
    pub register_count: usize,
    /// Registers that always hold a value of `constant_values`.
    pub constants: Vec<(Register, ValueId)>,
    pub constant_values: Values,
    /// By instance: whether some of its calls are evaluated in place.
    pub inlined: Vec<bool>,
    /// Whether a tail call may pass its results on without keeping them.
    pub may_bypass: bool,
    /// Whether a tail call may have no row at all: see `direct/search.rs`.
    pub may_search: bool,
    /// Only the symbolic engine needs it.
    pub liveness: OnceLock<Liveness>,
}

impl Bytecode {
    #[inline]
    pub fn function(&self, instance: InstanceId, arguments: usize) -> FunctionId {
        FunctionId::new(self.first_function[instance.index()].index() + arguments)
    }

    #[inline]
    pub fn switch(&self, table: u32, tag: Tag) -> Option<Point> {
        let table = &self.switches[table as usize];
        table.binary_search_by_key(&tag, |entry| entry.0).ok().map(|at| table[at].1)
    }

    pub fn has_graphs(&self) -> bool {
        self.functions.iter().any(|it| matches!(it.stage, Stage::Graph(_)))
    }

    pub fn starts_with_switch(&self, function: FunctionId) -> bool {
        let Stage::Rules(start) = self[function].stage else { return false };
        matches!(self.ops[start.index()], Op::Switch { .. })
    }

    /// A register file that holds the constants, which are added to `values`.
    pub fn registers(&self, values: &mut Values) -> Vec<ValueId> {
        let copies = values.import(&self.constant_values, self.constant_values.ids(), |head| head);
        let mut registers = vec![ValueId::NIL; self.register_count];
        for &(register, value) in &self.constants {
            registers[register.index()] = copies[value.index()];
        }
        registers
    }
}

index!(Bytecode[SiteId]: Site = sites);
index!(Bytecode[FunctionId]: Function = functions);

impl Index<Point> for Liveness {
    type Output = [Register];

    fn index(&self, point: Point) -> &[Register] {
        &self.0[&point]
    }
}
