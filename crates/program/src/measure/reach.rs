//! The simply typed copies that count: those that the entry reaches, or else all.

use crate::core::instances::Instances;
use crate::{InstanceId, Program, Query, Rule, Symbol, SymbolId, TypeId, Types, Typing};

#[derive(Clone, Copy)]
pub(super) struct Reach<'a> {
    pub program: &'a Program,
    instances: &'a Instances,
    /// `None` if every symbol is an entry.
    entry: Option<InstanceId>,
}

impl<'a> Reach<'a> {
    pub fn new(program: &'a Program, query: Option<&'a Query>) -> Self {
        let entry = query.map(|query| query[InstanceId::GOAL].typings[0].callees()[0].1);
        Self { program, instances: query.map_or(&program.instances, |it| &it.instances), entry }
    }

    pub fn types(self) -> &'a Types {
        &self.instances.types
    }

    /// A bound on the ids of its copies.
    pub fn count(self) -> usize {
        self.instances.list.len()
    }

    pub fn copies(self) -> impl Iterator<Item = InstanceId> {
        let ids = (0..self.count()).map(InstanceId::new);
        ids.filter(move |id| self.instances.list[id.index()].symbol.is_some())
    }

    pub fn entries(self) -> impl Iterator<Item = InstanceId> {
        self.copies().filter(move |&id| match self.entry {
            Some(entry) => id == entry,
            None => self.symbol(id).helper.is_none() && !self.symbol(id).is_from_prelude(),
        })
    }

    pub fn symbol_id(self, id: InstanceId) -> SymbolId {
        self.instances.list[id.index()].symbol.expect("the goal is no copy")
    }

    pub fn symbol(self, id: InstanceId) -> &'a Symbol {
        &self.program[self.symbol_id(id)]
    }

    pub fn ty(self, id: InstanceId) -> TypeId {
        self.instances.list[id.index()].ty
    }

    /// The types of all the arguments that a copy can be given.
    pub fn arguments(self, id: InstanceId) -> impl Iterator<Item = TypeId> {
        self.types().arrows(self.ty(id)).map(|(from, _)| from)
    }

    /// The types of those that its patterns take.
    pub fn parameters(self, id: InstanceId) -> impl Iterator<Item = TypeId> {
        self.arguments(id).take(self.symbol(id).arity)
    }

    /// The type that it gives for all its arguments.
    pub fn result(self, id: InstanceId) -> TypeId {
        self.types().after(self.ty(id), usize::MAX)
    }

    pub fn rules(self, id: InstanceId) -> impl Iterator<Item = (&'a Rule, &'a Typing)> {
        self.symbol(id).rules.iter().zip(&self.instances.list[id.index()].typings)
    }
}
