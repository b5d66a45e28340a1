//! Reads a submission, whatever its student has called it.

use std::path::Path;

use super::entry::Entry;
use super::exercise::Reference;
use crate::diagnostics::Error;
use crate::load::{Fence, Program, read_source};
use crate::terms::START;

impl Reference {
    pub fn fence(&self, submission: &Path) -> Fence<'_> {
        Fence::around(submission, &self.files, &self.model.name)
    }

    pub fn read_submission(&self, path: &Path) -> Result<Entry, Error> {
        let program = match Program::of_expression(path, &path.to_string_lossy(), &self.reading) {
            Some(expression) => expression?,
            None => Program::of_submission(&read_source(path)?, &self.reading, &self.fence(path))?,
        };
        let name = &self.model.name;
        let has_entry = program.translation.is_none() && program.has_symbol(name);
        Entry::new(program, if has_entry { name } else { START })
    }
}
