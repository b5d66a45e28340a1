//! Inputs, and the commands that give them to `consfree`.

use std::process::Command;

use tempfile::TempDir;

pub const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures");

pub struct Scratch(pub TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Returns the file's path.
    pub fn write(&self, name: &str, text: &str) -> String {
        std::fs::write(self.path(name), text).unwrap();
        self.path(name)
    }
}

/// The same bits in every run.
pub fn random_bits(count: usize) -> String {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let states = std::iter::successors(Some(1), next).skip(2).take(count);
    states.map(|state| if state >> 63 == 1 { '1' } else { '0' }).collect()
}

pub fn palindrome(length: usize) -> String {
    let half = random_bits(length / 2);
    half.chars().chain(half.chars().rev()).collect()
}

pub struct Workload {
    pub program: &'static str,
    pub query: String,
    flags: Vec<&'static str>,
}

impl Workload {
    pub fn word(program: &'static str, query: String) -> Self {
        Self { program, query, flags: vec!["--word-file"] }
    }

    pub fn term(program: &'static str, query: String) -> Self {
        Self { program, query, flags: vec!["--term-file"] }
    }

    pub fn entry(mut self, name: &'static str) -> Self {
        self.flags.splice(..0, ["--entry", name]);
        self
    }

    pub fn consfree() -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_consfree"));
        command.current_dir(FIXTURES);
        command
    }

    /// It reads the query from the file `query` in `scratch`.
    pub fn command(&self, scratch: &Scratch) -> Command {
        let mut command = Self::consfree();
        command.args(["run", "--json", &format!("{}.cf", self.program)]).args(&self.flags);
        command.arg(scratch.write("query", &self.query));
        command
    }
}
