//! `consfree schema`, `completions` and `man`: references that are generated from the code.

use std::io::{self, Write};

use clap::builder::PossibleValuesParser;
use consfree_report::json::schema;

use crate::output::{Console, Exit, Failure};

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

/// When the commands or their flags last changed. The day of the build would make builds differ.
const MAN_DATE: &str = "2026-12-31";

impl Man {
    pub fn run(self, command: clap::Command, console: &mut Console) -> Result<Exit, Failure> {
        let out = console.out();
        let mut command = command.disable_help_subcommand(true);
        command.build();
        let page = clap_mangen::Man::new(command.clone()).title("CONSFREE").date(MAN_DATE);
        page.render_title(out)?;
        page.render_name_section(out)?;
        writeln!(out, ".SH SYNOPSIS")?;
        for command in command.get_subcommands() {
            writeln!(out, "{}\n.br", synopsis(command))?;
        }
        writeln!(out, "\\fBconsfree\\fR \\-\\-help | \\-\\-version")?;
        page.render_description_section(out)?;
        write_epilogue(out, &command, ".SH")?;
        for command in command.get_subcommands() {
            let (page, mut roff) = (clap_mangen::Man::new(command.clone()), Vec::new());
            page.render_description_section(&mut roff)?;
            page.render_options_section(&mut roff)?;
            writeln!(out, ".SH \"CONSFREE {}\"", command.get_name().to_uppercase())?;
            writeln!(out, ".SS SYNOPSIS\n{}", synopsis(command))?;
            write!(out, "{}", String::from_utf8_lossy(&roff).replace(".SH ", ".SS "))?;
            write_epilogue(out, command, ".SS")?;
        }
        Ok(Exit::Done)
    }
}

fn roff_text(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")
}

fn synopsis(command: &clap::Command) -> String {
    let (usage, name) = (command.clone().render_usage().to_string(), command.get_name());
    let arguments = usage.split_once(name).map_or("", |(_, rest)| rest);
    format!("\\fBconsfree {}\\fR{}", roff_text(name), roff_text(arguments))
}

/// What `--help` has after the options: paragraphs of a heading and some indented lines.
fn write_epilogue(out: &mut dyn Write, command: &clap::Command, heading: &str) -> io::Result<()> {
    let epilogue = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    for (title, lines) in epilogue.split("\n\n").filter_map(|it| it.split_once(":\n")) {
        writeln!(out, "{heading} \"{}\"\n.nf\n{}\n.fi", title.to_uppercase(), roff_text(lines))?;
    }
    Ok(())
}
