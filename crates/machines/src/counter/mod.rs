//! The paper's counters, one construction for each operator of a bound.
//!
//! A counter for B has `seed cs`, which stands for B(n) - 1, `pred cs i` and `zero cs i`. All else
//! that is needed of it, such as equality, is defined from those three.

mod rules;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Bound;
use crate::number::Shape;

/// Larger constants are split into digits.
const LARGEST_DIGIT: u64 = 10;

/// Which construction counts to `2^E`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CounterKind {
    #[default]
    Deterministic,
    Nondeterministic,
}

/// The counting symbols for `bound`, as a `.cf` program.
pub fn counter(bound: &Bound, kind: CounterKind) -> String {
    let mut counters = Counters::new(kind);
    counters.top(bound);
    let header = format!(
        "-- A counter for {bound}, where n is the length of the list `cs`.\n\
         -- `seed cs` stands for the bound less one, `pred cs i` for i - 1; `zero cs i` tests i.\n"
    );
    header + &counters.text
}

/// One counter. Its symbols end in `suffix`.
#[derive(Clone)]
pub(crate) struct Counter {
    pub suffix: String,
    pub shape: Shape,
    /// Some term of its type, to fill the unused half of a sum.
    filler: String,
    /// Whether it has no numbers at all when the input is empty.
    can_be_empty: bool,
}

pub(crate) struct Counters {
    pub text: String,
    kind: CounterKind,
    made: FxHashMap<Bound, Counter>,
    /// The helpers that are written already.
    helpers: FxHashSet<String>,
}

impl Counters {
    pub fn new(kind: CounterKind) -> Self {
        Self {
            text: String::new(),
            kind,
            made: FxHashMap::default(),
            helpers: FxHashSet::default(),
        }
    }

    /// The counter whose symbols have no suffix.
    pub fn top(&mut self, bound: &Bound) -> Counter {
        self.construct(bound, true)
    }

    fn part(&mut self, bound: &Bound) -> Counter {
        self.made.get(bound).cloned().unwrap_or_else(|| self.construct(bound, false))
    }

    fn construct(&mut self, bound: &Bound, is_top: bool) -> Counter {
        let one_more = || Bound::Length.plus(Bound::Constant(1));
        let construction = match bound {
            Bound::Length => Construction::Suffixes { with_input: false },
            _ if *bound == one_more() => Construction::Suffixes { with_input: true },
            &Bound::Constant(constant) if constant <= LARGEST_DIGIT => {
                Construction::Digit(constant)
            }
            &Bound::Constant(constant) => match constant % LARGEST_DIGIT {
                0 => Construction::Product(
                    [constant / LARGEST_DIGIT, LARGEST_DIGIT]
                        .map(|it| self.part(&Bound::Constant(it))),
                ),
                rest => Construction::Sum(
                    [constant - rest, rest].map(|it| self.part(&Bound::Constant(it))),
                ),
            },
            Bound::Sum(a, b) => Construction::Sum([self.part(a), self.part(b)]),
            Bound::Product(a, b) => Construction::Product([self.part(a), self.part(b)]),
            Bound::Power(base, exponent) => Construction::Product(
                [exponent / 2, exponent - exponent / 2]
                    .map(|it| self.part(&base.clone().raised(it))),
            ),
            Bound::TwoTo(exponent) if self.kind == CounterKind::Deterministic => {
                Construction::Bits(self.part(exponent))
            }
            Bound::TwoTo(exponent) => {
                Construction::Choices(self.part(&exponent.clone().plus(Bound::Constant(1))))
            }
        };
        self.prepare(&construction);
        let suffix = if is_top { String::new() } else { (self.made.len() + 1).to_string() };
        self.text += &format!("\n-- Numbers below {bound}: {}.\n", construction.summary());
        let (shape, filler) = match &construction {
            Construction::Suffixes { with_input } => self.suffixes(&suffix, *with_input),
            Construction::Digit(constant) => self.digit(&suffix, *constant),
            Construction::Sum([high, low]) => self.sum(&suffix, high, low),
            Construction::Product([high, low]) => self.product(&suffix, high, low),
            Construction::Bits(places) => self.bits(&suffix, places),
            Construction::Choices(places) => self.choices(&suffix, places),
        };
        let counter = Counter { suffix, shape, filler, can_be_empty: bound.at(0) == 0 };
        self.made.insert(bound.clone(), counter.clone());
        counter
    }

    /// Writes the helpers that a construction uses, so that they stand before its section.
    fn prepare(&mut self, construction: &Construction) {
        let parts = match construction {
            Construction::Sum(parts) => &parts[..],
            Construction::Bits(places) => std::slice::from_ref(places),
            _ => &[],
        };
        if parts.iter().any(|part| part.can_be_empty) {
            self.helper(
                "\nempty : list => bool\nempty [] -> true\nempty (x :: xs) -> false\n".into(),
            );
        }
        match construction {
            Construction::Digit(_) => self.helper("\ndata digit = Z | S digit\n".into()),
            Construction::Bits(places) | Construction::Choices(places) => self.equality(places),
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

enum Construction {
    Suffixes {
        with_input: bool,
    },
    Digit(u64),
    /// The higher numbers, then the lower.
    Sum([Counter; 2]),
    /// The high digit, then the low.
    Product([Counter; 2]),
    Bits(Counter),
    Choices(Counter),
}

impl Construction {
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
