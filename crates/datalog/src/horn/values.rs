//! Data in a Datalog program. A constant is its name, and a pair is a term. Any other value is a
//! number, and a fact says which constructor makes it from what.

use consfree_base::deep;
use consfree_program::{ConstructorId, Head, Program, ValueId, Values};
use consfree_syntax::quote_name;
use rustc_hash::FxHashMap;

use super::names::Identifiers;
use super::syntax::{Dialect, Expr};
use super::writer::ClauseWriter;

pub(super) struct DataEncoder<'p> {
    program: &'p Program,
    pub values: Values,
    /// Whether the program has pairs or closures, so that Soufflé needs terms.
    pub has_terms: bool,
    /// For each value that has fields. They count up in the order of the store, so the number of a
    /// word's suffix is its length.
    numbers: FxHashMap<ValueId, usize>,
    relations: FxHashMap<ConstructorId, String>,
    names: Identifiers,
}

impl<'p> DataEncoder<'p> {
    /// `values` must hold all the data that will be written.
    pub fn new(program: &'p Program, values: Values, has_terms: bool) -> Self {
        let is_numbered = |&id: &ValueId| {
            matches!(values.head(id), Head::Constructor(_)) && !values.parts(id).is_empty()
        };
        let numbers = values.ids().filter(is_numbered).zip(1..).collect();
        Self {
            program,
            values,
            has_terms,
            numbers,
            relations: FxHashMap::default(),
            names: Identifiers::default(),
        }
    }

    /// The relation between a value and the fields that this constructor makes it from.
    pub fn relation(&mut self, id: ConstructorId) -> String {
        let name = || match id {
            ConstructorId::CONS => "cons".to_owned(),
            _ => format!("is_{}", self.names.fresh(&self.program[id].name)),
        };
        self.relations.entry(id).or_insert_with(name).clone()
    }

    pub fn constant(&self, dialect: Dialect, id: ConstructorId) -> Expr {
        let name = &self.program[id].name;
        let is_word = name.starts_with(|it: char| it.is_ascii_lowercase())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        match (dialect, id) {
            (_, ConstructorId::NIL) => self.symbol(dialect, name),
            (Dialect::Clingo, _) if is_word && name != "not" => Expr::text(name),
            _ => self.symbol(dialect, &quote_name(name)),
        }
    }

    fn symbol(&self, dialect: Dialect, text: &str) -> Expr {
        let string = Expr::text(&dialect.string(text));
        if dialect == Dialect::Souffle && self.has_terms {
            dialect.compound("Data", &[string])
        } else {
            string
        }
    }

    pub fn value(&self, writer: &mut ClauseWriter, id: ValueId) -> Expr {
        let mut expr = Expr::default();
        self.write(writer, id, &mut expr);
        expr
    }

    fn write(&self, writer: &mut ClauseWriter, id: ValueId, expr: &mut Expr) {
        let own = match (self.values.head(id), self.numbers.get(&id)) {
            (_, Some(number)) if writer.dialect == Dialect::Clingo => {
                Expr::text(&number.to_string())
            }
            (_, Some(number)) => self.symbol(writer.dialect, &format!("#{number}")),
            (Head::Constructor(constructor), _) => self.constant(writer.dialect, constructor),
            _ => {
                // The parts are appended in place, as copying them into each enclosing pair would be quadratic.
                let Expr(frame) = writer.compound("pair", &[Expr::default(), Expr::default()]);
                let [open, comma, close] = frame.try_into().ok().expect("a pair has three pieces");
                for (before, part) in [open, comma].into_iter().zip(self.values.two_parts(id)) {
                    expr.0.push(before);
                    deep(|| self.write(writer, part, expr));
                }
                Expr(vec![close])
            }
        };
        expr.0.extend(own.0);
    }

    /// The set B: a fact for each value that has fields.
    pub fn write_facts(&mut self, writer: &mut ClauseWriter) {
        if !self.numbers.is_empty() {
            writer.paragraph("The data: each value with its fields.");
        }
        for id in self.values.ids() {
            if let Head::Constructor(constructor) = self.values.head(id)
                && self.numbers.contains_key(&id)
            {
                let all = [id].into_iter().chain(self.values.parts(id).iter().copied());
                let columns: Vec<_> = all.map(|it| self.value(writer, it)).collect();
                writer.clause(&self.relation(constructor), &columns, &[]);
            }
        }
    }

    /// `accepted :- result(true).` It is never derived where `true` is not among the data.
    pub fn write_acceptance(&self, writer: &mut ClauseWriter, truth: Option<ValueId>) {
        if let Some(truth) = truth.map(|it| self.value(writer, it)) {
            let result = writer.atom("result", &[truth]);
            writer.clause("accepted", &[], &[result]);
        }
    }
}
