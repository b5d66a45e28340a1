//! A suite's `[grade]` table, which says how submissions are marked. The folder `grade` does that.

use std::fmt::Display;
use std::iter::successors;

use consfree_base::wording::{joined, quoted};
use consfree_program::Class;
use consfree_suites::{self as suites, GradeTable};
use consfree_syntax::Diagnostic;
use toml::Spanned;

use super::file::{fault, span_of};
use crate::check::Family;
use crate::load::Notation;
use crate::machine::Bound;

/// Far above any class that a course asks for.
const HIGHEST_CLASS: Class = Class::Space(4);

pub(crate) struct Rubric {
    pub min_length: usize,
    pub max_length: usize,
    pub points: f64,
    pub is_partial: bool,
    pub requirements: Requirements,
}

#[derive(Default)]
pub(crate) struct Requirements {
    pub notations: Option<Vec<Notation>>,
    pub deterministic: bool,
    pub max_states: Option<usize>,
    pub class: Option<Class>,
    pub family: Option<Family>,
    /// Without it, a Turing machine is no submission.
    pub time: Option<Bound>,
}

impl Default for Rubric {
    fn default() -> Self {
        let requirements = Requirements::default();
        Self { min_length: 0, max_length: 20, points: 1.0, is_partial: false, requirements }
    }
}

impl Rubric {
    pub(super) fn new(table: &Spanned<GradeTable>) -> Result<Self, Diagnostic> {
        let (span, table, default) = (span_of(table), table.get_ref(), Self::default());
        let is_score = |points: &f64| points.is_finite() && points.is_sign_positive();
        if let Some(points) = table.points.as_ref().filter(|it| !is_score(it.get_ref())) {
            return Err(fault(span_of(points), "`points` must be a number that is not negative"));
        }
        let rubric = Self {
            min_length: table.min_length.unwrap_or(default.min_length),
            max_length: table.max_length.unwrap_or(default.max_length),
            points: table.points.as_ref().map_or(default.points, |it| *it.get_ref()),
            is_partial: table.partial,
            requirements: Requirements::new(table)?,
        };
        if rubric.min_length > rubric.max_length {
            return Err(fault(
                span,
                format!("`max_length` must be at least {}", rubric.min_length),
            ));
        }
        Ok(rubric)
    }
}

impl Requirements {
    fn new(table: &GradeTable) -> Result<Self, Diagnostic> {
        if let Some(list) = table.notations.as_ref().filter(|it| it.get_ref().is_empty()) {
            let error = fault(span_of(list), "this list is empty, so no submission could meet it");
            return Err(error.hint("leave `notations` out to allow all"));
        }
        let notations = table.notations.as_ref().map(|list| {
            list.get_ref().iter().map(|name| named(name, "notation", &Notation::ALL)).collect()
        });
        let notations: Option<Vec<_>> = notations.transpose()?;
        if let (Some(list), None) = (&table.notations, &table.time)
            && notations.iter().flatten().any(|&it| it == Notation::TuringMachine)
        {
            let error = fault(span_of(list), "a Turing machine needs `time`");
            return Err(error.hint("give the most steps on n letters, as in `time = \"(n+2)^2\"`"));
        }
        let time = table.time.as_ref().map(|text| {
            Bound::parse(text.get_ref())
                .map_err(|it| fault(span_of(text), it.diagnostics()[0].message()))
        });
        let mut classes = Vec::from_iter(successors(Some(HIGHEST_CLASS), |it| it.below()));
        classes.reverse();
        Ok(Self {
            notations,
            time: time.transpose()?,
            deterministic: table.deterministic,
            max_states: table.max_states,
            class: table.class.as_ref().map(|name| named(name, "class", &classes)).transpose()?,
            family: wanted_family(table.family),
        })
    }
}

pub(super) fn wanted_family(written: Option<suites::Family>) -> Option<Family> {
    match written? {
        suites::Family::Regular => Some(Family::Regular),
        suites::Family::ContextFree => Some(Family::ContextFree),
        suites::Family::None => None,
    }
}

/// The one of `all` that displays as `name`.
fn named<T: Copy + Display>(
    name: &Spanned<String>,
    kind: &str,
    all: &[T],
) -> Result<T, Diagnostic> {
    all.iter().copied().find(|it| it.to_string() == *name.get_ref()).ok_or_else(|| {
        let names = joined(all.iter().map(|it| format!("`{it}`")).collect(), 0);
        fault(span_of(name), format!("there is no {kind} {}", quoted(name.get_ref())))
            .hint(format!("there are {names}"))
    })
}
