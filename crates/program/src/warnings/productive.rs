//! Which symbols are *productive*: some call of them may have a result.
//!
//! ```text
//! f x -> if x then f x else x        productive, by its `else`
//! g x -> not (g x)                   unproductive: a result of `g` needs an earlier one
//! ```
//!
//! The data is ignored. A term may have a value if all that it must evaluate may, and for an `if`
//! also one of its branches. These are Horn clauses, and a recursion with no way out is not in their
//! least model.

use consfree_base::Implications;

use crate::{Program, Rule, SymbolId, TermId};

/// By symbol: whether some call of it may have a result.
pub(super) fn productive_symbols(program: &Program) -> Vec<bool> {
    // The first atoms are the symbols.
    let mut clauses = Implications::new(program.symbols.len());
    for (id, rule) in program.rules() {
        // By term: the atom for "it may have a value". A term without calls needs none.
        let mut atoms = vec![None; rule.term_count()];
        for term in rule.body_terms() {
            let (operands, branches) = rule.operands_and_branches(term);
            let atom_of = |term: &TermId| atoms[term.index()];
            let mut needs = Vec::from_iter(operands.iter().filter_map(atom_of));
            needs.extend(called(program, rule, term).map(SymbolId::index));
            if !branches.is_empty() && branches.iter().all(|it| atom_of(it).is_some()) {
                let some_branch = clauses.add_atom();
                branches.iter().for_each(|it| clauses.add(some_branch, atom_of(it)));
                needs.push(some_branch);
            }
            if !needs.is_empty() {
                let atom = clauses.add_atom();
                clauses.add(atom, needs);
                atoms[term.index()] = Some(atom);
            }
        }
        clauses.add(id.index(), atoms[rule.body().index()]);
    }
    clauses.least_model()[..program.symbols.len()].to_vec()
}

/// The symbol that heads `term`, if it has all its arguments there.
pub(super) fn called(program: &Program, rule: &Rule, term: TermId) -> Option<SymbolId> {
    rule.symbol(term).filter(|&id| rule.children(term).len() >= program[id].arity)
}
