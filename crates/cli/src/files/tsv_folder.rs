//! The folder of a TSV dump.

use std::path::Path;

use consfree_analysis::Error;
use consfree_report::tsv::{Dump, Sink, Style};

use super::draft::{Output, cannot_write, check_removable};
use super::old_dump;

struct Folder<'p> {
    path: &'p Path,
    names: Vec<&'static str>,
    files: Vec<Output>,
}

impl Sink for Folder<'_> {
    fn open(&mut self, name: &'static str) -> Result<(), Error> {
        self.files.push(Output::create(&self.path.join(format!("{name}.tsv")))?);
        self.names.push(name);
        Ok(())
    }

    fn write(&mut self, file: usize, line: &str) -> Result<(), Error> {
        self.files[file].write(line)
    }
}

/// No file replaces an old one until all are written. Then what is left of an earlier dump goes.
pub(crate) fn save(
    path: &Path,
    style: Style,
    write: impl FnOnce(Dump) -> Result<(), Error>,
) -> Result<(), Error> {
    std::fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))?;
    let mut folder = Folder { path, names: Vec::new(), files: Vec::new() };
    write(Dump::new(&mut folder, style))?;
    let stale = old_dump::files(path, &folder.names);
    stale.iter().try_for_each(|path| check_removable(path))?;
    Output::commit_all(folder.files)?;
    stale
        .iter()
        .try_for_each(|path| std::fs::remove_file(path).map_err(|error| cannot_write(path, &error)))
}
