//! Finds, among all words of one length at once, the few that the findings will name.

use consfree_base::Unfinished;
use consfree_datalog::Decided;
use consfree_diagrams::{Diagrams, Guard, Word};
use consfree_machines::{AllWords, Halts};

use super::tally::Tally;

/// The words, in order, that give a tally the same findings as all words would: the worst overrun,
/// the first endless word and the first disagreement.
///
/// `decided` has the words on which the program gives `false`, and `true`. `pay` is told of the
/// work as it is done, and may end the search.
pub(super) fn witnesses<E: From<Unfinished>>(
    tally: &Tally,
    Decided { mut diagrams, reaches, .. }: Decided,
    pay: impl FnMut(u64) -> Result<(), E>,
) -> Result<Vec<Word>, E> {
    let paid = diagrams.steps();
    let all = AllWords::new(tally.pair.machine, &mut diagrams)?;
    let mut search = Search { diagrams, all, paid, pay };
    let disputed = search.disputed(tally.allowed, [reaches[0], reaches[1]])?;
    let mut words = Vec::from_iter(first(&mut search.diagrams, disputed)?);
    if tally.patience() > tally.allowed {
        words.extend(search.overruns(tally)?);
    } else {
        words.extend(first(&mut search.diagrams, search.all.running())?);
    }
    words.sort_unstable();
    words.dedup();
    Ok(words)
}

struct Search<'m, P> {
    diagrams: Diagrams,
    all: AllWords<'m>,
    paid: u64,
    pay: P,
}

impl<E: From<Unfinished>, P: FnMut(u64) -> Result<(), E>> Search<'_, P> {
    /// Only the `kept` guards outlive a step.
    fn step(&mut self, kept: &[Guard]) -> Result<Halts, E> {
        let halts = self.all.step(&mut self.diagrams, kept)?;
        let work = self.all.work(&self.diagrams);
        (self.pay)(work - std::mem::replace(&mut self.paid, work))?;
        Ok(halts)
    }

    /// Runs the machine up to its bound, and gives the words on which the program differs from it.
    fn disputed(&mut self, allowed: u64, [falses, trues]: [Guard; 2]) -> Result<Guard, E> {
        let (mut rejected, mut accepted) = (Guard::NONE, Guard::NONE);
        while self.all.steps() <= allowed && self.all.running() != Guard::NONE {
            let halts = self.step(&[falses, trues, rejected, accepted])?;
            rejected = self.diagrams.or(rejected, halts.rejected)?;
            accepted = self.diagrams.or(accepted, halts.accepted)?;
        }
        let diagrams = &mut self.diagrams;
        let (on_false, on_true) = (diagrams.xor(falses, rejected)?, diagrams.xor(trues, accepted)?);
        let (differing, words) = (diagrams.or(on_false, on_true)?, diagrams.words()?);
        Ok(diagrams.and(differing, words)?)
    }

    /// The first endless word, and the last of the slowest words before it.
    ///
    /// The first word that is still running is run alone, and then all are run for as long as it
    /// took. So no endless word is waited for on diagrams, where steps are dear.
    fn overruns(&mut self, tally: &Tally) -> Result<Vec<Word>, E> {
        let (mut slowest, mut endless) = (Guard::NONE, None);
        while let Some(word) = first(&mut self.diagrams, self.all.running())? {
            let Some(halt) = tally.halt(&word) else {
                let earlier = self.diagrams.before(word.iter().copied().enumerate())?;
                (slowest, endless) = (self.diagrams.and(slowest, earlier)?, Some(word));
                break;
            };
            assert!(halt.steps >= self.all.steps(), "a word that is running has not halted");
            while self.all.steps() <= halt.steps {
                let Halts { accepted, rejected } = self.step(&[])?;
                slowest = self.diagrams.or(accepted, rejected)?;
            }
        }
        Ok(last(&mut self.diagrams, slowest)?.into_iter().chain(endless).collect())
    }
}

fn first(diagrams: &mut Diagrams, words: Guard) -> Result<Option<Word>, Unfinished> {
    preferring(0..diagrams.shape().letters, diagrams, words)
}

fn last(diagrams: &mut Diagrams, words: Guard) -> Result<Option<Word>, Unfinished> {
    preferring((0..diagrams.shape().letters).rev(), diagrams, words)
}

/// The first of the `words`, in a dictionary whose alphabet is `letters`.
fn preferring(
    letters: impl Iterator<Item = u32> + Clone,
    diagrams: &mut Diagrams,
    mut words: Guard,
) -> Result<Option<Word>, Unfinished> {
    let mut word = Word::new();
    for position in 0..diagrams.shape().length {
        for letter in letters.clone() {
            let has_it = diagrams.letter(position, letter)?;
            let narrowed = diagrams.and(words, has_it)?;
            if narrowed != Guard::NONE {
                words = narrowed;
                word.push(letter);
                break;
            }
        }
    }
    Ok((words != Guard::NONE).then_some(word))
}
