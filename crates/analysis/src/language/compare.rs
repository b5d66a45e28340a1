//! The first input on which two programs differ.

use consfree_base::{Budget, Limit, Mismatch, Unfinished};
use consfree_diagrams::WordSet;
use consfree_program::EntryArguments;
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::accepts::{Language, Survey};
use super::all_letters::AllLetters;
use super::survey::{Part, Scan, Space, Task, Window, Words, positions};
use crate::diagnostics::{Error, placeless};
use crate::engine::Stop;
use crate::load::Program;
use crate::terms::{Alphabet, listed};

/// What an input that only one program has accepted so far takes, apart from its name.
const BYTES_PER_UNMATCHED: usize = 128;

/// Two automata that take more than this to compare are compared one length at a time.
const BYTES_FOR_AUTOMATA: usize = 1 << 26;

/// What [`Language::compare`] finds. With no difference and no stop, the two are equal; or, for
/// [`Language::subset_of`], the first lies within the second.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// The first input that only one of them accepts.
    pub difference: Option<Difference>,
    /// The greatest length on which, and below which, they are known to agree.
    pub agree_up_to: Option<usize>,
    /// Why the other lengths are unknown.
    pub stop: Option<Stop>,
}

/// An input that only one of two programs accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The input.
    pub input: String,
    /// Whether it is the first program that accepts it.
    pub first_accepts: bool,
}

impl Language<'_> {
    /// Compares it with another program's language, from the same survey. All accepted inputs
    /// are compared, whatever [`Survey::rejected`] and [`Survey::selection`] say. Letters are
    /// matched by name, and taken in this program's order. The two must have the same ones, unless
    /// one is an automaton, a grammar or an expression: they are then compared over all their letters.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Survey};
    ///
    /// let first = Program::parse("start (x :: xs) -> x")?;
    /// let second = Program::parse("start [x] -> x")?;
    /// let (survey, options) = (Survey::words(1..=8), Options::default());
    /// let found = first.accepts(&survey, &options)?.compare(&second.accepts(&survey, &options)?)?;
    /// assert_eq!(found.difference.unwrap().input, "10");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn compare(&self, other: &Language) -> Result<Comparison, Error> {
        self.first_mismatch(other, Mismatch::Either)
    }

    /// The same, but only an input that this program accepts and the other does not is a difference.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Survey};
    ///
    /// let (all, some) = (Program::parse("start w -> and w")?, Program::parse("start w -> or w")?);
    /// let (survey, options) = (Survey::words(1..=8), Options::default());
    /// let (all, some) = (all.accepts(&survey, &options)?, some.accepts(&survey, &options)?);
    /// assert!(all.subset_of(&some)?.difference.is_none());
    /// assert_eq!(some.subset_of(&all)?.difference.unwrap().input, "01");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn subset_of(&self, other: &Language) -> Result<Comparison, Error> {
        self.first_mismatch(other, Mismatch::OnlyFirst)
    }

    pub(super) fn first_mismatch(
        &self,
        other: &Language,
        mismatch: Mismatch,
    ) -> Result<Comparison, Error> {
        let inputs = |it: &Survey| {
            let entry = (it.arguments == EntryArguments::Data).then(|| it.entry.clone());
            (it.lengths.clone(), it.shard, entry)
        };
        if inputs(&self.survey) != inputs(&other.survey) {
            let message = "only surveys of the same inputs can be compared";
            return Err(placeless(Code::Usage, message, None));
        }
        let of_words = self.survey.arguments == EntryArguments::Word;
        if of_words
            && let Some(all) = AllLetters::of(
                [self.program, other.program],
                [&self.words.0, &other.words.0],
                mismatch,
            )?
        {
            return self.compare_over(&all, other);
        }
        let matched = other.words.0.ordered_like(&self.words.0);
        let alphabets = [self, other].map(|it| (it.program, &it.words.0));
        let matched = Words(matched.ok_or_else(|| other_letters(alphabets, other.entry_span()))?);
        let mut sides =
            [self.scan(&self.words, false, of_words), other.scan(&matched, false, of_words)];
        let stop = self.early_stop().or(other.early_stop());
        let mut found = Comparison { stop, ..Comparison::default() };
        let mut has_tried_automata = false;
        while let Some(length) = sides[0].length()
            && found.stop.is_none()
            && found.difference.is_none()
        {
            if let (Some(a), Some(b)) = (sides[0].language(), sides[1].language())
                && !std::mem::replace(&mut has_tried_automata, true)
                && let Some(rest) =
                    self.compare_rest([a, b], mismatch, length, sides[0].task().budget)
            {
                return Ok(rest);
            }
            match if of_words {
                on_words(&mut sides, mismatch)
            } else {
                on_data(&mut sides, mismatch, length)
            } {
                Ok(None) => found.agree_up_to = Some(length),
                Ok(difference) => found.difference = difference,
                Err(stop) => found.stop = Some(stop),
            }
        }
        Ok(found)
    }

    /// The lengths are taken in ever longer stretches, so that no pair runs on far past another's witness.
    fn compare_over(&self, all: &AllLetters, other: &Language) -> Result<Comparison, Error> {
        let (mut shortest, longest) = self.survey.lengths.clone().into_inner();
        let mut found = Comparison::default();
        while shortest <= longest && found.difference.is_none() && found.stop.is_none() {
            let last = longest.min(shortest.saturating_mul(2).saturating_add(4));
            let stretch = all.compare(|programs, sides, mismatch| {
                let [a, b] =
                    [0, 1].map(|at| [self, other][sides[at]].like(&programs[at], shortest..=last));
                a?.first_mismatch(&b?, mismatch)
            })?;
            found =
                Comparison { agree_up_to: stretch.agree_up_to.or(found.agree_up_to), ..stretch };
            let Some(next) = last.checked_add(1) else { break };
            shortest = next;
        }
        Ok(found)
    }

    /// Compares all lengths from `shortest` on at once. The survey has had some before that.
    fn compare_rest(
        &self,
        [a, b]: [&consfree_automata::Language; 2],
        mismatch: Mismatch,
        shortest: usize,
        budget: &Budget,
    ) -> Option<Comparison> {
        let budget =
            Budget { max_memory: budget.memory().min(BYTES_FOR_AUTOMATA), ..budget.clone() };
        let longest = *self.survey.lengths.end();
        let first = a
            .first_difference(b, mismatch, shortest, &budget)
            .ok()?
            .filter(|(word, _)| word.len() <= longest);
        Some(Comparison {
            agree_up_to: Some(first.as_ref().map_or(longest, |(word, _)| word.len() - 1)),
            difference: first.map(|(word, first_accepts)| Difference {
                input: self.words.0.spell(&word),
                first_accepts,
            }),
            stop: None,
        })
    }
}

/// The error for two programs whose letters differ. It points at `entry`, which is the second's.
pub(crate) fn other_letters(
    sides @ [first, second]: [(&Program, &Alphabet); 2],
    entry: Span,
) -> Error {
    let only_in = |(program, own): (&Program, &Alphabet), rest: &Alphabet| {
        let shared: FxHashSet<_> = rest.spelling.names().iter().collect();
        let names = listed(own.spelling.names().iter().filter(|it| !shared.contains(it)));
        let kind = if own.is_bits() { ", which takes bits," } else { "" };
        (!names.is_empty()).then(|| format!("only {}{kind} has {names}", program.name()))
    };
    let extras = [only_in(first, second.1), only_in(second, first.1)];
    let extras = Vec::from_iter(extras.into_iter().flatten()).join("; ");
    let hint = if sides.iter().any(|(_, alphabet)| alphabet.is_bits()) {
        "an entry that tests no letter takes bits, unless a signature says otherwise"
    } else {
        "letters are matched by name, so declare the same ones in both programs"
    };
    let message = format!("the two alphabets differ: {extras}");
    second.0.error(Diagnostic::error(Code::Query, entry, message).hint(hint))
}

/// Compares the next length. Each side may give it as windows or as a set.
fn on_words(
    [first, second]: &mut [Scan; 2],
    mismatch: Mismatch,
) -> Result<Option<Difference>, Stop> {
    let Task { words, shard, budget, .. } = first.task();
    let stopped = |limit| Stop::within(budget, limit);
    let mut parts = [first.advance()?, second.advance()?];
    loop {
        let cut = |set, like: &Window| words.window(set, like.stretch, shard).map_err(stopped);
        let (difference, is_last) = match &parts {
            [Part::Set { set: a, .. }, Part::Set { set: b, .. }] => {
                return between_sets(first, mismatch, a, b)
                    .map_err(|why| Stop::within(budget, why));
            }
            [Part::Window { window: a, is_last }, Part::Window { window: b, .. }] => {
                (between_windows(words, mismatch, a, b), is_last)
            }
            [Part::Window { window, is_last }, Part::Set { set, .. }] => {
                (between_windows(words, mismatch, window, &cut(set, window)?), is_last)
            }
            [Part::Set { set, .. }, Part::Window { window, is_last }] => {
                (between_windows(words, mismatch, &cut(set, window)?, window), is_last)
            }
        };
        if difference.is_some() || *is_last {
            return Ok(difference);
        }
        for (part, side) in parts.iter_mut().zip([&mut *first, &mut *second]) {
            if let Part::Window { .. } = part {
                *part = side.advance()?;
            }
        }
    }
}

fn between_windows(
    space: &dyn Space,
    mismatch: Mismatch,
    a: &Window,
    b: &Window,
) -> Option<Difference> {
    let at =
        positions(a.members.iter().zip(&b.members).map(|(&a, &b)| mismatch.of(a, b))).next()?;
    Some(Difference {
        input: space.name(a.stretch.length, a.stretch.start + at),
        first_accepts: a.has(at),
    })
}

fn between_sets(
    side: &Scan,
    mismatch: Mismatch,
    a: &WordSet,
    b: &WordSet,
) -> Result<Option<Difference>, Unfinished> {
    let (length, Task { words, shard, .. }) = (a.shape().length, side.task());
    match a.first_difference(b, mismatch) {
        // The two may have no small diagrams in one order.
        Err(Unfinished::Limit(Limit::Memory)) if side.is_enumerable(length) => {
            let (mut start, mut difference) = (0, None);
            while start < words.total(length) && difference.is_none() {
                let stretch = words.stretch(length, start, u64::MAX);
                let [a, b] = [a, b].map(|set| words.window(set, stretch, shard));
                (start, difference) = (stretch.end(), between_windows(words, mismatch, &a?, &b?));
            }
            Ok(difference)
        }
        word => Ok(word?.map(|word| Difference {
            input: words.0.spell(&word),
            first_accepts: a.contains(&word),
        })),
    }
}

/// Compares the next size. Inputs are matched by how they are written, as the two programs may
/// declare their constructors in different orders.
fn on_data(
    sides: &mut [Scan; 2],
    mismatch: Mismatch,
    size: usize,
) -> Result<Option<Difference>, Stop> {
    let budget = sides[0].task().budget;
    let (mut unmatched, mut bytes) = (FxHashMap::default(), 0);
    while sides.iter().any(|side| side.length() == Some(size)) {
        let mut windows = Vec::new();
        for (is_second, side) in [false, true].into_iter().zip(&mut *sides) {
            if side.length() == Some(size)
                && let Part::Window { window, .. } = side.advance()?
            {
                windows.push((is_second, side.task().space, window));
            }
        }
        let mut lists: Vec<_> = windows.iter().map(|it| (it, it.2.ranks().peekable())).collect();
        // In the order of ranks, so that little is unmatched where the two orders are one.
        while let Some((rank, &(is_second, space, _), ranks)) = lists
            .iter_mut()
            .filter_map(|(side, ranks)| Some((*ranks.peek()?, *side, ranks)))
            .min_by_key(|it| it.0)
        {
            ranks.next();
            let name = space.name(size, rank);
            if unmatched.remove(&name).is_some() {
                bytes -= BYTES_PER_UNMATCHED + name.len();
            } else {
                bytes += BYTES_PER_UNMATCHED + name.len();
                unmatched.insert(name, (rank, is_second));
            }
            budget.check(bytes).map_err(|limit| Stop::within(budget, limit))?;
        }
    }
    unmatched.retain(|_, &mut (_, is_second)| mismatch.of(!is_second, is_second));
    let first = unmatched.into_iter().min_by_key(|&(_, place)| place);
    Ok(first.map(|(input, (_, is_second))| Difference { input, first_accepts: !is_second }))
}
