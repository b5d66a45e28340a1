//! Reads a scan as the answer of `accepts`: the inputs that are asked for, and their totals.
//!
//! A length may come as windows from enumeration, as one set from the symbolic method, or as some
//! windows and then the set, if that method overtakes. The set then has the words of those windows too,
//! and they must not be listed or counted twice.

use consfree_base::Limit;
use consfree_diagrams::WordSet;
use num_bigint::BigUint;

use super::count::Count;
use super::survey::{Drawn, Part, Profile, Profiler, Sample, Scan, Space, Task, Window, positions};
use crate::engine::{Stats, Stop};

/// A block of names ends when it has this many bytes.
const BLOCK_BYTES: usize = 1 << 16;

/// Which of a survey's inputs are listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Every one.
    #[default]
    All,
    /// Only so many, and then the work ends. The totals count those alone.
    First(u64),
    /// Different ones, in order, and each set of that size is equally likely. The totals count all.
    Sample {
        /// How many; all of them, if they are fewer.
        size: u64,
        /// The same seed gives the same sample.
        seed: u64,
    },
}

/// What the blocks of a survey add up to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Totals {
    /// How many inputs are confirmed as accepted; or as rejected, if the survey asks for those.
    pub count: Count,
    /// Only the lengths that were decided in full.
    pub by_length: Vec<LengthCount>,
    /// Why the other lengths are unknown.
    pub stop: Option<Stop>,
    /// The work that it took, if [`crate::Options::stats`] was set.
    pub stats: Option<Stats>,
}

/// How many inputs of one length, or size, are accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthCount {
    /// The length.
    pub length: usize,
    /// The number.
    pub count: Count,
}

/// The batches of a [`crate::Language`], in order. None follows one that a limit cut short.
#[non_exhaustive]
pub struct Blocks<'l> {
    scan: Scan<'l>,
    /// Whether the reader wants the inputs themselves, and not only their totals.
    pub(crate) lists: bool,
    /// Whether a length of at most 2^24 words must come as one block, which has a [`Block::map`].
    pub(crate) maps: bool,
    profiler: Option<Profiler<'l>>,
    /// How many more inputs are wanted.
    wanted: Option<u64>,
    sample: Option<Sample<'l>>,
    /// The names that come next, and the length that they finish, unless they are a sample's.
    names: Option<(Drawn<'l>, Option<usize>)>,
    /// How many inputs the length that is under way has had.
    counted: BigUint,
    totals: Totals,
}

impl<'l> Blocks<'l> {
    pub(crate) fn new(scan: Scan<'l>, selection: Selection, stop: Option<Stop>) -> Self {
        let budget = scan.task().budget;
        let (wanted, sample) = match selection {
            Selection::All => (None, None),
            Selection::First(count) => (Some(count), None),
            Selection::Sample { size, seed } => (None, Some(Sample::new(size, seed, budget))),
        };
        Self {
            scan,
            lists: true,
            maps: false,
            profiler: None,
            wanted,
            sample,
            names: None,
            counted: BigUint::ZERO,
            totals: Totals { stop, ..Totals::default() },
        }
    }

    /// What the blocks so far add up to.
    pub fn totals(&self) -> Totals {
        Totals { stats: self.scan.stats(), ..self.totals.clone() }
    }

    pub(crate) fn start_profile(&mut self) {
        self.profiler = Some(Profiler::new(self.scan.task()));
    }

    pub(crate) fn into_profile(self) -> Profile {
        self.profiler.map(Profiler::finish).unwrap_or_default()
    }

    /// Counts up to `count` more inputs, and says how many were wanted.
    fn admit(&mut self, mut count: BigUint) -> BigUint {
        if let Some(wanted) = &mut self.wanted {
            let admitted = u64::try_from(count).map_or(*wanted, |count| count.min(*wanted));
            *wanted -= admitted;
            count = admitted.into();
        }
        self.counted += &count;
        self.totals.count.0 += &count;
        count
    }

    /// A length in which the last wanted input lies is not listed as finished. Only some methods know
    /// whether it had more, and the answer must not depend on the method.
    fn finish(&mut self, length: usize) {
        let count = Count(std::mem::take(&mut self.counted));
        self.totals
            .by_length
            .extend((self.wanted != Some(0)).then_some(LengthCount { length, count }));
    }

    fn stop(&mut self, limit: Limit) {
        self.totals.stop.get_or_insert(Stop::within(self.scan.task().budget, limit));
    }

    fn read_window(&mut self, window: Window, is_last: bool) -> Result<Option<Block<'l>>, Limit> {
        let count = self.admit(window.count().into()).try_into().expect("a window is small");
        if is_last {
            self.finish(window.stretch.length);
        }
        match &mut self.sample {
            Some(sample) if self.lists => sample.add_window(window, is_last).map(|()| None),
            _ => Ok(Some(Block(Content::Window { window, count, space: self.scan.task().space }))),
        }
    }

    fn read_set(&mut self, set: WordSet, count: BigUint) -> Result<Option<Block<'l>>, Limit> {
        let (length, Task { words, shard, .. }) = (set.shape().length, self.scan.task());
        let is_untouched = self.counted == BigUint::ZERO;
        if let Some(whole) = words.whole(length).filter(|_| self.maps && is_untouched) {
            return self.read_window(words.window(&set, whole, shard)?, true);
        }
        if self.lists && self.sample.is_none() && count != BigUint::ZERO {
            let mut listed = usize::try_from(&self.counted).expect("they were enumerated");
            let rest = set.words().filter(move |word| {
                let is_new = listed == 0 || word.is_err();
                listed = listed.saturating_sub(1);
                is_new
            });
            self.names = Some((Box::new(rest.map(|word| Ok(words.0.spell(&word?)))), Some(length)));
            return Ok(None);
        }
        self.admit(&count - &self.counted);
        self.finish(length);
        let sample = self.sample.as_mut().filter(|_| self.lists);
        sample.map_or(Ok(()), |sample| sample.add_set(set, &count)).map(|()| None)
    }

    fn read_names(&mut self, mut source: Drawn<'l>, length: Option<usize>) -> Block<'l> {
        let (mut names, mut bytes) = (Vec::new(), 0);
        let is_exhausted = loop {
            if bytes >= BLOCK_BYTES || self.wanted == Some(names.len() as u64) {
                break Ok(false);
            }
            match source.next() {
                Some(Ok(name)) => {
                    bytes += name.len() + 1;
                    names.push(name);
                }
                Some(Err(limit)) => break Err(limit),
                None => break Ok(true),
            }
        };
        if length.is_some() {
            self.admit(names.len().into());
        }
        match is_exhausted {
            Ok(true) => length.into_iter().for_each(|length| self.finish(length)),
            Ok(false) => self.names = Some((source, length)),
            Err(limit) => self.stop(limit),
        }
        Block(Content::Names(names))
    }

    fn read_part(&mut self) -> Result<Option<Block<'l>>, Limit> {
        let part = self.scan.advance();
        if let (Some(profiler), Ok(part)) = (&mut self.profiler, &part) {
            profiler.add(part);
        }
        match part {
            Ok(Part::Window { window, is_last }) => self.read_window(window, is_last),
            Ok(Part::Set { set, count }) => self.read_set(set, count),
            Err(stop) => {
                self.totals.stop = Some(stop);
                // A window is not decided in the order of output, so its members may not be the first.
                let window = self.scan.unfinished().filter(|_| self.wanted.is_none());
                window.map_or(Ok(None), |window| self.read_window(window, false))
            }
        }
    }
}

impl<'l> Iterator for Blocks<'l> {
    type Item = Block<'l>;

    fn next(&mut self) -> Option<Block<'l>> {
        while self.wanted != Some(0) {
            if let Some((source, length)) = self.names.take() {
                return Some(self.read_names(source, length));
            }
            if self.scan.length().is_none() || self.totals.stop.is_some() {
                let Task { space, words, .. } = self.scan.task();
                self.names = Some((self.sample.take()?.names(space, &words.0), None));
                continue;
            }
            match self.read_part() {
                Ok(None) => {}
                Ok(block) => return block,
                Err(limit) => self.stop(limit),
            }
        }
        None
    }
}

/// Some inputs that follow one another in a listing.
#[non_exhaustive]
pub struct Block<'l>(Content<'l>);

#[derive(Clone)]
enum Content<'l> {
    /// The first `count` members of a window.
    Window {
        window: Window,
        count: usize,
        space: &'l (dyn Space + 'l),
    },
    Names(Vec<String>),
}

/// All words of one length, a bit for each, in their order.
pub struct WordMap {
    /// Their length.
    pub length: usize,
    /// Those that are accepted.
    pub accepted: Vec<u64>,
    /// Those that were decided; `None` if all were.
    pub decided: Option<Vec<u64>>,
}

impl<'l> Block<'l> {
    /// The inputs, in order.
    pub fn inputs(&self) -> impl Iterator<Item = String> {
        let inputs: Box<dyn Iterator<Item = String>> = match &self.0 {
            // Copied one at a time, each name reuses the memory of the one before.
            Content::Names(names) => Box::new(names.iter().cloned()),
            Content::Window { .. } => Self(self.0.clone()).into_inputs(),
        };
        inputs
    }

    pub(crate) fn into_inputs(self) -> Box<dyn Iterator<Item = String> + 'l> {
        match self.0 {
            Content::Window { window: Window { stretch, members, .. }, count, space } => Box::new(
                positions(members)
                    .take(count)
                    .map(move |at| space.name(stretch.length, stretch.start + at)),
            ),
            Content::Names(names) => Box::new(names.into_iter()),
        }
    }

    /// `None` unless it holds a whole length.
    pub(crate) fn map(&self) -> Option<WordMap> {
        let Content::Window { window, space, .. } = &self.0 else { return None };
        let stretch =
            Some(window.stretch).filter(|it| it.size == space.total(it.length) && it.size > 0)?;
        let decided = (!window.decided.contains(&(0..stretch.size))).then(|| {
            let mut bitmap = vec![0; window.members.len()];
            for index in window.decided.iter().cloned().flatten() {
                let position = space.position(stretch, index);
                bitmap[position as usize / 64] |= 1 << (position % 64);
            }
            bitmap
        });
        Some(WordMap { length: stretch.length, accepted: window.members.clone(), decided })
    }
}
