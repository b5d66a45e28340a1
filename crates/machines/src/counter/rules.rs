//! The rules for each encoding of numbers.
//!
//! In each function, `k` is the suffix of the new counter's symbols. It returns the shape of the
//! counter's numbers, and some term of their type.

use indoc::formatdoc;

use super::{CounterWriter, Numbers};
use crate::number::NumberShape;

impl CounterWriter {
    fn define(&mut self, k: &str, ty: &str, rules: &str) {
        self.text += &formatdoc! {"
            type num{k} = {ty}
            seed{k} : list => num{k}
            pred{k} : list => num{k} => num{k}
            zero{k} : list => num{k} => bool
        "};
        self.text += rules;
    }

    /// `equal cs i j`, by counting both down.
    pub fn equality(&mut self, counter: &Numbers) {
        let (k, i, j) = (&counter.suffix, counter.shape.pattern("i"), counter.shape.pattern("j"));
        self.helper(formatdoc! {"
            equal{k} cs {i} {j} ->
              if zero{k} cs {i} then zero{k} cs {j}
              else if zero{k} cs {j} then false
              else equal{k} cs (pred{k} cs {i}) (pred{k} cs {j})
        "});
    }

    pub(super) fn suffixes(&mut self, k: &str, with_input: bool) -> (NumberShape, String) {
        let input = if with_input { "cs" } else { "(c :: cs)" };
        let rules = formatdoc! {"
            seed{k} {input} -> cs
            pred{k} cs (x :: xs) -> xs
            zero{k} cs [] -> true
            zero{k} cs (x :: xs) -> false
        "};
        self.define(k, "list", &rules);
        (NumberShape::Data, "[]".to_owned())
    }

    pub(super) fn digit(&mut self, k: &str, constant: u64) -> (NumberShape, String) {
        let largest = match constant as usize {
            0 => format!("pred{k} cs Z"),
            1 => "Z".to_owned(),
            count => format!("{}S Z{}", "S (".repeat(count - 2), ")".repeat(count - 2)),
        };
        let rules = formatdoc! {"
            seed{k} cs -> {largest}
            pred{k} cs (S i) -> i
            zero{k} cs Z -> true
            zero{k} cs (S i) -> false
        "};
        self.define(k, "digit", &rules);
        (NumberShape::Data, "Z".to_owned())
    }

    pub(super) fn sum(&mut self, k: &str, high: &Numbers, low: &Numbers) -> (NumberShape, String) {
        let (a, b, i, j) =
            (&high.suffix, &low.suffix, high.shape.pattern("i"), low.shape.pattern("j"));
        let without_high = high.if_empty(&format!("(false, {}, seed{b} cs)", high.filler));
        let without_low = low.if_empty(&format!("zero{a} cs {i}"));
        let filler = &low.filler;
        let rules = formatdoc! {"
            seed{k} cs -> {without_high}(true, seed{a} cs, {filler})
            pred{k} cs (true, {i}, {j}) ->
              if zero{a} cs {i} then (false, {i}, seed{b} cs) else (true, pred{a} cs {i}, {j})
            pred{k} cs (false, {i}, {j}) -> (false, {i}, pred{b} cs {j})
            zero{k} cs (true, {i}, {j}) -> {without_low}false
            zero{k} cs (false, {i}, {j}) -> zero{b} cs {j}
        "};
        self.define(k, &format!("bool * num{a} * num{b}"), &rules);
        let shape =
            NumberShape::pair(&NumberShape::Data, &NumberShape::pair(&high.shape, &low.shape));
        (shape, format!("(false, {}, {filler})", high.filler))
    }

    pub(super) fn product(
        &mut self,
        k: &str,
        high: &Numbers,
        low: &Numbers,
    ) -> (NumberShape, String) {
        let (a, b, i, j) =
            (&high.suffix, &low.suffix, high.shape.pattern("i"), low.shape.pattern("j"));
        let rules = formatdoc! {"
            seed{k} cs -> (seed{a} cs, seed{b} cs)
            pred{k} cs ({i}, {j}) ->
              if zero{b} cs {j} then (pred{a} cs {i}, seed{b} cs) else ({i}, pred{b} cs {j})
            zero{k} cs ({i}, {j}) -> if zero{b} cs {j} then zero{a} cs {i} else false
        "};
        self.define(k, &format!("num{a} * num{b}"), &rules);
        (NumberShape::pair(&high.shape, &low.shape), format!("({}, {})", high.filler, low.filler))
    }

    pub(super) fn bits(&mut self, k: &str, places: &Numbers) -> (NumberShape, String) {
        let (p, i, j) = (&places.suffix, places.shape.pattern("i"), places.shape.pattern("j"));
        let without_places = places.if_empty("true");
        let rules = formatdoc! {"
            seed{k} cs -> ones{k}
            pred{k} cs F -> borrow{k} cs F (seed{p} cs)
            zero{k} cs F -> {without_places}clear{k} cs F (seed{p} cs)
            ones{k} : num{k}
            ones{k} {j} -> true
            clear{k} cs F {i} ->
              if F {i} then false
              else if zero{p} cs {i} then true else clear{k} cs F (pred{p} cs {i})
            borrow{k} cs F {i} ->
              if F {i} then put{k} cs F {i} false
              else borrow{k} cs (put{k} cs F {i} true) (pred{p} cs {i})
            put{k} : list => num{k} => num{p} => bool => num{k}
            put{k} cs F {i} b {j} -> if equal{p} cs {i} {j} then b else F {j}
        "};
        self.define(k, &format!("num{p} => bool"), &rules);
        (NumberShape::Function, format!("ones{k}"))
    }

    pub(super) fn choices(&mut self, k: &str, places: &Numbers) -> (NumberShape, String) {
        let (p, i) = (&places.suffix, places.shape.pattern("i"));
        self.text += "-- Place 0 holds no bit: it is what either side may always return.\n";
        let rules = formatdoc! {"
            seed{k} cs -> fill{k} cs (seed{p} cs) (base{k} cs)
            pred{k} cs F -> borrow{k} cs F (seed{p} cs) (base{k} cs)
            zero{k} cs F -> clear{k} cs F (seed{p} cs)
            base{k} : list => num{k}
            base{k} cs b -> lowest{k} cs (seed{p} cs)
            lowest{k} cs {i} -> if zero{p} cs {i} then {i} else lowest{k} cs (pred{p} cs {i})
            mark{k} : bool => num{p} => num{k} => num{k}
            mark{k} a {i} G b -> G b
            mark{k} true {i} G true -> {i}
            mark{k} false {i} G false -> {i}
            -- Draws a place from each side, and tries again until one is the place asked for.
            bitset{k} cs F {i} ->
              drawn{k} cs F {i} (equal{p} cs (F true) {i}) (equal{p} cs (F false) {i})
            drawn{k} cs F {i} true b -> true
            drawn{k} cs F {i} b true -> false
            drawn{k} cs F {i} false false -> bitset{k} cs F {i}
            fill{k} cs {i} G ->
              if zero{p} cs {i} then G else fill{k} cs (pred{p} cs {i}) (mark{k} true {i} G)
            clear{k} cs F {i} ->
              if zero{p} cs {i} then true
              else if bitset{k} cs F {i} then false else clear{k} cs F (pred{p} cs {i})
            borrow{k} cs F {i} G ->
              if bitset{k} cs F {i} then keep{k} cs F (pred{p} cs {i}) (mark{k} false {i} G)
              else borrow{k} cs F (pred{p} cs {i}) (mark{k} true {i} G)
            keep{k} cs F {i} G ->
              if zero{p} cs {i} then G
              else keep{k} cs F (pred{p} cs {i}) (mark{k} (bitset{k} cs F {i}) {i} G)
        "};
        self.define(k, &format!("bool => num{p}"), &rules);
        (NumberShape::Function, format!("base{k} cs"))
    }
}

impl Numbers {
    /// The start of a term that gives `instead` where this counter has no numbers.
    fn if_empty(&self, instead: &str) -> String {
        if self.can_be_empty { format!("if empty cs then {instead} else ") } else { String::new() }
    }
}
