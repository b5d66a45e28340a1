//! Checking a stored certificate, without the engine that made it.

use consfree_base::wording::{TEXT_LENGTH, counted, first_words, quoted, shortened};
use consfree_base::{Budget, Limit};
use consfree_program::{
    self as typed, Applied, ClosedTable, Head, InstanceId, ModelFunction, ValueId, Values,
};
use consfree_reducer::{Claim, Gap, upper_bound};
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Certificate, CertificateDocument, Function};
use crate::load::Program;
use crate::proof::{Resolved, Shown, Verdict, with_stored_query};
use crate::terms::Store;

/// Up to this many results are named in the sentence that says what was shown.
const MAX_NAMED: usize = 5;

pub(crate) fn check(
    program: &Program,
    Certificate(document): &Certificate,
    budget: &Budget,
) -> Result<Verdict, Limit> {
    let program = match program.with_foreign_letters(document.foreign_letters.iter().cloned()) {
        Ok(program) => program,
        Err(error) => {
            let cause = error.diagnostics()[0].message();
            return Ok(Err((None, format!("its letters do not fit this program: {cause}"))));
        }
    };
    with_stored_query(&program, &document.query, |program, query| {
        let mut table = match document.resolve(query) {
            Ok(table) => table,
            Err(reason) => return Ok(Err((None, reason))),
        };
        let reason = match upper_bound(query, &mut table, budget)? {
            Ok(reached) => match document.unlisted(query, &table.values, reached, budget)? {
                None => return Ok(Ok(document.shown(query))),
                Some(other) => (Claim::Query, Gap::NoResult(other)),
            },
            Err(reason) => reason,
        };
        Ok(Err((None, Wording::new(program, query, &table.values).of(document, &table, reason))))
    })
}

impl CertificateDocument {
    /// Resolves its names and indices. It says nothing yet about whether the table is closed.
    fn resolve(&self, query: &typed::Query) -> Result<ClosedTable, String> {
        let copies = self.copies(query)?;
        let copy = |table: u32| {
            copies.get(table as usize).copied().ok_or_else(|| format!("there is no table {table}"))
        };
        let closure =
            |&table: &u32| copy(table).map(|it| (Head::InstanceClosure(it), query.arity(it)));
        let resolved = Resolved::new(query.program, &self.values, closure, self.model.len())?;
        let applied = |copy, arguments: &[u32], is_call: bool| {
            let (count, arity) = (arguments.len(), query.arity(copy));
            if count > arity || (count == arity) != is_call {
                let count = counted(count, "argument");
                return Err(format!("it has {count}, and the symbol takes {arity}"));
            }
            Ok(Applied { copy, arguments: resolved.list(arguments)? })
        };
        let mut rows = Vec::new();
        for (index, (table, &copy)) in self.tables.iter().zip(&copies).enumerate() {
            for (at, row) in table.rows.iter().enumerate() {
                let placed = |cause| format!("in tables[{index}].rows[{at}], {cause}");
                let call = applied(copy, &row.arguments, true).map_err(placed)?;
                rows.push(typed::Row {
                    call,
                    results: resolved.list(&row.results).map_err(placed)?,
                });
            }
        }
        let function = |Function { closures, applications }: &Function| -> Result<_, String> {
            let closures = closures.iter().map(|it| applied(copy(it.table)?, &it.arguments, false));
            let applications = applications.iter().map(|it| -> Result<_, String> {
                Ok((resolved.value(it.argument)?, resolved.list(&it.results)?))
            });
            Ok(ModelFunction {
                closures: closures.collect::<Result<_, _>>()?,
                applications: applications.collect::<Result<_, _>>()?,
            })
        };
        let model = self.model.iter().enumerate();
        let model =
            model.map(|(at, it)| function(it).map_err(|it| format!("in model[{at}], {it}")));
        Ok(ClosedTable { model: model.collect::<Result<_, _>>()?, rows, values: resolved.values })
    }

    /// The copy of a symbol that each table is for.
    fn copies(&self, query: &typed::Query) -> Result<Vec<InstanceId>, String> {
        let known: FxHashMap<_, _> =
            query.instances().filter_map(|copy| Some((query.signature(copy)?, copy))).collect();
        let copies = self.tables.iter().enumerate().map(|(index, table)| {
            known.get(&(&*table.function, table.ty.clone())).copied().ok_or_else(|| {
                let (name, ty) = (quoted(&table.function), quoted(&table.ty));
                format!(
                    "tables[{index}] is for {name} at the type {ty}, which the query never uses"
                )
            })
        });
        copies.collect()
    }

    /// One of the `reached` values whose text is not among the results, if there is one.
    fn unlisted(
        &self,
        query: &typed::Query,
        values: &Values,
        mut reached: Vec<ValueId>,
        budget: &Budget,
    ) -> Result<Option<ValueId>, Limit> {
        let listed: FxHashSet<_> = self.results.iter().map(String::as_str).collect();
        // Values share their parts, so a text can be exponentially long. One that is cut at this
        // length is longer than all that are listed.
        let longer = listed.iter().map(|it| it.len() + 1).max().unwrap_or(0);
        // A forged row can give a closure where data is due. That is no result, and cannot be printed.
        let mut is_data = Vec::new();
        for id in values.ids() {
            let has_data_head = matches!(values.head(id), Head::Constructor(_) | Head::Pair);
            is_data.push(has_data_head && values.parts(id).iter().all(|it| is_data[it.index()]));
        }
        reached.sort_unstable();
        for id in reached {
            budget.check(0)?;
            let text = || values.printer(query.program, longer).value(id);
            if !is_data[id.index()] || !listed.contains(&*text()) {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    fn shown(&self, query: &typed::Query) -> Shown {
        let named = Vec::from_iter(self.results.iter().take(MAX_NAMED).map(|it| brief(it)));
        let bound = match self.results.len() {
            0 => "nothing".to_owned(),
            1..=MAX_NAMED => format!("nothing outside {{{}}}", named.join(", ")),
            count => format!("nothing outside the {count} listed results"),
        };
        let can_accept = query.result_value("true").is_ok();
        let is_rejected = can_accept && self.results.iter().all(|it| it != "true");
        let so = if is_rejected { ", and so is rejected" } else { "" };
        let sentence = format!("{} reaches {bound}{so}", brief(&self.query));
        Shown { sentence, results: self.results.clone() }
    }
}

fn brief(text: &str) -> String {
    shortened(&first_words(text), TEXT_LENGTH)
}

/// Says in words where a table is not closed.
struct Wording<'q> {
    query: &'q typed::Query<'q>,
    /// The table's values with their closures in the source's terms, and their ids there.
    store: Store,
    copies: Vec<ValueId>,
}

impl<'q> Wording<'q> {
    fn new(program: &Program, query: &'q typed::Query, of_table: &Values) -> Self {
        let mut values = Values::default();
        let copies = values.import(of_table, of_table.ids(), |head| query.source_head(head));
        Self { query, store: Store::new(program, values), copies }
    }

    fn of(
        &self,
        document: &CertificateDocument,
        table: &ClosedTable,
        (claim, gap): (Claim, Gap),
    ) -> String {
        let (subject, listing) = match claim {
            Claim::Query => ("the query".to_owned(), "`results`".to_owned()),
            Claim::Row { row, rule } => {
                let call = &table.rows[row].call;
                let place = self.store.program().place(self.query.rule(call.copy, rule).0.span);
                let tables = document.tables.iter().enumerate();
                let mut places =
                    tables.flat_map(|(at, it)| (0..it.rows.len()).map(move |it| (at, it)));
                let (index, at) = places.nth(row).expect("each row is from a table");
                (
                    format!("by the rule on {}, {}", place.brief(), self.applied(call)),
                    format!("its row, tables[{index}].rows[{at}]"),
                )
            }
            Claim::Closure { closure, function, argument } => (
                format!("on {}, the closure {}", self.value(argument), self.applied(&closure)),
                format!("the model's entry for {}", self.value(function)),
            ),
        };
        match gap {
            Gap::NoRow(call) => {
                format!("{subject} calls {}, which has no row", self.applied(&call))
            }
            Gap::NoApplication { function, argument } => {
                let [function, argument] = [function, argument].map(|it| self.value(it));
                format!("{subject} applies {function} to {argument}, which the model does not list")
            }
            Gap::NoResult(value) => {
                format!("{subject} can reach {}, which is not in {listing}", self.value(value))
            }
        }
    }

    fn value(&self, id: ValueId) -> String {
        self.store.value(self.copies[id.index()]).brief()
    }

    fn applied(&self, Applied { copy, arguments }: &Applied) -> String {
        let symbol = self.query[*copy].symbol.expect("nothing calls the goal");
        let arguments = Vec::from_iter(arguments.iter().map(|it| self.copies[it.index()]));
        self.store.call(symbol, &arguments).brief()
    }
}
