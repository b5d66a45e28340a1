//! Which function types are represented by graphs.

use consfree_program::{Components, InstanceId, Query, Type, TypeId};

/// A choice, for each function type, between closures by name and by graph.
#[derive(Clone, Debug)]
pub(crate) struct Representation {
    by_graph: Vec<bool>,
}

impl Representation {
    pub fn uniform(query: &Query, by_graph: bool) -> Self {
        Self { by_graph: vec![by_graph; query.types().count()] }
    }

    /// Graphs only where names could be infinitely many; `None` if that is nowhere.
    ///
    /// Names are finite unless a closure can capture one of its own type. The types inside a
    /// graph's type become graphs too, since a name in a graph could hold that graph again.
    pub fn where_needed(query: &Query) -> Option<Self> {
        let types = query.types();
        let all = || (0..types.count()).map(TypeId::new);
        let mut holds = Vec::new();
        for ty in all().filter(|&ty| matches!(types[ty], Type::Product(..))) {
            holds.extend(types[ty].parts().map(|part| (ty.index(), part.index())));
        }
        // A closure holds its last argument and those before it. Extra nodes stand for those
        // lists of arguments, which keeps the edges linear in the arity.
        let mut nodes = types.count();
        for (instance, fewest) in partial_applications(query) {
            let captures = types.arrows(query[instance].ty).take(query.arity(instance) - 1);
            for (index, (argument, closure)) in captures.enumerate() {
                holds.push((nodes, argument.index()));
                holds.extend((index > 0).then_some((nodes, nodes - 1)));
                holds.extend((index + 1 >= fewest).then_some((closure.index(), nodes)));
                nodes += 1;
            }
        }
        let components = Components::new(nodes, &holds);
        let mut by_graph: Vec<bool> = all().map(|ty| components.on_cycle(ty.index())).collect();
        for ty in all().rev() {
            if by_graph[ty.index()] {
                types[ty].parts().for_each(|part| by_graph[part.index()] = true);
            }
        }
        by_graph.contains(&true).then_some(Self { by_graph })
    }

    pub fn by_graph(&self, ty: TypeId) -> bool {
        self.by_graph[ty.index()]
    }
}

/// The instances that are passed as values, each with the fewest arguments that it is given.
pub(super) fn partial_applications(query: &Query) -> Vec<(InstanceId, usize)> {
    let mut found = Vec::new();
    for (rule, typing) in query.instances().flat_map(|instance| query.rules(instance)) {
        let uses =
            typing.callees().iter().map(|&(term, callee)| (callee, rule.children(term).len()));
        found.extend(uses.filter(|&(callee, given)| given < query.arity(callee)));
    }
    found.sort_unstable();
    found.dedup_by_key(|&mut (instance, _)| instance);
    found
}
