//! Algorithm 1 as a Datalog file: the rules E1 to E9, and their input relations as facts.

use consfree_base::{Budget, Limit};
use consfree_program::{Head, ValueId};

use super::syntax::{Dialect, Expr};
use super::values::DataEncoder;
use super::writer::ClauseWriter;
use crate::exhaustive::Exhaustive;
use crate::table::{Cell, Table};

const DERIVED: [(&str, &str); 4] = [
    ("term", "term: number, value: number"),
    ("call", "call: number, value: number"),
    ("prefix", "term: number, position: number, call: number"),
    ("covers", "call: number, graph: number"),
];

/// Both dialects read these. `empty(G)` is the empty graph, and `truth(B, V)` gives the two truth values.
const RULES: [(&str, &str); 9] = [
    ("E1: a variable", "term(T, O) :- variable(T, A), above(A, O)."),
    ("E2: a constructor term", "term(T, A) :- constructor(T, A)."),
    ("E3: a call, by a rule that matches", "call(C, O) :- matches(C, T), term(T, O)."),
    ("E4: an applied variable", "term(T, O) :- application(T, G, S), term(S, A), member(G, A, O)."),
    (
        "E5: a symbol and its arguments",
        "prefix(T, 0, C) :- head(T, C).\n\
         prefix(T, I + 1, D) :- prefix(T, I, C), argument(T, I, S), term(S, A), extends(C, A, D).\n\
         term(T, O) :- prefix(T, N, C), saturated(T, N), call(C, O).",
    ),
    ("E6: a pair", "term(T, O) :- pair(T, S1, S2), term(S1, A), term(S2, B), pairing(A, B, O)."),
    ("E7: if", "term(T, O) :- branch(T, S, A, U), term(S, A), term(U, O)."),
    (
        "E8: a symbol that lacks arguments",
        "covers(C, G) :- lacking(C), empty(G).\n\
         covers(C, H) :- covers(C, G), extends(C, A, D), call(D, B), insertion(G, A, B, H).\n\
         call(C, G) :- covers(C, G).",
    ),
    (
        "E9: ==",
        "term(T, O) :- comparison(T, S1, S2), term(S1, A), term(S2, A), truth(1, O).\n\
         term(T, O) :- comparison(T, S1, S2), term(S1, A), term(S2, B), A != B, truth(0, O).",
    ),
];

pub fn algorithm_1(
    noted: &Exhaustive,
    (dialect, heading): (Dialect, Vec<String>),
    budget: &Budget,
) -> Result<String, Limit> {
    let (query, (goal, candidates)) = (noted.query(), noted.goal());
    let mut lowered = noted.lowered();
    let truth = query.result_value("true").ok().map(|it| it.intern(&mut lowered.values));
    let empty = lowered.values.find(Head::Graph, &[]);
    let has_pairs = lowered.values.ids().any(|it| lowered.values.head(it) == Head::Pair);
    let (mut writer, mut data) =
        (ClauseWriter::new(dialect), DataEncoder::new(query.program, lowered.values, has_pairs));
    let number = |number: u32| Expr::text(&number.to_string());

    DERIVED.iter().for_each(|(name, columns)| writer.declare(name, columns));
    for (title, clauses) in RULES {
        writer.paragraph(title);
        writer.line(clauses);
    }
    writer.paragraph("The query, and the value that each number in its results stands for.");
    writer.line(&format!("result(V) :- call({goal}, O), named(O, V)."));
    data.write_acceptance(&mut writer, truth);
    writer.declare("named", "id: number, value: Value");
    for &id in candidates {
        let value = data.value(&mut writer, id);
        writer.clause("named", &[number(id.0), value], &[]);
    }
    writer.declare("empty", "graph: number");
    writer.declare("truth", "bit: number, value: number");
    empty.inspect(|graph| writer.clause("empty", &[number(graph.0)], &[]));
    for (bit, value) in [(0, ValueId::FALSE), (1, ValueId::TRUE)] {
        writer.clause("truth", &[number(bit), number(value.0)], &[]);
    }
    for table in lowered.tables.into_iter().filter(|it| !matches!(it.name, "type" | "domain")) {
        write_table(&mut writer, table, budget)?;
    }
    data.write_facts(&mut writer);
    Ok(writer.finish(&heading, has_pairs))
}

fn write_table(
    writer: &mut ClauseWriter,
    Table { name, columns, rows }: Table,
    budget: &Budget,
) -> Result<(), Limit> {
    // These two only say what the numbers stand for. Their names are those of the statements.
    let name = if matches!(name, "term" | "call") { format!("{name}_of") } else { name.to_owned() };
    writer.paragraph(&format!("{name}({})", columns.join(", ")));
    let column = |&it: &&str| {
        if it == "symbol" { "name: symbol".to_owned() } else { format!("{it}: number") }
    };
    writer.declare(&name, &Vec::from_iter(columns.iter().map(column)).join(", "));
    for (index, row) in rows.enumerate() {
        if index.is_multiple_of(4096) {
            budget.check(writer.bytes())?;
        }
        let cell = |cell: &Cell| {
            Expr::text(&match cell {
                Cell::Number(number) => number.to_string(),
                Cell::Value(value) => value.0.to_string(),
                Cell::Text(text) => writer.dialect.string(text),
            })
        };
        let cells: Vec<_> = row.iter().map(cell).collect();
        writer.clause(&name, &cells, &[]);
    }
    Ok(())
}
