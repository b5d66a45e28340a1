//! A folder of automata, grammars and expressions, with their values in its `expected.jsonl`.
//!
//! A line has the `file`, and either why it is `refused`, or its `letters`, the `counts` of its words
//! from length 0 on, and the `first` of them. It may have a `kind`, a `class`, `counts_by_empty_stack`,
//! and a `warning` if there must be one.

use std::path::Path;

use serde_json::Value;

use crate::corpus::listed_in;
use crate::user::{ROOT, items};

pub fn hold_in(folder: &Path) {
    let (lines, run) = listed_in(folder.to_owned());
    for line in &lines {
        let (file, checked) = (&line["file"], run("check", &line["file"], &["--json"]));
        if let Some(cause) = line["refused"].as_str() {
            checked.exits(2).prints(cause.trim_start_matches("an ").trim_start_matches("a "));
            continue;
        }
        let check = checked.exits(0).json();
        assert_eq!(check["letters"], line["letters"], "{file}");
        assert!(line["class"].is_null() || line["class"] == check["class"], "{file}");
        let kind = line["kind"].as_str().unwrap_or_default();
        assert!(check["notation"].as_str().unwrap().starts_with(kind), "{file}");
        // A nonterminal that is of no use is warned of too, but changes nothing about the reading.
        let mut codes = items(&check["diagnostics"]).iter().map(|it| it["code"].as_str().unwrap());
        let has_warning = codes.any(|code| ["other-reading", "empty-language"].contains(&code));
        assert_eq!(has_warning, line.get("warning").is_some(), "{file}: {}", check["diagnostics"]);

        for (key, flags) in [("counts", &[][..]), ("counts_by_empty_stack", &["--empty-stack"])] {
            let Some(counts) = line.get(key) else { continue };
            let longest = (items(counts).len() - 1).to_string();
            let flags = [&["--json", "--max-length", &longest], flags].concat();
            let found = run("accepts", file, &flags).exits(0).json();
            let by_length = items(&found["by_length"]).iter().map(|it| it["count"].clone());
            assert_eq!(&Value::from_iter(by_length), counts, "{file}: {key}");
            let has_first = items(&found["accepted"]).starts_with(items(&line["first"]));
            assert!(has_first || key != "counts", "{file}: {}", found["accepted"]);
        }
    }
}

#[test]
fn each_typed_fixture_has_its_values() {
    hold_in(&Path::new(ROOT).join("fixtures/notations/typed"));
}
