//! The inputs that a program accepts.

use std::io::{self, Write};

use consfree_analysis::Block;

use crate::json::buffered;

/// One on each line, for as long as `out` is read. `empty_word` stands for an input that has no letters.
pub fn write_inputs(
    out: &mut dyn Write,
    block: &Block,
    is_read: &dyn Fn() -> bool,
    empty_word: &str,
) -> io::Result<()> {
    buffered(out, |out| {
        for input in block.inputs().take_while(|_| is_read()) {
            writeln!(out, "{}", if input.is_empty() { empty_word } else { &input })?;
        }
        Ok(())
    })
}
