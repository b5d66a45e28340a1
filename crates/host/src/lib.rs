//! The machine that the library runs on.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod cgroup;
pub mod memory;
pub mod threads;
