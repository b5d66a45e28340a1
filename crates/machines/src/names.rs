//! The names in a compiled program, which must not clash.
//!
//! A machine may call a state `step` or a symbol `x`, but the simulation's rules use those words. In a
//! `.cf` file a capital does not mark a constructor, so a constructor must avoid every variable too.
//!
//! ```text
//! the state  step    becomes  step'
//! the letter step    stays, and the simulation's own `step` becomes step_
//! ```
//!
//! Letters keep their names where they can, because users type them in words.

use consfree_base::TakenNames;
use consfree_syntax::{is_plain_name, quote_name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::TuringMachine;

/// The words of the machine's table that no state or symbol may be called.
const TABLE_WORDS: &str = "true false transition accepting initial blank bit x L R Stay Halt";
/// The words that cannot be renamed, so that a letter of this name is renamed instead.
const FIXED_WORDS: [&str; 3] = ["true", "false", "start"];

/// Each name is as it is written in the program.
pub(crate) struct ProgramNames {
    pub states: Vec<String>,
    pub symbols: Vec<String>,
    /// Empty if the input is bits.
    pub letters: Vec<String>,
    /// The simulation's words that [`Self::adapt`] replaces.
    replaced: FxHashMap<String, String>,
}

/// `wanted`, or the first of `wanted'`, `wanted'2`, … that is free. It is taken from then on.
fn fresh(taken: &mut TakenNames, wanted: &str) -> String {
    let visible =
        |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
    let mut stem: String = wanted.chars().map(visible).collect();
    if taken.names.contains(&stem) {
        stem += "'";
    }
    quote_name(&taken.fresh(&stem, "", |_| false)).into_owned()
}

impl ProgramNames {
    pub fn new(machine: &TuringMachine, simulation_code: &str) -> Self {
        let code =
            simulation_code.lines().filter(|line| !line.starts_with("--")).chain([TABLE_WORDS]);
        let words: FxHashSet<_> =
            code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric())).collect();
        let alphabet = || machine.alphabet.iter().map(String::as_str);
        let is_usable =
            |name: &str| !FIXED_WORDS.contains(&name) && !name.contains(char::is_control);
        let mut taken = TakenNames::default();
        taken.names.extend(words.iter().copied().chain(alphabet()).map(str::to_owned));
        let letter =
            |name| if is_usable(name) { quote_name(name).into() } else { fresh(&mut taken, name) };
        let letters: Vec<_> = alphabet().map(letter).collect();

        let symbol_names = machine.symbols.iter().skip(1).map(String::as_str);
        let symbols =
            ["Blank"].into_iter().chain(symbol_names).map(|it| fresh(&mut taken, it)).collect();
        // A numbered state would read like a tape symbol.
        let state = |name: &String| {
            let prefix = if name.starts_with(|c: char| !c.is_ascii_digit()) { "" } else { "q" };
            fresh(&mut taken, &format!("{prefix}{name}"))
        };
        let states = machine.states.iter().map(state).collect();

        // Types have names of their own, and a letter that is a keyword is in backticks.
        let clashes = |it: &&str| words.contains(it) && is_usable(it) && is_plain_name(it);
        let mut replaced: FxHashMap<_, _> = (alphabet().filter(clashes).filter(|it| *it != "bool"))
            .map(|word| (word.to_owned(), fresh(&mut taken, &format!("{word}_"))))
            .collect();
        if !letters.is_empty() {
            replaced.insert("list".to_owned(), "[letter]".to_owned());
            replaced.insert("bit".to_owned(), fresh(&mut taken, "onTape"));
        }
        Self { states, symbols, letters, replaced }
    }

    /// Rewrites `code`, which is written for an input of bits, to take letters and avoid their names.
    pub fn adapt(&self, code: &str) -> String {
        let is_in_name = |c: char| c.is_alphanumeric() || !c.is_ascii() || "_'".contains(c);
        let mut adapted = String::new();
        for line in code.split_inclusive('\n') {
            let mut is_quoted = false;
            for piece in line.split_inclusive(|c| !is_in_name(c)) {
                let word = piece.trim_end_matches(|c| !is_in_name(c));
                let is_code = !is_quoted && !line.starts_with("--");
                adapted += self.replaced.get(word).filter(|_| is_code).map_or(word, String::as_str);
                adapted += &piece[word.len()..];
                is_quoted ^= piece.ends_with('`');
            }
        }
        adapted
    }
}
