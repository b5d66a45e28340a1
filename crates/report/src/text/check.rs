//! The verdict on one program, or on many.

use std::collections::BTreeMap;
use std::io::{self, Write};

use consfree_analysis::internal::{Code, quote_name, tally};
use consfree_analysis::{
    Check, Class, Diagnostic, Error, ErrorKind, Family, Notation, Place, Reason,
};
use consfree_base::wording::{counted, quoted, visible};

/// How many letters, states or nonterminals are listed.
const MAX_NAMES: usize = 200;

/// A measure, its value and the cause of that.
pub struct MeasureRow<'c> {
    pub label: String,
    pub value: &'c str,
    pub cause: &'c str,
    pub places: &'c [Place],
}

/// "space bound: none" would seem to contradict a class like PSPACE, so that row is left out. If a
/// call that is not a tail call is the cause, the row says "tail recursive: no" instead.
fn row<'c>(check: &Check, reason: &'c Reason) -> Option<MeasureRow<'c>> {
    let (label, value) = match (reason.measure, check.classification.space_bound) {
        ("space_bound", None) => reason.places.first().map(|_| ("tail recursive", "no"))?,
        (measure, _) => (measure, reason.value.as_str()),
    };
    let Reason { cause, places, .. } = reason;
    Some(MeasureRow { label: label.replace('_', " "), value, cause, places })
}

/// One step on the way to the class: a sentence, and the measures that it rests on.
pub struct Section<'c> {
    pub title: String,
    pub rows: Vec<MeasureRow<'c>>,
}

/// The steps that lead to the class.
pub fn sections(check: &Check) -> Vec<Section<'_>> {
    let Some(kind) = kind(check) else { return steps_to_class(check).into() };
    let is_shown = |it: &&Reason| {
        it.measure == "class"
            || (it.measure == "deterministic" && !check.states.is_empty())
            || (it.measure == "family" && check.class != Class::Regular)
    };
    let rows = check.reasons.iter().filter(is_shown).filter_map(|it| row(check, it)).collect();
    vec![Section { title: format!("It is {kind}"), rows }]
}

/// What a translated program is. The measures of its rules would only describe the translation.
fn kind(check: &Check) -> Option<&'static str> {
    match check.notation {
        Notation::FiniteAutomaton => Some("a finite automaton"),
        Notation::PushdownAutomaton => Some("a pushdown automaton"),
        Notation::Grammar => Some("a context-free grammar"),
        Notation::Expression => Some("a regular expression"),
        _ => None,
    }
}

/// First the bound from the whole program's measures, and then what the entry's shape makes of it.
fn steps_to_class(check: &Check) -> [Section<'_>; 2] {
    let Check { class, classification: measures, .. } = check;
    let [of_whole, of_entry] = [false, true].map(|wanted| {
        let own = check
            .reasons
            .iter()
            .filter(|it| matches!(it.measure, "class" | "degree" | "family") == wanted);
        own.filter_map(|reason| row(check, reason)).collect()
    });
    let first = measures.space_bound.map_or(measures.time_bound.to_string(), |it| it.to_string());
    let reached = match &check.entry {
        Some(entry) => format!("what {} reaches", quote_name(entry)),
        None => "its symbols".to_owned(),
    };
    let outcome = match class {
        _ if class.to_string() == first => format!("leaves it at {class}"),
        Class::Regular => format!("narrows that to {class}"),
        Class::L | Class::NL => format!("narrows that to {class}, as each recursion is linear"),
        Class::Space(_) => {
            format!("narrows that to {class}, as each recursion is linear or shrinks")
        }
        _ => format!("narrows that to {class}, as its types have fewer values"),
    };
    let whole = format!("The measures of the whole program put it in {first}");
    let closer = format!("A closer look at {reached} {outcome}");
    [Section { title: whole, rows: of_whole }, Section { title: closer, rows: of_entry }]
}

/// Its family, unless the class has said as much.
pub(crate) fn family_beyond_class(check: &Check) -> Option<Family> {
    check.family.filter(|_| check.class != Class::Regular)
}

pub fn write(out: &mut dyn Write, check: &Check, with_types: bool) -> io::Result<()> {
    let Check { file, class, symbols, .. } = check;
    let subject = match check.entry.as_deref() {
        Some("start") => "The problem that it decides is".to_owned(),
        Some(entry) => format!("The problem that {} decides is", quote_name(entry)),
        None => "The problems that its symbols decide are".to_owned(),
    };
    let family = family_beyond_class(check).map_or(String::new(), |it| format!("{it}, and "));
    writeln!(out, "{file} is cons-free. {subject} {family}in {class}, an upper bound.")?;
    if check.entry.is_none() && symbols.iter().all(|symbol| symbol.name != "start") {
        writeln!(out, "It has no `start` to give a word to; `--entry NAME` names another symbol.")?;
    }
    for (number, Section { title, rows }) in (1..).zip(sections(check)) {
        let width = rows.iter().map(|row| row.value.len()).max().unwrap_or(0);
        if check.notation.is_translated() {
            writeln!(out, "\n{title}:\n")?;
            write_names(out, check)?;
        } else {
            writeln!(out, "\n{number}. {title}:\n")?;
        }
        for MeasureRow { label, value, cause, .. } in rows {
            writeln!(out, "  {label:16} {value:width$}  {cause}")?;
        }
    }
    if with_types {
        writeln!(out)?;
        for symbol in symbols {
            writeln!(out, "{} : {}", quote_name(&symbol.name), symbol.ty)?;
        }
    }
    Ok(())
}

/// The letters, states and nonterminals, so that a reader sees how the file was read.
fn write_names(out: &mut dyn Write, check: &Check) -> io::Result<()> {
    let letters = check.letters.as_deref().unwrap_or_default();
    if letters.is_empty() {
        writeln!(out, "  {:16} none", "letters")?;
    }
    let lists =
        [("letters", letters), ("states", &check.states), ("nonterminals", &check.nonterminals)];
    for (label, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
        let shown = |name: &String| {
            if name.contains(char::is_whitespace) { quoted(name) } else { visible(name) }
        };
        let mut text = Vec::from_iter(names.iter().take(MAX_NAMES).map(shown)).join(" ");
        if names.len() > MAX_NAMES {
            text += &format!(" … and {} more", names.len() - MAX_NAMES);
        }
        writeln!(out, "  {label:16} {text}")?;
    }
    Ok(())
}

/// The verdict on one line.
pub fn line(file: &str, verdict: &Result<Check, Error>) -> String {
    let error = match verdict {
        Ok(check) => {
            let warnings = tally(&check.warnings);
            let warnings =
                if warnings.is_empty() { warnings } else { format!(" (warnings: {warnings})") };
            let family = family_beyond_class(check).map_or(String::new(), |it| format!("{it}, "));
            return format!("{}: cons-free, {family}in {}{warnings}", check.file, check.class);
        }
        Err(error) => error,
    };
    let faults = error.diagnostics();
    match error.kind() {
        ErrorKind::NotConsFree => format!("{file}: not a cons-free program ({})", tally(faults)),
        ErrorKind::Faulty => format!("{file}: the program has errors ({})", tally(faults)),
        _ => {
            let stops_reading =
                |it: &&Diagnostic| Code::named(it.code()).is_some_and(Code::prevents_verdict);
            let fault = faults.iter().find(stops_reading).unwrap_or(&faults[0]);
            let place = fault.line().map_or(String::new(), |line| format!("line {line}: "));
            format!("{file}: not read ({place}{})", fault.message())
        }
    }
}

/// How many files got each verdict: the classes by their rank, and then the errors.
#[derive(Default)]
pub struct Summary(BTreeMap<Result<Class, ErrorKind>, usize>);

impl Summary {
    pub fn add(&mut self, verdict: &Result<Check, Error>) {
        let class = verdict.as_ref().map(|check| check.class);
        *self.0.entry(class.map_err(Error::kind)).or_default() += 1;
    }

    pub fn line(&self) -> String {
        let parts = self.0.iter().map(|(verdict, count)| match verdict {
            Ok(class) => format!("{count} in {class}"),
            Err(ErrorKind::NotConsFree) => format!("{count} not cons-free"),
            Err(ErrorKind::Faulty) => format!("{count} with errors"),
            Err(_) => format!("{count} not read"),
        });
        let files = counted(self.0.values().sum::<usize>(), "file");
        format!("{files}: {}\n", parts.collect::<Vec<_>>().join(", "))
    }
}
