//! Patterns against values, where a suffix of the word is known only by its path.

use consfree_program::{ConstructorId, Head, Rule, TermId, TermKind, ValueId};

use crate::observations::{Observation, PathId};
use crate::tables::{Tables, WordId};

/// What is known of a rule before it meets any word.
pub(crate) struct PreparedRule {
    pub constants: Vec<Option<ValueId>>,
    /// By pattern term: whether the right-hand side reads its value.
    pub is_read: Vec<bool>,
}

impl PreparedRule {
    pub fn new(rule: &Rule, constants: Vec<Option<ValueId>>) -> Self {
        let mut is_read: Vec<_> = rule.pattern_terms().map(|_| false).collect();
        let mut is_evaluated = vec![false; rule.term_count()];
        is_evaluated[rule.body().index()] = true;
        for term in rule.body_terms().rev() {
            match (is_evaluated[term.index()], rule.pattern_of(term)) {
                (false, _) => {}
                (true, Some(pattern)) => is_read[pattern.index()] = true,
                (true, None) => {
                    rule.children(term).iter().for_each(|it| is_evaluated[it.index()] = true)
                }
            }
        }
        Self { constants, is_read }
    }
}

impl Tables<'_> {
    /// The value under each pattern term, if the patterns match.
    pub fn matching(
        &mut self,
        word: WordId,
        (rule, prepared): (&Rule, &PreparedRule),
        arguments: &[ValueId],
    ) -> Option<Vec<ValueId>> {
        let mut matched: Vec<_> = rule.pattern_terms().map(|_| ValueId::NIL).collect();
        let mut pending: Vec<_> =
            rule.patterns.iter().copied().zip(arguments.iter().copied()).collect();
        // Suffixes go last, so that nothing is observed for a rule that fails anyway.
        let mut suffixes = Vec::new();
        while let Some((pattern, value)) = pending.pop() {
            matched[pattern.index()] = value;
            match (rule[pattern].kind, self.values.head(value)) {
                (TermKind::Variable(_), _) => {}
                (_, Head::Suffix(path)) => suffixes.push((pattern, PathId(path))),
                (TermKind::Constructor(wanted), found) if found != Head::Constructor(wanted) => {
                    return None;
                }
                _ => pending.extend(
                    rule.children(pattern)
                        .iter()
                        .copied()
                        .zip(self.values.parts(value).iter().copied()),
                ),
            }
        }
        let mut all = suffixes.into_iter();
        all.all(|(pattern, path)| {
            self.match_suffix(word, (rule, prepared), (pattern, path), &mut matched)
        })
        .then_some(matched)
    }

    fn match_suffix(
        &mut self,
        word: WordId,
        (rule, prepared): (&Rule, &PreparedRule),
        (mut pattern, start): (TermId, PathId),
        matched: &mut [ValueId],
    ) -> bool {
        // The pattern's own path, and the same with the letters that its variables are read for.
        let (mut general, mut exact) = (start, start);
        let mut rest = Some(self.follow(word, start));
        while let &[head, tail] = rule.children(pattern) {
            let wanted = match rule[head].kind {
                TermKind::Constructor(letter) => {
                    Some(self.values.intern(Head::Constructor(letter), &[]))
                }
                _ => None,
            };
            general = self.observations.longer(general, wanted);
            let found = rest.and_then(|word| {
                let after = self.rest(word)?;
                let is_needed = wanted.is_some() || prepared.is_read[head.index()];
                let letter = is_needed.then(|| self.first(word));
                wanted.is_none_or(|wanted| Some(wanted) == letter).then_some((letter, after))
            });
            if let Some((letter, _)) = found {
                exact = self.observations.longer(exact, letter);
                matched[head.index()] = letter.unwrap_or(ValueId::NIL);
                matched[tail.index()] = self.suffix(exact);
            }
            (rest, pattern) = (found.map(|(_, rest)| rest), tail);
        }
        let must_end = rule[pattern].kind == TermKind::Constructor(ConstructorId::NIL);
        let matches = rest.is_some_and(|rest| !must_end || self.rest(rest).is_none());
        let test = if must_end { Observation::IsEmpty } else { Observation::Anything };
        self.note(word, if matches { exact } else { general }, test);
        matches
    }
}
