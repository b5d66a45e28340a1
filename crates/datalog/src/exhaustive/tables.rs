//! The input relations as tables, for `facts --lowered` and `lower`.

use consfree_program::InstanceId;
use datafrog::Relation;

use super::inputs::Relations;
use super::statements::Statements;
use crate::table::{Cell, Table, row};

pub(super) fn tables<'a>(input: &'a Relations, statements: &'a Statements) -> Vec<Table<'a>> {
    let query = statements.query;
    let name =
        move |instance: InstanceId| query[instance].symbol.map_or("", |it| &query.program[it].name);
    let domains = &statements.domains.by_type;
    let members = domains
        .iter()
        .flat_map(|(ty, domain)| domain.members.iter().map(|&value| row![ty.0, value]));
    let terms = statements.terms().map(move |(term, subterm, _)| {
        let (_, expanded) = statements.all.get(subterm);
        row![term.0, name(expanded.instance), expanded.index, subterm.0]
    });
    let calls = statements
        .calls()
        .map(move |(call, instance, arguments)| row![call.0, name(instance), arguments.len()]);
    let types = domains.keys().map(move |&ty| row![ty.0, query.type_text(ty)]);
    vec![
        Table::new("type", types),
        Table::new("domain", members),
        Table::new("term", terms),
        Table::new("call", calls),
        table("above", &input.above, |(a, o)| row![a, o]),
        table("member", &input.member, |((g, a), o)| row![g, a, o]),
        table("pairing", &input.pairing, |((a, b), o)| row![a, b, o]),
        table("insertion", &input.insertion, |((g, a, b), h)| row![g, a, b, h]),
        table("variable", &input.variable, |(a, t)| row![t.0, a]),
        table("constructor", &input.constructor, |(t, a)| row![t.0, a]),
        table("pair", &input.pair, |(s1, (t, s2))| row![t.0, s1.0, s2.0]),
        table("comparison", &input.comparison, |(s1, (t, s2))| row![t.0, s1.0, s2.0]),
        table("branch", &input.branch, |((s, a), (u, t))| row![t.0, s.0, a, u.0]),
        table("application", &input.application, |(s, (g, t))| row![t.0, g, s.0]),
        table("head", &input.head, |((t, _), c)| row![t.0, c.0]),
        table("argument", &input.argument, |((t, i), s)| row![t.0, i, s.0]),
        table("saturated", &input.saturated, |((t, n), ())| row![t.0, n]),
        table("extends", &input.extends, |((c, a), d)| row![c.0, a, d.0]),
        table("matches", &input.matches, |(t, c)| row![c.0, t.0]),
        table("lacking", &input.lacking, |(c, _)| row![c.0]),
    ]
}

/// A relation's tuples are nested for the join that reads them. `row` puts one in column order.
fn table<'a, T: Copy + Ord, const N: usize>(
    name: &'static str,

    relation: &'a Relation<T>,
    row: impl Fn(T) -> [Cell; N] + 'a,
) -> Table<'a> {
    Table::new(name, relation.iter().copied().map(row))
}
