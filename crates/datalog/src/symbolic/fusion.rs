//! Loop fusion: a loop that has many results runs together with what its callers do next.
//!
//! On a word of n unknowns, `dropWhile not ones` can stop at any of n suffixes. So each of the n² calls
//! of `go` would go on with n × n pairs of results:
//!
//! ```text
//! go ones zeros -> go (tail (dropWhile not ones)) (tail (dropWhile id zeros))
//! ```
//!
//! But what follows the first loop, its *continuation*, needs only `zeros`. So the loop and its
//! continuation become one *fused* call, which takes a step and is then another such call. Those are
//! tabled like any others, and there are only n² of them. This is the program that results:
//!
//! ```text
//! first (false :: ones) zeros -> first ones zeros
//! first (true :: ones) zeros  -> second ones zeros      -- and likewise for the second loop
//! ```
//!
//! A loop with few results is cheaper to look up than to run again, so each call is judged by what it
//! was seen to do.

use consfree_base::id;
use consfree_program::ValueId;

use super::calls::CallId;
use super::guards::Guards;
use super::state::SymbolicState;
use crate::lower::{FunctionId, Point, SiteId, Stage};
use crate::rows::Rows;

/// Fewer results than this are looked up.
const MANY_RESULTS: u32 = 4;
/// So are those of a loop that takes more steps than this for each of them.
const MAX_STEPS_PER_RESULT: u32 = 16;
/// Fusing saves work only if callers share a continuation, so it starts with this many.
const SHARED_BY: u32 = 3;

id!(pub(super) ContinuationId);

#[derive(Default)]
pub(super) struct Continuations {
    /// A site, and the values that are live there.
    rows: Rows,
    callers: Vec<u32>,
}

impl Continuations {
    pub fn bytes(&self) -> usize {
        self.rows.bytes() + size_of_val(&self.callers[..])
    }

    fn site(&self, id: ContinuationId) -> SiteId {
        SiteId(self.rows.row(id.index())[0])
    }
}

impl<G: Guards> SymbolicState<'_, G> {
    /// The continuation of `caller` at `site`, if `callee` should be fused with it.
    pub fn worth_fusing(
        &mut self,
        caller: CallId,
        callee: CallId,
        site: SiteId,
    ) -> Option<ContinuationId> {
        let (steps, results) = (self.calls[callee].loop_steps?, self.calls[callee].result_count);
        if results < MANY_RESULTS || steps / MAX_STEPS_PER_RESULT > results {
            return None;
        }
        // A fused call has one continuation, and tells it from the loop by where its steps lie.
        let is_nested = self.pending_continuation(caller, self.code[site].next).is_some();
        if is_nested || self.code[site].owner == self.calls.function(callee) {
            return None;
        }
        let Continuations { rows, callers } = &mut self.continuations;
        let live = self.code[site].live.iter().map(|it| self.registers[it.index()].0);
        let (number, _) = rows.intern([site.0].into_iter().chain(live));
        callers.resize(callers.len().max(number + 1), 0);
        callers[number] += 1;
        (callers[number] >= SHARED_BY).then_some(ContinuationId::new(number))
    }

    /// The continuation that a frame has yet to go on with: that of a fused call, while the frame
    /// is still in the loop's rules.
    pub fn pending_continuation(&self, call: CallId, point: Point) -> Option<ContinuationId> {
        let continuation = self.calls[call].continuation?;
        let of_loop = self.start(self.calls.function(call));
        let of_caller = self.start(self.code[self.continuations.site(continuation)].owner);
        // The steps of a function lie together, so the later start parts those of the two.
        let is_in_loop = if of_loop > of_caller { point >= of_loop } else { point < of_caller };
        is_in_loop.then_some(continuation)
    }

    /// Puts the continuation's values back in their registers, and gives its site.
    pub fn restore(&mut self, continuation: ContinuationId) -> SiteId {
        let site = self.continuations.site(continuation);
        let live = &self.continuations.rows.row(continuation.index())[1..];
        for (register, &word) in self.code[site].live.iter().zip(live) {
            self.registers[register.index()] = ValueId(word);
        }
        site
    }

    fn start(&self, function: FunctionId) -> Point {
        let Stage::Rules(start) = self.code[function].stage else { unreachable!("it has steps") };
        start
    }
}
