//! The library's answers as JSON, TSV, JUnit XML, pages and text. It writes to no file of its own.
//!
//! Internal to `consfree`: only that crate's API is stable.

pub mod automaton;
pub mod html;
pub mod json;
pub mod junit;
mod outline;
pub mod text;
pub mod tsv;
