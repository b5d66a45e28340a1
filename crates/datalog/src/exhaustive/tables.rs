//! The input relations as tables, for `facts --lowered` and `lower`.

use consfree_program::InstanceId;

use super::inputs::Relations;
use super::statements::Statements;
use crate::table::{Table, row};

impl Relations {
    pub fn tables<'a>(&'a self, statements: &'a Statements) -> Vec<Table<'a>> {
        let query = statements.query;
        let name = move |instance: InstanceId| {
            query[instance].symbol.map_or("", |it| &query.program[it].name)
        };
        let domains = &statements.domains.by_type;
        let members = domains
            .iter()
            .flat_map(|(ty, domain)| domain.members.iter().map(|&value| row![ty.0, value]));
        let terms = statements.terms().map(move |(term, subterm, _)| {
            let clause = &statements.all.clauses[statements.all.subterms[subterm.index()].clause];
            row![term.0, name(clause.instance), clause.index, subterm.0]
        });
        let calls = statements
            .calls()
            .map(move |(call, instance, arguments)| row![call.0, name(instance), arguments.len()]);
        vec![
            Table::new(
                "type",
                ["type", "text"],
                domains.keys().map(move |&ty| row![ty.0, query.type_text(ty)]),
            ),
            Table::new("domain", ["type", "value"], members),
            Table::new("term", ["term", "symbol", "rule", "subterm"], terms),
            Table::new("call", ["call", "symbol", "arguments"], calls),
            Table::new("above", ["value", "below"], self.above.iter().map(|&(a, o)| row![a, o])),
            Table::new(
                "member",
                ["graph", "argument", "result"],
                self.member.iter().map(|&((g, a), o)| row![g, a, o]),
            ),
            Table::new(
                "pairing",
                ["left", "right", "pair"],
                self.pairing.iter().map(|&((a, b), o)| row![a, b, o]),
            ),
            Table::new(
                "insertion",
                ["graph", "argument", "result", "larger"],
                self.insertion.iter().map(|&((g, a, b), h)| row![g, a, b, h]),
            ),
            Table::new(
                "variable",
                ["term", "value"],
                self.variable.iter().map(|&(a, t)| row![t.0, a]),
            ),
            Table::new(
                "constructor",
                ["term", "value"],
                self.constructor.iter().map(|&(t, a)| row![t.0, a]),
            ),
            Table::new(
                "pair",
                ["term", "left", "right"],
                self.pair.iter().map(|(s1, (t, s2))| row![t.0, s1.0, s2.0]),
            ),
            Table::new(
                "comparison",
                ["term", "left", "right"],
                self.comparison.iter().map(|(s1, (t, s2))| row![t.0, s1.0, s2.0]),
            ),
            Table::new(
                "branch",
                ["term", "condition", "value", "taken"],
                self.branch.iter().map(|&((s, a), (u, t))| row![t.0, s.0, a, u.0]),
            ),
            Table::new(
                "application",
                ["term", "graph", "argument"],
                self.application.iter().map(|&(s, (g, t))| row![t.0, g, s.0]),
            ),
            Table::new(
                "head",
                ["term", "call"],
                self.head.iter().map(|((t, _), c)| row![t.0, c.0]),
            ),
            Table::new(
                "argument",
                ["term", "position", "argument"],
                self.argument.iter().map(|&((t, i), s)| row![t.0, i, s.0]),
            ),
            Table::new(
                "saturated",
                ["term", "arguments"],
                self.saturated.iter().map(|&((t, n), ())| row![t.0, n]),
            ),
            Table::new(
                "extends",
                ["call", "value", "longer"],
                self.extends.iter().map(|&((c, a), d)| row![c.0, a, d.0]),
            ),
            Table::new(
                "matches",
                ["call", "term"],
                self.matches.iter().map(|(t, c)| row![c.0, t.0]),
            ),
            Table::new("lacking", ["call"], self.lacking.iter().map(|(c, _)| row![c.0])),
        ]
    }
}
