//! Either side's automaton can be exponentially larger than the other's, so the two constructions
//! take turns, by counted work.

use consfree_base::{Budget, Unfinished};
use consfree_program::{ConstructorId, Datum, Query};

use crate::construction::Construction;
use crate::from_left::FromLeft;
use crate::from_right::FromRight;
use crate::language::{Language, Side};
use crate::tables::Tables;

/// The words on which `wanted` is a result, read from whichever of `sides` is done first. `query`
/// must take one word of `letters`, and its class must be REG.
pub fn language<'q>(
    (query, letters): (&'q Query<'q>, &[ConstructorId]),
    wanted: &Datum,
    sides: &[Side],
    budget: &'q Budget,
) -> Result<Language, Unfinished> {
    let start = |&side| {
        let mut tables = Tables::new(query, letters, budget);
        let wanted = wanted.intern(&mut tables.values);
        let construction: Box<dyn Construction> = match side {
            Side::Left => Box::new(FromLeft::new(tables, wanted)),
            Side::Right => Box::new(FromRight::new(tables, wanted)),
        };
        (side, construction)
    };
    let mut rivals: Vec<_> = sides.iter().map(start).collect();
    loop {
        let mut turns: Vec<_> = rivals.iter_mut().map(|(_, it)| it.tables()).enumerate().collect();
        turns.sort_by_key(|(_, tables)| tables.bytes());
        let total: usize = turns.iter().map(|(_, tables)| tables.bytes()).sum();
        let largest = turns.last().expect("there is a side").0;
        let (at, behind) = turns.into_iter().min_by_key(|(_, it)| it.steps).expect("so there is");
        behind.rival_bytes = total - behind.bytes();

        // The larger leaves early, as a turn that runs out of memory cannot be taken again.
        let spare = if rivals.len() > 1 { total / 8 } else { 0 };
        let (loser, halt) = match budget.check(total + spare).map(|()| rivals[at].1.advance()) {
            Ok(Ok(None)) => continue,
            Ok(Ok(Some(dfa))) => {
                let side = rivals[at].0;
                drop(rivals);
                return Ok(Language { dfa: dfa.minimal(budget)?, side });
            }
            Ok(Err(halt)) => (at, halt),
            Err(limit) => (largest, limit.into()),
        };
        rivals.remove(loser);
        if rivals.is_empty() {
            return Err(halt);
        }
    }
}
