//! The paper's counters, one construction for each operator of a bound.
//!
//! A counter for B has `seed cs`, which stands for B(n) - 1, `pred cs i` and `zero cs i`. All else
//! that is needed of it, such as equality, is defined from those three.

use std::fmt::Write;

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
         -- `seed cs` stands for the bound less one, `pred cs i` for i - 1, and `zero cs i` tests for 0.\n"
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
    /// The names of the helpers that are written already.
    helpers: FxHashSet<String>,
}

/// Appends to the program's text.
macro_rules! say {
    ($counters:expr, $($format:tt)*) => {
        writeln!($counters.text, $($format)*).expect("a String takes any text")
    };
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
        say!(self, "\n-- Numbers below {bound}: {}.", construction.summary());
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
        if parts.iter().any(|part| part.can_be_empty) && self.is_new("empty") {
            say!(self, "\nempty : list => bool\nempty [] -> true\nempty (x :: xs) -> false");
        }
        match construction {
            Construction::Digit(_) if self.is_new("digit") => {
                say!(self, "\ndata digit = Z | S digit")
            }
            Construction::Bits(places) | Construction::Choices(places) => self.equality(places),
            _ => {}
        }
    }

    fn is_new(&mut self, helper: &str) -> bool {
        self.helpers.insert(helper.to_owned())
    }

    fn types(&mut self, k: &str, ty: &str) {
        say!(self, "type num{k} = {ty}");
        say!(
            self,
            "seed{k} : list => num{k}\npred{k} : list => num{k} => num{k}\nzero{k} : list => num{k} => bool"
        );
    }

    /// `equal cs i j`, by counting both down.
    pub fn equality(&mut self, counter: &Counter) {
        let (k, i, j) = (&counter.suffix, counter.shape.pattern("i"), counter.shape.pattern("j"));
        if self.is_new(&format!("equal{k}")) {
            say!(
                self,
                "equal{k} cs {i} {j} ->\n  if zero{k} cs {i} then zero{k} cs {j}\n  else if zero{k} cs {j} then false"
            );
            say!(self, "  else equal{k} cs (pred{k} cs {i}) (pred{k} cs {j})");
        }
    }

    fn suffixes(&mut self, k: &str, with_input: bool) -> (Shape, String) {
        self.types(k, "list");
        say!(self, "seed{k} {}", if with_input { "cs -> cs" } else { "(c :: cs) -> cs" });
        say!(
            self,
            "pred{k} cs (x :: xs) -> xs\nzero{k} cs [] -> true\nzero{k} cs (x :: xs) -> false"
        );
        (Shape::Data, "[]".to_owned())
    }

    fn digit(&mut self, k: &str, constant: u64) -> (Shape, String) {
        self.types(k, "digit");
        let largest = match constant as usize {
            0 => format!("pred{k} cs Z"),
            1 => "Z".to_owned(),
            count => format!("{}S Z{}", "S (".repeat(count - 2), ")".repeat(count - 2)),
        };
        say!(
            self,
            "seed{k} cs -> {largest}\npred{k} cs (S i) -> i\nzero{k} cs Z -> true\nzero{k} cs (S i) -> false"
        );
        (Shape::Data, "Z".to_owned())
    }

    fn sum(&mut self, k: &str, high: &Counter, low: &Counter) -> (Shape, String) {
        let (a, b, i, j) =
            (&high.suffix, &low.suffix, high.shape.pattern("i"), low.shape.pattern("j"));
        self.types(k, &format!("bool * num{a} * num{b}"));
        let top = format!("(true, seed{a} cs, {})", low.filler);
        match high.can_be_empty {
            true => say!(
                self,
                "seed{k} cs -> if empty cs then (false, {}, seed{b} cs) else {top}",
                high.filler
            ),
            false => say!(self, "seed{k} cs -> {top}"),
        }
        say!(
            self,
            "pred{k} cs (true, {i}, {j}) ->\n  if zero{a} cs {i} then (false, {i}, seed{b} cs) else (true, pred{a} cs {i}, {j})"
        );
        say!(self, "pred{k} cs (false, {i}, {j}) -> (false, {i}, pred{b} cs {j})");
        match low.can_be_empty {
            true => say!(
                self,
                "zero{k} cs (true, {i}, {j}) -> if empty cs then zero{a} cs {i} else false"
            ),
            false => say!(self, "zero{k} cs (true, {i}, {j}) -> false"),
        }
        say!(self, "zero{k} cs (false, {i}, {j}) -> zero{b} cs {j}");
        let shape = Shape::pair(&Shape::Data, &Shape::pair(&high.shape, &low.shape));
        (shape, format!("(false, {}, {})", high.filler, low.filler))
    }

    fn product(&mut self, k: &str, high: &Counter, low: &Counter) -> (Shape, String) {
        let (a, b, i, j) =
            (&high.suffix, &low.suffix, high.shape.pattern("i"), low.shape.pattern("j"));
        self.types(k, &format!("num{a} * num{b}"));
        say!(self, "seed{k} cs -> (seed{a} cs, seed{b} cs)");
        say!(
            self,
            "pred{k} cs ({i}, {j}) -> if zero{b} cs {j} then (pred{a} cs {i}, seed{b} cs) else ({i}, pred{b} cs {j})"
        );
        say!(self, "zero{k} cs ({i}, {j}) -> if zero{b} cs {j} then zero{a} cs {i} else false");
        (Shape::pair(&high.shape, &low.shape), format!("({}, {})", high.filler, low.filler))
    }

    fn bits(&mut self, k: &str, places: &Counter) -> (Shape, String) {
        let (p, i, j) = (&places.suffix, places.shape.pattern("i"), places.shape.pattern("j"));
        self.types(k, &format!("num{p} => bool"));
        say!(self, "seed{k} cs -> ones{k}\npred{k} cs F -> borrow{k} cs F (seed{p} cs)");
        say!(
            self,
            "zero{k} cs F -> {}clear{k} cs F (seed{p} cs)",
            if places.can_be_empty { "if empty cs then true else " } else { "" }
        );
        say!(self, "ones{k} : num{k}\nones{k} {j} -> true");
        say!(
            self,
            "clear{k} cs F {i} ->\n  if F {i} then false else if zero{p} cs {i} then true else clear{k} cs F (pred{p} cs {i})"
        );
        say!(
            self,
            "borrow{k} cs F {i} ->\n  if F {i} then put{k} cs F {i} false else borrow{k} cs (put{k} cs F {i} true) (pred{p} cs {i})"
        );
        say!(self, "put{k} : list => num{k} => num{p} => bool => num{k}");
        say!(self, "put{k} cs F {i} b {j} -> if equal{p} cs {i} {j} then b else F {j}");
        (Shape::Function, format!("ones{k}"))
    }

    fn choices(&mut self, k: &str, places: &Counter) -> (Shape, String) {
        let (p, i) = (&places.suffix, places.shape.pattern("i"));
        say!(self, "-- Place 0 holds no bit: it is what either side may always return.");
        self.types(k, &format!("bool => num{p}"));
        say!(
            self,
            "seed{k} cs -> fill{k} cs (seed{p} cs) (base{k} cs)\npred{k} cs F -> borrow{k} cs F (seed{p} cs) (base{k} cs)"
        );
        say!(self, "zero{k} cs F -> clear{k} cs F (seed{p} cs)");
        say!(self, "base{k} : list => num{k}\nbase{k} cs b -> lowest{k} cs (seed{p} cs)");
        say!(
            self,
            "lowest{k} cs {i} -> if zero{p} cs {i} then {i} else lowest{k} cs (pred{p} cs {i})"
        );
        say!(self, "mark{k} : bool => num{p} => num{k} => num{k}");
        say!(
            self,
            "mark{k} a {i} G b -> G b\nmark{k} true {i} G true -> {i}\nmark{k} false {i} G false -> {i}"
        );
        say!(
            self,
            "-- Draws a place from each side, and tries again until one of them is the place asked for."
        );
        say!(
            self,
            "bitset{k} cs F {i} -> drawn{k} cs F {i} (equal{p} cs (F true) {i}) (equal{p} cs (F false) {i})"
        );
        say!(
            self,
            "drawn{k} cs F {i} true b -> true\ndrawn{k} cs F {i} b true -> false\ndrawn{k} cs F {i} false false -> bitset{k} cs F {i}"
        );
        say!(
            self,
            "fill{k} cs {i} G -> if zero{p} cs {i} then G else fill{k} cs (pred{p} cs {i}) (mark{k} true {i} G)"
        );
        say!(
            self,
            "clear{k} cs F {i} ->\n  if zero{p} cs {i} then true else if bitset{k} cs F {i} then false else clear{k} cs F (pred{p} cs {i})"
        );
        say!(
            self,
            "borrow{k} cs F {i} G ->\n  if bitset{k} cs F {i} then keep{k} cs F (pred{p} cs {i}) (mark{k} false {i} G)"
        );
        say!(self, "  else borrow{k} cs F (pred{p} cs {i}) (mark{k} true {i} G)");
        say!(
            self,
            "keep{k} cs F {i} G ->\n  if zero{p} cs {i} then G else keep{k} cs F (pred{p} cs {i}) (mark{k} (bitset{k} cs F {i}) {i} G)"
        );
        (Shape::Function, format!("base{k} cs"))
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
