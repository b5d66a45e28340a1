//! The program's rules as expressions: which of them a call may take, and their right-hand sides.

use consfree_automata::WIDE;
use consfree_base::{Components, deep, distinct};
use consfree_program::{
    ConstructorId, InstanceId, Query, Rule, TermId, TermKind, Type, TypeId, Typing,
};
use rustc_hash::FxHashMap;

use super::expr::{ExprId, Exprs, Kind};

/// With more rules than this, a symbol gets an index.
const FEW_RULES: usize = 8;

pub(super) struct Rules<'q> {
    query: &'q Query<'q>,
    recursions: Components,
    indices: FxHashMap<InstanceId, Index>,
    /// The data on right-hand sides, by instance, rule and term.
    constants: FxHashMap<(InstanceId, usize, TermId), ExprId>,
}

/// A symbol's rules, by the constructor at the place that tells most of them apart.
#[derive(Default)]
struct Index {
    /// The number of an argument, and then of a part in each pair on the way.
    place: Vec<usize>,
    by_constructor: FxHashMap<ConstructorId, Vec<usize>>,
    others: Vec<usize>,
}

impl Index {
    fn new<'q>(rules: impl ExactSizeIterator<Item = &'q Rule>) -> Self {
        let (count, mut places) =
            (rules.len(), FxHashMap::<_, FxHashMap<_, Vec<usize>>>::default());
        for (number, rule) in rules.enumerate() {
            let mut pending = vec![(Vec::new(), &rule.patterns[..])];
            while let Some((outer, patterns)) = pending.pop() {
                for (at, &pattern) in patterns.iter().enumerate() {
                    let place = [&outer[..], &[at]].concat();
                    if let TermKind::Constructor(id) = rule[pattern].kind {
                        places.entry(place).or_default().entry(id).or_default().push(number);
                    } else if place.len() < FEW_RULES {
                        pending.push((place, rule.children(pattern)));
                    }
                }
            }
        }
        let best = places.into_iter().max_by_key(|(place, it)| (it.len(), place.clone()));
        let (place, by_constructor) = best.unwrap_or_default();
        let tested = distinct(by_constructor.values().flatten().copied().collect());
        let others = (0..count).filter(|it| tested.binary_search(it).is_err()).collect();
        Self { place, by_constructor, others }
    }
}

impl<'q> Rules<'q> {
    pub fn new(query: &'q Query<'q>) -> Self {
        let mut mentions = Vec::new();
        for caller in query.instances() {
            let callees = query.rules(caller).flat_map(|(_, typing)| typing.callees());
            mentions.extend(callees.map(|(_, callee)| (caller.index(), callee.index())));
        }
        let recursions = Components::new(query.instances().len(), &mentions);
        Self { query, recursions, indices: FxHashMap::default(), constants: FxHashMap::default() }
    }

    pub fn get(&self, instance: InstanceId, number: usize) -> (&'q Rule, &'q Typing) {
        self.query.rule(instance, number)
    }

    /// Whether it recurses, and gives a value of a [wide](WIDE) sort: the state of a large table, say.
    pub fn is_wide_loop(&self, instance: InstanceId) -> bool {
        let (query, types) = (self.query, self.query.types());
        let result = types[types.after(query[instance].ty, query.arity(instance))];
        self.is_recursive(instance)
            && matches!(result, Type::Sort(sort) if query.program[sort].constructors.len() >= WIDE)
    }

    /// Whether its calls are always unfolded where they stand, and get no nonterminals. Doing so
    /// must come to an end, and a helper recurses only through the symbol that it is part of.
    pub fn is_unfolded(&self, instance: InstanceId) -> bool {
        let Some(symbol) = self.query[instance].symbol.map(|it| &self.query.program[it]) else {
            return true;
        };
        let result = self.query.types().after(self.query[instance].ty, symbol.arity);
        symbol.helper.is_some()
            || (!self.is_recursive(instance)
                && (symbol.is_from_prelude() || self.most_suffixes(result) > 1))
    }

    pub fn is_recursive(&self, instance: InstanceId) -> bool {
        self.recursions.on_cycle(instance.index())
    }

    /// How many suffixes a value of this type could hold, counted up to two.
    fn most_suffixes(&self, ty: TypeId) -> usize {
        match self.query.types()[ty] {
            Type::List(_) => 1,
            Type::Arrow(..) => 2,
            Type::Product(a, b) => deep(|| self.most_suffixes(a) + self.most_suffixes(b)).min(2),
            Type::Sort(_) | Type::Parameter(_) => 0,
        }
    }

    /// The numbers of the rules that may match, in order.
    pub fn candidates(&mut self, instance: InstanceId, call: ExprId, exprs: &Exprs) -> Vec<usize> {
        let rules = self.query.rules(instance).map(|it| it.0);
        let count = rules.len();
        if count > FEW_RULES {
            let index = self.indices.entry(instance).or_insert_with(|| Index::new(rules));
            if let Kind::Data(id) =
                exprs.kind(index.place.iter().fold(call, |it, &at| exprs.parts(it)[at]))
            {
                let own = index.by_constructor.get(&id).into_iter().flatten();
                return distinct(own.chain(&index.others).copied().collect());
            }
        }
        (0..count).collect()
    }

    /// A term on the right of a rule, whose patterns have `matched` these values.
    pub fn instantiate(
        &mut self,
        (instance, number): (InstanceId, usize),
        term: TermId,
        matched: &[ExprId],
        exprs: &mut Exprs,
    ) -> ExprId {
        let (rule, typing) = self.get(instance, number);
        let known = match rule[term].is_data {
            true => self.constants.get(&(instance, number, term)).copied(),
            false => rule.pattern_of(term).map(|pattern| matched[pattern.index()]),
        };
        if let Some(value) = known {
            return value;
        }
        let child =
            |&child: &TermId| deep(|| self.instantiate((instance, number), child, matched, exprs));
        let parts = Vec::from_iter(rule.children(term).iter().map(child));
        let kind = match rule[term].kind {
            TermKind::Symbol(_) => return self.applied(typing.callee(term), &parts, exprs),
            TermKind::Variable(_) => unreachable!("its value is known"),
            TermKind::Constructor(id) => Kind::Data(id),
            TermKind::Pair => Kind::Pair,
            TermKind::Apply => Kind::Apply,
            TermKind::If => Kind::If,
            TermKind::Equal => Kind::Equal(rule[term].span),
        };
        let expr = exprs.intern(kind, &parts);
        if rule[term].is_data {
            self.constants.insert((instance, number, term), expr);
        }
        expr
    }

    /// A symbol with any number of arguments.
    pub fn applied(&self, instance: InstanceId, arguments: &[ExprId], exprs: &mut Exprs) -> ExprId {
        let Some((own, extra)) = arguments.split_at_checked(self.query.arity(instance)) else {
            return exprs.intern(Kind::Closure(instance), arguments);
        };
        let call = exprs.intern(Kind::Call(instance), own);
        applied(call, extra, exprs)
    }
}

/// A function with any number of arguments.
pub(super) fn applied(function: ExprId, arguments: &[ExprId], exprs: &mut Exprs) -> ExprId {
    match arguments {
        [] => function,
        _ => exprs.intern(Kind::Apply, &[&[function], arguments].concat()),
    }
}
