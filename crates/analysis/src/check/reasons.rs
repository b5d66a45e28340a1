//! Why each measure has its value, in words.

use consfree_program::{
    self as typed, Class, ClassBound, Irregular, Obstacle, Overlap, SymbolId, Witness,
};
use consfree_syntax::{Span, quote_name};

use super::classification::Classification;
use super::family::FamilyFinding;
use super::translated::Textbook;
use crate::diagnostics::Place;
use crate::load::Program;

/// Why one measure has its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reason {
    /// The name of a field of [`Classification`], or `class`, `degree` or `family`.
    pub measure: &'static str,
    /// Its value, in words.
    pub value: String,
    /// The cause, in words.
    pub cause: String,
    /// The variable, call or rules that cause it.
    pub places: Vec<Place>,
}

/// A cause in words, and the places that it names.
pub(crate) type Cause = (String, Vec<Span>);

pub(super) fn plain(cause: &str) -> Cause {
    (cause.to_owned(), Vec::new())
}

impl Program {
    pub(super) fn reasons(
        &self,
        measured: &typed::Classification,
        verdict: &ClassBound,
        family: FamilyFinding,
        textbook: Option<&Textbook>,
    ) -> Vec<Reason> {
        let class = Classification::new(measured, textbook);
        let variable = |witness: &Option<Witness>, otherwise| {
            witness.as_ref().map_or(plain(otherwise), |it| self.variable(it))
        };
        let overlap = measured
            .overlap
            .map_or(plain("no two rules of a symbol overlap"), |it| self.overlap(it));
        let time = match (class.unary_variables, class.deterministic) {
            (true, _) => "by the data order, as the variables are unary",
            (false, true) => "by the data order, as the program is deterministic",
            (false, false) => {
                "by the arrow depth, as there is choice and a variable that is not unary"
            }
        };
        let space = match (class.data_order, measured.non_tail_call) {
            (0, None) => plain("data order 0, and all recursion is by tail calls"),
            (0, Some(it)) => {
                let (caller, callee, line) =
                    (self.label(it.caller), self.label(it.callee), self.line(it.span));
                (
                    format!("{caller} recurses through {callee} on {line}, not by a tail call"),
                    vec![it.span],
                )
            }
            _ => plain("it needs data order 0"),
        };
        let yes_no = |fact: bool| if fact { "yes" } else { "no" }.to_owned();
        let or_none = |value: Option<String>| value.unwrap_or("none".to_owned());
        let order = variable(&measured.highest_order, "every variable is data");
        let depth = variable(&measured.deepest, "no variable's type has an arrow");
        let unary = variable(&measured.not_unary, "each is data, or gives data for one argument");
        let degree = verdict.degree.as_ref().ok().map(|it| it.0.to_string());
        let reasons = [
            ("deterministic", yes_no(class.deterministic), overlap),
            ("data_order", class.data_order.to_string(), order),
            ("arrow_depth", class.arrow_depth.to_string(), depth),
            ("unary_variables", yes_no(class.unary_variables), unary),
            ("time_bound", class.time_bound.to_string(), plain(time)),
            ("space_bound", or_none(class.space_bound.map(|it| it.to_string())), space),
            ("class", verdict.class.to_string(), self.class_cause(verdict)),
            ("degree", or_none(degree), self.degree_cause(verdict)),
        ];
        let reason = |(measure, value, of_rules): (_, _, Cause)| {
            self.reason(
                measure,
                value,
                textbook.and_then(|it| it.cause(measure)).unwrap_or(of_rules),
            )
        };
        reasons.map(reason).into_iter().chain([self.family_reason(family)]).collect()
    }

    pub(crate) fn family_reason(
        &self,
        FamilyFinding { family, cause, .. }: FamilyFinding,
    ) -> Reason {
        self.reason("family", family.map_or("unknown".to_owned(), |it| it.to_string()), cause)
    }

    fn reason(&self, measure: &'static str, value: String, (cause, spans): Cause) -> Reason {
        Reason {
            measure,
            value,
            cause,
            places: spans.into_iter().map(|span| self.place(span)).collect(),
        }
    }

    fn class_cause(&self, verdict: &ClassBound) -> Cause {
        let (Some(obstacle), Some(below)) = (&verdict.obstacle, verdict.class.below()) else {
            return plain("each symbol reads at most one suffix of the word, and gives none");
        };
        let (cause, spans) = match obstacle {
            Obstacle::Irregular(irregular) => self.irregular(*irregular),
            Obstacle::Choice(overlap) => self.overlap(*overlap),
            Obstacle::Variable(witness, level) => {
                let (variable, spans) = self.variable(witness);
                let values = match level {
                    1 => "exponentially many values".to_owned(),
                    _ => format!("a tower of {level} exponentials of values"),
                };
                (format!("{variable}, has {values}"), spans)
            }
            Obstacle::Recursion(it) => {
                let (caller, callee, line) =
                    (self.label(it.caller), self.label(it.callee), self.line(it.span));
                let cause = match (it.is_partial, verdict.class) {
                    (true, _) if self.checked[it.callee].helper.is_some() => {
                        format!("{caller} recurses through {callee}, a closure")
                    }
                    (true, _) => {
                        format!("{caller} recurses through {callee} on {line}, as a closure")
                    }
                    (false, Class::Time(0)) => {
                        format!("{caller} makes a second recursive call, of {callee} on {line}")
                    }
                    _ => format!(
                        "{caller} makes a second recursive call, of {callee} on {line}, and no argument always shrinks"
                    ),
                };
                (cause, vec![it.span])
            }
        };
        (format!("not {below}: {cause}"), spans)
    }

    pub(crate) fn irregular(&self, irregular: Irregular) -> Cause {
        let declared = |symbol: SymbolId| self.checked[symbol].span;
        let (symbol, fault, span) = match irregular {
            Irregular::Entry(symbol) => {
                (symbol, "is an entry that does not take just one word", declared(symbol))
            }
            Irregular::TwoSuffixes(symbol, span) => {
                (symbol, "takes a second suffix of the word", span)
            }
            Irregular::Function(symbol, span) => {
                (symbol, "takes a function of, or to, suffixes of the word", span)
            }
            Irregular::Result(symbol) => (symbol, "gives a suffix of the word", declared(symbol)),
            Irregular::Comparison(span) => {
                let cause = format!("suffixes of the word are compared on {}", self.line(span));
                return (cause, vec![span]);
            }
        };
        let line = if self.checked[symbol].helper.is_some() {
            String::new()
        } else {
            format!(", on {}", self.line(span))
        };
        (format!("{} {fault}{line}", self.label(symbol)), vec![span])
    }

    fn degree_cause(&self, verdict: &ClassBound) -> Cause {
        match &verdict.degree {
            Ok((_, None)) => plain("the number of different calls does not grow with the input"),
            &Ok((degree, Some(symbol))) => {
                let power = if degree == 1 { String::new() } else { format!("^{degree}") };
                let cause = format!("{} can have O(n{power}) different calls", self.label(symbol));
                (cause, vec![self.checked[symbol].span])
            }
            Err(witness) => {
                let (variable, spans) = self.variable(witness);
                (format!("{variable}, is a function that varies"), spans)
            }
        }
    }

    fn variable(&self, it: &Witness) -> Cause {
        let (name, symbol, line) =
            (quote_name(&it.variable), self.label(it.symbol), self.line(it.span));
        (format!("{name} : {}, in {symbol} on {line}", it.ty), vec![it.span])
    }

    fn overlap(&self, it: Overlap) -> Cause {
        let (first, second) = (self.place(it.rules[0]).line(), self.line(it.rules[1]));
        let (symbol, second) = (self.label(it.symbol), second.trim_start_matches("line "));
        (format!("the rules of {symbol} on lines {first} and {second} overlap"), it.rules.into())
    }

    pub(super) fn label(&self, symbol: SymbolId) -> String {
        self.checked.label(symbol).into_owned()
    }

    pub(super) fn line(&self, span: Span) -> String {
        self.place(span).brief()
    }
}
