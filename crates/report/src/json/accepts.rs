//! The document of `accepts`, whose list is written while the survey runs.

use std::io::{self, Write};

use consfree_analysis::internal::VERSION;
use consfree_analysis::{self as analysis, Block, Diagnostic};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::document::{Body, buffered};
use super::stats::Stats;

/// The accepted inputs up to a length or size.
#[derive(Default, Serialize, JsonSchema)]
pub struct Accepts {
    /// Words, shortest first and then in the order of their letters; with `--max-size`, printed calls. Left out with `--count` or `--rejected`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted: Option<Vec<String>>,
    /// The same for the other inputs, with `--rejected`. The counts are then of these.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rejected: Option<Vec<String>>,
    #[serde(flatten)]
    pub totals: Totals,
}

#[derive(Clone, Default, Serialize, JsonSchema)]
pub struct Totals {
    #[serde(flatten)]
    pub count: Count,
    /// Only the lengths that were decided in full.
    pub by_length: Vec<LengthCount>,
    /// False if a limit stopped the work. An input that is not listed is then unknown, unless `by_length` has its length.
    pub complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
}

#[derive(Clone, Serialize, JsonSchema)]
pub struct LengthCount {
    /// With `--max-size`, the number of constructors.
    pub length: usize,
    #[serde(flatten)]
    pub count: Count,
}

#[derive(Clone, Serialize, JsonSchema)]
pub struct Count {
    /// How many inputs are confirmed, in full however large; with `--limit`, how many are listed.
    #[serde(serialize_with = "as_number")]
    #[schemars(schema_with = "natural")]
    count: String,
    /// The same digits, for readers that round large numbers.
    #[schemars(pattern("^[0-9]+$"))]
    count_text: String,
}

fn as_number<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    RawValue::from_string(digits.to_owned())
        .map_err(serde::ser::Error::custom)?
        .serialize(serializer)
}

fn natural(_: &mut SchemaGenerator) -> Schema {
    json_schema!({"type": "integer", "minimum": 0})
}

impl From<&analysis::Count> for Count {
    fn from(count: &analysis::Count) -> Self {
        let digits = count.to_string();
        Self { count: digits.clone(), count_text: digits }
    }
}

impl Default for Count {
    fn default() -> Self {
        Self::from(&analysis::Count::default())
    }
}

impl From<&analysis::Totals> for Totals {
    fn from(totals: &analysis::Totals) -> Self {
        let by_length = totals
            .by_length
            .iter()
            .map(|it| LengthCount { length: it.length, count: (&it.count).into() });
        Self {
            count: (&totals.count).into(),
            by_length: by_length.collect(),
            complete: totals.stop.is_none(),
            stats: totals.stats.as_ref().map(Stats::from),
        }
    }
}

/// Writes an [`Accepts`] document piece by piece.
pub struct Listing {
    is_empty: bool,
}

impl Listing {
    pub fn begin(out: &mut dyn Write, of_rejected: bool) -> io::Result<Self> {
        let field = if of_rejected { "rejected" } else { "accepted" };
        write!(out, "{}\"{field}\":[", Self::opening())?;
        Ok(Self { is_empty: true })
    }

    fn opening() -> String {
        format!("{{\"version\":{VERSION},")
    }

    pub fn add(
        &mut self,
        out: &mut dyn Write,
        block: &Block,
        is_read: &dyn Fn() -> bool,
    ) -> io::Result<()> {
        buffered(out, |out| {
            for input in block.inputs().take_while(|_| is_read()) {
                if !std::mem::take(&mut self.is_empty) {
                    out.write_all(b",")?;
                }
                serde_json::to_writer(&mut *out, &input)?;
            }
            Ok(())
        })
    }

    pub fn end(
        self,
        out: &mut dyn Write,
        totals: Totals,
        diagnostics: &[Diagnostic],
    ) -> io::Result<()> {
        // The rest is the document without its list, less the opening that `begin` has written.
        let mut unlisted = Vec::new();
        totals.write(&mut unlisted, diagnostics)?;
        out.write_all(b"],")?;
        out.write_all(&unlisted[Self::opening().len()..])
    }
}
