//! Facts, proofs and certificates as the JSON that the command line writes.
//!
//! ```
//! use consfree::{Options, Program, Query, SavedProof, json};
//!
//! let (program, options) = (Program::parse("start (x :: xs) -> x")?, Options::default());
//! let mut text = Vec::new();
//! json::write_proof(&mut text, &program.explain(&Query::word("1"), None, &options)?.proof.unwrap())?;
//! let saved = SavedProof::parse(std::str::from_utf8(&text)?)?;
//! assert_eq!(program.verify(&saved, &options).valid, Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::io::{self, Write};

use consfree_analysis::{Certificate, Facts, Proof, Stop};
use consfree_report::json::{self, Body};

/// Writes the document of `consfree facts`.
pub fn write_facts(mut out: impl Write, facts: &Facts) -> io::Result<()> {
    json::facts::Facts::from(facts).write(&mut out, facts.stop().map(Stop::diagnostic).as_slice())
}

/// Writes the document of `consfree explain --json`, which [`crate::SavedProof`] reads.
pub fn write_proof(mut out: impl Write, proof: &Proof) -> io::Result<()> {
    json::proof::Proof::from(proof).write(&mut out, &[])
}

/// Writes the document of `consfree certify`, which [`crate::Evidence`] reads.
pub fn write_certificate(mut out: impl Write, certificate: &Certificate) -> io::Result<()> {
    json::certificate::Certificate::from(certificate).write(&mut out, &[])
}
