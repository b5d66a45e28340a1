//! `certify`, and `verify` for its output: that a query has no other results.
//!
//! `document` is the stored format. `certify` makes one from the engine's closed table, and `verify`
//! reads one back for the checker in `reducer`.

mod certify;
mod document;
mod verify;

pub use document::{Certificate, CertificateDocument};
pub(crate) use verify::check;
