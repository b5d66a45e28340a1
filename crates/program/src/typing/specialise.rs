//! Specialisation: one simply typed copy of a symbol for each type that it is used at.
//!
//! The paper's bounds speak of simple types, and the order of `'a` depends on what it stands for:
//!
//! ```text
//! id x -> x                 one copy where x is a `bool`, of order 0,
//! f -> id id true           and one where x is a `bool => bool`, of order 1
//! ```
//!
//! A copy shares its symbol's rules, and has only its own [`Typing`] of each. Typing one copy asks
//! for others, which wait at the end of the list until [`Instances::type_pending`] gets to them.

use consfree_base::size::exceeds;
use consfree_syntax::{Code, Diagnostic, FileId, Span};
use rustc_hash::FxHashMap;

use crate::core::instances::Instances;
use crate::wording::list_of_functions;
use crate::{Instance, InstanceId, Program, Rule, SymbolId, TermKind, TypeId, Types, Typing};

/// The most copies beyond one for each symbol.
const MAX_COPIES: usize = 100_000;
/// The most terms and type nodes in all copies together.
const MAX_COPIED_NODES: usize = 50_000_000;

impl Instances {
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
            if !has_instance[symbol.index()] && program[symbol].helper.is_none() {
                let ty = self.types.substitute(program[symbol].ty, &mut FxHashMap::default());
                self.instance(program, symbol, ty, None)?;
                self.type_pending(program)?;
            }
        }
        Ok(())
    }

    /// The goal, and the instances that it can reach.
    pub fn of_goal(program: &Program, types: Types, goal: &Rule) -> Result<Self, Diagnostic> {
        let mut this = Self::new(types);
        let typings = Vec::new();
        this.list.push(Instance { symbol: None, ty: TypeId::BOOL, first_use: None, typings });
        let typing = this.typing(program, goal, &mut FxHashMap::default())?;
        this.typed = 1;
        let parameters = goal.patterns.iter().map(|&pattern| typing.ty(pattern));
        let ty = this.types.function(parameters, typing.ty(goal.body()));
        this.list[0] = Instance { symbol: None, ty, first_use: None, typings: vec![typing] };
        // The fault lies in the program's text, but only this query brings it out.
        this.type_pending(program).map_err(|error| Diagnostic { span: goal.span, ..error })?;
        Ok(this)
    }

    /// The copy of `symbol` at `ty`. A new one has no typings yet.
    pub fn instance(
        &mut self,
        program: &Program,
        symbol: SymbolId,
        ty: TypeId,
        mention: Option<Span>,
    ) -> Result<InstanceId, Diagnostic> {
        let next = InstanceId::new(self.list.len());
        let id = *self.ids.entry((symbol, ty)).or_insert(next);
        if id == next {
            let first_use = mention.map(|span| (InstanceId::new(self.typed), span));
            self.list.push(Instance { symbol: Some(symbol), ty, first_use, typings: Vec::new() });
        }
        if self.list.len() > program.symbols.len() + MAX_COPIES {
            return Err(too_many(mention.unwrap_or(program[symbol].span), MAX_COPIES, "copies"));
        }
        Ok(id)
    }

    pub fn type_pending(&mut self, program: &Program) -> Result<(), Diagnostic> {
        while let Some(&Instance { symbol: Some(symbol), ty, .. }) = self.list.get(self.typed) {
            let symbol = &program[symbol];
            let mut known = FxHashMap::default();
            self.types.bind(symbol.ty, ty, &mut known);
            let typings = symbol.rules.iter().map(|rule| self.typing(program, rule, &mut known));
            self.list[self.typed].typings = typings.collect::<Result<_, _>>()?;
            self.typed += 1;
            self.nodes += known.len() + symbol.rules.iter().map(Rule::term_count).sum::<usize>();
            if exceeds(self.nodes, MAX_COPIED_NODES) {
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
                return Err(self.blame_user(program, list_of_functions(rule[term].span)));
            }
            if let (TermKind::Equal, [side, _]) = (rule[term].kind, rule.children(term))
                && self.types.order(types[side.index()]) > 0
            {
                let ty = program.brief_type(&self.types, types[side.index()]);
                let message =
                    format!("only data can be compared, but this compares values of type `{ty}`");
                let error = Diagnostic::error(Code::Type, rule[term].span, message);
                let error = error.hint("apply the functions, and compare their results");
                return Err(self.blame_user(program, error));
            }
            types.push(ty);
        }
        let mut callees = Vec::new();
        for (term, symbol) in rule.mentions() {
            let arguments = rule.children(term).iter().map(|child| types[child.index()]);
            let ty = self.types.function(arguments, types[term.index()]);
            callees.push((term, self.instance(program, symbol, ty, Some(rule[term].span))?));
        }
        Ok(Typing { types, callees })
    }

    /// Points also at the use that gave the current instance its type. The user cannot mend the
    /// prelude, so an error there is moved to that use.
    fn blame_user(&self, program: &Program, error: Diagnostic) -> Diagnostic {
        let mut instance = &self.list[self.typed];
        while let (Some(symbol), Some((user, span))) = (instance.symbol, instance.first_use) {
            if program[symbol].helper.is_some() || span.file == FileId::PRELUDE {
                instance = &self.list[user.index()];
            } else if program[symbol].is_from_prelude() {
                return Diagnostic { span, ..error.clone() }
                    .related(error.span, "in the prelude, here");
            } else if self.types.is_polymorphic(program[symbol].ty) {
                return error.related(span, "for this use");
            } else {
                break;
            }
        }
        error
    }
}

fn too_many(span: Span, limit: usize, unit: &str) -> Diagnostic {
    let message =
        format!("the specialised copies of polymorphic symbols pass the limit of {limit} {unit}");
    Diagnostic::error(Code::TooLarge, span, message)
        .hint("a polymorphic symbol is copied once for each type that it is used at")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_symbol_has_one_copy_for_each_type_that_it_is_used_at() {
        for (users, expected) in [
            ("", &["bool => bool"][..]),
            ("f -> (i [true], i [false])", &["list => list"]),
            ("f -> i i true", &["bool => bool", "(bool => bool) => bool => bool"]),
            ("j x -> i (x, x)\nf -> j [true]", &["list * list => list * list"]),
        ] {
            let program = crate::testing::checked(&format!("i x -> x\n{users}"));
            let all = &program.instances;
            let copies = all.list.iter().filter(|it| it.symbol == program.symbol_named("i"));
            let types = Vec::from_iter(copies.map(|it| program.brief_type(&all.types, it.ty)));
            assert_eq!(types, expected, "{users}");
        }
    }
}
