//! The letters that a file mentions.

use std::ops::RangeInclusive;

use consfree_base::size::exceeds;
use consfree_base::{Numbering, id, index};
use consfree_syntax::{Diagnostic, Span};

use super::{MAX_SIZE, too_large};

id!(pub Letter);

/// Numbered in the order in which they are first mentioned. Index it with a [`Letter`] for its name.
#[derive(Clone, Debug, Default)]
pub struct Letters {
    names: Numbering<String>,
    /// How many letters all ranges have stood for.
    in_ranges: usize,
}

index!(Letters[Letter]: str = names.items);

impl Letters {
    pub fn names(&self) -> &[String] {
        &self.names.items
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }

    pub fn mention(&mut self, name: &str) -> Letter {
        Letter(self.names.find(name).unwrap_or_else(|| self.names.add(name.to_owned())))
    }

    pub fn mention_character(&mut self, character: char) -> Letter {
        self.mention(character.encode_utf8(&mut [0; 4]))
    }

    pub fn mention_range(
        &mut self,
        range: RangeInclusive<char>,
        span: Span,
    ) -> Result<Vec<Letter>, Diagnostic> {
        self.in_ranges += range.size_hint().0;
        if exceeds(self.in_ranges, MAX_SIZE) {
            return Err(too_large(span));
        }
        Ok(range.map(|it| self.mention_character(it)).collect())
    }
}
