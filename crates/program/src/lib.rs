//! typed programs, their checks and their classification.
