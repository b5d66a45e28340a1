//! Time bounds: expressions in the input's length `n`.

use std::fmt;

use consfree_syntax::{Code, Diagnostic, Span};

const MAX_LENGTH: usize = 200;
/// The most parts that the type of a bound's numbers may have.
const MAX_SIZE: u64 = 1_000;

/// A bound, with constants folded. Only the whole of it can be zero for an `n` above 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Constant(u64),
    Length,
    Sum(Box<Bound>, Box<Bound>),
    Product(Box<Bound>, Box<Bound>),
    /// The exponent is at least 2.
    Power(Box<Bound>, u64),
    TwoTo(Box<Bound>),
}

impl Bound {
    /// Spans in the error refer to `text`.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let too_large =
            |message| Err(Diagnostic::error(Code::TooLarge, Span::new(0, text.len()), message));
        if text.len() > MAX_LENGTH {
            return too_large(format!("a bound may have at most {MAX_LENGTH} characters"));
        }
        let mut parser = Parser { text, at: 0 };
        let bound = parser.sum()?;
        if !parser.rest().is_empty() {
            return Err(parser.expected("`+`, `*` or `^`"));
        }
        if bound.size() > MAX_SIZE {
            return too_large(format!("this bound's numbers pass the limit of {MAX_SIZE} parts"));
        }
        Ok(bound)
    }

    /// Its value, or `u64::MAX` if that is less.
    pub fn at(&self, n: u64) -> u64 {
        match self {
            Self::Constant(constant) => *constant,
            Self::Length => n,
            Self::Sum(a, b) => a.at(n).saturating_add(b.at(n)),
            Self::Product(a, b) => a.at(n).saturating_mul(b.at(n)),
            Self::Power(base, exponent) => base.at(n).saturating_pow((*exponent).min(64) as u32),
            Self::TwoTo(exponent) => 2u64.saturating_pow(exponent.at(n).min(64) as u32),
        }
    }

    fn size(&self) -> u64 {
        match self {
            Self::Constant(constant) => u64::from(constant.max(&1).ilog10()) + 1,
            Self::Length => 1,
            Self::Sum(a, b) | Self::Product(a, b) => {
                a.size().saturating_add(b.size()).saturating_add(1)
            }
            Self::Power(base, exponent) => base.size().saturating_mul(*exponent),
            Self::TwoTo(exponent) => exponent.size().saturating_add(1),
        }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(0), only) | (only, Self::Constant(0)) => only,
            (Self::Constant(a), Self::Constant(b)) if a.checked_add(b).is_some() => {
                Self::Constant(a + b)
            }
            (constant @ Self::Constant(_), other) if !matches!(other, Self::Constant(_)) => {
                other.plus(constant)
            }
            (Self::Sum(rest, a), Self::Constant(b))
                if let Self::Constant(a) = *a
                    && let Some(sum) = a.checked_add(b) =>
            {
                rest.plus(Self::Constant(sum))
            }
            (a, b) => Self::Sum(a.into(), b.into()),
        }
    }

    fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(0), _) | (_, Self::Constant(0)) => Self::Constant(0),
            (Self::Constant(1), only) | (only, Self::Constant(1)) => only,
            (Self::Constant(a), Self::Constant(b)) if a.checked_mul(b).is_some() => {
                Self::Constant(a * b)
            }
            (a, b) => Self::Product(a.into(), b.into()),
        }
    }

    pub(crate) fn raised(self, exponent: u64) -> Self {
        let folded = |base: u64| base.checked_pow(u32::try_from(exponent).ok()?);
        match (self, exponent) {
            (_, 0) => Self::Constant(1),
            (base, 1) | (base @ Self::Constant(0 | 1), _) => base,
            (Self::Constant(base), _) if let Some(value) = folded(base) => Self::Constant(value),
            (base, _) => Self::Power(base.into(), exponent),
        }
    }

    fn write(&self, f: &mut fmt::Formatter, context: u8) -> fmt::Result {
        let (own, operator, left, right): (u8, _, &Self, &Self) = match self {
            Self::Constant(constant) => return write!(f, "{constant}"),
            Self::Length => return write!(f, "n"),
            Self::Sum(a, b) => (0, "+", a, b),
            Self::Product(a, b) => (1, "*", a, b),
            Self::Power(base, exponent) => (2, "^", base, &Self::Constant(*exponent)),
            Self::TwoTo(exponent) => (2, "^", &Self::Constant(2), exponent),
        };
        f.write_str(if own < context { "(" } else { "" })?;
        left.write(f, own + u8::from(operator == "^"))?;
        f.write_str(operator)?;
        right.write(f, own)?;
        f.write_str(if own < context { ")" } else { "" })
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Parser<'t> {
    fn rest(&mut self) -> &'t str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, wanted: &[char]) -> bool {
        let found = self.rest().chars().next().filter(|c| wanted.contains(c));
        self.at += found.map_or(0, char::len_utf8);
        found.is_some()
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let next = self.rest().chars().next();
        let span = Span::new(self.at, self.at + next.map_or(0, char::len_utf8));
        let found = next.map_or("the end".to_owned(), |c| format!("`{c}`"));
        Diagnostic::syntax(span, format!("expected {what} in the bound, found {found}"))
            .hint("a bound has `n`, constants, `+`, `*`, `^constant`, `2^` and brackets, as in `3*(n+1)^2`")
    }

    fn sum(&mut self) -> Result<Bound, Diagnostic> {
        let mut sum = self.product()?;
        while self.eat(&['+']) {
            sum = sum.plus(self.product()?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Bound, Diagnostic> {
        let mut product = self.power()?;
        while self.eat(&['*', '×', '·']) {
            product = product.times(self.power()?);
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<Bound, Diagnostic> {
        let start = self.text.len() - self.rest().len();
        let base = self.atom()?;
        if !self.eat(&['^']) {
            return Ok(base);
        }
        match (base, self.power()?) {
            (base, Bound::Constant(exponent)) => Ok(base.raised(exponent)),
            (Bound::Constant(2), exponent) => Ok(Bound::TwoTo(exponent.into())),
            _ => Err(Diagnostic::syntax(
                Span::new(start, self.at),
                "only 2 can have an exponent that depends on `n`",
            )
            .hint("round up to a power of two: `2^(2*n)` bounds `3^n`, and `2^n^2` bounds `n^n`")),
        }
    }

    fn atom(&mut self) -> Result<Bound, Diagnostic> {
        if self.eat(&['n']) {
            return Ok(Bound::Length);
        }
        if self.eat(&['(']) {
            let inside = self.sum()?;
            return if self.eat(&[')']) { Ok(inside) } else { Err(self.expected("`)`")) };
        }
        let digits = self.rest().split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        if digits.is_empty() {
            return Err(self.expected("`n`, a number or `(`"));
        }
        let span = Span::new(self.at, self.at + digits.len());
        self.at += digits.len();
        let too_large = |_| {
            Diagnostic::error(Code::TooLarge, span, "a constant must be below the limit of 2^64")
        };
        digits.parse().map(Bound::Constant).map_err(too_large)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_bind_tightest_and_group_to_the_right() {
        for (text, at_three) in [
            ("(n+3)^2", 36),
            ("2^2^n", 256),
            ("2^n^2", 512),
            ("2 * n^2 + 1", 19),
            ("n^2^2", 81),
            ("2^(0*n)", 1),
        ] {
            let bound = Bound::parse(text).unwrap();
            assert_eq!(bound.at(3), at_three, "{text}");
            assert_eq!(Bound::parse(&bound.to_string()), Ok(bound));
        }
    }

    #[test]
    fn what_no_counter_counts_is_refused() {
        for text in ["", "3^n", "n^n", "n-1", "2n", "(n", "n^99999", "99999999999999999999999"] {
            assert!(Bound::parse(text).is_err(), "{text}");
        }
    }
}
