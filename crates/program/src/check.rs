//! The order in which the passes run.

use consfree_syntax::tree::Module;
use consfree_syntax::{Code, Diagnostic};

use crate::core::instances::Instances;
use crate::translate::{ConstantSignatures, translate};
use crate::typing::infer::infer_program;
use crate::typing::letters::{MAX_HINTED, hint_at_letter};
use crate::{ParsedFile, Program};

/// Why a program does not check.
struct CheckFailure {
    errors: Vec<Diagnostic>,
    /// Whether a constant's signature narrows its type, and so may be the cause.
    has_narrowed_constant: bool,
}

impl Program {
    /// Checks a module that imports nothing.
    pub fn check(module: &Module) -> Result<Self, Vec<Diagnostic>> {
        Self::check_files(&[ParsedFile { module, imports: &[] }])
    }

    /// Checks the files, which are in the order of their ids. Each check goes on past errors, so
    /// the list of them is as full as can be. A module that had syntax errors always fails. The
    /// parser has reported those, so the list may then be empty.
    pub fn check_files(files: &[ParsedFile]) -> Result<Self, Vec<Diagnostic>> {
        let clashes = match Self::check_with(files, ConstantSignatures::Enforced) {
            Ok(program) => return Ok(program),
            Err(CheckFailure { errors, has_narrowed_constant: true }) => errors,
            Err(CheckFailure { errors, .. }) => return Err(errors),
        };
        // A program that uses a constant against its signature must still load, as earlier
        // releases read it. So try again without those signatures, and only warn.
        let mut program =
            Self::check_with(files, ConstantSignatures::Ignored).map_err(|it| it.errors)?;
        program.file_warnings.extend(clashes.into_iter().map(|clash| {
            let message = format!("with the signatures of the constants, {}", clash.message);
            Diagnostic::warning(Code::ConstantSignature, clash.span, message).hint(
                "they are ignored for now; mend this use, or make the constant's signature general",
            )
        }));
        Ok(program)
    }

    fn check_with(
        files: &[ParsedFile],
        signatures: ConstantSignatures,
    ) -> Result<Self, CheckFailure> {
        let mut errors = Vec::new();
        let mut program = translate(files, signatures, &mut errors);
        let groups = infer_program(&mut program, 0, &mut errors);
        if errors.is_empty() && program.unread.is_empty() {
            match Instances::of_program(&program, &groups) {
                Ok(instances) => return Ok(Self { instances: instances.into(), ..program }),
                Err(error) => errors.push(error),
            }
        }
        if program.has_built_ins() {
            errors.iter_mut().take(MAX_HINTED).for_each(|error| hint_at_letter(&program, error));
            hint_at_infix(files, &mut errors);
        }
        Diagnostic::sort(&mut errors);
        let mut values = program.constants.iter().filter_map(|it| it.value.as_ref());
        let has_narrowed_constant = values.any(|value| value[value.body()].signature.is_some());
        Err(CheckFailure { errors, has_narrowed_constant })
    }
}

/// Haskell's ``x `elem` xs`` parses here too, as `x` applied to two arguments.
fn hint_at_infix(files: &[ParsedFile], errors: &mut [Diagnostic]) {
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
