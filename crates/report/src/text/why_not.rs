//! Why a query does not reach a value.

use consfree_datalog::{DeadEnds, dead_ends};
use consfree_program::{Budget, Input, Query};

use super::console::counted;
use crate::Program;
use crate::json::proof::{DeadEnd, WhyNot};
use crate::json::values::Numbered;
use crate::json::{TEXT_LENGTH, shortened};

/// How many dead ends of each kind the JSON has, and how many results and dead ends the text has.
const IN_JSON: usize = 100;
const IN_TEXT: usize = 5;
/// How many calls are shown at each end of a long path.
const PATH_END: usize = 4;

pub(super) const NOT_INNERMOST: &str = "Such a call has no result here, even as an argument \
    that would be discarded; in innermost rewriting it would be a normal form.";

pub(super) fn first_stuck_call(query: &Query, input: Input, budget: &Budget) -> Option<String> {
    let ends = dead_ends(query, input, budget);
    let call = &ends.calls[*ends.stuck.first()?];
    Some(
        Numbered { program: query.program, values: &ends.values }
            .call_text(call.symbol, &call.arguments),
    )
}

pub(super) fn add_dead_ends(
    answer: &mut WhyNot,
    program: &Program,
    query: &Query,
    input: Input,
    budget: &Budget,
) {
    let ends = dead_ends(query, input, budget);
    let listed = |calls: &[usize]| {
        calls.iter().take(IN_JSON).map(|&call| dead_end(program, &ends, call)).collect()
    };
    (answer.stuck, answer.stuck_count) = (listed(&ends.stuck), ends.stuck.len());
    (answer.looping, answer.looping_count) = (listed(&ends.looping), ends.looping.len());
    answer.all_calls_examined = ends.is_complete;
}

fn dead_end(program: &Program, ends: &DeadEnds, call: usize) -> DeadEnd {
    let numbered = Numbered { program: &program.checked, values: &ends.values };
    let text =
        |&call: &usize| numbered.call_text(ends.calls[call].symbol, &ends.calls[call].arguments);
    let mut callers: Vec<_> =
        std::iter::successors(ends.calls[call].caller, |&call| ends.calls[call].caller).collect();
    callers.reverse();
    let path = match callers.len().checked_sub(2 * PATH_END) {
        None | Some(0 | 1) => callers.iter().map(text).collect(),
        Some(hidden) => {
            let [first, last] = [&callers[..PATH_END], &callers[PATH_END + hidden..]]
                .map(|end| end.iter().map(text));
            first.chain([format!("… {}", counted(hidden, "call"))]).chain(last).collect()
        }
    };
    let symbol = &program.checked[ends.calls[call].symbol];
    DeadEnd {
        function: symbol.name.clone(),
        line: program.source.line(symbol.span),
        call: text(&call),
        path,
    }
}

pub(super) fn describe(answer: &WhyNot, program: &Program) -> String {
    let query = shortened(&answer.query, TEXT_LENGTH);
    if !answer.complete {
        return format!("It is unknown what {query} reaches.\n");
    }
    let mut lines = vec![match (&answer.wanted, answer.results.len()) {
        (Some(wanted), 0) => {
            format!("{query} does not reach {}: it has no results.", shortened(wanted, TEXT_LENGTH))
        }
        (Some(wanted), count) => format!(
            "{query} does not reach {}. It has {}:",
            shortened(wanted, TEXT_LENGTH),
            counted(count, "result")
        ),
        (None, 0) => format!("{query} has no results."),
        (None, count) => {
            format!("{query} has {count} results; choose one to prove with `--result`:")
        }
    }];
    let more = |count: usize, shown: usize| {
        (count > shown).then(|| format!("  and {} more", count - shown))
    };
    lines.extend(
        answer
            .results
            .iter()
            .take(4 * IN_TEXT)
            .map(|result| format!("  {}", shortened(result, TEXT_LENGTH))),
    );
    lines.extend(more(answer.results.len(), 4 * IN_TEXT));
    let kinds = [
        ("Calls that match no rule:", &answer.stuck, answer.stuck_count),
        ("Calls that only loop, with no result:", &answer.looping, answer.looping_count),
    ];
    for (title, ends, count) in kinds.into_iter().filter(|kind| kind.2 > 0) {
        lines.push(format!("\n{title}"));
        for end in ends.iter().take(IN_TEXT) {
            lines.push(format!("  {}  (defined on line {})", end.call, end.line));
            lines.extend(end.path.iter().rev().map(|caller| format!("    from {caller}")));
        }
        lines.extend(more(count, IN_TEXT));
    }
    if answer.stuck_count > 0 && !program.checked.has_prelude() {
        lines.push(format!("\n{NOT_INNERMOST}"));
    }
    if !answer.all_calls_examined {
        let cause = "they go on, perhaps for ever, with ever larger closures or to a limit";
        lines.push(format!("\nOnly the first calls were examined: {cause}."));
    }
    lines.join("\n") + "\n"
}
