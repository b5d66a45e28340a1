//! The counts and shares of a survey, as plots and as a table.

use consfree_analysis::internal::log10;
use consfree_analysis::{Count, LengthCount};

use super::language_plot::Plot;

/// A longer table keeps this many rows at each end.
const ROWS_AT_AN_END: usize = 250;
/// A count with more digits is rounded.
const MAX_DIGITS: usize = 20;
/// Added before rounding. Otherwise the last bit of a logarithm, which differs between machines, would
/// decide a tie such as 34.375%.
const TIE_BREAK: f64 = 1e-9;

pub(super) struct Counts {
    pub plots: [(&'static str, Plot); 2],
    /// `None` stands for the lengths that are left out.
    pub lines: Vec<Option<CountRow>>,
}

/// The count and the share are HTML.
pub(super) struct CountRow {
    pub length: usize,
    pub count: String,
    pub share: String,
}

impl Counts {
    /// `tried` has how many inputs each length has. It gives `None` if no length was finished.
    pub fn new(by_length: &[LengthCount], tried: &[Count]) -> Option<Self> {
        let rows = Vec::from_iter(by_length.iter().zip(tried));
        let counts = Vec::from_iter(rows.iter().map(|(row, _)| (row.length, log10(&row.count))));
        // A length with no inputs has no share.
        let shares = rows.iter().filter(|(_, tried)| **tried != 0);
        let shares = Vec::from_iter(shares.map(|(row, all)| (row.length, ratio(&row.count, all))));
        let left_out = ROWS_AT_AN_END..rows.len().saturating_sub(ROWS_AT_AN_END);
        let shown = (0..rows.len()).filter(|at| *at == left_out.start || !left_out.contains(at));
        let line = |(row, tried): (&LengthCount, &Count)| CountRow {
            length: row.length,
            count: figure(&row.count),
            share: share(&row.count, tried),
        };
        (!rows.is_empty()).then(|| Self {
            plots: [("Count", Plot::of_counts(&counts)), ("Share", Plot::of_shares(&shares))],
            lines: shown.map(|at| (!left_out.contains(&at)).then(|| line(rows[at]))).collect(),
        })
    }
}

/// The decimal logarithm of a share, unless that is 0.
fn ratio(part: &Count, whole: &Count) -> Option<f64> {
    Some((log10(part)? - log10(whole)?).min(0.0))
}

/// A count in HTML.
pub(super) fn figure(count: &Count) -> String {
    match log10(count) {
        Some(log) if log >= MAX_DIGITS as f64 => format!("≈ {}", scientific(log)),
        _ => count.to_string(),
    }
}

/// Only all is 100%, and only none is 0%.
fn share(part: &Count, whole: &Count) -> String {
    match ratio(part, whole) {
        None if *whole == 0 => "–".to_owned(),
        None => "0%".to_owned(),
        Some(_) if part == whole => "100%".to_owned(),
        Some(log) if log < -3.0 => scientific(log),
        Some(log) => match 100.0 * 10f64.powf(log) {
            percent if percent > 99.99 => "&gt; 99.99%".to_owned(),
            percent => format!("{:.2}%", percent + TIE_BREAK),
        },
    }
}

fn scientific(log: f64) -> String {
    // The digits may round up to 10.00.
    let exponent = (log - 0.9995f64.log10()).floor();
    let digits = 10f64.powf(log - exponent).max(1.0) + TIE_BREAK;
    format!("{digits:.2} × 10<sup>{}</sup>", exponent.to_string().replace('-', "−"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(digits: &str) -> Count {
        Count::parse(digits).unwrap()
    }

    #[test]
    fn large_counts_are_rounded() {
        assert_eq!(figure(&u64::MAX.into()), "18446744073709551615");
        assert_eq!(figure(&count(&"9".repeat(400))), "≈ 1.00 × 10<sup>400</sup>");
        assert_eq!(figure(&count(&"9994".repeat(100))), "≈ 9.99 × 10<sup>399</sup>");
    }

    #[test]
    fn a_tie_is_rounded_up() {
        let shares = [1, 3, 11, 21].map(|part| share(&part.into(), &32.into()));
        assert_eq!(shares, ["3.13%", "9.38%", "34.38%", "65.63%"]);
        assert_eq!(share(&1125.into(), &10_000_000.into()), "1.13 × 10<sup>−4</sup>");
    }

    #[test]
    fn a_share_is_not_rounded_to_all_or_none() {
        let whole = count(&format!("1{}", "0".repeat(400)));
        assert_eq!(share(&count(&"9".repeat(400)), &whole), "&gt; 99.99%");
        assert_eq!(share(&25.into(), &whole), "2.50 × 10<sup>−399</sup>");
        assert_eq!(share(&whole, &whole), "100%");
    }
}
