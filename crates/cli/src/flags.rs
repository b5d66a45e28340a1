//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use consfree_syntax::{Code, Source};

use crate::query::START;
use crate::read::read_source;
use crate::survey::MAX_LENGTH;
use crate::{Closures, Engine, Error, Options, Query};

#[derive(Args)]
#[group(id = "query", required = true, multiple = false)]
struct QueryForm {
    /// The bits that `start` is applied to, such as 0110; "" is the empty word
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
pub(super) struct QueryFlags {
    /// A .cf, .ari or .trs file
    pub program: PathBuf,
    #[command(flatten)]
    form: QueryForm,
    /// The symbol that the word is given to
    #[arg(long, value_name = "NAME", default_value = START)]
    entry: String,
}

impl QueryFlags {
    pub fn query(&self) -> Result<Query, Error> {
        let QueryForm { word, word_file, term, term_file } = &self.form;
        let source = match word_file.as_ref().or(term_file.as_ref()) {
            Some(path) if path.as_os_str() == "-" && *path == self.program => {
                return Err(Error::placeless(
                    Code::Usage,
                    "the program and the query cannot both be standard input",
                ));
            }
            Some(path) => read_source(path)?,
            None if word.is_some() => {
                Arc::new(Source::new("<word>", word.clone().unwrap_or_default()))
            }
            None => Arc::new(Source::new("<term>", term.clone().unwrap_or_default())),
        };
        Ok(if word.is_some() || word_file.is_some() {
            Query::of_word(source, &self.entry)
        } else {
            Query::of_term(source)
        })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop at this much memory, such as 512M or 2G [default: half of what is free]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
}

impl LimitFlags {
    pub fn options(&self) -> Options {
        Options { timeout: self.timeout, max_memory: self.max_memory, ..Options::default() }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    /// A Datalog fixpoint over the statements that the query needs
    Demand,
    /// The paper's Algorithm 1 to the letter, for small inputs
    Exhaustive,
    /// The paper's reduction clauses, to a bound on depth
    Reducer,
}

#[derive(Clone, Copy, ValueEnum)]
enum ClosuresName {
    /// Whichever finishes first; always stops
    Auto,
    /// A symbol and its arguments; does not stop if closures nest without bound
    Name,
    /// A set of (argument, result) pairs; always stops
    Graph,
}

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub(super) struct ClosureFlags {
    /// How the demand engine represents functions
    #[arg(long, value_name = "MODE", default_value = "auto")]
    closures: ClosuresName,
    #[command(flatten)]
    limits: LimitFlags,
}

impl ClosureFlags {
    pub fn options(&self) -> Options {
        let closures = match self.closures {
            ClosuresName::Auto => Closures::Auto,
            ClosuresName::Name => Closures::Name,
            ClosuresName::Graph => Closures::Graph,
        };
        Options { closures, ..self.limits.options() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub(super) struct EngineFlags {
    /// The evaluator
    #[arg(long, default_value = "demand")]
    engine: EngineName,
    /// Table every call of the source, and wait for each in a frame
    #[arg(long, alias = "no-optimize")]
    no_optimise: bool,
    /// The reducer's bound on nested calls [default: 1048576]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    #[command(flatten)]
    closures: ClosureFlags,
}

impl EngineFlags {
    pub fn options(&self) -> Options {
        let engine = match self.engine {
            EngineName::Demand => Engine::Demand,
            EngineName::Exhaustive => Engine::Exhaustive,
            EngineName::Reducer => Engine::Reducer,
        };
        let mut options =
            Options { engine, optimise: !self.no_optimise, ..self.closures.options() };
        options.reducer.depth = self.max_depth.unwrap_or(options.reducer.depth);
        options
    }
}

#[derive(Args)]
pub(super) struct JobsFlag {
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl JobsFlag {
    /// Sets up the thread pool, and returns its size.
    pub fn start(&self) -> usize {
        const MAX_JOBS: usize = 256;
        let jobs = self
            .jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get);
        // If threads cannot be had, rayon falls back on the current one.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(jobs.min(MAX_JOBS)).build_global();
        rayon::current_num_threads()
    }
}

/// The flags of a survey of inputs, apart from its greatest length.
#[derive(Args)]
pub(super) struct SurveyFlags {
    /// The least length; 0 includes the empty word [default: 1]
    #[arg(long, value_name = "M")]
    min_length: Option<usize>,
    /// The symbol that each input is given to
    #[arg(long, value_name = "NAME", default_value = START)]
    pub entry: String,
    /// The result that counts as acceptance [default: true]
    #[arg(long, value_name = "VALUE")]
    pub result: Option<String>,
    #[command(flatten)]
    pub jobs: JobsFlag,
}

impl SurveyFlags {
    pub fn lengths(&self, default_min: usize, max: usize) -> Result<RangeInclusive<usize>, Error> {
        match self.min_length {
            _ if max > MAX_LENGTH => Err(Error::placeless(
                Code::TooLarge,
                format!("{max} is past the limit of {MAX_LENGTH} on a length or size"),
            )),
            Some(min) if min > max => Err(Error::placeless(
                Code::Usage,
                format!("--min-length {min} is above the greatest length, {max}"),
            )),
            min => Ok(min.unwrap_or(default_min)..=max),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .strip_suffix('s')
        .unwrap_or(text)
        .parse::<f64>()
        .ok()
        .filter(|seconds| *seconds >= 0.0 && seconds.is_finite());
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
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes
        .filter(|bytes| *bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or("expected a size such as 512M or 2G")
}
