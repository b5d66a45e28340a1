//! Which file sees which: its own names, and those that it imports, directly or not.

use consfree_syntax::{FileId, Span};
use fixedbitset::FixedBitSet;

#[derive(Clone, Debug)]
pub(crate) struct Visibility {
    /// By file: the files that it sees.
    seen: Vec<FixedBitSet>,
}

impl Visibility {
    /// `imports` has the direct imports of each file.
    pub fn new(imports: &[&[FileId]]) -> Self {
        let reach = |file: usize| {
            let (mut seen, mut pending) = (FixedBitSet::with_capacity(imports.len()), vec![file]);
            seen.insert(file);
            while let Some(file) = pending.pop() {
                let imported = imports[file].iter().map(|it| it.number());
                pending.extend(imported.filter(|&it| !seen.put(it)));
            }
            seen
        };
        Self { seen: (0..imports.len()).map(reach).collect() }
    }

    /// Whether `file` sees what is declared at this place. What has no place is built in.
    pub fn sees(&self, file: FileId, declared: Option<Span>) -> bool {
        match (file, declared) {
            (_, None) | (FileId::QUERY, _) => true,
            (FileId::PRELUDE, _) => false,
            (_, Some(span)) => self.seen[file.number()].contains(span.file.number()),
        }
    }
}
