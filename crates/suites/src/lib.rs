//! The tables of a `*.suite.toml` file, as they are written. `analysis` gives them their meaning.
//!
//! Internal to `consfree`: only that crate's API is stable.

use serde::Deserialize;
use toml::Spanned;

// A generic function is compiled in its caller's crate. This wrapper keeps serde's bulky code in
// this one, which is not optimised and so builds quickly.
pub fn read(text: &str) -> Result<File, toml::de::Error> {
    toml::from_str(text)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub program: Spanned<String>,
    pub entry: Option<String>,
    #[serde(default)]
    pub alphabet: Vec<String>,
    pub empty_stack: Option<bool>,
    #[serde(default)]
    pub accept: Vec<Spanned<String>>,
    #[serde(default)]
    pub reject: Vec<Spanned<String>>,
    pub check: Option<Spanned<CheckTable>>,
    pub language: Option<Spanned<LanguageTable>>,
    pub grade: Option<Spanned<GradeTable>>,
    #[serde(default)]
    pub case: Vec<Spanned<CaseTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LanguageTable {
    pub min_length: Option<usize>,
    pub max_length: usize,
    pub count: Spanned<toml::Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseTable {
    pub name: Option<String>,
    pub word: Option<String>,
    pub term: Option<String>,
    pub entry: Option<String>,
    pub results: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GradeTable {
    pub min_length: Option<usize>,
    pub max_length: Option<usize>,
    pub points: Option<Spanned<f64>>,
    #[serde(default)]
    pub partial: bool,
    pub notations: Option<Spanned<Vec<Spanned<String>>>>,
    #[serde(default)]
    pub deterministic: bool,
    pub max_states: Option<usize>,
    pub class: Option<Spanned<String>>,
    pub family: Option<Family>,
    pub empty_stack: Option<bool>,
    pub time: Option<Spanned<String>>,
}

#[derive(Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckTable {
    pub cons_free: Option<bool>,
    pub notation: Option<String>,
    pub letters: Option<Vec<String>>,
    pub deterministic: Option<bool>,
    pub data_order: Option<u32>,
    pub arrow_depth: Option<u32>,
    pub unary_variables: Option<bool>,
    pub time_bound: Option<String>,
    /// `"none"` expects that there is no bound, since TOML has no null.
    pub space_bound: Option<String>,
    pub class: Option<String>,
    pub degree: Option<Degree>,
    pub family: Option<Family>,
    pub symbols: Option<Vec<Symbol>>,
    pub errors: Option<Vec<Spanned<String>>>,
    pub warnings: Option<Vec<Spanned<String>>>,
}

/// A number, or the word `"none"` to expect that there is no degree.
#[derive(PartialEq, Deserialize)]
#[serde(untagged, expecting = "a degree is a number, or \"none\"")]
pub enum Degree {
    Number(usize),
    Word(String),
}

#[derive(PartialEq, Deserialize)]
pub struct Symbol {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub arity: usize,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    Regular,
    ContextFree,
    None,
}
