//! The race between ways to run the symbolic fixpoint. Every one gives the same sets of words.
//!
//! Turns go by counted work, so the same one wins in every run.

use consfree_base::{Budget, Limit, Unfinished};
use consfree_diagrams::{Diagrams, Guard, Order, Shape};
use consfree_program::{ConstructorId, Datum};

use super::fixpoint::{Decided, Fixpoint};
use super::state::{Pruning, SymbolicState};
use super::team::{Lane, ORDERS, Team};
use super::word::Words;
use crate::demand::Plan;
use crate::stats::Stats;

/// The most fuel in one turn, apart from an operation that is under way.
const MAX_TURN: u64 = 1 << 14;
const MIN_TURN: u64 = 1 << 8;
/// The shares of the work: for the way that won last, for others without pruning, and with it.
const SHARES: [u64; 3] = [16, 8, 1];
/// After memory first runs out, the smaller lanes may go on until the work has grown by this factor.
const GRACE: u64 = 3;

/// A way to run, apart from the variable order.
#[derive(Clone, Copy)]
struct Way {
    /// Its place in [`Plan::codes`].
    code: usize,
    pruning: Pruning,
}

/// Decides all words of a length at once, for a query whose one argument is the word.
pub struct Symbolic<'p> {
    plan: &'p Plan<'p>,
    wanted: Vec<Datum>,
    budget: Budget,
    words: Words,
    /// In both, the last winner comes first.
    ways: Vec<Way>,
    orders: Vec<Order>,
    /// One for each way.
    teams: Vec<Team<'p>>,
    fuel: u64,
    /// The work on this length at which to give up for lack of memory.
    grace: Option<u64>,
    stats: Stats,
}

impl<'p> Symbolic<'p> {
    pub fn new(
        plan: &'p Plan<'p>,
        letters: &[ConstructorId],
        wanted: &[Datum],
        budget: &Budget,
    ) -> Self {
        let whole = (0..plan.codes().count()).map(|code| Way { code, pruning: Pruning::None });
        let pruned = [Pruning::Entry, Pruning::Exact].map(|pruning| Way { code: 0, pruning });
        Self {
            plan,
            wanted: wanted.to_vec(),
            budget: budget.clone(),
            words: Words { letters: letters.to_vec(), ..Words::default() },
            ways: whole.chain(pruned).collect(),
            orders: ORDERS.to_vec(),
            teams: Vec::new(),
            fuel: 0,
            grace: None,
            stats: Stats::default(),
        }
    }

    /// Leaves out the other orders and prunings.
    pub fn only(self, order: Order, pruning: Pruning) -> Self {
        let ways = (0..self.plan.codes().count()).map(|code| Way { code, pruning }).collect();
        Self { ways, orders: vec![order], ..self }
    }

    /// Starts on the words of a length that have the `known` letter at each of those positions.
    pub fn begin(&mut self, length: usize, known: &[(usize, u32)]) {
        (self.words.length, self.words.known) = (length, known.to_vec());
        self.teams = self.ways.iter().map(|_| Team::new(&self.orders)).collect();
        self.grace = None;
    }

    /// The work so far, over all lengths.
    pub fn fuel(&self) -> u64 {
        self.fuel
    }

    /// The work of the winners.
    pub fn stats(&self) -> Stats {
        self.stats.clone()
    }

    /// Works for about `fuel` more. After an answer or a limit, only [`Self::begin`] may follow.
    pub fn advance(&mut self, fuel: u64) -> Result<Option<Decided>, Unfinished> {
        let limit = self.fuel.saturating_add(fuel);
        while self.fuel < limit {
            match self.turn(limit - self.fuel) {
                Ok(None) => {}
                outcome => {
                    self.teams.clear();
                    return outcome;
                }
            }
        }
        Ok(None)
    }

    fn turn(&mut self, fuel: u64) -> Result<Option<Decided>, Unfinished> {
        let spent: u64 = self.teams.iter().map(|team| team.fuel).sum();
        let way = self.next_way().ok_or(Limit::Memory)?;
        if self.grace.is_some_and(|grace| spent > grace) {
            return Err(Limit::Memory.into());
        }
        let lane = self.teams[way].next();
        match self.run(way, lane, fuel) {
            Ok(Some(decided)) => return Ok(Some(decided)),
            Ok(None) | Err(Unfinished::TurnOver) => {}
            Err(Unfinished::Limit(Limit::Memory)) => {
                self.grace.get_or_insert(spent * GRACE);
                self.drop_largest();
            }
            Err(limit) => return Err(limit),
        }
        Ok(None)
    }

    /// The way that is furthest behind its share.
    fn next_way(&self) -> Option<usize> {
        let share = |at: usize| match self.ways[at].pruning {
            _ if at == 0 => SHARES[0],
            Pruning::None => SHARES[1],
            _ => SHARES[2],
        };
        let running = (0..self.teams.len()).filter(|&at| !self.teams[at].lanes.is_empty());
        running.min_by_key(|&at| (self.teams[at].fuel + MAX_TURN / 4) / share(at))
    }

    /// What the fixpoints hold now.
    pub fn bytes(&self) -> usize {
        self.teams.iter().flat_map(|team| &team.lanes).map(Lane::bytes).sum()
    }

    fn drop_largest(&mut self) {
        let largest = |team: &Team| team.lanes.iter().map(Lane::bytes).zip(0..).max();
        if let Some(team) = self.teams.iter_mut().max_by_key(|team| largest(team))
            && let Some((_, lane)) = largest(team)
        {
            team.lanes.remove(lane);
        }
    }

    fn start(&self, way: Way, order: Order) -> Result<Box<Fixpoint<'p>>, Unfinished> {
        // Each cell of the word, its unknown and their entries in the tables.
        self.budget.check(self.bytes().saturating_add(self.words.length.saturating_mul(128)))?;
        let shape = Shape { letters: self.words.letters.len() as u32, length: self.words.length };
        let code = self.plan.codes().nth(way.code).expect("each way has code");
        let diagrams = Diagrams::new(shape, order, &self.budget);
        let state = SymbolicState::new(self.plan.query, code, way.pruning, &self.words, diagrams);
        Fixpoint::new(state).map(Box::new)
    }

    /// Gives one lane a turn.
    fn run(&mut self, way: usize, lane: usize, fuel: u64) -> Result<Option<Decided>, Unfinished> {
        let Lane { order, fixpoint, .. } = &mut self.teams[way].lanes[lane];
        let order = *order;
        let mut fixpoint = fixpoint.take().map_or_else(|| self.start(self.ways[way], order), Ok)?;
        let (before, beside) = (fixpoint.fuel(), self.bytes() + fixpoint.state.table_bytes());
        let diagrams = &mut fixpoint.state.diagrams;
        diagrams.budget.max_memory = self.budget.memory().saturating_sub(beside);
        // An operation that overruns is begun again in a later turn, which may be longer.
        diagrams.max_steps = diagrams.steps() + MAX_TURN + before / 2;
        let turn = (before / 4).clamp(MIN_TURN, MAX_TURN).min(fuel);
        let reaches = fixpoint.advance(turn).and_then(|is_done| {
            is_done.then(|| fixpoint.reaches(&self.wanted, &self.words)).transpose()
        });
        let spent = (fixpoint.fuel() - before).max(1);
        self.teams[way].fuel += spent;
        self.fuel += spent;
        let bytes = self.bytes() + fixpoint.bytes();
        self.stats.peak_bytes = self.stats.peak_bytes.max(bytes);
        if let Ok(Some(reaches)) = reaches {
            return Ok(Some(self.finish(way, order, *fixpoint, reaches)));
        }
        self.teams[way].lanes[lane].end_turn(fixpoint);
        self.budget.check(bytes)?;
        reaches.map(|_| None)
    }

    fn finish(
        &mut self,
        way: usize,
        order: Order,
        winner: Fixpoint,
        reaches: Vec<Guard>,
    ) -> Decided {
        winner.count_into(&mut self.stats);
        self.ways[..=way].rotate_right(1);
        self.orders.sort_by_key(|&it| it != order);
        let mut diagrams = winner.state.diagrams;
        (diagrams.budget, diagrams.max_steps) = (self.budget.clone(), u64::MAX);
        Decided { diagrams, reaches }
    }
}
