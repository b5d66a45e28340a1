//! Short texts for the values of an explanation, no two of them alike.
//!
//! Each step of a proof on 200 bits would show some 200 bits, and cutting them short would make
//! different suffixes look the same. So the word is `w`, and its suffixes are `w[3..]`. Any other long
//! value gets a name, such as `c1` or `f2`, which is spelt out once.

use std::cell::RefCell;
use std::collections::VecDeque;

use consfree_base::wording::shortened;
use consfree_program::{self as typed, ConstructorId, Head, ValueId, ValuePrinter, Values};
use consfree_syntax::quote_name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::explain::{Explanation, Word};
use crate::export::Rounds;
use crate::terms::{Call, Store, Value};

const CONS: Head = Head::Constructor(ConstructorId::CONS);
/// A value that takes more characters than this gets a name; or than half, if it has one already.
const MAX_WIDTH: usize = 40;
/// What a name or a suffix is taken to need.
const NAME_WIDTH: usize = 6;
/// The most places in the word that are given for one value.
const MAX_POSITIONS: usize = 6;
const MAX_QUERY: usize = 400;

/// The word that a query was given.
#[derive(Clone, serde::Serialize)]
pub struct Tape {
    /// `w`, unless the program has that name.
    pub name: String,
    /// Each letter of the alphabet, as it is typed.
    pub alphabet: Vec<String>,
    /// What is typed between two letters.
    #[serde(skip)]
    pub separator: &'static str,
    /// Indices into the alphabet.
    pub letters: Vec<u32>,
}

impl Tape {
    /// The word as it is typed.
    pub fn text(&self) -> String {
        let letters = self.letters.iter().map(|&it| self.alphabet[it as usize].as_str());
        Vec::from_iter(letters).join(self.separator)
    }
}

/// It numbers names in the order in which it is asked for their values.
pub struct Legend<'e> {
    program: &'e typed::Program,
    /// All the explanation's values in one store, and their ids in it by their own.
    values: Values,
    copies: Vec<(Store, Vec<ValueId>)>,
    /// By value: how wide it is, unless it has a name.
    widths: Vec<usize>,
    /// For a proper suffix of a long list: the longest such list, and where in it this starts.
    suffixes: FxHashMap<ValueId, (ValueId, usize)>,
    word: Option<ValueId>,
    /// The names that the program gives to constants.
    declared: FxHashMap<ValueId, &'e str>,
    names: RefCell<Names>,
    /// The query, with the word by its name.
    pub query: String,
    /// The word, unless the query is a term.
    pub tape: Option<Tape>,
}

#[derive(Default)]
struct Names {
    of: FxHashMap<ValueId, String>,
    /// The values whose names were shown and are not yet spelt out, oldest first.
    undefined: VecDeque<ValueId>,
    /// How many names were made up for data, and for functions.
    counts: [usize; 2],
}

impl<'e> Legend<'e> {
    /// For the values and calls of this explanation, and no others.
    pub fn new(found: &'e Explanation) -> Self {
        let proof = found.proof.iter().chain(&found.proof_instead).map(|it| &it.store);
        let results = found.wanted.iter().chain(found.results.first()).map(|it| &it.store);
        let stores = proof.chain(found.dead_ends.iter().map(|it| &it.store)).chain(results);
        Self::over(&found.program.checked, &found.query, found.word.as_ref(), stores)
    }

    /// The same for a table by rounds.
    pub fn of_rounds(rounds: &'e Rounds) -> Self {
        let store = &rounds.facts.store;
        Self::over(
            &store.program().checked,
            &rounds.query,
            rounds.word.as_ref(),
            [store].into_iter(),
        )
    }

    fn over<'s>(
        program: &'e typed::Program,
        query: &str,
        given: Option<&Word>,
        stores: impl Iterator<Item = &'s Store>,
    ) -> Self {
        let input = given.map(|word| word.input.clone()).unwrap_or_default();
        let (mut values, word) = (input.values, input.arguments.first().copied());
        let copies = stores
            .map(|it| (it.clone(), values.import(it.values(), it.values().ids(), |head| head)))
            .collect();
        let mut declared = FxHashMap::default();
        for (name, rule) in program.named_constants() {
            declared.extend(values.constants(rule)[rule.body().index()].map(|value| (value, name)));
        }
        let (widths, suffixes, names, tape) = Default::default();
        let query = shortened(query, MAX_QUERY);
        let mut this =
            Self { program, values, copies, widths, suffixes, word, declared, names, query, tape };
        if let Some((given, word)) = given.zip(word) {
            let heads = given.alphabet.constructors().iter().map(|&it| Head::Constructor(it));
            let numbers: FxHashMap<_, _> = heads.zip(0..).collect();
            let letters =
                this.items(word).map(|letter| numbers[&this.values.head(letter)]).collect();
            let (name, spelling) = (this.unused("w".to_owned()), &given.alphabet.spelling);
            this.query = format!("{} {name}", given.entry);
            this.names.get_mut().of.insert(word, name.clone());
            this.tape = Some(Tape {
                name,
                alphabet: spelling.letters().collect(),
                separator: spelling.separator(),
                letters,
            });
        }
        this.measure();
        this
    }

    fn measure(&mut self) {
        for list in self.word.into_iter().chain(self.values.ids().rev()) {
            if self.values.head(list) != CONS || self.suffixes.contains_key(&list) {
                continue;
            }
            let is_new = |suffix: &ValueId| {
                !self.suffixes.contains_key(suffix) && Some(*suffix) != self.word
            };
            let suffixes = Vec::from_iter(self.cells(list).skip(1).take_while(is_new));
            for (offset, suffix) in (1..).zip(suffixes) {
                self.suffixes.insert(suffix, (list, offset));
            }
        }
        for id in self.values.ids() {
            let shown = |part: &ValueId| {
                if self.is_named(*part) { NAME_WIDTH } else { self.widths[part.index()] }
            };
            let parts = self.values.parts(id);
            let own = match self.values.head(id) {
                CONS => shown(&parts[0]).saturating_add(2 + self.widths[parts[1].index()]),
                Head::Constructor(it) => self.program[it].name.len(),
                Head::Closure(it) if self.program[it].helper.is_none() => {
                    self.program[it].name.len()
                }
                Head::Closure(_) => MAX_WIDTH,
                _ => 0,
            };
            let inside = if self.values.head(id) == CONS {
                0
            } else {
                parts.iter().map(|it| shown(it) + 2).sum()
            };
            self.widths.push(own + inside);
        }
    }

    fn cells(&self, list: ValueId) -> impl Iterator<Item = ValueId> {
        let cells =
            std::iter::successors(Some(list), |&cell| self.values.parts(cell).get(1).copied());
        cells.take_while(|&cell| cell != ValueId::NIL)
    }

    fn items(&self, list: ValueId) -> impl Iterator<Item = ValueId> {
        self.cells(list).map(|cell| self.values.parts(cell)[0])
    }

    fn position(&self, id: ValueId) -> Option<usize> {
        let (word, tape) = self.word.zip(self.tape.as_ref())?;
        let proper = self.suffixes.get(&id).filter(|it| it.0 == word).map(|it| it.1);
        if id == ValueId::NIL {
            Some(tape.letters.len())
        } else {
            proper.or((id == word).then_some(0))
        }
    }

    fn is_named(&self, id: ValueId) -> bool {
        let most = if self.declared.contains_key(&id) { MAX_WIDTH / 2 } else { MAX_WIDTH };
        !self.values.parts(id).is_empty()
            && (self.position(id).is_some() || self.widths[id.index()] > most)
    }

    fn unused(&self, mut name: String) -> String {
        while self.program.has_name(&name) {
            name.push('\'');
        }
        name
    }

    fn own_id(&self, store: &Store, id: ValueId) -> ValueId {
        let (_, copies) =
            self.copies.iter().find(|it| it.0.is(store)).expect("it is of this explanation");
        copies[id.index()]
    }

    /// Whether a name in one of its texts is the program's, and not one that was made up or a variable.
    pub fn is_declared(&self, name: &str) -> bool {
        self.program.has_name(name)
    }

    /// The short text of a value.
    pub fn value(&self, value: &Value) -> String {
        self.printer(&|id| self.abbreviation(id)).value(self.own_id(&value.store, value.id))
    }

    /// The symbol, and the short text of each argument.
    pub fn call(&self, call: &Call) -> String {
        let arguments: Vec<_> =
            call.arguments.iter().map(|&it| self.own_id(&call.store, it)).collect();
        let abbreviation = |id| self.abbreviation(id);
        let printer = self.printer(&abbreviation);
        // A lambda is called by the name of its closure.
        let (captured, own) = arguments.split_at(self.program[call.symbol].captured());
        match self.values.find(Head::Closure(call.symbol), captured).and_then(abbreviation) {
            Some(name) => printer.applied(name, own),
            None => printer.call(call.symbol, &arguments),
        }
    }

    /// Where in the word a value starts, if it is one of its suffixes.
    pub fn suffix(&self, value: &Value) -> Option<usize> {
        self.position(self.own_id(&value.store, value.id))
    }

    /// The places in the word that a value points at, itself or from near its surface.
    pub fn positions(&self, value: &Value) -> Vec<usize> {
        let (mut met, mut positions) = (vec![self.own_id(&value.store, value.id)], Vec::new());
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(&id) =
            met.get(next).filter(|_| next < 4 * MAX_POSITIONS && positions.len() < MAX_POSITIONS)
        {
            next += 1;
            match self.position(id) {
                Some(position) => positions.push(position),
                None if matches!(self.values.head(id), Head::Constructor(_)) => {}
                None => met.extend(self.values.parts(id).iter().filter(|&&part| seen.insert(part))),
            }
        }
        positions
    }

    /// The next name that was shown and is not yet spelt out, with its value. That may show more.
    pub fn next_definition(&self) -> Option<(String, String)> {
        let id = self.names.borrow_mut().undefined.pop_front()?;
        let of_parts = |part| if part == id { None } else { self.abbreviation(part) };
        Some((self.name(id), self.printer(&of_parts).value(id)))
    }

    fn printer<'a>(
        &'a self,
        abbreviation: &'a dyn Fn(ValueId) -> Option<String>,
    ) -> ValuePrinter<'a> {
        ValuePrinter { abbreviation, ..self.values.printer(self.program, usize::MAX) }
    }

    /// A long value's name, or its place in a longer list.
    fn abbreviation(&self, id: ValueId) -> Option<String> {
        let is_undeclared = !self.declared.contains_key(&id);
        let place = self.suffixes.get(&id).filter(|it| Some(it.0) == self.word || is_undeclared);
        self.is_named(id).then(|| match place {
            Some(&(list, offset)) => format!("{}[{offset}..]", self.name(list)),
            None => self.name(id),
        })
    }

    fn name(&self, id: ValueId) -> String {
        let Names { of, undefined, counts } = &mut *self.names.borrow_mut();
        let name = of.entry(id).or_insert_with(|| {
            undefined.push_back(id);
            if let Some(declared) = self.declared.get(&id) {
                return quote_name(declared).into_owned();
            }
            let kind = usize::from(matches!(self.values.head(id), Head::Closure(_) | Head::Graph));
            counts[kind] += 1;
            self.unused(format!("{}{}", ['c', 'f'][kind], counts[kind]))
        });
        name.clone()
    }
}
