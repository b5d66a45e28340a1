//! the reference reducer and the proof checker.
