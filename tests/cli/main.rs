//! The binary as a user runs it.

#![allow(clippy::disallowed_methods, reason = "only the library must run in a browser")]

mod accepts;
mod automata;
mod batch;
mod certificates;
mod check;
mod classes;
mod convert;
mod corpus;
mod describe;
mod explain;
mod facts;
mod families;
mod files;
mod forms;
mod grade;
mod imports;
mod latex;
mod letters;
mod limits;
mod lower;
mod machines;
mod manual;
mod notations;
mod pipelines;
mod races;
mod reading;
mod rewriting;
mod run;
mod scale;
mod subset;
mod suite;
mod symbolic;
mod tables;
#[cfg(unix)]
mod transcripts;
mod user;
mod warnings;
