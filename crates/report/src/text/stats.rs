//! Where the work went: in which symbols, and in which ways to the answer.

use std::borrow::Cow;

use consfree_analysis::internal::quote_name;
use consfree_analysis::{Attempt, Race, Stats, SymbolStats};
use consfree_base::wording::{counted, show_bytes};

/// How many of the costliest race's other attempts are listed.
const MAX_OTHERS: usize = 8;

/// The heading for [`race_line`].
pub const RACE_HEADING: &str = "length  outcome        method     closures     order          \
                                pruning         work       others      nodes  busiest symbol\n";

fn label(symbol: &SymbolStats) -> Cow<'_, str> {
    let own = || quote_name(&symbol.name);
    symbol.helper.as_ref().map_or_else(own, |helper| helper.label.as_str().into())
}

/// What `--stats` prints.
pub fn tables(stats: &Stats) -> String {
    let mut text = symbol_table(&stats.symbols);
    let (iterations, memory) =
        (counted(stats.rounds, "engine iteration"), show_bytes(stats.peak_memory));
    let closures = if stats.used_graphs { "graph" } else { "name" };
    let seconds = stats.elapsed.as_secs_f64();
    text += &format!(
        "\n{iterations}, closures by {closures}, peak memory {memory} in tables, {seconds:.3} s\n"
    );
    let work = |race: &&Race| attempts(race).map(|it| it.work).sum::<u64>();
    if let Some(costliest) = stats.races.iter().max_by_key(work) {
        text += &format!("\n{RACE_HEADING}");
        text.extend(stats.races.iter().map(race_line));
        text += &in_detail(costliest);
    }
    text
}

fn symbol_table(symbols: &[SymbolStats]) -> String {
    let width = symbols.iter().map(|it| label(it).chars().count()).fold(6, usize::max).min(72);
    let counts = |it: &SymbolStats| [it.calls, it.results, it.closures, it.symbolic_work];
    let totals =
        [0, 1, 2, 3].map(|column| symbols.iter().map(|it| counts(it)[column]).sum::<u64>());
    let line = |name: &str, [calls, results, closures, work]: [String; 4], note: &str| {
        let work = if totals[3] > 0 { format!(" {work:>14}") } else { String::new() };
        format!("{name:width$} {calls:>12} {results:>12} {closures:>12}{work}{note}\n")
    };
    let headings = ["calls", "results", "closures", "symbolic work"].map(String::from);
    let mut table = format!("\n{}", line("symbol", headings, ""));
    for symbol in symbols {
        let note = if symbol.inlined { "  evaluated in place" } else { "" };
        table += &line(&label(symbol), counts(symbol).map(|it| it.to_string()), note);
    }
    table + &line("total", totals.map(|it| it.to_string()), "")
}

/// The winner, or the one in front, comes first.
fn attempts(race: &Race) -> impl Iterator<Item = &Attempt> {
    race.winner.iter().chain(&race.others)
}

/// The winner of a race, or the one in front, beside the work of all others together.
pub fn race_line(race: &Race) -> String {
    let Some(front) = attempts(race).next() else { return String::new() };
    let outcome = if race.winner.is_some() { "won" } else { "in front" };
    let others: u64 = attempts(race).skip(1).map(|it| it.work).sum();
    let busiest = race
        .busiest
        .as_ref()
        .map(|it| format!("  {} ({:.0}%)", label(it), 100.0 * race.busiest_share));
    row(race, front, outcome, &others.to_string()) + &busiest.unwrap_or_default() + "\n"
}

fn row(race: &Race, attempt: &Attempt, outcome: &str, others: &str) -> String {
    let Attempt { method, closures, work, .. } = attempt;
    let length = race.length.map_or("-".to_owned(), |it| it.to_string());
    let outcome =
        if attempt.ran_out_of_memory && outcome != "won" { "out of memory" } else { outcome };
    let (order, pruning) =
        (attempt.order.as_deref().unwrap_or("-"), attempt.pruning.unwrap_or("-"));
    let nodes = attempt.order.as_ref().map_or("-".to_owned(), |_| attempt.peak_nodes.to_string());
    format!(
        "{length:>6}  {outcome:13}  {method:9}  {closures:11}  {order:13}  {pruning:7} {work:>12} {others:>12} {nodes:>10}"
    )
}

/// The others in a race, and in a sentence where the work of the one in front went.
fn in_detail(race: &Race) -> String {
    let mut text = String::new();
    let outcome = if race.winner.is_some() { "lost" } else { "behind" };
    for other in attempts(race).skip(1).filter(|it| it.work > 0).take(MAX_OTHERS) {
        if text.is_empty() {
            text += "\nThe others that took most, in the costliest race:\n";
        }
        text += &(row(race, other, outcome, "") + "\n");
    }
    let (Some(length), Some(front), Some(busiest)) =
        (race.length, attempts(race).next(), &race.busiest)
    else {
        return text;
    };
    let (symbol, percent) = (label(busiest), 100.0 * race.busiest_share);
    text + &match &front.order {
        Some(order) => format!(
            "\nLength {length} cost most. In the best order, {order}, its diagrams grew to {}, and {percent:.0}% of the work was in {symbol}.\n",
            counted(front.peak_nodes, "node")
        ),
        None => format!(
            "\nLength {length} cost most. Its inputs were tried one by one, and {percent:.0}% of the calls were of {symbol}.\n"
        ),
    }
}
