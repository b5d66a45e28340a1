//! From a program to a grammar with look-ahead, by running it on a word that is not known.
//!
//! ```text
//! start w -> s w == ""                       start → s
//! s w -> close (s (open w))                  s → open s close | ε
//! s w -> w                                   open → a
//! open (a :: w) -> w                         close → b
//! close (b :: w) -> w
//! ```
//!
//! All that is not the word is known, so closures and constants are specialised away. Start reading at
//! `machine`, which evaluates an `expr` and keeps what it learns of the word in a `path`. A call with
//! one suffix goes into the table of `entries`, and each path through it becomes a production.

mod entries;
mod equality;
mod expr;
mod graphs;
mod machine;
mod matching;
mod names;
mod path;
mod rules;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use consfree_base::{Budget, Limit, deep};
use consfree_program::{ConstructorId, Datum, Head, InstanceId, Query, SymbolId, ValueId, Values};
use consfree_syntax::Span;

use self::expr::{ExprId, Exprs, Kind, Suffixes};
use self::machine::Machine;
use self::path::PositionId;
use crate::{Grammar, Item, Name, NonterminalId};

const BASE_STEPS: u64 = 1_000_000;
const STEPS_PER_TERM: u64 = 20;

#[derive(Clone, Copy)]
pub struct Task<'q> {
    /// It takes one word.
    pub query: &'q Query<'q>,
    /// Its letters, in the order of their numbers.
    pub letters: &'q [ConstructorId],
    /// The result that counts as acceptance; `None` if any does.
    pub wanted: Option<&'q Datum>,
    pub max_steps: Option<u64>,
    pub budget: &'q Budget,
}

/// Why a program's language is not known to be context-free.
#[derive(Clone, Debug)]
pub enum Obstacle {
    TakesTwoSuffixes {
        symbol: SymbolId,
        rule: Span,
    },
    GivesTwoSuffixes {
        symbol: SymbolId,
        rule: Span,
    },
    /// Two suffixes are compared here.
    Comparison(Span),
    /// This rule reads letters again that `first`, which embeds itself, has read.
    TwoPasses {
        rule: Span,
        first: Rc<str>,
    },
    /// The closures that this symbol takes or gives nest ever deeper.
    Nesting(SymbolId),
    /// The work passes its bound, and most of it is on this symbol.
    TooLarge {
        symbol: SymbolId,
        bound: u64,
    },
    Limit(Limit),
}

/// The steps after which a search for the family gives up. They grow in step with the program.
pub fn step_bound(query: &Query) -> u64 {
    BASE_STEPS + STEPS_PER_TERM * term_count(query) as u64
}

fn term_count(query: &Query) -> usize {
    query.instances().flat_map(|it| query.rules(it)).map(|(rule, _)| rule.term_count()).sum()
}

/// The grammar of the words that the program accepts.
pub fn specialise(task: Task) -> Result<Grammar, Obstacle> {
    let goal = task.query.goal();
    let (_, symbol) = goal.mentions().next().expect("the goal calls the entry");
    let mut grammar = Grammar::new(task.letters.len());
    grammar.add_test(Name {
        stem: task.query.program[symbol].name.as_str().into(),
        ..Name::default()
    });
    let mut machine = Machine::new(task, grammar);

    let exprs = &mut machine.exprs;
    let word = exprs.intern(Kind::Suffix(PositionId::FIRST), &[]);
    let call = exprs.intern(Kind::Call(InstanceId::GOAL), &[word]);
    let stack = task.wanted.map_or(ExprId::HOLE, |wanted| {
        let mut values = Values::default();
        let wanted = wanted.intern(&mut values);
        let wanted = constant(wanted, &values, exprs);
        let test = exprs.intern(Kind::Equal(goal.span), &[ExprId::HOLE, wanted]);
        exprs.intern(Kind::Within, &[test, ExprId::HOLE])
    });
    let key = exprs.intern(Kind::Within, &[call, stack]);
    let root = machine.entry(key, (symbol, goal.span))?;
    machine.drain(false)?;

    let Machine { mut grammar, entries, exprs, any_word, .. } = machine;
    for &result in
        entries[root].results.iter().filter(|&&it| task.wanted.is_none() || it == ExprId::TRUE)
    {
        let rest = (exprs.summary(result).suffixes != Suffixes::None).then_some(any_word);
        let items = [entries.nonterminals[&(root, result)]].into_iter().chain(rest);
        grammar.add(NonterminalId::START, items.map(Item::Nonterminal).collect(), goal.span);
    }
    Ok(grammar)
}

fn constant(value: ValueId, values: &Values, exprs: &mut Exprs) -> ExprId {
    let parts =
        Vec::from_iter(values.parts(value).iter().map(|&it| deep(|| constant(it, values, exprs))));
    let kind =
        if let Head::Constructor(id) = values.head(value) { Kind::Data(id) } else { Kind::Pair };
    exprs.intern(kind, &parts)
}
