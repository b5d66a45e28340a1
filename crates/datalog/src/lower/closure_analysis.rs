//! A closure analysis: can the program make infinitely many different closures?
//!
//! If it can, a table of closures by name never stops growing. Types alone cannot tell. In both of
//! these rules a `bool => bool` holds another, but only the second wraps without end:
//!
//! ```text
//! twice f x -> f (f x)
//! start x   -> twice (twice not) x     -- makes: not, twice not
//! grow f    -> grow (twice f)          -- makes: f, twice f, twice (twice f), ...
//! ```
//!
//! So the program is run with all its data erased. Every rule then matches, and both branches of an
//! `if` are taken. The values of this run are *shapes*: closures by name, with a blank in place of
//! all data and graphs. Each closure of a real run, on any input, has one of these shapes. So if this
//! run ends, there are finitely many names. If it is cut short, we blame a type whose shapes were
//! often seen inside one another.

use consfree_base::{combinations, deep, distinct};
use consfree_program::{
    Head, InstanceId, Query, Rule, TermId, TermKind, Type, TypeId, Typing, ValueId, Values,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::partial_applications;

/// Data, a graph, or a pair of those.
const BLANK: ValueId = ValueId::NIL;
/// The suspects that are tracked, one bit each.
const MAX_SUSPECTS: usize = 64;
/// The work that a run may do for each term of the program, and at most.
const FUEL_PER_TERM: usize = 200;
const MAX_FUEL: usize = 400_000;

pub(super) enum Nesting {
    /// The run ended, so names are finitely many.
    Bounded,
    /// The run was cut short, and closures of this type are the ones to blame.
    GoesOn(TypeId),
    /// It was cut short before it saw any suspect nest.
    Unknown,
}

/// `suspects` are the function types, not yet `by_graph`, whose closures could hold their own kind.
pub(super) fn nesting(query: &Query, by_graph: &[bool], suspects: &[TypeId]) -> Nesting {
    // With one suspect and no graphs yet, little is at stake. If we give up, the fixpoint by name
    // still runs, and only has to race one by graph. So the analysis gets less fuel.
    let divisor = if suspects.len() == 1 && !by_graph.contains(&true) { 16 } else { 1 };
    let rules = query.instances().flat_map(|instance| query.rules(instance));
    let terms: usize = rules.map(|(rule, _)| rule.term_count()).sum();
    let mut run = ClosureAnalysis {
        query,
        by_graph,
        suspects: suspects.iter().copied().take(MAX_SUSPECTS).zip(0..).collect(),
        nested: [0; MAX_SUSPECTS],
        max_nested: 32 + 4 * partial_applications(query).count(),
        shapes: Values::default(),
        holds: FxHashMap::default(),
        calls: Vec::new(),
        call_ids: FxHashMap::default(),
        users: FxHashSet::default(),
        agenda: Vec::new(),
        running: 0,
        fuel: (FUEL_PER_TERM * (64 + terms)).min(MAX_FUEL) / divisor,
    };
    if run.finish().is_ok() {
        return Nesting::Bounded;
    }
    // Of the types that nested at least a quarter as often as the worst, blame that of lowest order.
    // Its graphs are the smallest, and once it is blank the others may stop nesting too.
    let most = run.nested.into_iter().max().unwrap_or(0);
    let nesting =
        suspects.iter().zip(run.nested).filter(|&(_, count)| count > 0 && 4 * count >= most);
    let cheapest =
        nesting.min_by_key(|&(&ty, count)| (query.types().order(ty), usize::MAX - count));
    cheapest.map_or(Nesting::Unknown, |(&ty, _)| Nesting::GoesOn(ty))
}

/// The fuel has run out, or a suspect has nested more than `max_nested` times.
struct GivenUp;

type Shapes = Result<Vec<ValueId>, GivenUp>;

/// A call on shapes, with the shapes that it has given so far.
struct AbstractCall {
    instance: InstanceId,
    arguments: Vec<ValueId>,
    results: Vec<ValueId>,
    /// The calls that must run again if it gets more results.
    users: Vec<usize>,
    is_on_agenda: bool,
}

struct ClosureAnalysis<'q> {
    query: &'q Query<'q>,
    by_graph: &'q [bool],
    /// Each with its index in `nested`, which is also its bit in `holds`.
    suspects: FxHashMap<TypeId, usize>,
    /// By suspect: how many of its shapes hold another of the same type.
    nested: [usize; MAX_SUSPECTS],
    /// More nested shapes than this are unlikely to be written out in the program's text.
    max_nested: usize,
    shapes: Values,
    /// By shape: the suspects that occur in it, as bits.
    holds: FxHashMap<ValueId, u64>,
    calls: Vec<AbstractCall>,
    call_ids: FxHashMap<(InstanceId, Vec<ValueId>), usize>,
    /// Each (call, user) that is in the call's `users`.
    users: FxHashSet<(usize, usize)>,
    /// The calls that must be evaluated, or evaluated again, and the one that is being evaluated.
    agenda: Vec<usize>,
    running: usize,
    fuel: usize,
}

/// A rule, and the shape under each of its pattern terms.
struct MatchedRule<'q> {
    rule: &'q Rule,
    typing: &'q Typing,
    matched: Vec<ValueId>,
}

impl ClosureAnalysis<'_> {
    /// Evaluates calls, from the goal on, until none gets a new result.
    fn finish(&mut self) -> Result<(), GivenUp> {
        let query = self.query;
        self.demand(InstanceId::GOAL, &vec![BLANK; query.arity(InstanceId::GOAL)]);
        while let Some(id) = self.agenda.pop() {
            (self.running, self.calls[id].is_on_agenda) = (id, false);
            let mut results = self.calls[id].results.clone();
            for (rule, typing) in query.rules(self.calls[id].instance) {
                let matched = self.matched(rule, &self.calls[id].arguments);
                results.extend(self.term(&MatchedRule { rule, typing, matched }, rule.body())?);
            }
            let results = self.distinct(results)?;
            if results.len() > self.calls[id].results.len() {
                self.calls[id].results = results;
                self.calls[id].users.clone().into_iter().for_each(|user| self.schedule(user));
            }
        }
        Ok(())
    }

    fn spend(&mut self, fuel: usize) -> Result<(), GivenUp> {
        self.fuel = self.fuel.checked_sub(fuel).ok_or(GivenUp)?;
        Ok(())
    }

    fn distinct(&mut self, shapes: Vec<ValueId>) -> Shapes {
        self.spend(1 + shapes.len() / 8)?;
        Ok(distinct(shapes))
    }

    fn schedule(&mut self, id: usize) {
        if !std::mem::replace(&mut self.calls[id].is_on_agenda, true) {
            self.agenda.push(id);
        }
    }

    fn demand(&mut self, instance: InstanceId, arguments: &[ValueId]) -> usize {
        let next = self.calls.len();
        let id = *self.call_ids.entry((instance, arguments.to_vec())).or_insert(next);
        if id == next {
            let (arguments, results, users) = (arguments.to_vec(), Vec::new(), Vec::new());
            self.calls.push(AbstractCall {
                instance,
                arguments,
                results,
                users,
                is_on_agenda: false,
            });
            self.schedule(id);
        }
        id
    }

    /// The shape under each pattern term. The parts of a blank are blanks.
    fn matched(&self, rule: &Rule, arguments: &[ValueId]) -> Vec<ValueId> {
        let mut matched: Vec<_> = rule.pattern_terms().map(|_| BLANK).collect();
        rule.patterns.iter().zip(arguments).for_each(|(it, &shape)| matched[it.index()] = shape);
        for pattern in rule.pattern_terms().rev() {
            let inside =
                rule.children(pattern).iter().zip(self.shapes.parts(matched[pattern.index()]));
            inside.for_each(|(child, &part)| matched[child.index()] = part);
        }
        matched
    }

    fn term(&mut self, scope: &MatchedRule, term: TermId) -> Shapes {
        let rule = scope.rule;
        if rule[term].is_data {
            return Ok(vec![BLANK]);
        }
        let mut children = || -> Result<Vec<_>, GivenUp> {
            rule.children(term).iter().map(|&child| deep(|| self.term(scope, child))).collect()
        };
        let shapes = match rule[term].kind {
            TermKind::Constructor(_) => return Ok(vec![BLANK]),
            TermKind::Variable(id) => {
                return Ok(vec![scope.matched[rule.variables[id.index()].term.index()]]);
            }
            TermKind::If => children()?[1..].concat(),
            TermKind::Equal => children().map(|_| vec![BLANK])?,
            TermKind::Pair => {
                let parts = children()?;
                self.combinations(&parts)?.iter().map(|pair| self.pair(pair)).collect()
            }
            TermKind::Apply => {
                let parts = children()?;
                self.apply(parts[0].clone(), &parts[1..])?
            }
            TermKind::Symbol(_) => {
                let (callee, parts) = (scope.typing.callee(term), children()?);
                let (own, extra) = parts.split_at(self.query.arity(callee).min(parts.len()));
                let mut results = Vec::new();
                for arguments in self.combinations(own)? {
                    results.extend(self.call(callee, arguments)?);
                }
                self.apply(results, extra)?
            }
        };
        self.distinct(shapes)
    }

    fn pair(&mut self, parts: &[ValueId]) -> ValueId {
        if parts == [BLANK; 2] { BLANK } else { self.shape(Head::Pair, parts).0 }
    }

    fn combinations(&mut self, choices: &[Vec<ValueId>]) -> Result<Vec<Vec<ValueId>>, GivenUp> {
        let all = combinations(choices);
        self.spend(all.len().saturating_mul(1 + choices.len() / 8))?;
        Ok(all.collect())
    }

    /// Applies each of `functions` to one shape out of each of `arguments` in turn.
    fn apply(&mut self, mut functions: Vec<ValueId>, arguments: &[Vec<ValueId>]) -> Shapes {
        for choices in arguments {
            let mut results = Vec::new();
            for pair in self.combinations(&[functions, choices.clone()])? {
                results.extend(match self.shapes.head(pair[0]) {
                    Head::InstanceClosure(instance) => {
                        self.call(instance, [self.shapes.parts(pair[0]), &pair[1..]].concat())?
                    }
                    _ => vec![BLANK],
                });
            }
            functions = self.distinct(results)?;
        }
        Ok(functions)
    }

    /// Gives arguments to a symbol. That makes a closure, or else gives the call's results so far.
    fn call(&mut self, instance: InstanceId, mut arguments: Vec<ValueId>) -> Shapes {
        let (types, arity) = (self.query.types(), self.query.arity(instance));
        self.spend(1 + arity / 8)?;
        let ty = types.after(self.query[instance].ty, arguments.len());
        let is_blank = types.order(ty) == 0 || self.by_graph[ty.index()];
        if arguments.len() < arity && !is_blank {
            return self.closure(instance, &arguments, ty).map(|shape| vec![shape]);
        }
        // To make a graph, the engine calls the symbol with all its missing arguments. Those are
        // data or graphs, and so blanks. A call whose result is blank may still make closures.
        arguments.resize(arity, BLANK);
        let id = self.demand(instance, &arguments);
        if is_blank {
            return Ok(vec![BLANK]);
        }
        if self.users.insert((id, self.running)) {
            self.calls[id].users.push(self.running);
        }
        Ok(self.calls[id].results.clone())
    }

    /// The shape of a closure of type `ty`. A new one that holds another of that type is counted.
    fn closure(
        &mut self,
        instance: InstanceId,
        parts: &[ValueId],
        ty: TypeId,
    ) -> Result<ValueId, GivenUp> {
        debug_assert!(matches!(self.query.types()[ty], Type::Arrow(..)));
        let (shape, is_new) = self.shape(Head::InstanceClosure(instance), parts);
        if let Some(&suspect) = self.suspects.get(&ty).filter(|_| is_new) {
            let holds = self.holds.entry(shape).or_default();
            self.nested[suspect] += (*holds >> suspect & 1) as usize;
            *holds |= 1 << suspect;
            if self.nested[suspect] > self.max_nested {
                return Err(GivenUp);
            }
        }
        Ok(shape)
    }

    /// The shape, and whether it is new.
    fn shape(&mut self, head: Head, parts: &[ValueId]) -> (ValueId, bool) {
        let before = self.shapes.count();
        let shape = self.shapes.intern(head, parts);
        if shape.index() == before {
            let holds =
                parts.iter().filter_map(|part| self.holds.get(part)).fold(0, |all, it| all | it);
            self.holds.insert(shape, holds);
        }
        (shape, shape.index() == before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::query;

    #[test]
    fn only_closures_that_are_wrapped_again_and_again_nest() {
        for (rule, nests) in [
            ("go f (_ :: xs) -> twice (twice f) (go f xs)", false),
            ("go f (_ :: xs) -> go (twice not) xs", false),
            ("go f (_ :: xs) -> go (twice f) xs", true),
            ("go f (_ :: xs) -> go (if true then f else twice f) xs", true),
            ("go f (_ :: xs) -> go (fst (twice f, xs)) xs", true),
            ("go f (_ :: xs) -> go (id twice f) xs == true", true),
        ] {
            let rest = "start xs -> go not xs\ntwice f x -> f (f x)\ngo f [] -> f true";
            let query = query(&format!("{rest}\n{rule}"));
            let types = (0..query.types().count()).map(TypeId::new);
            let suspects = Vec::from_iter(types.filter(|&ty| query.types().order(ty) > 0));
            let blamed = match nesting(&query, &vec![false; query.types().count()], &suspects) {
                Nesting::Bounded => None,
                Nesting::GoesOn(ty) => Some(query.type_text(ty)),
                Nesting::Unknown => panic!("no verdict on {rule}"),
            };
            assert_eq!(blamed.as_deref(), nests.then_some("bool => bool"), "{rule}");
        }
    }
}
