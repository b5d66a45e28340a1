//! The text so far, and the symbols that it mentions but does not yet define.

use std::collections::VecDeque;

use consfree_syntax::{Code, Diagnostic, MAX_SOURCE_BYTES, Span, quote_name};
use rustc_hash::FxHashMap;

use super::copies::Copies;
use super::names::FreshNames;
use crate::core::rule::DataHead;
use crate::core::type_printer::TypePrinter;
use crate::{ConstructorId, InstanceId, Program, SortId, Type, TypeId, Types};

pub(super) type WriteResult = Result<(), Diagnostic>;

/// A symbol that stands for nothing in the source, and is shared by all that need it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Support {
    Equal(TypeId),
    /// Whether a value has this constructor.
    Is(ConstructorId),
    /// The number of a value's constructor, as a list of bits.
    Number(SortId),
    NoResult,
}

impl Support {
    /// Its name, unless that is taken.
    fn wish(self, program: &Program, types: &Types) -> String {
        match self {
            Self::Equal(ty) => match types[ty] {
                Type::Sort(sort) => format!("equal_{}", program[sort].name),
                Type::List(item) => match types[item] {
                    Type::Sort(sort) => format!("equal_{}_list", program[sort].name),
                    _ => "equal_list".to_owned(),
                },
                _ => "equal_pair".to_owned(),
            },
            Self::Is(ConstructorId::NIL) => "is_nil".to_owned(),
            Self::Is(ConstructorId::CONS) => "is_cons".to_owned(),
            Self::Is(id) => format!("is_{}", program[id].name),
            Self::Number(sort) => format!("number_of_{}", program[sort].name),
            Self::NoResult => "no_result".to_owned(),
        }
    }
}

pub(super) struct CoreWriter<'p> {
    pub program: &'p Program,
    pub copies: Copies,
    pub names: FreshNames,
    /// What is being written, and so is blamed if the text grows too large.
    pub place: Span,
    /// What has been given a name, and has no rules yet.
    pub unwritten_copies: VecDeque<InstanceId>,
    pub unwritten_support: VecDeque<Support>,
    copy_names: FxHashMap<InstanceId, String>,
    support_names: FxHashMap<Support, String>,
    text: String,
}

impl<'p> CoreWriter<'p> {
    pub fn new(program: &'p Program) -> Result<Self, Diagnostic> {
        let (copies, mut names) = (Copies::of(program)?, FreshNames::default());
        let mut copy_names = FxHashMap::default();
        program.constructors.iter().for_each(|it| names.keep(&it.name));
        let (borrowed, own): (Vec<_>, Vec<_>) = (program.symbols())
            .filter(|(_, symbol)| symbol.helper.is_none())
            .partition(|(_, symbol)| symbol.is_from_prelude());
        for (id, symbol) in own {
            names.keep(&symbol.name);
            copy_names.insert(copies.namesake(id), quote_name(&symbol.name).into_owned());
        }
        for (id, symbol) in borrowed {
            copy_names.insert(copies.namesake(id), names.symbol(&symbol.name));
        }
        let (place, unwritten_copies, unwritten_support, support_names, text) = Default::default();
        Ok(Self {
            program,
            copies,
            names,
            place,
            unwritten_copies,
            unwritten_support,
            copy_names,
            support_names,
            text,
        })
    }

    /// The name of a copy. The first to ask for it puts the copy in line to be written.
    pub fn name(&mut self, copy: InstanceId) -> String {
        let name = self.copy_names.entry(copy).or_insert_with(|| {
            self.unwritten_copies.push_back(copy);
            self.names.symbol(&self.program[self.copies.symbol(copy)].name)
        });
        name.clone()
    }

    /// The same for a supporting symbol.
    pub fn support(&mut self, support: Support) -> String {
        let name = self.support_names.entry(support).or_insert_with(|| {
            self.unwritten_support.push_back(support);
            self.names.symbol(&support.wish(self.program, self.copies.types()))
        });
        name.clone()
    }

    pub fn write(&mut self, text: &str) -> WriteResult {
        self.text += text;
        if self.text.len() <= MAX_SOURCE_BYTES {
            return Ok(());
        }
        let limit = format!("be larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
        Err(self.too_large(&limit).hint("the core has no names for data, so each use is a copy"))
    }

    pub fn too_large(&self, excess: &str) -> Diagnostic {
        let message = format!("with this written in the core language, the program would {excess}");
        Diagnostic::error(Code::TooLarge, self.place, message)
    }

    /// Begins a symbol's declarations, under a comment if there is something to say `about` it.
    pub fn begin(&mut self, about: &str) -> WriteResult {
        self.write(if self.text.is_empty() { "" } else { "\n" })?;
        match about {
            "" => Ok(()),
            _ => self.write(&format!("-- {}\n", about.replace(char::is_control, " "))),
        }
    }

    pub fn type_text(&self, ty: TypeId) -> String {
        TypePrinter::new(self.copies.types(), &self.program.sorts).print(ty, MAX_SOURCE_BYTES)
    }

    pub fn brief_type(&self, ty: TypeId) -> String {
        self.program.brief_type(self.copies.types(), ty)
    }

    /// A constructor or a pair around `parts`. Like each of them, it can stand as an argument.
    pub fn built(&self, head: DataHead, parts: &[String]) -> String {
        match head {
            DataHead::Constructor(ConstructorId::NIL) => "[]".to_owned(),
            DataHead::Constructor(ConstructorId::CONS) => format!("({})", parts.join(" :: ")),
            DataHead::Constructor(id) => match quote_name(&self.program[id].name) {
                name if parts.is_empty() => name.into_owned(),
                name => format!("({name} {})", parts.join(" ")),
            },
            DataHead::Pair => format!("({})", parts.join(", ")),
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// A term that tries the `tests` in turn, until one fails. It nests only logarithmically.
pub(super) fn all_of(tests: &[String]) -> String {
    match tests {
        [] => "true".to_owned(),
        [only] => only.clone(),
        _ => {
            let (first, second) = tests.split_at(tests.len() / 2);
            let operand = |tests: &[String]| match tests {
                [only] => only.clone(),
                _ => format!("({})", all_of(tests)),
            };
            format!("if {} then {} else false", operand(first), operand(second))
        }
    }
}
