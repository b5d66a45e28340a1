//! Values and calls that can be looked into, and built.

use std::fmt;
use std::sync::Arc;

use consfree_base::wording::{TEXT_LENGTH, shortened};
use consfree_program::{self as typed, ConstructorId, Datum, Head, SymbolId, ValueId, Values};
use consfree_syntax::{Span, quote_name};

use crate::diagnostics::{Error, Place};
use crate::load::{Helper, Program, source_of};

/// The values of one answer, each held once.
#[derive(Clone)]
pub(crate) struct Store(Arc<(Program, Values)>);

impl Store {
    pub fn new(program: &Program, values: Values) -> Self {
        Self(Arc::new((program.clone(), values)))
    }

    pub fn program(&self) -> &Program {
        &self.0.0
    }

    pub fn values(&self) -> &Values {
        &self.0.1
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn index(&self, id: ValueId) -> usize {
        id.index() - self.program().checked.absent_values()
    }

    pub fn value(&self, id: ValueId) -> Value {
        Value { store: self.clone(), id }
    }

    pub fn list(&self, ids: &[ValueId]) -> Vec<Value> {
        ids.iter().map(|&id| self.value(id)).collect()
    }

    pub fn all(&self) -> impl Iterator<Item = Value> {
        self.values().ids().skip(self.program().checked.absent_values()).map(|id| self.value(id))
    }

    pub fn call(&self, symbol: SymbolId, arguments: &[ValueId]) -> Call {
        Call { store: self.clone(), symbol, arguments: arguments.to_vec() }
    }
}

/// What a [`Value`] is made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueKind {
    /// Data: a constructor and its fields. Lists use `[]` and `::`.
    Constructor,
    /// Two values.
    Pair,
    /// A defined symbol and some of its arguments.
    Closure,
    /// A function as a set. Its parts are an argument, its result, an argument, ...
    Graph,
}

/// Data, a pair or a function. It displays in `.cf` syntax, and is equal to what displays alike.
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::{Options, Program, Query};
///
/// let program = Program::parse("data n = Z | S n\nboth (S x) -> (x, [true])")?;
/// let zero = program.construct("Z", &[])?;
/// let one = program.construct("S", &[zero.clone()])?;
///
/// let outcome = program.run(&Query::call("both", &[one]), &Options::default())?;
/// let parts = outcome.values()[0].parts();
/// assert_eq!((&parts[0], parts[0].name()), (&zero, Some("Z".to_owned())));
/// assert_eq!(parts[1].items().unwrap()[0].as_bool(), Some(true));
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Value {
    pub(crate) store: Store,
    pub(crate) id: ValueId,
}

impl Value {
    pub(crate) fn of_datum(program: &Program, datum: &Datum) -> Self {
        let mut values = Values::default();
        let id = datum.intern(&mut values);
        Store::new(program, values).value(id)
    }

    fn head(&self) -> Head {
        self.store.values().head(self.id)
    }

    /// What it is made with.
    pub fn kind(&self) -> ValueKind {
        match self.head() {
            Head::Constructor(_) => ValueKind::Constructor,
            Head::Pair => ValueKind::Pair,
            Head::Graph => ValueKind::Graph,
            _ => ValueKind::Closure,
        }
    }

    /// The name of its constructor, or of a closure's symbol.
    pub fn name(&self) -> Option<String> {
        let program = &self.store.program().checked;
        match self.head() {
            Head::Constructor(id) => Some(constructor_name(program, id)),
            Head::Closure(id) => Some(program[id].name.clone()),
            _ => None,
        }
    }

    /// The values directly inside it.
    pub fn parts(&self) -> Vec<Self> {
        self.store.list(self.store.values().parts(self.id))
    }

    /// Its truth, if it is the built-in `true` or `false`.
    pub fn as_bool(&self) -> Option<bool> {
        matches!(self.id, ValueId::TRUE | ValueId::FALSE).then_some(self.id == ValueId::TRUE)
    }

    /// Its items, if it is a built-in list.
    pub fn items(&self) -> Option<Vec<Self>> {
        let (values, mut rest, mut items) = (self.store.values(), self.id, Vec::new());
        while values.head(rest) == Head::Constructor(ConstructorId::CONS) {
            let [item, tail] = values.two_parts(rest);
            items.push(self.store.value(item));
            rest = tail;
        }
        (rest == ValueId::NIL).then_some(items)
    }

    /// Its position among the values of the facts or the proof that it comes from.
    pub fn index(&self) -> usize {
        self.store.index(self.id)
    }

    /// Its text, cut to about 80 characters.
    pub fn brief(&self) -> String {
        let program = &self.store.program().checked;
        let text = self.store.values().printer(program, TEXT_LENGTH - 12).value(self.id);
        shortened(&text, TEXT_LENGTH)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.store.values().print(&self.store.program().checked, self.id))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.brief())
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        if self.store.is(&other.store) {
            self.id == other.id
        } else {
            self.to_string() == other.to_string()
        }
    }
}

impl Eq for Value {}

/// A defined symbol with its arguments. It displays in `.cf` syntax.
#[derive(Clone)]
#[non_exhaustive]
pub struct Call {
    pub(crate) store: Store,
    pub(crate) symbol: SymbolId,
    pub(crate) arguments: Vec<ValueId>,
}

impl Call {
    /// The symbol's name.
    pub fn function(&self) -> &str {
        &self.store.program().checked[self.symbol].name
    }

    /// Where the symbol is first declared.
    pub fn definition(&self) -> Place {
        let program = self.store.program();
        program.place(program.checked[self.symbol].span)
    }

    /// The symbol's rules, from the first to the last; or its declaration, if it has none.
    pub fn rules(&self) -> Place {
        let program = self.store.program();
        let symbol = &program.checked[self.symbol];
        let spans = symbol.rules.iter().map(|rule| rule.span);
        program.place(spans.reduce(Span::to).unwrap_or(symbol.span))
    }

    /// Set if the symbol stands for a lambda, a `case`, a binding or guards.
    pub fn helper(&self) -> Option<Helper> {
        self.store.program().helper(self.symbol)
    }

    /// Whether the symbol is a `case`, a binding or guards, and so is part of its caller's rule.
    pub fn is_local(&self) -> bool {
        self.store.program().checked[self.symbol].is_local()
    }

    /// Whether the symbol is one of the prelude's.
    pub fn is_from_prelude(&self) -> bool {
        self.store.program().checked[self.symbol].is_from_prelude()
    }

    /// What the symbol is applied to.
    pub fn arguments(&self) -> Vec<Value> {
        self.store.list(&self.arguments)
    }

    /// Its text, cut to about 80 characters. Long arguments share the room.
    pub fn brief(&self) -> String {
        let whole = self.print(TEXT_LENGTH);
        if whole.len() <= TEXT_LENGTH {
            whole
        } else {
            shortened(&self.print(TEXT_LENGTH * 2 / 3 / self.arguments.len().max(1)), TEXT_LENGTH)
        }
    }

    fn print(&self, limit: usize) -> String {
        let program = &self.store.program().checked;
        self.store.values().printer(program, limit).call(self.symbol, &self.arguments)
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.print(usize::MAX))
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.brief())
    }
}

/// Building a value checks its type, and takes time in its whole size.
impl Program {
    /// Reads data in `.cf` syntax, such as `"Node Leaf [true]"`.
    pub fn value(&self, text: &str) -> Result<Value, Error> {
        let source = source_of("<value>", text)?;
        let datum = Datum::parse(&self.checked, source.text())
            .map_err(|errors| Error::new(self.sources.with_query(&source), errors))?;
        Ok(Value::of_datum(self, &datum))
    }

    /// The constructor `name` applied to `fields`.
    pub fn construct(&self, name: &str, fields: &[Value]) -> Result<Value, Error> {
        self.value(&application(name, fields))
    }

    /// The list of `items`.
    pub fn list(&self, items: &[Value]) -> Result<Value, Error> {
        self.value(&format!("[{}]", Vec::from_iter(items.iter().map(Value::to_string)).join(", ")))
    }

    /// The pair of two values.
    pub fn pair(&self, first: &Value, second: &Value) -> Result<Value, Error> {
        self.value(&format!("({first}, {second})"))
    }
}

/// `name` applied to `arguments`, in `.cf` syntax.
pub(crate) fn application(name: &str, arguments: &[Value]) -> String {
    arguments.iter().fold(quote_name(name).into_owned(), |text, it| format!("{text} ({it})"))
}

/// Its bare name, but in backticks where that would read as one of the list constructors. The truth
/// values of `==` are in brackets if a rewriting system has their names.
pub(crate) fn constructor_name(program: &typed::Program, id: ConstructorId) -> String {
    let typed::Constructor { name, span, .. } = &program[id];
    match (program.has_built_ins(), span) {
        (true, Some(_)) if matches!(name.trim_matches('`'), "[]" | "::") => {
            quote_name(name).into_owned()
        }
        (false, None) if program.has_name(name) => format!("({name})"),
        _ => name.clone(),
    }
}
