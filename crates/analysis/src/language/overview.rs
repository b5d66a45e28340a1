//! All that the page of `accepts` shows, gathered while the survey runs.

use std::ops::RangeInclusive;
use std::time::Duration;

use consfree_host::clock::Stopwatch;
use consfree_host::threads::detached;
use consfree_program::EntryArguments;

use super::accepts::{Language, Survey};
use super::automaton::Automaton;
use super::blocks::{Block, Totals, WordMap};
use super::survey::Profile;
use crate::check::Check;
use crate::engine::{Cancel, Options};
use crate::load::Program;
use crate::terms::Spelling;

/// How many accepted inputs are listed where they are not words.
const MAX_LISTED: usize = 500;
/// How many lengths get a map. Only an alphabet of one letter has more that fit one.
const MAX_MAPS: usize = 25;
const AUTOMATON_BYTES: u64 = 16 << 20;
/// The time for the class and the automaton even after a stop. It is ample for most programs.
const GRACE: Duration = Duration::from_millis(250);

/// A survey, as its page shows it.
pub struct Overview {
    /// What was surveyed.
    pub program: Program,
    /// What was asked.
    pub survey: Survey,
    /// Its lengths or sizes.
    pub lengths: RangeInclusive<usize>,
    /// How its words are written; `None` in a survey of data.
    pub spelling: Option<Spelling>,
    /// Whether its inputs have no letters of their own.
    pub is_of_bits: bool,
    /// In a survey of words, the first lengths.
    pub maps: Vec<WordMap>,
    /// In a survey of data, the first accepted inputs.
    pub listed: Vec<String>,
    /// How many inputs were tried, and some examples.
    pub profile: Profile,
    /// The class, if [`Self::add_class_and_automaton`] found it in time.
    pub check: Option<Check>,
    /// The same for the automaton of a regular program.
    pub automaton: Option<Automaton>,
}

/// Is given each block of inputs as soon as it is known, and says whether it wants more.
pub type Lister<'a> = &'a mut dyn FnMut(&Block) -> bool;

/// Runs a survey. It ends when `lister` wants no more, unless there is an overview to finish.
pub fn run_survey(
    language: &Language,
    mut lister: Option<Lister>,
    has_overview: bool,
) -> (Totals, Option<Overview>) {
    let mut overview = has_overview.then(|| Overview::new(language));
    let mut blocks = language.blocks();
    blocks.lists = lister.is_some();
    if has_overview {
        blocks.maps = true;
        blocks.start_profile();
    }
    while let Some(block) = blocks.next() {
        overview.iter_mut().for_each(|overview| overview.add(&block));
        if lister.take_if(|list| !list(&block)).is_some() {
            if !has_overview {
                break;
            }
            blocks.lists = false;
        }
    }
    (blocks.totals(), overview.map(|it| Overview { profile: blocks.into_profile(), ..it }))
}

/// How the words of a language are written; `None` in a survey of data.
pub fn spelling<'l>(language: &'l Language) -> Option<&'l Spelling> {
    (language.survey.arguments == EntryArguments::Word).then_some(&language.words.0.spelling)
}

impl Overview {
    fn new(language: &Language) -> Self {
        Self {
            program: language.program.clone(),
            survey: language.survey.clone(),
            lengths: language.survey.lengths.clone(),
            spelling: spelling(language).cloned(),
            is_of_bits: language.letters().is_none(),
            maps: Vec::new(),
            listed: Vec::new(),
            profile: Profile::default(),
            check: None,
            automaton: None,
        }
    }

    fn add(&mut self, block: &Block) {
        if self.spelling.is_none() {
            self.listed.extend(block.inputs().take(MAX_LISTED - self.listed.len()));
        } else if self.maps.len() < MAX_MAPS {
            self.maps.extend(block.map());
        }
    }

    /// Adds what holds at every length. That gets little memory, and the time until `cancel`. What
    /// is not ready by then is left out.
    pub fn add_class_and_automaton(&mut self, cancel: &Cancel) {
        let (program, Survey { entry, result, .. }) = (self.program.clone(), self.survey.clone());
        let work = move |send: &dyn Fn((Option<Check>, Option<Automaton>))| {
            let check = program.check_entry(&entry).ok();
            send((check.clone(), None));
            let options = Options { max_memory: Some(AUTOMATON_BYTES), ..Options::default() };
            let found = program.automaton(Some(&entry), result.as_deref(), &options);
            send((check, found.ok().and_then(|it| it.automaton)));
        };
        let started = Stopwatch::start();
        let must_end = || cancel.reason().is_some() && started.elapsed() > GRACE;
        (self.check, self.automaton) = detached(work, must_end).last().unwrap_or_default();
    }
}
