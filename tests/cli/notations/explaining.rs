//! `explain` in the file's own terms, and the proofs that it saves.

use crate::user::User;

#[test]
fn a_grammars_proof_is_a_parse_tree_whichever_way_it_is_translated() {
    let user = User::new();
    for (grammar, tree) in [
        ("S -> aSb | ε", "S → aSb  (line 1)\n├─ a\n├─ S → ε  (line 1)\n└─ b\n"),
        ("S -> aT\nT -> b", "S → aT  (line 1)\n├─ a\n└─ T → b  (line 2)\n   └─ b\n"),
        ("S -> Tb\nT -> a", "S → Tb  (line 1)\n├─ T → a  (line 2)\n│  └─ a\n└─ b\n"),
        ("s -> (t | b)*\nt -> a", "s → (t | b)*  (line 1)\n├─ t → a  (line 2)\n│  └─ a\n└─ b\n"),
    ] {
        let shown = user.write("g.cfg", grammar).run("explain g.cfg ab").exits(0).stdout;
        assert!(shown.ends_with(tree), "{shown}");
    }
}

#[test]
fn a_large_tree_is_folded_and_a_shared_one_is_shown_once() {
    let user = User::new();
    user.write("long", "id+".repeat(5000) + "id");
    let folded =
        user.run("explain notations/sums.cfg --word-file long").exits(0).prints("--depth all");
    assert!(folded.stdout.lines().count() < 200);
    user.run("explain notations/sums.cfg id*id --depth 2")
        .prints("└─ T → T * F  (line 3) … id * id");
    user.run("explain notations/sums.cfg id*id --hide F").prints("F → id  (line 4) … id");
    let doubling = String::from_iter((0..60).map(|n| format!("A{n} -> A{0}A{0}\n", n + 1)));
    let shown =
        user.write("g.cfg", doubling + "A60 -> ε").run("explain g.cfg ε --depth all").exits(0);
    assert!(shown.prints("A1 → A2A2  (line 2) … ε").stdout.lines().count() < 200);
}

#[test]
fn an_automatons_proof_is_its_run() {
    let user = User::new();
    let run = user.run("explain notations/anbn.jff ab").exits(0).prints("in 4 moves");
    run.prints("  a     up     AZ     (line 9)\n  ε     down   AZ     (line 10)\n");
    user.run("explain notations/blocks.jflap 'begin end'")
        .prints("  begin  open   block $  (line 13)");
    user.run("explain notations/abb.jff abb").prints("  b     q3     (line 14)\n");
    user.run("explain re:x[ab]*c xbc").prints("  b     [ab]  (column 2)\n");
}

#[test]
fn a_rejected_word_is_followed_as_far_as_it_gets() {
    let user = User::new();
    let why_not = |query: &str| user.run(&format!("explain {query}")).exits(1);
    why_not("notations/sums.cfg id+)")
        .prints("past the `)` at position 2")
        .prints("are `(` and `id`");
    why_not("notations/anbn.jff aab")
        .prints("in `down` (line 7) with `A` on top")
        .prints("Only `b`");
    why_not("notations/abb.jff ab").prints("final state").prints("`q0` (line 6), or `q2` (line 8)");
    why_not("re:abcd|x abca").prints("past the `a` at position 3").prints("Only `d`");
    why_not("re:ab abb").prints("would have to end there");
}

/// A saved proof names the rules of a translation, so these keep each translation as it is.
#[test]
fn stored_proofs_of_each_translation_still_verify() {
    let user = User::new();
    for (program, proof) in [
        ("notations/abb.jff", "finite"),
        ("notations/blocks.jflap", "pushdown"),
        ("proofs/pops.jff --empty-stack", "empty-stack"),
        ("notations/typed/list.ebnf", "context-free"),
        ("notations/typed/right-linear.cfg", "right-linear"),
        ("proofs/left-linear.cfg", "left-linear"),
        ("re:(ab|[c-e]){1,3}[^a].w+q0*", "expression"),
    ] {
        user.run(&format!("verify {program} proofs/{proof}.json")).exits(0).prints("valid");
    }
    user.run("verify notations/anbn.jff proofs/finite.json").exits(1);
}
