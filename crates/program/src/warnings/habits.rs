//! How a program's author names variables, so that a name which breaks the habit stands out.
//!
//! An unused `Zero` is suspect among variables like `x` and `rest`, but not among `X` and `Xs`.

use rustc_hash::FxHashSet;

use crate::{Program, TermKind};

#[derive(Default)]
pub(super) struct Habits<'p> {
    /// The names of the variables that some right-hand side uses.
    used: FxHashSet<&'p str>,
    /// Whether one of those that holds data begins with a capital.
    has_capitals: bool,
    /// Whether one of those is not ASCII.
    has_other_scripts: bool,
    /// Whether some rule tests or uses an item of a list.
    pub reads_items: bool,
}

impl<'p> Habits<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut habits = Self::default();
        for (id, rule) in program.rules() {
            let is_used = rule.used_variables();
            habits.reads_items |= rule.list_cells().any(|[item, _]| {
                let TermKind::Variable(variable) = rule[item].kind else { return true };
                is_used[variable.index()]
            });
            let variables = rule.variables.iter().zip(is_used);
            for (variable, _) in variables.filter(|it| it.1 && !program[id].is_from_prelude()) {
                let is_data = program.types.order(rule.types[variable.term.index()]) == 0;
                habits.has_capitals |= is_data && is_capital(&variable.name);
                habits.has_other_scripts |= !variable.name.is_ascii();
                habits.used.insert(&variable.name);
            }
        }
        habits
    }

    pub fn ever_uses(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    /// Whether no variable that the program uses looks like this.
    pub fn is_broken_by(&self, name: &str) -> bool {
        (is_capital(name) && !self.has_capitals) || (!name.is_ascii() && !self.has_other_scripts)
    }
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
