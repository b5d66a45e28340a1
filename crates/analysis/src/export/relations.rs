//! The relations that an engine starts from.

use consfree_datalog::exhaustive::Exhaustive;
use consfree_datalog::{self as datalog, Cell, Plan};

use super::facts::prepare_for_datalog;
use crate::diagnostics::Error;
use crate::engine::{Engine, Options, Progress, Stop};
use crate::load::Program;
use crate::terms::{Query, Store, Value};

/// What [`Program::lowered`] gives. The ids and steps inside may differ between releases.
#[derive(derive_more::Debug)]
#[debug("{relations:?}")]
#[non_exhaustive]
pub struct Lowered {
    store: Store,
    relations: Vec<Relation>,
}

/// A table with named columns.
#[derive(derive_more::Debug)]
#[debug("{name}({})", columns.join(", "))]
#[non_exhaustive]
pub struct Relation {
    name: &'static str,
    columns: Vec<&'static str>,
    /// Row after row. A text is its index in `texts`.
    cells: Vec<(u32, bool)>,
    texts: Vec<String>,
}

/// One cell of a [`Relation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum Field<'r> {
    /// An id, a position, or the [index](Value::index) of a value.
    Number(u64),
    /// A name.
    Text(&'r str),
}

impl Lowered {
    fn new(program: &Program, lowered: datalog::Lowered) -> Self {
        let store = Store::new(program, lowered.values);
        let relation = |table: datalog::Table| {
            let mut texts = Vec::new();
            let cells = table.rows.flatten().map(|cell| match cell {
                Cell::Number(number) => (number as u32, false),
                Cell::Value(value) => (store.index(value) as u32, false),
                Cell::Text(text) => {
                    texts.push(text);
                    (texts.len() as u32 - 1, true)
                }
            });
            Relation { name: table.name, columns: table.columns, cells: cells.collect(), texts }
        };
        Self { relations: lowered.tables.into_iter().map(relation).collect(), store }
    }

    /// The values that the relations refer to, each after its parts.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.store.all()
    }

    /// The relations.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }
}

impl Relation {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The names of its columns.
    pub fn columns(&self) -> &[&'static str] {
        &self.columns
    }

    /// Its rows.
    pub fn rows(&self) -> impl Iterator<Item = Vec<Field<'_>>> {
        let field = |&(number, is_text): &(u32, bool)| {
            if is_text {
                Field::Text(&self.texts[number as usize])
            } else {
                Field::Number(number.into())
            }
        };
        self.cells.chunks(self.columns.len()).map(move |row| row.iter().map(field).collect())
    }
}

impl Program {
    /// The engine's input relations for `query`, unless a limit stops Algorithm 1 from making them.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("start cs -> true")?;
    /// let lowered = program.lowered(&Query::word("10"), &Options::default())?.unwrap();
    /// let domain = lowered.relations().iter().find(|it| it.name() == "domain").unwrap();
    /// assert_eq!(domain.rows().count(), 5); // two bits and three suffixes
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn lowered(
        &self,
        query: &Query,
        options: &Options,
    ) -> Result<Result<Lowered, Stop>, Error> {
        let budget = options.budget();
        let program = &query.scope(self)?;
        let (query, input) = prepare_for_datalog(program, query, options)?;
        if options.engine == Engine::Demand {
            let plan = Plan::new(&query, options.closures, false);
            return Ok(Ok(Lowered::new(program, plan.lowered(input))));
        }
        let noted = Exhaustive::new(&query, input, true, &budget);
        Ok(noted.map_err(|refusal| Stop::refusing(&budget, refusal)).map(|noted| {
            options.listener.tell(&Progress::Concluding);
            Lowered::new(program, noted.lowered())
        }))
    }
}
