//! What confirmed each statement. The joins keep no record of that, so this reads each of the rules
//! E1 to E9 backwards, and looks for its premises among the statements of earlier rounds.
//!
//! For `if c then a else b ≈ v`, say, it looks for `c ≈ true` and `a ≈ v`, and else for `c ≈ false` and
//! `b ≈ v`. `specs/datalog.md` lists the rules.

use consfree_base::{Budget, Limit, combinations};
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use super::StatementTable;
use super::inputs::matching_rules;
use super::statements::{Ground, GroundCall, GroundTerm, Statements};
use super::subterms::SubtermKind;
use crate::rounds::Reason;

/// A rough size of one statement's reason and its entries in [`Earlier`].
const REASON_BYTES: usize = 192;

/// The statements of the rounds before the one that is being explained.
struct Earlier<'a> {
    statements: &'a Statements<'a>,
    indices: FxHashMap<(Ground, ValueId), usize>,
    results: FxHashMap<GroundTerm, Vec<ValueId>>,
}

impl StatementTable<'_> {
    /// One for each statement of [`Self::facts`].
    pub fn reasons(&self, budget: &Budget) -> Result<Vec<Reason>, Limit> {
        let (indices, results) = Default::default();
        let mut earlier = Earlier { statements: &self.statements, indices, results };
        let (all, mut reasons) = (Vec::from_iter(self.by_round()), Vec::new());
        for round in all.chunk_by(|a, b| a.2 == b.2) {
            let first = reasons.len();
            for &(subject, result, _) in round {
                budget.check(REASON_BYTES * reasons.len())?;
                let reason = match subject {
                    Ground::Call(call) => earlier.of_call(call, result),
                    Ground::Term(term) => earlier
                        .of_term(term, result)
                        .map(|premises| Reason { rule: None, premises }),
                };
                reasons.push(reason.expect("a rule has confirmed it"));
            }
            for (&(subject, result, _), index) in round.iter().zip(first..) {
                earlier.indices.insert((subject, result), index);
                if let Ground::Term(term) = subject {
                    earlier.results.entry(term).or_default().push(result);
                }
            }
        }
        Ok(reasons)
    }
}

impl Earlier<'_> {
    fn index(&self, subject: Ground, result: ValueId) -> Option<usize> {
        self.indices.get(&(subject, result)).copied()
    }

    fn of_call(&self, call: GroundCall, result: ValueId) -> Option<Reason> {
        let statements = self.statements;
        let (instance, arguments) = statements.describe_call(call);
        // E8
        if arguments.len() < statements.query.arity(instance) {
            let entries = statements.domains.values.entries(result).iter().map(|&[from, to]| {
                let longer = statements.call(instance, &[&arguments[..], &[from]].concat());
                self.index(Ground::Call(longer), to)
            });
            return Some(Reason { rule: None, premises: entries.collect::<Option<_>>()? });
        }
        // E3
        matching_rules(statements, instance, &arguments).find_map(|(rule, body)| {
            Some(Reason {
                rule: Some(rule),
                premises: vec![self.index(Ground::Term(body), result)?],
            })
        })
    }

    fn of_term(&self, term: GroundTerm, result: ValueId) -> Option<Vec<usize>> {
        let (statements, values) = (self.statements, &self.statements.domains.values);
        let (id, gamma) = statements.substitution(term);
        let kind = &statements.all.get(id).0.kind;
        let parts = Vec::from_iter(kind.parts().iter().map(|&it| statements.term(it, &gamma)));
        // That the first parts have these values.
        let premises = |found: &[ValueId]| -> Option<Vec<_>> {
            parts.iter().zip(found).map(|(&part, &it)| self.index(Ground::Term(part), it)).collect()
        };
        let results = || {
            Vec::from_iter(parts.iter().map(|it| self.results.get(it).cloned().unwrap_or_default()))
        };
        match *kind {
            // E1, E2
            SubtermKind::Variable(_) | SubtermKind::Constant(_) | SubtermKind::Constructor(_) => {
                Some(Vec::new())
            }
            // E4
            SubtermKind::Application(function, _) => {
                let mut entries = values.entries(gamma[function]).iter();
                entries.find_map(|&[from, to]| premises(&[from]).filter(|_| to == result))
            }
            // E5
            SubtermKind::Call(instance, _) => combinations(&results()).find_map(|arguments| {
                let call =
                    self.index(Ground::Call(statements.call(instance, &arguments)), result)?;
                Some([premises(&arguments)?, vec![call]].concat())
            }),
            // E6
            SubtermKind::Pair(_) => premises(values.parts(result)),
            // E7
            SubtermKind::If(_) => [(ValueId::TRUE, parts[1]), (ValueId::FALSE, parts[2])]
                .iter()
                .find_map(|&(test, branch)| {
                    Some(vec![premises(&[test])?[0], self.index(Ground::Term(branch), result)?])
                }),
            // E9
            SubtermKind::Equal(_) => premises(
                &combinations(&results()).find(|it| ValueId::from_bit(it[0] == it[1]) == result)?,
            ),
        }
    }
}
