//! Exact numbers of inputs.

use derive_more::{Debug, Display, From};
use num_bigint::BigUint;

/// A natural number of any size. It displays in decimal.
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::{Count, Options, Program, Survey};
///
/// let program = Program::parse("start (x :: xs) -> x")?;
/// let count = program.accepts(&Survey::words(71..=71), &Options::default())?.count().count;
/// assert_eq!(count.to_string(), "1180591620717411303424");
/// assert_eq!((count.to_u64(), count > Count::from(u64::MAX)), (None, true));
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Display, From)]
#[debug("{_0:?}")]
#[from(u64)]
#[non_exhaustive]
pub struct Count(pub(crate) BigUint);

impl Count {
    /// Reads a number that is written in decimal digits and nothing else.
    pub fn parse(digits: &str) -> Option<Self> {
        digits.bytes().all(|it| it.is_ascii_digit()).then(|| digits.parse().ok().map(Self))?
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

/// The decimal logarithm of a count of any size; `None` for 0.
pub fn log10(count: &Count) -> Option<f64> {
    let dropped = count.0.bits().saturating_sub(64);
    let leading = u64::try_from(&count.0 >> dropped).expect("64 bits are left");
    (leading > 0).then(|| (leading as f64).log10() + dropped as f64 * std::f64::consts::LOG10_2)
}

impl PartialEq<u64> for Count {
    fn eq(&self, number: &u64) -> bool {
        self.to_u64() == Some(*number)
    }
}
