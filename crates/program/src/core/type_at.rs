//! The type of the name at a place in the main file, for an editor.
//!
//! Rules keep the span of each term, but not of the name in it: the span of `x` in `not (x)` may take in
//! the brackets. So the name is looked for at the start of the span, after any brackets. A term that
//! translation has added or copied has the span of some other text, and so is passed over.

use consfree_syntax::{FileId, Span, continues_name, quote_name};

use super::type_printer::TypePrinter;
use crate::{ConstructorId, Program, Rule, Symbol, TermKind, TypeId};

/// Longer types are cut.
const MAX_TYPE: usize = 1000;

/// The main file's text, and the byte in it that is asked about.
struct Cursor<'t>(&'t str, usize);

impl Cursor<'_> {
    /// Where `name` is written at the start of `term`, if the cursor is on it.
    fn on(&self, term: Span, name: &str) -> Option<Span> {
        let Self(text, at) = *self;
        let is_within = term.file == FileId::MAIN && term.range().contains(&at);
        let written = text.get(term.range()).filter(|_| is_within)?;
        let bare = written.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
        let rest = bare.strip_prefix(&*quote_name(name)).or_else(|| bare.strip_prefix(name))?;
        let [start, end] = [bare, rest].map(|it| term.range().end - it.len());
        let is_whole = !(name.ends_with(continues_name) && rest.starts_with(continues_name));
        (is_whole && (start..end).contains(&at)).then(|| Span::new(start, end))
    }
}

impl Program {
    /// The variable, constructor or symbol at the byte `at` of `text`, which is the main file's, and
    /// its type. That of a symbol is its most general one.
    pub fn type_at(&self, text: &str, at: usize) -> Option<(Span, String)> {
        let cursor = &Cursor(text, at);
        let declared = self.constructors().find_map(|(id, constructor)| {
            Some((cursor.on(constructor.span?, &constructor.name)?, self.constructor_type(id)))
        });
        declared.or_else(|| self.symbols().find_map(|(_, symbol)| self.type_in(symbol, cursor)))
    }

    fn type_in(&self, symbol: &Symbol, cursor: &Cursor) -> Option<(Span, String)> {
        let heads = symbol.rules.iter().map(|rule| rule.span).chain([symbol.span]);
        let head =
            heads.filter(|_| symbol.helper.is_none()).find_map(|it| cursor.on(it, &symbol.name));
        head.map(|name| (name, self.printed(&[symbol.ty]))).or_else(|| {
            symbol.rules.iter().find_map(|rule| self.type_in_rule(symbol, rule, cursor))
        })
    }

    fn type_in_rule(&self, own: &Symbol, rule: &Rule, cursor: &Cursor) -> Option<(Span, String)> {
        rule.terms().find_map(|term| {
            let on = |name| cursor.on(rule[term].span, name);
            Some(match rule[term].kind {
                TermKind::Variable(id) => (
                    on(&rule.variables[id.index()].name)?,
                    self.printed(&[own.ty, rule.types[term.index()]]),
                ),
                TermKind::Constructor(id) => (on(&self[id].name)?, self.constructor_type(id)),
                TermKind::Symbol(id) => (on(&self[id].name)?, self.printed(&[self[id].ty])),
                TermKind::Pair | TermKind::Apply | TermKind::If | TermKind::Equal => return None,
            })
        })
    }

    /// Prints the last of these types. Those before it only settle which parameter is `'a`, and which `'b`.
    fn printed(&self, types: &[TypeId]) -> String {
        let mut printer = TypePrinter::new(&self.types, &self.sorts);
        types.iter().fold(String::new(), |_, &ty| printer.print(ty, MAX_TYPE))
    }

    /// No field is a function, so none needs brackets.
    fn constructor_type(&self, id: ConstructorId) -> String {
        let mut printer = TypePrinter::new(&self.types, &self.sorts);
        let parts = self[id].fields.iter().chain([&self[id].result]);
        Vec::from_iter(parts.map(|&ty| printer.print(ty, MAX_TYPE))).join(" => ")
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::checked;

    /// Each name of `text` that has a type, in order.
    fn types(text: &str) -> Vec<String> {
        let program = checked(text);
        let mut found = Vec::from_iter((0..text.len()).filter_map(|at| program.type_at(text, at)));
        found.dedup();
        found.iter().map(|(name, ty)| format!("{} : {ty}", &text[name.range()])).collect()
    }

    #[test]
    fn a_variable_has_the_parameters_of_its_symbol() {
        let second = "second : 'a => 'b => 'b";
        assert_eq!(types("second x y -> (y)"), [second, "x : 'a", "y : 'b", "y : 'b"]);
    }

    #[test]
    fn an_inner_variable_hides_an_outer_one_and_the_prelude() {
        let found = types("f (not :: x) -> (\\x -> x && not) (null x)");
        let (item, list, inner) = ("not : bool", "x : list", "x : bool");
        let null = "null : ['a] => bool";
        assert_eq!(found, ["f : list => bool", item, list, inner, inner, item, null, list]);
    }

    #[test]
    fn a_type_is_not_taken_for_a_symbol_of_its_name() {
        let found = types("data t = `+` | Node t bool\nt : t => t\nt (Node l _) -> `+`");
        let (plus, node, symbol) = ("`+` : t", "Node : t => bool => t", "t : t => t");
        assert_eq!(found, [plus, node, symbol, symbol, node, "l : t", "_ : bool", plus]);
    }

    #[test]
    fn a_copy_of_a_pattern_is_not_taken_for_its_name() {
        let found = types("f all@(a :: _) -> all");
        assert!(found.contains(&"a : 'a".to_owned()), "{found:?}");
        assert!(!found.iter().any(|it| it.starts_with("all : (")), "{found:?}");
        assert_eq!(found.iter().filter(|it| it.starts_with("a :")).count(), 1, "{found:?}");
    }
}
