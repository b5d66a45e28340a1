//! The errors in terms and patterns, each with a hint at what to write instead.

use consfree_base::wording::counted;
use consfree_syntax::tree::{self, Name, TermKind as Syntax};
use consfree_syntax::{Code, Diagnostic, NO_CLASSES, NO_MAYBE, Span};

use super::additions::prelude_names;
use super::drafts::PatternRef;
use super::resolver::{Resolver, RuleSide};
use crate::spelling::Speller;
use crate::wording::shown;
use crate::{ConstructorId, SymbolId};

/// Haskell's functions that a cons-free program cannot have.
const BUILDERS: [&str; 12] = [
    "concat",
    "concatMap",
    "filter",
    "init",
    "length",
    "map",
    "replicate",
    "reverse",
    "take",
    "takeWhile",
    "zip",
    "zipWith",
];

const NO_NUMBERS: &str = "there are no numbers: count with the suffixes of a list";

/// The hint for the name of a type that is close to none that is declared.
pub(super) fn for_unknown_type(name: &str) -> &'static str {
    match name {
        "deriving" | "Eq" | "Ord" | "Show" => NO_CLASSES,
        "Int" | "Integer" | "int" => NO_NUMBERS,
        "Char" | "String" | "char" | "string" => {
            "declare `data letter = a | b`; a word is then a `[letter]`"
        }
        _ => "declare it with `data`; a type variable is written `'a`",
    }
}

impl Resolver<'_> {
    fn complain(&mut self, code: Code, span: Span, message: impl Into<String>, hint: &str) {
        self.errors.push(Diagnostic::error(code, span, message).hint(hint));
    }

    /// For a form that cannot stand on this side, or in a rewriting system.
    pub fn complain_if_misplaced(&mut self, kind: &Syntax, span: Span) {
        let computes = match kind {
            Syntax::If(_) => "an `if`",
            Syntax::Logic(..) | Syntax::Equal(_) | Syntax::Unequal(_) => "a test",
            Syntax::Lambda(..) => "a lambda",
            Syntax::Let(..) | Syntax::Where(..) => "a `let`",
            Syntax::Case(..) | Syntax::Guards(_) => "a `case`",
            Syntax::List(_) | Syntax::Cons(..) | Syntax::String(_)
                if !self.program.has_built_ins() =>
            {
                let hint = "write its own constructors, in backticks if they need them";
                return self.complain(Code::Type, span, "this rewriting system has no lists", hint);
            }
            Syntax::Wildcard if self.side == RuleSide::Right => {
                let message = "`_` stands only in patterns";
                let hint =
                    "name the variable on both sides; to test the shape of a value, use `case`";
                return self.complain(Code::UnboundVariable, span, message, hint);
            }
            Syntax::As(..) if self.side == RuleSide::Right => {
                let hint = "to name a value, write `let name = … in …`";
                return self.complain(Code::Syntax, span, "`@` stands only in patterns", hint);
            }
            Syntax::List(_) | Syntax::Cons(..) | Syntax::String(_) | Syntax::Tuple(_) => return,
            Syntax::Name(_) | Syntax::Apply(..) | Syntax::Wildcard | Syntax::As(..) => return,
        };
        if self.side == RuleSide::Left {
            let message = format!("a pattern cannot hold {computes}");
            let hint = "match on constructors, and test on the right";
            self.complain(Code::BadPattern, span, message, hint);
        }
    }

    pub fn complain_if_partial(&mut self, id: ConstructorId, given: usize, span: Span) {
        let constructor = &self.program[id];
        if given >= constructor.fields.len() {
            return;
        }
        let name = shown(&constructor.name);
        let wanted = counted(constructor.fields.len(), "argument");
        let message = format!("the constructor {name} takes {wanted}, but has {given} here");
        let hint = match self.side {
            RuleSide::Left if given == 0 => "put brackets around a constructor and its arguments",
            _ => "only defined symbols and variables may be partly applied",
        };
        self.complain(Code::PartialConstructor, span, message, hint);
    }

    pub fn complain_of_letter(&mut self, letter: char, named: Option<ConstructorId>, span: Span) {
        let name = shown(&letter.escape_debug().to_string());
        if named.is_some() {
            let message = format!("the constructor {name} takes arguments, so it is no letter");
            return self.complain(Code::PartialConstructor, span, message, "write a list instead");
        }
        let message = format!("this string has {name}, but no constructor has that name");
        let hint =
            "each character names a constructor: declare the letters, as in `data letter = a | b`";
        self.complain(Code::UnboundVariable, span, message, hint);
    }

    pub fn complain_of_symbol_in_pattern(&mut self, id: SymbolId, span: Span) {
        let symbol = &self.program[id];
        let message =
            format!("{} is a defined symbol, so it cannot stand in a pattern", shown(&symbol.name));
        self.errors.push(
            Diagnostic::error(Code::DefinedSymbolInPattern, span, message)
                .related(symbol.span, "defined here")
                .hint("if you mean a variable, give it another name"),
        );
    }

    pub fn complain_of_as_name(&mut self, name: &str, span: Span) {
        let message = format!("{} is data, but a variable stands before `@`", shown(name));
        self.complain(Code::BadPattern, span, message, "give the variable another name");
    }

    pub fn complain_of_repeat(&mut self, name: Name, first: PatternRef, span: Span) {
        let text = &self.tree[name];
        let message = format!("the variable {} occurs twice in this rule's patterns", shown(text));
        let hint = self.suggestion(text).unwrap_or_else(|| {
            "patterns cannot test for equality: use two variables, and compare them with `==`"
                .to_owned()
        });
        let error = Diagnostic::error(Code::NonLinearPattern, span, message);
        self.errors.push(error.related(self.drafts.name_of(first).1, "first here").hint(hint));
    }

    pub fn complain_of_unbound(&mut self, name: Name, span: Span) {
        let text = &self.tree[name];
        let message = match self.drafts.have_patterns() {
            false => format!("{} is not a constructor or a defined symbol", shown(text)),
            true => format!("{} is not defined, and no pattern of this rule binds it", shown(text)),
        };
        let error = Diagnostic::error(Code::UnboundVariable, span, message);
        let elsewhere = self.program.globals.get(text).and_then(|&it| self.program.declaration(it));
        self.errors.push(if let Some(binding) = self.later_binding(name) {
            error.related(binding, "bound only from here on").hint(
                "a binding sees only those before it: put them in order, \
                 or write a recursive function as rules of its own",
            )
        } else if let Some(declared) = elsewhere {
            error.related(declared, "declared here").hint("import the file that declares it")
        } else {
            Diagnostic { hint: self.suggestion(text), ..error }
        });
    }

    fn later_binding(&self, name: Name) -> Option<Span> {
        let bindings = self.later_bindings.iter().rev().flat_map(|it| *it).take(256);
        let mut heads = bindings.map(|binding| &self.tree[self.tree.spine(binding.left).0]);
        heads.find(|head| matches!(head.kind, Syntax::Name(it) if it == name)).map(|head| head.span)
    }

    pub fn complain_of_applied_pattern(&mut self, head: tree::TermId, span: Span) {
        let mut message = "only a constructor can be applied in a pattern".to_owned();
        let mut hint = None;
        if let Some(name) = self.name(head)
            && self.program.global_in(self.file, &self.tree[name]).is_none()
        {
            let name = &self.tree[name];
            message =
                format!("{} is a variable, so it cannot be applied in a pattern", shown(name));
            hint = self.suggestion(name);
        }
        let hint = hint.as_deref().unwrap_or("if you mean a constructor, declare it with `data`");
        self.complain(Code::BadPattern, span, message, hint);
    }

    fn suggestion(&self, name: &str) -> Option<String> {
        let program = self.program;
        if !program.has_built_ins() && self.drafts.have_patterns() {
            return None;
        }
        let speller = self.speller.get_or_init(|| {
            let mut names: Vec<_> = program.globals.keys().map(String::as_str).collect();
            names.sort_unstable();
            Speller::new(names)
        });
        let mut close = speller.close_to(name);
        close.retain(|name| program.global_in(self.file, name).is_some());
        close.extend(Speller::new(self.drafts.variable_names().take(64)).close_to(name));
        if let Some(close) = close.first() {
            return Some(format!("did you mean {}?", shown(close)));
        }
        let hint = match name {
            _ if !program.has_built_ins() => return None,
            "nil" | "Nil" => "the empty list is `[]`",
            "0" | "1" => "bits are `false` and `true`",
            _ if name.chars().all(|it| it.is_ascii_digit()) => NO_NUMBERS,
            "Just" | "Nothing" => NO_MAYBE,
            "undefined" | "error" => {
                "leave this case out: a call that matches no rule has no result"
            }
            "tails" => "`suffix xs` guesses one; to try them all, recurse on the list",
            "xor" => "write `a /= b`",
            _ if BUILDERS.contains(&name) => &format!(
                "`{name}` would build new data, so the prelude lacks it; walk the list instead"
            ),
            _ if self.side == RuleSide::Right => {
                let close = *Speller::new(prelude_names()).close_to(name).first()?;
                &format!("did you mean {}, from the prelude?", shown(close))
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
