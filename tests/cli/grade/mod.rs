//! `grade`.

mod folders;
mod languages;
mod machines;
mod rubrics;

use serde_json::Value;

use crate::user::{Ran, User};

/// A user with these files in the folder `class`.
fn with_class(files: &[(&str, &str)]) -> User {
    let user = User::new();
    files.iter().for_each(|(name, text)| _ = user.write(format!("class/{name}"), text));
    user
}

/// Some fields of each line, as in `wrong "ab" null`.
#[track_caller]
fn columns(ran: &Ran, fields: &str) -> Vec<String> {
    let cell = |line: &Value, field: &str| match &line[field] {
        Value::String(text) if ["file", "verdict"].contains(&field) => text.clone(),
        Value::Null if field == "code" => line["diagnostics"][0]["code"].to_string(),
        value => value.to_string(),
    };
    let row = |line: &Value| Vec::from_iter(fields.split(' ').map(|it| cell(line, it))).join(" ");
    ran.json_lines().iter().map(row).collect()
}
