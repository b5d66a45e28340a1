//! Identifiers that any Datalog reads, one for each name of the source.

use consfree_base::TakenNames;

/// A name is cut to this many characters, since the output repeats it.
const MAX_LENGTH: usize = 40;

#[derive(Default)]
pub(super) struct Identifiers(TakenNames);

impl Identifiers {
    /// `name` in ASCII letters, digits and `_`, and different from all that came before.
    pub fn fresh(&mut self, name: &str) -> String {
        let spell = |c: char| match c {
            _ if c.is_ascii_alphanumeric() => c.to_string(),
            '_' | '.' | '\'' => "_".to_owned(),
            _ => format!("u{:x}", u32::from(c)),
        };
        let stem: String = name.chars().take(MAX_LENGTH).map(spell).collect();
        self.0.fresh(&stem, "", |_| false)
    }

    /// A variable starts with its only capital, so it is no keyword and no macro.
    pub fn fresh_variable(&mut self, name: &str) -> String {
        let lower = name.to_ascii_lowercase();
        self.fresh(&match lower.split_at_checked(1) {
            Some((first, rest)) if first.chars().all(|it| it.is_ascii_alphabetic()) => {
                first.to_ascii_uppercase() + rest
            }
            _ => "V".to_owned(),
        })
    }
}
