//! Evaluates an expression on an unknown word, and forks wherever the word matters.

use consfree_base::Numbering;
use consfree_program::{ConstructorId, InstanceId, SymbolId};
use rustc_hash::FxHashMap;

use super::entries::{Entries, EntryId};
use super::expr::{ExprId, Exprs, Kind, Suffixes};
use super::path::{Path, PositionId};
use super::rules::{Rules, applied};
use super::{Obstacle, Task};
use crate::{Grammar, LetterSet, NonterminalId};

/// About what a step leaves in the tables.
const BYTES_PER_STEP: usize = 96;
const STEPS_PER_CHECK: u64 = 1 << 12;
/// How often a path may unfold one recursive call with several suffixes, before it counts as a loop.
const MAX_UNFOLDINGS: usize = 2;

pub(super) type Step = Result<(), Obstacle>;

/// One way through an entry, as far as it has got.
#[derive(Clone)]
pub(super) struct State {
    pub entry: EntryId,
    pub expr: ExprId,
    pub stack: ExprId,
    pub path: Path,
}

pub(super) struct Machine<'q> {
    pub task: Task<'q>,
    pub rules: Rules<'q>,
    pub exprs: Exprs,
    pub entries: Entries,
    pub grammar: Grammar,
    pub any_word: NonterminalId,
    /// The states that are still to run: in entries on the word, and in constant ones.
    pub agendas: [Vec<State>; 2],
    /// The results of [`Self::with_exact_graphs`] so far.
    pub graphs: FxHashMap<ExprId, ExprId>,
    letters: Numbering<ConstructorId>,
    next_check: u64,
}

impl<'q> Machine<'q> {
    /// `grammar` has only its start so far.
    pub fn new(task: Task<'q>, mut grammar: Grammar) -> Self {
        let mut letters = Numbering::default();
        task.letters.iter().for_each(|&letter| _ = letters.add(letter));
        Self {
            task,
            rules: Rules::new(task.query),
            exprs: Exprs::new(),
            entries: Entries::new(task.query),
            any_word: grammar.add_any_word(),
            grammar,
            agendas: Default::default(),
            graphs: FxHashMap::default(),
            letters,
            next_check: 0,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Step {
        self.exprs.steps += steps as u64;
        let steps = self.exprs.steps;
        if let Some(bound) = self.task.max_steps.filter(|&bound| steps > bound) {
            return Err(Obstacle::TooLarge { symbol: self.entries.busiest(), bound });
        } else if steps >= self.next_check {
            self.next_check = steps + STEPS_PER_CHECK;
            let bytes = (steps as usize).saturating_mul(BYTES_PER_STEP);
            self.task.budget.check(bytes).map_err(Obstacle::Limit)?;
        }
        Ok(())
    }

    pub fn copy(&mut self, state: &State) -> Result<State, Obstacle> {
        self.spend(1 + state.path.size() / 4).map(|()| state.clone())
    }

    pub fn go_on(&mut self, state: State, expr: ExprId) {
        self.agendas[usize::from(self.entries[state.entry].is_constant)]
            .push(State { expr, ..state });
    }

    /// The symbol that an instance is, or is part of, unless that is the prelude's.
    pub fn own_symbol(&self, instance: InstanceId) -> Option<SymbolId> {
        let program = self.task.query.program;
        let owner = program.owner(self.task.query[instance].symbol?);
        (!program[owner].is_from_prelude()).then_some(owner)
    }

    pub fn letter_set(&self, letter: ConstructorId) -> LetterSet {
        self.letters.find(&letter).map(LetterSet::one).unwrap_or_default()
    }

    /// Runs the states of one agenda, and all that they lead to there.
    pub fn drain(&mut self, is_constant: bool) -> Step {
        while let Some(state) = self.agendas[usize::from(is_constant)].pop() {
            self.run(state)?;
        }
        Ok(())
    }

    /// Goes on to the next operation whose operands are values, and does that.
    fn run(&mut self, mut state: State) -> Step {
        loop {
            self.spend(1)?;
            let State { expr, stack, .. } = state;
            (state.expr, state.stack) = match self.exprs.summary(expr).is_value {
                true => match self.exprs.ascend(expr, stack) {
                    Some(outer) => outer,
                    None => return self.finish(state),
                },
                false => match self.exprs.descend(expr, stack) {
                    Some(inner) => inner,
                    None => return self.operate(state),
                },
            };
        }
    }

    fn operate(&mut self, state: State) -> Step {
        let (kind, parts) = self.exprs.get(state.expr);
        match kind {
            Kind::Call(instance) => self.call(state, instance),
            Kind::Equal(span) => self.compare(state, span),
            Kind::Choice => self.choose(state, &parts),
            Kind::If => self.with_letters_known(state, parts[0], |this, state, truth| {
                this.choose(state, &[parts[if truth == ExprId::TRUE { 1 } else { 2 }]])
            }),
            Kind::Apply => match self.exprs.get(parts[0]) {
                (Kind::Closure(instance), own) => {
                    let call = self.rules.applied(
                        instance,
                        &[&own, &parts[1..]].concat(),
                        &mut self.exprs,
                    );
                    self.choose(state, &[call])
                }
                (_, rows) => self.with_letters_known(state, parts[1], |this, state, argument| {
                    this.spend(rows.len() / 4)?;
                    let result = |&row: &ExprId| match *this.exprs.parts(row) {
                        [own, result] if own == argument => {
                            Some(applied(result, &parts[2..], &mut this.exprs))
                        }
                        _ => None,
                    };
                    let results = Vec::from_iter(rows.iter().filter_map(result));
                    this.choose(state, &results)
                }),
            },
            _ => unreachable!("anything else is a value once its parts are"),
        }
    }

    /// Goes on with each of these.
    pub fn choose(&mut self, mut state: State, exprs: &[ExprId]) -> Step {
        let Some((&last, others)) = exprs.split_last() else { return Ok(()) };
        state.path.forks += u32::from(!others.is_empty());
        for &expr in others {
            let own = self.copy(&state)?;
            self.go_on(own, expr);
        }
        self.go_on(state, last);
        Ok(())
    }

    /// Goes on with each expression, on the words that have one of its letters next at a position.
    pub fn fork(
        &mut self,
        mut state: State,
        at: PositionId,
        mut ways: Vec<(LetterSet, ExprId)>,
    ) -> Step {
        ways.retain(|(allowed, _)| !state.path.next(at).and(allowed).is_empty());
        state.path.forks += u32::from(ways.len() > 1);
        for (allowed, expr) in ways {
            let mut own = self.copy(&state)?;
            own.path.narrow(at, &allowed);
            self.go_on(own, expr);
        }
        Ok(())
    }

    /// `expr` with a constant for each letter that the path knows.
    pub fn settled(&mut self, expr: ExprId, path: &Path) -> ExprId {
        let letters = self.task.letters;
        let known = |kind| match kind {
            Kind::Letter(at) => {
                path.next(at).only().map_or(kind, |it| Kind::Data(letters[it as usize]))
            }
            _ => kind,
        };
        if self.exprs.summary(expr).letter.is_some() {
            self.exprs.replace(expr, &known)
        } else {
            expr
        }
    }

    /// Hands `then` the expression without unknown letters. While it has one, the state is run again
    /// for each letter that this can be.
    pub fn with_letters_known(
        &mut self,
        state: State,
        expr: ExprId,
        then: impl FnOnce(&mut Self, State, ExprId) -> Step,
    ) -> Step {
        let expr = self.settled(expr, &state.path);
        match self.exprs.summary(expr).letter {
            Some(at) => self.for_each_letter(state, at),
            None => then(self, state, expr),
        }
    }

    /// Runs the state again for each letter that can be at a position.
    pub fn for_each_letter(&mut self, state: State, at: PositionId) -> Step {
        let ways = state.path.next(at).iter().map(|it| (LetterSet::one(it), state.expr)).collect();
        self.fork(state, at, ways)
    }

    /// All that is left of a rule, if that can be an entry. Paths that come to the same rest then share
    /// it; otherwise their number would double with each fork.
    pub fn rest_as_entry(&mut self, state: &State) -> Option<ExprId> {
        let rest = self.exprs.intern(Kind::Within, &[state.expr, state.stack]);
        (self.exprs.summary(rest).suffixes != Suffixes::Several)
            .then(|| self.settled(rest, &state.path))
            .filter(|&rest| self.exprs.summary(rest).letter.is_none())
    }

    /// Whether a call becomes an entry together with what is done with its result.
    ///
    /// Take `isFinal (run Q0 w)`, on a table of n states. Alone, `run q _` is n entries with n results
    /// each. As `isFinal (run q _)`, each has two. Within such an entry only a tail call is fused again,
    /// since any other would make the stack grow without end.
    fn is_fused(&self, state: &State, instance: InstanceId) -> bool {
        [ExprId::HOLE, state.stack].contains(&self.entries[state.entry].stack)
            && self.rules.is_wide_loop(instance)
    }

    fn call(&mut self, mut state: State, instance: InstanceId) -> Step {
        let (call, suffixes) = (state.expr, self.exprs.summary(state.expr).suffixes);
        let is_unfolded = self.rules.is_unfolded(instance);
        let is_nonterminal = !is_unfolded && matches!(suffixes, Suffixes::One(_));
        let takes_rest = state.path.is_long()
            || (is_nonterminal && (state.path.has_calls() || self.is_fused(&state, instance)));
        if takes_rest && let Some(rest) = self.rest_as_entry(&state) {
            return self.enter(State { stack: ExprId::HOLE, ..state }, rest);
        }
        if !is_unfolded && suffixes != Suffixes::Several {
            return self.enter_alone(state);
        } else if !is_unfolded && self.rules.is_recursive(instance) {
            if let Some(guessed) = self.with_guessed_graphs(call) {
                return self.choose(state, &[guessed]);
            }
            let shape = self.exprs.replace(call, &|_| Kind::Suffix(PositionId::FIRST));
            if state.path.unfolded.iter().filter(|&&it| it == shape).count() == MAX_UNFOLDINGS {
                let symbol = self.task.query[instance].symbol.expect("the goal is unfolded");
                return Err(Obstacle::TakesTwoSuffixes { symbol, rule: self.rule_of(&state) });
            }
            state.path.unfolded.push(shape);
        }
        self.unfold(state, instance)
    }
}
