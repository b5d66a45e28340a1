//! Fields that are computed while their document is written, so that output streams.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Serialize, Serializer};

/// An array that can be written once.
pub(crate) struct Stream<'a, T>(Cell<Option<Box<dyn Iterator<Item = T> + 'a>>>);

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

/// A field that an earlier [`Stream`] fills in through a clone.
#[derive(Default)]
pub(crate) struct Later<T>(Rc<RefCell<T>>);

impl<T> Later<T> {
    pub fn set(&self, value: T) {
        self.0.replace(value);
    }
}

impl<T> Clone for Later<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Serialize> Serialize for Later<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.borrow().serialize(serializer)
    }
}

macro_rules! schema_of {
    ($lazy:ty, $written:ty) => {
        impl<T: JsonSchema> JsonSchema for $lazy {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                <$written>::schema_name()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                <$written>::json_schema(generator)
            }
        }
    };
}

schema_of!(Stream<'_, T>, Vec<T>);
schema_of!(Later<T>, T);
