//! `grade`.

mod folders;
mod languages;
mod machines;
mod outputs;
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

#[test]
fn the_example_exercise_has_the_marks_that_its_folders_are_named_for() {
    let ran = User::new().run("grade exercise/exercise.suite.toml exercise/submissions --json");
    assert_eq!(
        columns(&ran.exits(1), "verdict group false_accept false_reject unmet"),
        [
            "correct 1 null null []",
            "correct 1 null null []",
            "correct 1 null null []",
            r#"wrong 2 "" null []"#,
            r#"wrong 2 "" null []"#,
            r#"wrong 3 null "abab" []"#,
            r#"wrong 4 null "b" []"#,
            r#"wrong 5 "1" "b" []"#,
            r#"wrong 1 null null ["max_states"]"#,
            r#"wrong 6 "ba,b" "bb" []"#,
            "invalid null null null []",
            "invalid null null null []",
        ]
    );
}
