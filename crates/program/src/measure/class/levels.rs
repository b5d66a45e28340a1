//! How the number of values of each type grows with the input.
//!
//! A table of all calls has a row for each choice of arguments, so this bounds the time. A cons-free
//! program builds no data, and on a word of length n:
//!
//! ```text
//! bool, bool => bool        a fixed number of values        no level
//! list, list * list         polynomially many               level 0
//! list => bool              exponentially many              level 1
//! ```
//!
//! A type *varies* if it has a level.

use consfree_base::{Components, Implications, reachable, spread};

use super::flow::count_parts;
use crate::measure::reach::Reach;
use crate::{Program, Type, TypeId, Types};

/// `None` for a fixed number, 0 for a polynomial, and k for a tower of k exponentials.
pub(super) type Level = Option<u32>;

/// Both by type.
pub(super) struct Levels {
    levels: Vec<Level>,
    /// How many of its parts are functions that vary.
    functions: Vec<usize>,
}

impl Levels {
    pub fn new(reach: Reach, has_choice: bool) -> Self {
        let (types, varies) = (reach.types(), varying_sorts(reach));
        let above = |level: Level| Some(level.map_or(0, |level| level + 1));
        let mut levels: Vec<Level> = Vec::with_capacity(types.count());
        for ty in (0..types.count()).map(TypeId::new) {
            let level = |part: TypeId| levels[part.index()];
            levels.push(match types[ty] {
                Type::Product(a, b) => level(a).max(level(b)),
                Type::Arrow(from, to) if has_choice => level(from).max(level(to)).map(|it| it + 1),
                Type::Arrow(from, to) if level(from).is_none() => level(to),
                Type::Arrow(from, to) => above(level(from)).max(level(to)),
                _ => varies[ty.index()].then_some(0),
            });
        }
        let functions = count_parts(types, |ty| {
            levels[ty.index()].is_some() && matches!(types[ty], Type::Arrow(..))
        });
        Self { levels, functions }
    }

    pub fn of(&self, ty: TypeId) -> Level {
        self.levels[ty.index()]
    }

    pub fn varies(&self, ty: TypeId) -> bool {
        self.of(ty).is_some()
    }

    pub fn holds_varying_function(&self, ty: TypeId) -> bool {
        self.functions[ty.index()] > 0
    }
}

/// By type: whether a longer input can give it more values. That holds if it has infinitely many and
/// can occur in an entry's arguments. A rule can also hand such values on to another type, by
/// repeating a pattern at that type (see [`crate::Typing::retyped`]), which then varies too.
fn varying_sorts(reach: Reach) -> Vec<bool> {
    let (program, types) = (reach.program, reach.types());
    let has_values = inhabited(program, types);
    let mut holds = Vec::new();
    reachable(reach.entries().flat_map(|entry| reach.arguments(entry)), |ty, next| {
        let variants = program.variants(types, ty).into_iter().map(|(_, fields)| fields);
        let real = variants.filter(|fields| fields.iter().all(|field| has_values[field.index()]));
        let mut parts: Vec<_> = real.flatten().collect();
        if matches!(types[ty], Type::Product(..) | Type::Arrow(..)) {
            parts.extend(types[ty].parts());
        }
        holds.extend(parts.iter().map(|part| (ty.index(), part.index())));
        next.extend(parts);
    });
    let components = Components::new(types.count(), &holds);
    let mut holders = vec![Vec::new(); types.count()];
    holds.iter().for_each(|&(whole, part)| holders[part].push(whole));
    // A type has infinitely many values if it holds itself, or holds one that does.
    let holds_itself = (0..types.count()).map(|ty| components.on_cycle(ty)).collect();
    let is_infinite = spread(holds_itself, &holders);
    let mut repeated_at = vec![Vec::new(); types.count()];
    for (rule, typing) in reach.copies().flat_map(|id| reach.rules(id)) {
        typing.retyped(rule).for_each(|(_, [from, to])| repeated_at[from.index()].push(to.index()));
    }
    spread(is_infinite, &repeated_at)
}

/// By type: whether it has a value. Only a sort whose constructors all need one that has none, or
/// a product with such a sort, does not.
fn inhabited(program: &Program, types: &Types) -> Vec<bool> {
    let mut clauses = Implications::new(types.count());
    for ty in (0..types.count()).map(TypeId::new) {
        match types[ty] {
            Type::List(_) | Type::Arrow(..) | Type::Parameter(_) => clauses.add(ty.index(), []),
            Type::Product(a, b) => clauses.add(ty.index(), [a.index(), b.index()]),
            Type::Sort(_) => {
                for (_, fields) in program.variants(types, ty) {
                    clauses.add(ty.index(), fields.into_iter().map(TypeId::index));
                }
            }
        }
    }
    clauses.least_model()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_type_has_its_level_without_choice_and_with_it() {
        let sorts = "data empty = More empty\ndata finite = Leaf | Node empty finite";
        for (ty, expected) in [
            ("bool => bool", [None, None]),
            ("finite", [None, None]),
            ("bool * list", [Some(0), Some(0)]),
            ("bool => list", [Some(0), Some(1)]),
            ("list => list => bool", [Some(1), Some(2)]),
            ("(list => bool) => bool", [Some(2), Some(2)]),
        ] {
            let program = crate::testing::checked(&format!("{sorts}\nf : ({ty}) => bool"));
            let reach = Reach::new(&program, None);
            let argument = reach.arguments(crate::InstanceId(0)).next().unwrap();
            assert_eq!(
                [false, true].map(|it| Levels::new(reach, it).of(argument)),
                expected,
                "{ty}"
            );
        }
    }
}
