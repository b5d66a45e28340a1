//! Small pieces of wording.

/// About how long the brief text of a value or a call may be.
pub const TEXT_LENGTH: usize = 80;

/// `text`, cut to about `limit` bytes.
pub fn shortened(text: &str, limit: usize) -> String {
    if text.len() <= limit {
        text.to_owned()
    } else {
        format!("{}…", &text[..text.floor_char_boundary(limit)])
    }
}

/// A piece of the user's text as a message shows it.
pub fn quoted(text: &str) -> String {
    format!("`{}`", visible(&shortened(text, TEXT_LENGTH)))
}

/// A word of a language as a sentence shows it, cut to about `limit` bytes.
pub fn quoted_word(word: &str, limit: usize) -> String {
    match word {
        "" => "the empty word".to_owned(),
        _ => format!("`{}`", visible(&shortened(word, limit))),
    }
}

/// `count` and a noun that takes an `s`.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The `shown` items as "a, b and c", or as "a, b and 5 more" if some are `left_out`.
pub fn joined(mut shown: Vec<String>, left_out: usize) -> String {
    shown.extend((left_out > 0).then(|| format!("{left_out} more")));
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// The words of `text` on one line, but no more of them than a brief text can show.
pub fn first_words(text: &str) -> String {
    Vec::from_iter(text.split_whitespace().take(TEXT_LENGTH)).join(" ")
}

/// A size as people read it.
pub fn show_bytes(bytes: usize) -> String {
    match bytes as f64 {
        size if bytes >= 1 << 30 => format!("{:.1} GiB", size / f64::from(1 << 30)),
        size if bytes >= 1 << 20 => format!("{:.1} MiB", size / f64::from(1 << 20)),
        size => format!("{:.1} KiB", size / 1024.0),
    }
}

/// Spells out each character that a terminal would obey, or that XML forbids or changes.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The same, but it keeps line breaks and tabs.
pub fn printable(text: &str) -> String {
    let line = |line: &str| Vec::from_iter(line.split('\t').map(visible)).join("\t");
    Vec::from_iter(text.split('\n').map(line)).join("\n")
}
