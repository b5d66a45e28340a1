//! `consfree schema`, `completions` and `man`: references that are generated from the code.

use std::io::Write;

use clap::builder::PossibleValuesParser;
use consfree_report::json::schema;

use crate::console::{Console, Exit, Failure};

/// Print the JSON Schema of one of the JSON outputs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree schema facts")]
pub(crate) struct Schema {
    /// The output: a command's, or `error` for any command that exits with 2
    #[arg(value_parser = PossibleValuesParser::new(schema::names()))]
    output: String,
}

impl Schema {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        writeln!(console.out(), "{}", schema::text(&self.output).expect("the name was checked"))?;
        Ok(Exit::Done)
    }
}

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree completions bash > ~/.local/share/bash-completion/completions/consfree"
)]
pub(crate) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut command: clap::Command, console: &mut Console) -> Result<Exit, Failure> {
        // Into memory first, because the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "consfree", &mut script);
        console.out().write_all(&script)?;
        Ok(Exit::Done)
    }
}

/// Print the manual page, with every command
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree man | man -l -")]
pub(crate) struct Man {}

impl Man {
    pub fn run(self, command: clap::Command, console: &mut Console) -> Result<Exit, Failure> {
        let out = console.out();
        let mut command = command.disable_help_subcommand(true);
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
