//! The page for `explain`: a proof or some dead ends, beside the word and the source.

use askama::Template;
use consfree_analysis::internal::{Legend, Tape};
use consfree_analysis::{Call, DeadEnds, Explanation, ParseChild, ParseNode, Program, Proof};
use serde::Serialize;

use super::beside::{LegendData, Mark, marks};
use super::frame::Frame;
use super::script::script;
use crate::outline::{
    Branches, Folded, Furthest, call_and_result, dead_ends, left_out, loops, rule,
};
use crate::retold::{self, Retold};
use crate::text::proof::{self, Depth};
use crate::text::why_not;

/// How many dead ends of each kind are listed.
const MAX_DEAD_ENDS: usize = 100;
/// How many levels of a proof the page has as plain text.
const TEXT_DEPTH: usize = 3;

#[derive(Template)]
#[template(path = "proof.html")]
struct ProofPage<'a> {
    frame: Frame<'a>,
    /// The same words as on the terminal.
    summary: String,
    /// The limit that left the answer unknown.
    stop: Option<String>,
    kind: Kind,
    /// How many dead ends of each kind the tree lacks.
    left_out: Vec<String>,
    /// What stands in for the tree and the tape without JavaScript.
    as_text: String,
    data: Data,
    script: String,
}

/// What the rows of the page are.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Proof,
    DeadEnds,
    ParseTree,
    Run,
    Impasse,
}

/// `proof.js` has the same types.
#[derive(Default, Serialize)]
struct Data {
    roots: Vec<usize>,
    rows: Vec<Row>,
    legend: LegendData,
    /// What is marked in the word while no row is chosen.
    marks: Vec<Mark>,
}

#[derive(Default, Serialize)]
struct Row {
    text: String,
    note: String,
    /// The first and last line to light.
    lines: [usize; 2],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<usize>,
    /// The tail call.
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    marks: Vec<Mark>,
    /// Whether it stays folded until it is asked for.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    closed: bool,
}

/// The calls of the `hidden` symbols start folded, as the prelude's do.
pub fn proof_page(
    program: &Program,
    found: &Explanation,
    hidden: &[String],
) -> askama::Result<String> {
    let mut builder = RowBuilder {
        frame: Frame::new(program),
        legend: Legend::new(found),
        data: Data::default(),
    };
    let retold = Retold::of(program, found, builder.legend.tape.as_ref());
    let (mut left_out, mut kind) = (Vec::new(), Kind::DeadEnds);
    let summary = match (retold.as_ref().zip(builder.legend.tape.clone()), &found.proof) {
        (Some((retold, tape)), _) => {
            kind = builder.retold(retold, &tape, hidden);
            retold.headline(program, &tape)
        }
        (None, Some(proof)) => proof::headline(found, proof, &builder.legend),
        (None, None) => {
            why_not::headline(found, &builder.legend) + &why_not::remarks(found, program)
        }
    };
    if retold.is_none() {
        if let Some(proof) = found.proof.as_ref().or(found.proof_instead.as_ref()) {
            builder.proof(proof, hidden);
            kind = Kind::Proof;
        }
        left_out.extend(dead_ends(found).into_iter().flat_map(|ends| builder.dead_ends(ends)));
    }
    let RowBuilder { frame, legend, mut data } = builder;
    data.legend = LegendData::new(legend, &frame);
    let depth = if retold.is_some() { Depth::Default } else { Depth::Levels(TEXT_DEPTH) };
    let mut text = Vec::new();
    proof::write(&mut text, found, program, &proof::View { depth, hidden })?;
    let as_text = frame.without_folders(String::from_utf8_lossy(&text).into_owned());
    let stop = found.stop.as_ref().map(|it| it.diagnostic().message().to_owned());
    let script = script(&[include_str!("beside.js"), include_str!("proof.js")], "showProof");
    ProofPage { frame, summary, stop, kind, left_out, as_text, data, script }.render()
}

struct RowBuilder<'a> {
    frame: Frame<'a>,
    legend: Legend<'a>,
    data: Data,
}

impl RowBuilder<'_> {
    /// Adds a row for each step, at the step's own index. A helper's row stays empty.
    fn proof(&mut self, proof: &Proof, hidden: &[String]) {
        let branches = |premises, tail_call| {
            Branches::new(proof, premises, tail_call, |it| it.call().is_local())
        };
        self.data.roots = branches(proof.premises(), None).children;
        // From the query down, so that names are numbered about as they are met.
        for step in (0..proof.steps().len()).rev().map(|index| proof.step(index)) {
            let call = step.call();
            if call.is_local() {
                self.data.rows.push(Row::default());
                continue;
            }
            let closed =
                call.is_from_prelude() || hidden.iter().any(|name| name == call.function());
            let branches = branches(step.premises(), step.tail_call().filter(|_| !closed));
            let row = Row {
                text: call_and_result(&self.legend, step),
                note: rule(proof, step, &branches),
                lines: self.frame.lines(&branches.alternative(proof).unwrap_or(step).place()),
                marks: marks(&self.legend, &call, Some(step.result())),
                children: branches.children,
                next: branches.next,
                closed,
            };
            self.add(row);
        }
        self.data.rows.reverse();
    }

    fn retold(&mut self, retold: &Retold, tape: &Tape, hidden: &[String]) -> Kind {
        match retold {
            Retold::Tree(nodes) => {
                let mut rows = Vec::new();
                for node in nodes {
                    let row = self.node(node, &rows, tape);
                    rows.push(self.add(Row { closed: hidden.contains(&node.nonterminal), ..row }));
                }
                self.data.roots.extend(rows.pop());
                Kind::ParseTree
            }
            Retold::Run { headings, rows } => {
                for row in rows {
                    let cells = row.filled_cells(headings);
                    let text =
                        Vec::from_iter(cells.map(|(heading, cell)| format!("{heading} {cell}")))
                            .join(", ");
                    let (lines, marks) = (self.frame.lines(&row.place), stretch(row.positions));
                    let index = self.add(Row {
                        text,
                        note: row.note.clone(),
                        lines,
                        marks,
                        ..Row::default()
                    });
                    self.data.roots.push(index);
                }
                Kind::Run
            }
            Retold::Impasse(impasse) => {
                self.data.marks.push((impasse.position, 1));
                Kind::Impasse
            }
        }
    }

    /// `rows` has those of the earlier nodes. Its letters get rows of their own.
    fn node(&mut self, node: &ParseNode, rows: &[usize], tape: &Tape) -> Row {
        let lines = self.frame.lines(&node.place);
        let children = node.children.iter().map(|child| match *child {
            ParseChild::Node(index) => rows[index],
            ParseChild::Letter(at) => {
                let (text, marks) = (retold::letters(tape, at..at + 1), stretch([at, at + 1]));
                self.add(Row { text, lines, marks, ..Row::default() })
            }
            _ => unreachable!("a child is a node or a letter"),
        });
        Row {
            children: children.collect(),
            text: retold::rule(node),
            note: format!(
                "{}, derives {}",
                node.place.brief(),
                retold::letters(tape, node.letters.clone())
            ),
            lines,
            marks: stretch([node.letters.start, node.letters.end]),
            ..Row::default()
        }
    }

    /// Adds a root for each dead end, with the calls that led to it as its children. Returns notes on
    /// how many are left out.
    fn dead_ends(&mut self, ends: &DeadEnds) -> Vec<String> {
        let stuck = Furthest::of(ends.stuck(), MAX_DEAD_ENDS, &self.legend);
        let looping = Furthest::of(loops(ends), MAX_DEAD_ENDS, &self.legend);
        let counts = [(stuck.left_out, "that match no rule"), (looping.left_out, "that only loop")];
        let stuck = stuck.shown.into_iter().map(|end| (end, true));
        for (end, is_stuck) in stuck.chain(looping.shown.into_iter().map(|end| (end, false))) {
            let children = Vec::from_iter(end.path.iter().map(|caller| {
                let row = match caller {
                    Folded::Item(call) => Row { note: "led to it".to_owned(), ..self.call(call) },
                    Folded::LeftOut(count) => Row { text: left_out(*count), ..Row::default() },
                };
                self.add(row)
            }));
            let note = match (is_stuck, end.fault.is_local()) {
                (true, true) => end.cause(&self.legend),
                (true, false) => "matches no rule".to_owned(),
                (false, _) => "only loops".to_owned(),
            };
            let lines = self.frame.lines(&end.fault.rules());
            let row = Row { note, children, closed: true, lines, ..self.call(&end.call) };
            let index = self.add(row);
            self.data.roots.push(index);
        }
        let some = counts.into_iter().filter(|&(count, _)| count > 0);
        some.map(|(count, kind)| format!("{count} more of the calls {kind}")).collect()
    }

    fn call(&mut self, call: &Call) -> Row {
        Row {
            text: self.legend.call(call),
            lines: self.frame.lines(&call.rules()),
            marks: marks(&self.legend, call, None),
            ..Row::default()
        }
    }

    fn add(&mut self, row: Row) -> usize {
        let [text, note] = [row.text, row.note].map(|it| self.frame.without_folders(it));
        self.data.rows.push(Row { text, note, ..row });
        self.data.rows.len() - 1
    }
}

/// The [`Row::marks`] for where some letters start and end.
fn stretch([start, end]: [usize; 2]) -> Vec<Mark> {
    vec![(start, 1), (end, 0)]
}
