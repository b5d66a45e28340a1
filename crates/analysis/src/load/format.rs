//! Tells a program's format, and names the neighbouring formats that are not read.

use std::path::Path;

use consfree_rewriting::refuse_string_rewriting;
use consfree_syntax::{Code, Diagnostic, Source, Span};

use super::read::has_suffix;

pub(crate) enum Format {
    Cf,
    Ari,
    Wst,
}

const ENDINGS: [&str; 10] =
    [".cf", ".ari", ".trs", ".suite.toml", ".srs", ".itrs", ".koat", ".smt2", ".ctrs", ".maude"];
/// Those that only a Turing machine's file has.
pub(crate) const MACHINE_ENDINGS: [&str; 3] = [".tm", ".yaml", ".yml"];
const CORA_ENDINGS: [&str; 10] =
    [".cora", ".mstrs", ".strs", ".atrs", ".lctrs", ".lcstrs", ".cfs", ".afs", ".ams", ".afsm"];
const WRITE_AS_ARI: &str = "write the rules, without constraints or lambdas, as an `.ari` file \
                            of format MSTRS or higher-order, or as a `.cf` program";

impl Format {
    /// By the file's ending; failing that, as for standard input, by how its text starts.
    pub fn of(source: &Source) -> Result<Self, Diagnostic> {
        let text = source.text();
        let ends_in = |suffixes: &[&str]| {
            suffixes.iter().any(|suffix| has_suffix(Path::new(source.name()), suffix))
        };
        let (index, first) = (text.lines().map(str::trim).enumerate())
            .find(|(_, line)| !line.is_empty() && !line.starts_with(';'))
            .unwrap_or_default();
        let span = || source.line_span(index + 1);
        let refuse = |what, hint| Err(Diagnostic::unsupported(span(), what).hint(hint));
        let has_sections = first.starts_with('(') && !first.starts_with("(*");
        // WST allows a section of any name, `format` too.
        let has_rules_section = || text.lines().any(|line| line.trim_start().starts_with("(RULES"));

        if ends_in(&[".cf"]) {
            Ok(Self::Cf)
        } else if first.starts_with('<') {
            Err(refuse_xml(text, span()))
        } else if is_json(first) {
            Err(refuse_other(span(), "JSON", "to verify a proof, give the program first"))
        } else if ends_in(&[".suite.toml"]) {
            let hint = "run it as a suite, or give the program that it names";
            Err(refuse_other(span(), "a suite", hint))
        } else if ends_in(&[".ari"]) || (first.starts_with("(format") && !has_rules_section()) {
            Ok(Self::Ari)
        } else if ends_in(&[".srs"]) {
            Err(refuse_string_rewriting(span()))
        } else if ends_in(&[".itrs", ".koat"]) {
            refuse("integer rewriting systems (ITRS and KoAT files)", WRITE_AS_ARI)
        } else if ends_in(&[".smt2"]) {
            refuse("SMT-LIB files", WRITE_AS_ARI)
        } else if has_sections {
            Ok(Self::Wst)
        } else if ends_in(&CORA_ENDINGS) || (ends_in(&[".trs"]) && declares_as_cora(text)) {
            refuse("files in Cora's format", WRITE_AS_ARI)
        } else if ends_in(&[".ctrs"]) {
            refuse("conditional and constrained systems (`.ctrs` files)", WRITE_AS_ARI)
        } else if ends_in(&[".maude"]) {
            refuse("Maude modules", WRITE_AS_ARI)
        } else if ends_in(&[".jff"]) || ends_in(&MACHINE_ENDINGS) {
            // A `.jff` file goes on to JFLAP's reader, even if it is empty and so a valid `.cf`.
            let hint = "`Machine::compile` makes a program from a Turing machine";
            Err(refuse_other(span(), "a Turing machine's file", hint))
        } else if ends_in(&[".trs"]) {
            Ok(Self::Wst)
        } else {
            Ok(Self::Cf)
        }
    }
}

/// Whether its ending or its start shows a format that [`Format::of`] knows, to read or to refuse.
pub(super) fn is_of_named_format(source: &Source) -> bool {
    let (path, text) = (Path::new(source.name()), source.text().trim_start());
    (ENDINGS.iter().chain(&MACHINE_ENDINGS).chain(&CORA_ENDINGS))
        .any(|suffix| has_suffix(path, suffix))
        || is_json(text.lines().next().unwrap_or_default().trim())
        || ["(format", "(RULES", "(VAR"].iter().any(|it| text.contains(it))
}

fn is_json(first_line: &str) -> bool {
    first_line == "{" || first_line.starts_with("{\"")
}

/// Whether some line is like `f :: a -> b`, in a text that is no WST.
fn declares_as_cora(text: &str) -> bool {
    !text.contains("(RULES")
        && text.lines().any(|line| line.split_whitespace().nth(1) == Some("::"))
}

fn refuse_xml(text: &str, span: Span) -> Diagnostic {
    if text.contains("<problem") || text.contains("<trs") {
        Diagnostic::unsupported(span, "rewriting systems in the XTC format (XML)").hint(
            "convert it to `.ari` or `.trs`; the termination database is also published as ARI",
        )
    } else {
        Diagnostic::unsupported(span, "XML files")
            .hint("the only XML format that is read is JFLAP's")
    }
}

fn refuse_other(span: Span, what: &str, hint: &str) -> Diagnostic {
    Diagnostic::error(Code::Unsupported, span, format!("this is {what}, not a program")).hint(hint)
}
