//! Unfolding a call: one way on for each rule, with what its patterns need of the word.
//!
//! In a `case` only the first match counts, so the words are divided among its alternatives:
//!
//! ```text
//! case w of a :: b :: _ -> x | _ -> y         x on ab…;  y on a and then a or the end;  y on b or the end
//! ```

use consfree_base::distinct;
use consfree_program::{ConstructorId, InstanceId, TermId, TermKind};

use super::expr::{ExprId, Kind};
use super::machine::{Machine, State, Step};
use super::path::{Path, PositionId};
use crate::LetterSet;

/// A rule whose patterns fit all that is constant in a call.
struct Match {
    rule: usize,
    /// The value under each pattern term.
    values: Vec<ExprId>,
    /// What must come next at some positions, in their order.
    needs: Vec<(PositionId, LetterSet)>,
}

impl Match {
    fn needs_at(&self, at: PositionId) -> impl Iterator<Item = &LetterSet> {
        let from = &self.needs[self.needs.partition_point(|it| it.0 < at)..];
        from.iter().take_while(move |it| it.0 == at).map(|it| &it.1)
    }
}

impl Machine<'_> {
    /// `state` is at a call of `instance`, whose arguments are values.
    pub fn unfold(&mut self, mut state: State, instance: InstanceId) -> Step {
        let candidates = self.rules.candidates(instance, state.expr, &self.exprs);
        let arguments = self.exprs.get(state.expr).1;
        let try_rule = |rule| self.try_rule((instance, rule), &arguments, &mut state.path);
        let matches = Vec::from_iter(candidates.into_iter().filter_map(try_rule));
        if self.task.query.is_first_match(instance) {
            return self.first_match(state, instance, &matches);
        }
        state.path.forks += u32::from(matches.len() > 1);
        for found in matches.iter().rev() {
            let mut own = self.copy(&state)?;
            if found.needs.iter().all(|(at, allowed)| own.path.narrow(*at, allowed)) {
                self.fire(own, instance, found);
            }
        }
        Ok(())
    }

    fn first_match(&mut self, state: State, instance: InstanceId, matches: &[Match]) -> Step {
        let mut pending = vec![(state, Vec::from_iter(matches))];
        while let Some((state, matches)) = pending.pop() {
            let Some(first) = matches.first() else { continue };
            let is_open =
                |(at, allowed): &&(_, _)| !state.path.next(*at).without(allowed).is_empty();
            let Some(&(at, _)) = first.needs.iter().find(is_open) else {
                self.fire(state, instance, first);
                continue;
            };
            self.spend(first.needs.len())?;
            // Each need is the end, one letter, or any letter. So it has all of such a class, or none.
            let named = matches.iter().flat_map(|it| it.needs_at(at)).filter_map(LetterSet::only);
            let named = distinct(named.chain([LetterSet::END]).collect());
            let others = state.path.next(at).without(&named.iter().copied().collect());
            for class in named.into_iter().map(LetterSet::one).chain([others]) {
                self.spend(matches.len())?;
                let mut own = self.copy(&state)?;
                if let Some(member) = class.iter().next().filter(|_| own.path.narrow(at, &class)) {
                    own.path.forks += 1;
                    let fits =
                        |it: &&Match| it.needs_at(at).all(|allowed| allowed.contains(member));
                    pending.push((own, matches.iter().copied().filter(fits).collect()));
                }
            }
        }
        Ok(())
    }

    fn fire(&mut self, mut state: State, instance: InstanceId, found: &Match) {
        let (rule, _) = self.rules.get(instance, found.rule);
        if self.own_symbol(instance).is_some() {
            state.path.rule.get_or_insert(rule.span);
        }
        let body = self.rules.instantiate(
            (instance, found.rule),
            rule.body(),
            &found.values,
            &mut self.exprs,
        );
        self.go_on(state, body);
    }

    fn try_rule(
        &mut self,
        (instance, number): (InstanceId, usize),
        arguments: &[ExprId],
        path: &mut Path,
    ) -> Option<Match> {
        let (rule, _) = self.rules.get(instance, number);
        let values = Vec::from_iter(rule.pattern_terms().map(|_| ExprId::HOLE));
        self.exprs.steps += 1 + values.len() as u64 / 4;
        let mut found = Match { rule: number, values, needs: Vec::new() };
        let paired = |patterns: &[TermId], values: &[ExprId]| {
            Vec::from_iter(patterns.iter().copied().zip(values.iter().copied()))
        };
        let mut pending = paired(&rule.patterns, arguments);
        while let Some((pattern, value)) = pending.pop() {
            found.values[pattern.index()] = value;
            let children = rule.children(pattern);
            let TermKind::Constructor(wanted) = rule[pattern].kind else {
                pending.extend(paired(children, self.exprs.parts(value)));
                continue;
            };
            match self.exprs.kind(value) {
                Kind::Letter(at) => found.needs.push((at, self.letter_set(wanted))),
                Kind::Suffix(at) if wanted == ConstructorId::NIL => {
                    found.needs.push((at, LetterSet::end()))
                }
                Kind::Suffix(at) => {
                    found.needs.push((at, LetterSet::all(self.grammar.letters)));
                    let parts = [Kind::Letter(at), Kind::Suffix(path.after(at))];
                    pending.extend(paired(children, &parts.map(|it| self.exprs.intern(it, &[]))));
                }
                kind if kind == Kind::Data(wanted) => {
                    pending.extend(paired(children, self.exprs.parts(value)))
                }
                _ => return None,
            }
        }
        found.needs.sort_by_key(|it| it.0);
        Some(found)
    }
}
