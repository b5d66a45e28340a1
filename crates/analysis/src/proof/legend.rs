//! Short texts for the values of an explanation, no two of them alike.
//!
//! Each step of a proof on 200 bits would show some 200 bits, and cutting them short would make
//! different suffixes look the same. So the word is `w`, and its suffixes are `w[3..]`. Any other long
//! value gets a name, such as `c1` or `f2`, which is spelt out once.

use consfree_base::wording::shortened;
use consfree_program::{self as typed, ConstructorId, Head, SymbolId, ValueId, Values};
use consfree_syntax::quote_name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::explain::Explanation;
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
#[derive(serde::Serialize)]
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
    names: FxHashMap<ValueId, String>,
    /// In the order in which they were first shown.
    named: Vec<ValueId>,
    /// How many of those are spelt out, and how many names were made up for data and for closures.
    defined: usize,
    counts: [usize; 2],
    /// The query, with the word by its name.
    pub query: String,
    /// The word, unless the query is a term.
    pub tape: Option<Tape>,
}

impl<'e> Legend<'e> {
    /// For the values and calls of this explanation, and no others.
    pub fn new(found: &'e Explanation) -> Self {
        let program = &*found.program.checked;
        let input = found.word.as_ref().map(|word| word.input.clone()).unwrap_or_default();
        let (mut values, word) = (input.values, input.arguments.first().copied());
        let proof = found.proof.iter().chain(&found.proof_instead).map(|it| &it.store);
        let results = found.wanted.iter().chain(found.results.first()).map(|it| &it.store);
        let stores = proof.chain(found.dead_ends.iter().map(|it| &it.store)).chain(results);
        let copies = stores
            .map(|it| (it.clone(), values.import(it.values(), it.values().ids(), |head| head)))
            .collect();
        let mut declared = FxHashMap::default();
        for (name, rule) in program.named_constants() {
            declared.extend(values.constants(rule)[rule.body().index()].map(|value| (value, name)));
        }
        let (widths, suffixes, names, named, defined, counts) = Default::default();
        let query = shortened(&found.query, MAX_QUERY);
        let mut this = Self {
            program,
            values,
            copies,
            widths,
            suffixes,
            word,
            declared,
            names,
            named,
            defined,
            counts,
            query,
            tape: None,
        };
        if let Some((given, word)) = found.word.as_ref().zip(word) {
            let heads = given.alphabet.constructors().iter().map(|&it| Head::Constructor(it));
            let numbers: FxHashMap<_, _> = heads.zip(0..).collect();
            let letters =
                this.items(word).map(|letter| numbers[&this.values.head(letter)]).collect();
            let (name, notation) = (this.unused("w".to_owned()), &given.alphabet.notation);
            this.query = format!("{} {name}", given.entry);
            this.names.insert(word, name.clone());
            this.tape = Some(Tape {
                name,
                alphabet: notation.letters().collect(),
                separator: notation.separator(),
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

    /// Where in the word a value starts, if it is one of its suffixes.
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

    /// The short text of a value.
    pub fn value(&mut self, value: &Value) -> String {
        self.text(self.own_id(&value.store, value.id), false)
    }

    /// The symbol, and the short text of each argument.
    pub fn call(&mut self, call: &Call) -> String {
        let arguments: Vec<_> =
            call.arguments.iter().map(|&it| self.own_id(&call.store, it)).collect();
        // A lambda is called by the name of its closure.
        let (captured, own) = arguments.split_at(self.program[call.symbol].captured());
        match self.values.find(Head::Closure(call.symbol), captured).filter(|&it| self.is_named(it))
        {
            Some(closure) => {
                let name = self.name(closure);
                self.with_arguments(name, own)
            }
            None => self.application(call.symbol, &arguments),
        }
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
    pub fn next_definition(&mut self) -> Option<(String, String)> {
        let &id = self.named.get(self.defined)?;
        self.defined += 1;
        Some((self.names[&id].clone(), self.spelt(id)))
    }

    fn text(&mut self, id: ValueId, is_argument: bool) -> String {
        if !self.is_named(id) {
            let own = match self.values.head(id) {
                CONS | Head::Pair => 0,
                Head::Closure(symbol) => {
                    self.values.parts(id).len().saturating_sub(self.program[symbol].captured())
                }
                _ => self.values.parts(id).len(),
            };
            return if is_argument && own > 0 {
                format!("({})", self.spelt(id))
            } else {
                self.spelt(id)
            };
        }
        let is_unnamed = !self.declared.contains_key(&id);
        match self.suffixes.get(&id).filter(|it| Some(it.0) == self.word || is_unnamed) {
            Some(&(list, offset)) => format!("{}[{offset}..]", self.name(list)),
            None => self.name(id),
        }
    }

    fn name(&mut self, id: ValueId) -> String {
        if !self.names.contains_key(&id) {
            let is_closure = matches!(self.values.head(id), Head::Closure(_));
            let name = self.declared.get(&id).map(|it| quote_name(it).into_owned());
            let name = name.unwrap_or_else(|| {
                self.counts[usize::from(is_closure)] += 1;
                let (letter, count) =
                    (if is_closure { 'f' } else { 'c' }, self.counts[usize::from(is_closure)]);
                self.unused(format!("{letter}{count}"))
            });
            self.names.insert(id, name);
            self.named.push(id);
        }
        self.names[&id].clone()
    }

    /// The value's outermost part, with short texts for what is inside.
    fn spelt(&mut self, id: ValueId) -> String {
        let parts = self.values.parts(id).to_vec();
        match self.values.head(id) {
            Head::Constructor(ConstructorId::NIL) => "[]".to_owned(),
            CONS => {
                let items = Vec::from_iter(self.items(id));
                let texts = Vec::from_iter(items.into_iter().map(|it| self.text(it, false)));
                format!("[{}]", texts.join(", "))
            }
            Head::Constructor(it) => {
                self.with_arguments(quote_name(&self.program[it].name).into_owned(), &parts)
            }
            Head::Closure(symbol) => self.application(symbol, &parts),
            _ => {
                let (first, rest) = (self.text(parts[0], false), self.text(parts[1], false));
                let goes_on = self.values.head(parts[1]) == Head::Pair && !self.is_named(parts[1]);
                if goes_on {
                    format!("({first}, {}", &rest[1..])
                } else {
                    format!("({first}, {rest})")
                }
            }
        }
    }

    fn application(&mut self, id: SymbolId, arguments: &[ValueId]) -> String {
        let (symbol, mut head) = (&self.program[id], self.program.label(id).into_owned());
        let (captured, own) = arguments.split_at(symbol.captured().min(arguments.len()));
        if symbol.helper.is_some() {
            for (variable, &value) in symbol.rules.iter().flat_map(|it| &it.variables).zip(captured)
            {
                head += &format!(", {} = {}", variable.name, self.text(value, false));
            }
            head = format!("‹{head}›");
        }
        self.with_arguments(head, own)
    }

    fn with_arguments(&mut self, head: String, arguments: &[ValueId]) -> String {
        arguments.iter().fold(head, |text, &argument| text + " " + &self.text(argument, true))
    }
}
