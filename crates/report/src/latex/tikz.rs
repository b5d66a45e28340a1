//! An automaton for TikZ's `automata` library.

use std::f64::consts::{PI, TAU};
use std::io::{self, Write};

use consfree_analysis::internal::{Code, placeless};
use consfree_analysis::{Automaton, Error};

use super::formula::Formula;
use super::{Wrapping, write_fitted};
use crate::automaton::labels::{ArrowLabel, edges};
use crate::automaton::layout::{Arrow, Drawing};

/// Nobody could read more, and TeX holds a whole picture in memory.
const MAX_STATES: usize = 300;
const MAX_ARROWS: usize = 1000;
/// The centimetres for a unit of the drawing, at which its states are as large as TikZ's.
const SCALE: f64 = 0.022;

/// Fails if the automaton is too large for one picture.
pub fn check_drawable(automaton: &Automaton) -> Result<(), Error> {
    let states = automaton.states();
    let size = if states > MAX_STATES {
        format!("{states} states, and a picture takes up to {MAX_STATES}")
    } else {
        let arrows: usize = (0..states).map(|state| edges(automaton, state).len()).sum();
        if arrows <= MAX_ARROWS {
            return Ok(());
        }
        format!("{arrows} arrows, and a picture takes up to {MAX_ARROWS}")
    };
    let hint = "Graphviz can draw a larger one";
    Err(placeless(Code::TooLarge, format!("the automaton has {size}"), Some(hint)))
}

pub fn tikz(out: &mut dyn Write, automaton: &Automaton, wrapping: Wrapping) -> io::Result<()> {
    let drawing = Drawing::new(automaton);
    let mut picture = "\\begin{tikzpicture}[->, >=stealth, auto, initial text={}]\n".to_owned();
    for state in &drawing.states {
        let initial = if state.number == 0 { ", initial" } else { "" };
        let accepting = if state.accepts { ", accepting" } else { "" };
        // A drawing's y goes down, and TikZ's goes up. Adding 0 turns -0 into 0.
        let [x, y] =
            [state.centre.x, -state.centre.y].map(|it| (100.0 * SCALE * it).round() / 100.0 + 0.0);
        picture += &format!(
            "  \\node[state{initial}{accepting}] (q{0}) at ({x}, {y}) {{$q_{{{0}}}$}};\n",
            state.number
        );
    }
    picture.extend(drawing.arrows.iter().map(|arrow| edge(&drawing, arrow)));
    wrapping.write(out, r"\usepackage{tikz} \usetikzlibrary{automata}", |out| {
        write_fitted(out, &(picture + "\\end{tikzpicture}"))?;
        for (key, _) in &drawing.keys {
            let mut labels = drawing.arrows.iter().map(|it| &it.label);
            let label = labels.find(|it| it.is_key && it.text == *key).expect("an arrow has it");
            Formula::default()
                .literal(key)
                .token("=", false)
                .append(listed(&label.letters))
                .write_lines(out)?;
        }
        drawing.trap.iter().try_for_each(|state| {
            let trap = format!("$q_{{{state}}}$, from which nothing is accepted");
            writeln!(out, "\\noindent Every other letter leads to {trap}.\\par")
        })
    })
}

/// Letters with commas between them.
fn listed(letters: &[String]) -> Formula {
    let mut formula = Formula::default();
    for (at, letter) in letters.iter().enumerate() {
        if at > 0 {
            formula.token(",", false).space();
        }
        formula.literal(letter);
    }
    formula
}

/// TikZ clips an edge at its states and places its label, so only the shape is taken from the drawing.
fn edge(drawing: &Drawing, arrow: &Arrow) -> String {
    let ((from, to), ArrowLabel { text, is_key, letters }) = (arrow.ends, &arrow.label);
    let label = listed(if *is_key { std::slice::from_ref(text) } else { letters });
    let [start, end] = [from, to].map(|it| drawing.centre(it));
    let [leaves, arrives] = [0.0, 1.0].map(|part| start.angle_to(arrow.path.at(part)));
    let degrees = |angle: f64| ((-angle + PI).rem_euclid(TAU) - PI).to_degrees().round() + 0.0;
    let (shape, is_on_right) = match degrees(leaves - start.angle_to(end)) {
        _ if from == to => (
            format!("[loop, out={}, in={}, looseness=6]", degrees(leaves), degrees(arrives)),
            false,
        ),
        bend if bend > 0.0 => (format!("[bend left={bend}]"), false),
        bend if bend < 0.0 => (format!("[bend right={}]", -bend), true),
        // On the side that faces away from the middle.
        _ => (String::new(), start.x * end.y - start.y * end.x < -1.0),
    };
    let position = (from != to && (arrow.label_part - 0.5).abs() > 0.06)
        .then(|| format!("pos={}", arrow.label_part));
    let options =
        Vec::from_iter(position.into_iter().chain(is_on_right.then(|| "swap".to_owned())));
    let options =
        if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) };
    format!("  \\path (q{from}) edge{shape} node{options} {{${label}$}} (q{to});\n")
}
