//! What an exercise asks of a submission besides its language.

use consfree_base::wording::counted;

use super::report::Unmet;
use crate::check::Check;
use crate::load::Notation;
use crate::suite::Requirements;

impl Requirements {
    /// Those that any kind of submission can be held to. `states` is `None` if it is no automaton.
    pub(super) fn unmet_by_form(&self, notation: Notation, states: Option<usize>) -> Vec<Unmet> {
        let other_notation =
            self.notations.as_ref().filter(|it| !it.contains(&notation)).map(|it| {
                let wanted = Vec::from_iter(it.iter().map(|it| it.in_words())).join(" or ");
                format!("is {}, but should be {wanted}", notation.in_words())
            });
        let too_large = self.max_states.and_then(|most| match states {
            Some(states) => (states > most).then(|| {
                format!("has {}, but should have at most {most}", counted(states, "state"))
            }),
            // A list of notations has settled whether it may be something else than an automaton.
            None if self.notations.is_some() => None,
            None => Some(format!("should be an automaton with at most {}", counted(most, "state"))),
        });
        unmet([("notations", other_notation), ("max_states", too_large)])
    }

    /// Those that are read off its rules. If a limit left the family unknown, that one is not judged.
    pub(super) fn unmet_by_rules(&self, check: &Check, is_family_known: bool) -> Vec<Unmet> {
        let because = |measure: &str, fault: String| {
            let reason = check.reasons.iter().find(|it| it.measure == measure);
            reason.map_or_else(|| fault.clone(), |it| format!("{fault} ({})", it.cause))
        };
        let has_choice = self.deterministic && !check.classification.deterministic;
        let class = self.class.filter(|&wanted| check.class > wanted);
        let family = self.family.filter(|&wanted| check.family.is_none_or(|it| it > wanted));
        unmet(
            [
                ("deterministic", has_choice.then(|| "is not deterministic".to_owned())),
                (
                    "class",
                    class.map(|it| format!("is not seen to be in {it}, only in {}", check.class)),
                ),
                (
                    "family",
                    family.filter(|_| is_family_known).map(|it| format!("is not seen to be {it}")),
                ),
            ]
            .map(|(key, fault)| (key, fault.map(|it| because(key, it)))),
        )
    }
}

fn unmet<const N: usize>(faults: [(&'static str, Option<String>); N]) -> Vec<Unmet> {
    faults.into_iter().filter_map(|(key, fault)| Some(Unmet { key, message: fault? })).collect()
}
