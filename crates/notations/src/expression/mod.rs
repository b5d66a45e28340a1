//! Regular expressions, as programmers and textbooks write them.

mod automaton;
mod doubts;
mod lexer;

use std::ops::Range;

use consfree_syntax::{Diagnostic, Span};

pub(crate) use self::automaton::automaton;
use self::lexer::{ClassItem, Lexeme, lexemes};
use crate::model::{Description, Label, Letters, Model};
use crate::plain::Plain;
use crate::regular::{Bracket, Count, Token, Tree};

const ESCAPE: &str = "for a letter, put `\\` before it";
const AS_CLASS: &str = "write a set of letters as `[01]`, and a brace itself as `\\{`";

pub fn read_expression(text: &str) -> Result<Description, Diagnostic> {
    let plain = &Plain::new(text);
    let mut lexemes = lexemes(&plain.text);
    if lexemes.is_empty() {
        let error = Diagnostic::syntax(Span::default(), "the expression is empty");
        return Err(error.hint("write `ε` for the empty word, or `∅` for no word"));
    }
    drop_anchors(&mut lexemes);
    let union = plus_as_union(&lexemes);
    let mut reader = Reader { plain, letters: Letters::default(), atoms: Vec::new() };
    let mut tokens = Vec::new();
    for (lexeme, range) in &lexemes {
        let token = reader.token(lexeme, range, union.is_some())?;
        tokens.extend(token.map(|token| (token, plain.span(range))));
    }
    let (tree, root) = Tree::parse(&tokens, Span::new(0, text.len()), ESCAPE).map_err(|fault| {
        if text[fault.span.range()].starts_with('{') { fault.hint(AS_CLASS) } else { fault }
    })?;
    let model = Model::Expression(automaton(&tree, root, &reader.atoms)?);
    Ok(Description::new(reader.letters, model, doubts::warnings(plain, &lexemes, union)))
}

/// Whether a text of no known format is meant as an expression: one line with an operator, and no prose.
pub fn looks_like_expression(text: &str) -> bool {
    let text = Plain::new(text).text;
    let has_prose = text.split_whitespace().collect::<Vec<_>>().windows(2).any(|pair| {
        pair[0].ends_with(|it: char| it.is_ascii_alphanumeric())
            && pair
                .iter()
                .all(|word| word.chars().take_while(char::is_ascii_alphabetic).count() > 1)
    });
    let has = |signs: &[&str]| signs.iter().any(|it| text.contains(it));
    has(&["|", "∪", "*", "+", "⁺", "?", "{"])
        && !has(&["->", "→", "=", "::", "--"])
        && !text.trim().contains('\n')
        && !has_prose
}

/// `^` and `$` say nothing at the ends, as the whole word must match anyway.
fn drop_anchors(lexemes: &mut Vec<(Lexeme, Range<usize>)>) {
    let is_end = |at: Option<usize>| match at.and_then(|at| lexemes.get(at)) {
        Some((Lexeme::Character(it), _)) => *it == '|',
        Some(_) => false,
        None => true,
    };
    let mut depth = 0;
    let is_anchor = Vec::from_iter(lexemes.iter().enumerate().map(|(at, (lexeme, _))| {
        match lexeme {
            Lexeme::Open | Lexeme::Character('(') => depth += 1,
            Lexeme::Character(')') => depth -= 1,
            Lexeme::Character('^') => return depth == 0 && is_end(at.checked_sub(1)),
            Lexeme::Character('$') => return depth == 0 && is_end(Some(at + 1)),
            _ => {}
        }
        false
    }));
    let mut is_anchor = is_anchor.into_iter();
    lexemes.retain(|_| is_anchor.next() == Some(false));
}

/// The index of the first bare `+`, if those stand for union.
fn plus_as_union(lexemes: &[(Lexeme, Range<usize>)]) -> Option<usize> {
    let is_plus = |at: &usize| lexemes[*at].0 == Lexeme::Character('+');
    let has_operand_after = |at: usize| {
        !matches!(
            lexemes.get(at + 1),
            None | Some((Lexeme::Repeat(_) | Lexeme::Character(')' | '*' | '+' | '?'), _))
        )
    };
    let has_union = lexemes.iter().any(|it| matches!(it.0, Lexeme::Character('|' | '∪')));
    let mut pluses = (0..lexemes.len()).filter(is_plus);
    let is_union = !has_union && pluses.clone().all(has_operand_after);
    pluses.next().filter(|_| is_union)
}

struct Reader<'a> {
    plain: &'a Plain<'a>,
    letters: Letters,
    atoms: Vec<Label>,
}

impl Reader<'_> {
    fn token(
        &mut self,
        lexeme: &Lexeme,
        range: &Range<usize>,
        is_plus_union: bool,
    ) -> Result<Option<Token>, Diagnostic> {
        let span = self.plain.span(range);
        let fault = |message: &str, hint: &str| Err(Diagnostic::syntax(span, message).hint(hint));
        let label = match *lexeme {
            Lexeme::Character('ε' | 'λ' | 'Λ') => Label::EMPTY,
            Lexeme::Character('∅') => Label::OneOf(Vec::new()),
            Lexeme::Character('.' | 'Σ' | '∑') => Label::AllBut(Vec::new()),
            // Some books write concatenation with a dot.
            Lexeme::Character('·' | '⋅' | '∘') => return Ok(None),
            Lexeme::Character('|' | '∪') => return Ok(Some(Token::Bar)),
            Lexeme::Character('+') if is_plus_union => return Ok(Some(Token::Bar)),
            Lexeme::Character('+') => return Ok(Some(Token::Repeat(Count::PLUS))),
            Lexeme::Character('*') => return Ok(Some(Token::Repeat(Count::STAR))),
            Lexeme::Character('?') => return Ok(Some(Token::Repeat(Count::OPTIONAL))),
            Lexeme::Character('(') | Lexeme::Open => return Ok(Some(Token::Open(Bracket::Round))),
            Lexeme::Character(')') => return Ok(Some(Token::Close(Bracket::Round))),
            Lexeme::Repeat(Count { least, most: Some(most) }) if most < least => {
                return fault("this count goes downwards", "write the smaller number first");
            }
            Lexeme::Repeat(count) => return Ok(Some(Token::Repeat(count))),
            Lexeme::Character('[') => return fault("this bracket is never closed", ESCAPE),
            Lexeme::Character(']' | '}') => return fault("this bracket was never opened", ESCAPE),
            Lexeme::Character('{') => {
                return fault("this begins no count, such as `{2}`, `{2,}` or `{2,5}`", AS_CLASS);
            }
            Lexeme::Character('\\') => return fault("this backslash has nothing after it", ESCAPE),
            Lexeme::Refused(what) => {
                let hint =
                    "an expression has letters, `|`, `*`, `+`, `?`, counts, brackets and classes";
                return Err(Diagnostic::unsupported(span, what).hint(hint));
            }
            Lexeme::Character(_) | Lexeme::Escaped => {
                Label::Word(vec![self.letters.mention_character(self.character(range))])
            }
            Lexeme::Class { is_negated, ref items } => self.class(is_negated, items, span)?,
        };
        self.atoms.push(label);
        Ok(Some(Token::Atom(self.atoms.len() - 1)))
    }

    fn character(&self, range: &Range<usize>) -> char {
        let text = match self.plain.text[range.clone()].strip_prefix('\\') {
            Some(rest) if !rest.is_empty() => self.plain.exactly(&(range.start + 1..range.end)),
            _ => self.plain.text[range.clone()].to_owned(),
        };
        text.chars().next().expect("a lexeme has a character")
    }

    fn class(
        &mut self,
        is_negated: bool,
        items: &[ClassItem],
        span: Span,
    ) -> Result<Label, Diagnostic> {
        let mut members = Vec::new();
        for item in items {
            let [first, last] = item.each_ref().map(|it| self.character(it));
            let span = self.plain.span(&(item[0].start..item[1].end));
            if last < first {
                let error = Diagnostic::syntax(span, "this range goes downwards");
                return Err(
                    error.hint("write its ends the other way round, or `\\-` for the letter")
                );
            }
            members.extend(self.letters.mention_range(first..=last, span)?);
        }
        if members.is_empty() {
            let hint = "white space is skipped; write `\\ ` for a space, and `\\]` for a bracket";
            return Err(Diagnostic::syntax(span, "this class has no letters").hint(hint));
        }
        let members = consfree_base::distinct(members);
        Ok(if is_negated { Label::AllBut(members) } else { Label::OneOf(members) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its transitions, apart from the empty ones.
    fn labels(text: &str) -> Vec<String> {
        let Description { letters, model: Model::Expression(it), .. } =
            read_expression(text).unwrap()
        else {
            panic!("{text} is no expression")
        };
        let spell = |label: &Label| match label {
            Label::Word(it) => String::from_iter(it.iter().map(|&it| &letters[it])),
            Label::OneOf(it) => format!("one of {}", it.len()),
            Label::AllBut(it) => format!("all but {}", it.len()),
        };
        it.transitions.iter().map(|it| spell(&it.reads)).filter(|it| !it.is_empty()).collect()
    }

    #[test]
    fn a_plus_is_union_only_if_nothing_speaks_against_it() {
        let is_union = |text| plus_as_union(&lexemes(text)).is_some();
        assert_eq!(["a+b", "(a+b)*+ε", "a^+ + b"].map(is_union), [true; 3]);
        assert_eq!(["a+b+", "(a+)b", "a+b|c", "a⁺b", "a\\+b", "[+]b"].map(is_union), [false; 6]);
    }

    #[test]
    fn counts_are_written_out_and_letters_in_a_row_stay_together() {
        assert_eq!(
            labels("^(ab){2,3} [a-c-] [^\\]] . \\.$"),
            ["ab", "ab", "ab", "one of 4", "all but 1", "all but 0", "."]
        );
        assert_eq!(labels("^10$|^01$"), ["10", "01"]);
        assert_eq!(labels("(((a+)+)+){1,}"), ["a"]);
    }

    #[test]
    fn a_set_in_braces_and_marks_around_the_expression_are_doubted() {
        let doubts = |text| {
            Vec::from_iter(read_expression(text).unwrap().warnings.into_iter().map(|it| it.message))
        };
        assert_eq!(doubts("1{0,1}*"), ["`{0,1}` is read as a count"]);
        assert_eq!(doubts("/ab*/"), ["`/` is read as a letter"]);
        assert!(doubts("1{0,1}0*/").is_empty() && doubts("\\/a*/").is_empty());
        assert_eq!(read_expression("{0,1}*").unwrap_err().hint.as_deref(), Some(AS_CLASS));
    }

    #[test]
    fn a_fault_is_named_at_its_place() {
        for (text, place, cause) in [
            ("a(b", "(", "never closed"),
            ("a|*", "*", "nothing before"),
            ("(a)\\1", "\\1", "back-references"),
            ("a(?!b)", "(?!", "look-ahead"),
            ("[az-b]", "z-b", "downwards"),
            ("b(a{2000}){2000}", "(a{2000}){2000}", "limit"),
        ] {
            let fault = read_expression(text).unwrap_err();
            assert_eq!(&text[fault.span.range()], place);
            assert!(fault.message.contains(cause), "{fault:?}");
        }
    }
}
