//! `==` on the word. Comparing a suffix with a constant is matching it, letter by letter.

use consfree_program::ConstructorId;
use consfree_syntax::Span;

use super::Obstacle;
use super::expr::{ExprId, Kind};
use super::machine::{Machine, State, Step};
use super::path::PositionId;
use crate::LetterSet;

impl Machine<'_> {
    /// `state` is at a comparison of two values.
    pub fn compare(&mut self, state: State, span: Span) -> Step {
        let mut sides = [0, 1].map(|at| self.exprs.parts(state.expr)[at]);
        sides.sort_by_key(|&it| self.exprs.summary(it).is_constant());
        let [own, other] = sides;
        if own == other || self.exprs.summary(own).is_constant() {
            return self.choose(state, &[ExprId::truth(own == other)]);
        }
        // The place is only for the error, and would keep equal tests apart.
        let against_constant = Kind::Equal(Span::default());
        match (self.exprs.kind(own), self.exprs.kind(other)) {
            (Kind::Pair, _) => {
                let [left, right] = [0, 1].map(|at| {
                    let parts = sides.map(|it| self.exprs.parts(it)[at]);
                    self.exprs.intern(Kind::Equal(span), &parts)
                });
                let both = self.exprs.intern(Kind::If, &[left, right, ExprId::FALSE]);
                self.choose(state, &[both])
            }
            (Kind::Letter(at), Kind::Data(letter)) => {
                self.expect(state, at, self.letter_set(letter), ExprId::TRUE)
            }
            (Kind::Letter(_), _) => self.with_letters_known(state, own, |this, state, letter| {
                let test = this.exprs.intern(against_constant, &[letter, other]);
                this.choose(state, &[test])
            }),
            (Kind::Suffix(at), Kind::Data(ConstructorId::NIL)) => {
                self.expect(state, at, LetterSet::end(), ExprId::TRUE)
            }
            (_, Kind::Data(_)) => {
                let state = State { expr: self.exprs.intern(against_constant, &sides), ..state };
                match state.path.is_long().then(|| self.rest_as_entry(&state)).flatten() {
                    Some(rest) => self.enter(State { stack: ExprId::HOLE, ..state }, rest),
                    None => self.enter_alone(state),
                }
            }
            _ => Err(Obstacle::Comparison(span)),
        }
    }

    /// `state` begins the entry that compares its suffix with a constant which has a first letter.
    pub fn compare_first_letter(&mut self, mut state: State) -> Step {
        let (kind, sides) = self.exprs.get(state.expr);
        let (Kind::Data(first), rest) =
            (self.exprs.kind(self.exprs.parts(sides[1])[0]), self.exprs.parts(sides[1])[1])
        else {
            unreachable!("a letter is a constructor")
        };
        let after = self.exprs.intern(Kind::Suffix(state.path.after(PositionId::FIRST)), &[]);
        let then = self.exprs.intern(kind, &[after, rest]);
        self.expect(state, PositionId::FIRST, self.letter_set(first), then)
    }

    /// Goes on with `then` if one of `wanted` comes next, and else with `false`.
    fn expect(&mut self, state: State, at: PositionId, wanted: LetterSet, then: ExprId) -> Step {
        let others = state.path.next(at).without(&wanted);
        self.fork(state, at, vec![(others, ExprId::FALSE), (wanted, then)])
    }
}
