//! A certificate as it is stored: by names and indices alone. The doc comments of the stored types
//! become the descriptions in its schema.

use serde::{Deserialize, Serialize};

use crate::proof::StoredValue;

/// Shows that a query has no results but these. [`crate::Program::verify_evidence`] checks it.
#[derive(Clone, derive_more::Debug)]
#[debug("Certificate({:?} within {:?})", _0.query, _0.results)]
#[non_exhaustive]
pub struct Certificate(pub(crate) CertificateDocument);

impl Certificate {
    /// The query in `.cf` syntax, in full.
    pub fn query(&self) -> &str {
        &self.0.query
    }

    /// The query's results in `.cf` syntax, sorted bytewise.
    pub fn results(&self) -> &[String] {
        &self.0.results
    }
}

impl<'c> From<&'c Certificate> for &'c CertificateDocument {
    fn from(certificate: &'c Certificate) -> Self {
        &certificate.0
    }
}

/// Numbers that stand for values are indices into `values`.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct CertificateDocument {
    /// In `.cf` syntax, in full.
    pub(super) query: String,
    /// All the query's results, printed and sorted bytewise.
    pub(super) results: Vec<String>,
    /// The letters of the query that an automaton, a grammar or an expression lacks. Left out if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) foreign_letters: Vec<String>,
    pub(super) values: Vec<StoredValue<u32>>,
    pub(super) tables: Vec<Table>,
    /// Empty if all closures go by name.
    pub(super) model: Vec<Function>,
}

/// The calls of one symbol at one simple type.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Table {
    pub function: String,
    /// As `check` prints types.
    #[serde(rename = "type")]
    pub ty: String,
    pub rows: Vec<Row>,
}

/// On as many arguments as its arity, the symbol reaches nothing but these results.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Row {
    pub arguments: Vec<u32>,
    pub results: Vec<u32>,
}

/// One value that stands for several closures.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Function {
    pub closures: Vec<Closure>,
    pub applications: Vec<Application>,
}

/// A symbol with fewer arguments than its arity.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Closure {
    /// The symbol's index in `tables`.
    pub table: u32,
    pub arguments: Vec<u32>,
}

/// On this argument, none of the function's closures reaches anything but these results.
#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(super) struct Application {
    pub argument: u32,
    pub results: Vec<u32>,
}
