//! Whether all that a program can learn about a suffix of its word is a finite table.
//!
//! ```text
//! even (true :: w) -> not (even w)              regular: one suffix goes in, and a `bool` comes out
//! same (_ :: a) (_ :: b) -> same a b            not shown to be: it relates two suffixes
//! ```
//!
//! If each symbol takes at most one suffix and gives none, those tables are the states of a finite
//! automaton. The types show this, apart from `==` on suffixes, which is looked for in the rules.

use consfree_syntax::Span;

use super::flow::count_parts;
use super::levels::Levels;
use crate::alphabet::letters_of;
use crate::measure::reach::Reach;
use crate::{Form, InstanceId, SymbolId, TermKind, Type};

/// What keeps a program from being regular by its types.
#[derive(Clone, Copy, Debug)]
pub enum Irregular {
    /// This entry does not take just one word.
    Entry(SymbolId),
    /// This symbol takes two suffixes. The span is that of the second, in its first rule.
    TwoSuffixes(SymbolId, Span),
    /// This symbol takes a function that takes or gives a suffix.
    Function(SymbolId, Span),
    /// This symbol gives a suffix.
    Result(SymbolId),
    /// Suffixes are compared here.
    Comparison(Span),
}

pub(super) fn irregular(reach: Reach, levels: &Levels) -> Option<Irregular> {
    let types = reach.types();
    for entry in reach.entries() {
        let arguments: Vec<_> = reach.arguments(entry).take(2).collect();
        let takes_word =
            matches!(arguments[..], [word] if letters_of(reach.program, types, word).is_some());
        if !takes_word || types.order(reach.result(entry)) > 0 {
            return Some(Irregular::Entry(reach.symbol_id(entry)));
        }
    }
    let suffixes_in =
        count_parts(types, |ty| levels.varies(ty) && !matches!(types[ty], Type::Arrow(..)));
    reach.copies().find_map(|id| {
        in_type(reach, levels, &suffixes_in, id).or_else(|| comparison(reach, levels, id))
    })
}

/// A `case` or a `let` is part of the rule that it stands in, and so may take and give any suffixes
/// that this rule has. A lambda may capture them.
fn in_type(
    reach: Reach,
    levels: &Levels,
    suffixes_in: &[usize],
    id: InstanceId,
) -> Option<Irregular> {
    let (symbol, name) = (reach.symbol(id), reach.symbol_id(id));
    let in_place = if symbol.form() == Some(Form::Lambda) {
        symbol.captured()
    } else if symbol.is_local() {
        symbol.arity
    } else {
        0
    };
    let mut suffixes = 0usize;
    for (at, ty) in reach.arguments(id).enumerate() {
        let pattern =
            symbol.rules.first().and_then(|rule| Some(rule[*rule.patterns.get(at)?].span));
        let span = pattern.unwrap_or(symbol.span);
        if at >= in_place {
            suffixes = suffixes.saturating_add(suffixes_in[ty.index()]);
        }
        if levels.holds_varying_function(ty) {
            return Some(Irregular::Function(name, span));
        } else if suffixes > 1 {
            return Some(Irregular::TwoSuffixes(name, span));
        }
    }
    let result = reach.result(id);
    let gives_suffix = suffixes_in[result.index()] > 0 && !symbol.is_local();
    (gives_suffix || levels.holds_varying_function(result)).then_some(Irregular::Result(name))
}

fn comparison(reach: Reach, levels: &Levels, id: InstanceId) -> Option<Irregular> {
    reach.rules(id).find_map(|(rule, typing)| {
        let mut tests = rule.body_terms().filter(|&term| rule[term].kind == TermKind::Equal);
        let test = tests.find(|&term| levels.varies(typing.ty(rule.children(term)[0])))?;
        Some(Irregular::Comparison(rule[test].span))
    })
}
