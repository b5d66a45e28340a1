//! The JSON Schema of each document.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};

use super::document::{Document, NoAnswer};
use super::{accepts, answers, certificate, description, facts, grade, proof};

/// A proof, or why there is none.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "it only describes the two documents of `explain`")]
enum Explain<'a> {
    Proof(proof::Proof<'a>),
    WhyNot(proof::WhyNot),
}

/// A certificate, or that there is none.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "it only describes the two documents of `certify`")]
enum Certify<'a> {
    Certificate(certificate::Certificate<'a>),
    Stopped(certificate::NoCertificate),
}

type Maker = fn() -> Schema;

const SCHEMAS: &[(&str, Maker)] = &[
    ("check", of::<answers::Check>),
    ("run", of::<answers::Run>),
    ("accepts", of::<accepts::Accepts>),
    ("facts", of::<facts::Facts>),
    ("lowered", of::<facts::Lowered>),
    ("suite", of::<answers::Suite>),
    ("grade", of::<grade::Grade>),
    ("explain", of::<Explain>),
    ("certify", of::<Certify>),
    ("verify", of::<answers::Verify>),
    ("equiv", of::<answers::Equiv>),
    ("subset", of::<answers::Subset>),
    ("automaton", of::<answers::Automaton>),
    ("describe", of::<description::Describe>),
    ("error", of::<NoAnswer>),
];

fn of<T: JsonSchema>() -> Schema {
    SchemaSettings::draft2020_12()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<Document<T>>()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    SCHEMAS.iter().map(|&(name, _)| name)
}

/// The schema with one of [`names`], as indented text.
pub fn text(name: &str) -> Option<String> {
    let mut schema = SCHEMAS.iter().find(|schema| schema.0 == name)?.1();
    schema.insert("title".to_owned(), format!("consfree {name}").into());
    schema.remove("description");
    serde_json::to_string_pretty(&schema).ok()
}
