use serde_json::json;

use crate::user::{User, assert_has};

#[test]
fn one_machine_in_four_formats_accepts_the_balanced_words() {
    let user = User::new();
    for format in ["yaml", "txt", "tm", "jff"] {
        let ran = user.run(&format!("from-tm machines/balanced.{format} --time (n+2)^2 --check 4"));
        user.write("a.cf", ran.exits(0).warns("agrees with the machine").stdout);
        user.run("equiv a.cf dyck.cf --max-length 6").exits(0);
    }
}

#[test]
fn the_program_has_the_class_that_the_paper_predicts() {
    let user = User::new();
    for (options, deterministic, order, unary, time) in [
        ("n+1", true, 0, true, "P"),
        ("n*2^(n+1)", true, 1, true, "EXPTIME"),
        ("2^2^(n+1)", true, 2, true, "EXP^2TIME"),
        ("2^(n+1) --counter nondeterministic", false, 1, true, "EXPTIME"),
        ("2^2^(n+1) --counter nondeterministic", false, 1, false, "EXP^2TIME"),
    ] {
        user.write(
            "a.cf",
            user.run(&format!("from-tm machines/even.txt --time {options}")).exits(0).stdout,
        );
        let measures = json!({"deterministic": deterministic, "data_order": order, "unary_variables": unary, "time_bound": time, "diagnostics": []});
        assert_has(&user.run("check a.cf --json").json(), measures);
        assert_eq!(
            [user.results("a.cf 0"), user.results("a.cf 1")],
            [json!(["true"]), json!(["false"])]
        );
    }
}

#[test]
fn a_bound_that_is_too_small_is_reported_with_the_steps_needed() {
    User::new()
        .run("from-tm machines/even.txt --time n --check 2")
        .exits(1)
        .warns("too small at n = 2: 11 needs 3 steps");
}

#[test]
fn conventions_that_do_not_fit_get_a_warning_with_the_candidates() {
    let user = User::new();
    user.write("m", "0 a * r 0\n0 b * r done\n");
    let ran = user.run("from-tm m --time n+1").exits(0).prints("start cs ->");
    ran.warns("the machine reads `a`, `b`").warns("no accept state").warns("`done`, `0`");
    let ran = user.run("from-tm m --time n+1 --bits a,b --accept done").exits(0);
    assert_eq!(ran.stderr, "");
    user.pipe(&ran.stdout, "accepts - --max-length 2").prints("1\n01\n10\n11\n");
}

#[test]
fn the_quirks_of_each_format_are_kept() {
    let user = User::new();
    let jflap = |transitions: &[[&str; 4]]| {
        let transition = |[from, to, read, write]: &[&str; 4]| {
            format!(
                "<transition><from>{from}</from><to>{to}</to><read>{read}</read><write>{write}</write><move>R</move></transition>"
            )
        };
        let states =
            "<block id='0'><initial/></block><block id='1'/><block id='2'><final/></block>";
        let transitions: String = transitions.iter().map(transition).collect();
        format!(
            "<structure><type>turing</type><automaton>{states}{transitions}</automaton></structure>"
        )
    };
    for (machine, accepted) in [
        ("0 1 * r halt\n0 1 * r halt-accept !\n0 * * r halt\n* 0 * r halt-accept".to_owned(), "1 10 11"),
        ("source code: |\n  blank: _\n  start state: L\n  table:\n    L:\n      '0,1': {R: if}\n    if:\n      _: {L: accept}\n    accept:\n".to_owned(), "0 1"),
        ("init: true\naccept: x, #\ntrue,0\n#,(,<".to_owned(), "0 00 01"),
        (jflap(&[["0", "1", "~", "~"], ["1", "2", "!0", ""]]), "0 1 01 11"),
    ] {
        let program = user.pipe(&machine, "from-tm - --time n+2").exits(0).stdout;
        let words = user.pipe(&program, "accepts - --max-length 2").exits(0).stdout;
        assert_eq!(words.trim().replace('\n', " "), accepted, "{machine}");
    }
}

#[test]
fn what_cannot_be_simulated_is_refused_by_name_and_line() {
    let user = User::new();
    for (machine, cause, line) in [
        ("0 1 1 r 0\n0 0 0 up 0", "expected the direction", 2),
        ("init: a\na,0,_\na,0,_,>,>", "several tapes", 2),
        ("init: a\na,0\na,0,>\na,0\nb,0,>", "two transitions", 4),
        ("blank: _\nstart state: a\ntable:\n  a:\n    0: up", "expected an instruction", 5),
        (
            "name: x\nsource code: |\n  blank: _\n  start state: a\n  table:\n    a:\n      0: up",
            "expected an instruction",
            7,
        ),
        ("<structure>\n<type>turing</type>\n<tapes>2</tapes></structure>", "several tapes", 3),
    ] {
        user.pipe(machine, "from-tm - --time n")
            .exits(2)
            .warns(cause)
            .warns(&format!("<stdin>:{line}:"));
    }
    user.run("counter 3^n").exits(2).warns("only 2 can have an exponent");
}

#[test]
fn counter_prints_a_program_whose_seed_is_one_below_the_bound() {
    let user = User::new();
    user.write("a.cf", user.run("counter (n+1)^2").exits(0).stdout);
    assert_eq!(user.results("a.cf 10 --entry seed"), json!(["([true, false], [true, false])"]));
}
