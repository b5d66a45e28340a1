//! Rewrites the layout that js-yaml allows and the YAML standard does not. Lines keep their numbers.
//!
//! Our parser follows the standard. js-yaml needs no space before a comment, ignores indentation
//! inside brackets and quotes, allows gaps in lists, and skips tabs without counting them as indentation.
//!
//! ```text
//! [a,,b]: R        becomes    [a,'',b]: R
//! ' ': {L: q}#end  becomes    ' ': {L: q}
//! ```
//!
//! It is one pass over the characters, which tracks only what kind of token each one is inside.

use super::Remark;

/// Deeper than any machine is indented. It keeps the rewritten text small.
const MAX_PADDING: usize = 200;

pub(super) fn standardise(text: &str, warnings: &mut Vec<Remark>) -> String {
    let mut standardiser = Standardiser::default();
    for (index, line) in text.lines().enumerate() {
        standardiser.line(line);
        standardiser.out.push('\n');
        if let Some(sign) = standardiser.bare_sign.take() {
            warnings
                .push((index + 1, format!("turingmachine.io needs quotes around this `{sign}`")));
        }
    }
    standardiser.out
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Inside {
    #[default]
    Nothing,
    Plain,
    Quotes(char),
    /// An anchor, an alias or a tag.
    Property,
    BlockScalar,
}

#[derive(Default)]
struct Standardiser {
    out: String,
    inside: Inside,
    open_brackets: Vec<char>,
    /// The last character outside comments, other than white space.
    previous: char,
    /// The indentation of the last line with a key. A scalar goes on over deeper lines.
    key_indent: usize,
    /// The indentation that the open brackets or quotes need.
    padding: usize,
    /// A sign that begins a plain scalar on this line, though js-yaml needs it in quotes.
    bare_sign: Option<char>,
}

impl Standardiser {
    fn line(&mut self, line: &str) {
        let indent = line.len() - line.trim_start_matches(' ').len();
        let code = line.trim_start_matches([' ', '\t']);
        let is_wrapped = !self.open_brackets.is_empty() || matches!(self.inside, Inside::Quotes(_));
        if !is_wrapped && !code.is_empty() && indent <= self.key_indent {
            self.inside = Inside::Nothing;
        }
        if self.inside == Inside::BlockScalar {
            return self.out.push_str(line);
        }
        if code.is_empty() {
            return;
        }
        self.out.push_str(&" ".repeat(if is_wrapped { self.padding } else { indent }));
        let mut follows_space = true;
        let mut chars = code.char_indices().peekable();
        while let Some((at, sign)) = chars.next() {
            let next = chars.peek().map_or(' ', |it| it.1);
            if let Inside::Quotes(quote) = self.inside {
                self.out.push(sign);
                if sign == '\\' && quote == '"' {
                    self.out.extend(chars.next().map(|it| it.1));
                } else if sign == quote {
                    (self.inside, self.previous) = (Inside::Nothing, sign);
                }
            } else if sign == '#' && (follows_space || !self.is_in_word()) {
                self.end_word();
                break;
            } else if matches!(sign, ' ' | '\t') {
                self.end_property();
                self.out.push(if self.inside == Inside::Plain { sign } else { ' ' });
            } else {
                if self.open_brackets.is_empty() {
                    self.padding = MAX_PADDING.min(indent + at + 1);
                }
                self.sign(sign, next, indent);
                self.previous = sign;
            }
            follows_space = matches!(sign, ' ' | '\t');
        }
        self.end_property();
    }

    fn is_in_word(&self) -> bool {
        matches!(self.inside, Inside::Plain | Inside::Property)
    }

    fn end_word(&mut self) {
        if self.is_in_word() {
            self.inside = Inside::Nothing;
        }
    }

    fn end_property(&mut self) {
        if self.inside == Inside::Property {
            self.inside = Inside::Nothing;
        }
    }

    fn sign(&mut self, sign: char, next: char, indent: usize) {
        let is_in_flow = !self.open_brackets.is_empty();
        let is_delimiter = |sign| is_in_flow && ",[]{}".contains(sign);
        let precedes_space = matches!(next, ' ' | '\t');
        let ends_key = sign == ':' && (precedes_space || is_delimiter(next));
        if is_delimiter(sign) || (ends_key && self.inside == Inside::Plain) {
            self.end_word();
        }
        if self.inside != Inside::Nothing {
            return self.out.push(sign);
        }
        let is_gap = matches!(self.previous, '[' | ',') && self.open_brackets.last() == Some(&'[');
        if sign == ',' && is_gap {
            self.out.push_str("''");
        }
        self.out.push(sign);
        match sign {
            '[' | '{' => self.open_brackets.push(sign),
            ']' | '}' => _ = self.open_brackets.pop(),
            ',' if is_in_flow => {}
            '\'' | '"' => self.inside = Inside::Quotes(sign),
            '&' | '*' | '!' => self.inside = Inside::Property,
            '|' | '>' if !is_in_flow => self.inside = Inside::BlockScalar,
            ':' if is_in_flow && (ends_key || "'\"]}".contains(self.previous)) => {
                self.out.push(' ')
            }
            ':' | '-' | '?' if precedes_space => {
                if !is_in_flow {
                    self.key_indent = indent;
                }
            }
            _ => {
                if is_in_flow && ("|>%".contains(sign) || (sign == '?' && is_delimiter(next))) {
                    self.bare_sign = Some(sign);
                }
                self.inside = Inside::Plain;
            }
        }
    }
}

/// Reads tabs as indentation where no tab's width can change the nesting, and a no-break space as
/// a space. YAML does neither, but whoever typed or pasted them did.
pub(crate) fn with_plain_spaces(text: &str) -> String {
    let text = text.replace('\u{a0}', " ");
    let lines = || {
        text.split_inclusive('\n')
            .map(|line| line.split_at(line.len() - line.trim_start_matches([' ', '\t']).len()))
    };
    let indents = || lines().filter(|(_, rest)| !rest.trim().is_empty()).map(|(indent, _)| indent);
    let deepest = indents().max_by_key(|indent| indent.len()).unwrap_or_default();
    if !indents().all(|indent| deepest.starts_with(indent)) {
        return text;
    }
    lines().map(|(indent, rest)| indent.replace('\t', "  ") + rest).collect()
}
