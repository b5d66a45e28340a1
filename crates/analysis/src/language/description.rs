//! What can be said of a whole language: from its automaton, from its grammar, or else by a search.

use consfree_automata::{Language, Side};
use consfree_base::{Budget, Limit, Unfinished};
use consfree_grammars::Grammar;

use super::accepts::Survey;
use super::blocks::Selection;
use super::count::Count;
use super::recogniser::{Names, Recogniser};
use crate::check::{Family, FamilyFinding, Reason};
use crate::diagnostics::Error;
use crate::engine::{Options, Stop};
use crate::load::Program;
use crate::terms::START;

/// What [`Program::describe`] finds. `None` is "not known", unless the field says otherwise. The
/// empty word counts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Description {
    /// The least family that can be shown.
    pub family: Option<Family>,
    /// Why it is that one.
    pub reason: Option<Reason>,
    /// The names of the letters, in order. Bits are `0` and `1`.
    pub letters: Vec<String>,
    /// Whether it has no word.
    pub empty: Option<bool>,
    /// Whether it has finitely many.
    pub finite: Option<bool>,
    /// Whether it has every word.
    pub universal: Option<bool>,
    /// The first word that it has, by length and then by its letters; also `None` if it has none.
    pub shortest: Option<String>,
    /// The same for the words that it lacks.
    pub shortest_rejected: Option<String>,
    /// How many words it has; also `None` if those are infinitely many.
    pub count: Option<Count>,
    /// How many states its minimal automaton has; also `None` unless the family is regular.
    pub states: Option<usize>,
    /// If a search left `empty` or `universal` open: the length up to which it tried all words.
    pub searched_up_to: Option<usize>,
    /// The first limit that left a field unknown.
    pub stop: Option<Stop>,
}

impl Program {
    /// Describes the words on which `entry`, or else `start`, gives `result`, or else `true`. For what
    /// their family leaves open, it searches the words of up to `max_length` letters.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Family, Options, Program};
    ///
    /// let program = Program::parse("start w -> tail w == \"01\" || w == \"001\"")?;
    /// let found = program.describe(None, None, 16, &Options::default())?;
    /// assert_eq!((found.family, found.universal), (Some(Family::Regular), Some(false)));
    /// assert_eq!((found.shortest.unwrap().as_str(), found.count.unwrap().to_u64()), ("001", Some(2)));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn describe(
        &self,
        entry: Option<&str>,
        result: Option<&str>,
        max_length: usize,
        options: &Options,
    ) -> Result<Description, Error> {
        let (budget, names) = (&options.budget(), (entry.unwrap_or(START), result));
        let recogniser = &Recogniser::new(self, names)?;
        let letters = recogniser.alphabet.spelling.names().to_vec();
        let mut describer = Describer {
            recogniser,
            budget,
            found: Description { letters, ..Description::default() },
        };
        if let Some(finding) = describer.unless_stopped(recogniser.goal().family(budget)) {
            match finding.family {
                Some(Family::Regular) => describer.of_regular(&finding),
                Some(Family::ContextFree) => describer.of_context_free(&finding),
                None => {}
            }
            (describer.found.family, describer.found.reason) =
                (finding.family, Some(self.family_reason(finding)));
        }
        describer.search(names, max_length, options)?;
        Ok(describer.found)
    }
}

struct Describer<'a> {
    recogniser: &'a Recogniser<'a>,
    budget: &'a Budget,
    found: Description,
}

impl Describer<'_> {
    /// After a limit on memory, other ways may still fill other fields.
    fn unless_stopped<T>(&mut self, outcome: Result<T, impl Into<Unfinished>>) -> Option<T> {
        outcome
            .map_err(|why| _ = self.found.stop.get_or_insert(Stop::within(self.budget, why)))
            .ok()
    }

    fn of_regular(&mut self, finding: &FamilyFinding) {
        let (recogniser, budget) = (self.recogniser, self.budget);
        // A limit here is not reported, since the automaton may still fill every field.
        let grammar = recogniser.grammar(finding, budget).ok().flatten();
        // A grammar without look-ahead answers at once, but the automaton may use up the time. So it goes first.
        if let Some(plain) = grammar.as_ref().filter(|it| !it.looks_ahead()) {
            self.by_grammar(plain);
        }
        if let Some(language) = self.unless_stopped(recogniser.language(finding, budget)) {
            self.by_automaton(&language);
            self.found.states =
                self.unless_stopped(language.automaton(Side::Left, budget)).map(|it| it.states());
        } else if let Some(grammar) = grammar.filter(Grammar::looks_ahead)
            && let Some(plain) = self.unless_stopped(grammar.without_lookahead(budget))
        {
            self.by_grammar(&plain);
        }
    }

    fn of_context_free(&mut self, finding: &FamilyFinding) {
        let grammar = self.recogniser.plain_grammar(finding, self.budget);
        let Some(grammar) = self.unless_stopped(grammar).flatten() else { return };
        self.by_grammar(&grammar);
        // Its words are counted on its automaton, as a grammar may derive each in many ways.
        if self.found.finite == Some(true)
            && let Some(language) = self.unless_stopped(grammar.language(Side::BOTH, self.budget))
        {
            self.by_automaton(&language);
        }
    }

    fn by_automaton(&mut self, language: &Language) {
        let [accepted, rejected] =
            [language, &language.complement()].map(|it| it.first_word(self.budget));
        if let Some(word) = self.unless_stopped(accepted) {
            (self.found.empty, self.found.shortest) = (Some(word.is_none()), self.spelt(word));
        }
        if let Some(word) = self.unless_stopped(rejected) {
            (self.found.universal, self.found.shortest_rejected) =
                (Some(word.is_none()), self.spelt(word));
        }
        if let Some(count) = self.unless_stopped(language.size(self.budget)) {
            (self.found.finite, self.found.count) = (Some(count.is_some()), count.map(Count));
        }
    }

    fn by_grammar(&mut self, grammar: &Grammar) {
        let is_finite = grammar.is_finite();
        (self.found.empty, self.found.finite) = (Some(grammar.is_empty()), Some(is_finite));
        if is_finite && !self.found.letters.is_empty() {
            self.found.universal = Some(false);
        }
        let word = self.unless_stopped(grammar.first_word(self.budget));
        let lacks_empty_word = word.as_ref().is_some_and(|first| *first != Some(Vec::new()));
        if lacks_empty_word {
            (self.found.universal, self.found.shortest_rejected) =
                (Some(false), Some(String::new()));
        }
        self.found.shortest = self.spelt(word.flatten());
    }

    fn spelt(&self, word: Option<Vec<u32>>) -> Option<String> {
        word.map(|it| self.recogniser.alphabet.spell(&it))
    }

    /// The empty word answers one of the two questions at once. It goes first, so that a search which
    /// meets a limit cannot keep it from that.
    fn search(
        &mut self,
        (entry, result): Names,
        max_length: usize,
        options: &Options,
    ) -> Result<(), Error> {
        for (lengths, rejected) in
            [0..=0, 1..=max_length].into_iter().flat_map(|it| [(it.clone(), false), (it, true)])
        {
            let Description {
                empty,
                universal,
                shortest,
                shortest_rejected,
                stop,
                searched_up_to,
                ..
            } = &mut self.found;
            let (has_none, first) =
                if rejected { (universal, shortest_rejected) } else { (empty, shortest) };
            let is_out_of_time = stop.as_ref().is_some_and(|it| it.limit() != Limit::Memory);
            if first.is_some()
                || *has_none == Some(true)
                || (!rejected && has_none.is_some())
                || is_out_of_time
            {
                continue;
            }
            let (entry, result, end) =
                (entry.to_owned(), result.map(str::to_owned), *lengths.end());
            let survey = Survey {
                entry,
                result,
                rejected,
                selection: Selection::First(1),
                ..Survey::words(lengths)
            };
            let language =
                self.recogniser.program.accepts_within(&survey, options, self.budget.clone())?;
            match language.inputs().next() {
                Some(Ok(word)) => (*has_none, *first) = (Some(false), Some(word)),
                // Longer words say nothing of the first, once shorter ones are undecided.
                Some(Err(limit)) => return Ok(_ = stop.get_or_insert(limit)),
                None if end == max_length && has_none.is_none() => *searched_up_to = Some(end),
                None => {}
            }
        }
        Ok(())
    }
}
