//! The race between ways to run the symbolic fixpoint. Every one gives the same sets of words.
//!
//! There is a lane for each mode and each variable order, so up to 28. With equal shares the race
//! would cost 28 times its winner. So the shares follow the evidence:
//!
//! - The mode that won the last length gets the most, and modes that prune get little.
//! - Lanes of one mode do the same jobs, so the order that needed the fewest steps on diagrams for
//!   them is likely to win. It leads, and each other order gets a small part of what it spends.
//! - The rehearsal can only save steps on diagrams. So it gets as much as those exceed the leaders'
//!   other work, and nothing where they are few.
//! - A leader whose diagrams blow up is *struggling*. All that may spare them then gets much more:
//!   the rehearsal, the orders that it derives, and exact pruning.

use std::rc::Rc;

use consfree_base::portfolio::{Contender, Portfolio, Usage};
use consfree_base::{Budget, Limit, Unfinished};
use consfree_diagrams::Order;
use consfree_program::{ConstructorId, Datum};

use super::fixpoint::Decided;
use super::lane::{Lane, Layout, MAX_TURN, Mode, Task};
use super::links::Linking;
use super::rehearsal::{Findings, Rehearsal};
use super::state::Pruning;
use super::word::Words;
use crate::demand::Plan;
use crate::stats::Stats;

/// The variable orders that are raced.
pub const LAYOUTS: [Layout; 7] = [
    Layout::Fixed(Order::FirstTested),
    Layout::Derived(Linking::Compared),
    Layout::Derived(Linking::Remembered),
    Layout::Fixed(Order::LastTested),
    Layout::Fixed(Order::OutsideIn),
    Layout::Fixed(Order::LEFT_TO_RIGHT),
    Layout::Fixed(Order::Interleaved(2)),
];

const FAVOURITE_SHARE: u64 = 16;
const UNPRUNED_SHARE: u64 = 8;
const PRUNED_SHARE: u64 = 1;
/// Each other order gets one unit of fuel for this many of the leader's steps on diagrams.
const LEAD: u64 = 32;
/// The same if the leader is struggling, for a fixed order and for a derived one.
const STRUGGLING_LEAD: u64 = 8;
const DERIVED_LEAD: u64 = 2;
/// No other order starts before it is owed this much fuel.
const ENTRY_FEE: u64 = 1 << 10;
/// After memory first runs out, the smaller lanes may go on until the work has grown by this factor.
const GRACE: u64 = 3;

/// Decides all words of a length at once, for a query whose one argument is the word.
pub struct Symbolic<'p> {
    task: Task<'p>,
    /// In both, the last winner comes first.
    modes: Vec<Mode>,
    layouts: Vec<Layout>,
    /// For each mode in turn, one in each order.
    lanes: Vec<Lane<'p>>,
    /// By mode: its leading lane.
    leaders: Vec<usize>,
    /// Which code is rehearsed: the last of those without graphs, as it is the likeliest to end.
    rehearsed: Option<usize>,
    rehearsal: Rehearsal<'p>,
    is_slice_empty: bool,
    /// Of the lanes, and then the rehearsal.
    portfolio: Portfolio,
    /// The fuel at which to give up, once memory has run out.
    last_chance: Option<u64>,
}

impl<'p> Symbolic<'p> {
    pub fn new(
        plan: &'p Plan<'p>,
        letters: &[ConstructorId],
        wanted: &[Datum],
        budget: &Budget,
    ) -> Self {
        let unpruned = (0..plan.codes().count()).map(|code| Mode { code, pruning: Pruning::None });
        let pruned = [Pruning::Entry, Pruning::Exact].map(|pruning| Mode { code: 0, pruning });
        let words = Words { letters: letters.to_vec(), ..Words::default() };
        let task = Task { plan, words, wanted: wanted.to_vec(), budget: budget.clone() };
        Self {
            rehearsed: (0..plan.codes().count()).rfind(|&code| !task.code(code).has_graphs()),
            rehearsal: Rehearsal::new(&Rc::new(task.clone()), None),
            is_slice_empty: false,
            task,
            modes: unpruned.chain(pruned).collect(),
            layouts: LAYOUTS.to_vec(),
            lanes: Vec::new(),
            leaders: Vec::new(),
            portfolio: Portfolio::new(0, budget),
            last_chance: None,
        }
    }

    /// Leaves out the other orders and prunings. Only a derived order gets a rehearsal, so it needs
    /// a plan that has code without graphs.
    pub fn only(self, layout: Layout, pruning: Pruning) -> Self {
        let modes = (0..self.task.plan.codes().count()).map(|code| Mode { code, pruning });
        let rehearsed = self.rehearsed.filter(|_| matches!(layout, Layout::Derived(_)));
        Self { modes: modes.collect(), layouts: vec![layout], rehearsed, ..self }
    }

    /// Starts on the words of a length that have the `known` letter at each of those positions.
    pub fn begin(&mut self, length: usize, known: &[(usize, u32)]) {
        (self.task.words.length, self.task.words.known) = (length, known.to_vec());
        let task = &Rc::new(self.task.clone());
        let lanes_of =
            |&mode| self.layouts.iter().map(move |&layout| Lane::new(task, mode, layout));
        self.lanes = self.modes.iter().flat_map(lanes_of).collect();
        self.leaders = (0..self.lanes.len()).step_by(self.layouts.len()).collect();
        self.rehearsal = Rehearsal::new(task, self.rehearsed);
        self.portfolio = Portfolio::new(self.lanes.len() + 1, &task.budget);
        (self.last_chance, self.is_slice_empty) = (None, false);
    }

    /// What all lanes have used on this length.
    pub fn usage(&self) -> Usage {
        self.portfolio.usage()
    }

    /// The work on this length.
    pub fn stats(&self) -> Stats {
        let Portfolio { standings, winner, peak_bytes, .. } = &self.portfolio;
        let started = (0..self.lanes.len()).filter(|&at| standings[at].fuel > 0);
        let attempts = started.map(|at| self.lanes[at].attempt(standings[at], *winner == Some(at)));
        let rehearsal = standings.last().zip(self.rehearsed).filter(|(it, _)| it.fuel > 0);
        let attempts =
            attempts.chain(rehearsal.map(|(&it, code)| self.rehearsal.attempt(code, it)));
        let front = self.front().map(|at| self.lanes[at].stats()).unwrap_or_default();
        Stats { attempts: attempts.collect(), peak_bytes: *peak_bytes, ..front }
    }

    /// The lane that won, or else has had most work.
    fn front(&self) -> Option<usize> {
        let Portfolio { standings, winner, .. } = &self.portfolio;
        winner.or_else(|| (0..self.lanes.len()).max_by_key(|&at| standings[at].fuel))
    }

    /// Gives one lane a turn. After an answer or a limit, only [`Self::begin`] may follow.
    pub fn turn(&mut self) -> Result<Decided, Unfinished> {
        let outcome = self.next().ok_or(Limit::Memory.into()).and_then(|next| self.give_turn(next));
        let outcome = match outcome {
            Err(Unfinished::TurnOver) if self.is_past_grace() => Err(Limit::Memory.into()),
            Err(Unfinished::TurnOver) => return Err(Unfinished::TurnOver),
            end => end,
        };
        // With nothing in the slice, whichever lane comes next wins at once, which shows nothing.
        if let Some(winner) = self.portfolio.winner.filter(|_| !self.is_slice_empty) {
            self.modes[..=winner / self.layouts.len()].rotate_right(1);
            let layout = winner % self.layouts.len();
            self.layouts[..=layout].rotate_right(1);
        }
        self.front().into_iter().for_each(|front| self.lanes[front].retire());
        self.lanes.iter_mut().for_each(Lane::discard);
        self.rehearsal.retire();
        outcome
    }

    fn give_turn(&mut self, at: usize) -> Result<Decided, Unfinished> {
        type Any<'a> = dyn Contender<Answer = Decided> + 'a;
        let lanes = self.lanes.iter_mut().map(|lane| lane as &mut Any);
        let mut all = Vec::from_iter(lanes.chain([&mut self.rehearsal as &mut Any]));
        let outcome = self.portfolio.turn::<Any>(&mut all, at);
        if let Some(findings) = self.rehearsal.findings.take() {
            self.hand_out(&findings);
        }
        outcome
    }

    fn hand_out(&mut self, Findings { slice, orders, first_tested }: &Findings) {
        self.is_slice_empty = slice.is_empty();
        // An order that another lane has would only do the same work again.
        let mut known = Vec::from_iter((self.layouts.len() > 1).then_some(&first_tested[..]));
        for (linking, positions) in orders {
            if self.layouts.contains(&Layout::Derived(*linking)) && !known.contains(&&positions[..])
            {
                known.push(positions);
                let lanes =
                    self.lanes.iter_mut().filter(|it| it.layout == Layout::Derived(*linking));
                lanes.for_each(|lane| lane.positions = Some(positions.clone()));
            }
        }
        for lane in self.lanes.iter_mut().filter(|it| Some(it.mode.code) == self.rehearsed) {
            lane.slice = Some(slice.clone());
        }
    }

    fn is_past_grace(&mut self) -> bool {
        let fuel = self.usage().fuel;
        let has_lost_one = self.portfolio.standings[..self.lanes.len()].iter().any(|it| it.is_out);
        has_lost_one && fuel > *self.last_chance.get_or_insert(fuel * GRACE)
    }

    /// Whose turn it is; `None` if every lane has run out of memory.
    fn next(&mut self) -> Option<usize> {
        let excess: u64 = self.leaders.iter().map(|&at| self.lanes[at].excess_steps()).sum();
        let share = if self.is_favourite_struggling() { self.usage().fuel / 3 } else { 0 };
        let is_owed = self.rehearsal.usage().fuel.max(ENTRY_FEE) < excess.max(share);
        let rehearsal = self.rehearsal.code.map(|_| self.lanes.len());
        rehearsal
            .filter(|_| is_owed)
            .or_else(|| Some(self.next_lane(self.next_mode()?)))
            .or(rehearsal)
    }

    fn is_favourite_struggling(&self) -> bool {
        self.lanes[self.leaders[0]].is_struggling()
    }

    fn can_run(&self, lane: usize) -> bool {
        !self.portfolio.standings[lane].is_out && self.lanes[lane].has_order()
    }

    fn lanes_of(&self, mode: usize) -> std::ops::Range<usize> {
        mode * self.layouts.len()..(mode + 1) * self.layouts.len()
    }

    /// The mode that is furthest behind its share.
    fn next_mode(&self) -> Option<usize> {
        let standings = |mode| &self.portfolio.standings[self.lanes_of(mode)];
        let is_running = |&mode: &usize| self.lanes_of(mode).any(|at| self.can_run(at));
        let is_favourite_struggling = self.is_favourite_struggling();
        let fuel_per_share = |&mode: &usize| {
            let share = match self.modes[mode].pruning {
                _ if mode == 0 => FAVOURITE_SHARE,
                Pruning::Exact if is_favourite_struggling => UNPRUNED_SHARE,
                Pruning::None => UNPRUNED_SHARE,
                Pruning::Entry | Pruning::Exact => PRUNED_SHARE,
            };
            // All start in debt, so that a short race ends before the small shares have a turn.
            (MAX_TURN / 4 + standings(mode).iter().map(|it| it.fuel).sum::<u64>()) / share
        };
        (0..self.modes.len()).filter(is_running).min_by_key(fuel_per_share)
    }

    /// The leader of the mode, unless another order is behind its share.
    fn next_lane(&mut self, mode: usize) -> usize {
        let (lanes, standings) = (&self.lanes, &self.portfolio.standings);
        let running = Vec::from_iter(self.lanes_of(mode).filter(|&at| self.can_run(at)));
        let mut leader = self.leaders[mode];
        for &at in &running {
            if !running.contains(&leader) || lanes[at].beats(&lanes[leader]) {
                leader = at;
            }
        }
        self.leaders[mode] = leader;
        let fuel =
            |&at: &usize| if standings[at].fuel == 0 { ENTRY_FEE } else { standings[at].fuel };
        let is_struggling = lanes[leader].is_struggling();
        let owed = |&at: &usize| {
            let lead = match lanes[at].layout {
                _ if !is_struggling => LEAD,
                Layout::Fixed(_) => STRUGGLING_LEAD,
                Layout::Derived(_) => DERIVED_LEAD,
            };
            lanes[leader].latest().diagram_steps / lead
        };
        running
            .into_iter()
            .filter(|at| *at != leader && fuel(at) < owed(at))
            .min_by_key(fuel)
            .unwrap_or(leader)
    }
}
