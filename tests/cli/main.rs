//! The binary as a user runs it.

mod accepts;
mod check;
mod corpus;
mod explain;
mod facts;
mod files;
mod limits;
mod machines;
mod manual;
mod pipelines;
mod rewriting;
mod run;
mod scale;
mod suite;
mod symbolic;
#[cfg(unix)]
mod transcripts;
mod user;
