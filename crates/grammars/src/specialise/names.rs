//! The names of nonterminals, from the calls that they stand for: `many digit w` is `many_digit`.

use consfree_program::{ConstructorId, SymbolId};

use super::entries::EntryId;
use super::expr::{ExprId, Kind};
use super::machine::Machine;
use crate::{Name, Standing};

/// A name tells of so many parts of its arguments or its result.
const MAX_PARTS: usize = 8;

impl Machine<'_> {
    /// The name for an entry that is `expr` alone, or else for some part of a rule of `symbol`.
    pub fn name(&self, expr: Option<ExprId>, symbol: SymbolId) -> Name {
        let query = self.task.query;
        let callee = expr.and_then(|expr| match self.exprs.kind(expr) {
            Kind::Call(instance) => Some((expr, &query.program[query[instance].symbol?])),
            _ => None,
        });
        let Some((call, callee)) = callee.filter(|(_, it)| it.helper.is_none()) else {
            return Name { stem: query.program[symbol].name.as_str().into(), ..Name::default() };
        };
        let is_part = callee.is_from_prelude() || self.exprs.summary(call).nesting > 0;
        Name {
            stem: callee.name.as_str().into(),
            detail: self.detail(call).into(),
            standing: if is_part { Standing::Part } else { Standing::Symbol },
        }
    }

    pub fn name_with_result(&self, entry: EntryId, result: ExprId) -> Name {
        let name = self.entries[entry].name.clone();
        match result {
            ExprId::TRUE => name,
            _ => Name { detail: format!("{}{}", name.detail, self.detail(result)).into(), ..name },
        }
    }

    /// The first constructors and symbols in it, each after a `_`.
    fn detail(&self, expr: ExprId) -> String {
        let (query, mut pending, mut detail) = (self.task.query, vec![expr], String::new());
        for _ in 0..MAX_PARTS {
            let Some(expr) = pending.pop() else { break };
            let word = match self.exprs.kind(expr) {
                Kind::Graph => continue,
                Kind::Data(ConstructorId::CONS) => None,
                Kind::Data(ConstructorId::NIL) => Some("end"),
                Kind::Data(id) => Some(query.program.letter_name(id)),
                Kind::Closure(instance) => {
                    let symbol = query[instance].symbol.map(|it| &query.program[it]);
                    symbol.filter(|it| it.helper.is_none()).map(|it| it.name.as_str())
                }
                _ => None,
            };
            detail.extend(word.into_iter().flat_map(|word| ["_", word]));
            pending.extend(self.exprs.parts(expr).iter().take(MAX_PARTS).rev());
        }
        detail
    }
}
