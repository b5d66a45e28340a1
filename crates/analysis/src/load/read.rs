//! The one place where files become text.

use std::path::Path;
use std::sync::Arc;

use consfree_base::size::{allowed, exceeds};
use consfree_host::files;
use consfree_syntax::{Code, Diagnostic, MAX_SOURCE_BYTES, Source, decode, is_binary};

use crate::diagnostics::{Error, placeless};

/// Reads a program, a word, a term, a suite or a machine. `-` is standard input.
pub(crate) fn read_source(path: &Path) -> Result<Arc<Source>, Error> {
    read_within(path, MAX_SOURCE_BYTES)
}

pub(crate) fn read_within(path: &Path, max_bytes: usize) -> Result<Arc<Source>, Error> {
    let name = files::name_of(path);
    let bytes = files::read(path, allowed(max_bytes) as u64 + 1).map_err(|error| {
        let has_twin = files::is_file(&path.with_added_extension("cf"));
        let hint = has_twin.then_some("write the file's whole name, with `.cf`");
        placeless(Code::Io, format!("cannot read {name}: {error}"), hint)
    })?;
    // A stream has no size. A large video is no text however much memory there is, so `decode` refuses it.
    let size = files::size(path).max(bytes.len());
    if size > max_bytes || (!is_binary(&bytes) && exceeds(size, max_bytes)) {
        return Err(too_large(&name, max_bytes));
    }
    match decode(bytes) {
        Ok(text) => Ok(Arc::new(Source::new(name, text).read_from(path))),
        Err(error) => {
            // The bytes are no text, so an empty line stands in for the faulty one.
            let source = Arc::new(Source::new(name, "\n".repeat(error.line - 1) + " "));
            let fault = Diagnostic::syntax(source.line_span(error.line), error.message);
            Err(Error::new(&source, [fault]))
        }
    }
}

/// Text that the caller holds, under a name such as `<term>`.
pub(crate) fn source_of(name: &str, text: &str) -> Result<Arc<Source>, Error> {
    if text.len() > MAX_SOURCE_BYTES {
        return Err(too_large(name, MAX_SOURCE_BYTES));
    }
    Ok(Arc::new(Source::new(name, text)))
}

fn too_large(name: &str, max_bytes: usize) -> Error {
    let message = format!("{name} is larger than the limit of {} MiB", max_bytes >> 20);
    placeless(Code::TooLarge, message, None)
}

/// Whether the file's name ends in `suffix`, in any letter case.
pub(crate) fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().ends_with(suffix))
}
