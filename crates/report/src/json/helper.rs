//! The symbols that stand for lambdas, `case`, `let` and guards.

use consfree_analysis as analysis;
use schemars::JsonSchema;
use serde::Serialize;

/// A symbol that no file declares.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Helper {
    /// Such as `f.case2`. Only an edit to the rules of `f` changes it.
    name: String,
    #[schemars(extend("enum" = ["lambda", "case", "let", "guards"]))]
    form: &'static str,
    /// What messages call it.
    pub label: String,
    file: String,
    line: usize,
    column: usize,
    /// The variables that are its first arguments.
    captured: Vec<String>,
}

impl From<&analysis::Helper> for Helper {
    fn from(helper: &analysis::Helper) -> Self {
        let start = helper.place.start();
        Self {
            name: helper.name.clone(),
            form: helper.form,
            label: helper.label.clone(),
            file: helper.place.file().to_owned(),
            line: start.line,
            column: start.column,
            captured: helper.captured.clone(),
        }
    }
}

pub fn helpers(helpers: &[analysis::Helper]) -> Vec<Helper> {
    helpers.iter().map(Helper::from).collect()
}
