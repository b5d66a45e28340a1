//! A relation in a form that can be written out without knowing what it means.

use consfree_program::Values;

#[derive(Clone, Debug)]
pub enum Cell {
    Number(u64),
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

    pub fn of_numbers<const N: usize>(
        name: &'static str,
        columns: [&'static str; N],
        rows: impl Iterator<Item = [u32; N]> + 'a,
    ) -> Self {
        Self::new(name, columns, rows.map(|row| row.map(Cell::from)))
    }
}

/// An engine's input relations, and the values that they refer to.
pub struct Lowered<'a> {
    pub values: Values,
    pub tables: Vec<Table<'a>>,
}
