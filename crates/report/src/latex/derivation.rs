//! An explanation: as an inference tree if that is small, and else as numbered steps.

use std::io::{self, Write};

use consfree_analysis::internal::{Legend, Tape};
use consfree_analysis::{Explanation, ParseChild, ParseNode, Program, Proof, Step, Value};
use consfree_base::wording::counted;

use super::escape::{escape, sentence};
use super::formula::{Formula, LINE_WIDTH};
use super::{Wrapping, write_fitted};
use crate::outline::{Branches, unproved};
use crate::retold::{self, Retold, RunRow};
use crate::text::proof::{Depth, View};

/// A tree is shrunk to the width of the text, but not by more than this allows.
const MAX_TREE_WIDTH: usize = LINE_WIDTH * 8 / 5;
const MAX_TREE_HEIGHT: usize = 12;
/// What the gap between two premises takes, and the number of a step.
const GAP_WIDTH: usize = 10;
const NUMBER_WIDTH: usize = 40;
const MAX_RESULTS: usize = 20;

/// Each comes after its premises, and the last is the conclusion.
struct Inference {
    claim: Formula,
    /// Its rule, as in "line 7"; empty for the query itself.
    rule: String,
    premises: Vec<usize>,
    /// Whether its premises are left out.
    is_folded: bool,
}

/// Writes nothing if a limit left the answer unknown.
pub fn derivation(
    out: &mut dyn Write,
    found: &Explanation,
    program: &Program,
    view: &View,
    wrapping: Wrapping,
) -> io::Result<()> {
    if found.proof.is_none() && found.stop.is_some() {
        return Ok(());
    }
    let writer = Writer { legend: Legend::new(found), view };
    let legend = &writer.legend;
    wrapping.write(out, r"\usepackage{amsmath,graphicx}", |out| {
        if let Some(tape) = &legend.tape {
            word(tape).write_lines(out)?;
        }
        match Retold::of(program, found, legend.tape.as_ref()).zip(legend.tape.as_ref()) {
            Some((Retold::Tree(nodes), tape)) => write_inferences(out, &parse_tree(&nodes, tape))?,
            Some((retold, tape)) => {
                writeln!(out, "\\noindent {}\\par", sentence(&retold.headline(program, tape)))?;
                if let Retold::Run { headings, rows } = &retold {
                    write_steps(
                        out,
                        &Vec::from_iter(rows.iter().map(|it| run_step(headings, it))),
                    )?;
                }
            }
            None => writer.write(out, found)?,
        }
        while let Some((name, value)) = legend.next_definition() {
            writer.read(&format!("{name} = {value}")).write_lines(out)?;
        }
        Ok(())
    })
}

struct Writer<'a> {
    legend: Legend<'a>,
    view: &'a View<'a>,
}

impl Writer<'_> {
    fn read(&self, text: &str) -> Formula {
        Formula::read(text, |name| !self.legend.is_declared(name))
    }

    fn claim(&self, subject: &str, result: &Value) -> Formula {
        let mut claim = self.read(subject);
        claim.space().operator(r"\to^{*}", 20).append(self.read(&self.legend.value(result)));
        claim
    }

    /// A term within a sentence. TeX may end a line between its parts.
    fn inline(&self, text: &str) -> String {
        let parts = self.read(text).lines(LINE_WIDTH / 3, 0);
        Vec::from_iter(parts.iter().map(|part| format!("${part}$"))).join("\n")
    }

    /// What is not reached, if that was asked for; and then the proof of what is.
    fn write(&self, out: &mut dyn Write, found: &Explanation) -> io::Result<()> {
        let proved = found.proof.as_ref().map(Proof::result);
        let unreached = unproved(found);
        if unreached.is_some() || proved.is_none() {
            let value = |it: &Value| self.inline(&self.legend.value(it));
            let verb =
                unreached.map_or(String::new(), |it| format!(" does not reach {}. It", value(it)));
            let results = Vec::from_iter(proved.iter().chain(&found.results));
            let mut named = Vec::from_iter(results.iter().copied().take(MAX_RESULTS).map(value));
            named.extend((results.len() > MAX_RESULTS).then(|| r"\ldots{}".to_owned()));
            let has = match results.len() {
                0 => "no results".to_owned(),
                count => format!("{}:\n{}", counted(count, "result"), named.join(",\n")),
            };
            writeln!(out, "\\noindent {}{verb} has {has}.\\par", self.inline(&self.legend.query))?;
        }
        match found.proof.as_ref().or(found.proof_instead.as_ref()) {
            Some(proof) => write_inferences(out, &self.inferences(proof)),
            None => Ok(()),
        }
    }

    /// The steps that the view shows, and then the query unless one of them is about it.
    fn inferences(&self, proof: &Proof) -> Vec<Inference> {
        let view = self.view;
        let below = |parent: Option<Step>, premises| {
            Branches::new(proof, premises, None, |it| view.passes(parent, it)).children
        };
        let most_levels = if let Depth::Levels(levels) = view.depth { levels } else { usize::MAX };
        let roots = below(None, proof.premises());
        // By step: its least level, if it is shown. Steps come after their premises, so go backwards.
        let mut levels = vec![None; proof.steps().len()];
        roots.iter().for_each(|&root| levels[root] = Some(1));
        let mut shown = Vec::new();
        for index in (0..levels.len()).rev() {
            let (Some(level), step) = (levels[index], proof.step(index)) else { continue };
            let mut premises = below(Some(step), step.premises());
            let is_folded = !premises.is_empty() && (view.is_hidden(step) || level >= most_levels);
            premises.retain(|_| !is_folded);
            for &premise in &premises {
                levels[premise] =
                    Some(levels[premise].map_or(level + 1, |it: usize| it.min(level + 1)));
            }
            shown.push((index, premises, is_folded));
        }
        shown.reverse();
        let numbers = |steps: &[usize]| {
            Vec::from_iter(steps.iter().map(|it| shown.partition_point(|other| other.0 < *it)))
        };
        let mut inferences = Vec::from_iter(shown.iter().map(|(index, premises, is_folded)| {
            let step = proof.step(*index);
            Inference {
                claim: self.claim(&self.legend.call(&step.call()), &step.result()),
                rule: step.place().brief(),
                premises: numbers(premises),
                is_folded: *is_folded,
            }
        }));
        let is_query =
            |&root: &usize| self.legend.call(&proof.step(root).call()) == self.legend.query;
        if !matches!(&roots[..], [only] if is_query(only)) {
            let claim = self.claim(&self.legend.query, &proof.result());
            let (rule, premises) = (String::new(), numbers(&roots));
            inferences.push(Inference { claim, rule, premises, is_folded: false });
        }
        inferences
    }
}

fn word(tape: &Tape) -> Formula {
    let mut formula = Formula::read(&format!("{} =", tape.name), |_| true);
    match tape.letters.is_empty() {
        true => formula.prose("the empty word"),
        false if tape.separator.is_empty() => formula.literal(&tape.text()),
        false => tape
            .letters
            .iter()
            .fold(&mut formula, |all, &it| all.space().literal(&tape.alphabet[it as usize])),
    };
    formula
}

fn parse_tree(nodes: &[ParseNode], tape: &Tape) -> Vec<Inference> {
    let inference = |node: &ParseNode| {
        let mut claim = Formula::default();
        claim.token(&node.nonterminal, true).operator(r"\Rightarrow^{*}", 20);
        claim.literal(&retold::letters(tape, node.letters.clone()));
        let below =
            |child: &ParseChild| if let ParseChild::Node(at) = *child { Some(at) } else { None };
        let premises = node.children.iter().filter_map(below).collect();
        Inference { claim, rule: node.place.brief(), premises, is_folded: false }
    };
    nodes.iter().map(inference).collect()
}

fn run_step(headings: &[&str], row: &RunRow) -> Inference {
    let mut claim = Formula::default();
    for (at, (heading, cell)) in row.filled_cells(headings).enumerate() {
        if at > 0 {
            claim.token(";", false).space();
        }
        claim.prose(heading).space().literal(cell);
    }
    Inference { claim, rule: row.note.clone(), premises: Vec::new(), is_folded: false }
}

fn write_inferences(out: &mut dyn Write, inferences: &[Inference]) -> io::Result<()> {
    // A premise that is used twice is drawn twice, so these can grow exponentially.
    let mut sizes: Vec<(usize, usize)> = Vec::new();
    for inference in inferences {
        let above = inference.premises.iter().map(|&at| sizes[at]);
        let width = above
            .clone()
            .fold(0, |sum: usize, it| sum.saturating_add(it.0).saturating_add(GAP_WIDTH));
        let width = width.max(inference.claim.width()).saturating_add(4 * label(inference).len());
        sizes.push((width, 1 + above.map(|it| it.1).max().unwrap_or(0)));
    }
    if sizes
        .last()
        .is_none_or(|&(width, height)| width > MAX_TREE_WIDTH || height > MAX_TREE_HEIGHT)
    {
        return write_steps(out, inferences);
    }
    writeln!(out, "% Beside each bar is the line of its rule.")?;
    write_fitted(out, &format!("${}$", tree(inferences, inferences.len() - 1, 0)))
}

fn label(inference: &Inference) -> &str {
    let rule = inference.rule.trim_start_matches("line ");
    if rule.ends_with("of the prelude") { "prelude" } else { rule }
}

/// Fractions that stand side by side have their bars level, as the premises of an inference should.
fn tree(inferences: &[Inference], root: usize, depth: usize) -> String {
    let (inference, indent) = (&inferences[root], "  ".repeat(depth));
    let premises = inference
        .premises
        .iter()
        .map(|&at| format!("\n{indent}  {}", tree(inferences, at, depth + 1)));
    let above = if inference.is_folded {
        r"\vdots".to_owned()
    } else {
        Vec::from_iter(premises).join(r" \quad")
    };
    let after = if inference.premises.is_empty() { String::new() } else { format!("\n{indent}") };
    let label = Some(label(inference)).filter(|it| !it.is_empty());
    let label = label.map(|it| format!("\\,\\text{{\\scriptsize {}}}", escape(it)));
    format!("\\dfrac{{{above}{after}}}{{\\strut {}}}{}", inference.claim, label.unwrap_or_default())
}

fn write_steps(out: &mut dyn Write, inferences: &[Inference]) -> io::Result<()> {
    if inferences.is_empty() {
        return Ok(());
    }
    let margins = format!(r"\settowidth{{\labelwidth}}{{({})}}", inferences.len())
        + r"\setlength{\leftmargin}{\labelwidth}\addtolength{\leftmargin}{\labelsep}"
        + "\n  "
        + r"\setlength{\itemsep}{0pt}\setlength{\parsep}{0pt}";
    writeln!(out, "\\begin{{list}}{{}}{{{margins}}}\\raggedright")?;
    for (Inference { claim, rule, premises, is_folded }, number) in inferences.iter().zip(1..) {
        let lines = claim.lines(LINE_WIDTH - NUMBER_WIDTH, 0);
        let lines = Vec::from_iter(lines.iter().map(|line| format!("${line}$")));
        let from = Vec::from_iter(premises.iter().map(|at| format!("({})", at + 1)));
        // A line may end after every few premises.
        let from = Vec::from_iter(from.chunks(4).map(|some| some.join(",~"))).join(",\n  ");
        let from = match (is_folded, &*from) {
            (true, _) => r"from~\ldots".to_owned(),
            (_, "") => from,
            _ => format!("from~{from}"),
        };
        let parts = [escape(rule).replace("line ", "line~"), from];
        let cause = Vec::from_iter(parts.into_iter().filter(|it| !it.is_empty())).join(",~");
        // The cause stands on the right: on this line if it fits, and else on the next.
        let flush = r"\hfill\null\nobreak\hfill\quad";
        writeln!(
            out,
            "\\item[({number})] {}\n  {flush}{{\\footnotesize {cause}}}",
            lines.join("\\par\n  ")
        )?;
    }
    writeln!(out, "\\end{{list}}")
}
