//! Tail calls with choice, as a search that only remembers where it has been.
//!
//! ```text
//! suffix xs        -> xs
//! suffix (_ :: xs) -> suffix xs
//! ```
//!
//! The results of the inner `suffix xs` are those of its caller, so it needs no row of its own. Its
//! rules run as a part of the nearest call that has one: the *root*. Such a *visit* is needed once
//! for each root, so the function's memo maps a call to the root that has been there.
//!
//! A function goes back to rows where those pay: if the searches of different roots overlap much, if
//! one must remember many calls, or if its rules wait for a call with choice.

use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use super::memo::{Memo, MemoEvents};
use super::table::{Status, hash};
use crate::lower::{Bytecode, FunctionId};

/// A root is stored in a [`Status`], which has no room for a greater one.
const MAX_ROOT: u32 = 1 << 30;

pub(crate) enum Visit {
    /// The root has not been here, as far as is remembered.
    Due,
    /// It has, so the results are on their way.
    Done,
    /// The call should get a row.
    Shared,
}

struct Searched {
    memo: Memo,
    /// How many of its evaluations another root had made before.
    overlap: u64,
    is_shared: bool,
}

pub(crate) struct Searches {
    /// By function. There are none if no call is to be searched.
    functions: Vec<Searched>,
    /// The overlap that is always put up with.
    allowance: u64,
    /// Past this many calls a table leaves the processor's cache, and rows are faster.
    most_kept: usize,
    /// The arguments of the visits that wait for their turn.
    parked: FxHashMap<u32, Vec<ValueId>>,
    last_ticket: u32,
}

impl Searches {
    /// With few `values` nothing is searched. Rows are then few too, and unlike a search they let the
    /// statistics count each call's results.
    pub fn new(code: &Bytecode, values: usize, first_capacity: usize) -> Self {
        let allowance = first_capacity / 64;
        let functions = code.functions.iter().filter(|_| code.may_search && values > allowance);
        let functions = functions.map(|function| Searched {
            memo: Memo::new(function.arity as usize, first_capacity),
            overlap: 0,
            is_shared: false,
        });
        let (functions, allowance) = (functions.collect(), allowance as u64);
        let most_kept = first_capacity.saturating_mul(4);
        Self { functions, allowance, most_kept, parked: FxHashMap::default(), last_ticket: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.functions.iter().map(|it| it.memo.bytes()).sum::<usize>() + 64 * self.parked.len()
    }

    /// For each function that was searched: how many calls it evaluated, and whether it went back to rows.
    pub fn work(&self) -> impl Iterator<Item = (FunctionId, u64, bool)> {
        let numbered = self.functions.iter().enumerate();
        let numbered = numbered.filter(|(_, it)| it.memo.meter.evaluations > 0);
        numbered.map(|(at, it)| (FunctionId::new(at), it.memo.meter.evaluations, it.is_shared))
    }

    pub fn events(&self) -> impl Iterator<Item = MemoEvents> {
        self.work().map(|(function, ..)| self.functions[function.index()].memo.events)
    }

    #[inline]
    pub fn visit(&mut self, function: FunctionId, arguments: &[ValueId], root: u32) -> Visit {
        let searched = self.functions.get_mut(function.index());
        let Some(Searched { memo, overlap, .. }) =
            searched.filter(|it| !it.is_shared && root < MAX_ROOT)
        else {
            return Visit::Shared;
        };
        let (hash, own) = (hash(arguments), Status::result(ValueId(root)));
        if memo.is_on {
            match memo.find_or_open(hash, arguments, own) {
                Ok(entry) if entry == own => return Visit::Done,
                Ok(_) => *overlap += 1,
                Err(_) => {}
            }
        }
        if *overlap > self.allowance + memo.meter.evaluations / 2 || memo.capacity > self.most_kept
        {
            self.give_up(function);
            return Visit::Shared;
        }
        if memo.meter.count(hash) {
            memo.check_recomputation(hash);
        }
        Visit::Due
    }

    /// The function's calls get rows from now on.
    #[inline]
    pub fn give_up(&mut self, function: FunctionId) {
        if let Some(searched) = self.functions.get_mut(function.index()).filter(|it| !it.is_shared)
        {
            searched.memo.turn_off();
            searched.is_shared = true;
        }
    }

    /// Keeps the arguments of a visit that is due, and gives the ticket for them.
    pub fn park(&mut self, arguments: &[ValueId]) -> u32 {
        while self.parked.contains_key(&self.last_ticket) {
            self.last_ticket = self.last_ticket.wrapping_add(1);
        }
        self.parked.insert(self.last_ticket, arguments.to_vec());
        self.last_ticket
    }

    pub fn fetch(&mut self, ticket: u32) -> Vec<ValueId> {
        self.parked.remove(&ticket).expect("a ticket is used once")
    }
}
