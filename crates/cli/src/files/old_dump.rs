//! Tells the files of an earlier TSV dump from other files in its folder.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use consfree_analysis::internal::{DEMAND_INPUT, EXHAUSTIVE_INPUT, Heading};
use consfree_base::distinct;
use consfree_report::tsv::{FACTS, STATEMENTS, VALUES};

/// The relations that a dump can have, in the groups that are written together.
const GROUPS: [&[Heading]; 5] = [&VALUES, &FACTS, &STATEMENTS, &DEMAND_INPUT, &EXHAUSTIVE_INPUT];

/// The relations that some dump left in `folder`, apart from those named in `except`.
///
/// Anyone may call a file `type.tsv`. It is ours if it starts with our header; or, for a dump
/// without headers, if its first row fits and the rest of its group is there.
pub(crate) fn files(folder: &Path, except: &[&str]) -> Vec<PathBuf> {
    let path = |name: &str| folder.join(format!("{name}.tsv"));
    let mut found = Vec::new();
    for group in GROUPS {
        let is_whole = group.iter().all(|(name, _)| path(name).is_file());
        for (name, columns) in group.iter().filter(|(name, _)| !except.contains(name)) {
            let Some(line) = first_line(&path(name)) else { continue };
            let is_header = line.split('\t').eq(columns.split(' '));
            if is_header || (is_whole && is_row(&line, columns)) {
                found.push(path(name));
            }
        }
    }
    distinct(found)
}

/// A row starts with a number or an engine. An empty relation has an empty first line.
fn is_row(line: &str, columns: &str) -> bool {
    let starts_well = line.starts_with(|c: char| c.is_ascii_digit())
        || line.starts_with("demand\t")
        || line.starts_with("exhaustive\t");
    line.is_empty() || (starts_well && line.split('\t').count() == columns.split(' ').count())
}

fn first_line(path: &Path) -> Option<String> {
    const MAX_BYTES: u64 = 1 << 24;
    if !path.is_file() {
        return None;
    }
    let mut lines = BufReader::new(File::open(path).ok()?.take(MAX_BYTES)).lines();
    lines.next().unwrap_or(Ok(String::new())).ok()
}
