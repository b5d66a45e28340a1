//! Finds, among all words of one length at once, the few that the findings will name.

use consfree_base::portfolio::Usage;
use consfree_base::{Unfinished, distinct};
use consfree_datalog::Decided;
use consfree_diagrams::{Diagrams, Guard, Word, WordSet};
use consfree_machines::{AllWords, Halts};

use super::tally::Tally;

/// Runs the machine on all words, a step at a time. It looks for the first word on which the
/// program disagrees, the first endless word, and the worst overrun.
pub(super) struct Search<'a> {
    blank: &'a Tally<'a>,
    diagrams: Diagrams,
    /// The steps that the program took on these diagrams. They do not count as the search's fuel.
    first_step: u64,
    all: AllWords<'a>,
    stage: Stage,
    words: Vec<Word>,
}

#[derive(Clone, Copy)]
enum Stage {
    /// The words that the program rejects and accepts, and those that the machine has so far.
    WithinBound { program: [Guard; 2], machine: [Guard; 2] },
    /// The first word that is still running is run alone, and then all are run `until` it halts. So
    /// no endless word is waited for on diagrams, where steps are dear.
    PastBound { until: u64, slowest: Guard },
}

impl<'a> Search<'a> {
    /// `decided` has the words on which the program gives `false`, and `true`.
    pub fn new(
        blank: &'a Tally,
        Decided { mut diagrams, reaches }: Decided,
    ) -> Result<Self, Unfinished> {
        let first_step = diagrams.steps();
        let all = AllWords::new(blank.pair.machine, &mut diagrams)?;
        let stage =
            Stage::WithinBound { program: [reaches[0], reaches[1]], machine: [Guard::NONE; 2] };
        Ok(Self { blank, diagrams, first_step, all, stage, words: Vec::new() })
    }

    pub fn usage(&self) -> Usage {
        Usage {
            fuel: self.all.work(&self.diagrams) - self.first_step,
            bytes: self.diagrams.bytes(),
        }
    }

    /// Takes one step. After the last, it gives the words in order.
    pub fn step(&mut self) -> Result<Vec<Word>, Unfinished> {
        let Self { blank, diagrams, all, words, .. } = self;
        let is_running = all.running() != Guard::NONE;
        self.stage = match self.stage {
            Stage::WithinBound { program, machine }
                if is_running && all.steps() <= blank.allowed =>
            {
                let Halts { rejected, accepted } =
                    all.step(diagrams, [program, machine].as_flattened())?;
                let machine =
                    [diagrams.or(machine[0], rejected)?, diagrams.or(machine[1], accepted)?];
                Stage::WithinBound { program, machine }
            }
            Stage::WithinBound { program, machine } => {
                words.extend(first_disputed(diagrams, program, machine)?);
                Stage::PastBound { until: 0, slowest: Guard::NONE }
            }
            Stage::PastBound { until, .. } if is_running && all.steps() <= until => {
                let Halts { rejected, accepted } = all.step(diagrams, &[])?;
                Stage::PastBound { until, slowest: diagrams.or(rejected, accepted)? }
            }
            Stage::PastBound { slowest, .. } => {
                let next = WordSet::new(diagrams, all.running())?.first()?;
                match next.as_ref().and_then(|word| blank.halt(word)) {
                    Some(halt) => {
                        assert!(halt.steps >= all.steps(), "a word that is running has not halted");
                        Stage::PastBound { until: halt.steps, slowest }
                    }
                    None => return self.finish(slowest, next),
                }
            }
        };
        Err(Unfinished::TurnOver)
    }

    /// Adds the first endless word, and the last of the slowest words before it.
    fn finish(
        &mut self,
        mut slowest: Guard,
        endless: Option<Word>,
    ) -> Result<Vec<Word>, Unfinished> {
        if let Some(word) = &endless {
            let earlier = self.diagrams.before(word.iter().copied().enumerate())?;
            slowest = self.diagrams.and(slowest, earlier)?;
        }
        let mut words = std::mem::take(&mut self.words);
        words.extend(WordSet::new(&mut self.diagrams, slowest)?.last()?.into_iter().chain(endless));
        Ok(distinct(words))
    }
}

fn first_disputed(
    diagrams: &mut Diagrams,
    program: [Guard; 2],
    machine: [Guard; 2],
) -> Result<Option<Word>, Unfinished> {
    let (on_false, on_true) =
        (diagrams.xor(program[0], machine[0])?, diagrams.xor(program[1], machine[1])?);
    let disputed = diagrams.or(on_false, on_true)?;
    Ok(WordSet::new(diagrams, disputed)?.first()?)
}
