//! What the manual and the built-in references say is true.

use std::fs;

use crate::user::{ROOT, User, schema_path};

#[test]
fn the_schemas_are_current() {
    let user = User::new();
    let outputs = [
        "check",
        "run",
        "accepts",
        "facts",
        "lowered",
        "suite",
        "grade",
        "explain",
        "certify",
        "verify",
        "equiv",
        "subset",
        "error",
        "automaton",
        "describe",
    ];
    for output in outputs {
        let stored = fs::read_to_string(schema_path(output)).unwrap();
        assert!(
            user.run(&format!("schema {output}")).stdout == stored,
            "run `just schemas`: {output}"
        );
    }
}

#[test]
fn each_command_has_an_example_a_section_in_the_man_page_and_one_in_the_manual() {
    let user = User::new();
    let (commands, man) = (user.commands(), user.run("man").exits(0).stdout);
    assert!(commands.iter().any(|it| it == "from-tm"));
    assert!(man.contains(".TH CONSFREE 1 20") && !man.contains("EXTRA"));
    let (synopsis, _) = man.split_once(".SH DESCRIPTION").unwrap();
    let manual = fs::read_to_string(format!("{ROOT}/specs/commands.md")).unwrap();
    for command in commands {
        user.run(&format!("{command} --help")).exits(0).prints("Example:\n  consfree ");
        assert!(man.contains(&format!("CONSFREE {}", command.to_uppercase())), "{command}");
        assert!(
            synopsis.contains(&format!("consfree {}\\fR", command.replace('-', "\\-"))),
            "{command}"
        );
        assert!(manual.contains(&format!("`{command}")), "{command}");
    }
    user.run("completions bash").exits(0).prints("--max-length");
}

#[test]
fn each_bundled_example_can_be_used() {
    let user = User::new();
    for name in user.run("example").exits(0).stdout.lines().filter_map(|it| it.split(' ').next()) {
        let text = user.run(&format!("example {name}")).exits(0).stdout;
        user.pipe(&text, if name.ends_with(".yaml") { "from-tm - --time n" } else { "check -" })
            .exits(0);
    }
    user.run("example nothing").exits(2).warns("lists them");
}
