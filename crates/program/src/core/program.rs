//! The core program: the paper's sorts, constructors, symbols and rules.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use consfree_base::index;
use consfree_syntax::tree::BuiltIns;
use consfree_syntax::{Code, Diagnostic, FileId, Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::helper::Helper;
use super::instances::Instances;
use super::type_printer::TypePrinter;
use super::visibility::Visibility;
use crate::{ConstructorId, Rule, Sort, SortId, SymbolId, Type, TypeId, Types, ValueId};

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
    /// Set if it stands for a form of the source, and has no declaration.
    pub helper: Option<Helper>,
    pub(crate) signature: Option<Span>,
    /// The warnings that its comments silence.
    pub(crate) allowed: Vec<Code>,
}

impl Symbol {
    pub(crate) fn new(name: String, span: Span, ty: TypeId) -> Self {
        let (rules, helper, signature, allowed) = Default::default();
        Self { name, span, ty, arity: 0, rules, helper, signature, allowed }
    }
}

/// What a name outside the types' namespace stands for, unless it is a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Global {
    Constructor(ConstructorId),
    Symbol(SymbolId),
    /// An index into [`Program::constants`].
    Constant(usize),
}

/// A name for data.
#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub span: Span,
    pub signature: Option<(TypeId, Span)>,
    /// A rule without patterns; `None` if it is faulty.
    pub value: Option<Rule>,
    /// By term: its type, if that has no parameters. Equal terms of one such type can be shared.
    pub closed_types: Vec<Option<TypeId>>,
}

/// A well-typed cons-free program.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) built_ins: BuiltIns,
    pub(crate) has_truth_values: bool,
    pub(crate) is_generated: bool,
    pub(crate) letter_names: BTreeMap<String, String>,
    pub(crate) sorts: Vec<Sort>,
    pub(crate) constructors: Vec<Constructor>,
    /// Shared, like the other large parts, since a term that adds symbols clones the program.
    pub(crate) symbols: Vec<Arc<Symbol>>,
    pub(crate) globals: FxHashMap<String, Global>,
    /// The names that declarations with syntax errors may have. Their uses are no further faults.
    pub(crate) unread: FxHashSet<String>,
    pub(crate) constants: Arc<Vec<Constant>>,
    pub(crate) visibility: Visibility,
    /// The helpers and the prelude's symbols, by names that no global has.
    pub(crate) added: FxHashMap<String, SymbolId>,
    /// The prelude's symbols that are used, by their names there.
    pub(crate) prelude: FxHashMap<&'static str, SymbolId>,
    /// The term that [`Program::with_term`] added symbols for.
    pub(crate) goal: Option<(String, Rule)>,
    pub(crate) sources: Option<Sources>,
    /// The warnings that were found in reading it. They may bear on any query.
    pub(crate) file_warnings: Vec<Diagnostic>,
    /// The other warnings, found when they are first asked for.
    pub(crate) symbol_warnings: Arc<OnceLock<Vec<(SymbolId, Diagnostic)>>>,
    pub(crate) types: Types,
    /// The simply typed copies over which the program is measured.
    pub(crate) instances: Arc<Instances>,
}

impl Program {
    /// Whether `bool` and lists are built in, as in a `.cf` file.
    pub fn has_built_ins(&self) -> bool {
        self.built_ins == BuiltIns::Cf
    }

    /// False for a rewriting system, unless a term that it was given compares with `==`.
    pub fn has_truth_values(&self) -> bool {
        self.has_truth_values
    }

    /// How many values to skip at the start of a store. Those are `[]`, `false` and `true`, which a
    /// rewriting system does not have.
    pub fn absent_values(&self) -> usize {
        if self.has_truth_values { 0 } else { ValueId::TRUE.index() + 1 }
    }

    /// Whether its rules stand for an automaton, a grammar or an expression.
    pub fn is_generated(&self) -> bool {
        self.is_generated
    }

    /// What a constructor is called in words.
    pub fn letter_name(&self, id: ConstructorId) -> &str {
        self.letter_names.get(&self[id].name).unwrap_or(&self[id].name)
    }

    /// The declared symbols in order, and then the helpers and what is used of the prelude.
    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.symbols.iter().enumerate().map(|(index, symbol)| (SymbolId::new(index), &**symbol))
    }

    /// Every rule, with its symbol.
    pub(crate) fn rules(&self) -> impl Iterator<Item = (SymbolId, &Rule)> {
        self.symbols().flat_map(|(id, symbol)| symbol.rules.iter().map(move |rule| (id, rule)))
    }

    pub(crate) fn symbol_mut(&mut self, id: SymbolId) -> &mut Symbol {
        Arc::make_mut(&mut self.symbols[id.index()])
    }

    pub fn constructors(&self) -> impl Iterator<Item = (ConstructorId, &Constructor)> {
        self.constructors.iter().enumerate().map(|(index, it)| (ConstructorId::new(index), it))
    }

    pub fn symbol_named(&self, name: &str) -> Option<SymbolId> {
        match self.globals.get(name) {
            Some(Global::Symbol(symbol)) => Some(*symbol),
            _ => self.added.get(name).copied(),
        }
    }

    /// The constructor that `name` stands for in `file`.
    pub(crate) fn constructor_in(&self, file: FileId, name: &str) -> Option<ConstructorId> {
        let Global::Constructor(constructor) = self.global_in(file, name)? else { return None };
        Some(constructor)
    }

    /// What `name` stands for in `file`.
    pub(crate) fn global_in(&self, file: FileId, name: &str) -> Option<Global> {
        let global = *self.globals.get(name)?;
        self.visibility.sees(file, self.declaration(global)).then_some(global)
    }

    pub(crate) fn declaration(&self, global: Global) -> Option<Span> {
        match global {
            Global::Constructor(id) => self[id].span,
            Global::Symbol(id) => Some(self[id].span),
            Global::Constant(index) => Some(self.constants[index].span),
        }
    }

    /// Whether the program gives this name a meaning.
    pub fn has_name(&self, name: &str) -> bool {
        self.globals.contains_key(name) || self.added.contains_key(name)
    }

    /// Each named constant with its data, as a rule without patterns, in the order of declaration.
    pub fn named_constants(&self) -> Vec<(&str, &Rule)> {
        let mut named = vec![None; self.constants.len()];
        for (name, &global) in &self.globals {
            if let Global::Constant(index) = global {
                named[index] = self.constants[index].value.as_ref().map(|it| (name.as_str(), it));
            }
        }
        named.into_iter().flatten().collect()
    }

    /// A symbol's type, in `.cf` syntax.
    pub fn type_text(&self, symbol: SymbolId) -> String {
        TypePrinter::new(&self.types, &self.sorts).print(self[symbol].ty, usize::MAX)
    }

    pub(crate) fn brief_type(&self, types: &Types, ty: TypeId) -> String {
        TypePrinter::new(types, &self.sorts).print(ty, TypePrinter::BRIEF)
    }

    /// All constructors of the type that `id` builds, in order.
    pub(crate) fn siblings(&self, id: ConstructorId) -> &[ConstructorId] {
        self.constructors_of(self.types[self[id].result])
    }

    fn constructors_of(&self, ty: Type) -> &[ConstructorId] {
        match ty {
            Type::Sort(sort) => &self[sort].constructors,
            Type::List(_) => &[ConstructorId::NIL, ConstructorId::CONS],
            _ => &[],
        }
    }

    /// The constructors of a type without parameters, each with the types of its fields.
    pub fn variants(&self, types: &Types, ty: TypeId) -> Vec<(ConstructorId, Vec<TypeId>)> {
        let fields = |id| self.field_types(types, id, ty).collect();
        self.constructors_of(types[ty]).iter().map(|&id| (id, fields(id))).collect()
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

index!(Program[SortId]: Sort = sorts);
index!(Program[ConstructorId]: Constructor = constructors);
index!(Program[SymbolId]: Symbol = symbols);
