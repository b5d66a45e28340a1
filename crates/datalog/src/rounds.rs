//! A table of statements by rounds: when each is confirmed, and why.

use crate::exhaustive::Statement;

/// What first confirms a statement.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reason {
    /// For a call that has all its arguments: the index of the rule that fires.
    pub rule: Option<usize>,
    /// The indices of the statements that it needs, which are all of earlier rounds.
    pub premises: Vec<usize>,
}

/// In the order of rounds.
pub type Confirmations<'a> = Vec<(Statement<'a>, Reason)>;
