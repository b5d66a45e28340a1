//! The order in which the passes run.

use consfree_syntax::tree::Module;
use consfree_syntax::{Code, Diagnostic};

use crate::core::instances::Instances;
use crate::translate::translate;
use crate::typing::infer::infer_program;
use crate::{File, Program};

impl Program {
    /// Checks a module that imports nothing.
    pub fn check(module: &Module) -> Result<Self, Vec<Diagnostic>> {
        Self::check_files(&[File { module, imports: &[] }])
    }

    /// Checks the files, which are in the order of their ids. Each check goes on past errors, so
    /// the list of them is as full as can be.
    pub fn check_files(files: &[File]) -> Result<Self, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let mut program = translate(files, &mut errors);
        let groups = infer_program(&mut program, 0, &mut errors);
        if errors.is_empty() {
            match Instances::of_program(&program, &groups) {
                Ok(instances) => return Ok(Self { instances, ..program }),
                Err(error) => errors.push(error),
            }
        }
        if program.has_built_ins() {
            hint_at_infix(files, &mut errors);
        }
        errors.sort_by_key(|error| (error.span.file, error.span.start));
        Err(errors)
    }
}

/// Haskell's ``x `elem` xs`` parses here too, as `x` applied to two arguments.
fn hint_at_infix(files: &[File], errors: &mut [Diagnostic]) {
    let mut spans: Vec<_> =
        files.iter().flat_map(|it| it.module.tree.infix_applications()).collect();
    spans.sort_unstable();
    for error in errors.iter_mut().filter(|it| matches!(it.code, Code::Type | Code::NotConsFree)) {
        let at = error.span;
        let before =
            &spans[..spans.partition_point(|it| (it.file, it.start) <= (at.file, at.start))];
        if before.last().is_some_and(|it| it.file == at.file && at.end <= it.end) {
            error.hint =
                Some("backticks only quote a name: write `f a b`, with `f` first".to_owned());
        }
    }
}
