//! Arrays whose items are made while their document is written, so that output streams.

use std::cell::Cell;

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

// An array that can be written once. A doc comment would end up in the schemas.
#[derive(JsonSchema)]
#[schemars(transparent, inline)]
pub struct Stream<'a, T>(
    #[schemars(with = "Vec<T>")] Cell<Option<Box<dyn Iterator<Item = T> + 'a>>>,
);

impl<'a, T> Stream<'a, T> {
    pub fn new(items: impl Iterator<Item = T> + 'a) -> Self {
        Self(Cell::new(Some(Box::new(items))))
    }

    pub fn items(&self) -> impl Iterator<Item = T> + use<'a, T> {
        self.0.take().into_iter().flatten()
    }
}

impl<T: Serialize> Serialize for Stream<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.items())
    }
}
