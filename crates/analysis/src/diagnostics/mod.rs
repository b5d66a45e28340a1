//! Errors and warnings, the places that they point at, and how they are shown.

mod diagnostic;
mod error;
mod place;
mod render;

pub use diagnostic::{Diagnostic, rewrite_hint, tally};
pub use error::{Error, ErrorKind, placeless};
pub use place::{Place, text_around};
pub use render::render_all;
