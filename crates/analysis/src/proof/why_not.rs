//! The calls at which a query gets nowhere.

use std::fmt;

use consfree_base::Budget;
use consfree_datalog::{self as datalog, TracedCall};
use consfree_program::{self as typed, Input};

use crate::diagnostics::Error;
use crate::engine::Options;
use crate::load::Program;
use crate::terms::{Call, Query, Store};

/// What [`Program::why_not`] finds.
#[non_exhaustive]
pub struct DeadEnds {
    pub(crate) store: Store,
    pub(super) calls: Vec<TracedCall>,
    stuck: Vec<usize>,
    looping: Vec<usize>,
    is_complete: bool,
}

/// A call that the query leads to.
#[derive(Clone, Copy, derive_more::Debug)]
#[debug("{:?}", self.call())]
#[non_exhaustive]
pub struct DeadEnd<'d> {
    ends: &'d DeadEnds,
    index: usize,
}

impl DeadEnds {
    pub(crate) fn find(
        program: &Program,
        query: &typed::Query,
        input: Input,
        budget: &Budget,
    ) -> Self {
        let datalog::DeadEnds { values, calls, stuck, looping, is_complete } =
            datalog::dead_ends(query, input, budget);
        Self { store: Store::new(program, values), calls, stuck, looping, is_complete }
    }

    /// The calls that match no rule, in the order in which they were made.
    pub fn stuck(&self) -> impl ExactSizeIterator<Item = DeadEnd<'_>> {
        self.stuck.iter().map(|&index| DeadEnd { ends: self, index })
    }

    /// The calls that have no result and lead back to themselves. None unless all were examined.
    pub fn looping(&self) -> impl ExactSizeIterator<Item = DeadEnd<'_>> {
        self.looping.iter().map(|&index| DeadEnd { ends: self, index })
    }

    /// Whether every call was examined. If not, there may be more dead ends.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl<'d> DeadEnd<'d> {
    /// The call.
    pub fn call(self) -> Call {
        let call = &self.ends.calls[self.index];
        self.ends.store.call(call.symbol, &call.arguments)
    }

    /// The call that first made this one, then the one that made that, up to the query's.
    pub fn callers(self) -> impl Iterator<Item = Call> + use<'d> {
        let caller =
            move |end: &Self| Some(Self { index: self.ends.calls[end.index].caller?, ..self });
        std::iter::successors(caller(&self), caller).map(Self::call)
    }
}

impl fmt::Debug for DeadEnds {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.stuck().chain(self.looping())).finish()
    }
}

impl Program {
    /// Finds the calls of `query` that are stuck, and those that only loop.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("start (true :: xs) -> start xs")?;
    /// let ends = program.why_not(&Query::word("10"), &Options::default())?;
    /// let stuck = ends.stuck().next().unwrap();
    /// assert_eq!(stuck.call().to_string(), "start [false]");
    /// assert_eq!(stuck.callers().count(), 1);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn why_not(&self, query: &Query, options: &Options) -> Result<DeadEnds, Error> {
        let budget = options.budget();
        let program = &query.scope(self)?;
        let (query, input) = query.prepare(program)?;
        Ok(DeadEnds::find(program, &query, input, &budget))
    }
}
