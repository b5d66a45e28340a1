//! The text of a Datalog program, with the declarations that its dialect needs.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::names::Identifiers;
use super::syntax::{Dialect, Expr, Piece, Var};

struct Declared {
    arity: usize,
    /// The columns as Soufflé declares them. `None` if all have the type `Value`.
    columns: Option<String>,
    /// Whether it is at the head of some clause.
    is_derived: bool,
}

#[derive(Default)]
pub(super) struct ClauseWriter {
    pub dialect: Dialect,
    body: String,
    relations: BTreeMap<String, Declared>,
    /// The compound terms, each with its number of parts.
    functors: BTreeMap<String, usize>,
    /// The variables of the source rule at hand.
    variables: Vec<String>,
    variable_names: Identifiers,
}

impl ClauseWriter {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        2 * self.body.len() + 128 * self.relations.len()
    }

    /// Starts a group of clauses, which has its own variables.
    pub fn paragraph(&mut self, comment: &str) {
        self.body.push('\n');
        self.comment(comment);
        (self.variables, self.variable_names) = Default::default();
    }

    pub fn comment(&mut self, text: &str) {
        self.body += &self.dialect.comment(text);
    }

    pub fn line(&mut self, text: &str) {
        self.body += text;
        self.body.push('\n');
    }

    pub fn variable(&mut self, name: &str) -> Var {
        self.variables.push(self.variable_names.fresh_variable(name));
        Var::new(self.variables.len() - 1)
    }

    /// `columns` is as Soufflé declares them.
    pub fn declare(&mut self, name: &str, columns: &str) {
        let (arity, columns) = (columns.split(',').count(), Some(columns.to_owned()));
        self.relations.insert(name.to_owned(), Declared { arity, columns, is_derived: false });
    }

    pub fn atom(&mut self, name: &str, arguments: &[Expr]) -> Expr {
        if !self.relations.contains_key(name) {
            let relation = Declared { arity: arguments.len(), columns: None, is_derived: false };
            self.relations.insert(name.to_owned(), relation);
        }
        self.dialect.atom(name, arguments)
    }

    pub fn compound(&mut self, functor: &str, parts: &[Expr]) -> Expr {
        self.functors.entry(functor.to_owned()).or_insert(parts.len());
        self.dialect.compound(functor, parts)
    }

    /// `name(arguments) :- body.` One that has its head in its body says nothing, and is left out.
    pub fn clause(&mut self, name: &str, arguments: &[Expr], body: &[Expr]) {
        let head = self.atom(name, arguments);
        if body.contains(&head) {
            return;
        }
        self.relations.entry(name.to_owned()).and_modify(|it| it.is_derived = true);
        let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
        for variable in body.iter().chain([&head]).flat_map(Expr::variables) {
            *uses.entry(variable).or_default() += 1;
        }
        for (at, expr) in [&head].into_iter().chain(body).enumerate() {
            self.body += ["", " :- ", ", "][at.min(2)];
            for piece in &expr.0 {
                self.body += match piece {
                    Piece::Text(text) => text,
                    Piece::Variable(variable) if uses[variable] == 1 => "_",
                    Piece::Variable(variable) => &self.variables[variable.index()],
                };
            }
        }
        self.body += ".\n";
    }

    /// The whole program, under some lines of comment. `has_terms` says whether Soufflé's values
    /// are terms, or only symbols.
    pub fn finish(mut self, heading: &[String], has_terms: bool) -> String {
        self.atom("result", &[Expr::default()]);
        self.atom("accepted", &[]);
        let mut text: String = heading.iter().map(|line| self.dialect.comment(line)).collect();
        text.push('\n');
        text += &match self.dialect {
            Dialect::Clingo => self.for_clingo(),
            Dialect::Souffle => self.for_souffle(has_terms),
        };
        text + &self.body
    }

    /// The relations that no clause derives, which each engine would warn of.
    fn empty(&self) -> impl Iterator<Item = (&String, &Declared)> {
        self.relations.iter().filter(|(_, relation)| !relation.is_derived)
    }

    fn for_clingo(&self) -> String {
        let empty = self.empty();
        let defined =
            empty.map(|(name, relation)| format!("#defined {name}/{}.\n", relation.arity));
        defined.collect::<String>() + "#show result/1.\n#show accepted/0.\n"
    }

    fn for_souffle(&self, has_terms: bool) -> String {
        let columns =
            |count: usize| Vec::from_iter((1..=count).map(|at| format!("v{at}: Value"))).join(", ");
        // Each join then starts from what is new, which keeps a long recursion linear.
        let mut text = ".pragma \"RamSIPS\" \"delta-max-bound\"\n".to_owned();
        let empty = Vec::from_iter(self.empty().map(|(name, _)| name.as_str())).join(",");
        if !empty.is_empty() {
            text += &format!(".pragma \"suppress-warnings\" \"{empty}\"\n");
        }
        text +=
            if has_terms { ".type Value = Data {name: symbol}" } else { ".type Value <: symbol" };
        for (functor, &parts) in &self.functors {
            text += &format!("\n  | {functor} {{{}}}", columns(parts));
        }
        for (name, relation) in &self.relations {
            let columns = relation.columns.clone().unwrap_or_else(|| columns(relation.arity));
            text += &format!("\n.decl {name}({columns})");
        }
        text + "\n.output result, accepted\n"
    }
}
