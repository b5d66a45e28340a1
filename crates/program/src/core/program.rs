//! A program that passed every check, and the order in which the checks run.

use std::ops::Index;

use consfree_syntax::tree::{Module, Prelude};
use consfree_syntax::{Diagnostic, Span, id, quote_name};
use rustc_hash::FxHashMap;

use crate::instances::Instances;
use crate::types::TypePrinter;
use crate::{Rule, Type, TypeId, Types, declare, infer, resolve};

id!(pub SortId);
id!(pub ConstructorId);
id!(
    /// A defined symbol.
    pub SymbolId
);

impl SortId {
    pub const BOOL: Self = Self(0);
}

impl ConstructorId {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
    pub const NIL: Self = Self(2);
    pub const CONS: Self = Self(3);
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: String,
    pub constructors: Vec<ConstructorId>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<TypeId>,
    pub result: TypeId,
    /// Where it is declared, unless it is built in.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// Its name in its first declaration.
    pub span: Span,
    /// Its most general type, or its signature.
    pub ty: TypeId,
    /// The number of patterns in its rules; with no rules, the number of arrows in its type.
    pub arity: usize,
    pub rules: Vec<Rule>,
    pub(crate) signature: Option<Span>,
}

/// What a name outside the types' namespace stands for, unless it is a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Global {
    Constructor(ConstructorId),
    Symbol(SymbolId),
}

/// A well-typed cons-free program.
#[derive(Debug)]
pub struct Program {
    pub(crate) prelude: Prelude,
    pub(crate) sorts: Vec<Sort>,
    pub(crate) constructors: Vec<Constructor>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) globals: FxHashMap<String, Global>,
    pub(crate) types: Types,
    /// The simply typed copies over which the program is measured.
    pub(crate) instances: Instances,
}

impl Program {
    /// Checks `module`. Each check goes on past errors, so the list of them is as full as can be.
    pub fn check(module: &Module) -> Result<Self, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let mut program = declare::declare(module, &mut errors);
        resolve::resolve_rules(module, &mut program, &mut errors);
        let groups = infer::infer_program(&mut program, &mut errors);
        if errors.is_empty() {
            match Instances::of_program(&program, &groups) {
                Ok(instances) => return Ok(Self { instances, ..program }),
                Err(error) => errors.push(error),
            }
        }
        errors.sort_by_key(|error| error.span.start);
        Err(errors)
    }

    /// Whether `bool` and lists are built in, as in a `.cf` file.
    pub fn has_prelude(&self) -> bool {
        self.prelude == Prelude::Standard
    }

    /// The defined symbols, in the order of their first declarations.
    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.symbols.iter().enumerate().map(|(index, symbol)| (SymbolId::new(index), symbol))
    }

    pub fn constructors(&self) -> impl Iterator<Item = (ConstructorId, &Constructor)> {
        self.constructors.iter().enumerate().map(|(index, it)| (ConstructorId::new(index), it))
    }

    pub fn symbol_named(&self, name: &str) -> Option<SymbolId> {
        match self.globals.get(name)? {
            Global::Symbol(symbol) => Some(*symbol),
            Global::Constructor(_) => None,
        }
    }

    pub(crate) fn constructor_named(&self, name: &str) -> Option<ConstructorId> {
        match self.globals.get(name)? {
            Global::Constructor(constructor) => Some(*constructor),
            Global::Symbol(_) => None,
        }
    }

    /// A symbol's type, in `.cf` syntax.
    pub fn type_text(&self, symbol: SymbolId) -> String {
        TypePrinter::new(&self.types, &self.sorts).print(self[symbol].ty, usize::MAX)
    }

    pub(crate) fn brief_type(&self, types: &Types, ty: TypeId) -> String {
        TypePrinter::new(types, &self.sorts).print(ty, TypePrinter::BRIEF)
    }

    /// The constructors of a type without parameters, each with the types of its fields.
    pub fn variants(&self, types: &Types, ty: TypeId) -> Vec<(ConstructorId, Vec<TypeId>)> {
        let constructors = match types[ty] {
            Type::Sort(sort) => &self[sort].constructors[..],
            Type::List(_) => &[ConstructorId::NIL, ConstructorId::CONS],
            _ => &[],
        };
        let fields = |id| self.field_types(types, id, ty).collect();
        constructors.iter().map(|&id| (id, fields(id))).collect()
    }

    /// The types of the fields of `constructor` in a value of type `ty`.
    pub fn field_types(
        &self,
        types: &Types,
        constructor: ConstructorId,
        ty: TypeId,
    ) -> impl Iterator<Item = TypeId> + use<'_> {
        let of_cell = match types[ty] {
            Type::List(item) => Some([item, ty]),
            _ => None,
        };
        let declared = self[constructor].fields.iter().enumerate();
        declared.map(move |(index, &field)| of_cell.map_or(field, |cell| cell[index]))
    }
}

/// A name as messages show it: in one pair of backticks.
pub(crate) fn shown(name: &str) -> String {
    let quoted = quote_name(name);
    if quoted.starts_with('`') { quoted.into_owned() } else { format!("`{quoted}`") }
}

/// "1 argument", "2 arguments".
pub(crate) fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl Index<SortId> for Program {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.sorts[id.index()]
    }
}

impl Index<ConstructorId> for Program {
    type Output = Constructor;

    fn index(&self, id: ConstructorId) -> &Constructor {
        &self.constructors[id.index()]
    }
}

impl Index<SymbolId> for Program {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }
}
