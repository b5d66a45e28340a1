//! The threads of one job. They start only when there is work for several.

use std::num::NonZeroUsize;
use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const MAX_WORKERS: usize = 256;

pub(crate) struct Workers {
    count: usize,
    /// `None` if the system has no threads to give.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(wanted: Option<NonZeroUsize>) -> Self {
        let count = wanted.or_else(|| std::thread::available_parallelism().ok());
        Self { count: count.map_or(1, NonZeroUsize::get).min(MAX_WORKERS), pool: OnceLock::new() }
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
        match self.pool_for(items.len()) {
            Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
            None => items.iter().map(work).collect(),
        }
    }

    pub fn try_for_each<T: Sync, E: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        match self.pool_for(items.len()) {
            Some(pool) => pool.install(|| items.par_iter().try_for_each(&work)),
            None => items.iter().try_for_each(work),
        }
    }
}
