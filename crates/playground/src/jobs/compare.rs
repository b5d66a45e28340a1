//! What the view Compare shows: `subset`, in both directions.

use consfree_analysis::internal::{Extent, equivalence};
use consfree_analysis::{Error, Program};
use consfree_base::Mismatch;

use super::Session;
use crate::answer::{Inclusion, Part};
use crate::problem::Problem;

impl Session<'_> {
    pub(super) fn compare(&self, second: Program, to: usize) -> Result<(), Error> {
        let first = self.program.clone();
        let (survey, is_of_words) = self.survey(0..=to);
        for pair in [[first.clone(), second.clone()], [second, first]] {
            let subset = |extent| {
                equivalence(&pair, &survey, (Mismatch::OnlyFirst, extent), &self.options, &|_| {})
            };
            // An error that is not about the families comes again from the survey.
            let exact = is_of_words.then(|| subset(Extent::EveryLength).ok()).flatten();
            let exact = exact.filter(|it| it.is_exact());
            let found = exact.map_or_else(|| subset(Extent::Survey), Ok)?;
            let (is_exact, found) = (found.is_exact(), found.comparison);
            let inclusion = Inclusion {
                witness: found.difference.map(|it| it.input),
                is_exact,
                up_to: if found.stop.is_some() { found.agree_up_to } else { Some(to) },
                problems: Problem::of_stop(found.stop.as_ref()),
            };
            (self.post)(Part::Inclusion { inclusion });
        }
        Ok(())
    }
}
