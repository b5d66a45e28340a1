//! For each question, a decision tree that gives its answer on any word.
//!
//! The tests are on the word's first letters, and on the answers for its proper suffixes. For
//! `odd [] -> false` and `odd (x :: xs) -> x /= odd xs`:
//!
//! ```text
//! has it a letter?  no  -> {false}
//!                   yes -> which?  false -> `odd` of the rest?  {false} -> {false},  {true} -> {true}
//!                                  true  -> `odd` of the rest?  {false} -> {true},   {true} -> {false}
//! ```
//!
//! A tree grows one leaf at a time. The question is evaluated under the cases that lead to an open
//! node, and each further guess that this needs becomes a test. When a question gives a new answer,
//! every test of it gets one more case.

use std::collections::VecDeque;

use consfree_base::{Limit, id};
use rustc_hash::FxHashMap;

use crate::evaluate::WordEvaluator;
use crate::guesses::{About, Unknown};
use crate::observations::QuestionId;
use crate::tables::WordId;

id!(pub(crate) TreeNodeId);

pub(crate) struct TreeNode {
    pub kind: NodeKind,
    /// The test above it, and which of its cases this is.
    above: Option<(TreeNodeId, u32)>,
    question: QuestionId,
}

pub(crate) enum NodeKind {
    Open,
    /// The number of one of the question's possible answers.
    Answer(u32),
    Test(Unknown, Vec<TreeNodeId>),
}

#[derive(Default)]
pub(crate) struct Trees {
    /// A node comes after the test above it.
    pub nodes: Vec<TreeNode>,
    pub roots: FxHashMap<QuestionId, TreeNodeId>,
    open: VecDeque<TreeNodeId>,
    /// By question: the tests of its answer.
    askers: FxHashMap<QuestionId, Vec<TreeNodeId>>,
}

impl Trees {
    pub fn bytes(&self) -> usize {
        (size_of::<TreeNode>() + 16) * self.nodes.len() + 256 * self.roots.len()
    }

    pub fn plant(&mut self, question: QuestionId) {
        if !self.roots.contains_key(&question) {
            let root = self.add(question, None);
            self.roots.insert(question, root);
        }
    }

    /// Evaluates the case that an open node stands for. Returns whether there was one.
    pub fn grow(&mut self, evaluator: &mut WordEvaluator) -> Result<bool, Limit> {
        let Some(mut node) = self.next_open() else { return Ok(false) };
        let question = self.nodes[node.index()].question;
        evaluator.tables.guesses.cases = self.cases_above(node).collect();
        evaluator.tables.guessed_entries = FxHashMap::default();
        evaluator.tables.steps += evaluator.tables.guesses.cases.len() as u64;
        let results = evaluator.answer(WordId::UNKNOWN, question)?;

        for unknown in std::mem::take(&mut evaluator.tables.guesses.new) {
            let cases = match unknown.about {
                About::HasLetter => 2,
                About::Letter => evaluator.tables.letters.len(),
                About::Answer(asked) => {
                    self.plant(asked);
                    self.askers.entry(asked).or_default().push(node);
                    evaluator.possible_answers(asked)?.items.len()
                }
            };
            self.nodes[node.index()].kind = NodeKind::Test(unknown, Vec::new());
            let first = self.add_case(node);
            (1..cases).for_each(|_| _ = self.add_case(node));
            evaluator.tables.steps += cases as u64;
            node = first;
        }

        let answers = evaluator.possible_answers(question)?;
        let (known, answer) = (answers.items.len(), answers.number(results));
        self.nodes[node.index()].kind = NodeKind::Answer(answer);
        if answer as usize == known {
            for test in self.askers.get(&question).cloned().unwrap_or_default() {
                self.add_case(test);
            }
        }
        Ok(true)
    }

    fn next_open(&mut self) -> Option<TreeNodeId> {
        let mut queue = std::iter::from_fn(|| self.open.pop_front());
        queue.find(|node| matches!(self.nodes[node.index()].kind, NodeKind::Open))
    }

    fn cases_above(&self, node: TreeNodeId) -> impl Iterator<Item = (Unknown, u32)> {
        let above = |node: TreeNodeId| self.nodes[node.index()].above;
        let links = std::iter::successors(above(node), move |&(test, _)| above(test));
        links.map(|(test, case)| match self.nodes[test.index()].kind {
            NodeKind::Test(unknown, _) => (unknown, case),
            _ => unreachable!("only a test has nodes below it"),
        })
    }

    fn add_case(&mut self, test: TreeNodeId) -> TreeNodeId {
        let next = TreeNodeId::new(self.nodes.len());
        let TreeNode { kind: NodeKind::Test(_, cases), question, .. } =
            &mut self.nodes[test.index()]
        else {
            unreachable!("only a test has cases")
        };
        let (question, case) = (*question, cases.len() as u32);
        cases.push(next);
        self.add(question, Some((test, case)))
    }

    fn add(&mut self, question: QuestionId, above: Option<(TreeNodeId, u32)>) -> TreeNodeId {
        let id = TreeNodeId::new(self.nodes.len());
        self.nodes.push(TreeNode { kind: NodeKind::Open, above, question });
        self.open.push_back(id);
        id
    }
}
