//! One right-hand side as Horn clauses.
//!
//! Datalog has no nested calls. So each call gets a clause that demands it, and an atom that names
//! its result for what follows:
//!
//! ```text
//! f x -> g (h x)     call_h(X) :- call_f(X).
//!                    call_g(R) :- call_f(X), result_h(X, R).
//!                    result_f(X, R2) :- call_f(X), result_h(X, R), result_g(R, R2).
//! ```
//!
//! A term thus becomes some atoms and a value. Its *guard* is the atoms under which it is evaluated:
//! its rule is called, its patterns match and its branch is taken. Each clause repeats the guard and
//! the earlier atoms, which would be quadratic in a long rule. So when these grow long, they are
//! replaced by one atom of a new relation.

use std::collections::BTreeSet;
use std::rc::Rc;

use consfree_base::deep;
use consfree_program::{ConstructorId, Program, Rule, SymbolId, TermId, TermKind, ValueId};
use rustc_hash::FxHashMap;

use super::closures::closure;
use super::patterns::{Matched, shortened};
use super::syntax::{Expr, Var};
use super::values::DataEncoder;
use super::writer::ClauseWriter;

/// The most atoms that a term or a guard keeps in line, and the most pieces of a guard.
const MAX_ATOMS: usize = 5;
const MAX_GUARD: usize = 48;

/// The head of the clauses for a term: a relation, and its columns before the term's value.
pub(super) struct Conclusion {
    pub relation: String,
    pub keys: Vec<Expr>,
}

type Atoms = Vec<Expr>;

pub(super) struct Body<'a, 'p> {
    pub program: &'p Program,
    pub writer: &'a mut ClauseWriter,
    pub data: &'a mut DataEncoder<'p>,
    /// What the relations of each symbol are named after.
    pub stems: &'a FxHashMap<SymbolId, String>,
    /// How many relations of their own the rules so far have needed.
    pub extras: &'a mut usize,
    pub rule: &'a Rule,
    pub matched: &'a Matched,
    /// By term: its value, if it is constant data.
    pub constants: Vec<Option<ValueId>>,
    /// What [`uses`] gives for this rule.
    pub uses: Vec<Rc<BTreeSet<Var>>>,
}

impl Body<'_, '_> {
    /// Derives `head` with each value of `term`.
    pub fn deliver(&mut self, term: TermId, guard: &[Expr], head: &Conclusion) {
        let children = self.rule.children(term);
        let (test, branches) = match self.rule[term].kind {
            TermKind::If => (children[0], Some([children[1], children[2]])),
            TermKind::Equal => (term, None),
            TermKind::Variable(_)
            | TermKind::Constructor(_)
            | TermKind::Pair
            | TermKind::Symbol(_)
            | TermKind::Apply => {
                let (atoms, value) = self.term(term, guard);
                return self.conclude(head, value, &[guard, &atoms].concat());
            }
        };
        for (at, atoms) in self.outcomes(test, guard).into_iter().enumerate() {
            let Some(guard) = atoms.map(|atoms| [guard, &atoms].concat()) else { continue };
            if let Some(branch) = branches.map(|it| it[at]) {
                let guard = self.narrowed(guard, &[branch], &head.keys);
                deep(|| self.deliver(branch, &guard, head));
            } else {
                self.conclude(head, self.truth(at == 0), &guard);
            }
        }
    }

    fn conclude(&mut self, head: &Conclusion, value: Expr, body: &[Expr]) {
        self.writer.clause(&head.relation, &[&head.keys[..], &[value]].concat(), body);
    }

    fn truth(&self, truth: bool) -> Expr {
        let id = if truth { ConstructorId::TRUE } else { ConstructorId::FALSE };
        self.data.constant(self.writer.dialect, id)
    }

    /// The atoms under which `test` is true, and those under which it is false, if it can be.
    fn outcomes(&mut self, test: TermId, guard: &[Expr]) -> [Option<Atoms>; 2] {
        if let Some(constant) = self.constants[test.index()] {
            return [ValueId::TRUE, ValueId::FALSE].map(|it| (it == constant).then(Vec::new));
        }
        if self.rule[test].kind == TermKind::Equal {
            let (atoms, sides) = self.terms(self.rule.children(test), guard);
            return [" = ", " != "].map(|operator| {
                Some([&atoms[..], &[sides[0].joined(operator, &sides[1])]].concat())
            });
        }
        let (atoms, value) = self.term(test, guard);
        [true, false].map(|truth| match value.variables().next().filter(|_| !atoms.is_empty()) {
            Some(result) => {
                Some(atoms.iter().map(|atom| atom.with(result, &self.truth(truth))).collect())
            }
            None => Some(vec![value.joined(" = ", &self.truth(truth))]),
        })
    }

    /// The atoms that give a term its value. It writes the clauses that demand its calls.
    fn term(&mut self, term: TermId, guard: &[Expr]) -> (Atoms, Expr) {
        if let Some(constant) = self.constants[term.index()] {
            return (Vec::new(), self.data.value(self.writer, constant));
        }
        if let Some(pattern) = self.rule.pattern_of(term) {
            return (Vec::new(), self.matched.terms[&pattern].clone());
        }
        if matches!(self.rule[term].kind, TermKind::If | TermKind::Equal) {
            return self.through_relation(term, guard);
        }
        let (mut atoms, mut values) = deep(|| self.terms(self.rule.children(term), guard));
        let mut value = match self.rule[term].kind {
            TermKind::Symbol(symbol) if values.len() >= self.program[symbol].arity => {
                let stem = &self.stems[&symbol];
                let own = values.drain(..self.program[symbol].arity).collect();
                let (demand, results) = (format!("call_{stem}"), format!("result_{stem}"));
                self.call([&demand, &results], own, guard, &mut atoms)
            }
            TermKind::Symbol(symbol) => {
                closure(self.writer, &self.stems[&symbol], &std::mem::take(&mut values))
            }
            TermKind::Pair => self.writer.compound("pair", &std::mem::take(&mut values)),
            TermKind::Apply => values.remove(0),
            TermKind::Variable(_) | TermKind::Constructor(_) | TermKind::If | TermKind::Equal => {
                unreachable!("these are constants, patterns or have a relation of their own")
            }
        };
        value = shortened(value, self.writer, &mut atoms);
        for argument in values {
            value = self.call(["applied", "apply"], vec![value, argument], guard, &mut atoms);
        }
        if atoms.len() > MAX_ATOMS {
            let mut kept = self.variables_of(&[term]);
            kept.extend(value.variables());
            atoms = vec![self.project("value", kept, &[guard, &atoms].concat())];
        }
        (atoms, value)
    }

    /// Gives a term with several outcomes a relation of its own, so that one atom stands for them all.
    fn through_relation(&mut self, term: TermId, guard: &[Expr]) -> (Atoms, Expr) {
        let keys = self.variables_of(&[term]).into_iter().map(Expr::from).collect();
        let head = Conclusion { relation: self.extra("value"), keys };
        let value = Expr::from(self.writer.variable("R"));
        let guard = self.narrowed(guard.to_vec(), &[term], &[]);
        deep(|| self.deliver(term, &guard, &head));
        let atom = self.writer.atom(&head.relation, &[head.keys, vec![value.clone()]].concat());
        (vec![atom], value)
    }

    /// Writes the clause that demands a call, adds the atom for its result, and returns that result.
    fn call(
        &mut self,
        [demand, results]: [&str; 2],
        mut arguments: Vec<Expr>,
        guard: &[Expr],
        atoms: &mut Atoms,
    ) -> Expr {
        self.writer.clause(demand, &arguments, &[guard, atoms].concat());
        arguments.push(self.writer.variable("R").into());
        atoms.push(self.writer.atom(results, &arguments));
        arguments.swap_remove(arguments.len() - 1)
    }

    /// The atoms and values of some arguments. They do not depend on each other, so all are demanded
    /// under the same guard. The list is halved again and again, and each half narrows the guard to
    /// its own variables, so that a call with many arguments does not repeat them all for each.
    fn terms(&mut self, terms: &[TermId], guard: &[Expr]) -> (Atoms, Vec<Expr>) {
        let (mut atoms, mut values) = (Vec::new(), Vec::new());
        for part in terms.chunks(terms.len().div_ceil(2).max(1)) {
            let is_known = part.iter().all(|&it| self.is_known(it));
            let guard =
                if is_known { Vec::new() } else { self.narrowed(guard.to_vec(), part, &[]) };
            let (own_atoms, own_values) = match *part {
                [only] => {
                    let (atoms, value) = self.term(only, &guard);
                    (atoms, vec![value])
                }
                _ => self.terms(part, &guard),
            };
            atoms.extend(own_atoms);
            values.extend(own_values);
        }
        (atoms, values)
    }

    /// `guard`; or, if it is long, one atom that keeps the variables of `terms` and `keys`.
    fn narrowed(&mut self, guard: Atoms, terms: &[TermId], keys: &[Expr]) -> Atoms {
        let is_short = guard.len() <= MAX_ATOMS
            && guard.iter().map(|it| it.0.len()).sum::<usize>() <= MAX_GUARD;
        if is_short || terms.iter().all(|&it| self.is_known(it)) {
            return guard;
        }
        let mut kept = self.variables_of(terms);
        kept.extend(keys.iter().flat_map(Expr::variables));
        if matches!(&guard[..], [only] if only.variables().all(|it| kept.contains(&it))) {
            return guard;
        }
        vec![self.project("reached", kept, &guard)]
    }

    /// Defines a new relation over `variables` by `body`, and returns the atom that replaces `body`.
    fn project(&mut self, kind: &str, variables: BTreeSet<Var>, body: &[Expr]) -> Expr {
        let (relation, columns) =
            (self.extra(kind), Vec::from_iter(variables.into_iter().map(Expr::from)));
        self.writer.clause(&relation, &columns, body);
        self.writer.atom(&relation, &columns)
    }

    /// The name of a new relation.
    fn extra(&mut self, kind: &str) -> String {
        *self.extras += 1;
        format!("{kind}{}", self.extras)
    }

    /// Whether the term's value takes no evaluation.
    fn is_known(&self, term: TermId) -> bool {
        self.rule[term].is_data || self.rule.pattern_of(term).is_some()
    }

    fn variables_of(&self, terms: &[TermId]) -> BTreeSet<Var> {
        terms.iter().flat_map(|term| self.uses[term.index()].iter().copied()).collect()
    }
}

/// By term on the right: the variables of the patterns that it uses.
pub(super) fn uses(rule: &Rule, matched: &Matched) -> Vec<Rc<BTreeSet<Var>>> {
    let mut uses: Vec<Rc<BTreeSet<Var>>> = vec![Rc::default(); rule.term_count()];
    for term in rule.body_terms().filter(|&it| !rule[it].is_data) {
        let mut inside: Vec<_> =
            rule.children(term).iter().map(|it| uses[it.index()].clone()).collect();
        inside.sort_by_key(|it| it.len());
        uses[term.index()] = match (rule.pattern_of(term), inside.pop()) {
            (Some(pattern), _) => Rc::new(matched.terms[&pattern].variables().collect()),
            (None, largest) => {
                let mut all = largest.unwrap_or_default();
                for &variable in inside.iter().flat_map(|it| &**it) {
                    if !all.contains(&variable) {
                        Rc::make_mut(&mut all).insert(variable);
                    }
                }
                all
            }
        };
    }
    uses
}
