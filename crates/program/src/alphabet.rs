//! Which types are words: lists over a sort whose constructors have no fields.

use crate::{ConstructorId, Program, Sort, SymbolId, Type, TypeId, Types};

impl Program {
    /// Whether any symbol takes a word of other letters than bits.
    pub fn has_letters(&self) -> bool {
        self.symbols().any(|(id, _)| word_type(self, id).is_some_and(|ty| ty != TypeId::LIST))
    }

    /// Whether the sort has constructors, and none with fields.
    pub(crate) fn can_be_alphabet(&self, sort: &Sort) -> bool {
        let letters = &sort.constructors;
        !letters.is_empty() && letters.iter().all(|&it| self[it].fields.is_empty())
    }

    /// The name of a declared sort that could be an alphabet, and has a letter that begins `text`.
    pub fn alphabet_that_begins(&self, text: &str) -> Option<&str> {
        let mut declared = self.sorts.iter().filter(|_| self.has_built_ins());
        let found = declared.find(|sort| {
            let mut letters = sort.constructors.iter().map(|&id| &self[id]);
            self.can_be_alphabet(sort)
                && letters.clone().all(|it| it.span.is_some())
                && letters.any(|it| text.starts_with(&it.name))
        });
        found.map(|sort| sort.name.as_str())
    }
}

/// The type of the symbol's first argument, if that is a list of letters.
pub(crate) fn word_type(program: &Program, symbol: SymbolId) -> Option<TypeId> {
    let (first, _) = program.types.arrows(program[symbol].ty).next()?;
    letters_of(program, &program.types, first).map(|_| first)
}

pub(crate) fn letters_of<'p>(
    program: &'p Program,
    types: &Types,
    word: TypeId,
) -> Option<&'p [ConstructorId]> {
    let Type::List(item) = types[word] else { return None };
    let Type::Sort(sort) = types[item] else { return None };
    // The expression `ε` has no letters, and still a word.
    let is_alphabet = program.can_be_alphabet(&program[sort])
        || (program.is_generated && program[sort].constructors.is_empty());
    is_alphabet.then_some(&program[sort].constructors)
}
