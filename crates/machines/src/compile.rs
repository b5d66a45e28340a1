//! The paper's simulation lemma: a machine and a counter to a cons-free program.
//!
//! A cons-free program cannot build a tape. So it has a function for each part of the configuration
//! before step `t`, which recomputes that part from the step before. In outline:
//!
//! ```text
//! state t   -> if t is 0 then initial else the state that step (t - 1) enters
//! tape t i  -> if t is 0 then the input at i else what step (t - 1) leaves at i
//! step t    -> transition (state t) (tape t (position t))
//! ```
//!
//! Times and positions are numbers of a counter for the time bound.

use consfree_syntax::quote_name;
use indoc::formatdoc;

use crate::counter::{CounterWriter, Numbers};
use crate::description::{Move, State, Symbol};
use crate::names::ProgramNames;
use crate::{Bound, Counter, TuringMachine};

/// A program that runs `machine` for up to `bound` steps. If it has halted by then, `start` gives
/// whether it accepted; if not, `start` has no result.
pub fn compile(machine: &TuringMachine, bound: &Bound, kind: Counter) -> String {
    let mut counters = CounterWriter::new(kind);
    let counter = counters.top(bound);
    counters.equality(&counter);
    let simulation_code = simulation(bound, &counter) + "\n-- THE COUNTER\n" + &counters.text;
    let unit = if machine.alphabet.is_empty() { "bits" } else { "letters" };
    let header = format!(
        "-- A Turing machine, simulated for {bound} steps on an input of n {unit}.\n\
         -- `start` gives true if it accepts in that time, false if it halts otherwise, and no result\n\
         -- if it is still running.\n"
    );
    let names = ProgramNames::new(machine, &simulation_code);
    header + &letters(machine, &names) + &names.adapt(&(table(machine, &names) + &simulation_code))
}

/// The sort of the input's letters, and the tape symbol for each. Bits are in the table.
fn letters(machine: &TuringMachine, names: &ProgramNames) -> String {
    if names.letters.is_empty() {
        return String::new();
    }
    let (mut text, on_tape) = ("\n-- THE INPUT\n\n".to_owned(), names.adapt("bit"));
    for (symbol, letter) in machine.alphabet.iter().zip(&names.letters) {
        if quote_name(symbol) != *letter {
            text += &format!(
                "-- The symbol {symbol:?} is the letter {letter}, as its own name cannot be used.\n"
            );
        }
    }
    text += &(data("letter", &names.letters) + "\n\n");
    for (letter, symbol) in names.letters.iter().zip(&machine.inputs) {
        text += &format!("{on_tape} {letter} -> {}\n", names.symbols[symbol.index()]);
    }
    text
}

fn data(name: &str, constructors: &[String]) -> String {
    let lines: Vec<_> = constructors.chunks(8).map(|line| line.join(" | ")).collect();
    format!("data {name} = {}", lines.join("\n  | "))
}

fn table(
    machine: &TuringMachine,
    ProgramNames { states, symbols, letters, .. }: &ProgramNames,
) -> String {
    let (state_type, symbol_type) = (data("state", states), data("symbol", symbols));
    let (initial, blank) = (&states[machine.start.index()], &symbols[Symbol::BLANK.index()]);
    let bits = [false, true].iter().zip(&machine.inputs).filter(|_| letters.is_empty());
    let bits: String =
        bits.map(|(bit, it)| format!("bit {bit} -> {}\n", symbols[it.index()])).collect();
    let mut lines = vec![formatdoc! {"

        -- THE MACHINE

        {state_type}
        {symbol_type}
        data move = L | R | Stay | Halt

        initial -> {initial}
        blank -> {blank}
        {bits}
        -- The next state, the symbol written, and the move. `Halt` marks where there is no step.
        transition : state => symbol => state * symbol * move"
    }];
    for (state, q) in (0..).map(State).zip(states) {
        if machine.always_halts(state) {
            lines.push(format!("transition {q} x -> ({q}, x, Halt)"));
            continue;
        }
        for (symbol, s) in (0..).map(Symbol).zip(symbols) {
            let (next, written, moves) =
                machine.action(state, symbol).map_or((q, s, "Halt"), |action| {
                    let moves = match action.moves {
                        Move::Left => "L",
                        Move::Right => "R",
                        Move::Stay => "Stay",
                    };
                    (&states[action.to.index()], &symbols[action.writes.index()], moves)
                });
            lines.push(format!("transition {q} {s} -> ({next}, {written}, {moves})"));
        }
    }
    lines.push(String::new());
    for (q, accepts) in states.iter().zip(&machine.is_accepting) {
        lines.push(format!("accepting {q} -> {accepts}"));
    }
    lines.join("\n") + "\n"
}

fn simulation(bound: &Bound, counter: &Numbers) -> String {
    let [t, i, j] = ["t", "i", "j"].map(|name| counter.shape.pattern(name));
    let without_steps = "-- With no step to take, the first configuration is the last.\n\
                         start [] -> verdict (transition initial blank)\nstart (c :: cs) -> ";
    let start = match (bound.at(0), bound.at(1)) {
        (_, 0) => format!("{without_steps}verdict (transition initial (bit c))"),
        (0, _) => format!("{without_steps}finish (c :: cs) (seed (c :: cs))"),
        _ => "start cs -> finish cs (seed cs)".to_owned(),
    };
    format!(
        "
-- THE SIMULATION

start : list => bool
{start}
-- Steps are numbered from 0, so `seed` is the last. After it, the machine must have none to take.
finish cs {t} -> verdict (transition (entered (step cs {t})) (written cs {t} (moved cs {t})))
verdict (q, w, Halt) -> accepting q

-- The configuration before step t. No tape is kept: each is worked out from the one before.
state cs {t} -> if zero cs {t} then initial else entered (step cs (pred cs {t}))
position cs {t} -> if zero cs {t} then (Home, {t}) else moved cs (pred cs {t})
tape cs {t} (d, {i}) -> if zero cs {t} then input cs (d, {i}) else written cs (pred cs {t}) (d, {i})

-- Step t, and the head and the tape after it.
step cs {t} -> transition (state cs {t}) (tape cs {t} (position cs {t}))
moved cs {t} -> shift cs (direction (step cs {t})) (position cs {t})
written cs {t} (d, {i}) ->
  if same cs (d, {i}) (position cs {t}) then output (step cs {t}) else tape cs {t} (d, {i})
entered (q, w, m) -> q
output (q, w, m) -> w
direction (q, w, m) -> m

-- THE TAPE

-- The head starts at `Home`. (East, i) is i + 1 cells to its right, (West, i) as many to its left.
data side = West | Home | East

input [] (d, {i}) -> blank
input (c :: cs) (West, {i}) -> blank
input (c :: cs) (Home, {i}) -> bit c
input (c :: cs) (East, {i}) -> cell (c :: cs) cs {i}
cell cs [] {i} -> blank
cell cs (x :: xs) {i} -> if zero cs {i} then bit x else cell cs xs (pred cs {i})

shift cs L (West, {i}) -> (West, succ cs {i})
shift cs L (Home, {i}) -> (West, {i})
shift cs L (East, {i}) -> if zero cs {i} then (Home, {i}) else (East, pred cs {i})
shift cs R (West, {i}) -> if zero cs {i} then (Home, {i}) else (West, pred cs {i})
shift cs R (Home, {i}) -> (East, {i})
shift cs R (East, {i}) -> (East, succ cs {i})
shift cs Stay (d, {i}) -> (d, {i})
shift cs Halt (d, {i}) -> (d, {i})

same cs (d, {i}) (e, {j}) -> if alike d e then equal cs {i} {j} else false
alike West West -> true
alike West Home -> false
alike West East -> false
alike Home West -> false
alike Home Home -> true
alike Home East -> false
alike East West -> false
alike East Home -> false
alike East East -> true

-- A counter only counts down, so i + 1 is sought from the top.
succ cs {i} -> above cs {i} (seed cs)
above cs {i} {j} -> if equal cs {i} (pred cs {j}) then {j} else above cs {i} (pred cs {j})
"
    )
}
