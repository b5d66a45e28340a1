//! The files that `grade` writes. `tests/browser/` has the page.

use serde_json::{Value, json};

use super::with_class;
use crate::user::{assert_has, items};

#[test]
fn a_spreadsheet_gets_names_and_words_as_text() {
    let user = with_class(&[]);
    user.write("007", "(0|1)*|7").write("=x;y,\"z\".re", "1|=é").write("+ok.re", "(1|0)*");
    user.write(
        "e.suite.toml",
        "program = 're:(0|1)*'\n[grade]\npoints = 2.5\nmax_length = 1\npartial = true",
    );
    user.run("grade e.suite.toml 007 =x;y,\"z\".re +ok.re --csv out/marks.csv").exits(1);
    let text = user.read("out/marks.csv");
    let lines = Vec::from_iter(text.lines());
    assert!(lines[0].starts_with("\u{feff}\"file\",\"verdict\",\"score\","));
    let starts = [
        r#""'+ok.re","correct",2.5,1,1,"true","","","","","accepts the right words, at every length""#,
        r#""'007","wrong",2.083333333333333,2,0.8333333333333333,"true","","'7","","","accepts `7`"#,
        r#""'=x;y,""z"".re","wrong",0.625,3,0.25,"true","","'=é","ε","","accepts `=é`"#,
    ];
    assert_eq!(lines.len(), 1 + starts.len());
    lines[1..]
        .iter()
        .zip(starts)
        .for_each(|(line, start)| assert!(line.starts_with(start), "{line}"));
}

#[test]
fn an_output_replaces_an_earlier_one_but_no_submission_or_reference() {
    let user = with_class(&[("a.txt", "a*"), ("scan.pdf", "%PDF-1.4"), ("marks.csv", "old")]);
    user.write("e.toml", "program = 'model.jff'\n[grade]")
        .write("model.jff", user.read("notations/abb.jff"));
    for path in ["class/a.txt", "class/scan.pdf", "e.toml", "model.jff"] {
        let before = user.read(path);
        user.run(&format!("grade e.toml class --csv {path}")).exits(2).warns("is an input");
        assert_eq!(user.read(path), before);
    }
    user.run("grade e.toml class --csv class/marks.csv").exits(1);
    assert!(user.read("class/marks.csv").contains("class/a.txt"));
}

#[test]
fn gradescope_gets_one_students_score_and_feedback_as_plain_text() {
    let user = with_class(&[
        ("one/a.re", "a*|<b>"),
        ("one/notes.md", "Hello."),
        ("none/1.md", "?!="),
        ("none/2.jff", ""),
    ]);
    user.write("e.toml", "program = 're:a*'\n[grade]\npoints = 4\npartial = true\nmax_length = 3");
    let results = |submission: &str, code| {
        user.run(&format!("grade e.toml {submission} --gradescope out/results.json")).exits(code);
        serde_json::from_str::<Value>(&user.read("out/results.json")).unwrap()
    };
    let wrong = results("class/one", 1);
    assert_has(
        &wrong,
        json!({"score": 3.5, "output_format": "text", "test_output_format": "text"}),
    );
    assert_has(
        &wrong["tests"][0],
        json!({"name": "a.re", "score": 3.5, "max_score": 4.0, "status": "failed"}),
    );
    assert!(
        wrong["tests"][0]["output"]
            .as_str()
            .unwrap()
            .starts_with("accepts `<b>`, but should not\n")
    );
    assert_eq!(items(&wrong["tests"]).len(), 1);
    assert_has(&results("re:(aa?)*", 0)["tests"][0], json!({"score": 4.0, "status": "passed"}));

    let invalid = results("class/none", 1);
    assert_eq!(
        Vec::from_iter(items(&invalid["tests"]).iter().map(|it| &it["max_score"])),
        [4.0, 0.0]
    );
    let unknown = results("re:a* --timeout 0", 3);
    assert_has(&unknown, json!({"score": 0.0, "extra_data": {"verdict": "unknown"}}));
    assert!(
        unknown["tests"][0].get("status").is_none()
            && unknown["output"].to_string().contains("no mark")
    );

    user.run("grade e.toml class/one re:a --gradescope two.json")
        .exits(2)
        .warns("for one submission");
    user.write("class/one/b.re", "a")
        .run("grade e.toml class --gradescope two.json")
        .exits(2)
        .warns("there are 2");
    assert!(!user.path("two.json").exists());
}
