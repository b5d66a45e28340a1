//! Which of many inputs are accepted: all words of some lengths, or all argument tuples of some sizes.
//!
//! Inputs are decided a window at a time, on all workers, into a bitmap. So they can be decided in
//! the order that shares most work and reported in the order that users expect, in bounded memory.

mod tuples;
mod words;

use std::ops::{Range, RangeInclusive};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use consfree_datalog::{Inputs, Stats};
use consfree_program::{Budget, Datum};
use indicatif::ProgressBar;
use rayon::prelude::*;

pub(crate) use self::tuples::Tuples;
pub(crate) use self::words::{Words, bits_of};
use crate::Limit;
use crate::evaluate::{Evaluator, Halt, Question};

/// A window has at most 2^24 inputs, so its bitmaps take 2 MiB each.
pub(crate) const WINDOW_BITS: usize = 24;
/// The greatest length or size that a survey may be asked for.
pub(crate) const MAX_LENGTH: usize = 10_000;
/// The most inputs that a worker takes at once.
const MAX_CHUNK: u64 = 1 << 14;

/// All inputs of each length, in the order of output, cut into windows.
pub(crate) trait Space: Sync {
    /// How many inputs the window with this number has; 0 if there is no such window.
    fn window_size(&self, length: usize, window: u64) -> u64;

    /// The window's inputs, numbered in the order in which they are best decided.
    fn inputs(&self, length: usize, window: u64) -> Box<dyn Inputs + '_>;

    /// Where in its window the input with this number is reported.
    fn position(&self, length: usize, index: u64) -> u64;

    fn name(&self, length: usize, window: u64, position: u64) -> String;
}

/// Part `index`, counted from 0, of `count` equal parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    fn of(self, size: u64) -> Range<u64> {
        let border =
            |part: u64| (u128::from(size) * u128::from(part) / u128::from(self.count)) as u64;
        border(self.index)..border(self.index + 1)
    }
}

pub(crate) struct Survey<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub space: &'a dyn Space,
    pub wanted: &'a Datum,
    pub budget: &'a Budget,
    pub stats: Option<&'a Mutex<Stats>>,
    /// How many of the current thread pool's workers to use.
    pub jobs: usize,
    pub shard: Shard,
    pub progress: ProgressBar,
}

pub(crate) struct Window {
    pub length: usize,
    pub number: u64,
    /// By position.
    pub accepted: Vec<u64>,
    /// The numbers of the inputs that were decided: all, unless there is a shard or a halt.
    pub decided: Vec<Range<u64>>,
    pub halt: Option<Halt>,
}

impl Window {
    pub fn count(&self) -> u64 {
        self.accepted.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    pub fn into_names(self, space: &dyn Space) -> impl Iterator<Item = String> {
        positions(self.accepted).map(move |position| space.name(self.length, self.number, position))
    }
}

/// The positions of a bitmap's set bits.
pub(crate) fn positions(bitmap: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u64> {
    bitmap.into_iter().zip(0u64..).flat_map(|(word, at)| {
        let non_zero = |word: u64| (word != 0).then_some(word);
        let remainders =
            std::iter::successors(non_zero(word), move |word| non_zero(word & (word - 1)));
        remainders.map(move |word| at * 64 + u64::from(word.trailing_zeros()))
    })
}

impl<'a> Survey<'a> {
    /// Of every input, on one thread, with no progress bar.
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        space: &'a dyn Space,
        wanted: &'a Datum,
        budget: &'a Budget,
    ) -> Self {
        Self {
            evaluator,
            space,
            wanted,
            budget,
            stats: None,
            jobs: 1,
            shard: Shard::WHOLE,
            progress: ProgressBar::hidden(),
        }
    }

    /// At least one window for each length, and none after one that has a halt.
    pub fn windows(&self, lengths: RangeInclusive<usize>) -> impl Iterator<Item = Window> {
        let numbers = move |length| {
            (0..).take_while(move |&number| {
                number == 0 || self.space.window_size(length, number) > 0
            })
        };
        let all =
            lengths.flat_map(move |length| numbers(length).map(move |number| (length, number)));
        all.scan(false, |has_halted, (length, number)| {
            let window = (!*has_halted).then(|| self.window(length, number))?;
            *has_halted = window.halt.is_some();
            Some(window)
        })
    }

    fn window(&self, length: usize, number: u64) -> Window {
        let window = self.decide(length, number, self.jobs);
        match &window.halt {
            // An input may fit if it need not share the memory.
            Some(halt)
                if halt.limit == Limit::Memory && self.jobs > 1 && self.budget.check(0).is_ok() =>
            {
                self.decide(length, number, 1)
            }
            _ => window,
        }
    }

    fn decide(&self, length: usize, number: u64, jobs: usize) -> Window {
        let size = self.space.window_size(length, number);
        let range = self.shard.of(size);
        self.progress.set_message(format!("length {length}"));
        self.progress.set_length(range.end - range.start);
        self.progress.set_position(0);
        let accepted: Vec<AtomicU64> = (0..size.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        let decided = Mutex::new(Vec::new());
        let budget = self.budget.shared_by(jobs);
        let question = Question { wanted: self.wanted, budget: &budget, stats: self.stats };
        let chunk = ((range.end - range.start) / 16).clamp(1, MAX_CHUNK);
        let decide_from = |&start: &u64| {
            let (mut done, mut inputs) = (start..start, self.space.inputs(length, number));
            let outcome = self.evaluator.decide(
                &question,
                &mut *inputs,
                start..(start + chunk).min(range.end),
                &mut |index, accepts| {
                    done.end = index + 1;
                    if accepts {
                        let position = self.space.position(length, index);
                        accepted[position as usize / 64].fetch_or(1 << (position % 64), Relaxed);
                    }
                },
            );
            self.progress.inc(done.end - done.start);
            decided.lock().expect("no worker panics").push(done);
            outcome
        };
        let starts: Vec<u64> = range.clone().step_by(chunk as usize).collect();
        let outcome = if jobs > 1 {
            starts.par_iter().try_for_each(decide_from)
        } else {
            starts.iter().try_for_each(decide_from)
        };
        let accepted = accepted.into_iter().map(AtomicU64::into_inner).collect();
        Window {
            length,
            number,
            accepted,
            decided: decided.into_inner().expect("no worker panics"),
            halt: outcome.err(),
        }
    }
}
