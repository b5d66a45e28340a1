# List the recipes
default:
    @just --list --unsorted

# Unit, command-line and property tests, and every fixture on every engine
test:
    cargo test --workspace

# Formatting, clippy on all code, and the library's docs
lint:
    cargo fmt --all --check
    cargo clippy --workspace --all-targets -- -D warnings
    cargo check --workspace
    RUSTDOCFLAGS="-D warnings" cargo doc --no-deps --lib
