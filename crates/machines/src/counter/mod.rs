//! The paper's counters: how a program that builds no data can count.
//!
//! It can use the suffixes of its input `cs` as the numbers up to n, and make larger numbers from
//! those. Each operator of a bound has its own encoding:
//!
//! ```text
//! n + 1    a suffix of cs
//! A * B    a pair of a number below A and a number below B
//! 2^A      a function from the numbers below A to bits
//! ```
//!
//! A counter for B has `seed cs`, which stands for B(n) - 1, `pred cs i` and `zero cs i`. All else
//! that is needed of it, such as equality, is defined from those three.

mod rules;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Bound;
use crate::number::NumberShape;

/// Larger constants are split into digits.
const LARGEST_DIGIT: u64 = 10;

/// How a program counts to `2^E`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counter {
    /// The binary counter: one data order up for each `2^`.
    #[default]
    Deterministic,
    /// Data order 1 for any tower, by choice.
    Nondeterministic,
}

/// The counting symbols for `bound`, as a `.cf` program.
pub fn counter(bound: &Bound, kind: Counter) -> String {
    let mut counters = CounterWriter::new(kind);
    counters.top(bound);
    let header = format!(
        "-- A counter for {bound}, where n is the length of the list `cs`.\n\
         -- `seed cs` stands for the bound less one, `pred cs i` for i - 1; `zero cs i` tests i.\n"
    );
    header + &counters.text
}

/// The numbers of one counter that has been written. Its symbols end in `suffix`, as in `pred2`.
#[derive(Clone)]
pub(crate) struct Numbers {
    pub suffix: String,
    pub shape: NumberShape,
    /// Some term of its type, to fill the unused half of a sum.
    filler: String,
    /// Whether it has no numbers at all when the input is empty.
    can_be_empty: bool,
}

/// Writes a counter, after those that it is built from.
#[derive(Default)]
pub(crate) struct CounterWriter {
    pub text: String,
    kind: Counter,
    made: FxHashMap<Bound, Numbers>,
    /// The helpers that are written already.
    helpers: FxHashSet<String>,
}

impl CounterWriter {
    pub fn new(kind: Counter) -> Self {
        Self { kind, ..Self::default() }
    }

    /// The counter whose symbols have no suffix.
    pub fn top(&mut self, bound: &Bound) -> Numbers {
        self.construct(bound, true)
    }

    fn part(&mut self, bound: &Bound) -> Numbers {
        self.made.get(bound).cloned().unwrap_or_else(|| self.construct(bound, false))
    }

    fn construct(&mut self, bound: &Bound, is_top: bool) -> Numbers {
        let one_more = || Bound::Length.plus(Bound::Constant(1));
        let encoding = match bound {
            Bound::Length => Encoding::Suffixes { with_input: false },
            _ if *bound == one_more() => Encoding::Suffixes { with_input: true },
            &Bound::Constant(constant) if constant <= LARGEST_DIGIT => Encoding::Digit(constant),
            &Bound::Constant(constant) => {
                let mut part = |constant| self.part(&Bound::Constant(constant));
                match constant % LARGEST_DIGIT {
                    0 => Encoding::Product([part(constant / LARGEST_DIGIT), part(LARGEST_DIGIT)]),
                    rest => Encoding::Sum([part(constant - rest), part(rest)]),
                }
            }
            Bound::Sum(a, b) => Encoding::Sum([self.part(a), self.part(b)]),
            Bound::Product(a, b) => Encoding::Product([self.part(a), self.part(b)]),
            Bound::Power(base, exponent) => {
                let halves = [exponent / 2, exponent - exponent / 2];
                Encoding::Product(halves.map(|it| self.part(&base.clone().raised(it))))
            }
            Bound::TwoTo(exponent) if self.kind == Counter::Deterministic => {
                Encoding::Bits(self.part(exponent))
            }
            Bound::TwoTo(exponent) => {
                Encoding::Choices(self.part(&exponent.clone().plus(Bound::Constant(1))))
            }
        };
        self.prepare(&encoding);
        let suffix = if is_top { String::new() } else { (self.made.len() + 1).to_string() };
        self.text += &format!("\n-- Numbers below {bound}: {}.\n", encoding.summary());
        let (shape, filler) = match &encoding {
            Encoding::Suffixes { with_input } => self.suffixes(&suffix, *with_input),
            Encoding::Digit(constant) => self.digit(&suffix, *constant),
            Encoding::Sum([high, low]) => self.sum(&suffix, high, low),
            Encoding::Product([high, low]) => self.product(&suffix, high, low),
            Encoding::Bits(places) => self.bits(&suffix, places),
            Encoding::Choices(places) => self.choices(&suffix, places),
        };
        let counter = Numbers { suffix, shape, filler, can_be_empty: bound.at(0) == 0 };
        self.made.insert(bound.clone(), counter.clone());
        counter
    }

    /// Writes the helpers that an encoding uses, so that they stand before its section.
    fn prepare(&mut self, encoding: &Encoding) {
        let parts = match encoding {
            Encoding::Sum(parts) => &parts[..],
            Encoding::Bits(places) => std::slice::from_ref(places),
            _ => &[],
        };
        if parts.iter().any(|part| part.can_be_empty) {
            self.helper(
                "\nempty : list => bool\nempty [] -> true\nempty (x :: xs) -> false\n".into(),
            );
        }
        match encoding {
            Encoding::Digit(_) => self.helper("\ndata digit = Z | S digit\n".into()),
            Encoding::Bits(places) | Encoding::Choices(places) => self.equality(places),
            _ => {}
        }
    }

    /// Writes `rules`, unless they are there already.
    fn helper(&mut self, rules: String) {
        if self.helpers.insert(rules.clone()) {
            self.text += &rules;
        }
    }
}

/// How the numbers of a counter are represented.
enum Encoding {
    Suffixes {
        with_input: bool,
    },
    Digit(u64),
    /// The higher numbers, then the lower.
    Sum([Numbers; 2]),
    /// The high digit, then the low.
    Product([Numbers; 2]),
    Bits(Numbers),
    Choices(Numbers),
}

impl Encoding {
    fn summary(&self) -> &'static str {
        match self {
            Self::Suffixes { .. } => "a suffix of the input stands for its length",
            Self::Digit(_) => "in unary",
            Self::Sum(_) => "a flag says which of two numbers counts, and the first is the higher",
            Self::Product(_) => "a high digit and a low digit",
            Self::Bits(_) => "a function from places to bits; the seed's place is the lowest",
            Self::Choices(_) => {
                "`F true` may return each place whose bit is set, `F false` each that is clear"
            }
        }
    }
}
