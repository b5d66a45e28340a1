//! The lowered program as tables, for `facts --lowered`.

use consfree_program::{Head, Input, InstanceId, Query, Tag, TypeId};

use super::code::{Bytecode, Op, Stage};
use crate::domain::DataDomain;
use crate::table::{Cell, Lowered, Table, row};

pub(crate) fn tables<'a>(query: &'a Query, code: &'a Bytecode, input: Input) -> Lowered<'a> {
    let Input { mut values, arguments } = input;
    let registers = code.registers(&mut values);
    let domain = DataDomain::new(query, &mut values, &arguments);
    let types = || (0..query.types().count()).map(TypeId::new);
    let members: Vec<_> = types()
        .flat_map(|ty| domain.members(ty).iter().map(move |&value| row![ty.0, value]))
        .collect();
    let functions = code.functions.iter().enumerate().map(move |(id, function)| {
        let name = query[function.instance].symbol.map_or("", |symbol| &query.program[symbol].name);
        row![id, name, query[function.instance].ty.0, function.arity]
    });
    let starts = code.functions.iter().enumerate().filter_map(|(id, function)| {
        let Stage::Rules(point) = function.stage else { return None };
        Some(row![id, point.0])
    });
    let steps = code.ops.iter().enumerate().map(step);
    let tests = code.ops.iter().enumerate().filter_map(move |(point, &op)| {
        let Op::Match { tag, .. } = op else { return None };
        Some(row![point, constructor(query, tag)])
    });
    let sites = || code.sites.iter().enumerate();
    let site_arguments = sites().flat_map(|(id, site)| {
        site.arguments.iter().enumerate().map(move |(at, it)| row![id, at, it.0])
    });
    let site_results = sites().filter_map(|(id, site)| Some(row![id, site.to?.0]));
    let live = sites().flat_map(|(id, site)| site.live.iter().map(move |it| row![id, it.0]));
    let constants = code.constants.iter().map(move |(at, _)| row![at.0, registers[at.index()]]);
    let goal = code.function(InstanceId::GOAL, arguments.len()).0;
    let input = arguments.into_iter().enumerate().map(|(at, value)| row![at, value]);
    let tables = vec![
        Table::new("type", types().map(|ty| row![ty.0, query.type_text(ty)])),
        Table::new("domain", members.into_iter()),
        Table::new("query", [row![goal]].into_iter()),
        Table::new("query_argument", input),
        Table::new("function", functions),
        Table::new("start", starts),
        Table::new("constant", constants),
        Table::new("step", steps),
        Table::new("pattern", tests),
        Table::new("site", sites().map(|(id, site)| row![id, site.next.0])),
        Table::new("site_result", site_results),
        Table::new("site_argument", site_arguments),
        Table::new("live", live),
    ];
    Lowered { values, tables }
}

fn constructor(query: &Query, tag: Tag) -> Cell {
    match tag.head() {
        Head::Constructor(id) => query.program[id].name.as_str().into(),
        _ => "(,)".into(),
    }
}

fn step((point, &op): (usize, &Op)) -> [Cell; 5] {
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
        Op::Equal { left, right, otherwise } => ("equal", [left.0, right.0, otherwise.0]),
        Op::Matched { rule } => ("matched", [rule, 0, 0]),
        Op::Fork(site) => ("fork", [site.0, 0, 0]),
        Op::Call(function, site) => ("call", [site.0, function.0, 0]),
        Op::Apply(ty, site) => ("apply", [site.0, ty.0, 0]),
        Op::Return(value) => ("return", [value.0, 0, 0]),
    };
    row![point, name, a, b, c]
}
