//! The threads of one job. They start only when there is work for several.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock, mpsc};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::memory::thread_cap;

const MAX_WORKERS: usize = 256;

pub struct Workers {
    count: usize,
    /// `None` if the system has no threads to give.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(wanted: Option<NonZeroUsize>) -> Self {
        let count = wanted.or_else(|| std::thread::available_parallelism().ok());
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
        match self.pool_for(items.len()) {
            Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
            None => items.iter().map(work).collect(),
        }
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
