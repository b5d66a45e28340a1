//! Standard output and standard error, and how a command ends.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use consfree_program::Budget;
use consfree_syntax::Code;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde::Serialize;

use crate::evaluate::Halt;
use crate::json::{Document, NoAnswer};
use crate::render::render_all;
use crate::{Diagnostic, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Done = 0,
    Negative = 1,
    BadInput = 2,
    Limit = 3,
}

pub(super) enum Failure {
    Input(Error),
    Stdout(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Stdout(error)
    }
}

/// Decides whether the command or its watchdog gives the answer, so that there is exactly one.
#[derive(Clone, Default)]
pub(super) struct Turn(Arc<AtomicBool>);

impl Turn {
    /// Whether the caller is the first to ask.
    pub fn take(&self) -> bool {
        !self.0.swap(true, Ordering::SeqCst)
    }
}

pub(super) struct Console {
    stdout: BufWriter<Stdout>,
    wants_json: bool,
    pub turn: Turn,
    has_turn: bool,
    has_document: bool,
}

impl Console {
    pub fn new(wants_json: bool) -> Self {
        let stdout = BufWriter::with_capacity(1 << 16, io::stdout());
        Self { stdout, wants_json, turn: Turn::default(), has_turn: false, has_document: false }
    }

    pub fn wants_json(&self) -> bool {
        self.wants_json
    }

    /// Says that the answer is known. From here on the watchdog does not end the process.
    pub fn begin_answer(&mut self) {
        if !std::mem::replace(&mut self.has_turn, true) && !self.turn.take() {
            // The watchdog is answering, and will exit.
            loop {
                std::thread::park();
            }
        }
    }

    pub fn out(&mut self) -> &mut impl Write {
        self.begin_answer();
        &mut self.stdout
    }

    /// Writes one JSON document, on one line.
    pub fn json(&mut self, document: &Document<impl Serialize>) -> io::Result<()> {
        self.has_document = true;
        serde_json::to_writer(self.out(), document)?;
        writeln!(self.stdout)
    }

    /// Writes to standard error, after all that is waiting for standard output.
    pub fn note(&mut self, text: &str) {
        self.begin_answer();
        // A failed flush keeps its bytes, so `finish` meets the same error. A failed standard
        // error has nowhere to be reported.
        let _ = self.stdout.flush();
        let _ = anstream::stderr().write_all(text.as_bytes());
    }

    pub fn report(&mut self, diagnostics: &[Diagnostic]) {
        if !diagnostics.is_empty() {
            self.note(&render_all(diagnostics));
        }
    }

    /// Gives an answer as JSON or as text, and then says which limit, if any, cut it short.
    pub fn answer<T: Serialize>(
        &mut self,
        answer: &T,
        halt: Option<(Halt, &Budget)>,
        as_text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Exit> {
        let diagnostics = Vec::from_iter(halt.map(|(halt, budget)| halt.diagnostic(budget)));
        if self.wants_json {
            self.json(&Document::new(answer, &diagnostics))
        } else {
            as_text(self.out())
        }?;
        self.report(&diagnostics);
        Ok(if diagnostics.is_empty() { Exit::Done } else { Exit::Limit })
    }

    pub fn finish(mut self, outcome: Result<Exit, Failure>) -> Exit {
        let written = match outcome {
            Ok(exit) => Ok(exit),
            Err(Failure::Stdout(error)) => Err(error),
            Err(Failure::Input(error)) => {
                self.report(error.diagnostics());
                let needs_document = self.wants_json && !self.has_document;
                let document = Document::new(NoAnswer {}, error.diagnostics());
                if needs_document { self.json(&document) } else { Ok(()) }.map(|()| Exit::BadInput)
            }
        };
        match written.and_then(|exit| self.out().flush().map(|()| exit)) {
            Ok(exit) => exit,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Exit::Done,
            Err(error) => {
                self.report(
                    Error::placeless(Code::Io, format!("cannot write the output: {error}"))
                        .diagnostics(),
                );
                Exit::BadInput
            }
        }
    }
}

/// Whether a person is watching standard error.
pub(super) fn is_interactive() -> bool {
    io::stderr().is_terminal()
}

/// A bar that appears on a terminal once the work has taken a moment, and never in a pipe.
pub(super) fn progress_bar() -> ProgressBar {
    let bar = ProgressBar::hidden();
    if is_interactive() {
        let style =
            ProgressStyle::with_template("{msg} {wide_bar} {human_pos}/{human_len}, {elapsed}");
        bar.set_style(style.expect("the template is valid"));
        let later = bar.downgrade();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(300));
            if let Some(bar) = later.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(100));
            }
        });
    }
    bar
}

/// `count` and a noun that takes an `s`.
pub(super) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
