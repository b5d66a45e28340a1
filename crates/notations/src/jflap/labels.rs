//! Warnings for the labels that JFLAP reads otherwise than their authors think.
//!
//! A loop with the label `a,b` looks just like two loops in a textbook. To JFLAP it reads three letters.

use consfree_base::wording::{counted, quoted};
use consfree_syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

use super::Field;

/// Where a label stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Read,
    /// What is popped or pushed.
    Stack,
    /// The right side of a production.
    Body,
    Expression,
}

/// Each message is given once, at its first place.
#[derive(Default)]
pub(super) struct Labels {
    warnings: Vec<Diagnostic>,
    messages: FxHashSet<String>,
}

impl Labels {
    pub fn warn(&mut self, label: Field, message: String, hint: &str) {
        if self.messages.insert(message.clone()) {
            self.warnings
                .push(Diagnostic::warning(Code::OtherReading, label.span, message).hint(hint));
        }
    }

    /// Warns if `label`, which was read as these symbols, seems meant otherwise.
    pub fn check(&mut self, label: Field, symbols: &[&str], role: Role) {
        let Some((meant, hint)) = meaning(label.text, symbols, role) else { return };
        let noun = if matches!(role, Role::Stack | Role::Body) { "symbol" } else { "letter" };
        let read = match role {
            Role::Expression => "with a letter for each character but `+ * ( ) !`".to_owned(),
            _ => format!("as {}", counted(symbols.len(), noun)),
        };
        self.warn(label, format!("JFLAP reads {} {read}, and {meant}", quoted(label.text)), hint);
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings
    }
}

/// What the label is not read as, and how to write that.
fn meaning(text: &str, symbols: &[&str], role: Role) -> Option<(&'static str, &'static str)> {
    let has = |signs: &[&str]| symbols.iter().any(|it| signs.contains(it));
    let inner = symbols.get(1..symbols.len().saturating_sub(1)).unwrap_or_default();
    let has_inside = |signs: &[&str]| inner.iter().any(|it| signs.contains(it));
    let names_empty = has(&["λ", "Λ", "ε", "ϵ", "ɛ"])
        || ["eps", "epsilon", "lambda"].contains(&text.trim().to_lowercase().as_str());
    let is_transition = matches!(role, Role::Read | Role::Stack);
    Some(match role {
        Role::Expression if has(&["|", "∪"]) => ("no other union", "write `+` for union"),
        Role::Expression if has(&["?", "[", "^"]) => {
            ("no other operator", "write `a?` as `(a+!)`, and `[ab]` as `(a+b)`")
        }
        Role::Read | Role::Stack | Role::Body if names_empty => {
            ("not as empty", "leave it blank; JFLAP then draws a λ")
        }
        Role::Body if has_inside(&["|"]) => {
            ("not as a choice", "give each alternative a rule of its own")
        }
        Role::Read if text.contains("..") || (has_inside(&["-"]) && !text.starts_with('-')) => (
            "not as a range",
            "give each letter a transition of its own; a finite automaton also takes `[0-9]`",
        ),
        _ if is_transition
            && symbols.len() > 1
            && (has(&[",", ";"]) || has_inside(&["|", "/", "+"])) =>
        {
            ("not as a choice", "give each letter a transition of its own")
        }
        Role::Read if symbols.len() > 1 && has(&["*"]) || text == "Σ" => {
            ("not as an expression", "give each letter a transition of its own")
        }
        _ if symbols.iter().any(|it| it.trim().is_empty()) => {
            ("counts its white space", "remove that, unless words have it too")
        }
        _ => return None,
    })
}
