//! Pattern matching.

use consfree_program::{Head, Rule, Symbol, TermId, TermKind, ValueId, Values};

/// The indices of the symbol's rules that apply to `arguments`: all that match, or a `case`'s first.
pub fn matching_rules(symbol: &Symbol, arguments: &[ValueId], values: &Values) -> Vec<usize> {
    let matches =
        |&index: &usize| Substitution::matching(&symbol.rules[index], arguments, values).is_some();
    let most = if symbol.is_first_match() { 1 } else { usize::MAX };
    (0..symbol.rules.len()).filter(matches).take(most).collect()
}

/// The value under each pattern term of one rule: the paper's substitution γ.
pub(crate) struct Substitution<'r> {
    pub rule: &'r Rule,
    matched: Vec<ValueId>,
}

impl<'r> Substitution<'r> {
    /// The γ for which the rule's patterns equal `arguments`, if there is one.
    pub fn matching(rule: &'r Rule, arguments: &[ValueId], values: &Values) -> Option<Self> {
        let mut matched: Vec<_> = rule.pattern_terms().map(|_| ValueId::NIL).collect();
        for (pattern, &value) in rule.patterns.iter().zip(arguments) {
            matched[pattern.index()] = value;
        }
        // Backwards, a pattern comes before those inside it.
        for pattern in rule.pattern_terms().rev() {
            let value = matched[pattern.index()];
            let fits = match rule[pattern].kind {
                TermKind::Variable(_) => true,
                TermKind::Pair => values.head(value) == Head::Pair,
                TermKind::Constructor(id) => values.head(value) == Head::Constructor(id),
                TermKind::Symbol(_) | TermKind::Apply | TermKind::If | TermKind::Equal => false,
            };
            if !fits {
                return None;
            }
            let inside = rule.children(pattern).iter().zip(values.parts(value));
            inside.for_each(|(child, &part)| matched[child.index()] = part);
        }
        Some(Self { rule, matched })
    }

    /// The value of a term on the right that is a variable or repeats a pattern.
    pub fn value(&self, term: TermId) -> Option<ValueId> {
        Some(self.matched[self.rule.pattern_of(term)?.index()])
    }
}
