//! The files that `grade` writes. `tests/browser/` has the page.

use super::with_class;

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
