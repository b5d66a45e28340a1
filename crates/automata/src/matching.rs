//! Patterns against values, where a suffix of the word is known only by its path.

use consfree_program::{ConstructorId, Head, Rule, TermId, TermKind, Typing, ValueId, Values};

use crate::observations::{Observation, PathId};
use crate::tables::{Tables, WordId};

/// A term of a pattern takes about as long as this many steps on diagrams.
const STEPS_PER_PATTERN: u64 = 10;

/// A rule, with what is known of it before it meets any word.
pub(crate) struct PreparedRule<'q> {
    pub rule: &'q Rule,
    pub typing: &'q Typing,
    pub constants: Vec<Option<ValueId>>,
    /// By pattern term: whether the right-hand side reads its value.
    is_read: Vec<bool>,
}

impl<'q> PreparedRule<'q> {
    pub fn new(rule: &'q Rule, typing: &'q Typing, values: &mut Values) -> Self {
        let mut is_read: Vec<_> = rule.pattern_terms().map(|_| false).collect();
        let mut is_evaluated = vec![false; rule.term_count()];
        is_evaluated[rule.body().index()] = true;
        for term in rule.body_terms().rev() {
            if !is_evaluated[term.index()] {
                continue;
            }
            match rule.pattern_of(term) {
                Some(pattern) => is_read[pattern.index()] = true,
                None => rule.children(term).iter().for_each(|it| is_evaluated[it.index()] = true),
            }
        }
        Self { rule, typing, constants: values.constants(rule), is_read }
    }

    /// The letter that the pattern for an item of the word asks for, unless it is a variable.
    fn letter(&self, pattern: TermId, values: &mut Values) -> Option<ValueId> {
        let TermKind::Constructor(letter) = self.rule[pattern].kind else { return None };
        Some(values.intern(Head::Constructor(letter), &[]))
    }
}

impl Tables<'_> {
    /// The value under each pattern term, if the patterns match.
    pub fn matching(
        &mut self,
        word: WordId,
        prepared: &PreparedRule,
        arguments: &[ValueId],
    ) -> Option<Vec<ValueId>> {
        let rule = prepared.rule;
        let mut matched: Vec<_> = rule.pattern_terms().map(|_| ValueId::NIL).collect();
        self.steps += STEPS_PER_PATTERN * matched.len() as u64;
        let mut pending: Vec<_> = rule.patterns.iter().zip(arguments).collect();
        // Suffixes go last, so that nothing is observed for a rule that fails anyway.
        let mut suffixes = Vec::new();
        while let Some((&pattern, &value)) = pending.pop() {
            matched[pattern.index()] = value;
            let Some(wanted) = rule[pattern].kind.head() else { continue };
            match self.values.head(value) {
                Head::Suffix(path) => suffixes.push((pattern, PathId(path))),
                found if found != wanted => return None,
                _ => pending.extend(rule.children(pattern).iter().zip(self.values.parts(value))),
            }
        }
        let fits = |(pattern, path)| self.match_suffix(word, prepared, pattern, path, &mut matched);
        suffixes.into_iter().all(fits).then_some(matched)
    }

    /// Whether the suffix at `start` matches a list pattern. Either way, the test is noted.
    fn match_suffix(
        &mut self,
        word: WordId,
        prepared: &PreparedRule,
        mut pattern: TermId,
        start: PathId,
        matched: &mut [ValueId],
    ) -> bool {
        let rule = prepared.rule;
        // The pattern's own path, and the same with the letters that its variables are read for.
        let (mut general, mut exact) = (start, start);
        let mut rest = Some(self.follow(word, start));
        while let &[head, tail] = rule.children(pattern) {
            let wanted = prepared.letter(head, &mut self.values);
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
