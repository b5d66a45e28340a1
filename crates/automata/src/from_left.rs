//! The automaton that reads from the left.
//!
//! After a prefix, the verdict depends on what is still unknown about the rest `w` of the word. That
//! function is the state. With `odd [] -> false` and `odd (x :: xs) -> x /= odd xs`:
//!
//! ```text
//! after []            accept if `odd w` gives true
//! after [true]        accept if `odd w` gives false
//! after [true, true]  accept if `odd w` gives true: the first state again
//! ```
//!
//! To read a letter, each answer on `w` is replaced by its question's tree, which gives that answer
//! from the letter and from answers on what follows. States are decision diagrams, so that equal
//! functions are one state.

use consfree_base::{Numbering, Unfinished, deep};
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use crate::construction::Construction;
use crate::decisions::{Cases, Decision, DecisionId, Decisions};
use crate::dfa::{Dfa, MAX_STATES};
use crate::evaluate::WordEvaluator;
use crate::guesses::{About, Unknown};
use crate::tables::Tables;
use crate::trees::{NodeKind, TreeNodeId, Trees};

/// The steps on diagrams that one turn may take.
const TURN: u64 = 1 << 14;

pub(crate) struct FromLeft<'q> {
    evaluator: WordEvaluator<'q>,
    wanted: ValueId,
    trees: Trees,
    decisions: Decisions,
    /// The function of each node of the trees, the last first.
    of_nodes: Vec<DecisionId>,
    /// The results of [`Self::after`] so far.
    after: FxHashMap<(DecisionId, usize), DecisionId>,
    states: Numbering<DecisionId>,
    dfa: Dfa,
}

impl<'q> Construction<'q> for FromLeft<'q> {
    fn advance(&mut self) -> Result<Option<Dfa>, Unfinished> {
        let goal = self.evaluator.tables.goal();
        self.trees.plant(goal);
        let steps = self.decisions.steps;
        self.decisions.last_step = steps + TURN;
        let is_whole = !self.trees.grow(&mut self.evaluator)? && self.explore().is_some();

        let tables = &mut self.evaluator.tables;
        if tables.are_stale {
            tables.start_again();
            self.trees = Trees::default();
        }
        tables.steps += self.decisions.steps - steps;
        tables.other_bytes = self.trees.bytes()
            + self.decisions.bytes()
            + 48 * (self.after.len() + self.states.items.len());
        if self.states.items.len() > MAX_STATES {
            return Err(Unfinished::TooManyStates);
        }
        Ok(is_whole.then(|| self.dfa.clone()))
    }

    fn tables(&mut self) -> &mut Tables<'q> {
        &mut self.evaluator.tables
    }
}

impl<'q> FromLeft<'q> {
    pub fn new(tables: Tables<'q>, wanted: ValueId) -> Self {
        let (dfa, evaluator) = (Dfa::new(tables.letters.len()), WordEvaluator::new(tables));
        let (trees, decisions, of_nodes, after, states) = Default::default();
        Self { evaluator, wanted, trees, decisions, of_nodes, after, states, dfa }
    }

    /// Once the trees are whole: makes them diagrams, and finds the states. `None` if its turn ends
    /// first, and the next call goes on from there.
    fn explore(&mut self) -> Option<()> {
        for node in (0..self.trees.nodes.len() - self.of_nodes.len()).rev() {
            let function = match &self.trees.nodes[node].kind {
                NodeKind::Open => unreachable!("the trees are whole"),
                NodeKind::Answer(answer) => self.decisions.leaf(*answer),
                NodeKind::Test(unknown, cases) => {
                    let cases = cases.iter().map(|&case| self.of_node(case)).collect();
                    self.decisions.test(*unknown, cases)?
                }
            };
            self.of_nodes.push(function);
        }
        if self.states.items.is_empty() {
            let start = self.start()?;
            self.states.number(start);
        }
        while let Some(&state) = self.states.items.get(self.dfa.states()) {
            for letter in self.dfa.transitions.len() % self.dfa.letters.max(1)..self.dfa.letters {
                let next = self.after(state, letter)?;
                self.dfa.transitions.push(self.states.number(next));
            }
            self.dfa.accepting.push(self.on_the_empty_word(state) == 1);
        }
        Some(())
    }

    fn of_node(&self, node: TreeNodeId) -> DecisionId {
        self.of_nodes[self.trees.nodes.len() - 1 - node.index()]
    }

    fn start(&mut self) -> Option<DecisionId> {
        let goal = self.evaluator.tables.goal();
        let answers = self.evaluator.tables.guesses.answers[&goal].items.iter();
        let verdicts = answers.map(|it| self.decisions.leaf(it.contains(&self.wanted).into()));
        let verdicts = verdicts.collect();
        self.decisions.test(Unknown { depth: 0, about: About::Answer(goal) }, verdicts)
    }

    fn on_the_empty_word(&self, mut function: DecisionId) -> u32 {
        loop {
            match self.decisions.get(function) {
                Decision::Leaf(number) => return number,
                Decision::Test(_, cases) => function = cases[0],
            }
        }
    }

    /// For a word that starts with `letter`: the same function, of the rest of that word.
    fn after(&mut self, function: DecisionId, letter: usize) -> Option<DecisionId> {
        let Decision::Test(Unknown { depth, about }, cases) = self.decisions.get(function) else {
            return Some(function);
        };
        let letter = if depth == 0 { letter } else { 0 };
        if let Some(&known) = self.after.get(&(function, letter)) {
            return Some(known);
        }
        let (result, steps) = match (depth.checked_sub(1), about) {
            (None, About::HasLetter) => (self.after(cases[1], letter)?, 1),
            (None, About::Letter) => (self.after(cases[letter], letter)?, 1),
            (None, About::Answer(question)) => {
                let answer = self.after(self.of_node(self.trees.roots[&question]), letter)?;
                let cases_after = self.all_after(&cases, letter)?;
                (self.decisions.switch(answer, cases_after)?, cases.len())
            }
            (Some(depth), _) => {
                let cases_after = self.all_after(&cases, letter)?;
                (self.decisions.test(Unknown { depth, about }, cases_after)?, cases.len())
            }
        };
        self.after.insert((function, letter), result);
        self.decisions.spend(steps, result)
    }

    fn all_after(&mut self, functions: &[DecisionId], letter: usize) -> Option<Cases> {
        functions.iter().map(|&function| deep(|| self.after(function, letter))).collect()
    }
}
