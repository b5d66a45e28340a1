//! A loop that does nothing but go along some lists, at the speed of a loop in Rust.
//!
//! Numbers are lengths of suffixes in a cons-free program, so all its arithmetic is such *walks*:
//!
//! ```text
//! sameLength (_ :: a) (_ :: b) -> sameLength a b
//! ```
//!
//! A walk still makes a real call now and then, so that its memo can see and spare repeated work.
//! Where it does so depends only on the list, so two walks that have met stop at the same calls.

use consfree_program::{ConstructorId, Head, Tag, ValueId, Values};

use crate::lower::{Bytecode, FunctionId, Op, Point, Register, Stage};

/// A real call is made for one suffix in about two to this power.
const STOP_BITS: u32 = 6;
/// And at the latest after this many steps, so that the fuel is counted.
const MAX_STEPS: u64 = 1 << 10;

/// The two arguments that lose a cell in each step. They are one if only one does.
#[derive(Clone, Copy)]
pub(super) struct Walk([u8; 2]);

fn cons() -> Tag {
    Tag::new(Head::Constructor(ConstructorId::CONS), 2)
}

impl Walk {
    /// The point of the function's tail call of itself, if it only needs some arguments to have a cell.
    pub fn find(code: &Bytecode, function: FunctionId) -> Option<(Point, Self)> {
        let Stage::Rules(mut point) = code[function].stage else { return None };
        // An argument that is tested, and the register of its tail.
        let mut tails = Vec::new();
        let operands = loop {
            let op = code.ops[point.index()];
            if let Op::Match { on, tag, parts, .. } = op
                && tag == cons()
                && on.0 < code[function].arity
            {
                tails.push((on.index(), Register(parts.0 + 1)));
                point.0 += 1;
            } else if let Op::Call(callee, site) = op {
                break (callee == function && code[site].to.is_none())
                    .then(|| &code[site].arguments)?;
            } else {
                return None;
            }
        };
        let is_passed_on = |(at, &operand): (usize, &Register)| {
            operand == tails.iter().find(|it| it.0 == at).map_or(Register::new(at), |it| it.1)
        };
        let ([(first, _), (second, _)] | [(first @ second, _)]) = tails[..] else { return None };
        let lists = [first.try_into().ok()?, second.try_into().ok()?];
        operands.iter().enumerate().all(is_passed_on).then_some((point, Self(lists)))
    }

    /// Takes the arguments of a call on to those of a later one. Returns how many it has passed over.
    #[inline(always)]
    pub fn advance(self, arguments: &mut [ValueId], values: &Values) -> u64 {
        let [first, second] = self.0.map(usize::from);
        let (mut a, mut b, mut steps) = (arguments[first], arguments[second], 0);
        while a.0.wrapping_mul(0x9e37_79b9) >> (32 - STOP_BITS) != 0
            && steps < MAX_STEPS
            && let (Some([_, rest_a]), Some([_, rest_b])) =
                (values.parts_if(a, cons()), values.parts_if(b, cons()))
        {
            (a, b, steps) = (rest_a, rest_b, steps + 1);
        }
        (arguments[first], arguments[second]) = (a, b);
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::{Purpose, Representation, lower};
    use crate::testing::{instance, query};

    #[test]
    fn only_a_loop_that_looks_at_no_letter_and_keeps_its_other_arguments_is_a_walk() {
        for (rule, expected) in [
            ("f (_ :: a) b (_ :: c) -> f a b c", Some([0, 2])),
            ("f a (_ :: b) c -> f a b c", Some([1, 1])),
            ("f (true :: a) b c -> f a b c", None),
            ("f (_ :: a) b c -> f a c b", None),
            ("f (_ :: a) (_ :: b) c -> f b a c", None),
            ("f a@(_ :: _) (_ :: b) c -> f a b c", None),
            ("f (_ :: _ :: a) b c -> f a b c", None),
            ("f (_ :: a) b c -> not (f a b c)", None),
        ] {
            let query = query(&format!("start w -> f w w w && true\n{rule}"));
            let code = lower(&query, &Representation::uniform(&query, false), Purpose::Results);
            let found = Walk::find(&code, code.function(instance(&query, "f"), 3));
            assert_eq!(found.map(|(_, Walk(lists))| lists), expected, "{rule}");
        }
    }
}
