//! A program's declarations as they are written, with the variables marked, for typesetting.

use consfree_program::TermKind;
use consfree_syntax::{FileId, Gap, Span, is_plain_name, lexemes, print_module, tree};
use rustc_hash::FxHashSet;

use crate::diagnostics::Error;
use crate::load::Program;

/// A word or a sign.
pub struct Lexeme {
    /// With its quotes or backticks.
    pub text: String,
    /// What stands before it.
    pub gap: Gap,
    /// Whether it is a variable of a rule.
    pub is_variable: bool,
}

/// It has at least two lexemes.
pub type Declaration = Vec<Lexeme>;

/// Those of the program's file, and then of its imports. A rewriting system has only its rules, in
/// `.cf` syntax, and an automaton, a grammar or an expression those that it is translated to.
pub fn written(program: &Program) -> Result<Vec<Declaration>, Error> {
    if program.translation.is_some() {
        return written(&Program::parse(&program.convert()?)?);
    } else if program.is_rewriting_system() {
        let mut module = program.syntax_tree();
        module.declarations.retain(|it| matches!(it, tree::Declaration::Rule(_)));
        return Ok(declarations(program, &print_module(&module), FileId::QUERY));
    }
    let files = program.files().enumerate();
    Ok(files
        .flat_map(|(at, file)| declarations(program, file.text(), FileId::numbered(at)))
        .collect())
}

fn declarations(program: &Program, text: &str, file: FileId) -> Vec<Declaration> {
    // A variable may hide a symbol of its name.
    let mut variables = FxHashSet::default();
    for rule in program.checked.symbols().flat_map(|(_, symbol)| &symbol.rules) {
        let terms = rule.terms().map(|term| &rule[term]).filter(|it| it.span.file == file);
        variables.extend(
            terms.filter(|it| matches!(it.kind, TermKind::Variable(_))).map(|it| it.span.range()),
        );
    }
    let declaration = |spans: Vec<(Gap, Span)>| {
        let word = |at: usize| &text[spans[at].1.range()];
        let has_types = matches!(word(0), "data" | "type") || word(1) == ":";
        let lexeme = |(at, &(gap, span)): (usize, &(Gap, Span))| {
            // A guard `otherwise` needs no symbol, so the program may have none of that name.
            let is_free = is_plain_name(word(at))
                && !program.checked.has_name(word(at))
                && word(at) != "otherwise";
            let is_variable = !has_types && (is_free || variables.contains(&span.range()));
            Lexeme { text: word(at).to_owned(), gap, is_variable }
        };
        spans.iter().enumerate().map(lexeme).collect()
    };
    lexemes(text, file).into_iter().map(declaration).collect()
}
