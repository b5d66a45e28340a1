//! The one seam between the library and the machine that it runs on.
//!
//! | | natively | on `wasm32-unknown-unknown` |
//! |---|---|---|
//! | [`clock`] | the system's | JavaScript's `performance.now()` |
//! | [`threads`] | one a core | none, so all work is done by the caller's |
//! | [`memory`] | half of what is free | 1 GiB |
//! | [`files`] | the file system | none, so each read is an error |
//!
//! `.clippy.toml` keeps the other crates of the library from going round it.
//!
//! Internal to `consfree`: only that crate's API is stable.

#![allow(clippy::disallowed_methods, reason = "this is the seam")]

mod cgroup;
pub mod clock;
pub mod files;
pub mod memory;
pub mod threads;
