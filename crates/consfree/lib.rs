//! consfree
