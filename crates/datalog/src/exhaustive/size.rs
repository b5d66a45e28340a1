//! The size of the table, worked out before any of it is made.

use std::fmt;
use std::ops::{Add, Mul};

use consfree_program::{Query, Type};
use rustc_hash::FxHashMap;

use super::subterms::Subterms;
use crate::domain::DataDomain;

/// A confirmed statement is held by datafrog, by the joins that use it, and with its round.
const BYTES_PER_STATEMENT: usize = 32;
const BYTES_PER_INPUT_TUPLE: usize = 24;

/// A number that may be a tower of exponentials: exact while it is small, and then its logarithm.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    value: f64,
    log2: f64,
}

impl Magnitude {
    fn of(number: usize) -> Self {
        Self { value: number as f64, log2: (number as f64).log2() }
    }

    fn power_of(self, base: f64) -> Self {
        Self { value: base.powf(self.value), log2: self.value * base.log2() }
    }

    pub fn exceeds(self, limit: usize) -> bool {
        self.value > limit as f64
    }

    /// The number, if it is below 2^53, so that the float holds it exactly.
    pub fn exact(self) -> Option<u64> {
        (self.value < 2f64.powi(53)).then_some(self.value as u64)
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let value = self.value + other.value;
        let log2 = if value.is_finite() { value.log2() } else { self.log2.max(other.log2) };
        Self { value, log2 }
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.value == 0.0 || other.value == 0.0 {
            return Self::of(0);
        }
        Self { value: self.value * other.value, log2: self.log2 + other.log2 }
    }
}

impl fmt::Display for Magnitude {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.exact() {
            Some(number) => write!(f, "{number}"),
            None if self.log2 < 1e15 => write!(f, "about 2^{:.0}", self.log2),
            None if self.log2.is_finite() => write!(f, "about 2^2^{:.0}", self.log2.log2()),
            None => write!(f, "more than 2^2^1000"),
        }
    }
}

/// The number of statements, and the bytes that they and the input relations may take.
pub(super) fn of_table(query: &Query, data: &DataDomain, all: &Subterms) -> (Magnitude, Magnitude) {
    let types = query.types();
    let (mut statements, mut inputs) = (Magnitude::of(0), Magnitude::of(0));
    // By type: the sizes of its domain and of its ordering.
    let mut sizes: FxHashMap<_, (Magnitude, Magnitude)> = FxHashMap::default();
    for ty in all.types(query) {
        let size = match types[ty] {
            Type::Product(a, b) => (sizes[&a].0 * sizes[&b].0, sizes[&a].1 * sizes[&b].1),
            Type::Arrow(a, b) => {
                let pairs = sizes[&a].0 * sizes[&b].0;
                inputs = inputs + pairs.power_of(2.0) * pairs;
                (pairs.power_of(2.0), pairs.power_of(3.0))
            }
            _ => (Magnitude::of(data.members(ty).len()), Magnitude::of(data.members(ty).len())),
        };
        inputs = inputs + size.0 + size.1;
        sizes.insert(ty, size);
    }
    for subterm in &all.subterms {
        let variables = all.variable_types(subterm).map(|ty| sizes[&ty].0);
        let substitutions = variables.fold(Magnitude::of(1), Mul::mul);
        statements = statements + substitutions * sizes[&subterm.ty].0;
        inputs = inputs + substitutions * Magnitude::of(1 + subterm.kind.parts().len());
    }
    for call in &all.calls {
        let ty = query[call.instance].ty;
        let mut calls = Magnitude::of(1);
        for (argument, _) in types.arrows(ty).take(call.arguments) {
            calls = calls * sizes[&argument].0;
            inputs = inputs + calls;
        }
        statements = statements + calls * sizes[&types.after(ty, call.arguments)].0;
        inputs = inputs + calls * Magnitude::of(call.rules.len().min(2));
    }
    let bytes = statements * Magnitude::of(BYTES_PER_STATEMENT)
        + inputs * Magnitude::of(BYTES_PER_INPUT_TUPLE);
    (statements, bytes)
}
