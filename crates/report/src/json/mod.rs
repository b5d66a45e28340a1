//! Every JSON document that the commands write. Their doc comments become the schemas' descriptions.

pub mod accepts;
pub mod answers;
pub mod certificate;
pub mod description;
mod document;
pub mod facts;
pub mod grade;
mod helper;
pub(crate) mod lazy;
pub mod proof;
pub mod schema;
pub mod stats;
pub(crate) mod values;

pub(crate) use self::document::buffered;
pub use self::document::{Body, NoAnswer};
