//! Which function types are represented by graphs.

use consfree_base::Components;
use consfree_program::{InstanceId, Query, Type, TypeId};

use super::closure_analysis::{Nesting, nesting};
use super::continuations::are_continuations;
use super::mentions::what_holds_what;

/// After this many runs of the closure analysis, all the types still in doubt become graphs.
const MAX_TRIALS: usize = 12;

/// A choice, for each function type, between closures by name, by graph and by a placeholder.
#[derive(Clone, Debug)]
pub(crate) struct Representation {
    by_graph: Vec<bool>,
    by_placeholder: Vec<bool>,
}

impl Representation {
    pub fn uniform(query: &Query, by_graph: bool) -> Self {
        let count = query.types().count();
        Self { by_graph: vec![by_graph; count], by_placeholder: vec![false; count] }
    }

    /// Graphs only where names could be infinitely many; `None` if that is nowhere.
    ///
    /// Names are finite unless a closure can capture one of its own type. Where the types allow
    /// that, the closure analysis looks closer. The type that it blames becomes a graph, and it
    /// runs again.
    pub fn where_needed(query: &Query) -> Option<Self> {
        let suspects = Self::types_that_can_hold_themselves(query);
        let mut this = Self::uniform(query, false);
        for trial in 0.. {
            let open: Vec<_> = suspects.iter().copied().filter(|&ty| !this.by_graph(ty)).collect();
            if open.is_empty() {
                break;
            }
            match (trial < MAX_TRIALS).then(|| nesting(query, &this.by_graph, &open)) {
                Some(Nesting::Bounded) => break,
                Some(Nesting::GoesOn(ty)) => this.add_graphs(query, &[ty]),
                Some(Nesting::Unknown) | None => this.add_graphs(query, &open),
            }
        }
        this.by_graph.contains(&true).then_some(this)
    }

    /// The types inside a graph's type become graphs too: a name in a graph could hold that graph.
    fn add_graphs(&mut self, query: &Query, added: &[TypeId]) {
        added.iter().for_each(|ty| self.by_graph[ty.index()] = true);
        // Parts have smaller ids than their type, so one pass downwards reaches them all.
        for ty in (0..self.by_graph.len()).rev().map(TypeId::new) {
            for part in query.types()[ty].parts() {
                self.by_graph[part.index()] |= self.by_graph[ty.index()];
            }
        }
    }

    /// Placeholders in place of all its graphs, if those are all continuations.
    pub fn with_placeholders(self, query: &Query) -> Self {
        let types = query.types();
        let is_function = |ty: usize| self.by_graph[ty] && types.order(TypeId::new(ty)) > 0;
        let by_placeholder: Vec<_> = (0..types.count()).map(is_function).collect();
        if are_continuations(query, &by_placeholder) {
            Self { by_placeholder, ..Self::uniform(query, false) }
        } else {
            self
        }
    }

    fn types_that_can_hold_themselves(query: &Query) -> Vec<TypeId> {
        let (types, (holds, nodes)) = (query.types(), what_holds_what(query));
        let components = Components::new(nodes, &holds);
        let is_suspect =
            |&ty: &TypeId| matches!(types[ty], Type::Arrow(..)) && components.on_cycle(ty.index());
        (0..types.count()).map(TypeId::new).filter(is_suspect).collect()
    }

    pub fn by_placeholder(&self, ty: TypeId) -> bool {
        self.by_placeholder[ty.index()]
    }

    /// The position and type of the continuation for which a symbol gets the placeholder.
    pub fn continuation(&self, query: &Query, instance: InstanceId) -> Option<(usize, TypeId)> {
        query[instance].symbol.filter(|&it| !query.program[it].is_local())?;
        let parameters = query.types().arrows(query[instance].ty).take(query.arity(instance));
        parameters.map(|(from, _)| from).enumerate().find(|&(_, ty)| self.by_placeholder(ty))
    }

    pub fn by_graph(&self, ty: TypeId) -> bool {
        self.by_graph[ty.index()]
    }
}
