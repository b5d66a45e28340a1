//! The page for `explain`: a proof or some dead ends, beside the word and the source.

use std::collections::BTreeMap;

use askama::Template;
use consfree_analysis::internal::Legend;
use consfree_analysis::{Call, DeadEnds, Explanation, Program, Proof, Value};
use serde::Serialize;

use super::frame::Frame;
use crate::outline::{Branches, Impasse, claim, dead_ends, left_out, loops, rule};
use crate::text::{proof, why_not};

/// How many dead ends of each kind are listed.
const MAX_DEAD_ENDS: usize = 100;

#[derive(Template)]
#[template(path = "proof.html")]
struct Page<'a> {
    frame: Frame<'a>,
    /// The same words as on the terminal.
    summary: String,
    is_proof: bool,
    data: Data,
}

/// `proof.js` has the same types.
#[derive(Default, Serialize)]
struct Data {
    roots: Vec<usize>,
    rows: Vec<Row>,
    /// The value of each name.
    names: BTreeMap<String, String>,
    tape: Option<Tape>,
}

#[derive(Serialize)]
struct Tape {
    name: String,
    alphabet: Vec<String>,
    letters: Vec<u32>,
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
    /// A position in the word, and the argument that points there, from 1; 0 is the result.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    marks: Vec<(usize, usize)>,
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
    let mut builder =
        Builder { frame: Frame::new(program), legend: Legend::new(found), data: Data::default() };
    let summary = match &found.proof {
        Some(proof) => proof::headline(found, proof, &mut builder.legend),
        None => why_not::headline(found, &mut builder.legend) + &why_not::remarks(found, program),
    };
    found.proof.iter().for_each(|proof| builder.proof(proof, hidden));
    if let Some(ends) = dead_ends(found) {
        builder.dead_ends(ends);
    }
    let Builder { frame, mut legend, mut data } = builder;
    data.names = std::iter::from_fn(|| legend.next_definition())
        .map(|(name, value)| (name, frame.without_folders(value)))
        .collect();
    data.tape =
        legend.tape.map(|it| Tape { name: it.name, alphabet: it.alphabet, letters: it.letters });
    Page { frame, summary, is_proof: found.proof.is_some(), data }.render()
}

struct Builder<'a> {
    frame: Frame<'a>,
    legend: Legend<'a>,
    data: Data,
}

impl Builder<'_> {
    /// A step's row has its index.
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
                text: claim(&mut self.legend, step),
                note: rule(proof, step, &branches),
                lines: self.frame.lines(&branches.alternative(proof).unwrap_or(step).place()),
                marks: self.marks(&call, Some(step.result())),
                children: branches.children,
                next: branches.next,
                closed,
            };
            self.add(row);
        }
        self.data.rows.reverse();
    }

    /// Each has the calls that led to it below it.
    fn dead_ends(&mut self, ends: &DeadEnds) {
        let looping = loops(ends).take(MAX_DEAD_ENDS);
        let stuck = ends.stuck().take(MAX_DEAD_ENDS).map(|end| (end, true));
        for (end, is_stuck) in stuck.chain(looping.map(|end| (end, false))) {
            let end = Impasse::new(end);
            let children = Vec::from_iter(end.path.iter().map(|caller| {
                let row = match caller {
                    Ok(call) => Row { note: "led to it".to_owned(), ..self.call(call) },
                    Err(count) => Row { text: left_out(*count), ..Row::default() },
                };
                self.add(row)
            }));
            let note = match (is_stuck, end.fault.is_local()) {
                (true, true) => end.cause(&mut self.legend),
                (true, false) => "matches no rule".to_owned(),
                (false, _) => "only loops".to_owned(),
            };
            let row = Row {
                note,
                children,
                closed: true,
                lines: self.frame.lines(&end.fault.rules()),
                ..self.call(&end.call)
            };
            let index = self.add(row);
            self.data.roots.push(index);
        }
    }

    fn call(&mut self, call: &Call) -> Row {
        Row {
            text: self.legend.call(call),
            lines: self.frame.lines(&call.rules()),
            marks: self.marks(call, None),
            ..Row::default()
        }
    }

    /// What a lambda has captured is not among its arguments as they are shown.
    fn marks(&self, call: &Call, result: Option<Value>) -> Vec<(usize, usize)> {
        let captured = call.helper().map_or(0, |helper| helper.captured.len());
        let arguments = call.arguments().into_iter().skip(captured).zip(1..);
        let values = arguments.chain(result.map(|it| (it, 0)));
        values
            .flat_map(|(value, number)| {
                self.legend.positions(&value).into_iter().map(move |it| (it, number))
            })
            .collect()
    }

    fn add(&mut self, row: Row) -> usize {
        let [text, note] = [row.text, row.note].map(|it| self.frame.without_folders(it));
        self.data.rows.push(Row { text, note, ..row });
        self.data.rows.len() - 1
    }
}
