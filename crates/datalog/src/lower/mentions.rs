//! The calls and closures that the program's text has, and what those closures can hold.
//!
//! A *mention* is a symbol on a right-hand side. With fewer arguments than its arity it makes a
//! closure, and otherwise a call.

use consfree_program::{InstanceId, Query, Type, TypeId};

/// Each instance that the rules of `caller` name, with the number of arguments that it gets there.
pub(super) fn mentions(
    query: &Query,
    caller: InstanceId,
) -> impl Iterator<Item = (InstanceId, usize)> {
    query.rules(caller).flat_map(|(rule, typing)| {
        typing.callees().iter().map(|&(term, callee)| (callee, rule.children(term).len()))
    })
}

/// The mentions that make a closure, in the whole query.
pub(super) fn partial_applications(query: &Query) -> impl Iterator<Item = (InstanceId, usize)> {
    let all = query.instances().flat_map(|caller| mentions(query, caller));
    all.filter(|&(callee, given)| given < query.arity(callee))
}

/// The instances that are passed as values, each with the fewest arguments that it is given.
fn first_closures(query: &Query) -> Vec<(InstanceId, usize)> {
    let mut found: Vec<_> = partial_applications(query).collect();
    found.sort_unstable();
    found.dedup_by_key(|&mut (instance, _)| instance);
    found
}

/// The same instances, each with its type when it lacks just one argument.
pub(super) fn last_closures(query: &Query) -> impl Iterator<Item = (InstanceId, TypeId)> {
    first_closures(query).into_iter().map(|(instance, _)| {
        (instance, query.types().after(query[instance].ty, query.arity(instance) - 1))
    })
}

/// A graph with an edge from each type to what its values can hold directly, and its number of
/// nodes. The first nodes are the types.
pub(super) fn what_holds_what(query: &Query) -> (Vec<(usize, usize)>, usize) {
    let types = query.types();
    let all = || (0..types.count()).map(TypeId::new);
    let mut holds = Vec::new();
    for ty in all().filter(|&ty| matches!(types[ty], Type::Product(..))) {
        holds.extend(types[ty].parts().map(|part| (ty.index(), part.index())));
    }
    // A closure holds its last argument and those before it. Extra nodes stand for those
    // lists of arguments, which keeps the edges linear in the arity.
    let mut nodes = types.count();
    for (instance, fewest) in first_closures(query) {
        let captures = types.arrows(query[instance].ty).take(query.arity(instance) - 1);
        for (index, (argument, closure)) in captures.enumerate() {
            holds.push((nodes, argument.index()));
            holds.extend((index > 0).then_some((nodes, nodes - 1)));
            holds.extend((index + 1 >= fewest).then_some((closure.index(), nodes)));
            nodes += 1;
        }
    }
    (holds, nodes)
}
