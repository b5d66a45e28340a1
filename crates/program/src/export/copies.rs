//! Which symbols are written once for each type.
//!
//! ```text
//! same x y -> x == y
//! f w -> same w [] && same true false
//! ```
//!
//! The rules that replace `==` work at one type only, so `same` is written twice: for lists and for
//! `bool`. A polymorphic symbol that compares nothing is written once.

use consfree_base::{Components, index, spread};
use consfree_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use crate::core::instances::Instances;
use crate::{
    Instance, InstanceId, Program, Rule, Symbol, SymbolId, TermId, TermKind, Type, TypeId, Types,
};

pub(super) struct Copies {
    instances: Instances,
    /// By symbol.
    is_copied: Vec<bool>,
    /// By symbol: the copy that keeps its name.
    namesakes: Vec<Option<InstanceId>>,
}

impl Copies {
    pub fn of(program: &Program) -> Result<Self, Diagnostic> {
        let (mut instances, is_copied) =
            (Instances::clone(&program.instances), copied_symbols(program));
        let mut namesakes = vec![None; program.symbols.len()];
        for (index, instance) in instances.list.iter().enumerate().rev() {
            if let Some(symbol) = instance.symbol {
                namesakes[symbol.index()] = Some(InstanceId::new(index));
            }
        }
        for (id, symbol) in program.symbols().filter(|(id, _)| is_copied[id.index()]) {
            let as_entry = entry_type(&mut instances.types, symbol);
            let ty = as_entry.unwrap_or_else(|| {
                instances.types.substitute(symbol.ty, &mut FxHashMap::default())
            });
            if as_entry.is_some() || instances.ids.contains_key(&(id, ty)) {
                namesakes[id.index()] = Some(instances.instance(program, id, ty, None)?);
            }
        }
        instances.type_pending(program)?;
        Ok(Self { instances, is_copied, namesakes })
    }

    pub fn types(&self) -> &Types {
        &self.instances.types
    }

    pub fn is_copied(&self, symbol: SymbolId) -> bool {
        self.is_copied[symbol.index()]
    }

    /// The copy that keeps the symbol's name: the one that takes a word of bits, or else the one
    /// at `bool` if that is used, or else the first.
    pub fn namesake(&self, symbol: SymbolId) -> InstanceId {
        self.namesakes[symbol.index()].expect("each symbol has an instance")
    }

    pub fn symbol(&self, copy: InstanceId) -> SymbolId {
        self[copy].symbol.expect("a program has no goal")
    }

    /// The copy that is written for `instance`.
    pub fn standing_for(&self, instance: InstanceId) -> InstanceId {
        let symbol = self.symbol(instance);
        if self.is_copied(symbol) { instance } else { self.namesake(symbol) }
    }
}

index!(Copies[InstanceId]: Instance = instances.list);

/// The symbol's type as an entry on words of bits, if it can be one.
fn entry_type(types: &mut Types, symbol: &Symbol) -> Option<TypeId> {
    let (word, _) = types.arrows(symbol.ty).next().filter(|_| symbol.helper.is_none())?;
    // Any other symbol that takes a bare `'a` is more likely to be given a `bool` than a word.
    let is_open = symbol.name == "start" && matches!(types[word], Type::Parameter(_));
    let mut known = FxHashMap::from_iter(is_open.then_some((word, TypeId::LIST)));
    let ty = types.substitute(symbol.ty, &mut known);
    matches!(types[ty], Type::Arrow(TypeId::LIST, result) if types.order(result) == 0).then_some(ty)
}

/// By symbol: whether it is written once for each type. `same x y -> x == y` is, and so is a
/// polymorphic symbol that calls it without fixing the type.
fn copied_symbols(program: &Program) -> Vec<bool> {
    let count = program.symbols.len();
    let is_open = |rule: &Rule, term: TermId| {
        let mut terms = rule.children(term).iter().chain([&term]);
        terms.any(|it| program.types.is_polymorphic(rule.types[it.index()]))
    };
    let is_polymorphic = |symbol: usize| program.types.is_polymorphic(program.symbols[symbol].ty);
    // `affects` leads from a symbol to those whose rules depend on the type that it compares at.
    let (mut compares, mut affects) = (vec![false; count], vec![Vec::new(); count]);
    let mut calls = Vec::new();
    for (id, rule) in program.rules() {
        let mut tests = rule.body_terms().filter(|&term| rule[term].kind == TermKind::Equal);
        compares[id.index()] |= tests.any(|term| is_open(rule, term));
        for (term, callee) in rule.mentions() {
            calls.push((id.index(), callee.index()));
            if is_open(rule, term) && is_polymorphic(callee.index()) {
                affects[callee.index()].push(id.index());
            }
        }
    }
    // A recursion has one type for each symbol, so a type that one of them fixes is fixed for all.
    let recursions = Components::new(count, &calls);
    for (caller, callee) in calls.into_iter().filter(|&(a, b)| recursions.same(a, b)) {
        affects[callee].push(caller);
    }
    let is_affected = spread(compares, &affects);
    (0..count).map(|symbol| is_affected[symbol] && is_polymorphic(symbol)).collect()
}
