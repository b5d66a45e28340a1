//! The symbols that stand for lambdas, `case`, `let` and guards.

use consfree_program::SymbolId;

use super::program::Program;
use crate::diagnostics::Place;

/// A symbol that no file declares. Facts, proofs and statistics know it by its name.
///
/// ```
/// # use consfree_analysis as consfree;
/// let program = consfree::Program::parse("start w -> all (\\x -> x == head w) w")?;
/// let lambda = &program.helpers()[0];
/// assert_eq!((&*lambda.name, &*lambda.label), ("start.lambda1", "the lambda on line 1"));
/// assert_eq!(lambda.captured, ["w"]);
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Helper {
    /// Such as `f.case2`. Only an edit to the rules of `f` changes it.
    pub name: String,
    /// `lambda`, `case`, `let`, or `guards` for what is left when no guard holds.
    pub form: &'static str,
    /// What messages call it.
    pub label: String,
    /// Where it is written.
    pub place: Place,
    /// The variables that are its first arguments. `_` is a pattern that has no name.
    pub captured: Vec<String>,
}

impl Program {
    /// The helpers of the program, in the order in which they are written.
    pub fn helpers(&self) -> Vec<Helper> {
        self.checked.symbols().filter_map(|(id, _)| self.helper(id)).collect()
    }

    pub(crate) fn helper(&self, id: SymbolId) -> Option<Helper> {
        let symbol = &self.checked[id];
        let variables = symbol.rules.iter().flat_map(|rule| &rule.variables);
        Some(Helper {
            form: symbol.form()?.name(),
            name: symbol.name.clone(),
            label: self.checked.label(id).into_owned(),
            place: self.place(symbol.span),
            captured: variables.take(symbol.captured()).map(|it| it.name.clone()).collect(),
        })
    }
}
