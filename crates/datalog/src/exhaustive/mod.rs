//! Algorithm 1 as the paper states it: note down every statement, then confirm them in rounds.
//!
//! A statement says that a call, or a subterm with values for its variables, can have some result.
//! For the rule `flip x -> if x then false else true`, these are among them:
//!
//! ```text
//! x ≈ true                            with x = true: confirmed at once
//! if x then false else true ≈ false   with x = true: confirmed in a later round
//! flip true ≈ false                   in the round after that
//! flip true ≈ true                    never confirmed
//! ```
//!
//! There is one for every value of every type, needed or not, so this suits only toy inputs. It is
//! here to be compared with the paper, and to check the other engines against.
//!
//! | step of the paper | file |
//! |---|---|
//! | which subterms and calls there are | `subterms` |
//! | how many statements that makes | `size` |
//! | B, the domain of each type, and the ordering ⊒ | `domains` |
//! | noting down the statements | `statements`, `inputs` |
//! | confirming them | `confirm` |
//!
//! [`tables`] lists the inputs for export, and [`reasons`] says what confirmed each statement.

mod confirm;
mod domains;
mod inputs;
mod reasons;
mod size;
mod statements;
mod subterms;
mod tables;

use consfree_base::{Budget, Limit};
use consfree_program::{Input, InstanceId, Query, SymbolId, ValueId, Values, Witness};

pub use size::Magnitude;
pub use statements::Subject;
pub use subterms::Phrase;

use self::confirm::Confirmed;
use self::inputs::Relations;
use self::statements::{Ground, Statements};
use crate::domain::DataDomain;
use crate::facts::Facts;
use crate::stats::Stats;
use crate::table::Lowered;

/// Why the table was not made.
#[derive(Clone, Debug)]
pub enum Refusal {
    TooLarge { statements: Magnitude, bytes: Magnitude },
    Stopped(Limit),
}

/// A confirmed statement `subject ≈ result`.
pub struct Statement<'a> {
    pub symbol: SymbolId,
    pub subject: Subject<'a>,
    pub result: ValueId,
    pub round: u32,
}

/// The statements, all noted down and none confirmed.
pub struct Exhaustive<'q> {
    statements: Statements<'q>,
    inputs: Relations,
    arguments: Vec<ValueId>,
}

impl<'q> Exhaustive<'q> {
    /// With `all_calls`, it notes every call of each of the query's instances, needed or not.
    pub fn new(
        query: &'q Query<'q>,
        input: Input,
        all_calls: bool,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        assert!(not_unary(query).is_none(), "the caller checks that all variables are unary");
        let Input { mut values, arguments } = input;
        let data = DataDomain::new(query, &mut values, &arguments);
        let subterms = subterms::Subterms::new(query, &mut values, all_calls);
        let (statements, bytes) = size::of_table(query, &data, &subterms);
        if bytes.exceeds(budget.memory()) {
            return Err(Refusal::TooLarge { statements, bytes });
        }
        let domains = domains::Domains::new(query, &data, values, &subterms.types(query), budget)
            .map_err(Refusal::Stopped)?;
        let statements = Statements::new(query, subterms, domains);
        let inputs = Relations::new(&statements, budget).map_err(Refusal::Stopped)?;
        Ok(Self { statements, inputs, arguments })
    }

    pub(crate) fn query(&self) -> &'q Query<'q> {
        self.statements.query
    }

    /// The number of the query's call, and the values that it could have.
    pub(crate) fn goal(&self) -> (u32, &[ValueId]) {
        let candidates = &self.statements.domains.by_type[&self.query().result_type()].members;
        (self.statements.call(InstanceId::GOAL, &self.arguments).0, candidates)
    }

    pub fn lowered(&self) -> Lowered<'_> {
        Lowered {
            values: self.statements.domains.values.clone(),
            tables: tables::tables(&self.inputs, &self.statements),
        }
    }

    pub fn confirm(self, budget: &Budget) -> StatementTable<'q> {
        let confirmed =
            confirm::confirm(&self.inputs, self.statements.domains.values.bytes(), budget);
        StatementTable { statements: self.statements, arguments: self.arguments, confirmed }
    }
}

/// A variable of one of the query's instances that is not unary, so that Algorithm 1 does not apply.
pub fn not_unary(query: &Query) -> Option<Witness> {
    let rules_of = |instance| query.rules(instance).map(move |rule| (instance, rule));
    query.instances().flat_map(rules_of).find_map(|(instance, (rule, typing))| {
        let variable =
            rule.variables.iter().find(|it| !query.types().is_unary(typing.ty(it.term)))?;
        let (ty, span) = (query.type_text(typing.ty(variable.term)), rule[variable.term].span);
        Some(Witness { symbol: query[instance].symbol?, variable: variable.name.clone(), ty, span })
    })
}

/// The statements after the last round.
pub struct StatementTable<'q> {
    statements: Statements<'q>,
    arguments: Vec<ValueId>,
    confirmed: Confirmed,
}

impl StatementTable<'_> {
    pub fn values(&self) -> &Values {
        &self.statements.domains.values
    }

    pub fn stop(&self) -> Option<Limit> {
        self.confirmed.stop
    }

    pub fn stats(&self) -> Stats {
        let Self { statements, confirmed, .. } = self;
        let mut stats = Stats {
            rounds: confirmed.rounds.into(),
            by_graph: true,
            peak_bytes: confirmed.peak_bytes,
            ..Stats::default()
        };
        let mut results = vec![0; statements.call_count()];
        confirmed.calls.iter().for_each(|(call, ..)| results[call.index()] += 1);
        for (call, instance, arguments) in statements.calls() {
            if let Some(symbol) = statements.query[instance].symbol
                && arguments.len() == statements.query.arity(instance)
            {
                let of_symbol = stats.symbols.entry(symbol).or_default();
                of_symbol.calls += 1;
                of_symbol.results += results[call.index()];
            }
        }
        stats
    }

    /// The paper's last step: every w for which `start v1 .. vn ≈ w` is confirmed.
    pub fn results(&self) -> Vec<ValueId> {
        let goal = self.statements.call(InstanceId::GOAL, &self.arguments);
        let of_goal = self.confirmed.calls.iter().filter(|(call, ..)| *call == goal);
        of_goal.map(|&(_, result, _)| result).collect()
    }

    /// Every call over the domains, and every confirmed statement, in the order of confirmation.
    pub fn facts(&self) -> (Facts, impl Iterator<Item = Statement<'_>>) {
        let Self { statements, confirmed, .. } = self;
        let query = statements.query;
        let mut results = vec![Vec::new(); statements.call_count()];
        confirmed.calls.iter().for_each(|&(call, result, _)| results[call.index()].push(result));
        let mut rows = vec![(InstanceId::GOAL, self.arguments.clone(), self.results())];
        for (call, instance, arguments) in statements.calls() {
            if instance != InstanceId::GOAL && arguments.len() == query.arity(instance) {
                rows.push((instance, arguments, std::mem::take(&mut results[call.index()])));
            }
        }
        // This store has no closures to merge, so exporting all of it keeps its ids.
        let facts = Facts::export(query, self.values(), self.values().ids(), rows, confirmed.stop);

        let described = self.by_round().map(|(subject, result, round)| {
            let (instance, subject) = statements.describe(subject);
            let symbol = query[instance].symbol.expect("only the goal has none");
            Statement { symbol, subject, result, round }
        });
        (facts, described)
    }

    /// The confirmed statements that are not the goal's, each with its result and its round.
    fn by_round(&self) -> impl Iterator<Item = (Ground, ValueId, u32)> {
        let Confirmed { terms, calls, .. } = &self.confirmed;
        let mut of_terms = terms.iter().map(|it| (Ground::Term(it.0), it.1, it.2)).peekable();
        let mut of_calls = calls.iter().map(|it| (Ground::Call(it.0), it.1, it.2)).peekable();
        let all = std::iter::from_fn(move || {
            let term_round = of_terms.peek().map_or(u32::MAX, |it| it.2);
            of_calls.next_if(|it| it.2 < term_round).or_else(|| of_terms.next())
        });
        all.filter(|it| self.statements.instance(it.0) != InstanceId::GOAL)
    }
}
