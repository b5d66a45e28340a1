//! Random automata, grammars and expressions, written as text. What the product makes of that text is
//! compared with a simulator, a parser or a matcher here, which shares no code with it.

mod automata;
mod expressions;
mod grading;
mod grammars;
mod regular;

use consfree::{Engine, Method, Options, Program, Proof, Query, SavedProof, Survey};

use crate::dice::Dice;
use crate::families::Case;

const LETTERS: [char; 3] = ['a', 'b', 'c'];

/// All words of up to `longest` of these letters, in the order of a survey.
fn words(letters: &[char], longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    for at in 0.. {
        if words.get(at).is_none_or(|it| it.len() == longest) {
            break;
        }
        let longer = Vec::from_iter(letters.iter().map(|it| format!("{}{it}", words[at])));
        words.extend(longer);
    }
    words
}

fn letters_of(program: &Program) -> Vec<char> {
    program.check().letters.unwrap().iter().map(|it| it.parse().unwrap()).collect()
}

/// Its words of up to `longest` letters, on which both methods, its converted rules and its
/// description must agree.
fn accepted(program: &Program, longest: usize, text: &str) -> Vec<String> {
    let by = |program: &Program, method| {
        let mut options = Options::default();
        (options.method, options.jobs) = (method, 1.try_into().ok());
        let language = program.accepts(&Survey::words(0..=longest), &options).unwrap();
        Vec::from_iter(language.inputs().map(Result::unwrap))
    };
    let words = by(program, Method::Enumerate);
    assert_eq!(by(program, Method::Symbolic), words, "symbolically, of\n{text}");
    let converted = Program::parse(&program.convert().unwrap()).unwrap();
    assert_eq!(by(&converted, Method::Auto), words, "once converted, of\n{text}");
    assert!(converted.check().warnings.is_empty(), "{:?} of\n{text}", converted.check().warnings);
    let found = Case { program, result: None, text, longest }.assert_claims_hold();
    assert!(found.is_none_or(|it| it.family.is_some()), "of\n{text}");
    words
}

/// The proof for an accepted word. It must verify, and the reducer must not deny it.
fn proof(program: &Program, word: &str, text: &str) -> Proof {
    let (query, mut options) = (Query::word(word), Options::default());
    let proof = program.explain(&query, None, &options).unwrap().proof.unwrap();
    assert_eq!(program.verify(&SavedProof::from(&proof), &options).valid, Some(true), "of\n{text}");
    (options.engine, options.max_steps) = (Engine::Reducer, Some(2000));
    assert_ne!(program.run_any(&query, &options).unwrap().accepted(), Some(false), "of\n{text}");
    proof
}

/// The minimal automaton of a regular program must accept just these of its short words.
fn assert_automaton(program: &Program, longest: usize, expected: &[String], text: &str) {
    let automaton = program.automaton(None, None, &Options::default()).unwrap().automaton.unwrap();
    let letters = letters_of(program);
    let step = |state, letter| {
        automaton.successors(state).zip(&letters).find(|it| *it.1 == letter).unwrap().0
    };
    let mut words = words(&letters, longest);
    words.retain(|word| automaton.is_accepting(word.chars().fold(0, step)));
    assert_eq!(words, expected, "by its automaton, of\n{text}");
}

/// Up to `longest` of these characters, and mostly fewer.
fn row(dice: &mut Dice, characters: &[char], longest: usize) -> String {
    let length = dice.below(longest + 1).min(1 + dice.below(longest + 1));
    (0..length).map(|_| dice.pick(characters)).collect()
}
