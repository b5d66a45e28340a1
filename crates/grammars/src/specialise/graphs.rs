//! Closures as tables of their arguments and results, where their names would be in the way.
//!
//! ```text
//! go k (x :: w) -> go (\b -> k (b /= x)) w       names without end, for a few functions on `bool`
//! all (\x -> x == head w) (tail w)               a second suffix, of which only a few facts matter
//! ```
//!
//! The first closure is constant, so its table is worked out. That of the second depends on the word,
//! so it is guessed, and each row is checked on the spot. A guess with too few rows only loses
//! results, which the full guess has.

use consfree_base::deep;
use consfree_program::{SymbolId, Type, TypeId};
use consfree_syntax::Span;

use super::Obstacle;
use super::expr::{ExprId, Kind, Suffixes};
use super::machine::Machine;

/// The most values of a type that are listed.
const MAX_VALUES: usize = 1024;
/// The most rows that a guess has to choose from.
const MAX_GUESSED_ROWS: usize = 32;

impl Machine<'_> {
    /// `expr` with a table for each constant closure that holds another and has few arguments.
    pub fn with_exact_graphs(
        &mut self,
        expr: ExprId,
        origin: (SymbolId, Span),
    ) -> Result<ExprId, Obstacle> {
        let (summary, kind) = (self.exprs.summary(expr), self.exprs.kind(expr));
        if summary.nesting < 2 || kind == Kind::Graph {
            return Ok(expr);
        } else if let Some(&known) = self.graphs.get(&expr) {
            return Ok(known);
        }
        self.spend(1)?;
        let is_listed = summary.is_value && summary.is_constant();
        let mut new = Vec::new();
        let kind = match self
            .signature(expr)
            .filter(|_| is_listed)
            .and_then(|(from, _)| self.values(from))
        {
            Some(arguments) => {
                for argument in arguments {
                    let call = self.exprs.intern(Kind::Apply, &[expr, argument]);
                    let key = self.exprs.intern(Kind::Within, &[call, ExprId::HOLE]);
                    for result in self.constant_results(key, origin)? {
                        let result = deep(|| self.with_exact_graphs(result, origin))?;
                        new.push(self.exprs.intern(Kind::Pair, &[argument, result]));
                    }
                }
                new = consfree_base::distinct(new);
                Kind::Graph
            }
            None => {
                for part in self.exprs.get(expr).1 {
                    new.push(deep(|| self.with_exact_graphs(part, origin))?);
                }
                kind
            }
        };
        let new = self.exprs.intern(kind, &new);
        self.graphs.insert(expr, new);
        Ok(new)
    }

    /// `call` with a guess for each argument that is a small function of a suffix; `None` if none is.
    pub fn with_guessed_graphs(&mut self, call: ExprId) -> Option<ExprId> {
        let (kind, arguments) = self.exprs.get(call);
        let guessed = |&argument: &ExprId| match self.exprs.summary(argument).suffixes {
            Suffixes::None => argument,
            _ => self.guess(argument, MAX_GUESSED_ROWS).unwrap_or(argument),
        };
        let arguments = Vec::from_iter(arguments.iter().map(guessed));
        Some(self.exprs.intern(kind, &arguments)).filter(|&it| it != call)
    }

    /// An expression whose results are the tables of `closure` with any of their rows left out.
    fn guess(&mut self, closure: ExprId, max_rows: usize) -> Option<ExprId> {
        let ((from, to), (Kind::Closure(instance), own)) =
            (self.signature(closure)?, self.exprs.get(closure))
        else {
            return None;
        };
        let arguments = self.values(from)?;
        let (max_rows, mut rows) = (max_rows / arguments.len().max(1), Vec::new());
        for argument in arguments {
            let applied =
                self.rules.applied(instance, &[&own[..], &[argument]].concat(), &mut self.exprs);
            if self.exprs.summary(applied).is_value {
                let table = deep(|| self.guess(applied, max_rows))?;
                rows.push(self.exprs.intern(Kind::Pair, &[argument, table]));
                continue;
            }
            for result in self.values(to).filter(|it| it.len() <= max_rows)? {
                let holds = self.exprs.intern(Kind::Equal(Span::default()), &[applied, result]);
                let row = self.exprs.intern(Kind::Pair, &[argument, result]);
                let stuck = self.exprs.intern(Kind::Choice, &[]);
                let checked = self.exprs.intern(Kind::If, &[holds, row, stuck]);
                rows.push(self.exprs.intern(Kind::Choice, &[ExprId::FALSE, checked]));
            }
        }
        Some(self.exprs.intern(Kind::Graph, &rows))
    }

    /// The types of the next argument of a closure, and of what it gives for that.
    fn signature(&self, closure: ExprId) -> Option<(TypeId, TypeId)> {
        let (Kind::Closure(instance), query) = (self.exprs.kind(closure), self.task.query) else {
            return None;
        };
        query.types().arrows(query[instance].ty).nth(self.exprs.parts(closure).len())
    }

    /// All values of a type, if they are a few constructors without fields, or tuples of those.
    fn values(&mut self, ty: TypeId) -> Option<Vec<ExprId>> {
        let query = self.task.query;
        match query.types()[ty] {
            Type::Sort(sort) => {
                let constructors = &query.program[sort].constructors;
                let is_listed = constructors.len() <= MAX_VALUES
                    && constructors.iter().all(|&it| query.program[it].fields.is_empty());
                is_listed.then(|| {
                    constructors.iter().map(|&it| self.exprs.intern(Kind::Data(it), &[])).collect()
                })
            }
            Type::Product(a, b) => {
                let (left, right) = (deep(|| self.values(a))?, deep(|| self.values(b))?);
                let pairs = left.iter().flat_map(|&a| right.iter().map(move |&b| [a, b]));
                (left.len() * right.len() <= MAX_VALUES)
                    .then(|| pairs.map(|it| self.exprs.intern(Kind::Pair, &it)).collect())
            }
            _ => None,
        }
    }
}
