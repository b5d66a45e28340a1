//! Names in patterns that were meant as constructors and are variables, or the other way round.
//!
//! Any name that is not declared is a variable. So with `data state = Q0 | Q1`, the rule
//! `next Q2 -> Q0` fires on every state. What gives `Q2` away is that it is never used, and that it
//! looks like the constructors and unlike the program's other variables.

use std::cell::{OnceCell, RefCell};

use consfree_syntax::{Code, Diagnostic};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::habits::Habits;
use crate::spelling::Speller;
use crate::wording::shown;
use crate::{
    Constructor, Program, Rule, SortId, Symbol, SymbolId, TermId, TermKind, Type, Variable,
};

const OR_WILDCARD: &str = "if any value will do, write `_`";
/// What other notations call the empty list.
const EMPTY_LISTS: [&str; 6] = ["nil", "Nil", "Empty", "ε", "eps", "epsilon"];
/// A variable is compared with at most so many constructors, which keeps the work linear.
const MAX_COMPARED: usize = 16;

pub(super) struct NameLinter<'p> {
    program: &'p Program,
    /// It knows the constructors without fields.
    speller: OnceCell<Speller<'p>>,
    /// What the speller has said of each name.
    close_to: RefCell<FxHashMap<&'p str, Vec<&'p str>>>,
    /// The same constructors, by the [`outline`] of their names.
    by_outline: OnceCell<FxHashMap<String, Vec<&'p Constructor>>>,
    habits: OnceCell<Habits<'p>>,
}

impl<'p> NameLinter<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (speller, close_to, by_outline, habits) = Default::default();
        Self { program, speller, close_to, by_outline, habits }
    }

    pub fn meant_as_constructors(&self, symbol: &'p Symbol) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for rule in &symbol.rules {
            let own = rule.variables.iter().zip(rule.used_variables()).skip(symbol.captured());
            for (variable, is_used) in own.filter(|(it, _)| !it.name.starts_with('_')) {
                let by_spelling =
                    || self.other_spelling(rule, variable).or_else(|| digits(rule, variable));
                let by_habit = || (!is_used).then(|| self.unlike_a_variable(rule, variable))?;
                found.extend(self.misspelt(rule, variable).or_else(by_spelling).or_else(by_habit));
            }
        }
        if found.is_empty() && symbol.helper.is_none() {
            found.extend(self.rules_told_apart_by_names(symbol));
        }
        if found.is_empty() {
            found.extend(symbol.rules.iter().find_map(|rule| self.undeclared_letter(rule)));
        }
        found
    }

    fn habits(&self) -> &Habits<'p> {
        self.habits.get_or_init(|| Habits::of(self.program))
    }

    /// Whether its name is one that no rule of the program puts to use.
    fn is_idle(&self, variable: &Variable) -> bool {
        !variable.name.starts_with('_') && !self.habits().ever_uses(&variable.name)
    }

    fn alike(&self, name: &str) -> impl Iterator<Item = &'p Constructor> {
        let by_outline = self.by_outline.get_or_init(|| {
            let mut all: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for constant in self.program.constructors.iter().filter(|it| it.fields.is_empty()) {
                all.entry(outline(&constant.name)).or_default().push(constant);
            }
            all
        });
        by_outline.get(&outline(name)).into_iter().flatten().copied().take(MAX_COMPARED)
    }

    /// `é` can be one character, or an `e` and an accent.
    fn other_spelling(&self, rule: &Rule, variable: &Variable) -> Option<Diagnostic> {
        let looks_the_same =
            |it: &&Constructor| it.name != variable.name && it.name.nfc().eq(variable.name.nfc());
        let meant = self.alike(&variable.name).find(looks_the_same)?;
        let [found, wanted] = [&variable.name, &meant.name].map(|it| code_points(it));
        let hint = format!(
            "it is spelt {found}, and the constructor {wanted}; copy the name from its declaration"
        );
        Some(missing(rule, variable).related(meant.span?, "this only looks the same").hint(hint))
    }

    /// An unused variable that looks like a constructor: `nil`, `B` beside the letter `b`, or `Q2`
    /// beside `Q0`.
    fn unlike_a_variable(&self, rule: &Rule, variable: &Variable) -> Option<Diagnostic> {
        let (program, name) = (self.program, variable.name.as_str());
        let ty = rule.types[variable.term.index()];
        if program.types.order(ty) > 0 || !self.is_idle(variable) {
            return None;
        }
        let may_be_list = matches!(program.types[ty], Type::List(_) | Type::Parameter(_));
        let alike = self.alike(name).find(|it| it.result == ty);
        let is_in_lower_case = |sort: SortId| {
            let mut names =
                program[sort].constructors.iter().take(MAX_COMPARED).map(|&it| &program[it].name);
            sort != SortId::BOOL && !names.any(|it| it.starts_with(char::is_uppercase))
        };
        let mend = match (alike, program.types[ty]) {
            _ if may_be_list && EMPTY_LISTS.contains(&name) => "the empty list is `[]`".to_owned(),
            (Some(meant), _) if meant.name.to_lowercase() == name.to_lowercase() => {
                format!("did you mean the constructor {}?", shown(&meant.name))
            }
            (None, _) if !self.habits().is_broken_by(name) => return None,
            // Rewriting systems have `f X` beside constructors in lower case.
            (None, Type::Sort(sort)) if name.is_ascii() && is_in_lower_case(sort) => return None,
            (_, Type::Sort(sort)) => {
                format!("the sort {} has no constructor of this name", shown(&program[sort].name))
            }
            _ => "if you mean a constructor, declare it with `data`".to_owned(),
        };
        Some(missing(rule, variable).hint(format!("{mend}\n{OR_WILDCARD}")))
    }

    /// `f a -> true` and `f b -> false` have the same patterns, unless `a` and `b` are declared.
    fn rules_told_apart_by_names(&self, symbol: &Symbol) -> Option<Diagnostic> {
        let mut first_by_shape = FxHashMap::default();
        symbol.rules.iter().filter(|_| symbol.rules.len() > 1).find_map(|rule| {
            let shape = Vec::from_iter(rule.pattern_terms().map(|term| rule[term].kind));
            let first: &Rule = first_by_shape.entry(shape).or_insert(rule);
            let pairs = first.variables.iter().zip(&rule.variables);
            let mut renamed = pairs.filter(|(a, b)| a.name != b.name && a.name != "_" && b.name != "_");
            let (earlier, later) = renamed.clone().next()?;
            renamed.all(|(a, b)| self.is_idle(a) && self.is_idle(b)).then(|| {
                let [a, b] = [earlier, later].map(|it| it.name.as_str());
                missing(rule, later)
                    .related(first[earlier.term].span, "so does this, and both rules fire")
                    .hint(format!(
                        "if you mean constructors, declare them, as in `data letter = {a} | {b}`\n{OR_WILDCARD}"
                    ))
            })
        })
    }

    /// `a :: b :: w`, in a program that never looks at a letter.
    fn undeclared_letter(&self, rule: &Rule) -> Option<Diagnostic> {
        // In `a :: as` the name follows Haskell's habit for lists.
        let is_letter = |&[item, rest]: &[TermId; 2]| {
            rule.variable(item).is_some_and(|it| it.name == "a")
                && rule.variable(rest).is_none_or(|it| it.name != "as")
        };
        let [item, _] = rule.list_cells().find(is_letter)?;
        // A rule that takes a function is a general tool, and is not about certain letters.
        let is_data = |it: &TermId| self.program.types.order(rule.types[it.index()]) == 0;
        if self.habits().reads_items || !rule.patterns.iter().all(is_data) {
            return None;
        }
        Some(missing(rule, rule.variable(item)?).hint(format!(
            "if you mean a letter, declare the letters, as in `data letter = a | b`\n{OR_WILDCARD}"
        )))
    }

    fn misspelt(&self, rule: &Rule, variable: &'p Variable) -> Option<Diagnostic> {
        // A shorter name is close to too many others.
        if variable.name.chars().count() < 3 {
            return None;
        }
        let (program, ty) = (self.program, rule.types[variable.term.index()]);
        let speller = self.speller.get_or_init(|| {
            let constants = program.constructors.iter().filter(|it| it.fields.is_empty());
            Speller::new(constants.map(|it| it.name.as_str()))
        });
        let fits = |name: &&&str| {
            program.constructor_in(rule.span.file, name).is_some_and(|id| {
                program[id].result == ty || matches!(program.types[ty], Type::Parameter(_))
            })
        };
        let mut close_to = self.close_to.borrow_mut();
        let close =
            close_to.entry(&variable.name).or_insert_with(|| speller.close_to(&variable.name));
        let hint = format!("did you mean the constructor {}?", shown(close.iter().find(fits)?));
        Some(matches_anything(Code::MisspeltConstructor, rule, variable).hint(hint))
    }
}

/// What the names of one family share: `q0`, `Q1` and `q12` have one outline.
fn outline(name: &str) -> String {
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    let number = if stem.len() < name.len() { "0" } else { "" };
    String::from_iter(stem.nfc()).to_lowercase() + number
}

fn code_points(name: &str) -> String {
    let show = |it: char| {
        if it.is_ascii() { it.to_string() } else { format!("<U+{:04X}>", u32::from(it)) }
    };
    name.chars().map(show).collect()
}

fn digits(rule: &Rule, variable: &Variable) -> Option<Diagnostic> {
    let name = variable.name.as_str();
    let hint = match name {
        "0" => "this bit is `false`; the word that has only this bit is `\"0\"`".to_owned(),
        "1" => "this bit is `true`; the word that has only this bit is `\"1\"`".to_owned(),
        _ if name.chars().all(|it| matches!(it, '0' | '1')) => {
            format!("a word of bits is written in quotes, as `\"{name}\"`")
        }
        _ if name.chars().all(|it| it.is_ascii_digit()) => {
            "there are no numbers; for letters, declare `data digit = 0 | 1 | 2`".to_owned()
        }
        _ => return None,
    };
    Some(missing(rule, variable).hint(hint))
}

/// Symbols whose names look the same and are not, so that each has only some of its rules.
/// The warning is for both, since either may be the one that a query reaches.
pub(super) fn twin_symbols(program: &Program) -> Vec<(SymbolId, Diagnostic)> {
    let declared = program.symbols().filter(|(_, it)| it.helper.is_none() && !it.name.is_ascii());
    let mut first_by_look = FxHashMap::default();
    let warn = |(id, symbol): (SymbolId, &Symbol)| {
        let Symbol { name, span, .. } = symbol;
        let first_id = *first_by_look.entry(String::from_iter(name.nfc())).or_insert(id);
        (first_id != id && !symbol.allowed.contains(&Code::Unicode)).then(|| {
            let first = &program[first_id];
            let [found, wanted] = [name, &first.name].map(|it| code_points(it));
            let message = format!("this {} is a second symbol, with rules of its own", shown(name));
            let warning = Diagnostic::warning(Code::Unicode, *span, message)
                .related(first.span, "this only looks the same")
                .hint(format!(
                    "it is spelt {found}, and the first {wanted}; copy the name from there"
                ));
            [(first_id, warning.clone()), (id, warning)]
        })
    };
    declared.filter_map(warn).flatten().collect()
}

fn missing(rule: &Rule, variable: &Variable) -> Diagnostic {
    matches_anything(Code::MissingConstructor, rule, variable)
}

fn matches_anything(code: Code, rule: &Rule, variable: &Variable) -> Diagnostic {
    let message = format!("{} is a variable here, so it matches anything", shown(&variable.name));
    Diagnostic::warning(code, rule[variable.term].span, message)
}

/// With `data letter = a | b`, `\a -> ...` is a function that takes only that letter.
pub(super) fn letters_as_variables(program: &Program, helper: &Symbol) -> Vec<Diagnostic> {
    let rule = &helper.rules[0];
    let warn = |&pattern: &TermId| {
        let TermKind::Constructor(id) = rule[pattern].kind else { return None };
        let (constructor, span) = (&program[id], rule[pattern].span);
        let Type::Sort(sort) = program.types[constructor.result] else { return None };
        // The span is longer if it has fields, and need not be as long if a constant names it.
        let looks_like_variable = constructor.name.starts_with(char::is_lowercase)
            && span.range().len() == constructor.name.len();
        let declared = constructor
            .span
            .filter(|_| looks_like_variable && program[sort].constructors.len() > 1)?;
        let message =
            format!("{} is a constructor, so it matches only itself", shown(&constructor.name));
        let warning = Diagnostic::warning(Code::MisspeltConstructor, span, message)
            .related(declared, "declared here");
        Some(warning.hint("if you mean a variable, give it another name"))
    };
    rule.patterns.iter().filter_map(warn).collect()
}
