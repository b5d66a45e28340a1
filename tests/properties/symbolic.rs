//! Deciding all words at once gives what deciding each word gives.

use consfree_base::{Budget, Unfinished};
use consfree_datalog::{Closures, Decided, LAYOUTS, Layout, Plan, Pruning, Symbolic};
use consfree_diagrams::{Order, WordSet};
use consfree_program::{ConstructorId, Datum, EntryArguments, Input, Query};

use crate::dice::{Coverage, Dice, for_all};
use crate::generator::{self, Variables};
use crate::grammar::Grammar;
use crate::pointers;
use crate::subject::{Answer, budget, checked};

const BITS: [ConstructorId; 2] = [ConstructorId::FALSE, ConstructorId::TRUE];
const PRUNINGS: [Pruning; 3] = [Pruning::None, Pruning::Entry, Pruning::Exact];

/// The words for each wanted result; `None` if they take more than `fuel`, or too much memory.
fn decide(symbolic: &mut Symbolic, fuel: u64) -> Option<Vec<WordSet>> {
    let Decided { mut diagrams, reaches } = loop {
        match symbolic.turn() {
            Err(Unfinished::TurnOver) if symbolic.usage().fuel < fuel => {}
            end => break end.ok()?,
        }
    };
    Some(reaches.into_iter().map(|guard| WordSet::new(&mut diagrams, guard).unwrap()).collect())
}

pub fn compare(text: &str, length: usize, dice: &mut Dice, coverage: &mut Coverage) {
    let program = checked(text);
    let query = Query::entry(&program, "start", EntryArguments::Word).unwrap();
    let plan = Plan::new(&query, Closures::Auto, true);
    let words: Vec<Vec<u32>> =
        (0..1 << length).map(|word| (0..length).map(|at| word >> at & 1).collect()).collect();
    let alone = |word: &Vec<u32>| {
        let input = Input::of_letters(query.letters(), word);
        let answer = Answer::of_solution(&query, &plan.solve(input, &budget(512)));
        answer.is_complete.then_some(answer.results)
    };
    let Some(results) = words.iter().map(alone).collect::<Option<Vec<_>>>() else { return };
    let mut values: Vec<_> = results.iter().flatten().collect();
    values.sort();
    values.dedup();
    // What leads only to the others is then sliced away.
    if values.len() > 1 && dice.one_in(2) {
        values = vec![dice.pick(&values)];
    }
    let wanted: Vec<_> = values.iter().map(|it| Datum::parse(&program, it).unwrap()).collect();
    let known = (length > 0 && dice.one_in(4)).then(|| (dice.below(length), dice.below(2) as u32));

    let is_mixed = results.iter().any(|it| *it != results[0]);
    coverage.note("results depend on the word", is_mixed);
    for (name, closures) in
        [("auto", Closures::Auto), ("name", Closures::Name), ("graph", Closures::Graph)]
    {
        let plan = Plan::new(&query, closures, !dice.one_in(3));
        // Graphs cannot be rehearsed, so they have no derived order of their own.
        let layouts = LAYOUTS
            .iter()
            .filter(|it| closures != Closures::Graph || matches!(it, Layout::Fixed(_)));
        let (order, pruning) = (*dice.pick(&Vec::from_iter(layouts)), dice.pick(&PRUNINGS));
        let mut symbolic = Symbolic::new(&plan, &BITS, &wanted, &budget(4096));
        if closures != Closures::Auto || dice.one_in(2) {
            symbolic = symbolic.only(order, pruning);
        }
        symbolic.begin(length, known.as_slice());
        let Some(sets) = decide(&mut symbolic, 100_000) else { continue };
        coverage.note(name, true);
        coverage.note(
            "sliced, and results depend on the word",
            symbolic.stats().events.slices > 0 && is_mixed,
        );
        let has_fused = symbolic.stats().events.fused_calls > 0;
        coverage.note("fused, and results depend on the word", has_fused && is_mixed);
        let closure_count: u64 = symbolic.stats().symbols.values().map(|it| it.closures).sum();
        let has_graphs = closures == Closures::Graph && closure_count > 0;
        coverage.note("graphs, and results depend on the word", has_graphs && is_mixed);
        for (word, results) in words.iter().zip(&results) {
            let is_asked = known.is_none_or(|(at, letter)| word[at] == letter);
            for (set, &value) in sets.iter().zip(&values) {
                assert_eq!(
                    set.contains(word),
                    is_asked && results.contains(value),
                    "{value} on {word:?} by {name}, {order:?} and {pruning:?} in\n{text}\n"
                );
            }
        }
    }
}

#[test]
fn each_closure_mode_order_and_pruning_finds_the_results_of_each_word() {
    for_all(1500, |dice, coverage| {
        let (variables, decides) = (dice.pick(&[Variables::Any, Variables::Wide]), dice.one_in(2));
        let text = generator::program(dice, variables, decides).lines.join("\n");
        compare(&text, dice.below(6), dice, coverage);
    })
    .require(&[
        ("auto", 95),
        ("name", 90),
        ("graph", 85),
        ("results depend on the word", 15),
        ("sliced, and results depend on the word", 4),
        ("graphs, and results depend on the word", 5),
    ]);
}

#[test]
fn they_find_the_values_that_a_repeated_pattern_gives_another_type() {
    for_all(500, |dice, coverage| {
        let text = generator::program(dice, Variables::Retyped, false).lines.join("\n");
        compare(&text, dice.below(4), dice, coverage);
    })
    .require(&[("name", 90), ("graph", 85)]);
}

#[test]
fn they_find_the_results_of_recursive_grammars() {
    for_all(150, |dice, coverage| {
        let text = format!("start cs -> f0 cs\n{}", Grammar::new(dice, true));
        compare(&text, 4 + dice.below(3), dice, coverage);
    })
    .require(&[("name", 90), ("results depend on the word", 50)]);
}

#[test]
fn they_find_the_results_of_loops_that_are_fused_with_what_follows() {
    for_all(150, |dice, coverage| compare(&pointers::program(dice), 7, dice, coverage)).require(&[
        ("name", 90),
        ("fused, and results depend on the word", 20),
        ("sliced, and results depend on the word", 15),
    ]);
}

/// The number of accepted words, if it takes no more than `fuel`.
fn count(text: &str, length: usize, only: Option<(Order, Pruning)>, fuel: u64) -> Option<String> {
    let program = checked(text);
    let query = Query::entry(&program, "start", EntryArguments::Word).unwrap();
    let plan = Plan::new(&query, Closures::Auto, true);
    let wanted = [query.result_value("true").unwrap()];
    let mut symbolic = Symbolic::new(&plan, &BITS, &wanted, &Budget::default());
    if let Some((order, pruning)) = only {
        symbolic = symbolic.only(Layout::Fixed(order), pruning);
    }
    symbolic.begin(length, &[]);
    decide(&mut symbolic, fuel).map(|sets| sets[0].count().unwrap().to_string())
}

const PALINDROMES: &str = "
    mirror cs [] back -> true
    mirror cs (x :: front) (_ :: back) -> if same x (nth cs back) then mirror cs front back else false
    nth (x :: _) [] -> x
    nth (_ :: xs) (_ :: ks) -> nth xs ks
    same x y -> if x then y else if y then false else true
";

fn palindromes_with(rules: &str) -> String {
    format!("{PALINDROMES}{rules}").lines().map(|line| format!("{}\n", line.trim())).collect()
}

#[test]
fn the_race_finds_an_order_when_the_first_tests_mislead() {
    let text = palindromes_with(
        "start cs -> if sweep cs then mirror cs cs cs else false
         sweep [] -> true
         sweep (true :: xs) -> sweep xs
         sweep (false :: xs) -> sweep xs",
    );
    assert_eq!(count(&text, 48, Some((Order::FirstTested, Pruning::None)), 2_000_000), None);
    assert_eq!(count(&text, 48, None, 2_000_000), Some((1_u64 << 24).to_string()));
}

#[test]
fn an_operation_that_overruns_its_turn_is_done_again() {
    let text = palindromes_with("start cs -> mirror cs cs cs");
    for pruning in PRUNINGS {
        let count = count(&text, 32, Some((Order::LEFT_TO_RIGHT, pruning)), u64::MAX);
        assert_eq!(count, Some((1 << 16).to_string()));
    }
}

#[test]
fn pruning_skips_the_closures_of_words_that_fail_an_earlier_test() {
    let text = "start cs -> if ones cs then walk cs done cs else false
ones [] -> true
ones (true :: xs) -> ones xs
walk [] K cs -> K cs
walk (true :: xs) K cs -> walk xs (one K) cs
walk (false :: xs) K cs -> walk xs (zero K) cs
one K (true :: xs) -> K xs
zero K (false :: xs) -> K xs
done [] -> true";
    assert_eq!(count(text, 60, Some((Order::FirstTested, Pruning::None)), 1_000_000), None);
    assert_eq!(count(text, 60, None, 1_000_000).as_deref(), Some("1"));
}

/// A program that cuts its word into parts of 30 letters, and compares each with the next: forwards,
/// or backwards. The letter that it has read is held as data, or else by which symbol runs.
fn parts_program(is_backwards: &[bool], by_symbol: bool) -> String {
    let step = if by_symbol { "if head a then one else zero" } else { "is (head a)" };
    let comparisons = is_backwards.iter().enumerate().map(|(at, &is_backwards)| {
        let [a, b] = [at, at + 1]
            .map(|part| format!("({}w{})", "skip part (".repeat(part), ")".repeat(part)));
        format!("{} part {a} {b}", if is_backwards { "backwards" } else { "forwards" })
    });
    format!(
        "let part = \"{}\"
start w -> {}
skip [] w -> w
skip (_ :: n) (_ :: w) -> skip n w
forwards [] _ _ -> true
forwards (_ :: n) a b -> ({step}) b && forwards n (tail a) (tail b)
backwards [] _ _ -> true
backwards (_ :: n) a b -> ({step}) (skip n b) && backwards n (tail a) b
is x (y :: _) -> x == y
one (y :: _) -> if y then true else false
zero (y :: _) -> not y",
        "0".repeat(30),
        Vec::from_iter(comparisons).join(" && ")
    )
}

#[test]
fn any_comparison_of_parts_gets_an_order_in_which_it_is_small() {
    for_all(24, |dice, _| {
        let is_backwards = Vec::from_iter((0..3 + dice.below(5)).map(|_| dice.one_in(2)));
        let text = parts_program(&is_backwards, dice.one_in(2));
        let found = count(&text, 30 * (is_backwards.len() + 1), None, 1_000_000);
        assert_eq!(found, Some((1 << 30).to_string()), "{text}");
    });
}

#[test]
fn a_letter_that_only_the_next_call_remembers_is_linked_too() {
    let text = "start w -> go w (fifth w w)
fifth slow [] -> slow
fifth (_ :: slow) (_ :: _ :: _ :: _ :: _ :: fast) -> fifth slow fast
go _ [] -> true
go (true :: a) b@(_ :: _) -> one a b
go (false :: a) b@(_ :: _) -> zero a b
one a (true :: b) -> go a b
zero a (false :: b) -> go a b";
    assert_eq!(count(text, 200, None, 3_000_000), Some((1_u64 << 40).to_string()));
}

#[test]
fn two_pointers_that_skip_ahead_take_no_more_work_than_their_diagrams() {
    let text = "start w -> go w w
go ones zeros -> case dropWhile not ones of
  [] -> false
  _ :: o -> case dropWhile id zeros of
    [] -> true
    _ :: z -> go o z";
    // At an odd length, half of all words have more ones than zeros.
    assert_eq!(count(text, 41, None, 1_000_000), Some((1_u64 << 40).to_string()));
}

#[test]
fn a_call_that_cannot_lead_to_acceptance_gets_no_diagram() {
    // Whether each suffix repeats the word's beginning has no small diagram in any one order.
    let text = "start w -> check w (suffix w)
check w rest -> same w rest && rest == half w w
same _ [] -> true
same (x :: a) (y :: b) -> x == y && same a b
half slow [] -> slow
half (_ :: slow) (_ :: _ :: fast) -> half slow fast";
    assert_eq!(count(text, 80, Some((Order::Interleaved(2), Pruning::None)), 2_000_000), None);
    assert_eq!(count(text, 80, None, 2_000_000), Some((1_u64 << 40).to_string()));
}

#[test]
fn a_letter_that_is_passed_on_as_a_carry_does_not_hide_the_order() {
    // The word is x y z x with x + y = z, least significant bit first.
    let text =
        "start w -> let y = part w w in let z = part y w in same w (part z w) && add false w w y z
part slow [] -> slow
part (_ :: slow) (_ :: _ :: _ :: _ :: fast) -> part slow fast
same _ [] -> true
same (x :: a) (y :: b) -> x == y && same a b
add c [] _ _ _ -> not c
add c (_ :: _ :: _ :: _ :: n) (x :: xs) (y :: ys) (z :: zs) ->
  z == ((x /= y) /= c) && add (if x == y then x else c) n xs ys zs";
    let expected = (1_u128 << 49) * ((1 << 50) + 1);
    assert_eq!(count(text, 200, None, 10_000_000), Some(expected.to_string()));
}

#[test]
fn parts_may_be_set_off_by_a_mark() {
    // The word is u 1 u, where each letter of u comes after a 0.
    let text = "start w -> same w (after w)
after (true :: r) -> r
after (false :: _ :: r) -> after r
same (true :: _) [] -> true
same (false :: x :: a) (false :: y :: b) -> x == y && same a b";
    assert_eq!(count(text, 241, None, 10_000_000), Some((1_u64 << 60).to_string()));
}
