//! The lowered steps, with all that a call needs gathered in one place. Points stay as they are.

use consfree_program::Tag;

use crate::lower::{Bytecode, FunctionId, Op, Point, Register, SiteId, Stage};

/// A call of a function that has all its arguments. With their number known, loops over them unroll.
#[derive(Clone, Copy)]
pub(super) struct FixedCall<const N: usize> {
    pub callee: Callee,
    pub operands: [Register; N],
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
    code.ops.iter().map(|&op| instruction(code, op).unwrap_or(Instruction::Other(op))).collect()
}

/// `None` for a step that has no faster form.
fn instruction(code: &Bytecode, op: Op) -> Option<Instruction> {
    if let Op::Match { on, tag, parts, otherwise } = op {
        return Some(Instruction::Match { on, tag, parts, otherwise });
    }
    let Op::Call(function, site) = op else { return None };
    let Stage::Rules(start) = code[function].stage else { return None };
    let callee = Callee { function, start, site: code[site].to.map(|_| site) };
    Some(match code[site].arguments[..] {
        [a] => Instruction::Call1(FixedCall { callee, operands: [a] }),
        [a, b] => Instruction::Call2(FixedCall { callee, operands: [a, b] }),
        [a, b, c] => Instruction::Call3(FixedCall { callee, operands: [a, b, c] }),
        [a, b, c, d] => Instruction::Call4(FixedCall { callee, operands: [a, b, c, d] }),
        [a, b, c, d, e] => Instruction::Call5(FixedCall { callee, operands: [a, b, c, d, e] }),
        [a, b, c, d, e, f] => {
            Instruction::Call6(FixedCall { callee, operands: [a, b, c, d, e, f] })
        }
        _ => return None,
    })
}
