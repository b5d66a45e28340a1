//! A language, in a few sentences.

use std::io::{self, Write};

use consfree_analysis::Description;
use consfree_analysis::internal::listed;
use consfree_base::wording::counted;

pub fn write(out: &mut dyn Write, found: &Description) -> io::Result<()> {
    let sentences =
        [family(found), size(found), first_word(found), other_words(found), states(found)];
    sentences.into_iter().flatten().try_for_each(|sentence| writeln!(out, "{sentence}"))
}

fn family(found: &Description) -> Option<String> {
    let letters = match found.letters.len() {
        0 => "no letters".to_owned(),
        1 => format!("the letter {}", listed(&found.letters)),
        _ => format!("the letters {}", listed(&found.letters)),
    };
    Some(match (found.family, &found.reason) {
        (Some(family), _) => format!("The language is {family}, over {letters}."),
        (None, reason) => format!(
            "The language is over {letters}. It is not known to be regular or context-free ({}).",
            reason.as_ref()?.cause
        ),
    })
}

fn size(found: &Description) -> Option<String> {
    Some(match (found.empty, found.finite, &found.count) {
        (Some(true), ..) => "It is empty.".to_owned(),
        (_, _, Some(count)) => format!("It is finite, with {}.", counted(count, "word")),
        (_, Some(true), None) => "It is finite, but its words were not counted.".to_owned(),
        (_, Some(false), _) => "It is infinite.".to_owned(),
        (_, None, _) => "Whether it is finite is not known.".to_owned(),
    })
}

fn first_word(found: &Description) -> Option<String> {
    Some(match (found.empty, &found.shortest, found.searched_up_to) {
        (Some(true), ..) => return None,
        (_, Some(word), _) => format!("Its shortest word is {}.", shown(word)),
        (Some(false), None, _) => "It has a word, but the shortest was not found.".to_owned(),
        (None, None, Some(length)) => {
            format!(
                "Whether it is empty is not known: it has no word of up to {}.",
                counted(length, "letter")
            )
        }
        (None, None, None) => "Whether it is empty is not known.".to_owned(),
    })
}

fn other_words(found: &Description) -> Option<String> {
    Some(match (found.universal, &found.shortest_rejected, found.searched_up_to) {
        _ if found.empty == Some(true) => return None,
        (Some(true), ..) => "It is universal: it has every word.".to_owned(),
        (_, Some(word), _) => {
            format!("It is not universal: the shortest word that it lacks is {}.", shown(word))
        }
        (Some(false), None, _) => "It is not universal.".to_owned(),
        (None, None, Some(length)) => {
            format!(
                "Whether it is universal is not known: it has every word of up to {}.",
                counted(length, "letter")
            )
        }
        (None, None, None) => "Whether it is universal is not known.".to_owned(),
    })
}

fn states(found: &Description) -> Option<String> {
    Some(format!("Its minimal automaton has {}.", counted(found.states?, "state")))
}

/// In quotes, so that it is plain where a word of dots or spaces ends.
fn shown(word: &str) -> String {
    if word.is_empty() { "the empty word".to_owned() } else { format!("`{word}`") }
}
