use consfree::{Options, Program, Reading, Survey};

use super::regular::{Positions, Regular};
use super::{LETTERS, accepted, assert_automaton, letters_of, proof, words};
use crate::dice::{Dice, for_all};

/// As it is typed, with the letters that it matches. `*` stands for all but those that follow.
type Atom = (&'static str, &'static str);
type Expression = Regular<Atom>;

const ATOMS: [Atom; 10] = [
    ("a", "a"),
    ("b", "b"),
    ("a", "a"),
    ("b", "b"),
    ("c", "c"),
    ("∅", ""),
    (".", "*"),
    ("[^a]", "*a"),
    ("[a-c]", "abc"),
    ("[cb]", "bc"),
];
const COUNTS: [(usize, Option<usize>); 8] = [
    (0, None),
    (0, None),
    (1, None),
    (0, Some(1)),
    (2, None),
    (2, Some(2)),
    (1, Some(3)),
    (0, Some(0)),
];
const LONGEST: usize = 5;

/// With no more brackets than it needs where it stands: among alternatives (0), in a row (1) or repeated (2).
fn written(expression: &Expression, [union, empty]: [&str; 2], place: usize) -> String {
    let parts = |parts: &[Expression], place| {
        Vec::from_iter(parts.iter().map(|it| written(it, [union, empty], place)))
    };
    let (text, own) = match expression {
        Regular::Atom((text, _)) => (text.to_string(), 2),
        Regular::Sequence(row) if row.is_empty() => (empty.to_owned(), 2),
        Regular::Sequence(row) => (parts(row, 1).concat(), 1),
        Regular::Choice(alternatives) => (parts(alternatives, 0).join(union), 0),
        Regular::Repeat(part, least, most) => {
            let sign = match (least, most) {
                (0, None) => "*".to_owned(),
                (1, None) => if union == "|" { "⁺" } else { "^+" }.to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (_, None) => format!("{{{least},}}"),
                (_, Some(most)) if least == most => format!("{{{least}}}"),
                (_, Some(most)) => format!("{{{least},{most}}}"),
            };
            (written(part, [union, empty], 2) + &sign, 2)
        }
    };
    if own < place { format!("({text})") } else { text }
}

fn matches(expression: &Expression, word: &str) -> bool {
    let atom = |(_, set): &Atom, at: usize| {
        let fits = |letter| set.contains(letter) != set.starts_with('*');
        Positions::from_iter(word[at..].starts_with(fits).then_some(at + 1))
    };
    expression.ends(&[0].into(), &atom).contains(&word.len())
}

/// The expression, its text, and its program.
fn random(dice: &mut Dice) -> (Expression, String, Program) {
    let is_jflap = dice.one_in(4);
    let (atoms, counts) =
        if is_jflap { (&ATOMS[..5], &COUNTS[..1]) } else { (&ATOMS[..], &COUNTS[..]) };
    let expression = Regular::random(dice, 4, counts, &|dice| dice.pick(atoms));
    let signs = match is_jflap {
        true => ["+", dice.pick(&["!", "λ"])],
        false => [dice.pick(&["|", " ∪ ", " + "]), dice.pick(&["ε", "λ", "()"])],
    };
    let mut text = written(&expression, signs, 0);
    if is_jflap {
        text = format!("<structure><type>re</type><expression>{text}</expression></structure>");
    }
    let mut reading = Reading::default();
    reading.alphabet.extend(dice.one_in(4).then(|| "b".to_owned()));
    let program = Program::parse_with("e.re", &text, &reading).unwrap();
    (expression, text, program)
}

#[test]
fn an_expression_accepts_what_a_matcher_does() {
    for_all(400, |dice, coverage| {
        let (expression, text, program) = random(dice);
        let mut expected = words(&letters_of(&program), LONGEST);
        let tried = expected.len();
        expected.retain(|word| matches(&expression, word));
        assert_eq!(accepted(&program, LONGEST, &text), expected, "of {text}");
        assert_automaton(&program, LONGEST, &expected, &text);
        if let Some(word) = expected.last() {
            let moves = proof(&program, word, &text).run().unwrap().moves;
            assert_eq!(&String::from_iter(moves.into_iter().map(|it| &word[it.letters])), word);
        }
        coverage.note("some words", (3..tried).contains(&expected.len()));
        coverage.note(
            "a loop of the empty word",
            ["**", "?*", "ε*", "!*"].iter().any(|it| text.contains(it)),
        );
        coverage.note("no letters", tried == 1);
    })
    .require(&[("some words", 25), ("a loop of the empty word", 5), ("no letters", 2)]);
}

/// One side is a `.cf` program in every other case, which rejects the letters that it lacks.
#[test]
fn two_differ_first_where_a_matcher_says() {
    for_all(400, |dice, coverage| {
        let [(first, first_text, own), (mut second, mut second_text, mut other)] =
            [(); 2].map(|()| random(dice));
        if dice.one_in(2) {
            second = Regular::Choice(vec![
                first.clone(),
                Regular::Sequence(vec![first.clone(), second]),
            ]);
            second_text = written(&second, ["|", "ε"], 0);
            other = Program::parse_as("e.re", &second_text).unwrap();
        }
        let letters = [&own, &other].map(letters_of);
        let is_converted = dice.one_in(2) && !letters[1].is_empty();
        if is_converted {
            other = Program::parse(&other.convert().unwrap()).unwrap();
        }
        let all = Vec::from_iter(LETTERS.into_iter().filter(|it| letters.concat().contains(it)));
        let takes = |word: &str| !is_converted || word.chars().all(|it| letters[1].contains(&it));
        let differs =
            |word: &String| matches(&first, word) != (takes(word) && matches(&second, word));
        let expected =
            words(&all, LONGEST).into_iter().find(differs).map(|it| (matches(&first, &it), it));

        let (survey, options) = (Survey::words(0..=LONGEST), Options::default());
        for (a, b, is_swapped) in [(&own, &other, false), (&other, &own, true)] {
            let bounded = a
                .accepts(&survey, &options)
                .unwrap()
                .compare(&b.accepts(&survey, &options).unwrap());
            for found in [bounded, a.compare_regular(b, None, None, &options)] {
                let found = found.unwrap().difference.filter(|it| it.input.len() <= LONGEST);
                let found = found.map(|it| (it.first_accepts != is_swapped, it.input));
                assert_eq!(
                    found, expected,
                    "of {first_text} and {second_text}, converted: {is_converted}"
                );
            }
        }
        coverage.note("equal", expected.is_none());
        coverage.note("a letter that the program lacks", expected.is_some_and(|it| !takes(&it.1)));
        coverage.note("other letters", letters[0] != letters[1]);
    })
    .require(&[("equal", 5), ("a letter that the program lacks", 1), ("other letters", 25)]);
}
