//! All that can be said of a program without running it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use consfree_base::{Budget, Limit};
use consfree_host::threads::Workers;
use consfree_program::{self as typed, Class, EntryArguments};

use super::classification::Classification;
use super::family::{Family, FamilyFinding, Goal};
use super::reasons::{Reason, plain};
use crate::diagnostics::{Diagnostic, Error};
use crate::engine::Options;
use crate::load::{Helper, Notation, PROGRAM_ENDINGS, Program, Reading, find, notation_endings};
use crate::terms::{Alphabet, START};

/// Files are checked this many at a time, so that few answers wait to be read.
const BATCH: usize = 256;

/// What [`Program::check`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The program's [name](Program::name).
    pub file: String,
    /// What it is written as.
    pub notation: Notation,
    /// The letters of the entry's words, in order, if it takes one. Bits are `0` and `1`.
    pub letters: Option<Vec<String>>,
    /// An automaton's states, as its file names them.
    pub states: Vec<String>,
    /// A grammar's nonterminals, as its file names them. The first is the start.
    pub nonterminals: Vec<String>,
    /// The least class that can be shown for what the entry decides.
    pub class: Class,
    /// A d such that a query makes O(n^d) different calls, with closures held as graphs; `None` if
    /// a variable has a function type that grows with the input.
    pub degree: Option<usize>,
    /// The least family that can be shown for the words that the entry accepts, or for those of each
    /// of its results if these are not truth values. `None` if none is known.
    pub family: Option<Family>,
    /// The symbol that [`Self::class`] is for; `None` if every symbol was taken as an entry.
    pub entry: Option<String>,
    /// The measures of the whole program.
    pub classification: Classification,
    /// One for each measure.
    pub reasons: Vec<Reason>,
    /// What is legal, but probably not meant.
    pub warnings: Vec<Diagnostic>,
    /// The defined symbols, in the order of their first declarations.
    pub symbols: Vec<Symbol>,
    /// The symbols that stand for its lambdas, `case`s, bindings and guards.
    pub helpers: Vec<Helper>,
}

/// A defined symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Without backticks.
    pub name: String,
    /// Its most general type, or its signature, in `.cf` syntax.
    pub ty: String,
    /// How many patterns its rules have.
    pub arity: usize,
}

impl Program {
    /// Classifies the program, and says why. The entry is `start`, if there is one.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::Program;
    ///
    /// let check = Program::parse("start [] -> true\nstart xs -> false")?.check();
    /// assert!(!check.classification.deterministic);
    /// let reason = check.reasons.iter().find(|it| it.measure == "deterministic").unwrap();
    /// assert_eq!(reason.places[1].text(), "start xs -> false");
    /// assert_eq!(check.warnings[0].code(), "catch-all");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn check(&self) -> Check {
        self.check_from(START)
    }

    /// The same for another entry, which must exist.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Class, Family, Program};
    ///
    /// let program = Program::parse("odd (x :: xs) -> x /= odd xs\nodd [] -> false\nsame x y -> x == y")?;
    /// let check = program.check_entry("odd")?;
    /// assert_eq!((check.class, check.degree), (Class::Regular, Some(1)));
    /// assert_eq!(check.family, Some(Family::Regular));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn check_entry(&self, entry: &str) -> Result<Check, Error> {
        let symbol =
            typed::entry_symbol(&self.checked, entry).map_err(|error| self.error(error))?;
        Ok(self.check_from(&self.checked[symbol].name))
    }

    fn check_from(&self, entry: &str) -> Check {
        // Only a program of millions of terms could fill all the memory that a budget can have.
        self.check_within(entry, &Budget::default()).0
    }

    /// With the limit that ended the search for a family, if one did.
    pub(crate) fn check_within(&self, entry: &str, budget: &Budget) -> (Check, Option<Limit>) {
        let measured = typed::classify(&self.checked);
        let query = |arguments| typed::Query::entry(&self.checked, entry, arguments).ok();
        // The error for a missing entry would search all names for a similar one, only to be dropped.
        let symbol = self.checked.symbol_named(entry);
        let of_word = symbol.and_then(|_| query(EntryArguments::Word));
        let alphabet = of_word.as_ref().map(Alphabet::of);
        let query = of_word.or_else(|| symbol.and_then(|_| query(EntryArguments::Data)));
        let mut verdict =
            typed::tightest_class(&self.checked, query.as_ref(), measured.time_level());
        let textbook = self.textbook(&measured);
        verdict.class = textbook.as_ref().map_or(verdict.class, |it| it.class);
        let family = match query.as_ref().zip(alphabet.as_ref()) {
            Some((query, alphabet)) => {
                let wanted = query.result_value("true").ok();
                let goal = Goal { program: self, query, alphabet, wanted: wanted.as_ref() };
                goal.family(budget)
            }
            None if verdict.class == Class::Regular => Ok(FamilyFinding::by_class()),
            None => Ok(FamilyFinding::without_grammar(
                None,
                plain("there is no entry that takes a word"),
            )),
        };
        let limit = family.as_ref().err().copied();
        let family = family.unwrap_or_else(|_| {
            FamilyFinding::without_grammar(None, plain("gave up: out of memory"))
        });
        let mut warnings = typed::warnings(&self.checked);
        warnings.extend(query.iter().flat_map(|query| typed::entry_warnings(query, entry)));
        consfree_syntax::Diagnostic::sort(&mut warnings);
        let classification = Classification::new(&measured, textbook.as_ref());
        let [states, nonterminals] = self.own_names();
        let declared =
            self.checked.symbols().filter(|(_, it)| it.helper.is_none() && !it.is_from_prelude());
        let symbols = declared.map(|(id, symbol)| Symbol {
            name: symbol.name.clone(),
            ty: self.checked.type_text(id),
            arity: symbol.arity,
        });
        let check = Check {
            file: self.name().to_owned(),
            notation: self.notation(),
            letters: alphabet.map(|it| it.spelling.names().to_vec()),
            states,
            nonterminals,
            class: verdict.class,
            degree: verdict.degree.as_ref().ok().map(|&(degree, _)| degree),
            family: family.family,
            entry: query.map(|_| entry.to_owned()),
            reasons: self.reasons(&measured, &verdict, family, textbook.as_ref()),
            classification,
            warnings: self.located(warnings),
            symbols: symbols.collect(),
            helpers: self.helpers(),
        };
        (check, limit)
    }
}

/// Checks each file, and each program under each folder, in parallel and in order.
pub fn check_files(
    paths: &[impl AsRef<Path>],
    options: &Options,
) -> impl Iterator<Item = (PathBuf, Result<Check, Error>)> {
    check_files_from(paths, None, options)
}

/// The same with an entry that each program must have, in place of `start`.
pub fn check_files_from(
    paths: &[impl AsRef<Path>],
    entry: Option<&str>,
    options: &Options,
) -> impl Iterator<Item = (PathBuf, Result<Check, Error>)> {
    let chosen = CheckOptions { entry: entry.map(str::to_owned), ..CheckOptions::default() };
    check_files_with(paths, chosen, options)
}

/// What [`check_files_with`] does besides. Start from `CheckOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The symbol that each program must have, in place of `start`.
    pub entry: Option<String>,
    /// Whether folders are searched for automata, grammars and expressions too.
    pub all: bool,
    /// How those are read.
    pub reading: Reading,
}

/// The same as [`check_files`], with these choices.
pub fn check_files_with(
    paths: &[impl AsRef<Path>],
    chosen: CheckOptions,
    options: &Options,
) -> impl Iterator<Item = (PathBuf, Result<Check, Error>)> {
    let CheckOptions { entry, all, reading } = chosen;
    let endings =
        Vec::from_iter(PROGRAM_ENDINGS.into_iter().chain(notation_endings().filter(|_| all)));
    let (files, workers) = (find(paths, &endings), Workers::new(options.jobs));
    let starts = (0..files.len()).step_by(BATCH).take_while(|_| options.cancel.reason().is_none());
    let check_file = Arc::new(move |(path, error): (PathBuf, Option<Error>)| {
        let check = |program: Program| {
            entry.as_ref().map_or_else(|| Ok(program.check()), |it| program.check_entry(it))
        };
        let verdict =
            error.map_or_else(|| Program::load_with(&path, &reading), Err).and_then(check);
        (path, verdict)
    });
    starts.flat_map(move |start| {
        workers.stream(files[start..files.len().min(start + BATCH)].to_vec(), &check_file)
    })
}
