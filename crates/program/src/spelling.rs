//! "Did you mean": names one slip away from another, in time independent of how many there are.

use rustc_hash::FxHashMap;

/// Each name is filed under its lower-case form, and under that form with each character left out.
/// Two names that are one slip apart share such a key: `ture` and `true` share `tre`.
pub(crate) struct Speller<'a> {
    by_key: FxHashMap<String, Vec<&'a str>>,
}

impl<'a> Speller<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut by_key: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        for name in names {
            keys(name).into_iter().for_each(|key| by_key.entry(key).or_default().push(name));
        }
        Self { by_key }
    }

    /// The known names close to `name`, those that differ only in letter case first.
    pub fn close_to(&self, name: &str) -> Vec<&'a str> {
        let distance =
            |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
        let candidates = keys(name).into_iter().filter_map(|key| self.by_key.get(&key));
        let mut close: Vec<_> = (candidates.flat_map(|names| names.iter().take(16)))
            .map(|&other| (distance(other), other))
            .filter(|&(distance, other)| distance <= 1 && other != name)
            .collect();
        close.sort_unstable();
        close.into_iter().map(|(_, other)| other).collect()
    }
}

/// Any two very short names are a slip apart, so those match by letter case only.
fn keys(name: &str) -> Vec<String> {
    let lower = name.to_lowercase();
    let mut keys = Vec::new();
    if (3..=32).contains(&lower.chars().count()) {
        let without = |(at, c): (usize, char)| [&lower[..at], &lower[at + c.len_utf8()..]].concat();
        keys.extend(lower.char_indices().map(without));
    }
    keys.push(lower);
    keys
}
