//! Hindley-Milner type inference, one group of mutually recursive symbols at a time.
//!
//! ```text
//! twice f x -> f (f x)                 ('a => 'a) => 'a => 'a
//! g w -> twice not (null w)            ['a] => bool
//! ```
//!
//! Within its group a symbol has one type, and later groups may use it at any instance of that.
//! A helper is in the group of the rule that mentions it, so a `let` is not polymorphic.

use consfree_base::Components;
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::typing::terms::Inference;
use crate::typing::unify::{Reading, TypeSlot};
use crate::wording::shown;
use crate::{Program, Rule, SymbolId, Type, TypeId, Types};

/// Gives the symbols from the index `first` on, and their terms, their types. Returns those
/// symbols, each after the ones that it uses.
pub(crate) fn infer_program(
    program: &mut Program,
    first: usize,
    errors: &mut Vec<Diagnostic>,
) -> Vec<SymbolId> {
    let mut types = std::mem::replace(&mut program.types, Types::new());
    let mut groups = recursive_groups(program, &types);
    groups.retain(|group| group[0].index() >= first);
    // A helper is typed at its mention, so it must not have its turn before that.
    groups.iter_mut().for_each(|group| group.sort_by_key(|&id| program[id].helper.is_some()));
    let mut nodes = 0;
    for group in &groups {
        let mut inference = Inference::new(program, &mut types, errors, nodes);
        match inference.group(group) {
            Ok(inferred) => {
                nodes = inference.nodes;
                for (&id, Inferred { ty, rules }) in group.iter().zip(inferred) {
                    let symbol = program.symbol_mut(id);
                    symbol.ty = ty;
                    symbol.rules.iter_mut().zip(rules).for_each(|(rule, types)| rule.types = types);
                }
            }
            Err(error) => {
                let past_limit = error.code == Code::TooLarge;
                errors.push(error);
                if past_limit {
                    break;
                }
            }
        }
    }
    program.types = types;
    groups.concat()
}

/// Types a rule that belongs to no symbol. Each pattern has the type in `parameters`, if any.
pub(crate) fn infer_goal(
    program: &Program,
    types: &mut Types,
    goal: &mut Rule,
    parameters: &[TypeId],
) -> Result<(), Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let mut inference = Inference::new(program, types, &mut errors, 0);
    let result = inference.unifier.unknown();
    let parameters: Vec<_> = parameters.iter().map(|&ty| inference.unifier.fresh(ty)).collect();
    let own = inference.unifier.function(&parameters, result);
    let typed = inference.rule("the query", own, goal);
    match typed.and_then(|slots| inference.read_rule(goal, &slots, &mut Reading::default())) {
        Ok(types) => goal.types = types,
        Err(error) => errors.push(error),
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn recursive_groups(program: &Program, types: &Types) -> Vec<Vec<SymbolId>> {
    // A symbol whose type is given in full needs no inference before its users.
    let is_given =
        |id: SymbolId| program[id].signature.is_some() && !types.is_polymorphic(program[id].ty);
    let mut uses = Vec::new();
    for (user, rule) in program.rules() {
        for (_, used) in rule.mentions().filter(|&(_, used)| !is_given(used)) {
            uses.push((user.index(), used.index()));
            uses.extend(program[used].helper.map(|_| (used.index(), user.index())));
        }
    }
    let groups = Components::new(program.symbols.len(), &uses).members.into_iter();
    groups.map(|group| group.into_iter().map(SymbolId::new).collect()).collect()
}

/// What inference finds for one symbol.
struct Inferred {
    ty: TypeId,
    /// By rule and term.
    rules: Vec<Vec<TypeId>>,
}

impl Inference<'_> {
    fn group(&mut self, group: &[SymbolId]) -> Result<Vec<Inferred>, Diagnostic> {
        let program = self.program;
        let mut signature_parts = Vec::new();
        for &id in group {
            let mut parts = FxHashMap::default();
            self.own.insert(id, self.unifier.instantiate(program[id].ty, &mut parts));
            signature_parts.push(parts);
        }
        let mut slots = Vec::new();
        for &id in group {
            if let Some(at_its_mention) = self.helpers.remove(&id) {
                slots.push(at_its_mention);
                continue;
            }
            let (name, own) = (shown(&program[id].name), self.own[&id]);
            let rules = program[id].rules.iter().map(|rule| self.rule(&name, own, rule));
            slots.push(rules.collect::<Result<Vec<_>, _>>()?);
        }

        let mut reading = Reading::default();
        let mut symbols = Vec::new();
        for ((&id, slots), parts) in group.iter().zip(slots).zip(signature_parts) {
            let symbol = &program[id];
            let rules = symbol.rules.iter().zip(slots);
            let rules = rules.map(|(rule, slots)| self.read_rule(rule, &slots, &mut reading));
            let rules = rules.collect::<Result<_, _>>()?;
            let ty = self.read(self.own[&id], symbol.span, &mut reading)?;
            self.spend(self.unifier.types.size(ty), symbol.span)?;
            if let Some(signature) = symbol.signature
                && !self.parameters_stay_free(&parts, &mut reading)
            {
                let (name, ty) = (shown(&symbol.name), program.brief_type(self.unifier.types, ty));
                let message =
                    format!("this signature is too general: the rules give {name} the type `{ty}`");
                self.errors.push(Diagnostic::error(Code::Type, signature, message));
            }
            symbols.push(Inferred { ty, rules });
        }
        Ok(symbols)
    }

    /// Whether the parameters among a signature's `parts` are still unknown and distinct. If not,
    /// the rules are less general than the signature says.
    fn parameters_stay_free(
        &mut self,
        parts: &FxHashMap<TypeId, TypeSlot>,
        reading: &mut Reading,
    ) -> bool {
        let mut seen = FxHashSet::default();
        parts.iter().all(|(&part, &slot)| {
            let is_parameter = |types: &Types, ty| matches!(types[ty], Type::Parameter(_));
            !is_parameter(self.unifier.types, part)
                || (self.unifier.read(slot, reading))
                    .is_some_and(|ty| is_parameter(self.unifier.types, ty) && seen.insert(ty))
        })
    }

    fn read(
        &mut self,
        slot: TypeSlot,
        span: Span,
        reading: &mut Reading,
    ) -> Result<TypeId, Diagnostic> {
        let ty = self.unifier.read(slot, reading).ok_or_else(|| {
            Diagnostic::error(Code::Type, span, "this would need a type that contains itself")
                .hint("look for swapped arguments; a symbol has one type within its own recursion")
        })?;
        self.unifier.types.check_size(ty, span)?;
        Ok(ty)
    }

    fn read_rule(
        &mut self,
        rule: &Rule,
        slots: &[TypeSlot],
        reading: &mut Reading,
    ) -> Result<Vec<TypeId>, Diagnostic> {
        rule.terms().map(|term| self.read(slots[term.index()], rule[term].span, reading)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_symbol_gets_its_most_general_type_or_an_error() {
        for (text, expected) in [
            ("f g x -> g (g x)", Ok("('a => 'a) => 'a => 'a")),
            ("f -> (i true, i [true])\ni x -> x", Ok("bool * list")),
            ("f x -> g x\ng x -> f (not x)", Ok("bool => 'a")),
            ("f : list => list\nf x -> x", Ok("list => list")),
            ("f x -> f (x, x)", Err("contains itself")),
            ("f : 'a => 'b => 'a\nf x y -> choose x y", Err("too general")),
            ("f -> let i x = x in (i true, i [])", Err("takes `bool` as argument 1")),
        ] {
            match (Program::check(&consfree_syntax::parse_module(text).0), expected) {
                (Ok(program), Ok(ty)) => assert_eq!(program.type_text(SymbolId(0)), ty, "{text}"),
                (Err(errors), Err(words)) if errors[0].message.contains(words) => {}
                (found, _) => panic!("{text} has the errors {:?}", found.err()),
            }
        }
    }
}
