//! The parse tree of a word.

use std::ops::Range;

use consfree_notations::model::{Grammar, Model, Shape, Symbol};

use super::Accepted;
use crate::diagnostics::Place;
use crate::proof::Proof;

/// That a nonterminal derives some letters of the word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParseNode {
    /// As the grammar names it.
    pub nonterminal: String,
    /// The alternative that is used, as in `E → E + T`.
    pub rule: String,
    /// Where that stands.
    pub place: Place,
    /// The positions of the letters.
    pub letters: Range<usize>,
    /// From left to right. Brackets and repetitions of EBNF have no nodes of their own.
    pub children: Vec<ParseChild>,
}

/// A symbol below a [`ParseNode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseChild {
    /// The letter at this position of the word.
    Letter(usize),
    /// The node with this index.
    Node(usize),
}

/// One use of a production, of the file or of a part of EBNF.
struct Application {
    production: usize,
    letters: Range<usize>,
    /// For each nonterminal in its body, the index of an earlier application.
    below: Vec<usize>,
}

impl Proof {
    /// The nodes of the parse tree, if it proves that a grammar derives a word. Each comes after its
    /// children, so the root is the last. A node for the empty word may be the child of several.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, ParseChild::*, Program, Query};
    ///
    /// let program = Program::parse_as("g.cfg", "S -> aSb | ε")?;
    /// let proof = program.explain(&Query::word("ab"), None, &Options::default())?.proof.unwrap();
    /// let [inner, root] = &proof.parse_tree().unwrap()[..] else { panic!() };
    /// assert_eq!((&*root.rule, &root.children[..]), ("S → aSb", &[Letter(0), Node(0), Letter(1)][..]));
    /// assert_eq!((&*inner.rule, inner.letters.clone()), ("S → ε", 1..1));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn parse_tree(&self) -> Option<Vec<ParseNode>> {
        let program = self.store.program();
        let Model::Grammar(grammar) = program.model()? else { return None };
        let applications = Accepted::new(self)?.applications(grammar)?;
        let (mut nodes, mut node_of) = (Vec::new(), Vec::new());
        for (index, Application { production, letters, .. }) in applications.iter().enumerate() {
            let production = &grammar.productions[*production];
            let node = production.text.clone().map(|rule| ParseNode {
                nonterminal: grammar.nonterminals[production.head].name.clone(),
                rule,
                place: program.place(production.span),
                letters: letters.clone(),
                children: children(grammar, &applications, index, &node_of),
            });
            node_of.push(node.is_some().then_some(nodes.len()));
            nodes.extend(node);
        }
        Some(nodes)
    }
}

/// Those of the application `top`. One that has no node gives way to its own symbols.
fn children(
    grammar: &Grammar,
    applications: &[Application],
    top: usize,
    node_of: &[Option<usize>],
) -> Vec<ParseChild> {
    let open = |it: &Application| {
        (grammar.productions[it.production].body.iter(), it.below.clone().into_iter())
    };
    let (mut pending, mut position) =
        (vec![open(&applications[top])], applications[top].letters.start);
    let mut children = Vec::new();
    while let Some((symbols, below)) = pending.last_mut() {
        match symbols.next() {
            None => drop(pending.pop()),
            Some(Symbol::Letter(_)) => {
                children.push(ParseChild::Letter(position));
                position += 1;
            }
            Some(Symbol::Nonterminal(_)) => {
                let inner = below.next().expect("each nonterminal has an application");
                match node_of[inner] {
                    Some(node) => {
                        children.push(ParseChild::Node(node));
                        position = applications[inner].letters.end;
                    }
                    None => pending.push(open(&applications[inner])),
                }
            }
        }
    }
    children
}

impl Accepted<'_> {
    fn applications(&self, grammar: &Grammar) -> Option<Vec<Application>> {
        let shape = grammar.shape();
        if let Shape::ContextFree(_) = shape {
            return Some(self.nested_applications());
        }
        // A linear grammar's steps are a chain along the word. Its outermost production is the first
        // of them if it is right-linear, and else the last.
        let mut steps = self.in_order(usize::MAX)?;
        if shape == Shape::RightLinear {
            steps.reverse();
        }
        let end = self.positions.lengths[self.positions.word.index()];
        let applications = steps.into_iter().enumerate().map(|(index, (step, production))| {
            let start = self.positions.of_call(step.arguments);
            let own =
                grammar.productions[production].body.iter().filter_map(|it| it.letter()).count();
            let letters = if shape == Shape::RightLinear { start..end } else { 0..start + own };
            Application { production, letters, below: index.checked_sub(1).into_iter().collect() }
        });
        Some(applications.collect())
    }

    /// Where a nonterminal's symbol gives the rest of the word, each of its steps is an application.
    fn nested_applications(&self) -> Vec<Application> {
        let (mut applications, mut of_step) = (Vec::new(), Vec::new());
        for step in self.proof.steps.iter() {
            let application = self.origin(step).map(|production| Application {
                production,
                letters: self.positions.of_call(step.arguments)..self.positions.of(step.result),
                below: step.premises.iter().filter_map(|&it| of_step[it]).collect(),
            });
            of_step.push(application.is_some().then_some(applications.len()));
            applications.extend(application);
        }
        applications
    }
}
