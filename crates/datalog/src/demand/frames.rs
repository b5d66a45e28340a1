//! The relation `frame`: a caller, a site in one of its rules, and the values still live there.

use consfree_base::{IdTable, RowHash, id};
use consfree_program::ValueId;

use super::call_id::CallId;
use crate::lower::{Bytecode, Site, SiteId};

id!(
    /// The offset of a frame's row.
    pub(crate) FrameId
);

/// A row is these words and then the live values.
const SITE: usize = 0;
const CALLER: usize = 1;
const LIVE: usize = 2;

/// No row starts here.
const NONE: FrameId = FrameId(0);

pub(crate) struct Frames {
    words: Vec<u32>,
    /// By site: the first of the freed rows, each of which names the next in place of its caller.
    freed: Vec<FrameId>,
    distinct: IdTable<FrameId>,
}

impl Frames {
    pub fn new(code: &Bytecode) -> Self {
        Self { words: vec![0], freed: vec![NONE; code.sites.len()], distinct: IdTable::default() }
    }

    pub fn clear(&mut self) {
        self.words.truncate(1);
        self.freed.fill(NONE);
        self.distinct.clear();
    }

    pub fn bytes(&self) -> usize {
        4 * self.words.len() + self.distinct.bytes()
    }

    #[inline]
    pub fn save(
        &mut self,
        id: SiteId,
        site: &Site,
        caller: CallId,
        registers: &[ValueId],
    ) -> FrameId {
        let live = site.live.iter().map(|register| registers[register.index()].0);
        let frame = self.freed[id.index()];
        if frame == NONE {
            let frame = FrameId::new(self.words.len());
            self.words.extend([id.0, caller.0]);
            self.words.extend(live);
            return frame;
        }
        let row = &mut self.words[frame.index()..];
        self.freed[id.index()] = FrameId(std::mem::replace(&mut row[CALLER], caller.0));
        row[LIVE..].iter_mut().zip(live).for_each(|(word, value)| *word = value);
        frame
    }

    /// Saves a frame that will be resumed many times. If an equal one has made the same call here
    /// before, it gives that one as `Err` instead. To tell, the row ends with the call's arguments.
    pub fn save_distinct(
        &mut self,
        id: SiteId,
        site: &Site,
        caller: CallId,
        registers: &[ValueId],
    ) -> Result<FrameId, FrameId> {
        if !site.may_repeat {
            return Ok(self.save(id, site, caller, registers));
        }
        let frame = FrameId::new(self.words.len());
        self.words.extend([id.0, caller.0]);
        self.words.extend(
            site.live.iter().chain(&site.arguments).map(|register| registers[register.index()].0),
        );
        let row = &self.words[frame.index()..];
        let hash = RowHash::of(row.iter().copied());
        if let Some(equal) =
            self.distinct.find(hash, |it| self.words[it.index()..].starts_with(row))
        {
            self.words.truncate(frame.index());
            return Err(equal);
        }
        self.distinct.insert(hash, frame);
        Ok(frame)
    }

    /// Puts the frame's values back in their registers.
    #[inline]
    pub fn restore(
        &self,
        frame: FrameId,
        code: &Bytecode,
        registers: &mut [ValueId],
    ) -> (SiteId, CallId) {
        let row = &self.words[frame.index()..];
        let site = SiteId(row[SITE]);
        for (register, &word) in code[site].live.iter().zip(&row[LIVE..]) {
            registers[register.index()] = ValueId(word);
        }
        (site, CallId(row[CALLER]))
    }

    #[inline]
    pub fn free(&mut self, frame: FrameId, site: SiteId) {
        self.words[frame.index() + CALLER] =
            std::mem::replace(&mut self.freed[site.index()], frame).0;
    }
}
