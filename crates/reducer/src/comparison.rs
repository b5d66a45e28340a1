//! `==` in a proof. A pair that is built only to be compared is in no step, so it is not among the
//! proof's values, and is compared part by part.

use consfree_base::deep;
use consfree_program::{Head, ValueId, Values};

pub(crate) enum Operand {
    Value(ValueId),
    /// What each part can be. Neither list is empty.
    Pair([Vec<Operand>; 2]),
}

impl Operand {
    pub fn pair(left: Vec<Self>, right: Vec<Self>) -> Option<Self> {
        (!left.is_empty() && !right.is_empty()).then(|| Self::Pair([left, right]))
    }
}

impl Drop for Operand {
    fn drop(&mut self) {
        if let Self::Pair(parts) = self {
            deep(|| drop(std::mem::take(parts)));
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Outcomes {
    can_agree: bool,
    can_differ: bool,
}

impl Outcomes {
    pub fn values(self) -> impl Iterator<Item = ValueId> {
        let differ = self.can_differ.then_some(ValueId::FALSE);
        differ.into_iter().chain(self.can_agree.then_some(ValueId::TRUE))
    }
}

/// Compares each of `left` with each of `right`.
pub(crate) fn compare(values: &Values, left: &[Operand], right: &[Operand]) -> Outcomes {
    let each = left.iter().flat_map(|a| right.iter().map(|b| deep(|| compare_one(values, a, b))));
    each.fold(Outcomes::default(), |all, one| Outcomes {
        can_agree: all.can_agree || one.can_agree,
        can_differ: all.can_differ || one.can_differ,
    })
}

fn compare_one(values: &Values, left: &Operand, right: &Operand) -> Outcomes {
    let [first, second] = match (left, right) {
        (Operand::Value(a), Operand::Value(b)) => {
            return Outcomes { can_agree: a == b, can_differ: a != b };
        }
        (Operand::Pair(a), Operand::Pair(b)) => [0, 1].map(|at| compare(values, &a[at], &b[at])),
        (Operand::Pair(parts), &Operand::Value(value))
        | (&Operand::Value(value), Operand::Pair(parts)) => {
            if values.head(value) != Head::Pair {
                return Outcomes::default();
            }
            [0, 1].map(|at| compare(values, &parts[at], &[Operand::Value(values.parts(value)[at])]))
        }
    };
    Outcomes {
        can_agree: first.can_agree && second.can_agree,
        can_differ: first.can_differ || second.can_differ,
    }
}
