//! Turing machines and counters as cons-free programs.
