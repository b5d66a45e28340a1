//! Derivations, rules and automata as LaTeX, to be pasted into a paper.
//!
//! Each is a fragment that defines no macro, and is plain ASCII. `escape` makes any text safe, and
//! `formula` sets terms in the paper's style and breaks them into lines.

mod derivation;
mod escape;
mod formula;
mod rules;
mod tikz;

use std::io::{self, Write};

pub use derivation::derivation;
pub use rules::rules;
pub use tikz::{check_drawable, tikz};

/// How much is written around the content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrapping {
    /// A comment that names the packages which it needs.
    Fragment,
    /// A whole document.
    Standalone,
}

impl Wrapping {
    fn write(
        self,
        out: &mut dyn Write,
        preamble: &str,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if self == Self::Fragment {
            writeln!(out, "% Needs {preamble}")?;
            return content(out);
        }
        writeln!(out, "\\documentclass{{article}}\n{preamble}\n\\begin{{document}}")?;
        content(out)?;
        writeln!(out, "\\end{{document}}")
    }
}

/// Centres `content`, and shrinks it if it is wider than the text. It needs `graphicx`.
fn write_fitted(out: &mut dyn Write, content: &str) -> io::Result<()> {
    let fit = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
    writeln!(out, "\\begin{{center}}\n{fit}{{%\n{content}}}\n\\end{{center}}")
}
