//! The results of a call on one word, with functions as graphs.
//!
//! A *question* is a call with its word left open, and its *answer* on a word is its set of results:
//!
//! ```text
//! odd []        -> false
//! odd (x :: xs) -> x /= odd xs     -- the question `odd _` has the answer {true} on [true]
//! ```
//!
//! A call on a proper suffix is a question to a shorter word, which has its own fixpoint. If that
//! word is unknown, the answer is guessed. The calls on the word itself may loop, and are evaluated
//! in rounds until none gets a new result.

use std::rc::Rc;

use consfree_base::{Limit, Numbering, combinations, deep, distinct};
use consfree_program::{Head, InstanceId, TermId, TermKind, TypeId, ValueId};
use rustc_hash::FxHashMap;

use crate::guesses::About;
use crate::matching::PreparedRule;
use crate::observations::{Observation, PathId, QuestionId, Then};
use crate::rule_index::RuleIndex;
use crate::tables::{Tables, WordId};

/// Sorted, with no value twice.
pub(crate) type Answer = Result<Vec<ValueId>, Limit>;

pub(crate) struct WordEvaluator<'q> {
    pub tables: Tables<'q>,
    rules: FxHashMap<InstanceId, Rc<Rules<'q>>>,
    round: Round,
}

/// The running round of the fixpoint on one word.
struct Round {
    word: WordId,
    number: u64,
    visited: Vec<QuestionId>,
    has_changed: bool,
    has_met_a_loop: bool,
}

impl Round {
    fn new(word: WordId, number: u64) -> Self {
        Self { word, number, visited: Vec::new(), has_changed: false, has_met_a_loop: false }
    }
}

/// Those of one instance.
struct Rules<'q> {
    prepared: Vec<PreparedRule<'q>>,
    index: RuleIndex,
    /// For a word that stands for a state. Each rule must note what it observes of that word, even
    /// if it then fails. So this index tests no list.
    index_beside_lists: RuleIndex,
}

impl<'q> Rules<'q> {
    fn new(instance: InstanceId, tables: &mut Tables<'q>) -> Self {
        let query = tables.query;
        let rules = || query.rules(instance);
        let [index, index_beside_lists] =
            [true, false].map(|tests_lists| RuleIndex::new(rules().map(|it| it.0), tests_lists));
        let prepared =
            rules().map(|(rule, typing)| PreparedRule::new(rule, typing, &mut tables.values));
        Self { prepared: prepared.collect(), index, index_beside_lists }
    }
}

pub(crate) struct MatchedRule<'a> {
    pub prepared: &'a PreparedRule<'a>,
    /// The value under each pattern term.
    pub matched: Vec<ValueId>,
}

impl<'q> WordEvaluator<'q> {
    pub fn new(tables: Tables<'q>) -> Self {
        Self { tables, rules: FxHashMap::default(), round: Round::new(WordId::NONE, 0) }
    }

    /// All results of `question` on `word`.
    pub fn answer(&mut self, word: WordId, question: QuestionId) -> Answer {
        let entry = self.tables.entry(word, question);
        if entry.is_complete {
            return Ok(entry.results.clone());
        }
        let outer = std::mem::replace(&mut self.round, Round::new(word, 0));
        let results = loop {
            self.tables.rounds += 1;
            self.round = Round::new(word, self.tables.rounds);
            let results = self.visit(question)?;
            if !(self.round.has_changed && self.round.has_met_a_loop) {
                break results;
            }
        };
        for question in std::mem::replace(&mut self.round, outer).visited {
            self.tables.entry(word, question).is_complete = true;
        }
        Ok(results)
    }

    /// The answers that a question is known to give on some word. The first is that on the empty word.
    pub fn possible_answers(
        &mut self,
        question: QuestionId,
    ) -> Result<&mut Numbering<Vec<ValueId>>, Limit> {
        let first = self.answer(WordId::EMPTY, question)?;
        let answers = self.tables.guesses.answers.entry(question).or_default();
        answers.number(first);
        Ok(answers)
    }

    /// The results so far of a question to the word at hand. It is evaluated once in each round.
    fn visit(&mut self, question: QuestionId) -> Answer {
        let Round { word, number, .. } = self.round;
        let entry = self.tables.entry(word, question);
        if entry.is_complete || std::mem::replace(&mut entry.round, number) == number {
            self.round.has_met_a_loop |= !entry.is_complete;
            return Ok(entry.results.clone());
        }
        self.round.visited.push(question);
        let (instance, arguments, then) =
            self.tables.observations.questions.items[question.index()].clone();
        let found = deep(|| self.rules(instance, &arguments, then))?;
        let entry = self.tables.entry(word, question);
        let results = distinct([&entry.results[..], &found].concat());
        self.round.has_changed |= results.len() > entry.results.len();
        entry.results.clone_from(&results);
        Ok(results)
    }

    fn rules(&mut self, instance: InstanceId, arguments: &[ValueId], then: Then) -> Answer {
        let (word, is_case) = (self.round.word, self.tables.query.is_first_match(instance));
        let prepare = || Rules::new(instance, &mut self.tables).into();
        let rules = self.rules.entry(instance).or_insert_with(prepare).clone();
        let is_state = word != WordId::UNKNOWN && word != WordId::NONE;
        let index = if is_state { &rules.index_beside_lists } else { &rules.index };
        let (mut candidates, mut results) = (index.candidates(word, arguments), Vec::new());
        self.tables.step()?;
        while let Some(number) = candidates.next(&mut self.tables) {
            self.tables.step()?;
            let prepared @ PreparedRule { rule, .. } = &rules.prepared[number];
            if let Some(matched) = self.tables.matching(word, prepared, arguments) {
                let extra =
                    Vec::from_iter(arguments[rule.patterns.len()..].iter().map(|&it| vec![it]));
                results.extend(self.term(
                    &MatchedRule { prepared, matched },
                    rule.body(),
                    &extra,
                    then,
                )?);
                if is_case {
                    break;
                }
            }
        }
        Ok(distinct(results))
    }

    /// The values of `term`, applied to one value out of each of `extra`. Those arguments are passed
    /// inwards to where they are used, which spares making a graph over suffixes.
    pub fn term(
        &mut self,
        scope: &MatchedRule,
        term: TermId,
        extra: &[Vec<ValueId>],
        then: Then,
    ) -> Answer {
        self.tables.step()?;
        let PreparedRule { rule, typing, constants, .. } = scope.prepared;
        let matched = rule.pattern_of(term).map(|pattern| scope.matched[pattern.index()]);
        if let Some(value) = constants[term.index()].or(matched) {
            let values = self.apply(value, typing.ty(term), extra);
            return Ok(self.tables.through(then, values));
        }
        if self.round.word == WordId::UNKNOWN
            && then.is_none()
            && extra.is_empty()
            && let Some(at) = self.wide_operand(scope, term)
            && let Some(graph) = self.graph_around(scope, term, at)?
        {
            return deep(|| self.term(scope, rule.children(term)[at], &[], Some(graph)));
        }
        // The values of each of these terms, and then `extra`.
        let mut operands = |terms: &[TermId]| -> Result<Vec<_>, Limit> {
            let own = terms.iter().map(|&it| deep(|| self.term(scope, it, &[], None)));
            own.chain(extra.iter().cloned().map(Ok)).collect()
        };
        let (children, mut results) = (rule.children(term), Vec::new());
        match rule[term].kind {
            TermKind::Variable(_) | TermKind::Constructor(_) => unreachable!("its value is known"),
            TermKind::If => {
                for truth in deep(|| self.term(scope, children[0], &[], None))? {
                    let branch = children[if truth == ValueId::TRUE { 1 } else { 2 }];
                    results.extend(deep(|| self.term(scope, branch, extra, then))?);
                }
            }
            TermKind::Apply => {
                let arguments = operands(&children[1..])?;
                results = deep(|| self.term(scope, children[0], &arguments, then))?;
            }
            TermKind::Pair | TermKind::Equal | TermKind::Symbol(_) => {
                for values in combinations(&operands(children)?) {
                    results.extend(self.operate(scope, term, values, then)?);
                }
            }
        }
        Ok(distinct(results))
    }

    /// The values of a pair, a comparison or a call, whose operands have these values.
    pub fn operate(
        &mut self,
        scope: &MatchedRule,
        term: TermId,
        values: Vec<ValueId>,
        then: Then,
    ) -> Answer {
        self.tables.step()?;
        let value = match scope.prepared.rule[term].kind {
            TermKind::Symbol(_) => {
                return self.call(scope.prepared.typing.callee(term), values, then);
            }
            TermKind::Pair => self.tables.values.pair(values[0], values[1]),
            TermKind::Equal => ValueId::from_bit(values[0] == values[1]),
            TermKind::Variable(_) | TermKind::Constructor(_) | TermKind::If | TermKind::Apply => {
                unreachable!("it does not evaluate all its operands")
            }
        };
        Ok(self.tables.through(then, vec![value]))
    }

    /// Looks the arguments up in a graph. One that is new to its domain makes all graphs stale.
    fn apply(&mut self, value: ValueId, ty: TypeId, extra: &[Vec<ValueId>]) -> Vec<ValueId> {
        let mut values = vec![value];
        for (arguments, (from, _)) in extra.iter().zip(self.tables.query.types().arrows(ty)) {
            for &argument in arguments {
                if self.tables.domain(from).find(&argument).is_none() {
                    self.tables.domain(from).add(argument);
                    self.tables.are_stale = true;
                }
            }
            let results_in = |&graph| {
                let store = &self.tables.values;
                arguments.iter().flat_map(move |&argument| store.results_in(graph, argument))
            };
            values = distinct(values.iter().flat_map(results_in).collect());
        }
        values
    }

    fn call(&mut self, instance: InstanceId, mut arguments: Vec<ValueId>, then: Then) -> Answer {
        let query = self.tables.query;
        if arguments.len() < query.arity(instance) {
            return deep(|| self.graph(instance, &arguments)).map(|graph| vec![graph]);
        }
        if query[instance].symbol.is_some_and(|it| query.program[it].helper.is_some()) {
            return deep(|| self.rules(instance, &arguments, then));
        }
        let mut path = None;
        arguments.iter_mut().for_each(|it| *it = self.rebased(*it, &mut path));
        let question =
            QuestionId(self.tables.observations.questions.number((instance, arguments, then)));
        let word = path.map_or(WordId::NONE, |path| self.tables.follow(self.round.word, path));
        if word == self.round.word {
            return self.visit(question);
        }
        if let Some(depth) = word.depth() {
            let case = self.tables.guesses.case(depth, About::Answer(question));
            return Ok(deep(|| self.possible_answers(question))?.items[case].clone());
        }
        if let Some(path) = path {
            self.tables.note(self.round.word, path, Observation::Ask(question));
        }
        deep(|| self.answer(word, question))
    }

    fn graph(&mut self, instance: InstanceId, captured: &[ValueId]) -> Result<ValueId, Limit> {
        let query = self.tables.query;
        let (from, _) =
            query.types().arrows(query[instance].ty).nth(captured.len()).expect("it lacks one");
        let mut entries = Vec::new();
        for argument in self.tables.domain(from).items.clone() {
            self.tables.step()?;
            let results = self.call(instance, [captured, &[argument]].concat(), None)?;
            entries.extend(results.into_iter().map(|result| [argument, result]));
        }
        Ok(self.tables.values.graph(entries))
    }

    /// An argument as the callee sees it: the suffix in it becomes the callee's whole word. `path` is
    /// set to where that suffix starts in the caller's word.
    fn rebased(&mut self, value: ValueId, path: &mut Option<PathId>) -> ValueId {
        match self.tables.values.head(value) {
            Head::Suffix(own) => {
                debug_assert!(path.is_none(), "a symbol of a regular program takes one suffix");
                *path = Some(PathId(own));
                self.tables.suffix(PathId::EMPTY)
            }
            Head::Pair => {
                let [left, right] =
                    self.tables.values.two_parts(value).map(|it| deep(|| self.rebased(it, path)));
                self.tables.values.pair(left, right)
            }
            _ => value,
        }
    }
}
