//! The automaton of a regular program against the engine, on long words.

use consfree::{Automaton, Class, Options, Program, Query, Survey};
use consfree_automata::{Language, Side, language};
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
        let (survey, options) = (Survey::words(0..=6), Options::default());
        let [a, b] = [&first, &second].map(|it| it.accepts(&survey, &options).unwrap());
        let exact = first.compare_regular(&second, None, None, &options).unwrap();
        let short = exact.difference.clone().filter(|it| it.input.len() <= 6);
        assert_eq!((exact.stop, short), (None, a.compare(&b).unwrap().difference), "{texts:#?}");
        coverage.note("past one letter", exact.difference.is_some_and(|it| it.input.len() > 1));
    })
    .require(&[("past one letter", 8)]);
}

/// `None` if a side takes too much memory, as it may without the other.
fn from_each_side(text: &str) -> Option<[Language; 2]> {
    let (program, budget) = (checked(text), budget(4 << 10));
    let query = consfree_program::Query::entry(&program, "start", EntryArguments::Word).unwrap();
    let wanted = query.result_value("true").unwrap();
    let from = |side| language((&query, query.letters()), &wanted, &[side], &budget).ok();
    Some([from(Side::Left)?, from(Side::Right)?])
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
        let difference = first[0].first_difference(&second[0], &budget).unwrap();
        for (own, other) in [(0, 1), (1, 0), (1, 1)] {
            let found = first[own].first_difference(&second[other], &budget).unwrap();
            assert_eq!(found, difference, "{texts:#?}");
        }
        coverage.note("past one letter", difference.is_some_and(|(word, _)| word.len() > 1));
    })
    .require(&[("both sides finish", 80), ("six states", 5), ("past one letter", 8)]);
}
