//! Each length of a survey of words as one set, whichever method decides it.

use consfree_diagrams::{SetBuilder, Shape, WordSet};

use super::accepts::Language;
use super::survey::{Part, Scan};
use crate::engine::Stop;

impl Language<'_> {
    /// The accepted words, by length. There must be a letter, and nothing is to be read after a stop.
    pub(crate) fn sets(&self) -> impl Iterator<Item = Result<WordSet, Stop>> {
        let mut scan = self.scan(&self.words, false, false);
        std::iter::from_fn(move || scan.length().map(|length| whole_length(&mut scan, length)))
    }
}

fn whole_length(scan: &mut Scan, length: usize) -> Result<WordSet, Stop> {
    let (budget, letters) = (scan.task().budget, scan.task().words.0.size() as u32);
    let stopped = |limit| Stop::within(budget, limit);
    let mut builder = SetBuilder::new(Shape { letters, length });
    loop {
        let (window, is_last) = match scan.advance()? {
            Part::Set { set, .. } => return Ok(set),
            Part::Window { window, is_last } => (window, is_last),
        };
        for at in 0..window.stretch.size {
            builder.push(window.has(at));
        }
        if is_last {
            return builder.finish(budget).map_err(stopped);
        }
        budget.check(builder.bytes()).map_err(stopped)?;
    }
}
