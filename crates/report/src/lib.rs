//! The library's answers as JSON, TSV, JUnit XML, LaTeX, pages and text. It writes to no file of its own.
//!
//! Start at [`json`], which has a type for each command's document; [`tsv`] writes the same facts as
//! rows. [`text`], [`html`] and [`latex`] are for people. They share `outline` and `retold`, which decide
//! how a proof is shown, and `rounds`, which does that for a table. [`automaton`] has an automaton's
//! file formats and its drawing, [`junit`] the report of a suite, and [`grades`] those of a class.
//!
//! Internal to `consfree`: only that crate's API is stable.

pub mod automaton;
pub mod grades;
pub mod html;
pub mod json;
pub mod junit;
pub mod latex;
mod outline;
mod retold;
mod rounds;
pub mod text;
pub mod tsv;
