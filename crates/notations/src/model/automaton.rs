//! Finite and pushdown automata. A finite one has no stack, and its transitions pop and push nothing.

use consfree_syntax::Span;

use super::letters::Letter;

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<State>,
    pub initial: usize,
    pub transitions: Vec<Transition>,
    pub stack: Option<Stack>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub name: String,
    pub is_final: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stack {
    /// A run starts with just the first of these on the stack.
    pub symbols: Vec<String>,
    pub acceptance: Acceptance,
}

/// When a pushdown automaton that has read its word accepts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acceptance {
    FinalState,
    EmptyStack,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub reads: Label,
    /// Indices into [`Stack::symbols`], the topmost first.
    pub pops: Vec<usize>,
    pub pushes: Vec<usize>,
    pub span: Span,
}

/// What a transition reads.
#[derive(Clone, Debug)]
pub enum Label {
    /// These letters in a row. There may be none.
    Word(Vec<Letter>),
    OneOf(Vec<Letter>),
    /// One letter, of whatever alphabet the automaton is given.
    AllBut(Vec<Letter>),
}

impl Label {
    pub const EMPTY: Self = Self::Word(Vec::new());

    /// How many letters it reads.
    pub fn length(&self) -> usize {
        if let Self::Word(word) = self { word.len() } else { 1 }
    }

    /// The words that it reads, as far as it names them.
    fn words(&self) -> Vec<&[Letter]> {
        match self {
            Self::Word(word) => vec![word],
            Self::OneOf(letters) => letters.chunks(1).collect(),
            Self::AllBut(_) => Vec::new(),
        }
    }
}

/// A part of a transition that pops at most one symbol. A transition that pops `AB` is a part that
/// pops `A` and goes to a state of its own, and then one that pops `B` and does all the rest.
pub(crate) struct SinglePop {
    /// The states on the way are numbered after the automaton's own.
    pub from: usize,
    pub to: usize,
    pub pops: Option<usize>,
    pub transition: usize,
    pub is_last: bool,
}

impl Automaton {
    /// What a textbook has against calling it deterministic: two transitions that can apply at once,
    /// or in a finite automaton one that reads nothing.
    pub fn choice(&self) -> Option<Vec<&Transition>> {
        let is_empty_move = |it: &&Transition| self.stack.is_none() && it.reads.length() == 0;
        if let Some(empty_move) = self.transitions.iter().find(is_empty_move) {
            return Some(vec![empty_move]);
        }
        let mut moves = Vec::new();
        for transition in &self.transitions {
            moves.extend(transition.reads.words().into_iter().map(|word| (word, transition)));
        }
        // Sorted, the words that start with a word come right after it.
        moves.sort_by_key(|&(word, it)| (it.from, word, &it.pops, it.to, &it.pushes));
        moves.dedup_by_key(|&mut (word, it)| (it.from, word, &it.pops, it.to, &it.pushes));
        moves.iter().enumerate().find_map(|(at, &(word, first))| {
            let later = moves[at + 1..].iter();
            let mut rivals =
                later.take_while(|(own, it)| it.from == first.from && own.starts_with(word));
            let (_, second) =
                rivals.find(|(_, it)| it.pops.iter().zip(&first.pops).all(|(a, b)| a == b))?;
            Some(if first.span < second.span { vec![first, second] } else { vec![second, first] })
        })
    }

    pub(crate) fn single_pops(&self) -> Vec<SinglePop> {
        let (mut parts, mut unused_state) = (Vec::new(), self.states.len());
        for (transition, whole) in self.transitions.iter().enumerate() {
            let mut from = whole.from;
            for &symbol in whole.pops.split_last().map_or(&[][..], |(_, first)| first) {
                let to = unused_state;
                parts.push(SinglePop { from, to, pops: Some(symbol), transition, is_last: false });
                (from, unused_state) = (to, to + 1);
            }
            let pops = whole.pops.last().copied();
            parts.push(SinglePop { from, to: whole.to, pops, transition, is_last: true });
        }
        parts
    }
}
