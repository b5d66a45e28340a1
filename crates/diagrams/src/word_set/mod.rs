//! Questions about a finished set of words, whose answers do not depend on its diagram's order.

mod layers;
mod set;

mod counter;
mod listing;
mod ranks;

mod alphabets;
mod builder;
mod difference;
#[cfg(test)]
mod tests;

pub use builder::SetBuilder;
pub use listing::Listing;
pub use set::{Word, WordSet};
