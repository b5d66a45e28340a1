//! Terms for math mode, as the paper sets them: symbols in typewriter type, and variables in italics.
//!
//! TeX breaks no line in a display. So a formula is a row of pieces whose widths are about known, and
//! is cut into lines here. `f xs (c1, true)` has the pieces `\mathtt{f}`, `\mathit{xs}`, `(`, `c_{1}` and so
//! on, and is best cut before its bracket.

use std::io::{self, Write};

use consfree_analysis::internal::is_plain_name;

use super::escape::{columns, escape};

/// Widths are in points, in type of 10 points. This is the text of `article`, less some slack.
pub(super) const LINE_WIDTH: usize = 330;
const CHARACTER_WIDTH: f64 = 5.25;
const SPACE_WIDTH: usize = 4;
/// A longer name is cut into pieces, between which a line may end.
const MAX_COLUMNS: usize = 20;
/// Where a line of the LaTeX source ends, which TeX takes no notice of.
const SOURCE_COLUMNS: usize = 100;

/// A line ends this much earlier if that gets it out of one bracket, or lets the next start a clause.
const BRACKET_PENALTY: isize = 40;
const CLAUSE_BONUS: isize = 100;

/// Each sign of `.cf` that TeX spaces by itself, with its width.
const OPERATORS: [(&[&str], &str, usize); 12] = [
    (&["->", "→"], r"\to", 16),
    (&["=>", "⇒"], r"\Rightarrow", 16),
    (&["*", "×"], r"\times", 13),
    (&["::"], r"\mathbin{::}", 10),
    (&[":"], ":", 9),
    (&["=="], r"\mathrel{{=}{=}}", 22),
    (&["/="], r"\neq", 14),
    (&["="], "=", 14),
    (&["&&"], r"\mathbin{\&\&}", 20),
    (&["||"], r"\mathbin{\|}", 10),
    (&["|"], r"\mid", 9),
    (&["@"], r"\mathord{@}", 8),
];
const CLAUSE_STARTS: [&str; 7] = [
    r"\mathbf{then}",
    r"\mathbf{else}",
    r"\mathbf{in}",
    r"\mathbf{where}",
    r"\mid",
    r"\mathbin{\&\&}",
    r"\mathbin{\|}",
];
const PUNCTUATION: [(&str, &str); 14] = [
    ("(", "("),
    (")", ")"),
    ("[", "["),
    ("]", "]"),
    ("{", r"\{"),
    ("}", r"\}"),
    ("‹", r"\langle "),
    ("›", r"\rangle "),
    (",", ","),
    (";", ";"),
    (".", "."),
    ("…", r"\ldots "),
    ("\\", r"\lambda "),
    ("_", r"\_"),
];

#[derive(Clone)]
struct Piece {
    latex: String,
    width: usize,
    /// Whether it comes after a space. Beside an operator, none is written.
    is_spaced: bool,
    is_operator: bool,
}

#[derive(Clone, Default)]
pub(super) struct Formula {
    pieces: Vec<Piece>,
    has_space_next: bool,
}

impl Formula {
    /// Reads a term or a value, as `explain` prints it.
    pub fn read(text: &str, is_variable: impl Fn(&str) -> bool) -> Self {
        let (mut formula, mut rest) = (Self::default(), text);
        while let Some(first) = rest.chars().next() {
            let (token, after) = rest.split_at(token_length(rest, first));
            rest = after;
            if first.is_whitespace() {
                formula.space();
                continue;
            }
            formula.token(token, is_variable(token));
            // A helper's label is prose.
            if first == '‹' {
                let (label, after) = rest.split_at(rest.find([',', '›']).unwrap_or(rest.len()));
                formula.prose(label);
                rest = after;
            }
        }
        formula
    }

    pub fn space(&mut self) -> &mut Self {
        self.has_space_next = true;
        self
    }

    pub fn operator(&mut self, latex: &str, width: usize) -> &mut Self {
        self.push(latex.to_owned(), width, true)
    }

    /// One word or sign of `.cf`, as it is written.
    pub fn token(&mut self, text: &str, is_variable: bool) -> &mut Self {
        if let Some(&(_, latex, width)) = OPERATORS.iter().find(|it| it.0.contains(&text)) {
            self.operator(latex, width)
        } else if let Some(&(_, latex)) = PUNCTUATION.iter().find(|it| it.0 == text) {
            self.push(latex.to_owned(), 4, false)
        } else if !is_plain_name(text) && text.bytes().all(|it| it.is_ascii_lowercase()) {
            self.push(format!("\\mathbf{{{text}}}"), 6 * text.len(), false)
        } else if is_variable && is_plain_name(text) {
            self.variable(text)
        } else {
            self.literal(text)
        }
    }

    fn variable(&mut self, name: &str) -> &mut Self {
        let stem = name.trim_end_matches('\'');
        let (letter, primes) =
            (stem.trim_end_matches(|it: char| it.is_ascii_digit()), &name[stem.len()..]);
        let latex = match (letter.as_bytes(), &stem[letter.len()..]) {
            _ if name.len() > MAX_COLUMNS => return self.in_font("it", name),
            ([], _) => name.to_owned(),
            ([only], "") if only.is_ascii_alphabetic() => name.to_owned(),
            ([only], digits) if only.is_ascii_alphabetic() => {
                format!("{letter}_{{{digits}}}{primes}")
            }
            _ => return self.in_font("it", name),
        };
        self.push(latex, 6 * name.len(), false)
    }

    /// Any text in typewriter type.
    pub fn literal(&mut self, text: &str) -> &mut Self {
        self.in_font("tt", text)
    }

    pub fn prose(&mut self, text: &str) -> &mut Self {
        for (at, word) in text.split(' ').enumerate() {
            self.has_space_next |= at > 0;
            self.in_font("rm", word);
        }
        self
    }

    fn in_font(&mut self, font: &str, mut text: &str) -> &mut Self {
        while !text.is_empty() {
            let mut taken = 0;
            let fits = |&c: &char| {
                taken += columns(c);
                taken <= MAX_COLUMNS
            };
            let piece = String::from_iter(text.chars().take_while(fits));
            text = &text[piece.len()..];
            let latex = match piece.bytes().all(|it| it.is_ascii_alphanumeric()) {
                true => format!("\\math{font}{{{piece}}}"),
                false => format!("\\text{font}{{{}}}", escape(&piece)),
            };
            let width = CHARACTER_WIDTH * piece.chars().map(columns).sum::<usize>() as f64;
            self.push(latex, width.ceil() as usize, false);
        }
        self
    }

    pub fn append(&mut self, other: Self) -> &mut Self {
        for Piece { latex, width, is_spaced, is_operator } in other.pieces {
            self.has_space_next |= is_spaced;
            self.push(latex, width, is_operator);
        }
        self
    }

    fn push(&mut self, latex: String, width: usize, is_operator: bool) -> &mut Self {
        let is_spaced = std::mem::take(&mut self.has_space_next);
        self.pieces.push(Piece { latex, width, is_spaced, is_operator });
        self
    }

    /// Whether a space is written before the piece with this index.
    fn has_space(&self, at: usize) -> bool {
        let (before, own) = (at.checked_sub(1).map(|it| &self.pieces[it]), &self.pieces[at]);
        own.is_spaced
            && !own.is_operator
            && before.is_some_and(|it| !it.is_operator && it.latex != ",")
    }

    fn width_at(&self, at: usize) -> usize {
        self.pieces[at].width + if self.has_space(at) { SPACE_WIDTH } else { 0 }
    }

    pub fn width(&self) -> usize {
        (0..self.pieces.len()).map(|at| self.width_at(at)).sum()
    }

    /// At least one line, of which the later ones leave room for an `indent`.
    pub fn lines(&self, width: usize, indent: usize) -> Vec<Self> {
        let (mut lines, mut start) = (Vec::new(), 0);
        loop {
            let end = self.line_end(start, if start == 0 { width } else { width - indent });
            lines.push(Self { pieces: self.pieces[start..end].to_vec(), has_space_next: false });
            if end == self.pieces.len() {
                return lines;
            }
            start = end;
        }
    }

    /// A line ends at a space if it has one: late, outside brackets, and best before `else` or the like.
    fn line_end(&self, start: usize, width: usize) -> usize {
        let (mut used, mut depth, mut best) = (0, 0, None);
        for (end, piece) in self.pieces.iter().enumerate().skip(start) {
            if end > start && piece.is_spaced {
                let bonus = if CLAUSE_STARTS.contains(&&*piece.latex) { CLAUSE_BONUS } else { 0 };
                best = best.max(Some((used as isize - BRACKET_PENALTY * depth + bonus, end)));
            }
            used += self.width_at(end);
            if used > width && end > start {
                return best.map_or(end, |it| it.1);
            }
            depth += isize::from(matches!(&*piece.latex, "(" | "["));
            depth -= isize::from(matches!(&*piece.latex, ")" | "]"));
        }
        self.pieces.len()
    }

    /// As a paragraph for each line.
    pub fn write_lines(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lines(LINE_WIDTH, 0)
            .iter()
            .try_for_each(|line| writeln!(out, "\\noindent ${line}$\\par"))
    }
}

impl std::fmt::Display for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut column = 0;
        for (at, piece) in self.pieces.iter().enumerate() {
            let is_apart =
                at > 0 && (piece.is_spaced || piece.is_operator || self.pieces[at - 1].is_operator);
            let gap = match (self.has_space(at), column > SOURCE_COLUMNS) {
                (true, true) => "\\ \n  ",
                (true, false) => "\\ ",
                (false, true) => "\n  ",
                (false, false)
                    if piece.latex == "]" && at > 0 && self.pieces[at - 1].latex == "[" =>
                {
                    r"\,"
                }
                (false, false) if is_apart => " ",
                (false, false) => "",
            };
            column =
                if column > SOURCE_COLUMNS { 0 } else { column } + gap.len() + piece.latex.len();
            write!(f, "{gap}{}", piece.latex)?;
        }
        Ok(())
    }
}

/// The length of the name, string or sign that `text` starts with.
fn token_length(text: &str, first: char) -> usize {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    if in_name(first) {
        return text.find(|c| !in_name(c) && c != '\'').unwrap_or(text.len());
    } else if first == '`' || first == '"' {
        return text[1..].find(first).map_or(text.len(), |end| end + 2);
    }
    let mut signs = OPERATORS.iter().flat_map(|it| it.0);
    signs.find(|&&sign| text.starts_with(sign)).map_or(first.len_utf8(), |sign| sign.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Formula {
        Formula::read(text, |name| !["f", "is_nil", "true"].contains(&name))
    }

    #[test]
    fn symbols_variables_and_signs_are_told_apart() {
        for (text, expected) in [
            ("f w[3..] (c1, true)", r"\mathtt{f}\ w[3..]\ (c_{1}, \mathtt{true})"),
            ("if is_nil xs then", r"\mathbf{if}\ \texttt{is\_nil}\ \mathit{xs}\ \mathbf{then}"),
            ("x::y -> `a b`", r"x \mathbin{::} y \to \texttt{\`{}a b\`{}}"),
            ("‹a b, x = f›", r"\langle \mathrm{a}\ \mathrm{b}, x = \mathtt{f}\rangle "),
        ] {
            assert_eq!(read(text).to_string(), expected);
        }
    }

    #[test]
    fn lines_fit_and_lose_nothing() {
        let whole = read(&format!("f (f {0} x) {0} {1}", "true ".repeat(20), "y".repeat(200)));
        let lines = whole.lines(120, 0);
        assert!(lines.iter().all(|line| line.width() <= 120));
        let latex = |it: &Formula| Vec::from_iter(it.pieces.iter().map(|it| it.latex.clone()));
        assert_eq!(Vec::from_iter(lines.iter().flat_map(latex)), latex(&whole));
    }
}
