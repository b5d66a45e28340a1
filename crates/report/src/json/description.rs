//! The document of `describe`.

use consfree_analysis::Description;
use schemars::JsonSchema;
use serde::Serialize;

use super::answers::Reason;

/// What holds of a language at every length. Null is "not known", unless a field says otherwise.
#[derive(Default, Serialize, JsonSchema)]
pub struct Describe {
    /// `regular` or `context-free`, as in `check`.
    family: Option<String>,
    /// Why it is that one.
    reason: Option<Reason>,
    /// In order. Bits are `0` and `1`.
    letters: Option<Vec<String>>,
    /// Whether it has no word, not even the empty one.
    empty: Option<bool>,
    finite: Option<bool>,
    /// Whether it has every word.
    universal: Option<bool>,
    /// The first accepted word, in the order of `accepts`. Also null if there is none.
    shortest: Option<String>,
    /// The same for the rejected words.
    shortest_rejected: Option<String>,
    /// The number of all its words, in decimal. Also null if they are infinitely many.
    count_text: Option<String>,
    /// Of its minimal complete automaton. Also null unless the family is `regular`.
    states: Option<usize>,
    /// If a search left `empty` or `universal` open: the length up to which it tried all words.
    searched_up_to: Option<usize>,
    /// False if a limit left a field null.
    complete: bool,
}

impl From<&Description> for Describe {
    fn from(found: &Description) -> Self {
        Self {
            family: found.family.map(|it| it.to_string()),
            reason: found.reason.as_ref().map(Reason::from),
            letters: Some(found.letters.clone()),
            empty: found.empty,
            finite: found.finite,
            universal: found.universal,
            shortest: found.shortest.clone(),
            shortest_rejected: found.shortest_rejected.clone(),
            count_text: found.count.as_ref().map(ToString::to_string),
            states: found.states,
            searched_up_to: found.searched_up_to,
            complete: found.stop.is_none(),
        }
    }
}
