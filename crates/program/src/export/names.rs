//! Plain names that clash with nothing.

use consfree_base::TakenNames;
use consfree_syntax::is_plain_name;
use rustc_hash::FxHashSet;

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
        self.globals.fresh(&stem, gap(&stem), |it| self.variables.contains(it))
    }

    pub fn begin_rule(&mut self) {
        self.in_rule = TakenNames::default();
    }

    pub fn variable(&mut self, wish: &str) -> String {
        let stem = if is_plain_name(wish) { wish } else { "part" };
        let name = self.in_rule.fresh(stem, gap(stem), |it| self.globals.names.contains(it));
        self.variables.insert(name.clone());
        name
    }

    pub fn variables(&mut self, wish: &str, count: usize) -> Vec<String> {
        (0..count).map(|_| self.variable(wish)).collect()
    }
}

/// What goes between a stem and its number, so that `x1` is followed by `x1_2` and not by `x12`.
fn gap(stem: &str) -> &'static str {
    if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" }
}
