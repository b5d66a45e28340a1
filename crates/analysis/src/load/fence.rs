//! What a file that is not trusted may import.
//!
//! Without a fence, the one line `import "../model.cf"` would be a correct submission, and the errors
//! of `import "/etc/passwd"` would show a student that file.

use std::path::{Path, PathBuf};

use consfree_host::files;
use consfree_syntax::tree::{Declaration, Module};

use crate::terms::START;

pub(crate) struct Fence<'a> {
    /// All paths here are as [`files::identity`] gives them, so no link or `..` leads round the fence.
    folder: Option<PathBuf>,
    /// The model answer's files.
    barred: &'a [PathBuf],
    entry: &'a str,
}

impl<'a> Fence<'a> {
    /// Around the folder of `file`. What is no file, such as standard input, may import nothing.
    pub fn around(file: &Path, barred: &'a [PathBuf], entry: &'a str) -> Self {
        let file = files::identity(file).ok().filter(|it| files::is_file(it));
        // The lecturer may grade the model answer itself.
        let barred = if file.as_ref() == barred.first() { &[] } else { barred };
        Self { folder: file.and_then(|it| Some(it.parent()?.to_owned())), barred, entry }
    }

    /// Why the file with this identity may not even be opened.
    pub(super) fn bars_path(&self, identity: &Path) -> Option<&'static str> {
        if !self.folder.as_ref().is_some_and(|it| identity.starts_with(it)) {
            Some("a submission may import only from its own folder and below")
        } else {
            let is_barred = self.barred.iter().any(|it| it == identity);
            is_barred.then_some("it is part of the model answer")
        }
    }

    /// Whether the file is an answer in itself, which no other may import.
    pub(super) fn is_answer(&self, module: &Module) -> bool {
        let declared = module.declarations.iter().filter_map(|it| match it {
            Declaration::Constant { name, .. } => Some(name.name),
            other => other.symbol(),
        });
        let mut names =
            declared.map(|it| &module.tree[it]).chain(module.unread.iter().map(|it| &**it));
        names.any(|name| name == START || name == self.entry)
    }
}
