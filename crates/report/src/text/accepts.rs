//! The inputs that a program accepts.

use std::io::{self, Write};

use crate::json::buffered;

/// One on each line. `empty_word` stands for an input that has no letters.
pub fn write_inputs(
    out: &mut dyn Write,
    inputs: &mut dyn Iterator<Item = String>,
    empty_word: &str,
) -> io::Result<()> {
    buffered(out, |out| {
        for input in inputs {
            writeln!(out, "{}", if input.is_empty() { empty_word } else { &input })?;
        }
        Ok(())
    })
}
