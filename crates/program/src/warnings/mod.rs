//! Things that are legal but probably not meant.
//!
//! `start (1 :: _) -> true` is a sound program, but `1` is a variable, so it accepts `0` too. No
//! analysis can know what was meant. Each module here looks for the traces of one family of slips,
//! and keeps quiet where a sound program has the same shape.

mod entry;
mod habits;
mod names;
mod negation;
mod productive;
mod rules;
mod scopes;
mod strictness;
mod unreachable;

use std::cell::{OnceCell, RefCell};

use consfree_syntax::{Code, Diagnostic, FileId};
use rustc_hash::FxHashMap;

pub use self::entry::entry_warnings;
use self::entry::unused_letters;
use self::names::{NameLinter, letters_as_variables, twin_symbols};
use self::productive::productive_symbols;
use self::rules::{catch_all, no_result, no_rules, overlap, tested, unreachable_patterns};
use self::scopes::{hidden_function, hidden_variables, misplaced_where};
use self::strictness::{strict_binding, strict_choice};
use self::unreachable::is_partial;
use crate::{EntryArguments, Form, Program, Query, Rule, SymbolId};

/// The warnings in a program's files.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    Linter::new(program).on_symbols(|_| true)
}

fn can_change_answer(warning: &Diagnostic) -> bool {
    warning.code != Code::UnusedSymbol
}

impl Query<'_> {
    /// The warnings that can change this query's answer.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let reached = self.reached_symbols();
        let linter = Linter::new(self.program);
        let mut found = linter.on_symbols(|id| reached.contains(&id));
        found.retain(can_change_answer);
        if self.program.is_linted() {
            found.extend(unused_letters(self).into_iter().chain(linter.on_goal(self.goal())));
        }
        found
    }
}

impl Program {
    /// Whether its rules are searched for slips. Generated rules have none. A rewriting system
    /// declares its symbols, and its authors expect no first match.
    fn is_linted(&self) -> bool {
        self.has_built_ins() && !self.is_generated
    }

    /// Those that were found in reading it, and can change an answer.
    pub fn file_warnings_for_queries(&self) -> Vec<Diagnostic> {
        self.file_warnings.iter().filter(|it| can_change_answer(it)).cloned().collect()
    }

    /// What comments would have to allow, for `check` to warn of no symbol.
    pub fn suspected_symbols(&self, entry: &str) -> Vec<(SymbolId, Code)> {
        let reached =
            Query::entry(self, entry, EntryArguments::Word).map(|it| it.reached_symbols());
        let is_unused = |id: &SymbolId| reached.as_ref().is_ok_and(|it| !it.contains(id));
        let unused =
            self.symbols().map(|(id, _)| id).filter(is_unused).map(|id| (id, Code::UnusedSymbol));
        self.symbol_warnings()
            .iter()
            .map(|(id, warning)| (*id, warning.code))
            .chain(unused)
            .collect()
    }

    /// The warnings in its files, each with its symbol. All queries share them.
    pub(crate) fn symbol_warnings(&self) -> &[(SymbolId, Diagnostic)] {
        self.symbol_warnings.get_or_init(|| {
            if !self.is_linted() {
                return Vec::new();
            }
            let linter = Linter::new(self);
            let written = self.symbols().filter(|(_, it)| !it.is_from_prelude());
            let warnings = |id| linter.on_symbol(id).into_iter().map(move |it| (id, it));
            written.flat_map(|(id, _)| warnings(id)).chain(twin_symbols(self)).collect()
        })
    }
}

/// What several warnings need to know of the whole program is worked out when one first asks.
struct Linter<'p> {
    program: &'p Program,
    names: NameLinter<'p>,
    // The rest are by symbol.
    has_choice: OnceCell<Vec<bool>>,
    may_give_false: OnceCell<Vec<bool>>,
    productive: OnceCell<Vec<bool>>,
    is_tested: OnceCell<Vec<bool>>,
    is_partial: RefCell<FxHashMap<SymbolId, bool>>,
}

impl<'p> Linter<'p> {
    fn new(program: &'p Program) -> Self {
        let names = NameLinter::new(program);
        let (has_choice, may_give_false, productive, is_tested, is_partial) = Default::default();
        Self { program, names, has_choice, may_give_false, productive, is_tested, is_partial }
    }

    fn productive(&self) -> &[bool] {
        self.productive.get_or_init(|| productive_symbols(self.program))
    }

    fn is_tested(&self, id: SymbolId) -> bool {
        self.is_tested.get_or_init(|| tested(self.program))[id.index()]
    }

    fn is_partial(&self, id: SymbolId) -> bool {
        let find = || is_partial(self.program, &self.program[id]);
        *self.is_partial.borrow_mut().entry(id).or_insert_with(find)
    }

    fn on_symbols(&self, is_wanted: impl Fn(SymbolId) -> bool) -> Vec<Diagnostic> {
        let program = self.program;
        let known = program.symbol_warnings().iter().filter(|(id, _)| is_wanted(*id));
        let known = known.map(|(_, warning)| warning).chain(&program.file_warnings);
        let mut found: Vec<_> = known.cloned().collect();
        for (id, symbol) in program.symbols().filter(|_| program.has_built_ins()) {
            if symbol.span.file == FileId::QUERY {
                found.extend(self.on_symbol(id));
            }
        }
        Diagnostic::sort(&mut found);
        found.dedup();
        found
    }

    fn on_goal(&self, goal: &Rule) -> impl Iterator<Item = Diagnostic> {
        // Most goals only apply one symbol to data, and are spared a look at the whole program.
        let is_plain = goal.mentions().map(|(term, _)| term).eq([goal.body()]);
        let negation = (!is_plain).then(|| self.negation(goal));
        negation.flatten().into_iter().chain(across_helpers(self.program, goal))
    }

    fn on_symbol(&self, id: SymbolId) -> Vec<Diagnostic> {
        let (program, symbol) = (self.program, &self.program[id]);
        let mut found = self.names.meant_as_constructors(symbol);
        if matches!(symbol.form(), Some(Form::Lambda | Form::Let)) {
            found.extend(letters_as_variables(program, symbol));
        }
        match symbol.form() {
            None => found.extend(self.on_declared(id)),
            Some(Form::Case) => found.extend(unreachable_patterns(program, symbol)),
            Some(Form::Let) => found.extend(hidden_function(program, symbol)),
            Some(Form::Lambda | Form::Guards) => {}
        }
        found.extend(symbol.rules.iter().filter_map(|rule| self.negation(rule)));
        let allowed = &program[program.owner(id)].allowed;
        found.retain(|warning| !allowed.contains(&warning.code));
        found
    }

    /// The warnings that are not for helpers.
    fn on_declared(&self, id: SymbolId) -> Vec<Diagnostic> {
        let (program, symbol) = (self.program, &self.program[id]);
        let is_productive = self.productive()[id.index()];
        let unproductive = (!is_productive).then(|| no_result(program, symbol, self.productive()));
        let mut found = Vec::from_iter(no_rules(symbol).or(unproductive));
        found.extend(catch_all(symbol).or_else(|| overlap(symbol, || self.is_tested(id))));
        found.extend(symbol.rules.iter().flat_map(|rule| across_helpers(program, rule)));
        if is_productive {
            let lost_choice = |rule| strict_choice(program, rule, |it| self.is_partial(it));
            found.extend(symbol.rules.iter().filter_map(lost_choice));
        }
        found
    }
}

/// The warnings that follow a variable from a declared rule into the helpers within it.
fn across_helpers(program: &Program, rule: &Rule) -> impl Iterator<Item = Diagnostic> {
    let of_bindings = misplaced_where(program, rule).or_else(|| strict_binding(program, rule));
    hidden_variables(program, rule).into_iter().chain(of_bindings)
}
