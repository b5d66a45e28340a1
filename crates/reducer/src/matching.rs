//! Pattern matching.

use consfree_base::distinct;
use consfree_program::{Head, Rule, Symbol, TermId, TermKind, ValueId, Values};
use rustc_hash::FxHashMap;

/// The indices of the symbol's rules that apply to `arguments`: all that match, or a `case`'s first.
pub fn matching_rules(symbol: &Symbol, arguments: &[ValueId], values: &Values) -> Vec<usize> {
    let matches =
        |&index: &usize| Substitution::matching(&symbol.rules[index], arguments, values).is_some();
    let most = if symbol.is_first_match() { 1 } else { usize::MAX };
    (0..symbol.rules.len()).filter(matches).take(most).collect()
}

/// Rules by the constructor that they need in one argument, so that a call need not try them all.
pub(crate) struct RuleIndex {
    /// The argument in which the rules have most different constructors, if they have any arguments.
    position: Option<usize>,
    /// Those that have a variable there are under `None`.
    rules: FxHashMap<Option<Head>, Vec<usize>>,
}

impl RuleIndex {
    pub fn new(rules: &[&Rule]) -> Self {
        let by = |position: Option<usize>| {
            let mut index = Self { position, rules: FxHashMap::default() };
            for (number, rule) in rules.iter().enumerate() {
                let head = position.and_then(|at| rule[rule.patterns[at]].kind.head());
                index.rules.entry(head).or_default().push(number);
            }
            index
        };
        let positions = 0..rules.first().map_or(0, |rule| rule.patterns.len());
        positions.map(|at| by(Some(at))).max_by_key(|it| it.rules.len()).unwrap_or_else(|| by(None))
    }

    /// In order. No other rule matches these arguments.
    pub fn candidates(&self, arguments: &[ValueId], values: &Values) -> Vec<usize> {
        let head = self.position.map(|at| values.head(arguments[at]));
        let lists = [None, head].map(|it| self.rules.get(&it));
        distinct(lists.into_iter().flatten().flatten().copied().collect())
    }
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
