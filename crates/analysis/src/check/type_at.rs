//! What an editor shows for the name under the pointer.

use crate::diagnostics::Place;
use crate::load::Program;

impl Program {
    /// The variable, constructor or symbol at a [`crate::Position`] of the program's own file, with its
    /// type in `.cf` syntax. An automaton, a grammar or an expression has none.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::Program;
    ///
    /// let program = Program::parse("start (x :: rest) -> not x")?;
    /// let (name, ty) = program.type_at(1, 14).unwrap();
    /// assert_eq!((name.text(), ty.as_str()), ("rest", "list"));
    /// assert!(program.type_at(1, 19).is_none());
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn type_at(&self, line: usize, column: usize) -> Option<(Place, String)> {
        let source = self.sources.main();
        let span = source.line_span(line);
        if self.translation.is_some() || source.line(span) != line {
            return None;
        }
        let (within, _) = source.text()[span.range()].char_indices().nth(column.checked_sub(1)?)?;
        let (name, ty) = self.checked.type_at(source.text(), span.range().start + within)?;
        Some((self.place(name), ty))
    }
}
