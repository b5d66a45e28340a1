//! A relation in a form that can be written out without knowing what it means.

use consfree_program::{ValueId, Values};

#[derive(Clone, Debug)]
pub enum Cell {
    Number(u64),
    Value(ValueId),
    Text(String),
}

impl From<usize> for Cell {
    fn from(number: usize) -> Self {
        Self::Number(number as u64)
    }
}

impl From<u32> for Cell {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl From<ValueId> for Cell {
    fn from(value: ValueId) -> Self {
        Self::Value(value)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// Its rows are made as they are read.
pub struct Table<'a> {
    pub name: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

impl<'a> Table<'a> {
    pub fn new<const N: usize>(
        name: &'static str,
        columns: [&'static str; N],
        rows: impl Iterator<Item = [Cell; N]> + 'a,
    ) -> Self {
        Self { name, columns: columns.into(), rows: Box::new(rows.map(Vec::from)) }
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
