//! The lowered steps, with all that a call needs gathered in one place. Points stay as they are.

use consfree_program::Tag;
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
    Match { on: Register, tag: Tag, parts: Register, otherwise: Point },
    Call1(FixedCall<1>),
    Call2(FixedCall<2>),
    Call3(FixedCall<3>),
    Call4(FixedCall<4>),
    Call5(FixedCall<5>),
    Call6(FixedCall<6>),
    Other(Op),
}

pub(super) fn instructions(code: &Bytecode) -> Vec<Instruction> {
    let walks: FxHashMap<_, _> =
        (0..code.functions.len()).filter_map(|at| Walk::find(code, FunctionId::new(at))).collect();
    let at_point = |(at, &op)| {
        instruction(code, op, walks.get(&Point::new(at)).copied()).unwrap_or(Instruction::Other(op))
    };
    code.ops.iter().enumerate().map(at_point).collect()
}

/// `None` for a step that has no faster form.
fn instruction(code: &Bytecode, op: Op, walk: Option<Walk>) -> Option<Instruction> {
    if let Op::Match { on, tag, parts, otherwise } = op {
        return Some(Instruction::Match { on, tag, parts, otherwise });
    }
    let Op::Call(function, site) = op else { return None };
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
