//! Whether a program's language is regular or context-free, and why. `specs/classes.md` has the rules.

use consfree_base::{Budget, Limit};
use consfree_grammars::{
    Embedding, Grammar, Item, LetterSet, Name, NonterminalId, Obstacle, Shape, Standing, Task,
    specialise, step_bound,
};
use consfree_notations::model::{self, Model};
use consfree_program::{self as typed, Class, Datum, ValueId, Values};
use consfree_syntax::quote_name;

use super::reasons::{Cause, plain};
use crate::load::{Program, Translation};
use crate::terms::{Alphabet, START};

/// A family of languages. It displays as `regular` or `context-free`, and each is contained in those
/// that are greater. A later release may find a smaller family for the same program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Family {
    /// It has a finite automaton.
    #[display("regular")]
    Regular,
    /// It has a context-free grammar.
    #[display("context-free")]
    ContextFree,
}

/// The words on which an entry gives a result.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub program: &'a Program,
    pub query: &'a typed::Query<'a>,
    /// The query's letters, in any order.
    pub alphabet: &'a Alphabet,
    /// `None` for any result. The family then holds for each.
    pub wanted: Option<&'a Datum>,
}

pub(crate) struct FamilyFinding {
    pub family: Option<Family>,
    pub cause: Cause,
    /// The grammar that shows it, if one was needed.
    pub grammar: Option<Grammar>,
}

impl FamilyFinding {
    pub fn without_grammar(family: Option<Family>, cause: Cause) -> Self {
        Self { family, cause, grammar: None }
    }

    /// For a program of the class REG.
    pub fn by_class() -> Self {
        Self::without_grammar(Some(Family::Regular), plain("its class is REG"))
    }
}

impl Goal<'_> {
    /// The work is bounded in step with the program's size, whatever the budget.
    pub fn family(self, budget: &Budget) -> Result<FamilyFinding, Limit> {
        let textbook = self.program.textbook_class();
        if matches!(textbook, Some((Class::Regular, _))) || typed::is_regular(self.query) {
            return Ok(FamilyFinding::by_class());
        }
        let (grammar, shape) = match self.grammar(Some(step_bound(self.query)), budget) {
            Ok(found) => found,
            Err(obstacle) => {
                let cause = self.program.obstacle(obstacle)?;
                return Ok(match textbook.filter(|_| self.translation().is_some()) {
                    Some((_, cause)) => {
                        FamilyFinding::without_grammar(Some(Family::ContextFree), cause)
                    }
                    None => FamilyFinding::without_grammar(None, cause),
                });
            }
        };
        let (family, cause) = match shape {
            Shape::Regular => (Family::Regular, plain("nothing that reads the word embeds itself")),
            Shape::ContextFree(embedding) => {
                (Family::ContextFree, self.program.embedding(embedding))
            }
        };
        Ok(FamilyFinding { family: Some(family), cause, grammar: Some(grammar) })
    }

    pub fn grammar(
        self,
        max_steps: Option<u64>,
        budget: &Budget,
    ) -> Result<(Grammar, Shape), Obstacle> {
        let Self { query, wanted, alphabet, .. } = self;
        match self.translation().map(|it| (it, &it.description.model)) {
            Some((translation, Model::Grammar(own))) => as_written(own, translation, alphabet),
            _ => specialise(Task {
                query,
                letters: alphabet.constructors(),
                wanted,
                max_steps,
                budget,
            })?,
        }
        .in_one_pass()
    }

    /// The automaton, grammar or expression, if it is the language of that which is asked for.
    fn translation(&self) -> Option<&Translation> {
        let (_, entry) = self.query.goal().mentions().next()?;
        let is_own = self.query.program[entry].name == START
            && self.wanted?.intern(&mut Values::default()) == ValueId::TRUE;
        self.program.translation.as_deref().filter(|_| is_own)
    }
}

/// The user's own grammar, less the productions with a letter that it may not read.
fn as_written(own: &model::Grammar, translation: &Translation, alphabet: &Alphabet) -> Grammar {
    let names = alphabet.spelling.names();
    let numbers = rustc_hash::FxHashMap::from_iter(names.iter().zip(0..));
    let readable =
        |name| translation.alphabet.readable.contains(name).then(|| LetterSet::one(numbers[name]));
    let letters = Vec::from_iter(translation.description.letters.names().iter().map(readable));
    let mut grammar = Grammar::new(names.len());
    for model::Nonterminal { name, is_part, .. } in &own.nonterminals {
        let standing = if *is_part { Standing::Part } else { Standing::Written };
        grammar.add_nonterminal(Name { stem: name.as_str().into(), standing, ..Name::default() });
    }
    for model::Production { head, body, span, .. } in &own.productions {
        let item = |symbol: &model::Symbol| match *symbol {
            model::Symbol::Letter(letter) => letters[letter.index()].clone().map(Item::Letter),
            model::Symbol::Nonterminal(at) => Some(Item::Nonterminal(NonterminalId::new(at))),
        };
        if let Some(items) = body.iter().map(item).collect() {
            grammar.add(NonterminalId::new(*head), items, *span);
        }
    }
    grammar
}

impl Program {
    fn embedding(&self, Embedding { symbol, rules }: Embedding) -> Cause {
        let cause = format!("{} embeds itself, on {}", quote_name(&symbol), self.lines(rules));
        (cause, consfree_base::distinct(rules.into()))
    }

    /// A limit says nothing about the program, and is passed on.
    pub(crate) fn obstacle(&self, obstacle: Obstacle) -> Result<Cause, Limit> {
        let declared = |symbol: typed::SymbolId| self.checked[symbol].span;
        let (cause, span) = match obstacle {
            Obstacle::Limit(limit) => return Err(limit),
            Obstacle::TakesTwoSuffixes { symbol, rule } => (
                format!(
                    "{} is given two suffixes of the word, on {}",
                    self.label(symbol),
                    self.line(rule)
                ),
                rule,
            ),
            Obstacle::GivesTwoSuffixes { symbol, rule } => (
                format!(
                    "{} gives two suffixes of the word, on {}",
                    self.label(symbol),
                    self.line(rule)
                ),
                rule,
            ),
            Obstacle::Comparison(span) => {
                return Ok(self.irregular(typed::Irregular::Comparison(span)));
            }
            Obstacle::TwoPasses { rule, first } => {
                let has_rule = |it: &typed::Symbol| it.rules.iter().any(|it| it.span == rule);
                let symbol = self.checked.symbols().find(|it| has_rule(it.1));
                let owner = symbol.map(|it| self.label(self.checked.owner(it.0)));
                let (owner, line) = (owner.as_deref().unwrap_or("the entry"), self.line(rule));
                let first = quote_name(&first);
                (
                    format!(
                        "{owner} makes two passes over the same letters, on {line}, and {first} embeds itself"
                    ),
                    rule,
                )
            }
            Obstacle::Nesting(symbol) => (
                format!(
                    "gave up: the closures that {} takes or gives nest deeper than the program is long",
                    self.label(symbol)
                ),
                declared(symbol),
            ),
            Obstacle::TooLarge { symbol, bound } => (
                format!(
                    "gave up: specialising {} passes the bound of {bound} steps",
                    self.label(symbol)
                ),
                declared(symbol),
            ),
        };
        Ok((cause, vec![span]))
    }
}
