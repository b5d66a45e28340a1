//! All that is said of every length, against the engine: families, automata, grammars, expressions,
//! descriptions and inclusion. The engine tries each word, and knows nothing of grammars.

mod generator;

use consfree::{Class, Description, Family, Method, Options, Program, Query, Reading, Survey};

use crate::dice::{Coverage, Dice, for_all};
use crate::forms;

const LETTERS: [&str; 3] = ["a", "b", "c"];

fn options() -> Options {
    let mut options = Options::default();
    (options.method, options.jobs, options.max_memory) =
        (Method::Enumerate, 1.try_into().ok(), Some(32 << 20));
    options
}

/// A program, and the result that counts as acceptance.
pub struct Case<'a> {
    pub program: &'a Program,
    pub result: Option<&'a str>,
    pub text: &'a str,
    /// The length up to which each word is tried.
    pub longest: usize,
}

impl Case<'_> {
    /// The accepted or the rejected words; `None` if the engine meets its limit.
    fn words(&self, rejected: bool) -> Option<Vec<String>> {
        let mut survey = Survey::words(0..=self.longest);
        (survey.result, survey.rejected) = (self.result.map(str::to_owned), rejected);
        self.program.accepts(&survey, &options()).unwrap().inputs().map(Result::ok).collect()
    }

    fn accepts(&self, word: &str) -> bool {
        let outcome = self.program.run(&Query::word(word), &Options::default()).unwrap();
        outcome.results.iter().any(|it| it == self.result.unwrap_or("true"))
    }

    /// Checks all that is claimed of it, and gives the description unless a limit was met.
    pub fn assert_claims_hold(&self) -> Option<Description> {
        let (accepted, rejected, text) = (self.words(false)?, self.words(true)?, self.text);
        let found = self.program.describe(None, self.result, self.longest, &options()).unwrap();
        for (has_none, first, words, is_accepted) in [
            (found.empty, &found.shortest, &accepted, true),
            (found.universal, &found.shortest_rejected, &rejected, false),
        ] {
            let short = first.as_ref().filter(|it| it.len() <= self.longest);
            assert!(
                short == words.first() || (first.is_none() && found.stop.is_some()),
                "{found:?} of\n{text}"
            );
            assert!(first.iter().all(|it| self.accepts(it) == is_accepted), "{found:?} of\n{text}");
            assert!(has_none != Some(true) || words.is_empty(), "{found:?} of\n{text}");
        }
        if found.stop.is_some() {
            return None;
        } else if found.family.is_none() {
            assert_eq!(
                (found.finite, &found.count, found.states),
                (None, &None, None),
                "of\n{text}"
            );
            return Some(found);
        }
        assert_eq!(found.empty, Some(found.shortest.is_none()), "of\n{text}");
        self.assert_size(&found, accepted.len() as u64);
        let mut renderings =
            vec![("g.cfg", self.program.grammar(None, self.result, &options()).unwrap())];
        if found.family == Some(Family::Regular) {
            self.assert_automaton(&found, [&accepted, &rejected]);
            renderings
                .push(("e.re", self.program.expression(None, self.result, &options()).unwrap()));
        }
        for (name, rendering) in renderings.into_iter().filter(|it| it.1.stop.is_none()) {
            let written = rendering.text.unwrap();
            let program = &read_over(name, &written, &found);
            let read_back = Case { program, result: None, ..*self }.words(false);
            assert_eq!(read_back.as_ref(), Some(&accepted), "by\n{written}of\n{text}");
            let codes =
                Vec::from_iter(program.check().warnings.iter().map(|it| it.code().to_owned()));
            assert!(
                codes.is_empty() || found.empty == Some(true),
                "{codes:?} in\n{written}of\n{text}"
            );
        }
        Some(found)
    }

    /// An infinite language must have a long word. One that has no word past the short ones has just those.
    fn assert_size(&self, found: &Description, short_words: u64) {
        let longer_than = |length: usize| {
            let short = read_over("short.re", &format!(".{{0,{length}}}"), found);
            let word = self
                .program
                .subset_of(&short, None, self.result, &Options::default())
                .unwrap()
                .difference?
                .input;
            assert!(word.len() > length && self.accepts(&word), "{word} of\n{}", self.text);
            Some(word)
        };
        let has_longer = longer_than(self.longest).is_some();
        let is_right = match &found.count {
            Some(count) if has_longer => *count > short_words.into(),
            Some(count) => *count == short_words,
            None => longer_than(20).is_some(),
        };
        assert!(
            is_right && found.finite == Some(found.count.is_some()),
            "{found:?} of\n{}",
            self.text
        );
    }

    fn assert_automaton(&self, found: &Description, [accepted, rejected]: [&[String]; 2]) {
        let automaton =
            self.program.automaton(None, self.result, &options()).unwrap().automaton.unwrap();
        let step = |state, letter: char| {
            let number = found.letters.iter().position(|it| it.starts_with(letter));
            automaton.successors(state).nth(number.unwrap()).unwrap()
        };
        let verdict = |word: &String| automaton.is_accepting(word.chars().fold(0, step));
        assert!(
            accepted.iter().all(verdict) && !rejected.iter().any(verdict),
            "{automaton:?} of\n{}",
            self.text
        );
        assert_eq!(found.states, Some(automaton.states()));
        for word in accepted.last().into_iter().chain(rejected.last()).map(|it| it.repeat(5)) {
            assert_eq!(verdict(&word), self.accepts(&word), "on {word} in\n{}", self.text);
        }
    }
}

fn read_over(name: &str, text: &str, found: &Description) -> Program {
    let mut reading = Reading::default();
    reading.alphabet.clone_from(&found.letters);
    Program::parse_with(name, text, &reading).unwrap()
}

fn random_case(dice: &mut Dice, letters: &[&str]) -> (Program, String) {
    let text = generator::program(dice, letters);
    (Program::parse(&text).unwrap_or_else(|error| panic!("{error}")), text)
}

fn note_family(coverage: &mut Coverage, program: &Program, found: &Description) {
    let is_rich = found.finite == Some(false) && found.universal == Some(false);
    let is_beyond_class = program.check().class != Class::Regular;
    coverage.note("regular, but not REG", is_beyond_class && found.family == Some(Family::Regular));
    coverage.note("four states", is_beyond_class && found.states >= Some(4));
    coverage.note("context-free", found.family == Some(Family::ContextFree) && is_rich);
    coverage.note("finite", found.finite == Some(true) && found.empty == Some(false));
    coverage.note("empty", found.empty == Some(true));
    coverage.note("two passes", found.reason.as_ref().unwrap().cause.contains("two passes"));
    coverage.note("unknown", found.family.is_none());
}

#[test]
fn what_is_claimed_of_a_parser_holds_on_each_word() {
    for_all(500, |dice, coverage| {
        let (letters, result) =
            (&LETTERS[..2 + usize::from(dice.one_in(4))], dice.one_in(6).then_some("false"));
        let (program, text) = &random_case(dice, letters);
        let longest = if letters.len() == 2 { 7 } else { 5 };
        let Some(found) = Case { program, result, text, longest }.assert_claims_hold() else {
            return;
        };
        assert!(result.is_some() || found.family == program.check().family, "of\n{text}");
        note_family(coverage, program, &found);
    })
    .require(&[
        ("regular, but not REG", 20),
        ("four states", 8),
        ("context-free", 12),
        ("finite", 2),
        ("empty", 1),
        ("two passes", 5),
    ]);
}

#[test]
fn it_holds_for_any_result_of_a_program_in_all_the_forms() {
    for_all(400, |dice, coverage| {
        let word = String::from_iter(dice.word(4).into_iter().map(|it| if it { '1' } else { '0' }));
        let text = &forms::any_text(dice);
        let program = &Program::parse(text).unwrap();
        let results =
            program.run(&Query::word(&word), &options()).map(|it| it.results).unwrap_or_default();
        let Some(result) = results.last() else { return };
        let Some(found) =
            Case { program, result: Some(result), text, longest: 5 }.assert_claims_hold()
        else {
            return;
        };
        note_family(coverage, program, &found);
    })
    .require(&[("regular, but not REG", 15)]);
}

#[test]
fn the_witness_of_a_subset_is_the_first_word_that_only_the_first_accepts() {
    for_all(300, |dice, coverage| {
        let (method, mut other_dice) =
            (dice.pick(&[Method::Auto, Method::Symbolic, Method::Enumerate]), dice.split_off(400));
        let (first, text) = random_case(dice, &LETTERS[..2]);
        // Unrelated programs differ at once, so the second mostly has the first's short words too.
        let (mut second, mut other) = random_case(&mut other_dice, &LETTERS[..2]);
        let case = |program| Case { program, result: None, text: &text, longest: 7 };
        let Some(own) = case(&first).words(false) else { return };
        if !dice.one_in(4) {
            let short =
                String::from_iter(own.iter().filter(|it| it.len() < 5).map(|it| format!("{it}|")));
            other = short + dice.pick(&["∅", "a.*", ".*b", "(..)*", ".*ab.*", ".{5,6}", ".*"]);
            second = Program::load(format!("re:({other})|∅ab")).unwrap();
        }
        let Some(others) = case(&second).words(false) else { return };
        let expected = own.iter().find(|it| !others.contains(it));

        let (survey, mut options) = (Survey::words(0..=7), options());
        options.method = method;
        let [a, b] = [&first, &second].map(|it| it.accepts(&survey, &options).unwrap());
        let bounded = a.subset_of(&b).unwrap();
        assert_eq!(
            bounded.difference.map(|it| it.input).as_ref(),
            expected,
            "of\n{text}\nin\n{other}"
        );

        let families = [&first, &second].map(|it| it.check().family);
        let exact = first.subset_of(&second, None, None, &options);
        if exact.as_ref().is_ok_and(|it| it.stop.is_some()) {
            return;
        }
        let is_decidable = families[0].is_some() && families[1] == Some(Family::Regular);
        assert_eq!(exact.is_ok(), is_decidable, "of\n{text}\nin\n{other}");
        let Ok(exact) = exact else { return };
        let witness = exact.difference.map(|it| it.input);
        assert_eq!(
            witness.as_ref().filter(|it| it.len() <= 7),
            expected,
            "of\n{text}\nin\n{other}"
        );
        assert!(witness.iter().all(|it| case(&first).accepts(it) && !case(&second).accepts(it)));
        let is_context_free = families[0] == Some(Family::ContextFree);
        coverage.note("a context-free subset", is_context_free && witness.is_none());
        coverage.note("a long witness", is_context_free && witness.is_some_and(|it| it.len() >= 5));
        coverage.note("both regular", !is_context_free);
    })
    .require(&[("a context-free subset", 2), ("a long witness", 5), ("both regular", 20)]);
}
