//! The symbols that no file declares: helpers, and what is used of the prelude.

use std::sync::LazyLock;

use consfree_syntax::tree::{self, Declaration};
use consfree_syntax::{Span, prelude};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Form, Helper, Program, Symbol, SymbolId, TypeId};

/// The prelude's rules, by symbol.
static PRELUDE: LazyLock<FxHashMap<&str, Vec<&tree::Rule>>> = LazyLock::new(|| {
    let mut rules: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for declaration in &prelude().declarations {
        if let Declaration::Rule(rule) = declaration {
            rules.entry(&prelude().tree[rule.head.name]).or_default().push(rule);
        }
    }
    rules
});

pub(crate) fn in_prelude(name: &str) -> bool {
    PRELUDE.contains_key(name)
}

pub(super) fn prelude_names() -> impl Iterator<Item = &'static str> {
    PRELUDE.keys().copied()
}

/// The symbols that one translation adds. Their ids follow those of the program's symbols.
#[derive(Default)]
pub(crate) struct Additions {
    pub(super) symbols: Vec<Symbol>,
    names: FxHashSet<String>,
    counts: FxHashMap<(Option<SymbolId>, Form), usize>,
    prelude: FxHashMap<&'static str, SymbolId>,
    /// The prelude's symbols whose rules are still to be translated.
    pub(super) pending: Vec<(SymbolId, &'static [&'static tree::Rule])>,
}

impl Additions {
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    pub(super) fn symbol(&mut self, program: &Program, id: SymbolId) -> &mut Symbol {
        &mut self.symbols[id.index() - program.symbols.len()]
    }

    /// Adds a helper with a name like `f.case2`. Helpers are numbered within their owner, so that
    /// an edit to another symbol leaves stored proofs valid.
    pub(super) fn helper(
        &mut self,
        program: &Program,
        owner: Option<SymbolId>,
        form: Form,
        span: Span,
    ) -> SymbolId {
        let count = self.counts.entry((owner, form)).or_default();
        *count += 1;
        let owner_name = owner.map_or("query", |id| {
            let added = || &self.symbols[id.index() - program.symbols.len()];
            &program.symbols.get(id.index()).map(|it| &**it).unwrap_or_else(added).name
        });
        let name = format!("{owner_name}.{}{count}", form.name());
        self.add(program, name, span, Some(Helper { form, captured: 0, owner, shares_line: false }))
    }

    /// The prelude's symbol of this name, which is added when it is first asked for.
    pub(super) fn prelude_symbol(&mut self, program: &Program, name: &str) -> Option<SymbolId> {
        let (&name, rules) = PRELUDE.get_key_value(name)?;
        if let Some(&id) = program.prelude.get(name).or(self.prelude.get(name)) {
            return Some(id);
        }
        let prefix = if program.globals.contains_key(name) { "Prelude." } else { "" };
        let id = self.add(program, format!("{prefix}{name}"), rules[0].head.span, None);
        self.prelude.insert(name, id);
        self.pending.push((id, rules));
        Some(id)
    }

    fn add(
        &mut self,
        program: &Program,
        mut name: String,
        span: Span,
        helper: Option<Helper>,
    ) -> SymbolId {
        while program.has_name(&name) || !self.names.insert(name.clone()) {
            name.push('\'');
        }
        self.symbols.push(Symbol { helper, ..Symbol::new(name, span, TypeId::OPEN) });
        SymbolId::new(program.symbols.len() + self.symbols.len() - 1)
    }

    pub fn append_to(self, program: &mut Program) {
        program.prelude.extend(self.prelude);
        for symbol in self.symbols {
            program.added.insert(symbol.name.clone(), SymbolId::new(program.symbols.len()));
            program.symbols.push(symbol.into());
        }
    }
}
