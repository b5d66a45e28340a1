//! The answers that are a sentence or a few: those of `equiv`, `subset`, `verify` and `from-tm --check`.

use consfree_analysis::internal::Equivalence;
use consfree_analysis::{Comparison, Finding, MachineCheck, Verification};
use consfree_base::Mismatch;
use consfree_base::wording::counted;

pub fn equivalence(found: &Equivalence) -> String {
    let [yes, no, so_far] = match found.mismatch {
        Mismatch::Either => ["equivalent", "they differ on", "they agree"],
        _ => ["a subset", "not a subset, because of", "a subset"],
    };
    if let Some([word, accepting, other]) = found.witness(&found.comparison) {
        let word = if word.is_empty() { "the empty word" } else { word };
        return format!("{no} {word}: {accepting} accepts it, and {other} does not");
    }
    let Comparison { agree_up_to, stop, .. } = &found.comparison;
    let Some((lengths, unit)) = &found.lengths else {
        let all = format!("{yes} on all words, of every length");
        return if stop.is_none() { all } else { NOTHING_COMPARED.to_owned() };
    };
    let inputs = if *unit == "constructors" { "inputs" } else { "words" };
    let up_to = |most| format!("all {inputs} of {} to {most} {unit}", lengths.start());
    match (stop, agree_up_to) {
        (None, _) => format!("{yes} on {}", up_to(lengths.end())),
        (Some(_), Some(length)) => format!("unknown: {so_far} on {}", up_to(length)),
        (Some(_), None) => NOTHING_COMPARED.to_owned(),
    }
}

const NOTHING_COMPARED: &str = "unknown: no length was compared in full";

pub fn empty_word_note(found: &Equivalence) -> Option<String> {
    let [_, accepting, _] = found.witness(found.on_empty_word.as_ref()?)?;
    Some(format!(
        "note: they differ on the empty word, which only {accepting} accepts; `--min-length 0` includes it\n"
    ))
}

pub fn verification(found: &Verification) -> String {
    match (found.valid, found.step) {
        (None, _) => "unknown".to_owned(),
        (Some(true), _) => format!("valid: {}", found.reason),
        (_, Some(step)) => format!("invalid at step {step}: {}", found.reason),
        (_, None) => format!("invalid: {}", found.reason),
    }
}

/// `unit` is what a word is made of, and `dropped` how many transitions the machine has lost.
pub fn machine_check(check: &MachineCheck, unit: &str, dropped: usize) -> String {
    let MachineCheck { findings, length, .. } = check;
    let mut lines = Vec::new();
    if dropped > 0 {
        let dropped = counted(dropped, "transition");
        lines.push(format!(
            "this is of the machine without the {dropped} that `--duplicates` dropped"
        ));
    }
    lines.extend(findings.iter().map(Finding::to_string));
    if *length > 0 && !matches!(findings.last(), Some(Finding::Disagreement { .. })) {
        let within = if findings.is_empty() { "" } else { ", as far as the bound lets it run" };
        let longest = counted(*length, unit);
        lines.push(format!(
            "the program agrees with the machine on all words of 1 to {longest}{within}"
        ));
    }
    lines.iter().map(|line| format!("check: {line}\n")).collect()
}
