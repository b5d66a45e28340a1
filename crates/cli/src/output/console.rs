//! Standard output and standard error, and how a command ends.

use std::cell::Cell;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use consfree_analysis::internal::{Code, placeless, render_all};
use consfree_analysis::{Diagnostic, Error, Stop};
use consfree_base::wording::printable;
use consfree_report::json::{Body, NoAnswer};

use super::hints::with_flags;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Done = 0,
    Negative = 1,
    BadInput = 2,
    Limit = 3,
}

#[derive(derive_more::From)]
pub(crate) enum Failure {
    Input(Error),
    Stdout(io::Error),
}

pub(crate) fn usage(message: impl Into<String>) -> Error {
    placeless(Code::Usage, message, None)
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Speaker {
    Command,
    Watchdog,
}

/// Decides whether the command or its watchdog gives the answer, so that there is exactly one.
#[derive(Clone, Default)]
pub(crate) struct Turn(Arc<OnceLock<Speaker>>);

impl Turn {
    /// Whether `speaker` was the first to ask.
    pub fn take(&self, speaker: Speaker) -> bool {
        *self.0.get_or_init(|| speaker) == speaker
    }
}

/// Standard output. Once its reader has gone it drops what it is given, so that a command still
/// comes to its verdict.
struct Pipe {
    stdout: Stdout,
    is_closed: Rc<Cell<bool>>,
    /// Whether a terminal would obey the control characters in users' names. JSON escapes its own.
    escapes: bool,
}

impl Pipe {
    fn unless_closed<T>(
        &mut self,
        dropped: T,
        write: impl FnOnce(&mut Stdout) -> io::Result<T>,
    ) -> io::Result<T> {
        if self.is_closed.get() {
            return Ok(dropped);
        }
        match write(&mut self.stdout) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.is_closed.set(true);
                Ok(dropped)
            }
            written => written,
        }
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.escapes {
            let text = printable(&String::from_utf8_lossy(bytes));
            return self.stdout.write_all(text.as_bytes()).map(|()| bytes.len());
        }
        self.unless_closed(bytes.len(), |stdout| stdout.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed((), Stdout::flush)
    }
}

pub(crate) struct Console {
    stdout: BufWriter<Pipe>,
    wants_json: bool,
    pub turn: Turn,
    has_document: bool,
}

impl Console {
    pub fn new(wants_json: bool) -> Self {
        let escapes = io::stdout().is_terminal() && !wants_json;
        let pipe = Pipe { stdout: io::stdout(), is_closed: Rc::default(), escapes };
        let stdout = BufWriter::with_capacity(1 << 16, pipe);
        Self { stdout, wants_json, turn: Turn::default(), has_document: false }
    }

    pub fn wants_json(&self) -> bool {
        self.wants_json
    }

    /// Tells whether anything still reads standard output. A listing has no verdict to wait for.
    pub fn reader(&self) -> impl Fn() -> bool + use<> {
        let is_closed = self.stdout.get_ref().is_closed.clone();
        move || !is_closed.get()
    }

    /// Says that the answer is known. From here on the watchdog does not end the process.
    pub fn begin_answer(&mut self) {
        if !self.turn.take(Speaker::Command) {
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
    pub fn json(&mut self, answer: &dyn Body, diagnostics: &[Diagnostic]) -> io::Result<()> {
        answer.write(self.document(), &with_flags(diagnostics))
    }

    /// Standard output, for a JSON document that is written piece by piece.
    pub fn document(&mut self) -> &mut impl Write {
        self.has_document = true;
        self.out()
    }

    /// Writes to standard error, after all that is waiting for standard output.
    pub fn note(&mut self, text: &str) {
        self.styled_note(&printable(text));
    }

    fn styled_note(&mut self, text: &str) {
        self.begin_answer();
        // A failed flush keeps its bytes, so `finish` meets the same error. A failed standard
        // error has nowhere to be reported.
        let _ = self.stdout.flush();
        let _ = anstream::stderr().write_all(text.as_bytes());
    }

    pub fn report(&mut self, diagnostics: &[Diagnostic]) {
        if !diagnostics.is_empty() {
            self.styled_note(&render_all(&with_flags(diagnostics), true));
        }
    }

    /// Shows what may change the answer, before the work and without beginning to answer.
    pub fn warn(&self, warnings: &[Diagnostic]) {
        let _ = anstream::stderr().write_all(render_all(&with_flags(warnings), true).as_bytes());
    }

    /// The same for a note.
    pub fn note_early(&self, text: &str) {
        let _ = anstream::stderr().write_all(text.as_bytes());
    }

    /// Gives an answer as JSON or as text, and then says which limit, if any, cut it short.
    pub fn answer(
        &mut self,
        answer: &dyn Body,
        stop: Option<&Stop>,
        as_text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Exit> {
        let diagnostics = Vec::from_iter(stop.map(Stop::diagnostic));
        if self.wants_json { self.json(answer, &diagnostics) } else { as_text(self.out()) }?;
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
                if needs_document { self.json(&NoAnswer {}, error.diagnostics()) } else { Ok(()) }
                    .map(|()| Exit::BadInput)
            }
        };
        match written.and_then(|exit| self.out().flush().map(|()| exit)) {
            Ok(exit) => exit,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Exit::Done,
            Err(error) => {
                let message = format!("cannot write the output: {error}");
                self.report(placeless(Code::Io, message, None).diagnostics());
                Exit::BadInput
            }
        }
    }
}
