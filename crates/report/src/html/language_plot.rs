//! A plot of one number for each length. Places are percentages, so text keeps its size on a phone.

use std::collections::BTreeSet;

/// An axis has at most about this many steps.
const STEPS: f64 = 5.0;
/// On a logarithmic axis 0 has a line of its own at the bottom, and the rest ends this far down.
const ABOVE_ZERO: f64 = 86.0;

pub(super) struct Tick {
    pub at: String,
    pub label: String,
    /// Follows the label, raised.
    pub exponent: Option<i64>,
}

pub(super) struct Plot {
    pub is_logarithmic: bool,
    pub across: Vec<Tick>,
    pub up: Vec<Tick>,
    /// SVG paths in a square of 100, with a dot for each length.
    pub dots: String,
    pub zeros: String,
    pub is_crowded: bool,
}

/// A length and the decimal logarithm of its number, which is `None` for 0.
pub(super) type Sample = (usize, Option<f64>);

impl Plot {
    pub fn of_counts(values: &[Sample]) -> Self {
        Self::logarithmic(values, |exponent| match exponent {
            0..=4 => Some(10i64.pow(exponent as u32).to_string()),
            _ => None,
        })
    }

    /// It is linear if that shows every share.
    pub fn of_shares(values: &[Sample]) -> Self {
        if values.iter().filter_map(|it| it.1).any(|log| log < -2.0) {
            return Self::logarithmic(values, |exponent| match exponent {
                -4..=0 => Some(format!("{}%", 100.0 / f64::from(10u32.pow(-exponent as u32)))),
                _ => None,
            });
        }
        let up = (0..=4).map(|n| tick(100.0 - 25.0 * f64::from(n), format!("{}%", 25 * n), None));
        Self::new(values, false, up.collect(), |log| 100.0 - 100.0 * 10f64.powf(log))
    }

    /// The axis reaches 1. It has the `plain` names of its powers of ten, if all have one.
    fn logarithmic(values: &[Sample], plain: fn(i64) -> Option<String>) -> Self {
        let logs = || values.iter().filter_map(|it| it.1);
        let (least, most) = (logs().fold(0.0, f64::min), logs().fold(0.0, f64::max));
        let step = round_step(most - least);
        let low = (least / step as f64).floor() as i64 * step;
        let high = ((most / step as f64).ceil() as i64 * step).max(low + step);
        let has_zero = values.iter().any(|it| it.1.is_none());
        let bottom = if has_zero { ABOVE_ZERO } else { 100.0 };
        let place = |log: f64| bottom * (high as f64 - log) / (high - low) as f64;
        let is_plain = plain(low).and(plain(high)).is_some();
        let powers = (low..=high).step_by(step as usize).map(|exponent| {
            match plain(exponent).filter(|_| is_plain) {
                Some(label) => tick(place(exponent as f64), label, None),
                None if exponent == 0 => tick(place(0.0), "1".to_owned(), None),
                None => tick(place(exponent as f64), "10".to_owned(), Some(exponent)),
            }
        });
        let zero = has_zero.then(|| tick(100.0, "0".to_owned(), None));
        Self::new(values, true, powers.chain(zero).collect(), place)
    }

    fn new(values: &[Sample], is_logarithmic: bool, up: Vec<Tick>, y: impl Fn(f64) -> f64) -> Self {
        let [first, last] = [values.first(), values.last()].map(|it| it.map_or(0, |it| it.0));
        let x = |length: usize| match last - first {
            0 => 50.0,
            span => 2.0 + 96.0 * (length - first) as f64 / span as f64,
        };
        let step = round_step((last - first) as f64 * 0.8) as usize;
        let marked = (first.next_multiple_of(step)..=last).step_by(step);
        let path = |is_zero: bool| {
            let own = values.iter().filter(|it| it.1.is_none() == is_zero);
            // Dots that fall together are drawn once, which bounds the size of the page.
            let dots =
                own.map(|&(at, log)| format!("M{:.1},{:.1}h.01", x(at), log.map_or(100.0, &y)));
            String::from_iter(BTreeSet::from_iter(dots))
        };
        Self {
            is_logarithmic,
            across: marked.map(|length| tick(x(length), length.to_string(), None)).collect(),
            up,
            dots: path(false),
            zeros: path(true),
            is_crowded: values.len() > 50,
        }
    }
}

fn tick(at: f64, label: String, exponent: Option<i64>) -> Tick {
    Tick { at: format!("{at:.1}%"), label, exponent }
}

/// The least of 1, 2, 5, 10, 20, … that covers `span` in few enough steps.
fn round_step(span: f64) -> i64 {
    let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
    steps.find(|&step| step as f64 * STEPS >= span).unwrap_or(i64::MAX)
}
