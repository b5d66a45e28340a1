//! What a script relies on: exit codes, the format of the output, and claims that are true.

use crate::user::{Ran, User};

#[test]
fn a_verdict_reaches_the_exit_code_though_nothing_reads_the_output() {
    let user = User::new();
    user.write("a.suite.toml", "program = 'dyck.cf'\naccept = ['01']");
    user.write("proof.json", user.run("explain dyck.cf 10 --json").stdout);
    let late_fault = format!("check {} errors/type.cf", "dyck.cf ".repeat(600));
    for (line, code) in [
        ("suite a.suite.toml", 1),
        ("suite a.suite.toml --json", 1),
        ("verify parity.cf proof.json", 1),
        ("check errors/not-cons-free.cf", 1),
        (&late_fault, 1),
        ("equiv dyck.cf parity.cf --max-length 3", 1),
        ("explain dyck.cf 01", 1),
        ("from-tm machines/even.txt --time n --check 2", 1),
        ("run missing.cf 1 --json", 2),
        ("run nest.cf 1 --closures name --max-memory 2M", 3),
        ("run dyck.cf 10", 0),
        ("accepts parity.cf --max-length 60 --json", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = user.command(line);
        command.stdout(writer);
        Ran::of(command).exits(code);
    }
}

#[test]
fn the_format_comes_from_the_parsed_command() {
    let user = User::new();
    user.write("tsv", "tsv cs -> true");
    assert_eq!(user.run("facts tsv 10 --entry tsv").exits(0).json()["complete"], true);
    assert_eq!(user.run("facts tsv 10 --entry tsv --bogus").exits(2).faults(), ["usage null:null"]);
    assert_eq!(user.run("facts tsv 10 --format tsv").exits(2).stdout, "");
    assert_eq!(user.run("from-tm missing --time n --bits --json,a").exits(2).stdout, "");
}

#[test]
fn equiv_claims_only_the_lengths_that_it_compared() {
    let user = User::new();
    let endless = "start cs -> spin same\nspin F -> spin (wrap F)\nwrap F x -> F x\nsame x -> x\n";
    user.write("a.cf", endless.replace("start cs", "start (a :: b :: c :: d :: cs)"));
    let compare = |lengths| {
        user.run(&format!("equiv a.cf a.cf {lengths} --closures name --max-memory 2M")).exits(3)
    };
    compare("--min-length 2 --max-length 6").prints("they agree on all words of 2 to 3 bits");
    compare("--min-length 5 --max-length 6").prints("no length was compared in full");
}

#[test]
fn equiv_notes_a_difference_on_the_empty_word() {
    let user = User::new();
    user.write("all.cf", "start cs -> true").write("some.cf", "start (c :: cs) -> true");
    user.run("equiv some.cf all.cf --max-length 3").exits(0).warns("which only all.cf accepts");
    assert_eq!(user.run("equiv all.cf all.cf --max-length 3").exits(0).stderr, "");
}

#[test]
fn a_rewriting_system_has_no_built_in_lists() {
    let user = User::new();
    for (line, fault) in [
        ("explain rewriting/even.ari --term '[]'", "type 1:1"),
        ("facts rewriting/even.ari --term '(0, [0])'", "type 1:5"),
        ("run rewriting/less.trs --term '0 :: []'", "type 1:1"),
    ] {
        let ran = user.run(&format!("{line} --json")).exits(2).warns("has no lists");
        assert_eq!(ran.faults()[0], fault);
    }
}
