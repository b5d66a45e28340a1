//! What every job that evaluates needs: options, limits, a choice of engine, and statistics.

mod control;
mod evaluate;
mod methods;
mod options;
mod stats;
mod stop;

pub(crate) use control::Listener;
pub use control::{Cancel, Progress};
pub(crate) use evaluate::{Evaluator, Found, require_engine};
pub(crate) use methods::{Batch, Enumeration, Front, MethodRace};
pub use options::{Engine, Method, Options};
pub(crate) use stats::{Journal, Standings};
pub use stats::{Race, Stats, SymbolStats};
pub use stop::Stop;
