//! Making a certificate.

use consfree_base::{Numbering, distinct};
use consfree_datalog::{Plan, Purpose};
use consfree_program::{self as typed, Applied, ClosedTable, Head, ValueId};

use super::document::{
    Application, Certificate, CertificateDocument, Closure, Function, Row, Table,
};
use crate::diagnostics::Error;
use crate::engine::{Found, Options, Progress, Stop};
use crate::load::Program;
use crate::proof::StoredValue;
use crate::run::Outcome;
use crate::terms::{Query, constructor_name};

/// A certificate takes about this many times the engine's tables.
const EXPORT_FACTOR: usize = 4;

impl Program {
    /// Finds all results of `query`, with a certificate that there are no others; or else the limit
    /// that was reached. It always uses [`crate::Engine::Demand`].
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Evidence, Options, Program, Query};
    ///
    /// let (rules, options) = ("start w -> start w\nstart (x :: _) -> x", Options::default());
    /// let program = Program::parse(rules)?;
    /// let certificate = program.certify(&Query::word("01"), &options)?.unwrap();
    /// assert_eq!(certificate.results(), ["false"]);
    ///
    /// let evidence = Evidence::from(certificate);
    /// assert_eq!(program.verify_evidence(&evidence, &options).valid, Some(true));
    /// let other = Program::parse(&format!("{rules}\nstart (_ :: w) -> start w"))?;
    /// assert_eq!(other.verify_evidence(&evidence, &options).valid, Some(false));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn certify(
        &self,
        query: &Query,
        options: &Options,
    ) -> Result<Result<Certificate, Stop>, Error> {
        let budget = options.budget();
        let program = &query.scope(self)?;
        let (typed, input) = query.prepare(program)?;
        let text = query.text(&typed, &input);
        let plan = Plan::for_purpose(&typed, options.closures, Purpose::Facts);
        let solution = plan.solve(input, &budget.shared_by(EXPORT_FACTOR));
        if let Some(limit) = solution.stop {
            return Ok(Err(Stop::within(&budget, limit)));
        }
        let found = Found::new(solution.values(), solution.results().collect(), None);
        let outcome = Outcome::new(program, found, false, &budget);
        if let Some(stop) = outcome.stop() {
            return Ok(Err(stop.clone()));
        }
        options.listener.tell(&Progress::Concluding);
        Ok(Ok(Certificate(document(
            program,
            &typed,
            text,
            outcome.results,
            solution.closed_table(),
        ))))
    }
}

/// The table by names and indices, for the query that is written `text`.
fn document(
    program: &Program,
    query: &typed::Query,
    text: String,
    results: Vec<String>,
    closed: ClosedTable,
) -> CertificateDocument {
    let ClosedTable { values, rows, model } = closed;
    let absent = query.program.absent_values();
    let id = |value: ValueId| value.0 - absent as u32;
    let ids = |values: Vec<ValueId>| Vec::from_iter(values.into_iter().map(id));
    // Each copy that is mentioned gets a table, in the order of first mention.
    let mut copies = Numbering::default();
    let mut rows_by_table: Vec<Vec<Row>> = Vec::new();
    for typed::Row { call, results } in rows {
        let table = copies.number(call.copy) as usize;
        rows_by_table.resize_with(copies.items.len(), Vec::new);
        let row = Row { arguments: ids(call.arguments), results: ids(distinct(results)) };
        rows_by_table[table].push(row);
    }
    let model = Vec::from_iter(model.into_iter().map(|function| {
        let closure =
            |it: Applied| Closure { table: copies.number(it.copy), arguments: ids(it.arguments) };
        let application = |(argument, results)| Application {
            argument: id(argument),
            results: ids(distinct(results)),
        };
        Function {
            closures: function.closures.into_iter().map(closure).collect(),
            applications: function.applications.into_iter().map(application).collect(),
        }
    }));
    let values = Vec::from_iter(values.ids().skip(absent).map(|value| {
        let parts = ids(values.parts(value).to_vec());
        let bare = StoredValue { id: id(value), ..StoredValue::default() };
        match values.head(value) {
            Head::Constructor(it) => {
                let constructor = Some(constructor_name(query.program, it));
                StoredValue { constructor, arguments: Some(parts), ..bare }
            }
            Head::Pair => StoredValue { pair: Some([parts[0], parts[1]]), ..bare },
            Head::InstanceClosure(copy) => {
                StoredValue { closure: Some(copies.number(copy)), arguments: Some(parts), ..bare }
            }
            Head::Model(number) => StoredValue { model: Some(number), ..bare },
            head => unreachable!("a closed table has no {head:?}"),
        }
    }));
    // A copy that is mentioned only in closures has no rows.
    rows_by_table.resize_with(copies.items.len(), Vec::new);
    let tables = Vec::from_iter(copies.items.into_iter().zip(rows_by_table).map(|(copy, rows)| {
        let (function, ty) = query.signature(copy).expect("the goal has no row");
        Table { function: function.to_owned(), ty, rows }
    }));
    let barred = program.translation.iter().flat_map(|it| it.alphabet.barred.iter().cloned());
    CertificateDocument {
        query: text,
        results,
        foreign_letters: barred.collect(),
        values,
        tables,
        model,
    }
}
