//! The lines of a file or a pipe, as they come, so that another program can ask and wait for each answer.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use consfree_analysis::Error;
use consfree_analysis::internal::{Code, MAX_SOURCE_BYTES, decode, placeless};
use consfree_host::files;

/// How many lines are read ahead.
const BACKLOG: usize = 64;

/// A thread reads them, so that whoever waits for one can still see a Ctrl-C. An error is the last.
pub(crate) fn lines(path: &Path) -> Receiver<Result<String, Error>> {
    let ((sender, receiver), path) = (sync_channel(BACKLOG), path.to_owned());
    std::thread::spawn(move || {
        if let Err(error) = send_lines(&path, &sender) {
            // Nobody listens if the command has ended.
            let _ = sender.send(Err(error));
        }
    });
    receiver
}

fn send_lines(path: &Path, sender: &SyncSender<Result<String, Error>>) -> Result<(), Error> {
    let name = files::name_of(path);
    let unreadable =
        |error: io::Error| placeless(Code::Io, format!("cannot read {name}: {error}"), None);
    let mut reader = BufReader::new(files::open(path).map_err(unreadable)?);
    // In UTF-16 a byte 10 need not end a line, so such a text is taken whole.
    let start = reader.fill_buf().map_err(unreadable)?;
    let is_wide = matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]);
    let mut count = 0;
    loop {
        let (mut bytes, mut limited) =
            (Vec::new(), reader.by_ref().take(MAX_SOURCE_BYTES as u64 + 1));
        let read = if is_wide {
            limited.read_to_end(&mut bytes)
        } else {
            limited.read_until(b'\n', &mut bytes)
        };
        let fault = |code, line: usize, cause: &str| {
            placeless(code, format!("line {} of {name}: {cause}", count + line), None)
        };
        match read.map_err(unreadable)? {
            0 => return Ok(()),
            1..=MAX_SOURCE_BYTES => {}
            _ => {
                let cause =
                    format!("this is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
                return Err(fault(Code::TooLarge, 1, &cause));
            }
        }
        let text =
            decode(bytes).map_err(|error| fault(Code::Syntax, error.line, &error.message))?;
        for line in text.replace("\r\n", "\n").split_terminator(['\n', '\r']) {
            count += 1;
            if sender.send(Ok(line.to_owned())).is_err() {
                return Ok(());
            }
        }
    }
}
