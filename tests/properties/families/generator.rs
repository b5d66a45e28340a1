//! Programs that pass suffixes around: mostly in one pass, and now and then not.

use crate::dice::Dice;

const PARSERS: usize = 3;
const TESTS: usize = 2;

const LIBRARY: &str = "
skip x (y :: w) | x == y -> w
seq p q w -> q (p w)
alt p q w -> choose p q w
many p w -> w
many p w -> many p (p w)
both k -> k true && k false
walk (_ :: u) (_ :: v) -> walk u v
walk [] v -> null v
fold k [] -> k true
fold k (x :: w) -> fold (\\y -> k (y /= (x == a))) w
";

/// `p0`, `p1`, ... give a suffix, `t0`, ... a truth value, and `f` both.
struct Generator<'d> {
    dice: &'d mut Dice,
    letters: &'d [&'d str],
    /// The variables in scope. The last suffix is the furthest on.
    suffixes: Vec<String>,
    heads: Vec<String>,
    names: usize,
}

impl Generator<'_> {
    fn letter(&mut self) -> String {
        match self.heads.is_empty() || !self.dice.one_in(3) {
            true => self.dice.pick(self.letters).to_owned(),
            false => self.dice.pick(&self.heads),
        }
    }

    fn constant(&mut self) -> String {
        format!(
            "\"{}\"",
            String::from_iter((0..self.dice.below(3)).map(|_| self.dice.pick(self.letters)))
        )
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn pattern(&mut self, length: usize) -> String {
        let name = self.name("w");
        self.suffixes.push(name.clone());
        if length == 0 {
            return if self.dice.one_in(8) { format!("{name}@[]") } else { name };
        }
        let head = if self.dice.one_in(3) {
            let head = self.name("x");
            self.heads.push(head.clone());
            head
        } else {
            self.dice.pick(self.letters).to_owned()
        };
        format!("{name}@({head} :: {})", self.pattern(length - 1))
    }

    /// `pattern -> body`, with the pattern's variables in scope just there.
    fn alternative(
        &mut self,
        length: usize,
        wrap: impl Fn(String) -> String,
        body: impl Fn(&mut Self) -> String,
    ) -> String {
        let scope = (self.suffixes.len(), self.heads.len());
        let text = format!("{} -> {}", wrap(self.pattern(length)), body(self));
        self.suffixes.truncate(scope.0);
        self.heads.truncate(scope.1);
        text
    }

    /// A `case` on a suffix, or on what `f` gives.
    fn case(&mut self, depth: usize, body: impl Fn(&mut Self) -> String) -> String {
        let (subject, is_pair) = (self.suffix(depth), self.dice.one_in(3));
        let [first, second] = [("true", 1 + self.dice.below(2)), ("_", 0)].map(|(flag, length)| {
            self.alternative(
                length,
                |it| if is_pair { format!("({flag}, {it})") } else { it },
                &body,
            )
        });
        let call = if is_pair { format!("f {} ", self.dice.one_in(2)) } else { String::new() };
        format!("(case {call}{subject} of {first} | {second})")
    }

    fn parser(&mut self, depth: usize) -> String {
        match self.dice.below(if depth == 0 { 11 } else { 14 }) {
            0..=3 => format!("(skip {})", self.letter()),
            4..=7 => format!("p{}", self.dice.below(PARSERS)),
            8 => "tail".to_owned(),
            9 => format!(
                "(dropWhile (\\y -> y {} {}))",
                self.dice.pick(&["==", "/="]),
                self.letter()
            ),
            10 => self.dice.pick(&["suffix", "id"]).to_owned(),
            11 => format!("(many {})", self.parser(depth - 1)),
            kind => format!(
                "({} {} {})",
                ["seq", "alt"][kind - 12],
                self.parser(depth - 1),
                self.parser(depth - 1)
            ),
        }
    }

    fn suffix(&mut self, depth: usize) -> String {
        match self.dice.below(if depth == 0 { 2 } else { 16 }) {
            0 | 1 if self.dice.one_in(12) => self.dice.pick(&self.suffixes),
            0 | 1 => self.suffixes[self.suffixes.len() - 1].clone(),
            12 => format!(
                "(if {} then {} else {})",
                self.truth(depth - 1),
                self.suffix(depth - 1),
                self.suffix(depth - 1)
            ),
            13 | 14 => self.case(depth - 1, |this| this.suffix(depth - 1)),
            15 if self.dice.one_in(2) => self.constant(),
            _ => format!("({} {})", self.parser(1), self.suffix(depth - 1)),
        }
    }

    fn truth(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 6 } else { 16 }) {
            0 | 1 => format!("(null {})", self.suffix(depth)),
            2 => format!("({} == {})", self.suffix(depth), self.constant()),
            3 => format!("(head {} == {})", self.suffix(inner), self.letter()),
            4 => format!("({} {})", self.dice.pick(&["elem b", "fold id"]), self.suffix(inner)),
            5 => format!("({} == {})", self.letter(), self.letter()),
            6..=8 => format!("(t{} {})", self.dice.below(TESTS), self.suffix(inner)),
            9..=11 => format!(
                "({} {} {})",
                self.truth(inner),
                self.dice.pick(&["&&", "||", "/="]),
                self.truth(inner)
            ),
            12 => self.case(inner, |this| this.truth(inner)),
            13 => format!(
                "(both (\\q -> if q then {} else {}))",
                self.truth(inner),
                self.truth(inner)
            ),
            14 => format!("(all (\\y -> y == a || {}) {})", self.truth(0), self.suffix(inner)),
            _ => format!("(walk {} {})", self.suffix(0), self.suffix(inner)),
        }
    }

    fn rules(&mut self, head: &str, body: impl Fn(&mut Self, usize) -> String) -> String {
        // The first rule mostly has a result at once, so that the others can have some.
        let shapes = [(self.dice.below(2), 0), (1, 2), (self.dice.below(3), 2)];
        let rules = shapes[..2 + self.dice.below(2)]
            .iter()
            .map(|&(length, depth)| self.alternative(length, |it| it, |this| body(this, depth)));
        rules.map(|rule| format!("{head} {rule}\n")).collect()
    }
}

pub fn program(dice: &mut Dice, letters: &[&str]) -> String {
    let mut this =
        Generator { dice, letters, suffixes: vec!["w".to_owned()], heads: Vec::new(), names: 0 };
    let mut text =
        format!("data letter = {}\n{LIBRARY}\nstart : [letter] => bool\n", letters.join(" | "));
    text += &match this.dice.below(6) {
        0 | 1 => "start w -> null (p0 w)\n".to_owned(),
        2 => format!("start w -> null (p0 w) && {}\n", this.truth(1)),
        3 => format!("start w -> null (p0 w) && null ({} (p1 w))\n", this.parser(0)),
        4 => format!("start w | null (suffix (p1 w)) -> null (p0 ({} w))\n", this.parser(0)),
        _ => format!("start w -> {}\n", this.truth(2)),
    };
    this.suffixes.clear();
    for at in 0..PARSERS {
        text += &this.rules(&format!("p{at}"), Generator::suffix);
        if this.dice.one_in(3) {
            let (first, last) = (this.letter(), this.letter());
            text +=
                &format!("p{at} ({first} :: w) -> skip {last} (p{} w)\n", this.dice.below(at + 1));
        }
    }
    for at in 0..TESTS {
        text += &this.rules(&format!("t{at}"), Generator::truth);
    }
    text + &this.rules("f q", |this, depth| {
        format!("({}, {})", this.dice.pick(&["q", "not q", "true"]), this.suffix(depth))
    })
}
