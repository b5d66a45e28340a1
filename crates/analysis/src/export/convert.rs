//! A program as `.cf` text in the core language.

use consfree_program as typed;
use consfree_syntax::print_module;
use consfree_syntax::tree::Namespace;

use crate::diagnostics::Error;
use crate::load::{Program, Translation, source_of};
use crate::terms::START;

impl Program {
    /// One `.cf` file in the core language, with the same results. Its comments say which names
    /// had to change, and what each added symbol stands for. It fails only if that file would be
    /// too large to load.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::Program;
    ///
    /// let system = Program::parse_as("even.trs", "(VAR x) (RULES p(s(x)) -> x)")?;
    /// assert!(system.convert()?.contains("p (s x) -> x"));
    ///
    /// let program = Program::parse("start w -> case w of [] -> true | _ -> false")?;
    /// assert!(program.convert()?.contains("start_case1 (_ :: _) -> false"));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn convert(&self) -> Result<String, Error> {
        if let Some(translation) = &self.translation {
            return self.listing(translation);
        }
        let mut module = self.syntax_tree();
        let uses_prelude = self.checked.symbols().any(|(_, it)| it.is_from_prelude());
        if uses_prelude || !module.is_core() {
            return self.checked.export().map_err(|fault| self.error(fault));
        }
        let mut text = String::new();
        for renaming in consfree_rewriting::convert(&mut module) {
            let what = if renaming.namespace == Namespace::Types { "The sort " } else { "" };
            let (from, to) = (renaming.from, renaming.to);
            text += &format!(
                "-- {what}`{from}` is renamed to `{to}`, because that name is built in.\n"
            );
        }
        Ok(text + &print_module(&module))
    }

    /// The rules of an automaton, a grammar or an expression. In a `.cf` file some would be taken for
    /// slips, such as a general rule after special ones, so comments allow those.
    fn listing(
        &self,
        Translation { description, alphabet, .. }: &Translation,
    ) -> Result<String, Error> {
        // A `.cf` program takes words only of a sort that has a constructor.
        let mut alphabet = alphabet.clone();
        alphabet.barred.extend(alphabet.readable.is_empty().then(|| "unused".to_owned()));
        let (mut module, origins) =
            description.translate(&alphabet).map_err(|it| self.error(it))?;
        module.is_generated = false;
        let written =
            typed::Program::check(&module).map_err(|it| Error::new(self.sources.clone(), it))?;
        for (symbol, code) in written.suspected_symbols(START) {
            module.allowed.insert((module.tree.intern(&written[symbol].name), code));
        }
        let text = description.listing(&module, &origins);
        source_of("the converted program", &text).map(|_| text)
    }
}
