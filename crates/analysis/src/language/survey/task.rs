//! What both methods are asked.

use consfree_base::Budget;
use consfree_program::Datum;

use super::shard::Shard;
use super::space::Space;
use super::words::Words;

/// What a survey ranges over, what it looks for, and what it may spend.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub space: &'a (dyn Space + 'a),
    /// The same as `space`, wherever a set of words can arise.
    pub words: &'a Words,
    pub shard: Shard,
    pub wanted: &'a Datum,
    /// Whether it looks for the inputs that do not reach `wanted`.
    pub rejected: bool,
    /// Whether the reader may stop early. Windows then start small, and grow.
    pub is_eager: bool,
    pub budget: &'a Budget,
}
