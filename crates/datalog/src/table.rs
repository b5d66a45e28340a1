//! A relation in a form that can be written out without knowing what it means.

use consfree_program::{ValueId, Values};

/// A relation's name, and the names of its columns with spaces between them.
pub type Heading = (&'static str, &'static str);

/// The input relations of the demand engine.
pub const DEMAND_INPUT: [Heading; 13] = [
    ("type", "type text"),
    ("domain", "type value"),
    ("query", "function"),
    ("query_argument", "position value"),
    ("function", "function symbol type arguments"),
    ("start", "function point"),
    ("constant", "register value"),
    ("step", "point operation a b c"),
    ("pattern", "point constructor"),
    ("site", "site next"),
    ("site_result", "site register"),
    ("site_argument", "site position register"),
    ("live", "site register"),
];

/// Those of the exhaustive engine.
pub const EXHAUSTIVE_INPUT: [Heading; 20] = [
    ("type", "type text"),
    ("domain", "type value"),
    ("term", "term symbol rule subterm"),
    ("call", "call symbol arguments"),
    ("above", "value below"),
    ("member", "graph argument result"),
    ("pairing", "left right pair"),
    ("insertion", "graph argument result larger"),
    ("variable", "term value"),
    ("constructor", "term value"),
    ("pair", "term left right"),
    ("comparison", "term left right"),
    ("branch", "term condition value taken"),
    ("application", "term graph argument"),
    ("head", "term call"),
    ("argument", "term position argument"),
    ("saturated", "term arguments"),
    ("extends", "call value longer"),
    ("matches", "call term"),
    ("lacking", "call"),
];

#[derive(Clone, Debug, derive_more::From)]
pub enum Cell {
    #[from(u32)]
    Number(u64),
    #[from]
    Value(ValueId),
    #[from(String, &str)]
    Text(String),
}

impl From<usize> for Cell {
    fn from(number: usize) -> Self {
        Self::Number(number as u64)
    }
}

/// Its rows are made as they are read.
pub struct Table<'a> {
    pub name: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

impl<'a> Table<'a> {
    /// `name` is one of the headings above.
    pub fn new<const N: usize>(
        name: &'static str,
        rows: impl Iterator<Item = [Cell; N]> + 'a,
    ) -> Self {
        let heading = DEMAND_INPUT.iter().chain(&EXHAUSTIVE_INPUT).find(|it| it.0 == name);
        let columns = Vec::from_iter(heading.iter().flat_map(|it| it.1.split(' ')));
        assert_eq!(columns.len(), N, "the rows of `{name}` fit its heading");
        Self { name, columns, rows: Box::new(rows.map(Vec::from)) }
    }
}

/// A row of anything that converts to a [`Cell`].
macro_rules! row {
    ($($cell:expr),*) => {
        [$($crate::table::Cell::from($cell)),*]
    };
}
pub(crate) use row;

/// An engine's input relations, and the values that they refer to.
pub struct Lowered<'a> {
    pub values: Values,
    pub tables: Vec<Table<'a>>,
}
