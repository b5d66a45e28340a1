//! Typed text as it would be had it come from a keyboard.
//!
//! Text that is pasted from a PDF or a word processor looks like `S -> 'a' S | b`, but may be
//! `𝑆 −→ ‘a’ 𝑆 ∣ 𝑏`. The readers see the plain form, and their spans still point into the original.

use std::ops::Range;

use consfree_syntax::Span;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, decompose_compatible};

pub(crate) struct Plain<'t> {
    pub original: &'t str,
    pub text: String,
    /// By byte of `text`: where its character starts and ends in the original.
    sources: Vec<[u32; 2]>,
}

impl<'t> Plain<'t> {
    pub fn new(original: &'t str) -> Self {
        let mut this = Self { original, text: String::new(), sources: Vec::new() };
        for (at, character) in original.char_indices() {
            let source = [at, at + character.len_utf8()].map(|it| it as u32);
            match character {
                _ if character.is_ascii_graphic() => this.push(character, source),
                // Joiners, marks of direction, the soft hyphen and the like, which nobody can see.
                '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' => {}
                '\u{202a}'..='\u{202e}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' => {}
                // The ellipsis, two primes, subscripts, ligatures, full-width forms and mathematical italics.
                '…' | '″' | '₀'..='₉' | 'ℎ' | 'ﬀ'..='ﬆ' | '！'..='～' | '𝐀'..='𝟿' =>
                {
                    decompose_compatible(character, |part| this.push(look_alike(part), source));
                }
                _ => this.push_composed(look_alike(character), source),
            }
        }
        this
    }

    fn push(&mut self, character: char, source: [u32; 2]) {
        self.text.push(character);
        self.sources.resize(self.text.len(), source);
    }

    /// An accent that follows its letter makes one character with it.
    fn push_composed(&mut self, character: char, [start, end]: [u32; 2]) {
        let Some(both) = self.text.chars().next_back().and_then(|it| compose(it, character)) else {
            return self.push(character, [start, end]);
        };
        self.text.pop();
        let [start, _] = self.sources[self.text.len()];
        self.sources.truncate(self.text.len());
        self.push(both, [start, end]);
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        let start = self.sources.get(range.start).map_or(self.original.len() as u32, |it| it[0]);
        let end = if range.is_empty() { start } else { self.sources[range.end - 1][1] };
        Span { start, end, ..Span::default() }
    }

    /// What the user has quoted or escaped is meant exactly as it is.
    pub fn exactly(&self, range: &Range<usize>) -> String {
        self.original[self.span(range).range()].nfc().collect()
    }
}

/// The characters from U+F000 on are how Word stores those of its fonts Symbol and Wingdings.
fn look_alike(character: char) -> char {
    match character {
        '\n' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        _ if character.is_whitespace() => ' ',
        '‐' | '‑' | '‒' | '–' | '—' | '−' => '-',
        '∣' | '│' | '¦' | 'ǀ' | '❘' => '|',
        '∗' | '⋆' | '﹡' => '*',
        '‘' | '’' | '′' | 'ʹ' | 'ʼ' | '´' => '\'',
        '“' | '”' | '„' => '"',
        '⟨' | '〈' | '\u{2329}' => '<',
        '⟩' | '〉' | '\u{232a}' => '>',
        '⟶' | '⇒' | '⟹' | '↦' | '➔' | '➝' | '➞' | '⭢' | '🡒' | '🡪' | '\u{f0ae}' | '\u{f0e0}' => {
            '→'
        }
        // Old PDFs from LaTeX give `ǫ` for the epsilon.
        'ϵ' | 'ɛ' | 'ǫ' | '\u{f065}' => 'ε',
        '\u{f06c}' => 'λ',
        '⋃' => '∪',
        _ => character,
    }
}

#[test]
fn spans_point_into_the_pasted_text() {
    let pasted = "𝑆₁\u{200b} ⟶ ﬁ ∣ e\u{301}";
    let plain = Plain::new(pasted);
    assert_eq!(plain.text, "S1 → fi | é");
    let source = |part: &str| {
        let start = plain.text.find(part).unwrap();
        &pasted[plain.span(&(start..start + part.len())).range()]
    };
    assert_eq!(["S1", "i |", "é"].map(source), ["𝑆₁", "ﬁ ∣", "e\u{301}"]);
}
