//! Specialisation: one simply typed copy of a symbol for each type that it is used at.

use consfree_syntax::{Code, Diagnostic, Span, id};
use rustc_hash::FxHashMap;

use crate::declare::list_of_functions;
use crate::{Program, Rule, SymbolId, TermId, TypeId, Types};

/// The most copies beyond one for each symbol.
const MAX_COPIES: usize = 100_000;
/// The most terms and type nodes in all copies together.
const MAX_COPIED_NODES: usize = 50_000_000;

id!(pub InstanceId);

impl InstanceId {
    /// In a [`crate::Query`], the instance whose one rule is the query itself.
    pub const GOAL: Self = Self(0);
}

/// A symbol at one type.
#[derive(Clone, Debug)]
pub struct Instance {
    /// `None` for [`InstanceId::GOAL`].
    pub symbol: Option<SymbolId>,
    pub ty: TypeId,
    /// One for each rule.
    pub(crate) typings: Vec<Typing>,
}

/// What the terms of one rule are in one instance.
#[derive(Clone, Debug)]
pub struct Typing {
    types: Vec<TypeId>,
    /// Sorted by term.
    callees: Vec<(TermId, InstanceId)>,
}

impl Typing {
    pub fn ty(&self, term: TermId) -> TypeId {
        self.types[term.index()]
    }

    /// The instance of the symbol that heads `term`.
    pub fn callee(&self, term: TermId) -> InstanceId {
        self.callees[self.callees.partition_point(|&(earlier, _)| earlier < term)].1
    }

    /// Each term on the right that a symbol heads, with that symbol's instance.
    pub fn callees(&self) -> &[(TermId, InstanceId)] {
        &self.callees
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instances {
    pub types: Types,
    pub list: Vec<Instance>,
    ids: FxHashMap<(SymbolId, TypeId), InstanceId>,
    /// The instances before this one have their typings.
    typed: usize,
    nodes: usize,
}

impl Instances {
    pub fn new(types: Types) -> Self {
        Self { types, list: Vec::new(), ids: FxHashMap::default(), typed: 0, nodes: 0 }
    }

    /// Every symbol at least once. In `callees_first`, a symbol follows those that it uses.
    pub fn of_program(program: &Program, callees_first: &[SymbolId]) -> Result<Self, Diagnostic> {
        let mut this = Self::new(program.types.clone());
        this.cover(program, callees_first.iter().rev().copied())?;
        Ok(this)
    }

    /// Adds a copy of each of `symbols` that has none by its turn, with `bool` for its parameters.
    pub fn cover(
        &mut self,
        program: &Program,
        symbols: impl Iterator<Item = SymbolId>,
    ) -> Result<(), Diagnostic> {
        let mut has_instance = vec![false; program.symbols.len()];
        let mut seen = 0;
        for symbol in symbols {
            let added = self.list[seen..].iter().filter_map(|instance| instance.symbol);
            added.for_each(|symbol| has_instance[symbol.index()] = true);
            seen = self.list.len();
            if !has_instance[symbol.index()] {
                let ty = self.types.substitute(program[symbol].ty, &mut FxHashMap::default());
                self.instance(program, symbol, ty, program[symbol].span)?;
                self.type_pending(program)?;
            }
        }
        Ok(())
    }

    /// The goal, and the instances that it can reach.
    pub fn of_goal(program: &Program, types: Types, goal: &Rule) -> Result<Self, Diagnostic> {
        let mut this = Self::new(types);
        this.list.push(Instance { symbol: None, ty: TypeId::BOOL, typings: Vec::new() });
        this.typed = 1;
        let typing = this.typing(program, goal, &mut FxHashMap::default())?;
        let parameters = goal.patterns.iter().map(|&pattern| typing.ty(pattern));
        let ty = this.types.function(parameters, typing.ty(goal.body()));
        this.list[0] = Instance { symbol: None, ty, typings: vec![typing] };
        // The fault lies in the program's text, but only this query brings it out.
        this.type_pending(program).map_err(|error| Diagnostic { span: goal.span, ..error })?;
        Ok(this)
    }

    fn instance(
        &mut self,
        program: &Program,
        symbol: SymbolId,
        ty: TypeId,
        span: Span,
    ) -> Result<InstanceId, Diagnostic> {
        let next = InstanceId::new(self.list.len());
        let id = *self.ids.entry((symbol, ty)).or_insert(next);
        if id == next {
            self.list.push(Instance { symbol: Some(symbol), ty, typings: Vec::new() });
        }
        if self.list.len() > program.symbols.len() + MAX_COPIES {
            return Err(too_many(span, MAX_COPIES, "copies"));
        }
        Ok(id)
    }

    fn type_pending(&mut self, program: &Program) -> Result<(), Diagnostic> {
        while let Some(&Instance { symbol: Some(symbol), ty, .. }) = self.list.get(self.typed) {
            let symbol = &program[symbol];
            let mut known = FxHashMap::default();
            self.types.bind(symbol.ty, ty, &mut known);
            let typings = symbol.rules.iter().map(|rule| self.typing(program, rule, &mut known));
            self.list[self.typed].typings = typings.collect::<Result<_, _>>()?;
            self.typed += 1;
            self.nodes += known.len() + symbol.rules.iter().map(Rule::term_count).sum::<usize>();
            if self.nodes > MAX_COPIED_NODES {
                return Err(too_many(symbol.span, MAX_COPIED_NODES, "nodes"));
            }
        }
        Ok(())
    }

    fn typing(
        &mut self,
        program: &Program,
        rule: &Rule,
        known: &mut FxHashMap<TypeId, TypeId>,
    ) -> Result<Typing, Diagnostic> {
        let mut types = Vec::with_capacity(rule.term_count());
        for term in rule.terms() {
            let ty = self.types.substitute(rule.types[term.index()], known);
            self.types.check_size(ty, rule[term].span)?;
            if self.types.lists_functions(ty) {
                return Err(list_of_functions(rule[term].span));
            }
            types.push(ty);
        }
        let mut callees = Vec::new();
        for (term, symbol) in rule.mentions() {
            let arguments = rule.children(term).iter().map(|child| types[child.index()]);
            let ty = self.types.function(arguments, types[term.index()]);
            callees.push((term, self.instance(program, symbol, ty, rule[term].span)?));
        }
        Ok(Typing { types, callees })
    }
}

fn too_many(span: Span, limit: usize, unit: &str) -> Diagnostic {
    let message =
        format!("the specialised copies of polymorphic symbols pass the limit of {limit} {unit}");
    Diagnostic::error(Code::TooLarge, span, message)
        .hint("a polymorphic symbol is copied once for each type that it is used at")
}
