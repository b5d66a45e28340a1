//! Reads the files that a program imports, each of them once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use consfree_base::size::exceeds;
use consfree_host::files as host;
use consfree_syntax::tree::Module;
use consfree_syntax::{
    Code, Diagnostic, FileId, MAX_SOURCE_BYTES, Source, Sources, Span, parse_file,
};
use rustc_hash::FxHashMap;

use super::fence::Fence;
use super::format::Format;
use super::read::read_source;
use crate::diagnostics::Error;

const MAX_FILES: usize = 10_000;

pub(crate) struct Files {
    pub sources: Sources,
    /// In the order of their ids, each with the files that it imports directly.
    pub modules: Vec<(Module, Vec<FileId>)>,
    ids: FxHashMap<PathBuf, FileId>,
    bytes: usize,
    /// The errors that leave the rest of the program to be checked.
    pub faults: Vec<Diagnostic>,
}

impl Files {
    /// `main`, which was read from `source` with these `faults`, and all that it imports.
    pub fn read(
        source: &Arc<Source>,
        main: Module,
        faults: Vec<Diagnostic>,
        fence: Option<&Fence>,
    ) -> Result<Self, Error> {
        let (files, lacks_file) = Self::gather(source, main, faults, fence);
        // Each name of a missing file would be reported as unknown, so the check cannot go on.
        if lacks_file { Err(Error::new(files.sources, files.faults)) } else { Ok(files) }
    }

    /// Those that can be read, and whether any cannot.
    fn gather(
        source: &Arc<Source>,
        main: Module,
        faults: Vec<Diagnostic>,
        fence: Option<&Fence>,
    ) -> (Self, bool) {
        let identity = source.path().and_then(|path| host::identity(path).ok());
        let mut files = Self {
            sources: Sources::from(source),
            modules: vec![(main, Vec::new())],
            ids: identity.into_iter().map(|path| (path, FileId::MAIN)).collect(),
            bytes: source.text().len(),
            faults,
        };
        let (mut next, mut lacks_file) = (0, false);
        while let Some((module, _)) = files.modules.get(next) {
            // An `import` with a syntax error loses a file too.
            lacks_file |= module.unread.contains("import");
            let folder = folder_of(&files.sources[FileId::numbered(next)]);
            let paths: Vec<_> =
                module.imports().map(|(path, span)| (folder.join(path), span)).collect();
            for (path, span) in paths {
                match files.import(&path, span, fence) {
                    Ok(id) => files.modules[next].1.push(id),
                    Err(fault) => {
                        files.faults.push(fault);
                        lacks_file = true;
                    }
                }
            }
            next += 1;
        }
        (files, lacks_file)
    }

    fn import(
        &mut self,
        path: &Path,
        span: Span,
        fence: Option<&Fence>,
    ) -> Result<FileId, Diagnostic> {
        let refuse = |code, cause: &str| {
            Diagnostic::error(code, span, format!("cannot import {}: {cause}", path.display()))
        };
        let identity = host::identity(path).map_err(|error| {
            let with_ending = path.with_added_extension("cf");
            refuse(Code::Io, &error.to_string()).hint(match host::is_file(&with_ending) {
                true => "write the file's whole name, with `.cf`",
                false => "the path starts from the folder of the importing file",
            })
        })?;
        if let Some(&id) = self.ids.get(&identity) {
            return Ok(id);
        }
        if let Some(cause) = fence.and_then(|it| it.bars_path(&identity)) {
            return Err(refuse(Code::Io, cause));
        }
        if !host::is_file(&identity) {
            return Err(refuse(Code::Io, "it is not a regular file").hint("name a `.cf` file"));
        }
        if self.modules.len() == MAX_FILES {
            let cause = format!("a program has at most {MAX_FILES} files");
            return Err(refuse(Code::TooLarge, &cause));
        }
        // A file that is named `-` is not standard input.
        let path = if path == Path::new(host::STDIN) { &identity } else { path };
        let source = read_source(path).map_err(|error| {
            let fault = &error.diagnostics()[0];
            let line = fault.line().map(|line| format!("line {line}: ")).unwrap_or_default();
            let cause = fault.message().rsplit_once(&format!("{}: ", path.display()));
            refuse(fault.inner.code, &(line + cause.map_or(fault.message(), |it| it.1)))
        })?;
        if !matches!(Format::of(&source), Ok(Format::Cf)) {
            return Err(refuse(Code::Unsupported, "it is not a `.cf` program")
                .hint("`Program::convert` makes one from a rewriting system"));
        }
        self.bytes += source.text().len();
        if exceeds(self.bytes, MAX_SOURCE_BYTES) {
            let cause =
                format!("the files together pass the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
            return Err(refuse(Code::TooLarge, &cause));
        }
        let (module, faults) = parse_file(source.text(), FileId::numbered(self.modules.len()));
        if fence.is_some_and(|it| it.is_answer(&module)) {
            return Err(refuse(Code::Io, "it has a `start` of its own, so it is no helper"));
        }
        let id = self.sources.add(source);
        self.faults.extend(faults);
        self.modules.push((module, Vec::new()));
        self.ids.insert(identity, id);
        Ok(id)
    }
}

/// What a submission imports, found without checking it.
pub(crate) struct Imports {
    /// The identity of each file that the fence lets it import, directly or not.
    pub files: Vec<PathBuf>,
    /// Whether it has a `start`.
    pub is_answer: bool,
}

impl Imports {
    /// `None` if it has no imports, or cannot be read.
    pub fn of(path: &Path, fence: &Fence) -> Option<Self> {
        let source = read_source(path).ok().filter(|it| it.text().contains("import"))?;
        let (module, _) = parse_file(source.text(), FileId::MAIN);
        let is_answer = fence.is_answer(&module);
        let (files, _) = Files::gather(&source, module, Vec::new(), Some(fence));
        let imported = files.ids.into_iter().filter(|(_, id)| *id != FileId::MAIN);
        Some(Self { files: imported.map(|it| it.0).collect(), is_answer })
    }
}

/// Where a file's imports start from. For a link, that is the folder of the file behind it.
fn folder_of(source: &Source) -> PathBuf {
    let path = Path::new(source.path().unwrap_or(Path::new(source.name())));
    let target = host::behind_link(path);
    target.as_deref().unwrap_or(path).parent().unwrap_or(Path::new("")).to_owned()
}
