//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use consfree_analysis::{
    Closures, Engine, Error, Method, Notation, Options, Program, Query, Reading, Survey,
};
use consfree_host::files::STDIN;
use consfree_report::latex::Wrapping;
use indicatif::ProgressBar;

use crate::files::{load_program, note_input};
use crate::output::{Console, show_races, usage};

pub(crate) const PROGRAM_HELP: &str =
    "A .cf file, a rewriting system, a JFLAP file, a grammar, an expression, or re:EXPRESSION";

/// What a flag takes: each name, its value in the library, and its help, which may be empty.
pub(crate) type Choices<T> = &'static [(&'static str, T, &'static str)];

pub(crate) fn one_of<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    let names = choices
        .iter()
        .map(|&(name, _, help)| PossibleValue::new(name).help((!help.is_empty()).then_some(help)));
    let value = move |name: String| choices.iter().find(|it| it.0 == name).map(|it| it.1);
    PossibleValuesParser::new(names).map(move |name| value(name).expect("clap checked the name"))
}

#[derive(Args)]
#[command(next_help_heading = "Automata, grammars and expressions")]
pub(crate) struct ReadingFlags {
    /// More letters, beside those that it mentions
    #[arg(long, value_name = "A,B,...", value_parser = symbols, allow_hyphen_values = true)]
    alphabet: Option<Symbols>,
    /// A pushdown automaton accepts by empty stack, and not by final state
    #[arg(long)]
    empty_stack: bool,
}

impl ReadingFlags {
    pub fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        reading.alphabet = self.alphabet.clone().map(|it| it.0).unwrap_or_default();
        reading.empty_stack = self.empty_stack;
        reading
    }

    pub fn load(&self, path: &Path, console: &Console) -> Result<Program, Error> {
        let program = load_program(path, &self.reading())?;
        self.note_if_idle(&[program.notation()], console);
        Ok(program)
    }

    /// Says so if a flag applies to none of the command's programs.
    pub fn note_if_idle(&self, notations: &[Notation], console: &Console) {
        if self.alphabet.is_some() && !notations.iter().any(|it| it.is_translated()) {
            console.note_early("note: --alphabet is for automata, grammars and expressions, and has no effect here\n");
        }
        if self.empty_stack && !notations.contains(&Notation::PushdownAutomaton) {
            console.note_early(
                "note: --empty-stack is for pushdown automata, and has no effect here\n",
            );
        }
    }
}

#[derive(Args)]
#[group(id = "query", required = true, multiple = false)]
struct QueryForm {
    /// The bits or letters that `start` is applied to, such as 0110 or abba; "" or ε is the empty word
    word: Option<String>,
    /// Read the word from a file, or from standard input with -
    #[arg(long, value_name = "FILE")]
    word_file: Option<PathBuf>,
    /// Evaluate any ground term, such as "s [true, false]"
    #[arg(long, conflicts_with = "entry")]
    term: Option<String>,
    /// Read the term from a file, or from standard input with -
    #[arg(long, value_name = "FILE", conflicts_with = "entry")]
    term_file: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct QueryFlags {
    #[arg(help = PROGRAM_HELP)]
    pub program: PathBuf,
    #[command(flatten)]
    form: QueryForm,
    /// The symbol that the word is given to
    #[arg(long, value_name = "NAME", default_value = "start")]
    pub entry: String,
}

impl QueryFlags {
    pub fn query(&self) -> Result<Query, Error> {
        let QueryForm { word, word_file, term, term_file } = &self.form;
        if let Some(path) = word_file.as_ref().or(term_file.as_ref()) {
            if path.as_os_str() == STDIN && *path == self.program {
                return Err(usage("the program and the query cannot both be standard input"));
            }
            note_input(path);
        }
        let query = match (word, word_file, term_file) {
            (Some(word), ..) => Query::word(word),
            (_, Some(path), _) => Query::load_word(path)?,
            (.., Some(path)) => Query::load_term(path)?,
            _ => Query::term(term.as_deref().unwrap_or_default()),
        };
        Ok(query.with_entry(&self.entry))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitFlags {
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop at this much memory, such as 512M or 2G [default: half of what is free]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
}

impl LimitFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.timeout, options.max_memory) = (self.timeout, self.max_memory);
        options
    }
}

const ENGINES: Choices<Engine> = &[
    ("demand", Engine::Demand, "A Datalog fixpoint over the statements that the query needs"),
    ("exhaustive", Engine::Exhaustive, "The paper's Algorithm 1 to the letter, for small inputs"),
    ("reducer", Engine::Reducer, "The paper's reduction clauses, to a bound on depth"),
];

const CLOSURES: Choices<Closures> = &[
    ("auto", Closures::Auto, "Whichever finishes first; always stops"),
    (
        "name",
        Closures::Name,
        "A symbol and its arguments; does not stop if closures nest without bound",
    ),
    ("graph", Closures::Graph, "A set of (argument, result) pairs; always stops"),
];

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub(crate) struct ClosureFlags {
    /// How the demand engine represents functions
    #[arg(long, value_name = "MODE", default_value = "auto", value_parser = one_of(CLOSURES))]
    closures: Closures,
    #[command(flatten)]
    limits: LimitFlags,
}

impl ClosureFlags {
    pub fn options(&self) -> Options {
        let mut options = self.limits.options();
        options.closures = self.closures;
        options
    }
}

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub(crate) struct EngineFlags {
    /// The evaluator
    #[arg(long, default_value = "demand", value_parser = one_of(ENGINES))]
    engine: Engine,
    /// Table every call of the source, and wait for each in a frame
    #[arg(long, alias = "no-optimize")]
    no_optimise: bool,
    /// The reducer's bound on nested calls [default: 1048576]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// The reducer's bound on steps [default: 3000000, while calls are being cut off]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    closures: ClosureFlags,
}

impl EngineFlags {
    pub fn options(&self) -> Options {
        let mut options = self.closures.options();
        options.engine = self.engine;
        options.optimise = !self.no_optimise;
        options.max_depth = self.max_depth.unwrap_or(options.max_depth);
        options.max_steps = self.max_steps;
        options
    }
}

const METHODS: Choices<Method> = &[
    ("auto", Method::Auto, "Whichever finishes first"),
    ("enumerate", Method::Enumerate, "One word at a time"),
    ("symbolic", Method::Symbolic, "All words of a length at once"),
];

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub(crate) struct MethodFlags {
    /// How the demand engine decides many words; the answer is the same
    #[arg(long, default_value = "auto", value_parser = one_of(METHODS))]
    method: Method,
    #[command(flatten)]
    engine: EngineFlags,
}

impl MethodFlags {
    pub fn options(&self) -> Options {
        let mut options = self.engine.options();
        options.method = self.method;
        options
    }
}

#[derive(Args)]
pub(crate) struct StatsFlags {
    /// Show where the work went and which way won, even if a limit stopped it
    #[arg(long)]
    stats: bool,
    /// Show on standard error which way is in front, while the work goes on
    #[arg(short, long)]
    verbose: bool,
}

impl StatsFlags {
    pub fn apply(&self, options: &mut Options, bar: &ProgressBar) {
        options.stats = self.stats;
        if self.verbose {
            show_races(options, bar.clone());
        }
    }
}

#[derive(Args)]
pub(crate) struct LatexFlag {
    /// Print a whole LaTeX document, and not a fragment to paste
    #[arg(long)]
    standalone: bool,
}

impl LatexFlag {
    /// How to wrap the LaTeX, or `None` if the user chose another format. `format` is what the command
    /// calls its LaTeX output: `latex` or `tikz`.
    pub fn wrapping(&self, is_chosen: bool, format: &str) -> Result<Option<Wrapping>, Error> {
        match (is_chosen, self.standalone) {
            (true, true) => Ok(Some(Wrapping::Standalone)),
            (true, false) => Ok(Some(Wrapping::Fragment)),
            (false, true) => Err(usage(format!("--standalone needs `--format {format}`"))),
            (false, false) => Ok(None),
        }
    }
}

#[derive(Args)]
pub(crate) struct JobsFlag {
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(crate) struct GoalFlags {
    /// The symbol that each input is given to
    #[arg(long, value_name = "NAME", default_value = "start")]
    pub entry: String,
    /// The result that counts as acceptance [default: true]
    #[arg(long, value_name = "VALUE")]
    pub result: Option<String>,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("extent"))]
pub(crate) struct SurveyFlags {
    /// Take every word of up to N bits or letters
    #[arg(long, value_name = "N", group = "extent")]
    max_length: Option<usize>,
    /// Take every tuple of the entry's arguments with up to N constructors in all
    #[arg(long, value_name = "N", group = "extent")]
    max_size: Option<usize>,
    /// The least length; 0 includes the empty word [default: 1; 0 for an automaton, a grammar or an expression]
    #[arg(long, value_name = "M", requires = "extent")]
    min_length: Option<usize>,
    #[command(flatten)]
    goal: GoalFlags,
    #[command(flatten)]
    pub jobs: JobsFlag,
}

impl SurveyFlags {
    pub fn has_extent(&self) -> bool {
        self.max_length.or(self.max_size).is_some()
    }

    /// Whether the lengths start at 1 only by default. Textbooks' languages count the empty word.
    pub fn skips_empty_word(&self, programs: &[Program]) -> bool {
        self.min_length.is_none()
            && self.is_of_words()
            && !programs.iter().any(|it| it.notation().is_translated())
    }

    /// `--max-length 0` alone may try no word. This says so.
    pub fn note_if_empty(&self, programs: &[Program], console: &mut Console) {
        if self.max_length == Some(0) && self.skips_empty_word(programs) {
            console.note("note: lengths start at 1, so no word was tried; `--min-length 0` takes the empty word\n");
        }
    }

    pub fn is_of_words(&self) -> bool {
        self.max_size.is_none()
    }

    /// The lengths or sizes that are asked of `programs`. An entry with no arguments has only size 0.
    pub fn lengths(&self, programs: &[Program]) -> Result<RangeInclusive<usize>, Error> {
        let max = self.max_size.or(self.max_length).unwrap_or(0);
        let entry = || programs[0].accepts(&self.survey(0..=0), &Options::default());
        match self.min_length {
            Some(min) if min > max => {
                Err(usage(format!("--min-length {min} is above the greatest length, {max}")))
            }
            Some(min) => Ok(min..=max),
            None if self.is_of_words() => Ok(usize::from(self.skips_empty_word(programs))..=max),
            None => Ok(usize::from(entry()?.has_arguments())..=max),
        }
    }

    pub fn survey(&self, lengths: RangeInclusive<usize>) -> Survey {
        let mut survey =
            if self.is_of_words() { Survey::words(lengths) } else { Survey::data(lengths) };
        (survey.entry, survey.result) = (self.goal.entry.clone(), self.goal.result.clone());
        survey
    }
}

#[derive(Clone)]
pub(crate) struct Symbols(pub Vec<String>);

/// A symbol may itself be a comma, as in `a,,,b`.
pub(crate) fn symbols(mut text: &str) -> Result<Symbols, &'static str> {
    let mut names = Vec::new();
    loop {
        let end = if text.starts_with(',') { 1 } else { text.find(',').unwrap_or(text.len()) };
        let (symbol, rest) = text.split_at(end);
        names.push(if symbol.trim().is_empty() { symbol } else { symbol.trim() }.to_owned());
        match rest.strip_prefix(',') {
            Some(rest) => text = rest,
            None if rest.is_empty() && !symbol.is_empty() => return Ok(Symbols(names)),
            None => return Err("expected symbols with a comma between each two, such as a,b,c"),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok();
    let seconds = number.filter(|seconds| *seconds >= 0.0 && seconds.is_finite());
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// K, M, G and T are powers of 1024, with or without `B` or `iB`.
fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let (number, unit) =
        text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|it| *it == prefix);
    let number = number.trim().parse::<f64>().ok();
    let bytes = number.zip(power).map(|(number, power)| number * 1024f64.powi(power as i32));
    let bytes = bytes.filter(|bytes| *bytes >= 1.0).ok_or("expected a size such as 512M or 2G")?;
    Ok(bytes as u64)
}
