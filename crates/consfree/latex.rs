//! Rules, derivations and automata as the LaTeX that the command line prints.
//!
//! ```
//! use consfree::latex::{self, Wrapping};
//! use consfree::{Options, Program, Query};
//!
//! let (program, options) = (Program::parse("start (x :: xs) -> x")?, Options::default());
//! assert!(latex::rules(&program, Wrapping::Fragment)?.contains(r"& \to x"));
//!
//! let found = program.explain(&Query::word("1"), None, &options)?;
//! assert!(latex::derivation(&program, &found, Wrapping::Standalone).contains(r"\dfrac"));
//!
//! let automaton = program.automaton(None, None, &options)?.automaton.unwrap();
//! assert!(latex::automaton(&automaton, Wrapping::Fragment)?.contains("tikzpicture"));
//! # Ok::<(), consfree::Error>(())
//! ```

use consfree_analysis::internal::written;
use consfree_analysis::{Automaton, Error, Explanation, Program};
use consfree_report::latex;
#[doc(inline)]
pub use consfree_report::latex::Wrapping;
use consfree_report::text::proof::{Depth, View};

/// What `consfree convert --format latex` prints.
pub fn rules(program: &Program, wrapping: Wrapping) -> Result<String, Error> {
    let declarations = written(program)?;
    Ok(text(|out| latex::rules(out, &declarations, wrapping)))
}

/// What `consfree explain --format latex` prints. It is empty if a limit left the answer unknown.
pub fn derivation(program: &Program, found: &Explanation, wrapping: Wrapping) -> String {
    let view = View { depth: Depth::Default, hidden: &[] };
    text(|out| latex::derivation(out, found, program, &view, wrapping))
}

/// What `consfree automaton --format tikz` prints. It fails if that is too much for one picture.
pub fn automaton(automaton: &Automaton, wrapping: Wrapping) -> Result<String, Error> {
    latex::check_drawable(automaton)?;
    Ok(text(|out| latex::tikz(out, automaton, wrapping)))
}

fn text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes all that is written");
    String::from_utf8(bytes).expect("it is ASCII")
}
