//! The page for `accepts`.

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use super::Frame;
use crate::Program;
use crate::classification::{Reason, classify_with_reasons};
use crate::json::answers::Totals;
use crate::survey::{Space, WINDOW_BITS, Window, positions};

/// How many accepted inputs are listed where they are not words.
const MAX_LISTED: usize = 500;

#[derive(Template)]
#[template(path = "language.html", config = "crates/consfree/html/askama.toml")]
struct Page<'a> {
    frame: Frame<'a>,
    class: String,
    reasons: Vec<Reason>,
    map: &'a LanguageMap,
    totals: &'a Totals,
    highest_count: u64,
}

/// The words of one length, as bitmaps that are deflated and in base 64.
#[derive(Serialize)]
struct Row {
    length: usize,
    accepted: String,
    /// `None` if all were.
    decided: Option<String>,
}

/// Collects what the page shows while a survey runs.
pub(crate) struct LanguageMap {
    of_words: bool,
    rows: Vec<Row>,
    listed: Vec<String>,
}

impl LanguageMap {
    pub fn new(of_words: bool) -> Self {
        Self { of_words, rows: Vec::new(), listed: Vec::new() }
    }

    pub fn add(&mut self, space: &dyn Space, window: &Window) {
        let Window { length, number, .. } = *window;
        if !self.of_words {
            let accepted =
                positions(window.accepted.iter().copied()).take(MAX_LISTED - self.listed.len());
            self.listed.extend(accepted.map(|position| space.name(length, number, position)));
        } else if length <= WINDOW_BITS {
            let is_whole = window.decided.iter().map(|range| range.end - range.start).sum::<u64>()
                == 1 << length;
            let decided = (!is_whole).then(|| {
                let mut bitmap = vec![0; window.accepted.len()];
                let decided = window
                    .decided
                    .iter()
                    .cloned()
                    .flatten()
                    .map(|index| space.position(length, index));
                decided.for_each(|position| bitmap[position as usize / 64] |= 1 << (position % 64));
                packed(&bitmap)
            });
            self.rows.push(Row { length, accepted: packed(&window.accepted), decided });
        }
    }

    pub fn page(&self, program: &Program, totals: &Totals) -> askama::Result<String> {
        let (class, reasons) = classify_with_reasons(program);
        let highest_count = totals.by_length.iter().map(|it| it.count).fold(1, u64::max);
        Page {
            frame: Frame::new(program),
            class: class.class(),
            reasons,
            map: self,
            totals,
            highest_count,
        }
        .render()
    }
}

fn packed(bitmap: &[u64]) -> String {
    let bytes: Vec<u8> = bitmap.iter().flat_map(|word| word.to_le_bytes()).collect();
    BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 6))
}
