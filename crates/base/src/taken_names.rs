//! Names for generated code, which get a number when they are in use already.

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct TakenNames {
    pub names: FxHashSet<String>,
    /// The last number that was tried after each stem.
    numbers: FxHashMap<String, usize>,
}

impl TakenNames {
    /// Takes the first of `stem`, `stem2`, `stem3`, … that is neither taken nor reserved.
    /// `gap` goes before the number.
    pub fn fresh(&mut self, stem: &str, gap: &str, is_reserved: impl Fn(&str) -> bool) -> String {
        let mut name = stem.to_owned();
        while is_reserved(&name) || !self.names.insert(name.clone()) {
            let number = self.numbers.entry(stem.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{stem}{gap}{number}");
        }
        name
    }
}
