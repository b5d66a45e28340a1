//! A proof as an indented tree of lines.
//!
//! A step and the chain of its tail calls form a *run*, which is listed at one level, so that a loop
//! does not drift to the right. Unless all is asked for, the middle of a long run is folded away.

use std::io::{self, Write};

use consfree_analysis::internal::Legend;
use consfree_analysis::{Explanation, Program, Proof, Step};
use consfree_base::wording::counted;

use super::legend::{write_definitions, write_named_word};
use super::{retold, why_not};
use crate::outline::{Branches, Folded, call_and_result, fold_middle, rule, unproved};

/// Deeper levels are numbered instead of indented, so that output stays linear in the proof.
pub(super) const MAX_INDENT: usize = 30;
/// Of a long run of steps at one level, these many are shown at its start and at its end.
const RUN_ENDS: [usize; 2] = [4, 2];

pub(super) const DEFAULT_DEPTH: usize = 8;

/// How many levels of a proof to show.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// A few, but all of a short parse tree.
    Default,
    Levels(usize),
    /// Every step that is not in a hidden call.
    All,
}

impl Depth {
    pub(super) fn levels(self) -> Option<usize> {
        match self {
            Self::Default => Some(DEFAULT_DEPTH),
            Self::Levels(levels) => Some(levels),
            Self::All => None,
        }
    }
}

/// How much of a proof to show.
pub struct View<'a> {
    pub depth: Depth,
    /// The symbols whose calls are shown without what they rest on.
    pub hidden: &'a [String],
}

impl View<'_> {
    pub(crate) fn is_hidden(&self, step: Step) -> bool {
        let call = step.call();
        self.hidden.iter().any(|name| name == call.function())
    }

    /// Whether `step` is left out below `parent`, with what it rests on in its place. So the calls
    /// that the prelude makes to the user's own functions still show.
    pub(crate) fn passes(&self, parent: Option<Step>, step: Step) -> bool {
        let is_within_prelude =
            parent.is_some_and(|it| it.call().is_from_prelude()) && step.call().is_from_prelude();
        self.depth.levels().is_some() && (step.call().is_local() || is_within_prelude)
    }
}

/// What the proof shows, in a line or two.
pub(crate) fn headline(found: &Explanation, proof: &Proof, legend: &Legend) -> String {
    let (result, steps) = (legend.value(&proof.result()), counted(proof.steps().len(), "step"));
    let mut text = format!("{} reaches {result}, in {steps}.\n", legend.query);
    if unproved(found).is_some() {
        let so = if legend.tape.is_some() { ", so the word is rejected" } else { "" };
        let has_choices = proof.steps().any(|step| step.choices() > 1);
        let hint = if has_choices { "; `--result true` shows where other choices end" } else { "" };
        text += &format!("That is its only result{so}{hint}.\n");
    }
    text
}

/// The proof, or else why there is none. Each step is numbered by its index in the JSON, and is shown in full only once.
pub fn write(
    out: &mut dyn Write,
    found: &Explanation,
    program: &Program,
    view: &View,
) -> io::Result<()> {
    let legend = Legend::new(found);
    match (retold::write(out, found, program, &legend, view), &found.proof) {
        (Some(written), _) => written?,
        (None, None) => why_not::write(out, found, program, &legend, view)?,
        (None, Some(proof)) => {
            write_named_word(out, &legend, view.depth.levels().is_none())?;
            writeln!(out, "{}", headline(found, proof, &legend))?;
            write_steps(out, proof, view, &legend)?;
        }
    }
    if let Some(wanted) = unproved(found).filter(|_| found.stop.is_none()) {
        let wanted = wanted.brief();
        writeln!(out, "\nFor evidence that {wanted} is never reached, use `consfree certify`.")?;
    }
    Ok(())
}

/// The tree, and the names that it and the text before it have used.
pub(super) fn write_steps(
    out: &mut dyn Write,
    proof: &Proof,
    view: &View,
    legend: &Legend,
) -> io::Result<()> {
    let mut tree = ShownSteps { proof, view, is_shown: vec![false; proof.steps().len()] };
    let mut has_folded = view.depth.levels() == Some(0) && proof.steps().len() > 0;
    let roots = Branches::new(proof, proof.premises(), None, |it| view.passes(None, it)).children;
    // A stack, as a proof can be deep. Each level has the lines left of its current run, and the
    // steps that start its later runs. Both lists are reversed, to be popped.
    let mut levels = vec![(Vec::new(), tree.folded(roots))];
    levels.retain(|_| !has_folded);
    while let Some(depth) = levels.len().checked_sub(1) {
        let (run, later) = &mut levels[depth];
        let Some(line) = run.pop() else {
            match later.pop() {
                Some(Folded::Item(first)) => *run = tree.run_from(first),
                Some(folded) => run.push(folded),
                None => drop(levels.pop()),
            }
            continue;
        };
        write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(out, "(level {}) ", depth + 1)?;
        }
        match line {
            Folded::LeftOut(count) => {
                has_folded = true;
                writeln!(out, "… {}", counted(count, "more step"))?;
            }
            Folded::Item(index) if tree.is_shown[index] => writeln!(out, "#{index} as above")?,
            Folded::Item(index) => {
                let (step, branches) = (proof.step(index), tree.branches(index));
                let is_cut =
                    view.depth.levels() == Some(depth + 1) && !branches.children.is_empty();
                let is_folded = is_cut || (tree.is_closed(step) && !step.premises().is_empty());
                let then = branches.next.map(|next| format!(", then #{next}")).unwrap_or_default();
                let (text, rule) = (call_and_result(legend, step), rule(proof, step, &branches));
                let dots = if is_folded { " …" } else { "" };
                writeln!(out, "#{index} {text}  ({rule}{then}){dots}")?;
                has_folded |= is_folded && !view.is_hidden(step);
                if !is_cut {
                    tree.is_shown[index] = true;
                    levels.push((Vec::new(), tree.folded(branches.children)));
                }
            }
        }
    }
    write_definitions(out, legend, view.depth.levels().is_none())?;
    if has_folded {
        writeln!(out, "\nSome steps are folded (…); `--depth all` shows them.")?;
    }
    Ok(())
}

struct ShownSteps<'a> {
    proof: &'a Proof,
    view: &'a View<'a>,
    is_shown: Vec<bool>,
}

impl ShownSteps<'_> {
    /// Whether its own steps are left out.
    fn is_closed(&self, step: Step) -> bool {
        self.view.is_hidden(step)
            || (self.view.depth.levels().is_some() && step.call().is_from_prelude())
    }

    fn branches(&self, index: usize) -> Branches {
        let step = self.proof.step(index);
        if self.view.is_hidden(step) {
            return Branches::default();
        }
        let tail_call = step.tail_call().filter(|_| !self.is_closed(step));
        Branches::new(self.proof, step.premises(), tail_call, |it| self.view.passes(Some(step), it))
    }

    /// A step and its tail calls, up to one that is shown already.
    fn run_from(&self, first: usize) -> Vec<Folded<usize>> {
        let next =
            |&index: &usize| if self.is_shown[index] { None } else { self.branches(index).next };
        self.folded(std::iter::successors(Some(first), next).collect())
    }

    /// The lines for some steps, the last first.
    fn folded(&self, steps: Vec<usize>) -> Vec<Folded<usize>> {
        let fewest = if self.view.depth.levels().is_some() { 3 } else { usize::MAX };
        let mut lines = fold_middle(steps, RUN_ENDS, fewest);
        lines.reverse();
        lines
    }
}
