//! What the entry never comes to use: symbols, and letters.
//!
//! `data letter = a | b` does not make `start w -> null w` take words of `a` and `b`. Its type fits
//! any list, and such an entry is given bits.

use consfree_base::reachable;
use consfree_syntax::{Code, Diagnostic, FileId, quote_name};
use rustc_hash::FxHashSet;

use crate::wording::shown;
use crate::{InstanceId, Query, Sort, SortId, Symbol, SymbolId, Type, TypeId, Types};

impl Query<'_> {
    pub(super) fn reached_symbols(&self) -> FxHashSet<SymbolId> {
        self.instances().filter_map(|id| self[id].symbol).collect()
    }
}

/// What `check` says of the entry `name`, beyond the warnings in the program's rules.
pub fn entry_warnings(entry: &Query, name: &str) -> Vec<Diagnostic> {
    if !entry.program.is_linted() {
        return Vec::new();
    }
    unreached_symbols(entry, name).into_iter().chain(unused_letters(entry)).collect()
}

/// An entry that tests no letter takes bits, whatever letters the program declares.
pub(super) fn unused_letters(query: &Query) -> Option<Diagnostic> {
    let program = query.program;
    let takes_bits = query.parameter_types().eq([TypeId::LIST]);
    let (_, goal) = query.rules(InstanceId::GOAL).next().filter(|_| takes_bits)?;
    let entry = &program[query[goal.callees().first()?.1].symbol?];
    let (word, _) = program.types.arrows(entry.ty).next()?;
    if !program.types.is_polymorphic(word) || entry.allowed.contains(&Code::UnusedLetters) {
        return None;
    }
    let reached = query.instances().flat_map(|id| query.rules(id));
    let reached = with_parts(query.types(), reached.flat_map(|(_, typing)| &typing.types));
    let in_rules = program.rules().flat_map(|(_, rule)| &rule.types);
    let in_fields = program.constructors.iter().flat_map(|it| &it.fields);
    let used = with_parts(&program.types, in_rules.chain(in_fields));
    let in_lists: FxHashSet<_> = (used.iter())
        .filter_map(|&ty| if let Type::List(item) = program.types[ty] { Some(item) } else { None })
        .collect();
    // A sort that only other symbols use, and never in a list, has some other purpose.
    let is_unused = |sort: &&Sort| {
        let ty = program[sort.constructors[0]].result;
        !reached.contains(&ty) && (in_lists.contains(&ty) || !used.contains(&ty))
    };
    let declared = program.sorts[SortId::BOOL.index() + 1..].iter();
    let sort = declared.filter(|sort| program.can_be_alphabet(sort)).find(is_unused)?;
    let (name, letters) = (quote_name(&entry.name), quote_name(&sort.name));
    let message = format!(
        "{} tests no letter, so it takes words of bits, and not of {}",
        shown(&entry.name),
        shown(&sort.name)
    );
    let result = query.type_text(query.result_type());
    Some(
        Diagnostic::warning(Code::UnusedLetters, entry.span, message)
            .related(program[sort.constructors[0]].span?, "these letters are not used")
            .hint(format!(
                "add the signature `{name} : [{letters}] => {result}`; or for bits, `{name} : list => {result}`"
            )),
    )
}

fn with_parts<'t>(types: &Types, roots: impl Iterator<Item = &'t TypeId>) -> FxHashSet<TypeId> {
    reachable(roots.copied(), |ty, next| next.extend(types[ty].parts()))
}

/// The symbols of the program's own file that `entry` never reaches. Those of an imported file are
/// there to choose from.
fn unreached_symbols(entry: &Query, name: &str) -> Vec<Diagnostic> {
    let reached = entry.reached_symbols();
    let unreached = entry.program.symbols().filter(|&(id, symbol)| {
        let is_own = symbol.helper.is_none() && symbol.span.file == FileId::MAIN;
        is_own && !reached.contains(&id) && !symbol.allowed.contains(&Code::UnusedSymbol)
    });
    let warn = |(_, symbol): (_, &Symbol)| {
        let message = format!("{} never reaches {}", shown(name), shown(&symbol.name));
        Diagnostic::warning(Code::UnusedSymbol, symbol.span, message)
            .hint("if it is there for queries, write `-- consfree: allow unused-symbol` above it")
    };
    unreached.map(warn).collect()
}
