//! What the terminal and the page both say of a parse tree, a run, or the point at which a word fails.

use consfree_analysis::internal::{Tape, listed};
use consfree_analysis::{AutomatonRun, Explanation, Impasse, Notation, ParseNode, Place, Program};
use consfree_base::wording::{counted, quoted, shortened, visible};

/// How many symbols of a stack are shown, and how many states at an impasse.
const MAX_STACK: usize = 24;
const MAX_STATES: usize = 12;
/// How long the text of some letters, or of a rule, may be.
const MAX_TEXT: usize = 60;

/// An explanation in the terms of an automaton, a grammar or an expression.
pub(crate) enum Retold {
    /// The root is the last.
    Tree(Vec<ParseNode>),
    Run {
        headings: Vec<&'static str>,
        rows: Vec<RunRow>,
    },
    Impasse(Impasse),
}

/// A move, and what it leads to.
pub(crate) struct RunRow {
    /// One for each heading.
    pub cells: Vec<String>,
    pub note: String,
    pub place: Place,
    /// Where in the word it starts and ends.
    pub positions: [usize; 2],
}

impl RunRow {
    /// Each cell that is not empty, after its heading.
    pub fn filled_cells<'a>(
        &'a self,
        headings: &'a [&str],
    ) -> impl Iterator<Item = (&'a str, &'a String)> {
        headings.iter().copied().zip(&self.cells).filter(|(_, cell)| !cell.is_empty())
    }
}

impl Retold {
    /// `None` for a program of rules, and for a query that is not `start` on a word.
    pub fn of(program: &Program, found: &Explanation, tape: Option<&Tape>) -> Option<Self> {
        let tape = tape.filter(|_| found.stop.is_none())?;
        match (&found.proof, &found.dead_ends) {
            (Some(proof), _) => (proof.parse_tree().map(Self::Tree)).or_else(|| {
                let run = proof.run()?;
                Some(if program.notation() == Notation::Expression {
                    matches(run, tape)
                } else {
                    moves(run, tape)
                })
            }),
            (None, Some(ends)) if found.results.is_empty() => ends.impasse().map(Self::Impasse),
            _ => None,
        }
    }

    pub fn headline(&self, program: &Program, tape: &Tape) -> String {
        match self {
            Self::Tree(nodes) => {
                format!(
                    "{} derives the word, by this parse tree.\n",
                    visible(&nodes[nodes.len() - 1].nonterminal)
                )
            }
            Self::Run { .. } if program.notation() == Notation::Expression => {
                "The expression matches the word.\n".to_owned()
            }
            Self::Run { rows, .. } => {
                format!("The automaton accepts the word, in {}.\n", counted(rows.len() - 1, "move"))
            }
            Self::Impasse(impasse) => rejection(impasse, program, tape),
        }
    }
}

/// Some letters of the word, or ε.
pub(crate) fn letters(tape: &Tape, positions: std::ops::Range<usize>) -> String {
    let names = tape.letters[positions]
        .iter()
        .take(MAX_TEXT)
        .map(|&it| tape.alphabet[it as usize].as_str());
    match shortened(&Vec::from_iter(names).join(tape.separator), MAX_TEXT - 1) {
        text if text.is_empty() => "ε".to_owned(),
        text if text.trim().is_empty() => quoted(&text),
        text => visible(&text),
    }
}

pub(crate) fn rule(node: &ParseNode) -> String {
    visible(&shortened(&node.rule, 2 * MAX_TEXT))
}

/// The states of an expression are nobody's, so only what matches each letter is shown.
fn matches(run: AutomatonRun, tape: &Tape) -> Retold {
    let rows = run.moves.into_iter().filter(|it| !it.letters.is_empty()).map(|it| {
        let start = it.place.start();
        let line = if start.line == 1 { String::new() } else { format!("line {}, ", start.line) };
        RunRow {
            cells: vec![
                letters(tape, it.letters.clone()),
                visible(&shortened(it.place.text(), MAX_TEXT)),
            ],
            note: format!("{line}column {}", start.column),
            place: it.place,
            positions: [it.letters.start, it.letters.end],
        }
    });
    Retold::Run { headings: vec!["read", "by"], rows: rows.collect() }
}

fn moves(AutomatonRun { state, place, stack, moves, .. }: AutomatonRun, tape: &Tape) -> Retold {
    let headings = ["read", "state", "stack"][..2 + usize::from(stack.is_some())].to_vec();
    let is_long = |symbol: &String| symbol.chars().count() > 1;
    let has_long_symbols = stack.iter().chain(moves.iter().flat_map(|it| &it.pushes)).any(is_long);
    let cells = |read: String, state: &str, stack: &[String]| {
        let top = stack.iter().rev().take(MAX_STACK).map(String::as_str);
        let top = Vec::from_iter(top.chain((stack.len() > MAX_STACK).then_some("…")));
        let stack = if top.is_empty() {
            "ε".to_owned()
        } else {
            top.join(if has_long_symbols { " " } else { "" })
        };
        [read, visible(state), visible(&stack)][..headings.len()].to_vec()
    };
    let mut stack = Vec::from_iter(stack);
    let mut rows = vec![RunRow {
        cells: cells(String::new(), &state, &stack),
        note: "the start".to_owned(),
        place,
        positions: [0; 2],
    }];
    for it in moves {
        stack.truncate(stack.len() - it.pops.len());
        stack.extend(it.pushes.into_iter().rev());
        rows.push(RunRow {
            cells: cells(letters(tape, it.letters.clone()), &it.state, &stack),
            note: it.place.brief(),
            place: it.place,
            positions: [it.letters.start, it.letters.end],
        });
    }
    Retold::Run { headings, rows }
}

fn rejection(
    Impasse { position, letters: wanted, could_end, states, .. }: &Impasse,
    program: &Program,
    tape: &Tape,
) -> String {
    let (way, at_end) = match program.notation() {
        Notation::Grammar => ("derivation", "it ends before any derivation is finished"),
        Notation::Expression => ("match", "it ends before any match is finished"),
        Notation::FiniteAutomaton => ("run", "no run on it ends in a final state"),
        _ => ("run", "no run accepts once it has read it"),
    };
    let mut text = "The word is rejected: ".to_owned();
    text += &match tape.letters.get(*position) {
        Some(&letter) => {
            let found = tape.alphabet[letter as usize].as_str();
            let found = if found.len() > 2 && found.starts_with('`') {
                visible(found)
            } else {
                listed([found])
            };
            format!("no {way} gets past the {found} at position {position}.\n")
        }
        None => format!("{at_end}.\n"),
    };
    if !states.is_empty() {
        let shown = states.iter().take(MAX_STATES).map(|it| {
            let top = match &it.top {
                Some(top) => format!(" with {} on top", quoted(top)),
                None if program.notation() == Notation::PushdownAutomaton => {
                    " with an empty stack".to_owned()
                }
                None => String::new(),
            };
            format!("{} (line {}){top}", quoted(&it.name), it.line)
        });
        let more =
            (states.len() > MAX_STATES).then(|| format!("{} more", states.len() - MAX_STATES));
        text += &format!(
            "There the automaton is in {}.\n",
            Vec::from_iter(shown.chain(more)).join(", or ")
        );
    }
    text + &match (&wanted[..], could_end) {
        ([], false) => "Nothing can follow there.\n".to_owned(),
        ([], true) => "The word would have to end there.\n".to_owned(),
        ([only], false) => format!("Only {} can come next.\n", listed([only])),
        (_, false) => format!("The letters that can come next are {}.\n", listed(wanted)),
        (_, true) => format!(
            "The word could end there, or go on with {}{}.\n",
            if wanted.len() > 1 { "one of " } else { "" },
            listed(wanted)
        ),
    }
}
