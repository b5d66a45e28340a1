//! The automaton of a regular program against the engine, on long words.

use consfree::{Automaton, Class, Method, Options, Program, Query, Selection, Survey};
use consfree_automata::{Counts, Language, LanguageRace, Side};
use consfree_base::Mismatch;
use consfree_diagrams::{Shape, WordSet};
use consfree_program::EntryArguments;

use crate::dice::{Dice, for_all};
use crate::subject::{budget, checked};

const SYMBOLS: usize = 3;
const LETTERS: [&str; 3] = ["a", "b", "c"];

/// Each symbol takes a function on `bool`, a bit and a suffix.
struct Generator<'d> {
    dice: &'d mut Dice,
    letters: &'d [&'d str],
    /// The variables in scope.
    suffixes: Vec<String>,
    heads: Vec<String>,
}

impl Generator<'_> {
    fn pattern(&mut self, length: usize) -> String {
        let name = format!("w{}", self.suffixes.len());
        self.suffixes.push(name.clone());
        if length == 0 {
            return if self.dice.one_in(5) { format!("{name}@[]") } else { name };
        }
        let head = match self.dice.below(3) {
            0 => self.dice.pick(self.letters).to_owned(),
            1 => "_".to_owned(),
            _ => {
                self.heads.push(format!("x{}", self.heads.len()));
                self.heads[self.heads.len() - 1].clone()
            }
        };
        format!("{name}@({head} :: {})", self.pattern(length - 1))
    }

    fn suffix(&mut self) -> String {
        match self.dice.below(10) {
            9 => "\"ab\"".to_owned(),
            7 | 8 => self.dice.pick(&self.suffixes),
            _ => self.suffixes[self.suffixes.len() - 1].clone(),
        }
    }

    fn truth(&mut self, depth: usize) -> String {
        let inner = |this: &mut Self| format!("({})", this.truth(depth - 1));
        match self.dice.below(if depth == 0 { 4 } else { 16 }) {
            0 => "q".to_owned(),
            1 => "k q".to_owned(),
            2 | 3 if !self.heads.is_empty() => {
                format!("{} == {}", self.dice.pick(&self.heads), self.dice.pick(self.letters))
            }
            2 | 3 => self.dice.one_in(2).to_string(),
            4 => format!("{} /= {}", inner(self), inner(self)),
            5 => format!("if {} then {} else {}", inner(self), inner(self), inner(self)),
            6 => format!("k {}", inner(self)),
            7 => {
                let (subject, other) = (self.suffix(), inner(self));
                let scope = (self.suffixes.len(), self.heads.len());
                let (pattern, body) = (self.pattern(1), inner(self));
                self.suffixes.truncate(scope.0);
                self.heads.truncate(scope.1);
                format!("case {subject} of {pattern} -> {body} | _ -> {other}")
            }
            kind => {
                let function =
                    if kind < 14 { "k".to_owned() } else { format!("(\\q -> {})", inner(self)) };
                format!(
                    "f{} {function} {} {}",
                    self.dice.below(SYMBOLS),
                    inner(self),
                    self.suffix()
                )
            }
        }
    }
}

fn regular_program(dice: &mut Dice, letters: &[&str]) -> String {
    let mut text = format!("data letter = {}\nstart w -> f0 id true w\n", letters.join(" | "));
    for symbol in 0..SYMBOLS {
        text += &format!(
            "f{symbol} : (bool => bool) => bool => [letter] => bool\nf{symbol} k q [] -> k q\n"
        );
        for extra in 0..1 + dice.below(2) {
            let mut generator =
                Generator { dice, letters, suffixes: Vec::new(), heads: Vec::new() };
            let pattern = if extra == 0 {
                (generator.suffixes, generator.heads) =
                    (vec!["w0".into(), "w1".into()], vec!["x0".into()]);
                "w0@(x0 :: w1)".to_owned()
            } else {
                let length = generator.dice.below(4);
                generator.pattern(length)
            };
            text += &format!("f{symbol} k q {pattern} -> {}\n", generator.truth(2));
        }
    }
    text
}

fn accepts(automaton: &Automaton, word: &[usize]) -> bool {
    let step = |state, &letter: &usize| automaton.successors(state).nth(letter).unwrap();
    automaton.is_accepting(word.iter().fold(0, step))
}

/// Whether each two states are told apart by some word.
fn is_minimal(automaton: &Automaton) -> bool {
    let states = 0..automaton.states();
    let mut futures: Vec<_> =
        states.clone().map(|it| usize::from(automaton.is_accepting(it))).collect();
    for _ in states.clone() {
        let row = |state| {
            (futures[state], Vec::from_iter(automaton.successors(state).map(|it| futures[it])))
        };
        let rows: Vec<_> = states.clone().map(row).collect();
        futures = rows.iter().map(|row| rows.iter().position(|it| it == row).unwrap()).collect();
    }
    futures.into_iter().eq(states)
}

#[test]
fn an_automaton_is_minimal_and_agrees_with_the_engine() {
    for_all(300, |dice, coverage| {
        let letters = &LETTERS[..2 + dice.below(2)];
        let mut words = dice.split_off(400);
        let text = regular_program(dice, letters);
        let (program, options) = (Program::parse(&text).unwrap(), Options::default());
        assert_eq!(program.check().class, Class::Regular, "of\n{text}");
        let automaton = program.automaton(None, None, &options).unwrap().automaton.unwrap();
        assert!(automaton.states() > 100 || is_minimal(&automaton), "{automaton:?} for\n{text}");
        for length in [0, 1, 2, 3, 4, 5, 7, 9, 30, 100, 201] {
            let word: Vec<_> = (0..length).map(|_| words.below(letters.len())).collect();
            let spelt: String = word.iter().map(|&it| letters[it]).collect();
            let verdict = program.run_any(&Query::word(&spelt), &options).unwrap().accepted();
            assert_eq!(Some(accepts(&automaton, &word)), verdict, "on {spelt:?} in\n{text}");
        }
        coverage.note("three states", automaton.states() >= 3);
        coverage.note("six states", automaton.states() >= 6);
        coverage.note("a lambda", automaton.states() >= 3 && text.contains('\\'));
        coverage.note("choice", automaton.states() >= 3 && !program.classify().deterministic);
    })
    .require(&[("three states", 25), ("six states", 5), ("a lambda", 10), ("choice", 15)]);
}

#[test]
fn the_first_difference_is_that_of_a_survey() {
    for_all(150, |dice, coverage| {
        let texts = [(); 2].map(|()| regular_program(dice, &LETTERS[..2]));
        let [first, second] = texts.each_ref().map(|text| Program::parse(text).unwrap());
        let (survey, options) = (Survey::words(0..=6), by(Method::Enumerate));
        let [a, b] = [&first, &second].map(|it| it.accepts(&survey, &options).unwrap());
        let exact = first.compare_regular(&second, None, None, &options).unwrap();
        let short = exact.difference.clone().filter(|it| it.input.len() <= 6);
        assert_eq!((exact.stop, short), (None, a.compare(&b).unwrap().difference), "{texts:#?}");
        coverage.note("past one letter", exact.difference.is_some_and(|it| it.input.len() > 1));
    })
    .require(&[("past one letter", 8)]);
}

fn by(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.stats) = (method, true);
    options
}

#[test]
fn a_survey_by_the_automaton_is_that_of_each_word() {
    for_all(100, |dice, coverage| {
        let (letters, mut choices) = (&LETTERS[..2 + dice.below(2)], dice.split_off(8));
        let texts = [(); 2].map(|()| regular_program(dice, letters));
        let programs = texts.each_ref().map(|text| Program::parse(text).unwrap());
        let shortest = choices.pick(&[0, 3, 5]);
        let mut survey = Survey::words(shortest..=if letters.len() == 2 { 9 } else { 6 });
        survey.rejected = choices.one_in(2);
        survey.selection = choices.pick(&[
            Selection::Sample { size: 5, seed: 1 },
            Selection::First(300),
            Selection::All,
        ]);
        let [auto, enumerated] = [Method::Auto, Method::Enumerate].map(|method| {
            let [own, other] =
                programs.each_ref().map(|it| it.accepts(&survey, &by(method)).unwrap());
            let (totals, words) = (own.count(), Vec::from_iter(own.inputs()));
            let won_by = |race: &consfree::Race| {
                race.winner.as_ref().is_some_and(|it| it.method == "automaton")
            };
            coverage.note(
                "the automaton wins",
                totals.stats.unwrap().races.iter().any(won_by) && !words.is_empty(),
            );
            let comparisons = [&own, &other].map(|it| own.compare(it).unwrap());
            (
                totals.by_length,
                words,
                comparisons.map(|it| (it.difference, it.agree_up_to, it.stop)),
            )
        });
        assert_eq!(auto, enumerated, "{survey:?} of {texts:#?}");
    })
    .require(&[("the automaton wins", 10)]);
}

#[test]
fn automata_are_compared_on_the_lengths_that_are_asked_for() {
    let modulo = |period: usize| {
        let text = format!("start [] -> true\nstart ({}w) -> start w", "_ :: ".repeat(period));
        Program::parse(&text).unwrap()
    };
    let [first, second] = [101, 103].map(modulo);
    for (lengths, difference) in [(1..=100, None), (1..=101, Some(101)), (104..=3000, Some(202))] {
        let [a, b] = [&first, &second]
            .map(|it| it.accepts(&Survey::words(lengths.clone()), &by(Method::Auto)).unwrap());
        let found = a.compare(&b).unwrap();
        assert_eq!(
            found.difference.map(|it| (it.input, it.first_accepts)),
            difference.map(|length| ("0".repeat(length), true))
        );
        assert_eq!(found.agree_up_to, Some(difference.unwrap_or(101) - 1));
    }
}

/// `None` if a side takes too much memory, as it may without the other.
fn from_each_side(text: &str) -> Option<[Language; 2]> {
    let (program, budget) = (checked(text), budget(4 << 10));
    let query = consfree_program::Query::entry(&program, "start", EntryArguments::Word).unwrap();
    let wanted = query.result_value("true").unwrap();
    let from =
        |side| LanguageRace::new((&query, query.letters()), &wanted, &[side], &budget).run().ok();
    Some([from(Side::Left)?, from(Side::Right)?])
}

/// The words of one length, which must be as many as were counted.
fn words_of(language: &Language, length: usize) -> Vec<Vec<u32>> {
    let (dfa, mut counts) = (language.dfa().clone(), Counts::new(language));
    let (shape, is_backwards) =
        (Shape { letters: dfa.letters as u32, length }, language.side() == Side::Right);
    let set = WordSet::of_automaton(
        shape,
        dfa.transitions.into(),
        dfa.accepting,
        is_backwards,
        &budget(1 << 20),
    );
    let words: Vec<_> = set.words().map(Result::unwrap).collect();
    (0..length).for_each(|_| counts.lengthen());
    assert_eq!(*counts.count(), words.len().into());
    words
}

#[test]
fn it_makes_no_difference_from_which_side_a_word_is_read() {
    for_all(300, |dice, coverage| {
        let (letters, budget) = (&LETTERS[..2 + dice.below(2)], budget(1 << 20));
        let texts = [(); 2].map(|()| regular_program(dice, letters));
        let [Some(first), Some(second)] = texts.each_ref().map(|text| from_each_side(text)) else {
            return;
        };
        coverage.note("both sides finish", true);
        for side in [Side::Left, Side::Right] {
            let [left, right] = first.each_ref().map(|it| it.automaton(side, &budget).unwrap());
            assert_eq!(left, right, "for\n{}", texts[0]);
            coverage.note("six states", side == Side::Left && left.states() >= 6);
        }
        let [left, right] = first.each_ref().map(|it| words_of(it, 5));
        assert_eq!(left, right, "for\n{}", texts[0]);
        let shortest = dice.below(3);
        let mismatch = dice.pick(&[Mismatch::Either, Mismatch::OnlyFirst, Mismatch::OnlySecond]);
        let difference =
            first[0].first_difference(&second[0], mismatch, shortest, &budget).unwrap();
        for (own, other) in [(0, 1), (1, 0), (1, 1)] {
            let found =
                first[own].first_difference(&second[other], mismatch, shortest, &budget).unwrap();
            assert_eq!(found, difference, "{texts:#?}");
        }
        coverage.note("past one letter", difference.is_some_and(|(word, _)| word.len() > 1));
    })
    .require(&[("both sides finish", 80), ("six states", 5), ("past one letter", 8)]);
}

/// A random table of transitions, run in each of the usual ways.
#[test]
fn a_table_gives_its_own_language_however_its_last_state_is_used() {
    for_all(30, |dice, _| {
        const STATES: usize = 70;
        let table = Vec::from_iter((0..STATES).map(|_| [dice.below(STATES), dice.below(STATES)]));
        let finals = Vec::from_iter((0..STATES).filter(|_| dice.one_in(3)).chain([1]));
        let names = |states: &mut dyn Iterator<Item = usize>, between| {
            Vec::from_iter(states.map(|it| format!("Q{it}"))).join(between)
        };
        let last = dice.pick(&["run Q0 w", "foldl next Q0 w", "from Q0 w"]);
        let (start, finals) = match dice.below(4) {
            0 => (format!("{last} == Q1"), vec![1]),
            1 => (format!("case {last} of Q1 -> true | Q2 -> true | _ -> false"), vec![1, 2]),
            2 => (format!("choose Q1 Q3 == {last}"), vec![1, 3]),
            _ => (format!("isIn ({last}) [{}]", names(&mut finals.iter().copied(), ", ")), finals),
        };
        let mut text = format!(
            "data state = {}
start w -> {start}
isIn q qs -> elem q qs
run q [] -> q
run q (x :: w) -> run (next q x) w
from q w -> case w of [] -> id q | x :: r -> if x then from (next q true) r else from (next q false) r
",
            names(&mut (0..STATES), " | ")
        );
        for (state, [zero, one]) in table.iter().enumerate() {
            text += &format!("next Q{state} false -> Q{zero}\nnext Q{state} true -> Q{one}\n");
        }
        let found =
            Program::parse(&text).unwrap().automaton(None, None, &Options::default()).unwrap();
        let automaton = found.automaton.unwrap();
        for length in 0..40 {
            let word = Vec::from_iter((0..length).map(|_| dice.below(2)));
            let end = word.iter().fold(0, |state, &letter| table[state][letter]);
            assert_eq!(accepts(&automaton, &word), finals.contains(&end), "on {word:?} in\n{text}");
        }
    });
}
