//! The lowered steps, with all that a call needs gathered in one place. Points stay as they are.

use consfree_program::Tag;

use crate::lower::{Bytecode, FunctionId, Op, Point, Register, SiteId, Stage};

/// A call of a function that has all its arguments. With their number known, loops over them unroll.
#[derive(Clone, Copy)]
pub(super) struct Call<const N: usize> {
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
    Call1(Call<1>),
    Call2(Call<2>),
    Call3(Call<3>),
    Call4(Call<4>),
    Call5(Call<5>),
    Call6(Call<6>),
    Other(Op),
}

pub(super) fn instructions(code: &Bytecode) -> Vec<Instruction> {
    code.ops.iter().map(|&op| instruction(code, op).unwrap_or(Instruction::Other(op))).collect()
}

fn instruction(code: &Bytecode, op: Op) -> Option<Instruction> {
    let (function, site) = match op {
        Op::Match { on, tag, parts, otherwise } => {
            return Some(Instruction::Match { on, tag, parts, otherwise });
        }
        Op::Call(function, site) => (function, site),
        _ => return None,
    };
    let Stage::Rules(start) = code[function].stage else { return None };
    let callee = Callee { function, start, site: code[site].to.map(|_| site) };
    Some(match code[site].arguments[..] {
        [a] => Instruction::Call1(Call { callee, operands: [a] }),
        [a, b] => Instruction::Call2(Call { callee, operands: [a, b] }),
        [a, b, c] => Instruction::Call3(Call { callee, operands: [a, b, c] }),
        [a, b, c, d] => Instruction::Call4(Call { callee, operands: [a, b, c, d] }),
        [a, b, c, d, e] => Instruction::Call5(Call { callee, operands: [a, b, c, d, e] }),
        [a, b, c, d, e, f] => Instruction::Call6(Call { callee, operands: [a, b, c, d, e, f] }),
        _ => return None,
    })
}
