//! The measures of a program, and the reasons for them in words.

use std::fmt;

use consfree_program::{self as typed, Witness};
use consfree_syntax::{Span, quote_name};

use crate::Program;

/// What [`Program::classify`] decides. The accepted language lies within each bound, and may
/// lie lower.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// At most one rule applies to any call.
    pub deterministic: bool,
    /// The greatest order among the types of its variables.
    pub data_order: u32,
    /// The deepest nesting of arrows, on either side, in the type of any rule variable.
    pub arrow_depth: u32,
    /// Each variable is data, or a function that gives data for one argument.
    pub unary_variables: bool,
    /// The time class.
    pub time_bound: TimeBound,
    /// The space class, if the program has data order 0 and only recurses by tail calls.
    pub space_bound: Option<SpaceBound>,
}

/// A class of the hierarchy P, EXPTIME, EXP^2TIME, ... It displays as that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct TimeBound {
    /// The height of the tower of exponentials: 0 for P.
    pub level: u32,
}

/// A space class. It displays as `L` or `NL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SpaceBound {
    /// Deterministic logarithmic space.
    L,
    /// Non-deterministic logarithmic space.
    NL,
}

impl fmt::Display for TimeBound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.level {
            0 => write!(f, "P"),
            1 => write!(f, "EXPTIME"),
            level => write!(f, "EXP^{level}TIME"),
        }
    }
}

impl fmt::Display for SpaceBound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Classification {
    pub(crate) fn new(measured: &typed::Classification) -> Self {
        let deterministic = measured.overlap.is_none();
        Self {
            deterministic,
            data_order: measured.data_order,
            arrow_depth: measured.arrow_depth,
            unary_variables: measured.not_unary.is_none(),
            time_bound: TimeBound { level: measured.time_level() },
            space_bound: measured.in_log_space().then_some(if deterministic {
                SpaceBound::L
            } else {
                SpaceBound::NL
            }),
        }
    }

    /// The smallest class that the program is known to be in.
    pub(crate) fn class(&self) -> String {
        self.space_bound.map_or(self.time_bound.to_string(), |bound| bound.to_string())
    }
}

/// One measure, its value, and why it has that value.
pub(crate) struct Reason {
    /// Its name among the JSON fields.
    pub measure: &'static str,
    pub value: String,
    pub cause: String,
    /// The variable, call or rules that cause it.
    pub spans: Vec<Span>,
}

impl Reason {
    pub fn label(&self) -> String {
        self.measure.replace('_', " ")
    }
}

pub(crate) fn classify_with_reasons(program: &Program) -> (Classification, Vec<Reason>) {
    let measured = typed::classify(&program.checked);
    let class = Classification::new(&measured);
    let name = |symbol: typed::SymbolId| quote_name(&program.checked[symbol].name).into_owned();
    let line = |span| program.source.line(span);
    let plain = |cause: &str| (cause.to_owned(), Vec::new());
    let variable = |witness: &Option<Witness>, otherwise| match witness {
        Some(it) => (
            format!(
                "{} : {}, in {} on line {}",
                quote_name(&it.variable),
                it.ty,
                name(it.symbol),
                line(it.span)
            ),
            vec![it.span],
        ),
        None => plain(otherwise),
    };
    let overlap = measured.overlap.map_or(plain("no two rules of a symbol overlap"), |it| {
        let [first, second] = it.rules.map(line);
        (
            format!("the rules of {} on lines {first} and {second} overlap", name(it.symbol)),
            it.rules.into(),
        )
    });
    let time = match (class.unary_variables, class.deterministic) {
        (true, _) => "by the data order, as the variables are unary",
        (false, true) => "by the data order, as the program is deterministic",
        (false, false) => "by the arrow depth, as there is choice and a variable that is not unary",
    };
    let space = match (class.data_order, measured.non_tail_call) {
        (0, None) => plain("data order 0, and all recursion is by tail calls"),
        (0, Some(it)) => {
            let (caller, callee) = (name(it.caller), name(it.callee));
            (
                format!(
                    "{caller} recurses through {callee} on line {}, not by a tail call",
                    line(it.span)
                ),
                vec![it.span],
            )
        }
        _ => plain("it needs data order 0"),
    };
    let yes_no = |fact: bool| if fact { "yes" } else { "no" }.to_owned();
    let reasons = [
        ("deterministic", yes_no(class.deterministic), overlap),
        (
            "data_order",
            class.data_order.to_string(),
            variable(&measured.highest_order, "every variable is data"),
        ),
        (
            "arrow_depth",
            class.arrow_depth.to_string(),
            variable(&measured.deepest, "no variable's type has an arrow"),
        ),
        (
            "unary_variables",
            yes_no(class.unary_variables),
            variable(&measured.not_unary, "each is data, or gives data for one argument"),
        ),
        ("time_bound", class.time_bound.to_string(), plain(time)),
        ("space_bound", class.space_bound.map_or("none".to_owned(), |it| it.to_string()), space),
    ];
    (
        class,
        reasons
            .map(|(measure, value, (cause, spans))| Reason { measure, value, cause, spans })
            .into(),
    )
}
