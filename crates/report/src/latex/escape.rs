//! Any text as LaTeX that prints it, and does nothing else.
//!
//! Only the fonts that every installation has are used. A character that they lack is shown by its
//! code, as ⟨U+4E2D⟩, so that different names stay different.

use unicode_normalization::UnicodeNormalization;

const GREEK: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta \
    ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi \
    ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega";
const SIGNS: &str = "→ to ← leftarrow ↔ leftrightarrow ⇒ Rightarrow ⇐ Leftarrow ↑ uparrow \
    ↓ downarrow × times · cdot ∘ circ • bullet ± pm ÷ div ¬ neg ∧ wedge ∨ vee ∩ cap ∪ cup ⊕ oplus \
    ⊗ otimes ⊔ sqcup ≤ leq ≥ geq ≠ neq ≈ approx ≡ equiv ∈ in ⊆ subseteq ⊂ subset ⊢ vdash ⊣ dashv \
    ⊤ top ⊥ bot ∀ forall ∃ exists ∅ emptyset ∞ infty ⟨ langle ⟩ rangle … ldots ♯ sharp ⋆ star";
const LETTERS: &str = "ß ss æ ae Æ AE œ oe Œ OE ø o Ø O";
/// Each combining accent that typewriter type has too, with its command.
const ACCENTS: &str = "\u{300} ` \u{301} ' \u{302} ^ \u{303} ~ \u{304} = \u{306} u \u{308} \" \
    \u{30a} r \u{30c} v \u{327} c";

fn command(table: &'static str, wanted: char) -> Option<&'static str> {
    let mut words = table.split_whitespace();
    std::iter::from_fn(|| words.next().zip(words.next()))
        .find(|(key, _)| key.starts_with(wanted))
        .map(|(_, command)| command)
}

/// For text mode, in any font.
pub(super) fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut previous = None;
    for c in text.chars() {
        match c {
            // TeX would join two of these into one.
            ' ' if previous == Some(c) => out += "\\ ",
            '-' | ',' if previous == Some(c) => out.extend(['{', '}', c]),
            '#' | '%' | '&' | '_' => out.extend(['\\', c]),
            '\\' | '{' | '}' | '$' | '^' | '~' | '<' | '>' | '|' | '"' => {
                out += &format!("\\texttt{{\\symbol{{{}}}}}", u32::from(c));
            }
            '\'' => out += "\\ensuremath{'}",
            '`' => out += "\\`{}",
            ' '..='~' => out.push(c),
            _ => out += &beyond_ascii(c).unwrap_or_else(|| by_code(c)),
        }
        previous = Some(c);
    }
    out
}

/// The same for a message, with what it has in backticks in typewriter type.
pub(super) fn sentence(text: &str) -> String {
    let part = |(at, part): (usize, &str)| match at % 2 {
        0 => escape(part),
        _ => format!("\\texttt{{{}}}", escape(part)),
    };
    let line = |line: &str| String::from_iter(line.split('`').enumerate().map(part));
    Vec::from_iter(text.lines().map(line)).join("\n")
}

fn beyond_ascii(c: char) -> Option<String> {
    if let Some(name) = command(GREEK, c).or_else(|| command(SIGNS, c)) {
        return Some(format!("\\ensuremath{{\\{name}}}"));
    } else if let Some(name) = command(LETTERS, c) {
        return Some(format!("\\{name}{{}}"));
    } else if ('₀'..='₉').contains(&c) {
        return Some(format!("\\ensuremath{{_{}}}", u32::from(c) - u32::from('₀')));
    }
    match Vec::from_iter([c].into_iter().nfd())[..] {
        [letter, accent] if letter.is_ascii_alphabetic() => {
            Some(format!("\\{}{{{letter}}}", command(ACCENTS, accent)?))
        }
        _ => None,
    }
}

fn by_code(c: char) -> String {
    format!("\\ensuremath{{\\langle\\mathrm{{U{{+}}{:04X}}}\\rangle}}", u32::from(c))
}

/// About how many characters of typewriter type it takes.
pub(super) fn columns(c: char) -> usize {
    match c {
        ' '..='~' => 1,
        _ if beyond_ascii(c).is_some() => 2,
        _ => 10,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_characters_look_alike_and_all_become_ascii() {
        let mut seen = std::collections::BTreeMap::new();
        // Unicode has second codes for a few letters, such as the one for ångström.
        for c in ('\0'..='\u{30ff}').filter(|&it| [it].into_iter().nfc().eq([it])) {
            let escaped = escape(&c.to_string());
            assert!(escaped.bytes().all(|it| (b' '..=b'~').contains(&it)), "{c:?}");
            assert_eq!(seen.insert(escaped, c), None, "{c:?}");
        }
        assert_eq!(escape("é_λ--\\"), r"\'{e}\_\ensuremath{\lambda}-{}-\texttt{\symbol{92}}");
    }
}
