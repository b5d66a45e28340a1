//! Programs that move two pointers along their word, by loops that can stop at many places.

use crate::dice::Dice;

/// Loops that get stuck, choose, call one another, and end in a call of something else.
const LOOPS: &str = "
pastOne (true :: r) -> r
pastOne (false :: r) -> pastOne r
atEven [] -> []
atEven w@(x :: r) -> if x then w else atOdd r
atOdd [] -> []
atOdd (_ :: r) -> atEven r
until p (x :: r) -> if p x then r else until p r
until p [] -> suffix \"10\"
afterZero k [] -> []
afterZero k (x :: r) -> if x then afterZero k r else k r
";
const MOVES: [&str; 8] = [
    "dropWhile not",
    "dropWhile id",
    "pastOne",
    "suffix",
    "atEven",
    "until not",
    "afterZero id",
    "afterZero pastOne",
];

pub fn program(dice: &mut Dice) -> String {
    let mut scope = Scope { suffixes: vec!["p".into(), "q".into()], letters: Vec::new() };
    format!("start w -> go w w\ngo p q -> {}{LOOPS}", scope.moved(dice, 3))
}

#[derive(Clone)]
struct Scope {
    suffixes: Vec<String>,
    letters: Vec<String>,
}

impl Scope {
    /// A pointer moves, and its old place is mostly forgotten, so that calls have equal continuations.
    fn moved(&mut self, dice: &mut Dice, depth: usize) -> String {
        let at = dice.below(self.suffixes.len());
        let (subject, mut inner) = (self.suffixes[at].clone(), self.clone());
        let (letter, rest) = (format!("x{depth}"), format!("r{depth}"));
        inner.letters.push(letter.clone());
        if dice.one_in(5) {
            inner.suffixes.push(rest.clone());
        } else {
            inner.suffixes[at] = rest.clone();
        }
        let (step, at_end) = (dice.pick(&MOVES), dice.one_in(2));
        let further = inner.truth(dice, depth - 1);
        format!("(case {step} {subject} of [] -> {at_end} | {letter} :: {rest} -> {further})")
    }

    fn truth(&mut self, dice: &mut Dice, depth: usize) -> String {
        let [a, b] = [0, 1].map(|at| self.suffixes[(at + dice.below(5) / 4) % 2].clone());
        match dice.below(if depth == 0 { 6 } else { 14 }) {
            0..4 => format!("go {a} {b}"),
            4 => dice.pick(&self.letters),
            5 => format!("not (go {b} {a})"),
            6 => format!("({} /= {})", dice.pick(&self.letters), self.truth(dice, depth - 1)),
            7 => format!("({} && {})", self.moved(dice, depth), self.truth(dice, depth - 1)),
            8 => format!("({} || {})", self.truth(dice, depth - 1), self.moved(dice, depth)),
            _ => self.moved(dice, depth),
        }
    }
}
