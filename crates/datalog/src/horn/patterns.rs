//! Patterns as atoms over the data.
//!
//! ```text
//! f (true :: xs)     has the argument P, and the atom cons(P, true, Xs)
//! f (x, [])          has the argument pair(X, "[]"), and no atom
//! ```

use consfree_program::{Rule, TermId, TermKind};
use rustc_hash::FxHashMap;

use super::syntax::Expr;
use super::values::DataEncoder;
use super::writer::ClauseWriter;

/// A term of more pieces than this gets a variable, so that using it again is short.
const MAX_TERM: usize = 24;

pub(super) struct Matched {
    /// By pattern term: what stands for its value.
    pub terms: FxHashMap<TermId, Expr>,
    /// What must hold of those.
    pub atoms: Vec<Expr>,
}

impl Matched {
    /// `is_opaque` says which constructor patterns are not looked into, and get a variable instead.
    pub fn new(
        rule: &Rule,
        roots: &[TermId],
        is_opaque: impl Fn(TermId) -> bool,
        data: &mut DataEncoder,
        writer: &mut ClauseWriter,
    ) -> Self {
        let mut order = roots.to_vec();
        let mut next = 0;
        while let Some(&term) = order.get(next) {
            order.extend(rule.children(term).iter().filter(|_| !is_opaque(term)));
            next += 1;
        }
        order.sort_unstable();
        let mut this = Self { terms: FxHashMap::default(), atoms: Vec::new() };
        for term in order {
            let parts =
                || Vec::from_iter(rule.children(term).iter().map(|it| this.terms[it].clone()));
            let expr = match rule[term].kind {
                TermKind::Variable(id) => writer.variable(&rule.variables[id.index()].name).into(),
                TermKind::Constructor(_) if is_opaque(term) => writer.variable("P").into(),
                TermKind::Constructor(id) if rule.children(term).is_empty() => {
                    data.constant(writer.dialect, id)
                }
                TermKind::Constructor(id) => {
                    let whole = Expr::from(writer.variable("P"));
                    let columns = [vec![whole.clone()], parts()].concat();
                    this.atoms.push(writer.atom(&data.relation(id), &columns));
                    whole
                }
                TermKind::Pair => {
                    let pair = writer.compound("pair", &parts());
                    shortened(pair, writer, &mut this.atoms)
                }
                TermKind::Symbol(_) | TermKind::Apply | TermKind::If | TermKind::Equal => {
                    unreachable!("a pattern has only variables, constructors and pairs")
                }
            };
            this.terms.insert(term, expr);
        }
        // From the outside in, as a reader would match them.
        this.atoms.reverse();
        this
    }

    pub fn of(&self, patterns: &[TermId]) -> Vec<Expr> {
        patterns.iter().map(|pattern| self.terms[pattern].clone()).collect()
    }
}

/// `term`; or, if it is long, a variable that `atoms` says is equal to it.
pub(super) fn shortened(term: Expr, writer: &mut ClauseWriter, atoms: &mut Vec<Expr>) -> Expr {
    if term.0.len() <= MAX_TERM {
        return term;
    }
    let variable = writer.variable("T");
    atoms.push(Expr::from(variable).joined(" = ", &term));
    variable.into()
}
