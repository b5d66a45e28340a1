//! Programs whose symbols take a word to some of its suffixes, and so have many results. Their
//! meaning is worked out here with no engine, which the reducer cannot do on long words.

use std::fmt;
use std::ops::Range;

use crate::dice::Dice;

const SYMBOLS: usize = 4;

#[derive(Clone, Copy)]
enum Pattern {
    DropAny,
    DropTrue,
    Whole,
}

#[derive(Clone, Copy)]
enum Body {
    Rest,
    Call(usize),
    Applied(usize),
    Nested { outer: usize, inner: usize },
}

/// The rules of `f0` to `f3`.
pub struct Grammar(Vec<(usize, Pattern, Body)>);

/// Suffixes of one word, by their lengths.
#[derive(Clone, Copy, Default, PartialEq)]
struct Suffixes([u128; 4]);

impl Suffixes {
    fn of(length: usize) -> Self {
        let mut this = Self::default();
        this.0[length / 128] = 1 << (length % 128);
        this
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }

    fn lengths(self) -> impl Iterator<Item = usize> {
        (0..128 * self.0.len()).filter(move |at| self.0[at / 128] >> (at % 128) & 1 == 1)
    }
}

/// Mostly `true`, so that the rules get far.
pub fn word(dice: &mut Dice, lengths: Range<usize>) -> Vec<bool> {
    (0..lengths.start + dice.below(lengths.len())).map(|_| !dice.one_in(8)).collect()
}

impl Grammar {
    /// Nested calls take cubic time, so the longest words do without them.
    pub fn new(dice: &mut Dice, may_nest: bool) -> Self {
        use Pattern::{DropAny, DropTrue, Whole};
        let rule = |symbol| {
            let pattern = dice.pick(&[DropAny, DropAny, DropTrue, Whole]);
            let [outer, inner] = [(); 2].map(|()| dice.below(SYMBOLS));
            let body = match dice.below(7) {
                0 | 1 => Body::Rest,
                5 if may_nest => Body::Nested { outer, inner },
                6 => Body::Applied(outer),
                _ => Body::Call(outer),
            };
            (symbol, pattern, body)
        };
        Self((0..SYMBOLS).flat_map(|symbol| [symbol; 3]).map(rule).collect())
    }

    /// For each suffix of `word`, from the empty one up: the lengths of the results of `f0` on it.
    pub fn meaning(&self, word: &[bool]) -> Vec<Vec<usize>> {
        let mut table = vec![[Suffixes::default(); SYMBOLS]; word.len() + 1];
        for length in 0..=word.len() {
            let first = word.get(word.len() - length);
            let mut before = None;
            while before.replace(table[length]) != Some(table[length]) {
                for &(symbol, pattern, body) in &self.0 {
                    let rest = match (pattern, first) {
                        (Pattern::Whole, _) => length,
                        (Pattern::DropAny, Some(_)) | (Pattern::DropTrue, Some(true)) => length - 1,
                        _ => continue,
                    };
                    let found = match body {
                        Body::Rest => Suffixes::of(rest),
                        Body::Call(callee) | Body::Applied(callee) => table[rest][callee],
                        Body::Nested { outer, inner } => (table[rest][inner].lengths())
                            .fold(Suffixes::default(), |all, it| all.union(table[it][outer])),
                    };
                    table[length][symbol] = table[length][symbol].union(found);
                }
            }
        }
        table.iter().map(|row| row[0].lengths().collect()).collect()
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "apply F xs -> F xs")?;
        for &(symbol, pattern, body) in &self.0 {
            let pattern = match pattern {
                Pattern::DropAny => "(x :: xs)",
                Pattern::DropTrue => "(true :: xs)",
                Pattern::Whole => "xs",
            };
            write!(f, "f{symbol} {pattern} -> ")?;
            match body {
                Body::Rest => writeln!(f, "xs"),
                Body::Call(callee) => writeln!(f, "f{callee} xs"),
                Body::Applied(callee) => writeln!(f, "apply f{callee} xs"),
                Body::Nested { outer, inner } => writeln!(f, "f{outer} (f{inner} xs)"),
            }?;
        }
        Ok(())
    }
}
