//! Threads. Where the host has none to give, the caller's own does all the work.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::Duration;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::memory::thread_cap;

/// A browser gives a module no threads.
const MAX_WORKERS: usize = if cfg!(target_family = "wasm") { 1 } else { 256 };
/// How often a waiting thread looks at what it waits for.
pub const POLL: Duration = Duration::from_millis(10);

/// The threads of one job. They start only when there is work for several.
pub struct Workers {
    count: usize,
    /// `None` if the system has no threads to give.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(wanted: Option<NonZeroUsize>) -> Self {
        let count = wanted.or_else(|| thread::available_parallelism().ok());
        let count = count.map_or(1, NonZeroUsize::get).min(MAX_WORKERS).min(thread_cap());
        Self { count, pool: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    fn pool_for(&self, items: usize) -> Option<&ThreadPool> {
        if self.count == 1 || items <= 1 {
            return None;
        }
        self.pool
            .get_or_init(|| ThreadPoolBuilder::new().num_threads(self.count).build().ok())
            .as_ref()
    }

    /// Keeps the order of `items`.
    pub fn map<T: Sync, U: Send>(&self, items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
        let Some(pool) = self.pool_for(items.len()) else {
            return items.iter().map(work).collect();
        };
        let mut results = Vec::from_iter(items.iter().map(|_| None));
        pool.scope_fifo(|scope| {
            for (item, result) in items.iter().zip(&mut results) {
                scope.spawn_fifo(|_| *result = Some(work(item)));
            }
        });
        results.into_iter().flatten().collect()
    }

    /// The same, but each result can be read as soon as those before it are there.
    pub fn stream<T: Send + 'static, U: Send + 'static, F: Fn(T) -> U + Send + Sync + 'static>(
        &self,
        items: Vec<T>,
        work: &Arc<F>,
    ) -> Box<dyn Iterator<Item = U> + Send> {
        let work = work.clone();
        let Some(pool) = self.pool_for(items.len()) else {
            return Box::new(items.into_iter().map(move |item| work(item)));
        };
        let start = |item| {
            let ((sender, result), work) = (mpsc::sync_channel(1), work.clone());
            pool.spawn_fifo(move || drop(sender.send(work(item))));
            result
        };
        let results = Vec::from_iter(items.into_iter().map(start));
        Box::new(results.into_iter().flat_map(|result| result.recv()))
    }
}

/// Starts `work` on a thread that ends within `scope`; `None` if the host has none to give.
pub fn spawn_scoped<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> Option<ScopedJoinHandle<'s, T>> {
    thread::Builder::new().spawn_scoped(scope, work).ok()
}

/// Runs `work` on a thread of its own, for what cannot watch a limit itself. It gives what `work`
/// sends, until that is all or `must_end`; the thread is then left to itself. Without a thread,
/// `work` runs to its end first.
pub fn detached<T: Send + 'static>(
    work: impl FnOnce(&dyn Fn(T)) + Clone + Send + 'static,
    mut must_end: impl FnMut() -> bool,
) -> impl Iterator<Item = T> {
    let ((sender, receiver), own) = (mpsc::sync_channel(256), work.clone());
    let mut thread =
        thread::Builder::new().spawn(move || own(&|item| drop(sender.send(item)))).ok();
    let without_thread = RefCell::new(Vec::new());
    if thread.is_none() {
        work(&|item| without_thread.borrow_mut().push(item));
    }
    without_thread.into_inner().into_iter().chain(std::iter::from_fn(move || {
        while thread.is_some() {
            match receiver.recv_timeout(POLL) {
                Ok(item) => return Some(item),
                Err(RecvTimeoutError::Timeout) if must_end() => break,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    thread.take()?.join().unwrap_or_else(|panic| resume_unwind(panic));
                }
            }
        }
        None
    }))
}
