//! The shape in which a proof and its dead ends are shown, on the terminal and on a page.
//!
//! In a proof, each `case` and `let` is a call to a helper, and a loop is as deep as it is long.
//! Readers wrote neither. So a helper's premises are shown as those of its rule, and a tail call
//! comes after its caller, not below it:
//!
//! ```text
//! in the proof          as shown
//! f [a, b]              f [a, b]
//!   f.case1 [a, b]        test a
//!     test a            f [b]
//!     f [b]
//! ```

use std::cmp::Reverse;

use consfree_analysis::internal::Legend;
use consfree_analysis::{Call, DeadEnd, DeadEnds, Explanation, Proof, Step, Value};
use consfree_base::wording::counted;
use rustc_hash::FxHashSet;

/// How many calls are shown at each end of a long path.
const PATH_END: usize = 4;
/// Only so many dead ends are compared by their paths, which can be as long as the word.
const MAX_COMPARED: usize = 100;

/// What a step rests on.
#[derive(Default)]
pub(crate) struct Branches {
    pub children: Vec<usize>,
    /// The tail call.
    pub next: Option<usize>,
    /// The last step that was passed through on the way to the rule's end.
    innermost: Option<usize>,
}

impl Branches {
    /// The branches for some `premises`. A step that `is_passed` is replaced by its own premises.
    pub fn new(
        proof: &Proof,
        premises: &[usize],
        tail_call: Option<usize>,
        is_passed: impl Fn(Step) -> bool,
    ) -> Self {
        let marked = |premises: &[usize], has_tail: bool| {
            let last_first = premises.iter().rev().enumerate();
            Vec::from_iter(last_first.map(|(at, &index)| (index, has_tail && at == 0)))
        };
        let (mut this, mut seen) = (Self::default(), FxHashSet::default());
        let mut pending = marked(premises, tail_call.is_some());
        while let Some((index, is_tail)) = pending.pop() {
            let step = proof.step(index);
            match (is_passed(step), is_tail) {
                (false, false) => this.children.push(index),
                (false, true) => this.next = Some(index),
                (true, _) if !seen.insert(index) && !is_tail => {}
                (true, _) => {
                    this.innermost = is_tail.then_some(index).or(this.innermost);
                    pending.extend(marked(step.premises(), is_tail && step.tail_call().is_some()));
                }
            }
        }
        this
    }

    /// The alternative of a `case` in which the rule ends.
    pub fn alternative<'p>(&self, proof: &'p Proof) -> Option<Step<'p>> {
        let inner = self.innermost.map(|it| proof.step(it));
        inner.filter(|it| it.call().helper().is_some_and(|it| it.form == "case"))
    }
}

pub(crate) fn call_and_result(legend: &Legend, step: Step) -> String {
    format!("{} → {}", legend.call(&step.call()), legend.value(&step.result()))
}

/// Which rule fired, which way its `case` went, and whether other rules could have fired.
pub(crate) fn rule(proof: &Proof, step: Step, branches: &Branches) -> String {
    let mut text = step.place().brief();
    if let Some(inner) =
        branches.alternative(proof).filter(|it| it.place().line() != step.place().line())
    {
        text += &format!(", by the case of line {}", inner.place().line());
    }
    match step.choices() {
        1 => text,
        choices => format!("{text}, a choice among {choices} rules"),
    }
}

/// A dead end, as the call in whose rule it lies.
pub(crate) struct ShownDeadEnd {
    pub call: Call,
    /// Where the trouble is: the symbol itself, or a helper in its rule.
    pub fault: Call,
    /// The calls that led to it, the nearest first.
    pub path: Vec<Folded<Call>>,
}

impl ShownDeadEnd {
    pub fn new(end: DeadEnd) -> Self {
        let mut calls = [end.call()].into_iter().chain(end.callers()).filter(|it| !it.is_local());
        let call = calls.next().unwrap_or_else(|| end.call());
        Self { call, fault: end.call(), path: folded_path(calls) }
    }

    /// Why it is stuck, or where it is defined.
    pub fn cause(&self, legend: &Legend) -> String {
        let line = self.fault.definition().brief();
        let Some(helper) = self.fault.helper().filter(|_| self.fault.is_local()) else {
            return format!("defined on {line}");
        };
        let arguments = self.fault.arguments();
        let matched =
            Vec::from_iter(arguments[helper.captured.len()..].iter().map(|it| legend.value(it)));
        let matched =
            if matched.len() == 1 { matched.concat() } else { format!("({})", matched.join(", ")) };
        match helper.form {
            "guards" => format!("no guard holds, up to {line}"),
            "case" => format!("no alternative of the case on {line} matches {matched}"),
            _ => format!("the pattern on {line} does not match {matched}"),
        }
    }
}

/// The dead ends that got furthest in the word, since the real cause is most often among them.
pub(crate) struct Furthest {
    pub shown: Vec<ShownDeadEnd>,
    pub left_out: usize,
}

impl Furthest {
    /// Of those that got equally far, the nearest to the query come first.
    pub fn of<'d>(ends: impl Iterator<Item = DeadEnd<'d>>, most: usize, legend: &Legend) -> Self {
        let position =
            |call: Call| call.arguments().iter().flat_map(|it| legend.positions(it)).max();
        // The helper that is stuck when no guard holds has no arguments, so take its caller's.
        let reach = |end: DeadEnd| position(end.call()).or_else(|| position(end.callers().next()?));
        let mut ends = Vec::from_iter(ends.map(|end| (Reverse(reach(end)), end)));
        let left_out = ends.len().saturating_sub(most);
        ends.sort_by_key(|&(reach, _)| reach);
        ends.truncate(most.max(MAX_COMPARED));
        ends.sort_by_cached_key(|&(reach, end)| (reach, end.callers().count()));
        let shown = ends.into_iter().take(most).map(|(_, end)| ShownDeadEnd::new(end)).collect();
        Self { shown, left_out }
    }
}

pub(crate) fn left_out(calls: usize) -> String {
    format!("… {}", counted(calls, "more call"))
}

/// The calls at both ends of a path.
pub(crate) fn folded_path(calls: impl IntoIterator<Item = Call>) -> Vec<Folded<Call>> {
    fold_middle(calls, [PATH_END; 2], 2)
}

/// An entry in a list whose middle may be left out.
pub(crate) enum Folded<T> {
    Item(T),
    /// So many items.
    LeftOut(usize),
}

/// Keeps the `first` and the `last` items, and leaves out those between if they are at least `fewest`.
pub(crate) fn fold_middle<T>(
    items: impl IntoIterator<Item = T>,
    [first, last]: [usize; 2],
    fewest: usize,
) -> Vec<Folded<T>> {
    let mut list: Vec<_> = items.into_iter().map(Folded::Item).collect();
    let middle = list.len().saturating_sub(first + last);
    if middle >= fewest {
        list.splice(first..first + middle, [Folded::LeftOut(middle)]);
    }
    list
}

/// The value that was asked for, unless the proof is of that one.
pub(crate) fn unproved(found: &Explanation) -> Option<&Value> {
    let proved = found.proof.as_ref().map(Proof::result);
    found.wanted.as_ref().filter(|&wanted| Some(wanted) != proved.as_ref())
}

/// Dead ends explain nothing while the results are unknown.
pub(crate) fn dead_ends(found: &Explanation) -> Option<&DeadEnds> {
    found.dead_ends.as_ref().filter(|_| found.stop.is_none())
}

/// A `case` or a `let` loops only with the call that it is part of.
pub(crate) fn loops(ends: &DeadEnds) -> impl Iterator<Item = DeadEnd<'_>> {
    ends.looping().filter(|end| !end.call().is_local())
}
