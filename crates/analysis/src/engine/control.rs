//! How a caller follows and ends work that is under way.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use consfree_base::Limit;

/// Ends work from another thread. Its clones are one token, which cannot be reset.
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::{Limit, Options, Program, Survey};
///
/// let program = Program::parse("start cs -> true")?;
/// let options = Options::default();
/// let cancel = options.cancel.clone();
/// std::thread::spawn(move || cancel.cancel()).join().unwrap();
///
/// let totals = program.accepts(&Survey::words(1..=20), &options)?.count();
/// assert_eq!(totals.stop.unwrap().limit(), Limit::Interrupted);
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cancel(pub(crate) Arc<OnceLock<Limit>>);

impl Cancel {
    /// Makes the work end soon, with what it has confirmed and [`Limit::Interrupted`].
    pub fn cancel(&self) {
        self.cancel_at(Limit::Interrupted);
    }

    /// The same, for a limit that the caller watches itself. The first reason stands.
    pub fn cancel_at(&self, limit: Limit) {
        self.0.get_or_init(|| limit);
    }

    /// Why the work was cancelled, if it was.
    pub fn reason(&self) -> Option<Limit> {
        self.0.get().copied()
    }
}

/// What [`crate::Options::on_progress`] is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// A survey is working on a batch of inputs.
    #[non_exhaustive]
    Inputs {
        /// Their length or size.
        length: usize,
        /// How many are decided.
        done: u64,
        /// How many the batch has.
        total: u64,
    },
    /// Suites are being run.
    #[non_exhaustive]
    Suites {
        /// How many are finished.
        done: u64,
        /// How many there are.
        total: u64,
    },
    /// Submissions are being graded.
    #[non_exhaustive]
    Submissions {
        /// How many have their verdict.
        done: u64,
        /// How many there are.
        total: u64,
    },
    /// The search is over, and its answer is being put together.
    Concluding,
}

/// A caller's callback, if there is one.
#[derive(Clone)]
pub(crate) struct Listener<Event>(pub Option<Arc<Callback<Event>>>);

type Callback<Event> = dyn Fn(&Event) + Send + Sync;

impl<Event> Listener<Event> {
    pub const NONE: Self = Self(None);

    pub fn tell(&self, event: &Event) {
        if let Some(listen) = &self.0 {
            listen(event);
        }
    }
}

impl<Event> fmt::Debug for Listener<Event> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Listener").field(&self.0.is_some()).finish()
    }
}

// `Options` promises both. A callback that is `Sync` guards its own state.
impl<Event> UnwindSafe for Listener<Event> {}
impl<Event> RefUnwindSafe for Listener<Event> {}
