//! `consfree schema`, `completions` and `man`: references that are generated from the code.

use std::io::Write;

use clap::{CommandFactory, ValueEnum};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;

use super::Arguments;
use super::console::{Console, Exit, Failure};
use crate::json::{Document, NoAnswer, answers, facts, proof};

/// Print the JSON Schema of one of the JSON outputs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree schema facts")]
pub(super) struct Schema {
    /// The output: a command's, or `error` for any command that exits with 2
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum Output {
    Check,
    Run,
    Accepts,
    Facts,
    Lowered,
    Suite,
    Explain,
    Verify,
    Equiv,
    Error,
}

/// A proof, or why there is none.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "it only describes the two documents of `explain`")]
enum Explain<'a> {
    Proof(proof::Proof<'a>),
    WhyNot(proof::WhyNot),
}

fn schema_of<T: JsonSchema>() -> schemars::Schema {
    SchemaSettings::draft2020_12()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<Document<T>>()
}

impl Schema {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let mut schema = match self.output {
            Output::Check => schema_of::<answers::Check>(),
            Output::Run => schema_of::<answers::Run>(),
            Output::Accepts => schema_of::<answers::Accepts>(),
            Output::Facts => schema_of::<facts::Facts>(),
            Output::Lowered => schema_of::<facts::Lowered>(),
            Output::Suite => schema_of::<answers::Suite>(),
            Output::Explain => schema_of::<Explain>(),
            Output::Verify => schema_of::<answers::Verify>(),
            Output::Equiv => schema_of::<answers::Equiv>(),
            Output::Error => schema_of::<NoAnswer>(),
        };
        let name =
            self.output.to_possible_value().map(|value| format!("consfree {}", value.get_name()));
        schema.insert("title".to_owned(), name.into());
        schema.remove("description");
        serde_json::to_writer_pretty(console.out(), &schema).map_err(std::io::Error::from)?;
        writeln!(console.out())?;
        Ok(Exit::Done)
    }
}

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree completions bash > ~/.local/share/bash-completion/completions/consfree"
)]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        // Into memory first, because the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "consfree", &mut script);
        console.out().write_all(&script)?;
        Ok(Exit::Done)
    }
}

/// Print the manual page, with every command
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree man | man -l -")]
pub(super) struct Man {}

impl Man {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let out = console.out();
        let mut command = Arguments::command().disable_help_subcommand(true);
        command.build();
        let page = clap_mangen::Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_extra_section(out)?;
        for command in command.get_subcommands() {
            let (page, mut roff) = (clap_mangen::Man::new(command.clone()), Vec::new());
            page.render_description_section(&mut roff)?;
            page.render_synopsis_section(&mut roff)?;
            page.render_options_section(&mut roff)?;
            page.render_extra_section(&mut roff)?;
            let subsections =
                String::from_utf8_lossy(&roff).replace(".SH ", ".SS ").replace(".SS EXTRA", ".PP");
            write!(out, ".SH \"CONSFREE {}\"\n{subsections}", command.get_name().to_uppercase())?;
        }
        Ok(Exit::Done)
    }
}
