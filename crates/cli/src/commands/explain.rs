//! `consfree explain`

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::{Error, Program};
use consfree_report::html::proof_page;
use consfree_report::json::proof::{Proof, WhyNot};
use consfree_report::latex;
use consfree_report::text::proof::{self as text, Depth};

use crate::files::Output;
use crate::flags::{ClosureFlags, LatexFlag, QueryFlags, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, usage};

/// Prove that a query reaches a result, or say why it does not
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree explain dyck.cf 1100\n  consfree explain dyck.cf 1100 --json > proof.json"
)]
pub(crate) struct Explain {
    #[command(flatten)]
    query: QueryFlags,
    /// The result to prove [default: true, or else the query's only result]
    #[arg(long, value_name = "VALUE")]
    result: Option<String>,
    /// Fold the tree below this many levels; `all` also shows long runs and the prelude's steps [default: 8, or all of a short parse tree]
    #[arg(long, value_name = "N", value_parser = depth)]
    depth: Option<Depth>,
    /// Show the calls of this symbol without what they rest on; give it again for another
    #[arg(long, value_name = "SYMBOL")]
    hide: Vec<String>,
    /// Also write a page with the proof or the dead ends, beside the word and the source
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// How to print it
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,
    #[command(flatten)]
    latex: LatexFlag,
    /// Print the whole proof as JSON, which `verify` checks
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    closures: ClosureFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// An indented tree
    Text,
    /// An inference tree if it is small, and else numbered steps
    Latex,
}

fn depth(text: &str) -> Result<Depth, &'static str> {
    if text == "all" {
        Ok(Depth::All)
    } else {
        text.parse().map(Depth::Levels).or(Err("expected a number of levels, or `all`"))
    }
}

impl Explain {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let wrapping = self.latex.wrapping(self.format == Format::Latex, "latex")?;
        let options = watch(console, self.closures.options(), WhyNot::default);
        let program = self.reading.load(&self.query.program, console)?;
        let query = self.query.query()?;
        self.html.as_deref().map(Output::check).transpose()?;
        console.warn(&program.warnings_for(&query));
        let hidden = self.hidden(&program)?;
        let found = program.explain(&query, self.result.as_deref(), &options)?;
        console.begin_answer();
        if let Some(path) = &self.html {
            Output::save(path, proof_page(&program, &found, &hidden))?;
        }
        let view = text::View { depth: self.depth.unwrap_or(Depth::Default), hidden: &hidden };
        let as_text = |out: &mut dyn Write| match wrapping {
            Some(wrapping) => latex::derivation(out, &found, &program, &view, wrapping),
            None => text::write(out, &found, &program, &view),
        };
        Ok(match &found.proof {
            Some(proof) => console.answer(&Proof::from(proof), None, as_text)?,
            None => console
                .answer(&WhyNot::from(&found), found.stop.as_ref(), as_text)?
                .max(Exit::Negative),
        })
    }

    /// A name may be in backticks, and several may be parted by commas.
    fn hidden(&self, program: &Program) -> Result<Vec<String>, Error> {
        let lists = self
            .hide
            .iter()
            .map(|it| if program.has_symbol(it) { vec![&**it] } else { it.split(',').collect() });
        let names = lists.flatten().map(|name| {
            let found =
                [name, name.trim_matches('`')].into_iter().find(|it| program.has_symbol(it));
            let unknown =
                || usage(format!("--hide names `{name}`, but the program has no such symbol"));
            found.map(str::to_owned).ok_or_else(unknown)
        });
        names.collect()
    }
}
