# Cargo with the target wasm32-unknown-unknown, which `wasm-target` provides.
wasm_cargo := 'PATH="$PWD/target/wasm-toolchain/bin:$PATH" CARGO_TARGET_DIR=target/wasm cargo'
bind := 'cargo run --quiet --package consfree-bind --features bind --profile quick --'

# List the recipes
default:
    @just --list --unsorted

# Unit, command-line and property tests, and every fixture on every engine
test:
    cargo test --workspace

# Formatting, clippy on all code, and the library's docs
lint:
    cargo fmt --all --check
    cargo fmt --check --manifest-path tests/bench/oxidd/Cargo.toml
    cargo clippy --workspace --all-targets --features consfree-bind/bind -- -D warnings
    # No `_ =>` on a term or an instruction, so that the compiler lists what a new one touches.
    ! cargo clippy --quiet --workspace --message-format json -- -W clippy::wildcard_enum_match_arm | grep -E '"suggested_replacement":"[^"]*\b(Op|TermKind|Syntax)::' | grep -oE -- '--> [^\\]+'
    cargo check --workspace
    cargo check --lib --no-default-features
    RUSTDOCFLAGS="-D warnings" cargo doc --no-deps --lib

# The tables of specs/figures.md: words, automata, notations, languages, evidence, grading, playground (after playground-tests), peers (needs swipl), scaling, closures, forms, others; all if none is named
bench *TABLES:
    cargo bench --bench bench -- {{ TABLES }}

# Check the files in DIR/* and DIR/../notations against their expected.jsonl
corpus DIR:
    CONSFREE_CORPUS={{ quote(join(invocation_directory_native(), DIR)) }} cargo test --workspace --test cli corpus -- --ignored

# Have clingo, or souffle, run what `lower` prints, and compare each call with `facts`
engines ENGINE="clingo":
    CONSFREE_ENGINE={{ ENGINE }} cargo test --workspace --test properties other_engines -- --ignored

# Have pdflatex typeset each kind of LaTeX (needs texlive-latex-base, -latex-recommended, -pictures and poppler-utils)
latex:
    cargo test --workspace --test cli pdflatex -- --ignored

# ESLint and TypeScript's type check on the JavaScript of the pages and the tests (needs Node.js)
lint-js:
    cd tests/browser && npm ci --no-audit --no-fund && npm run --silent lint

# Ruff and mypy on all Python, in an environment of their own (needs Python)
lint-py:
    python3 -m venv target/python && target/python/bin/pip install --quiet --requirement tests/bench/requirements.txt
    target/python/bin/ruff check --no-cache --line-length 100 tests/bench fixtures/python
    target/python/bin/ruff format --no-cache --line-length 100 --check tests/bench fixtures/python
    target/python/bin/mypy --strict --cache-dir target/mypy tests/bench/notations.py fixtures/python/drive.py

# `lint-py`, then test the example that drives the binary from Python
python: lint-py
    cargo test --workspace --test cli python -- --ignored

# `lint-js`, then test the HTML pages (needs Node.js and chromium); SCREENSHOTS=DIR keeps a picture of each
browser: (in-browser "pages")

# Build and lint the playground, then drive it (needs Node.js, chromium and firefox); SCREENSHOTS as above
playground-tests: playground && (in-browser "playground")
    cd crates/playground && npm run --silent lint

[private]
in-browser TESTS: lint-js
    cargo test --workspace --no-run --quiet # builds the binary, and nothing anew after `just test`
    export CONSFREE="$(realpath "${CARGO_TARGET_DIR:-target}/debug/consfree")" && cd tests/browser && npm run --silent {{ TESTS }}

# Build the playground, as static files in target/playground (needs Node.js)
playground: wasm-target
    # The library's own stack is as large as a native one, and its memory ends at 2 GiB.
    {{ wasm_cargo }} rustc --package consfree-playground --crate-type cdylib --release --target wasm32-unknown-unknown -- -C link-arg=-zstack-size=8388608 -C link-arg=--max-memory=2147483648
    {{ bind }} web target/wasm/wasm32-unknown-unknown/release/consfree_playground.wasm target/wasm/library
    cd crates/playground && npm ci --no-audit --no-fund --ignore-scripts && npm run --silent build

# Build the playground, and show it at http://127.0.0.1:8000
serve: playground
    cd crates/playground && npm run --silent serve

# Where rustup cannot add the target, conda-forge has a toolchain with it.
[private]
wasm-target:
    [ -d target/wasm-toolchain ] || rustup target add wasm32-unknown-unknown || micromamba create --yes --quiet --prefix "$PWD/target/wasm-toolchain" --channel conda-forge rust=1.96.0 rust-std-wasm32-unknown-unknown=1.96.0

# Check the library for WebAssembly, and do each job there (needs Node.js)
wasm: wasm-target
    {{ wasm_cargo }} clippy --package consfree-wasm-test --profile quick --target wasm32-unknown-unknown -- -D warnings
    {{ wasm_cargo }} build --package consfree-wasm-test --profile quick --target wasm32-unknown-unknown
    {{ bind }} node target/wasm/wasm32-unknown-unknown/quick/consfree-wasm-test.wasm target/wasm/jobs
    node target/wasm/jobs/library.js

# The property tests on CASES new cases each; `readers` as TESTS fuzzes only the parsers
fuzz CASES="20000" TESTS="":
    PROPTEST_CASES={{ CASES }} PROPTEST_RNG_SEED="$(date +%s)" cargo test --workspace --test properties {{ TESTS }}

# Write specs/schemas/ again, after a change to the JSON types
schemas:
    for file in specs/schemas/*.schema.json; do cargo run --quiet -- schema "$(basename "$file" .schema.json)" > "$file"; done

# Write the output in the manual's `console` blocks again; then read the diff
manual:
    CONSFREE_REWRITE_MANUAL=1 cargo test --workspace --test cli transcripts
