//! `consfree explain`

use std::io::{self, Write};
use std::path::PathBuf;

use consfree_datalog::{Explanation, explain};

use super::console::{Console, Exit, Failure, counted};
use super::files::Output;
use super::flags::{ClosureFlags, QueryFlags};
use super::watchdog::watch;
use super::why_not;
use crate::Program;
use crate::derivation::Derivation;
use crate::evaluate::print_results;
use crate::html::proof_page;
use crate::json::proof::{Proof, WhyNot};
use crate::json::{TEXT_LENGTH, shortened};
use crate::query::result_value;

/// Deeper levels are numbered instead of indented, so that output stays linear in the proof.
const MAX_INDENT: usize = 30;

/// Prove that a query reaches a result, or say why it does not
#[derive(clap::Args)]
#[command(
    override_usage = "consfree explain [OPTIONS] <PROGRAM> <WORD | --word-file FILE | --term TERM | --term-file FILE>"
)]
#[command(
    after_help = "Example:\n  consfree explain dyck.cf 1100\n  consfree explain dyck.cf 1100 --json > proof.json"
)]
pub(super) struct Explain {
    #[command(flatten)]
    query: QueryFlags,
    /// The result to prove [default: true, or else the query's only result]
    #[arg(long, value_name = "VALUE")]
    result: Option<String>,
    /// Fold the tree below this many levels; `all` folds nothing
    #[arg(long, value_name = "N", default_value = "8", value_parser = depth)]
    depth: usize,
    /// Also write a page with the proof as a tree that unfolds
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print the whole proof as JSON, which `verify` checks
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    closures: ClosureFlags,
}

fn depth(text: &str) -> Result<usize, &'static str> {
    if text == "all" {
        Ok(usize::MAX)
    } else {
        text.parse().or(Err("expected a number of levels, or `all`"))
    }
}

impl Explain {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = self.closures.options();
        let budget = options.budget();
        watch(console, &budget, WhyNot::default);
        self.html.as_deref().map(Output::check).transpose()?;
        let program = Program::load(&self.query.program)?;
        let asked = self.query.query()?;
        let (query, input) = asked.prepare(&program)?;
        let wanted = match &self.result {
            Some(text) => Some(result_value(&query, text)?),
            None => query.result_value("true").ok(),
        };
        let text = asked.text(&query, &input);
        let wanted_text = wanted.as_ref().map(|datum| datum.print(&program.checked));
        let explanation = explain(
            &query,
            input.clone(),
            options.representation(),
            wanted.as_ref(),
            self.result.is_none(),
            &budget,
        );

        let mut answer = WhyNot { query: text, wanted: wanted_text, ..WhyNot::default() };
        let stop = match explanation {
            Ok(Explanation::Proved(proof)) => {
                return self.proved(
                    Derivation { program: &program, proof: &proof },
                    &answer,
                    console,
                );
            }
            Ok(Explanation::Unreached { values, results }) => {
                let stop;
                (answer.results, stop) = print_results(&program.checked, &values, results, &budget);
                console.begin_answer();
                why_not::add_dead_ends(&mut answer, &program, &query, input, &budget);
                stop
            }
            Err(stop) => Some(stop),
        };
        answer.complete = stop.is_none();
        let summary = why_not::describe(&answer, &program);
        self.html
            .as_ref()
            .map(|path| Output::save(path, proof_page(&program, &summary, None)))
            .transpose()?;
        let exit = console.answer(&answer, stop.map(|stop| (stop.into(), &budget)), |out| {
            out.write_all(summary.as_bytes())
        })?;
        Ok(exit.max(Exit::Negative))
    }

    fn proved(
        &self,
        derivation: Derivation,
        asked: &WhyNot,
        console: &mut Console,
    ) -> Result<Exit, Failure> {
        console.begin_answer();
        let Derivation { program, proof } = derivation;
        let (query, result) = (shortened(&asked.query, TEXT_LENGTH), derivation.result());
        let mut summary =
            format!("{query} reaches {result}, in {}.\n", counted(proof.steps.len(), "step"));
        if self.result.is_none() && asked.wanted.as_ref().is_some_and(|wanted| *wanted != result) {
            summary +=
                "That is its only result; `--result true` says why it does not reach true.\n";
        }
        self.html
            .as_ref()
            .map(|path| Output::save(path, proof_page(program, &summary, Some(derivation))))
            .transpose()?;
        let answer = Proof::new(&program.checked, &asked.query, proof);
        Ok(console.answer(&answer, None, |out| {
            writeln!(out, "{summary}")?;
            write_tree(derivation, self.depth, out)
        })?)
    }
}

/// Each step is numbered by its index in the JSON, and is shown in full only once.
fn write_tree(derivation: Derivation, max_depth: usize, out: &mut dyn Write) -> io::Result<()> {
    let steps = &derivation.proof.steps;
    let mut is_shown = vec![false; steps.len()];
    let mut has_folded = max_depth == 0 && !steps.is_empty();
    let mut pending: Vec<_> = derivation
        .proof
        .premises
        .iter()
        .rev()
        .filter(|_| max_depth > 0)
        .map(|&step| (step, 0))
        .collect();
    while let Some((index, depth)) = pending.pop() {
        let step = &steps[index];
        write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(out, "(level {}) ", depth + 1)?;
        }
        if is_shown[index] {
            writeln!(out, "#{index} as above")?;
            continue;
        }
        let folds = depth + 1 == max_depth && !step.premises.is_empty();
        writeln!(
            out,
            "#{index} {}  ({}){}",
            derivation.claim(step),
            derivation.rule(step),
            if folds { " …" } else { "" }
        )?;
        has_folded |= folds;
        if !folds {
            is_shown[index] = true;
            pending.extend(step.premises.iter().rev().map(|&premise| (premise, depth + 1)));
        }
    }
    if has_folded {
        writeln!(out, "\nSteps below level {max_depth} are folded (…); `--depth all` shows them.")?;
    }
    Ok(())
}
