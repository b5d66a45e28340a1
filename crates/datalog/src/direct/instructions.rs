//! The lowered steps, in the form that runs fastest. Points stay as they are.
//!
//! All that a call needs is gathered in one place. A comparison that only picks a value, as in
//! `f (x == y)`, does not branch: on a word's letters, the processor would guess wrong half of the time.

use consfree_program::{ConstructorId, Head, Tag};
use rustc_hash::FxHashMap;

use super::walk::Walk;
use crate::lower::{Bytecode, FunctionId, Op, Point, Register, SiteId, Stage};

/// A call of a function that has all its arguments. With their number known, loops over them unroll.
#[derive(Clone, Copy)]
pub(super) struct FixedCall<const N: usize> {
    pub callee: Callee,
    pub operands: [Register; N],
    pub walk: Option<Walk>,
}

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub function: FunctionId,
    pub start: Point,
    /// `None` in a tail call.
    pub site: Option<SiteId>,
}

#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Instruction {
    Match {
        on: Register,
        tag: Tag,
        parts: Register,
        otherwise: Point,
    },
    Compare {
        pair: [Register; 2],
        then: Point,
        otherwise: Point,
    },
    /// Copies the first of `from` if the pair is equal, and else the second.
    Select {
        pair: [Register; 2],
        from: [Register; 2],
        to: Register,
        then: Point,
    },
    Return(Register),
    Call1(FixedCall<1>),
    Call2(FixedCall<2>),
    Call3(FixedCall<3>),
    Call4(FixedCall<4>),
    Call5(FixedCall<5>),
    Call6(FixedCall<6>),
    Other(Op),
}

/// The register after those of the code must hold `true`.
pub(super) fn instructions(code: &Bytecode) -> Vec<Instruction> {
    let walks: FxHashMap<_, _> =
        (0..code.functions.len()).filter_map(|at| Walk::find(code, FunctionId::new(at))).collect();
    let truth = Register::new(code.register_count);
    let at_point = |(at, &op)| {
        let next = Point::new(at + 1);
        let faster = match op {
            Op::Match { on, tag, parts, otherwise } => {
                let otherwise = past_sure_match(code, on, tag, otherwise);
                Some(if tag.head() == Head::Constructor(ConstructorId::TRUE) {
                    compare(code, [on, truth], [next, otherwise])
                } else {
                    Instruction::Match { on, tag, parts, otherwise }
                })
            }
            Op::Equal { left, right, otherwise } => {
                Some(compare(code, [left, right], [next, otherwise]))
            }
            Op::Branch { on, otherwise } => Some(compare(code, [on, truth], [next, otherwise])),
            Op::Jump(to) => Some(compare(code, [truth; 2], [to; 2])),
            Op::Matched { .. } => Some(compare(code, [truth; 2], [next; 2])),
            Op::Move { .. } => select(code, [truth; 2], [Point::new(at); 2]),
            Op::Return(value) => Some(Instruction::Return(value)),
            Op::Call(function, site) => {
                call(code, function, site, walks.get(&Point::new(at)).copied())
            }
            Op::Fail
            | Op::Pair { .. }
            | Op::Part { .. }
            | Op::Switch { .. }
            | Op::Fork(_)
            | Op::Apply(..) => None,
        };
        faster.unwrap_or(Instruction::Other(op))
    };
    code.ops.iter().enumerate().map(at_point).collect()
}

/// Goes to the first of the `sides` if the pair is equal, and else to the second.
fn compare(code: &Bytecode, pair: [Register; 2], sides: [Point; 2]) -> Instruction {
    let [then, otherwise] = sides.map(|it| past_jump(code, it));
    select(code, pair, [then, otherwise]).unwrap_or(Instruction::Compare { pair, then, otherwise })
}

/// The same, if each side only copies a value, to one register, and they meet again.
fn select(code: &Bytecode, pair: [Register; 2], sides: [Point; 2]) -> Option<Instruction> {
    let [first, second] = sides.map(|point| {
        let Op::Move { to, from } = code.ops[point.index()] else { return None };
        Some((from, (to, past_jump(code, Point(point.0 + 1)))))
    });
    let ((first, (to, then)), (second, rest)) = first.zip(second)?;
    (rest == (to, then)).then_some(Instruction::Select { pair, from: [first, second], to, then })
}

/// Where to go from a test for `tag` that has failed. What is not `true` passes a test for `false`,
/// and what has no cell one for `[]`.
fn past_sure_match(code: &Bytecode, on: Register, tag: Tag, otherwise: Point) -> Point {
    let Op::Match { on: same, tag: second, .. } = code.ops[otherwise.index()] else {
        return otherwise;
    };
    let sure =
        [[ConstructorId::TRUE, ConstructorId::FALSE], [ConstructorId::CONS, ConstructorId::NIL]];
    let is_sure = same == on
        && sure.map(|it| it.map(Head::Constructor)).contains(&[tag.head(), second.head()]);
    if is_sure { past_jump(code, Point(otherwise.0 + 1)) } else { otherwise }
}

fn past_jump(code: &Bytecode, point: Point) -> Point {
    if let Op::Jump(further) = code.ops[point.index()] { further } else { point }
}

/// `None` if it makes a closure, or has many arguments.
fn call(
    code: &Bytecode,
    function: FunctionId,
    site: SiteId,
    walk: Option<Walk>,
) -> Option<Instruction> {
    let Stage::Rules(start) = code[function].stage else { return None };
    let callee = Callee { function, start, site: code[site].to.map(|_| site) };
    Some(match code[site].arguments[..] {
        [a] => Instruction::Call1(FixedCall { callee, operands: [a], walk }),
        [a, b] => Instruction::Call2(FixedCall { callee, operands: [a, b], walk }),
        [a, b, c] => Instruction::Call3(FixedCall { callee, operands: [a, b, c], walk }),
        [a, b, c, d] => Instruction::Call4(FixedCall { callee, operands: [a, b, c, d], walk }),
        [a, b, c, d, e] => {
            Instruction::Call5(FixedCall { callee, operands: [a, b, c, d, e], walk })
        }
        [a, b, c, d, e, f] => {
            Instruction::Call6(FixedCall { callee, operands: [a, b, c, d, e, f], walk })
        }
        _ => return None,
    })
}
