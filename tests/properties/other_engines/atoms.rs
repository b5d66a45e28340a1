//! Runs another engine, and reads what it derived back into values.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::process::Command;
use std::time::{Duration, Instant};

use consfree::{Dialect, Value, ValueKind};

/// Only closures that nest without bound may take longer.
const PATIENCE: Duration = Duration::from_secs(20);

/// A name as it is inside a relation's or a closure's.
pub fn stem(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        '_' | '.' | '\'' => "_".to_owned(),
        _ => format!("u{:x}", u32::from(c)),
    };
    name.chars().map(spell).collect()
}

/// A text that is the same for one value, whichever engine has it.
pub fn canonical(value: &Value) -> String {
    let parts: Vec<_> = value.parts().iter().map(canonical).collect();
    let name = match (value.kind(), value.name().unwrap_or_default()) {
        (ValueKind::Pair, _) => "pair".to_owned(),
        (ValueKind::Closure, name) => format!("closure{}_{}", parts.len(), stem(&name)),
        _ if parts.is_empty() => value.to_string(),
        (_, name) if name == "::" && value.items().is_some() => "cons".to_owned(),
        (_, name) => format!("is_{}", stem(&name)),
    };
    applied(&name, &parts)
}

fn applied(name: &str, parts: &[String]) -> String {
    if parts.is_empty() { name.to_owned() } else { format!("{name}({})", parts.join(",")) }
}

/// A name, and the terms that it is applied to. A string is a name, and a number is `#` and its digits.
struct Term(String, Vec<Term>);

/// Reads one term from the start of `text`. Soufflé writes its symbols without quotes.
fn term(text: &mut &str) -> Term {
    let mut name = String::new();
    let mut chars = text.trim_start_matches([' ', '$']).chars();
    if chars.as_str().starts_with('"') {
        chars.next();
        while let Some(c) = chars.next().filter(|&c| c != '"') {
            name.extend(if c == '\\' { chars.next() } else { Some(c) });
        }
    } else {
        while name.matches('`').count() % 2 == 1
            || chars.as_str().starts_with(|c| !"(), \t\n".contains(c))
        {
            name.extend(chars.next());
        }
        if name.parse::<u32>().is_ok() && super::dialect() == Dialect::Clingo {
            name.insert(0, '#');
        }
    }
    *text = chars.as_str();
    let mut parts = Vec::new();
    while let Some(rest) = text.strip_prefix(if parts.is_empty() { '(' } else { ',' }) {
        *text = rest;
        parts.push(term(text));
    }
    *text = if parts.is_empty() { text } else { &text[1..] };
    if name == "Data" { parts.remove(0) } else { Term(name, parts) }
}

/// The rows of each relation, as canonical texts.
pub struct Model(BTreeMap<String, BTreeSet<Vec<String>>>);

impl Model {
    /// `None` if the engine does not stop.
    pub fn of(datalog: &str, dialect: Dialect) -> Option<Self> {
        let atoms =
            if dialect == Dialect::Clingo { by_clingo(datalog) } else { by_souffle(datalog) }?;
        let is_data = |atom: &&Term| atom.0 == "cons" || atom.0.starts_with("is_");
        let data: BTreeMap<_, _> =
            atoms.iter().filter(is_data).map(|it| (it.1[0].0.as_str(), it)).collect();
        let mut relations: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for Term(name, columns) in &atoms {
            if name == "accepted"
                || name.starts_with("result")
                || (name.starts_with("call_") && !datalog.contains("covers("))
            {
                relations
                    .entry(name.clone())
                    .or_default()
                    .insert(columns.iter().map(|it| decoded(it, &data)).collect());
            }
        }
        Some(Self(relations))
    }

    pub fn has(&self, relation: &str, row: &[String]) -> bool {
        self.0.get(relation).is_some_and(|rows| rows.contains(row))
    }

    pub fn results_of(&self, relation: &str, arguments: &[String]) -> BTreeSet<String> {
        let rows =
            self.0.get(relation).into_iter().flat_map(|rows| rows.range(arguments.to_vec()..));
        rows.take_while(|row| row.starts_with(arguments))
            .map(|row| row[arguments.len()].clone())
            .collect()
    }
}

fn decoded(term: &Term, data: &BTreeMap<&str, &Term>) -> String {
    let (name, parts) =
        data.get(term.0.as_str()).map_or((&term.0, &term.1[..]), |it| (&it.0, &it.1[1..]));
    applied(name, &Vec::from_iter(parts.iter().map(|part| decoded(part, data))))
}

fn by_clingo(datalog: &str) -> Option<Vec<Term>> {
    let shows_all = datalog.replace("#show result/1.\n#show accepted/0.\n", "");
    let output =
        run(Command::new("clingo").args(["--verbose=0", "--warn=no-atom-undefined"]), &shows_all)?;
    let (mut rest, mut atoms) =
        (output.strip_suffix("\nSATISFIABLE\n").expect(&output), Vec::new());
    while !rest.is_empty() {
        atoms.push(term(&mut rest));
    }
    Some(atoms)
}

fn by_souffle(datalog: &str) -> Option<Vec<Term>> {
    let declared =
        datalog.lines().filter_map(|line| line.strip_prefix(".decl ")?.split('(').next());
    let others = declared.filter(|&name| name != "result" && name != "accepted");
    let outputs: String = others.map(|name| format!(".output {name}\n")).collect();
    let output = run(Command::new("souffle").arg("-D-"), &(datalog.to_owned() + &outputs))?;
    let mut atoms = Vec::new();
    for table in output.split("---------------\n").skip(1) {
        let mut pieces = table.split("===============\n");
        let name = pieces.next().unwrap().lines().next().unwrap();
        for row in pieces.next().unwrap().lines() {
            let cells = row.split('\t').filter(|&cell| cell != "()");
            atoms.push(Term(name.to_owned(), cells.map(|mut cell| term(&mut cell)).collect()));
        }
    }
    Some(atoms)
}

/// What the engine prints for the program. It must have nothing to complain of.
fn run(command: &mut Command, datalog: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let [program, out, errors] = ["program.dl", "out", "errors"].map(|it| folder.path().join(it));
    std::fs::write(&program, datalog).unwrap();
    command.arg(program).stdout(File::create(&out).unwrap()).stderr(File::create(&errors).unwrap());
    let (mut child, started) =
        (command.spawn().expect("the engine is on the PATH"), Instant::now());
    while child.try_wait().unwrap().is_none() {
        if started.elapsed() > PATIENCE {
            child.kill().and_then(|()| child.wait()).unwrap();
            return None;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    assert_eq!(std::fs::read_to_string(errors).unwrap(), "", "for\n{datalog}");
    Some(std::fs::read_to_string(out).unwrap())
}
