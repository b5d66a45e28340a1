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

/// The same numbers of 31 bits in every run.
pub fn random_numbers() -> impl Iterator<Item = usize> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(1), next).skip(2).map(|state| (state >> 33) as usize)
}

/// A word of 4 to 10 letters from `a` to `z`.
pub fn random_keyword(random: &mut impl Iterator<Item = usize>) -> String {
    let length = 4 + random.next().unwrap() % 7;
    random.take(length).map(|number| char::from(b'a' + (number % 26) as u8)).collect()
}

pub fn random_bits(count: usize) -> String {
    random_numbers().take(count).map(|number| if number >> 30 == 1 { '1' } else { '0' }).collect()
}

pub fn palindrome(length: usize) -> String {
    let half = random_bits(length / 2);
    half.chars().chain(half.chars().rev()).collect()
}

/// For `cyk.cf`: `count` balanced brackets of two kinds, and one more pair around them.
pub fn brackets(count: usize) -> String {
    let (mut text, mut open) = ("00".to_owned(), Vec::new());
    for (at, choice) in random_bits(2 * count).as_bytes().chunks(2).enumerate() {
        if open.is_empty() || (open.len() < count - at && choice[0] == b'1') {
            open.push(char::from(choice[1]));
            text.extend([char::from(choice[1]), '0']);
        } else {
            text.extend(open.pop().into_iter().chain(['1']));
        }
    }
    text + "01"
}

/// For `edit.cf`: a budget, a word, and that word shifted to the left.
pub fn shifted_words(length: usize, shift: usize, budget: usize) -> String {
    let bits = random_bits(length + shift);
    let marked: String = bits[..length].chars().flat_map(|bit| ['1', bit]).collect();
    format!("{}0{marked}0{}", "1".repeat(budget), &bits[shift..])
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

    pub fn command(&self, scratch: &Scratch) -> Command {
        self.subcommand("run", scratch)
    }

    /// It reads the query from the file `query` in `scratch`.
    pub fn subcommand(&self, name: &str, scratch: &Scratch) -> Command {
        let mut command = Self::consfree();
        command.args([name, "--json", &format!("{}.cf", self.program)]).args(&self.flags);
        command.arg(scratch.write("query", &self.query));
        command
    }
}
