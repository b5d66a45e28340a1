//! Folders as course systems export them, and submissions that cannot be trusted.

use super::{columns, with_class};

const ANBN: &str = "data l = a | b\nstart w -> s w == []\ns w -> w\ns (a :: w) -> skip (s w)\nskip (b :: w) -> w\n";
/// No diagram is small for it, so each length takes twice as long as the last.
const SLOW: &str = "programs/squarefree.cf";

#[test]
fn an_export_is_searched_whatever_its_files_are_called() {
    let user = with_class(&[
        ("Zoë Ünal_41_assignsubmission_file_/my answer.TXT", "S -> aSb\nS -> ab\n"),
        ("Ann Lee_7/ANSWER.CFG", "S -> aSb | ab"),
        ("Ann Lee_7/notes.md", "# Notes\nI found this hard."),
        ("Ann Lee_7/.DS_Store", "\0\0\0\u{1}Bud1"),
        ("Ann Lee/scan.jff", "%PDF-1.7\n"),
        ("Bo/empty.cfg", ""),
        ("Bo/.git/config", "[core]"),
        ("__MACOSX/Bo/._empty.cfg", "x"),
        ("__MACOSX/plain", "x"),
        ("model.cfg", "S -> ab | aSb"),
        ("e.suite.toml", "program = 'model.cfg'\n[grade]"),
    ]);
    let ran =
        user.run("grade class/e.suite.toml class missing.jff class/Bo/empty.cfg --json").exits(1);
    assert_eq!(
        columns(&ran, "file verdict score"),
        [
            "class/Ann Lee/scan.jff invalid 0.0",
            "class/Ann Lee_7/ANSWER.CFG correct 1.0",
            "class/Ann Lee_7/notes.md invalid 0.0",
            "class/Bo/empty.cfg invalid 0.0",
            "class/Zoë Ünal_41_assignsubmission_file_/my answer.TXT correct 1.0",
            "missing.jff invalid 0.0",
        ]
    );
    ran.prints("it is a PDF file").prints("this is no program, automaton, grammar or expression");
    user.run("grade re:a class/Bo/.git/config class/__MACOSX").prints("2 submissions");
    user.write("none/.hidden", "").run("grade re:a none").exits(1).prints("it has no submission");
}

#[test]
fn a_helper_is_not_graded_and_nobody_can_make_an_answer_one() {
    let user = with_class(&[
        ("ann/main.cf", "import \"lib/s.cf\"\nstart w -> s w == []"),
        ("ann/lib/s.cf", "import \"../skip.cf\"\ns w -> w\ns (a :: w) -> skip (s w)"),
        ("ann/skip.cf", "data l = a | b\nskip (b :: w) -> w"),
        ("ann/unused.cf", "f x -> x"),
        ("bo.txt", "S -> aSb\nS -> "),
        ("cy.cf", ANBN),
        ("eve.cf", "import \"bo.txt\"\nimport \"cy.cf\""),
        ("x.cf", "import \"y.cf\""),
        ("y.cf", "import \"x.cf\""),
    ]);
    let ran = user.run("grade notations/anbn.jff class --json").exits(1);
    assert_eq!(
        columns(&ran, "file verdict"),
        [
            "class/ann/main.cf correct",
            "class/ann/unused.cf invalid",
            "class/bo.txt correct",
            "class/cy.cf correct",
            "class/eve.cf invalid",
            "class/x.cf invalid",
        ]
    );
    assert!(!ran.prints("it has a `start` of its own").stdout.contains("--entry"));
}

#[test]
#[cfg(unix)]
fn no_path_or_link_leads_to_the_model_answer_or_out_of_the_folder() {
    use std::os::unix::fs::symlink;

    let user = with_class(&[
        ("1/a.cf", "import \"../../secret.cf\"\nstart w -> hidden w"),
        ("2/a.cf", "import \"link.cf\"\nstart w -> hidden w"),
        ("3/a.cf", "import \"up/secret.cf\"\nstart w -> hidden w"),
        ("4.cf", "import \"model.cf\""),
        ("5.cf", "import \"inner.cf\"\nstart w -> inner w"),
        ("model.cf", "import \"inner.cf\"\nstart w -> inner w"),
        ("inner.cf", "inner w -> or w"),
    ]);
    user.write("secret.cf", "hidden w -> or w PRIVATE");
    user.write("class/6.cf", format!("import {:?}", user.path("secret.cf")));
    for (link, target) in [("2/link.cf", "secret.cf"), ("3/up", ""), ("7.cf", "class/model.cf")] {
        symlink(user.path(target), user.path("class").join(link)).unwrap();
    }
    user.shell("mkfifo class/8.cf").exits(0);
    for submissions in ["class", "class/7.cf class/4.cf"] {
        let ran = user.run(&format!("grade class/model.cf {submissions} --json")).exits(1);
        assert!(columns(&ran, "verdict").iter().all(|it| it == "invalid"), "{}", ran.stdout);
        assert!(
            !ran.prints("part of the model answer")
                .prints("it is a link")
                .stdout
                .contains("PRIVATE")
        );
    }
    user.run("grade class/model.cf class").prints("only from its own folder").prints("10 invalid");
    user.run("grade class/model.cf class/model.cf").exits(0);
    user.write("ann/a.re", ".*1.*").shell("ln -s ann aaron").exits(0);
    let ran = user.run("grade class/model.cf aaron/ ann/ --json");
    assert_eq!(columns(&ran, "file verdict"), ["aaron/ invalid", "ann/a.re correct"]);
    user.run("grade class/model.cf aaron").exits(0);
    user.pipe("import \"secret.cf\"", "grade class/model.cf -").exits(1).prints("its own folder");
}

#[test]
fn a_limit_ends_one_submission_and_is_neither_wrong_nor_correct() {
    let user = with_class(&[("2.re", "((a{100}){100}){60}"), ("4.re", "b")]);
    let slow = user.read(SLOW).replace("start", "slow");
    user.write("class/1.cf", format!("{slow}\nstart w -> if slow w then true else true"));
    user.write("class/3.cf", format!("{slow}\nstart w -> if slow w then w /= \"ab\" else true"));
    user.write(
        "e.suite.toml",
        "program = 're:(a|b|c)*'\n[grade]\npartial = true\nmax_length = 200",
    );
    let ran = user.run("grade e.suite.toml class --timeout 1.5 --max-memory 64M --json").exits(1);
    let rows = columns(&ran, "verdict false_reject agreement score group complete");
    assert_eq!(
        rows[..3],
        [
            "unknown null null null null false",
            "unknown null null null null false",
            r#"wrong "ab" null 0.0 1 false"#
        ]
    );
    assert!(rows[3].starts_with("wrong \"\" 0.00"), "{rows:?}");
    user.run("grade e.suite.toml class/2.re")
        .exits(3)
        .prints("384.0 MiB")
        .prints("raise `--max-memory`");

    let ran = user.run("grade class/1.cf re:(a|b|c)* re:a* --max-length 200 --timeout 1 --json");
    assert_eq!(
        columns(&ran.exits(1).warns("the model answer's language"), "verdict"),
        ["unknown", "wrong"]
    );
}

#[test]
fn submissions_that_were_finished_before_a_cancel_are_still_grouped() {
    use consfree::{Exercise, Options, Progress};

    let user = with_class(&[("1.re", "a^+"), ("2.re", "aa*")]);
    let mut options = Options::default();
    let exercise = Exercise::load("re:a*", &Default::default(), &options).unwrap();
    let cancel = options.cancel.clone();
    options.on_progress(move |progress| {
        if let Progress::Submissions { done: 2, .. } = progress {
            cancel.cancel();
        }
    });
    options.jobs = 1.try_into().ok();
    let groups = exercise.grade(&[user.path("class")], &options).map(|it| it.group);
    assert_eq!(Vec::from_iter(groups), [Some(1), Some(1)]);
}

#[test]
#[cfg(unix)]
fn a_file_that_never_ends_is_left_behind_and_ctrl_c_keeps_the_verdicts_so_far() {
    let user = with_class(&[("1.re", "a*"), ("3.re", "a*")]);
    user.shell("mkfifo class/2.re").exits(0);
    let line = "grade re:a* class/1.re class/2.re class/3.re --jobs 1 --json";
    let ran = user.run(&format!("{line} --timeout 1")).exits(3);
    assert_eq!(columns(&ran, "verdict"), ["correct", "unknown", "correct"]);

    let ran = crate::limits::signalled(user.command(line), "INT");
    assert_eq!(
        columns(&ran.exits(3).prints("interrupted"), "verdict"),
        ["correct", "unknown", "unknown"]
    );
}
