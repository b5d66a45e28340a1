//! Plain names that clash with nothing.

use consfree_syntax::is_plain_name;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct FreshNames {
    globals: TakenNames,
    /// The variables of all rules so far, which a later symbol would capture.
    variables: FxHashSet<String>,
    in_rule: TakenNames,
}

impl FreshNames {
    /// Takes a name that the program declares.
    pub fn keep(&mut self, name: &str) {
        self.globals.names.insert(name.to_owned());
    }

    pub fn symbol(&mut self, wish: &str) -> String {
        let is_inner = |c: char| c.is_alphanumeric() || c == '\'';
        let mut stem = wish.replace(|c| !is_inner(c), "_");
        if !is_plain_name(&stem) || stem.starts_with('_') {
            stem.insert_str(0, "op");
        }
        self.globals.fresh(&stem, &self.variables)
    }

    pub fn begin_rule(&mut self) {
        self.in_rule = TakenNames::default();
    }

    pub fn variable(&mut self, wish: &str) -> String {
        let stem = if is_plain_name(wish) { wish } else { "part" };
        let name = self.in_rule.fresh(stem, &self.globals.names);
        self.variables.insert(name.clone());
        name
    }

    pub fn variables(&mut self, wish: &str, count: usize) -> Vec<String> {
        (0..count).map(|_| self.variable(wish)).collect()
    }
}

#[derive(Default)]
struct TakenNames {
    names: FxHashSet<String>,
    /// The last number that was tried after each stem.
    numbers: FxHashMap<String, usize>,
}

impl TakenNames {
    fn fresh(&mut self, stem: &str, others: &FxHashSet<String>) -> String {
        let mut name = stem.to_owned();
        while self.names.contains(&name) || others.contains(&name) {
            let number = self.numbers.entry(stem.to_owned()).or_insert(1);
            *number += 1;
            let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            name = format!("{stem}{gap}{number}");
        }
        self.names.insert(name.clone());
        name
    }
}
