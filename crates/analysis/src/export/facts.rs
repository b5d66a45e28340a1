//! Every statement that an engine confirms.

use std::fmt;

use consfree_base::Budget;
use consfree_base::wording::{TEXT_LENGTH, first_words, shortened};
use consfree_datalog::exhaustive::{self, Exhaustive, Phrase, Subject};
use consfree_datalog::{self as datalog, CallFact, Plan};
use consfree_program::{self as typed, Input, SymbolId, ValueId, Values};
use consfree_syntax::{Code, is_plain_name};
use rustc_hash::FxHashMap;

use crate::diagnostics::{Error, placeless};
use crate::engine::{Engine, Options, Progress, Stop, require_engine};
use crate::load::{Helper, Program};
use crate::terms::{Call, Query, Store, Value};

/// The facts, in the source's terms, take about this many times the engine's tables.
const EXPORT_FACTOR: usize = 3;

/// What [`Program::facts`] derives.
#[non_exhaustive]
pub struct Facts {
    engine: Engine,
    pub(crate) store: Store,
    domain: Vec<ValueId>,
    calls: Vec<CallFact>,
    results: Vec<ValueId>,
    pub(super) statements: Option<Statements>,
    stop: Option<Stop>,
}

/// A symbol with as many arguments as its arity, and all results confirmed for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact {
    /// The call.
    pub call: Call,
    /// Its results.
    pub results: Vec<Value>,
}

/// One line of Algorithm 1's table: a call, or a subterm of a right-hand side, reaches a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement<'f> {
    /// The symbol that is called, or whose rule has the subterm.
    pub function: &'f str,
    /// For a subterm: its rule, counted from 0 among the symbol's.
    pub rule: Option<usize>,
    /// The call or the subterm, cut to about 80 characters.
    pub text: String,
    /// The call's arguments, or the values of the subterm's variables.
    pub values: Vec<Value>,
    /// For a subterm: the name of each of those variables.
    pub variables: &'f [String],
    /// What it reaches.
    pub result: Value,
    /// Round 0 confirms what needs no other statement.
    pub round: u32,
}

/// There can be millions, so they share what they can.
#[derive(Default)]
pub(super) struct Statements {
    rows: Vec<Row>,
    values: Vec<ValueId>,
    subterms: Vec<Subterm>,
}

struct Row {
    symbol: SymbolId,
    subterm: Option<u32>,
    /// Its values start where those of the row before it end.
    values_end: u32,
    result: ValueId,
    round: u32,
}

struct Subterm {
    rule: usize,
    text: String,
    variables: Vec<String>,
}

impl Statements {
    pub fn new<'a>(
        program: &Program,
        statements: impl Iterator<Item = exhaustive::Statement<'a>>,
    ) -> Self {
        let (mut this, mut known) = (Self::default(), FxHashMap::default());
        for exhaustive::Statement { symbol, subject, result, round } in statements {
            let subterm = match subject {
                Subject::Call(arguments) => {
                    this.values.extend(arguments);
                    None
                }
                Subject::Term { rule, text, substitution } => {
                    this.values.extend(substitution.iter().map(|&(_, value)| value));
                    Some(*known.entry(text.as_ptr()).or_insert_with(|| {
                        let variables =
                            substitution.iter().map(|&(name, _)| name.to_owned()).collect();
                        let text = subterm_text(program, text);
                        this.subterms.push(Subterm { rule, text, variables });
                        this.subterms.len() as u32 - 1
                    }))
                }
            };
            let values_end = this.values.len() as u32;
            this.rows.push(Row { symbol, subterm, values_end, result, round });
        }
        this
    }

    /// The symbol of the statement with this index, and its arguments or its variables' values.
    pub fn subject(&self, index: usize) -> (SymbolId, &[ValueId]) {
        let start = index.checked_sub(1).map_or(0, |before| self.rows[before].values_end);
        let row = &self.rows[index];
        (row.symbol, &self.values[start as usize..row.values_end as usize])
    }

    pub fn get<'f>(&'f self, store: &'f Store, index: usize) -> Statement<'f> {
        let (row, (symbol, values)) = (&self.rows[index], self.subject(index));
        let subterm = row.subterm.map(|index| &self.subterms[index as usize]);
        Statement {
            function: &store.program().checked[symbol].name,
            rule: subterm.map(|it| it.rule),
            text: subterm.map_or_else(|| store.call(symbol, values).brief(), |it| it.text.clone()),
            values: store.list(values),
            variables: subterm.map_or(&[], |it| &it.variables),
            result: store.value(row.result),
            round: row.round,
        }
    }
}

fn subterm_text(program: &Program, phrases: &[Phrase]) -> String {
    let parts = phrases.iter().map(|phrase| match phrase {
        Phrase::Implied(text) => text.clone(),
        Phrase::Negated(span) => {
            format!("not ({})", subterm_text(program, &[Phrase::Source(*span)]))
        }
        Phrase::Source(span) => {
            let text = first_words(program.place(*span).text());
            if phrases.len() == 1 || is_plain_name(&text) { text } else { format!("({text})") }
        }
    });
    shortened(&parts.collect::<Vec<_>>().join(" "), TEXT_LENGTH)
}

impl Facts {
    pub(super) fn new(
        program: &Program,
        engine: Engine,
        facts: datalog::Facts,
        budget: &Budget,
    ) -> Self {
        let datalog::Facts { values, domain, calls, results, stop } = facts;
        let (store, stop) = (Store::new(program, values), stop.map(|it| Stop::within(budget, it)));
        Self { engine, store, domain, calls, results, statements: None, stop }
    }

    /// The engine that derived them.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The helpers that its calls and closures may name.
    pub fn helpers(&self) -> Vec<Helper> {
        self.store.program().helpers()
    }

    /// Why there may be more. After a stop, only the first 100,000 calls are kept.
    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    /// Every value that they mention, each after its parts. None if the engine could not start.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        let has_started = self.engine == Engine::Demand || self.statements.is_some();
        self.store.all().filter(move |_| has_started)
    }

    /// The paper's set B: the data in the input and in the rules.
    pub fn domain(&self) -> Vec<Value> {
        self.store.list(&self.domain)
    }

    /// The query's results.
    pub fn results(&self) -> Vec<Value> {
        self.store.list(&self.results)
    }

    /// Every call that was made, by symbol.
    pub fn calls(&self) -> impl ExactSizeIterator<Item = Fact> {
        self.calls.iter().map(|fact| Fact {
            call: self.store.call(fact.symbol, &fact.arguments),
            results: self.store.list(&fact.results),
        })
    }

    /// From [`Engine::Exhaustive`]: every confirmed statement, in the order of rounds.
    pub fn statements(&self) -> Option<impl Iterator<Item = Statement<'_>>> {
        let all = self.statements.as_ref()?;
        Some((0..all.rows.len()).map(|index| all.get(&self.store, index)))
    }
}

impl fmt::Debug for Facts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.calls()).finish()
    }
}

impl Program {
    /// Every call that `query` makes, with all its results.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("start [] -> true\nstart (x :: xs) -> start xs")?;
    /// let facts = program.facts(&Query::word("1"), &Options::default())?;
    /// let lines = facts.calls().map(|fact| format!("{} ≈ {}", fact.call, fact.results[0]));
    /// assert_eq!(Vec::from_iter(lines), ["start [] ≈ true", "start [true] ≈ true"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn facts(&self, query: &Query, options: &Options) -> Result<Facts, Error> {
        let (budget, engine) = (options.budget(), options.engine);
        let program = &query.scope(self)?;
        let (query, input) = prepare_for_datalog(program, query, options)?;
        if engine == Engine::Demand {
            let purpose =
                if options.optimise { datalog::Purpose::Facts } else { datalog::Purpose::Plain };
            let plan = Plan::for_purpose(&query, options.closures, purpose);
            let solution = plan.solve(input, &budget.shared_by(EXPORT_FACTOR));
            options.listener.tell(&Progress::Concluding);
            return Ok(Facts::new(program, engine, solution.facts(), &budget));
        }
        let table = match Exhaustive::new(&query, input, true, &budget) {
            Ok(noted) => noted.confirm(&budget),
            Err(refusal) => {
                let store = Store::new(program, Values::default());
                let stop = Some(Stop::refusing(&budget, refusal));
                let (domain, calls, results) = Default::default();
                return Ok(Facts { engine, store, domain, calls, results, statements: None, stop });
            }
        };
        if table.stop().is_none() {
            options.listener.tell(&Progress::Concluding);
        }
        let (derived, statements) = table.facts();
        let statements = Some(Statements::new(program, statements));
        Ok(Facts { statements, ..Facts::new(program, engine, derived, &budget) })
    }
}

/// The query as one of the two Datalog engines takes it. Algorithm 1 speaks of the whole program.
pub(crate) fn prepare_for_datalog<'p>(
    program: &'p Program,
    query: &Query,
    options: &Options,
) -> Result<(typed::Query<'p>, Input), Error> {
    if options.engine == Engine::Reducer {
        let hint = Some("use another engine");
        return Err(placeless(Code::Usage, "the reducer derives no facts", hint));
    }
    let (mut query, input) = query.prepare(program)?;
    if options.engine == Engine::Exhaustive {
        query.cover_program().map_err(|error| program.error(error))?;
    }
    require_engine(program, &query, options)?;
    Ok((query, input))
}
