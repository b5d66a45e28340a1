//! Which lines begin a rule, which carry one on, and which are titles.
//!
//! ```text
//! Exercise 3: sums       a title, as it has several words before its `:`
//! E -> E + T             a rule
//!    | T                 carries it on
//! T -> id = E            a rule, of which only the first arrow counts
//! ```

use consfree_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use super::Doubts;
use super::heads::{is_capital, name_of};
use super::lexer::{Kind, Line, Piece};
use crate::model::not_context_free;

pub(super) struct Rule<'t> {
    pub head: Piece<'t>,
    pub arrow: Piece<'t>,
    pub body: Vec<Piece<'t>>,
    indent: usize,
}

const SHAPE: &str = "a rule is like `S -> aSb | ε`";
const BROKEN_ARROWS: [&str; 8] = ["-", ">", "--", "<-", "←", "?", "à", "®"];

/// The rules, of which there is at least one.
pub(super) fn rules<'t>(
    lines: &[Line<'t>],
    doubts: &mut Doubts,
) -> Result<Vec<Rule<'t>>, Diagnostic> {
    let headed = || lines.iter().filter_map(|line| Some((line, line.arrow_after_head()?)));
    // A strong arrow shows the file's habit. Without one, the titles come first, so take a late rule's.
    let outermost = || headed().rev().min_by_key(|(line, _)| line.indent);
    let usual = headed().find(|it| it.1.kind == Kind::Arrow).or_else(outermost).map(|it| it.1);
    let is_usual =
        |arrow: &Piece| arrow.kind == Kind::Arrow || usual.is_some_and(|it| it.text == arrow.text);
    let heads = FxHashSet::from_iter(headed().map(|(line, _)| name_of(&line.pieces[0])));

    let first = (0..lines.len()).find(|&at| match lines[at].arrow_after_head() {
        Some(arrow) if is_usual(arrow) => !is_heading(&lines[at..]),
        Some(_) => is_plainly_rule(&lines[at], &heads),
        None => {
            lines[at].arrow().is_some_and(|it| it > 0 && lines[at].pieces[it].kind == Kind::Arrow)
                && !is_prose(&lines[at])
        }
    });
    let (titles, lines) = lines.split_at(first.unwrap_or(lines.len()));
    for title in titles {
        refuse_broken_arrow(title, doubts)?;
        check_title(title, lines.first(), &heads, doubts);
    }

    let mut rules: Vec<Rule> = Vec::new();
    let has_semicolons = lines.last().is_some_and(|it| it.pieces[it.pieces.len() - 1].is_mark(";"));
    for line in lines {
        if let Some(open) = line.pieces.iter().find(|it| it.kind == Kind::Unclosed) {
            return Err(unclosed(open, doubts));
        }
        let is_further_in = rules.last().is_some_and(|it| line.indent > it.indent);
        let arrow =
            line.arrow().filter(|&at| is_usual(&line.pieces[at]) || (at == 1 && !is_further_in));
        match (arrow, rules.last_mut()) {
            (Some(1), _) if line.pieces[0].can_be_head() => {
                let [head, arrow] = [0, 1].map(|at| line.pieces[at].clone());
                rules.push(Rule {
                    head,
                    arrow,
                    body: line.pieces[2..].to_vec(),
                    indent: line.indent,
                });
            }
            // The head is not written again.
            (Some(0), Some(rule)) => {
                rule.body.push(Piece { kind: Kind::Bar, ..line.pieces[0].clone() });
                rule.body.extend_from_slice(&line.pieces[1..]);
            }
            (_, Some(rule)) if arrow.is_none() || is_further_in => {
                check_continuation(line, rule, is_further_in || has_semicolons, doubts)?;
                rule.body.extend_from_slice(&line.pieces);
            }
            _ => {
                let head = line.range().start..line.pieces[arrow.unwrap_or(1) - 1].end();
                return Err(several_symbols(
                    &doubts.plain.text[head.clone()],
                    doubts.plain.span(&head),
                ));
            }
        }
    }
    if rules.is_empty() {
        let span = titles.first().map(|it| doubts.plain.span(&it.range())).unwrap_or_default();
        return Err(Diagnostic::syntax(span, "this grammar has no rules").hint(SHAPE));
    }
    Ok(rules)
}

pub(super) fn several_symbols(head: &str, span: consfree_syntax::Span) -> Diagnostic {
    not_context_free(head, span)
        .hint("if it is meant as one name, put it in <angles>, here and where it is used")
}

fn unclosed(piece: &Piece, doubts: &Doubts) -> Diagnostic {
    let (length, message, hint) = match piece.text.starts_with(['/', '(']) {
        true => (2, "this comment is never closed", "for letters, put its characters in quotes"),
        false => {
            (1, "this quote is never closed", "for the letter, put it in quotes of the other kind")
        }
    };
    Diagnostic::syntax(doubts.plain.span(&(piece.start..piece.start + length)), message).hint(hint)
}

/// Whether the first line is like `Grammar:`, and not a rule for the empty word.
fn is_heading(lines: &[Line]) -> bool {
    let [first, second, ..] = lines else { return false };
    let mut later = lines[1..].iter().flat_map(|line| &line.pieces);
    matches!(&first.pieces[..], [head, arrow] if arrow.kind == Kind::WeakArrow
        && second.arrow_after_head().is_some_and(|it| it.text == arrow.text)
        && !later.any(|it| it.text.contains(head.text)))
}

/// For a first line with another arrow than the rest. `S = aA` is a rule, and `G = (V, Σ, R, S)` is not.
fn is_plainly_rule(line: &Line, heads: &FxHashSet<&str>) -> bool {
    let (head, body) = (&line.pieces[0], &line.pieces[2..]);
    let has_head = |it: &Piece| {
        heads.contains(name_of(it))
            || it.text.matches(char::is_uppercase).any(|it| heads.contains(it))
    };
    (head.kind == Kind::Angled || is_capital(head.text))
        && body.iter().any(|it| it.kind == Kind::Bar || has_head(it))
        && !body.iter().any(|it| it.is_mark(",{"))
        && !is_prose(line)
}

fn is_prose(line: &Line) -> bool {
    let is_word = |it: &Piece| {
        it.kind == Kind::Text && it.text.chars().filter(char::is_ascii_lowercase).count() > 3
    };
    line.pieces.iter().any(is_word)
        && line.pieces.iter().all(|it| !matches!(it.kind, Kind::Bar | Kind::Quoted))
}

fn refuse_broken_arrow(line: &Line, doubts: &Doubts) -> Result<(), Diagnostic> {
    match &line.pieces[..] {
        [head, arrow, ..]
            if (head.kind == Kind::Angled || is_capital(head.text))
                && BROKEN_ARROWS.contains(&arrow.text)
                && !is_prose(line) =>
        {
            Err(Diagnostic::syntax(doubts.plain.span(&arrow.range()), "this is not an arrow")
                .hint(SHAPE))
        }
        _ => Ok(()),
    }
}

fn check_title(
    title: &Line,
    first_rule: Option<&Line>,
    heads: &FxHashSet<&str>,
    doubts: &mut Doubts,
) {
    let (first, last) = (&title.pieces[0], &title.pieces[title.pieces.len() - 1]);
    let names_other_start = doubts.plain.text[title.range()].to_lowercase().contains("start")
        && heads.contains(name_of(last))
        && first_rule.is_some_and(|it| name_of(&it.pieces[0]) != name_of(last));
    let is_like_rule = title.pieces.iter().any(|it| matches!(it.kind, Kind::Bar | Kind::Arrow))
        || (!is_prose(title)
            && title.pieces.len() > 1
            && (first.kind == Kind::Angled || is_capital(first.text)));
    if names_other_start {
        doubts.raise(
            &title.range(),
            "this line is skipped, so it does not set the start",
            "put the start's rule first",
        );
    } else if is_like_rule && !title.pieces.iter().any(|it| it.is_mark(",{")) {
        let hint = match last.kind {
            Kind::WeakArrow => "end a rule for the empty word with `ε`, and begin a title with `#`",
            _ => "give a rule the same arrow as the others, and begin a title with `#`",
        };
        doubts.raise(&title.range(), "this line is skipped as a title", hint);
    }
}

/// `is_expected` if its indentation or the file's semicolons show that the rule goes on.
fn check_continuation(
    line: &Line,
    rule: &Rule,
    is_expected: bool,
    doubts: &mut Doubts,
) -> Result<(), Diagnostic> {
    let (first, last) = (&line.pieces[0], rule.body.last());
    let is_joined =
        first.kind == Kind::Bar || first.is_mark(";") || last.is_none_or(|it| it.kind == Kind::Bar);
    if last.is_none() && first.kind == Kind::Bar {
        let message = "nothing comes before this bar, so the rule has the empty word";
        doubts.raise(&first.range(), message, "write `ε` before it, or else leave the bar out");
    }
    let is_in_column = |it: &Piece| doubts.plain.text[rule.arrow.end()..it.start].contains('\n');
    let has_bars =
        || line.pieces.iter().chain(rule.body.iter().take(256)).any(|it| it.kind == Kind::Bar);
    if is_joined {
        return Ok(());
    } else if !is_expected {
        refuse_broken_arrow(line, doubts)?;
    }
    if !is_expected && line.follows_blank_line {
        let error = Diagnostic::syntax(doubts.plain.span(&line.range()), "this line has no arrow");
        return Err(error.hint(format!(
            "{SHAPE}; indent a line that carries one on, and begin a comment with `#`"
        )));
    }
    if !is_expected || (rule.body.first().is_some_and(is_in_column) && !has_bars()) {
        let hint = "begin another alternative with `|`, and a comment with `#`";
        doubts.raise(&line.range(), "this line is read as more of the alternative above", hint);
    }
    Ok(())
}

impl<'t> Rule<'t> {
    /// The rules on one line, as in `S -> aA; A -> b`. Each but the last keeps the mark after it.
    pub fn split(self) -> Vec<Self> {
        let Self { body, arrow, indent, .. } = &self;
        let has_semicolons = body.last().is_some_and(|it| it.is_mark(";"))
            && (arrow.kind == Kind::Arrow || body.iter().any(|it| it.kind == Kind::Quoted));
        let starts_rule = |at: &usize| match &body[at - 1..] {
            [mark, head, own, ..]
                if mark.is_mark(";,") && head.can_be_head() && own.text == arrow.text =>
            {
                head.kind == Kind::Angled
                    || is_capital(head.text)
                    || (has_semicolons && mark.text == ";")
            }
            _ => false,
        };
        let starts = Vec::from_iter((1..body.len()).filter(starts_rule));
        let ends = starts.iter().copied().chain([body.len()]);
        let heads =
            [(&self.head, 0)].into_iter().chain(starts.iter().map(|&at| (&body[at], at + 2)));
        let rule = |((head, start), end): ((&Piece<'t>, usize), usize)| Self {
            head: head.clone(),
            arrow: arrow.clone(),
            body: body[start..end].to_vec(),
            indent: *indent,
        };
        heads.zip(ends).map(rule).collect()
    }
}
