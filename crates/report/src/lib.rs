//! The library's answers as JSON, TSV, JUnit XML, pages and text. It writes to no file of its own.
//!
//! Start at [`json`], which has a type for each command's document; [`tsv`] writes the same facts as
//! rows. [`text`] and [`html`] are for people, and share `outline`, which decides how a proof is
//! shown, and `rounds` for a table. [`automaton`] has an automaton's file formats and its drawing, and [`junit`] the report of a suite.
//!
//! Internal to `consfree`: only that crate's API is stable.

pub mod automaton;
pub mod html;
pub mod json;
pub mod junit;
mod outline;
mod retold;
mod rounds;
pub mod text;
pub mod tsv;
