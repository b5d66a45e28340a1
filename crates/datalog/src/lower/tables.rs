//! The lowered program as tables, for `facts --lowered`.

use consfree_program::{Head, Input, InstanceId, Query, Tag, TypeId};

use super::{Code, Op, Stage};
use crate::domain::DataDomain;
use crate::table::{Cell, Lowered, Table};

pub(crate) fn tables<'a>(query: &'a Query, code: &'a Code, input: Input) -> Lowered<'a> {
    let Input { mut values, arguments } = input;
    let registers = code.registers(&mut values);
    let domain = DataDomain::new(query, &mut values, &arguments);
    let types = || (0..query.types().count()).map(TypeId::new);
    let members: Vec<_> = types()
        .flat_map(|ty| domain.members(ty).iter().map(move |value| [ty.0, value.0]))
        .collect();
    let functions = code.functions.iter().enumerate().map(move |(id, function)| {
        let name = query[function.instance].symbol.map_or("", |symbol| &query.program[symbol].name);
        [id.into(), name.into(), query[function.instance].ty.0.into(), function.arity.into()]
    });
    let starts = code.functions.iter().zip(0..).filter_map(|(function, id)| match function.stage {
        Stage::Rules(point) => Some([id, point.0]),
        _ => None,
    });
    let steps = code.ops.iter().enumerate().map(|(point, &op)| step(point, op));
    let tests = code.ops.iter().enumerate().filter_map(move |(point, op)| match *op {
        Op::Match { tag, .. } => Some([point.into(), constructor(query, tag)]),
        _ => None,
    });
    let sites = || code.sites.iter().zip(0..);
    let goal = code.function(InstanceId::GOAL, arguments.len()).0;
    let tables = vec![
        Table::new(
            "type",
            ["type", "text"],
            types().map(|ty| [ty.0.into(), query.type_text(ty).into()]),
        ),
        Table::of_numbers("domain", ["type", "value"], members.into_iter()),
        Table::of_numbers("query", ["function"], [[goal]].into_iter()),
        Table::of_numbers(
            "query_argument",
            ["position", "value"],
            arguments.into_iter().zip(0..).map(|(value, at)| [at, value.0]),
        ),
        Table::new("function", ["function", "symbol", "type", "arguments"], functions),
        Table::of_numbers("start", ["function", "point"], starts),
        Table::of_numbers(
            "constant",
            ["register", "value"],
            code.constants.iter().map(move |(at, _)| [at.0, registers[at.index()].0]),
        ),
        Table::new("step", ["point", "operation", "a", "b", "c"], steps),
        Table::new("pattern", ["point", "constructor"], tests),
        Table::of_numbers("site", ["site", "next"], sites().map(|(site, id)| [id, site.next.0])),
        Table::of_numbers(
            "site_result",
            ["site", "register"],
            sites().filter_map(|(site, id)| Some([id, site.to?.0])),
        ),
        Table::of_numbers(
            "site_argument",
            ["site", "position", "register"],
            sites().flat_map(|(site, id)| {
                site.arguments.iter().zip(0..).map(move |(register, at)| [id, at, register.0])
            }),
        ),
        Table::of_numbers(
            "live",
            ["site", "register"],
            sites().flat_map(|(site, id)| site.live.iter().map(move |register| [id, register.0])),
        ),
    ];
    Lowered { values, tables }
}

fn constructor(query: &Query, tag: Tag) -> Cell {
    match tag.head() {
        Head::Constructor(id) => query.program[id].name.as_str().into(),
        _ => "(,)".into(),
    }
}

fn step(point: usize, op: Op) -> [Cell; 5] {
    let (name, [a, b, c]) = match op {
        Op::Fail => ("fail", [0; 3]),
        Op::Jump(to) => ("jump", [to.0, 0, 0]),
        // A switch only skips tests that would fail, and they follow it in turn.
        Op::Switch { .. } => ("jump", [point as u32 + 1, 0, 0]),
        Op::Move { to, from } => ("move", [to.0, from.0, 0]),
        Op::Pair { to, left, right } => ("pair", [to.0, left.0, right.0]),
        Op::Match { on, parts, otherwise, .. } => ("match", [on.0, parts.0, otherwise.0]),
        Op::Part { to, of, index } => ("part", [to.0, of.0, index]),
        Op::Branch { on, otherwise } => ("branch", [on.0, otherwise.0, 0]),
        Op::Matched { rule } => ("matched", [rule, 0, 0]),
        Op::Fork(site) => ("fork", [site.0, 0, 0]),
        Op::Call(function, site) => ("call", [site.0, function.0, 0]),
        Op::Apply(ty, site) => ("apply", [site.0, ty.0, 0]),
        Op::Return(value) => ("return", [value.0, 0, 0]),
    };
    [point.into(), name.into(), a.into(), b.into(), c.into()]
}
