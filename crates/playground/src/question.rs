//! What the page asks.

use std::time::Duration;

use consfree_analysis::{Options, Query, Reading};
use serde::Deserialize;
use tsify::Tsify;

#[derive(Deserialize, Tsify)]
pub struct Question {
    pub(crate) program: Source,
    pub(crate) settings: Settings,
    pub(crate) limits: Limits,
    pub(crate) job: Job,
}

#[derive(Deserialize, Tsify)]
pub struct Source {
    /// Its ending tells the notation.
    pub name: String,
    pub text: String,
}

/// The flags of the command line that have these names.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub entry: String,
    /// Empty for `true`.
    pub result: String,
    pub alphabet: Vec<String>,
    pub empty_stack: bool,
}

/// For each part of an answer.
#[derive(Deserialize, Tsify)]
pub struct Limits {
    pub seconds: u32,
    pub mebibytes: u32,
}

#[derive(Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Job {
    Check,
    TypeAt {
        line: usize,
        column: usize,
    },
    /// Only for verdicts, so a run ends as soon as it accepts.
    Run {
        inputs: Vec<Input>,
    },
    /// With no `result`, it proves what counts as acceptance, or else the first result.
    Explain {
        input: Input,
        result: Option<String>,
    },
    /// The JSON of the proof of `result`, or else of a certificate.
    Evidence {
        input: Input,
        result: Option<String>,
    },
    Rounds {
        input: Input,
    },
    Facts {
        input: Input,
    },
    Language {
        from: usize,
        to: usize,
    },
    /// `to` bounds the length only if the families leave no exact answer.
    Compare {
        second: Source,
        to: usize,
    },
}

/// What a program is run on.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Input {
    pub text: String,
    pub is_term: bool,
}

impl Settings {
    pub fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        (reading.alphabet, reading.empty_stack) = (self.alphabet.clone(), self.empty_stack);
        reading
    }

    pub fn result(&self) -> Option<&str> {
        Some(self.result.trim()).filter(|it| !it.is_empty())
    }

    pub fn query(&self, Input { text, is_term }: &Input) -> Query {
        if *is_term { Query::term(text) } else { Query::word(text).with_entry(&self.entry) }
    }
}

impl Limits {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = Some(Duration::from_secs(self.seconds.into()));
        options.max_memory = Some(u64::from(self.mebibytes) << 20);
        options
    }
}
