//! Whole lengths as bitmaps, for the page of `accepts` and for comparing methods.

use super::blocks::{Block, Blocks, Content, Scope};
use super::survey::{Profile, Profiler};

/// All words of one length, a bit for each, in their order.
pub struct WordMap {
    /// Their length.
    pub length: usize,
    /// Those that are accepted.
    pub accepted: Vec<u64>,
    /// Those that were decided; `None` if all were.
    pub decided: Option<Vec<u64>>,
}

/// Makes each length of at most 2^24 words come as one block, which has a map.
pub fn with_maps(mut blocks: Blocks) -> Blocks {
    blocks.maps = true;
    blocks
}

/// Makes the blocks gather what [`profile`] gives.
pub fn with_profile(mut blocks: Blocks) -> Blocks {
    let Scope { space, words, shard, budget } = blocks.scope;
    blocks.profiler = Some(Profiler::new(space, words, shard, budget));
    blocks
}

/// What the blocks that were read have gathered.
pub fn profile(blocks: Blocks) -> Profile {
    blocks.profiler.map(Profiler::finish).unwrap_or_default()
}

/// Makes the blocks leave out the inputs that the totals do not need named.
pub fn unlisted(mut blocks: Blocks) -> Blocks {
    blocks.lists = false;
    blocks
}

/// The map of a block that holds a whole length.
pub fn word_map(block: &Block) -> Option<WordMap> {
    let Content::Window { window, space, .. } = &block.0 else { return None };
    let stretch = Some(window.stretch).filter(|it| it.size == space.total(it.length))?;
    let decided = (!window.decided.contains(&(0..stretch.size))).then(|| {
        let mut bitmap = vec![0; window.members.len()];
        for index in window.decided.iter().cloned().flatten() {
            let position = space.position(stretch, index);
            bitmap[position as usize / 64] |= 1 << (position % 64);
        }
        bitmap
    });
    Some(WordMap { length: stretch.length, accepted: window.members.clone(), decided })
}
