//! Types in `.cf` syntax.

use consfree_base::wording::shortened;
use consfree_base::{Numbering, deep};
use consfree_syntax::quote_name;

use crate::{Sort, Type, TypeId, Types};

/// Writes types in `.cf` syntax, naming parameters `'a`, `'b`, ... in order of appearance.
pub(crate) struct TypePrinter<'a> {
    types: &'a Types,
    sorts: &'a [Sort],
    parameters: Numbering<u32>,
}

impl<'a> TypePrinter<'a> {
    /// Longer types are cut in messages.
    pub const BRIEF: usize = 120;

    pub fn new(types: &'a Types, sorts: &'a [Sort]) -> Self {
        Self { types, sorts, parameters: Numbering::default() }
    }

    pub fn print(&mut self, id: TypeId, limit: usize) -> String {
        let mut out = String::new();
        self.write(id, &mut out, limit);
        shortened(&out, limit)
    }

    fn write(&mut self, id: TypeId, out: &mut String, limit: usize) {
        if out.len() > limit {
            return;
        }
        let types = self.types;
        let is_arrow = |id| matches!(types[id], Type::Arrow(..));
        let mut part = |before: &str, id, bracketed: bool, out: &mut String| {
            *out += before;
            *out += if bracketed { "(" } else { "" };
            deep(|| self.write(id, out, limit));
            *out += if bracketed { ")" } else { "" };
        };
        match types[id] {
            Type::List(TypeId::BOOL) => *out += "list",
            Type::List(item) => {
                part("[", item, false, out);
                out.push(']');
            }
            Type::Product(a, b) => {
                part("", a, is_arrow(a) || matches!(types[a], Type::Product(..)), out);
                part(" * ", b, is_arrow(b), out);
            }
            Type::Arrow(a, b) => {
                part("", a, is_arrow(a), out);
                part(" => ", b, false, out);
            }
            Type::Sort(sort) => *out += &quote_name(&self.sorts[sort.index()].name),
            Type::Parameter(parameter) => {
                let index = self.parameters.number(parameter);
                out.extend(['\'', char::from(b'a' + (index % 26) as u8)]);
                if index >= 26 {
                    *out += &(index / 26).to_string();
                }
            }
        }
    }
}
