//! Programs of several files.

use serde_json::json;

use crate::user::{User, assert_has};

#[test]
fn a_file_is_read_once_and_sees_only_what_it_imports() {
    let user = User::new();
    user.write("p.cf", "import \"lib/a.cf\"\nimport \"./lib/../lib/b.cf\"\ndata t = x\nnot y -> y\nf -> (a true, b x, not true)");
    user.write("lib/a.cf", "import \"b.cf\"\na x -> not (b x)");
    user.write("lib/b.cf", "import \"a.cf\"\nb x -> x");
    assert_eq!(user.results("p.cf --term f"), json!(["(false, x, true)"]));
    let proof = user.run("explain p.cf --term 'a false' --json").exits(0).stdout;
    user.write("proof.json", proof).run("verify p.cf proof.json").exits(0);
    user.run("explain p.cf --term 'a false'").prints("(line 2 of lib/a.cf, then");

    user.write("lib/b.cf", "b y -> f").run("check p.cf").warns("import the file that declares it");
}

#[test]
fn a_fault_is_shown_in_its_own_file() {
    let user = User::new();
    let fault = |main: &str, library: &str| {
        user.write("p.cf", main).write("lib.cf", library);
        user.run("check p.cf --json").json()["diagnostics"][0].take()
    };
    let import = "import \"lib.cf\"\nf -> true";
    assert_has(&fault(import, "\ng ->"), json!({"code": "syntax", "file": "lib.cf", "line": 2}));
    assert_has(
        &fault(import, "g -> if [] then g else g"),
        json!({"code": "type", "file": "lib.cf"}),
    );
    assert_has(
        &fault(import, "g ture -> ture && true"),
        json!({"code": "misspelt-constructor", "file": "lib.cf"}),
    );
    assert_has(
        &fault(import, "f -> false"),
        json!({"code": "duplicate-definition", "file": "lib.cf"}),
    );
    user.run("check p.cf").warns("p.cf:2").warns("lib.cf:1");
    for (path, code) in [("lib", "io"), (".", "io"), ("rewriting/even.ari", "unsupported")] {
        let main = format!("\nimport \"{path}\"");
        assert_has(&fault(&main, ""), json!({"code": code, "file": "p.cf", "line": 2}));
    }
}

#[test]
fn no_output_replaces_an_imported_file() {
    let user = User::new();
    user.write("p.cf", "import \"lib.cf\"").write("lib.cf", "start w -> true");
    user.run("explain p.cf 0 --html lib.cf").exits(2).warns("is an input of this command");
    assert_eq!(user.read("lib.cf"), "start w -> true");
}
