//! How their words are typed and printed.

use serde_json::json;

use crate::user::User;

#[test]
fn a_word_with_a_foreign_letter_is_rejected_with_a_note() {
    let user = User::new();
    let ran =
        user.run("run re:a.b acb --json").exits(0).warns("foreign-letter").warns("--alphabet");
    assert_eq!(ran.warns("it has `c`").json()["accepted"], false);
    user.run("run re:a.b acb --alphabet c").exits(0).prints("accepted");
    user.run("run notations/sums.cfg 'id - id'").exits(0).prints("rejected").warns("it has `-`");
    user.run("explain notations/anbn.jff acb").exits(1);
    user.run("facts notations/abb.jff xabb").exits(0).json();
    assert_eq!(user.run("run re:a* ε").exits(0).prints("accepted").stderr, "");
    user.run("run balanced.cf x").exits(2).warns("a word has only");
}

#[test]
fn tokens_need_no_spaces_and_a_comma_among_them_is_a_letter() {
    let user = User::new();
    user.run("run notations/sums.cfg (id+id)*id").exits(0).prints("accepted");
    user.write("list.cfg", "list -> id | id , list");
    for (word, verdict) in [("id , id", "accepted"), ("id,id", "accepted"), ("id id", "rejected")] {
        user.run(&format!("run list.cfg '{word}'")).exits(0).prints(verdict);
    }
    assert_eq!(user.run("accepts list.cfg --max-length 3").stdout, "id\nid , id\n");
}

#[test]
fn a_letter_may_have_any_name() {
    let user = User::new();
    user.write(
        "json.ebnf",
        r#"start = "true" | "false" | "[" start "]" | "start" "w" | "[]" "::" "if""#,
    );
    let found = user.run("accepts json.ebnf --max-length 3 --json").exits(0).json();
    let words = ["false", "true", "start w", "[ false ]", "[ true ]", "[] :: if"];
    assert_eq!(found["accepted"], json!(words));
    for word in words {
        let proof = user.run(&format!("explain json.ebnf '{word}' --json")).exits(0).stdout;
        user.pipe(&proof, "verify json.ebnf -").exits(0).prints("valid");
    }
}

#[test]
fn a_language_with_no_letters_has_at_most_the_empty_word() {
    let user = User::new();
    for flags in
        ["", "--method symbolic", "--sample 2", "--limit 2", "--shard 1/1", "--html page.html"]
    {
        let found =
            user.run(&format!("accepts re:ε --max-length 70 --json {flags}")).exits(0).json();
        assert_eq!(
            (&found["accepted"], &found["by_length"][70]["count"]),
            (&json!([""]), &json!(0))
        );
    }
    let rejected = user.run("accepts re:∅ --max-length 3 --rejected --json").exits(0).json();
    assert_eq!(rejected["rejected"], json!([""]));
    user.run("automaton re:.*").exits(0).prints("1 state");
    user.run("equiv re:ε re:∅* --max-length 9").exits(0).prints("equivalent");
}

#[test]
fn a_page_is_headed_by_the_whole_expression() {
    let user = User::new();
    user.run("accepts re:a/b* --max-length 4 --html page.html").exits(0);
    assert!(user.read("page.html").contains("<h1>re:a/b*"));
}
