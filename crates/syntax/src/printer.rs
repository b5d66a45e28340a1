//! Syntax tree to `.cf` text that parses back to the same tree.

use consfree_base::deep;

use crate::tree::{
    Clause, Connective, Declaration, Module, Name, TermId, TermKind, Tree, TypeId, TypeKind,
};
use crate::{Code, quote_name};

/// One declaration a line, with a blank line between those of different symbols.
pub fn print_module(module: &Module) -> String {
    print_module_with(module, |_| None)
}

/// The column of a comment at the end of a line, unless the line is longer.
const REMARK_COLUMN: usize = 48;

/// The same, with a comment of one line after each declaration that has a `remark`.
pub fn print_module_with(
    module: &Module,
    mut remark: impl FnMut(&Declaration) -> Option<String>,
) -> String {
    let mut printer = Printer { tree: &module.tree, out: String::new() };
    let mut previous = None;
    for declaration in &module.declarations {
        let symbol = declaration.symbol();
        if previous != Some(symbol) {
            printer.out += if previous.is_some() { "\n" } else { "" };
            let allowed = Code::ALL
                .iter()
                .filter(|&&code| symbol.is_some_and(|name| module.allowed.contains(&(name, code))));
            printer.out.extend(allowed.map(|code| format!("-- consfree: allow {}\n", code.name())));
        }
        previous = Some(symbol);
        let start = printer.out.len();
        printer.declaration(declaration);
        if let Some(remark) = remark(declaration) {
            let gap = REMARK_COLUMN.saturating_sub(printer.out[start..].chars().count());
            printer.out += &format!("{:gap$}  -- {remark}", "");
        }
        printer.out.push('\n');
    }
    printer.out
}

/// How tightly the surroundings bind: a looser term or type needs brackets there.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    /// Forms that reach as far right as they can.
    Loose,
    Or,
    And,
    Comparison,
    Cons,
    Operand,
    Atom,
}

impl Precedence {
    fn of(kind: &TermKind) -> Self {
        use TermKind::*;
        match kind {
            If(_) | Lambda(..) | Let(..) | Case(..) => Self::Loose,
            Logic(Connective::Or, _) => Self::Or,
            Logic(Connective::And, _) => Self::And,
            Equal(_) | Unequal(_) => Self::Comparison,
            Cons(..) => Self::Cons,
            Apply(..) => Self::Operand,
            Name(_) | Wildcard | List(_) | Tuple(_) | String(_) | As(..) => Self::Atom,
            // Only a whole right-hand side, which takes no brackets.
            Where(..) | Guards(_) => Self::Atom,
        }
    }
}

struct Printer<'a> {
    tree: &'a Tree,
    out: String,
}

impl Printer<'_> {
    fn name(&mut self, before: &str, name: Name) {
        self.out += before;
        self.out += &quote_name(&self.tree[name]);
    }

    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Data { name, constructors } => {
                self.name("data ", name.name);
                let first = if constructors.len() > 6 { "\n  = " } else { " = " };
                let others = if constructors.len() > 6 { "\n  | " } else { " | " };
                for (index, constructor) in constructors.iter().enumerate() {
                    self.name(if index == 0 { first } else { others }, constructor.name.name);
                    constructor
                        .fields
                        .iter()
                        .for_each(|&field| self.ty(" ", field, Precedence::Atom));
                }
            }
            Declaration::Alias { name, ty } => {
                self.name("type ", name.name);
                self.ty(" = ", *ty, Precedence::Loose);
            }
            Declaration::Signature { name, ty } => {
                self.name("", name.name);
                self.ty(" : ", *ty, Precedence::Loose);
            }
            Declaration::Rule(rule) => {
                self.name("", rule.head.name);
                rule.patterns.iter().for_each(|&pattern| self.term(" ", pattern, Precedence::Atom));
                self.right_side(rule.body);
            }
            Declaration::Constant { name, value } => {
                self.name("let ", name.name);
                self.term(" = ", *value, Precedence::Loose);
            }
            Declaration::Import { path } => self.string("import ", path.name),
        }
    }

    fn right_side(&mut self, body: TermId) {
        let kind = &self.tree[body].kind;
        if let TermKind::Where(bindings, body) = kind {
            self.right_side(*body);
            self.clauses(["\n  where ", "; "], " = ", bindings);
        } else if let TermKind::Guards(guards) = kind {
            self.clauses(["\n  | "; 2], " -> ", guards);
        } else {
            self.term(" -> ", body, Precedence::Loose);
        }
    }

    fn clauses(&mut self, [first, others]: [&str; 2], sign: &str, clauses: &[Clause]) {
        for (index, clause) in clauses.iter().enumerate() {
            self.term(if index == 0 { first } else { others }, clause.left, Precedence::Or);
            self.term(sign, clause.right, Precedence::Or);
        }
    }

    fn string(&mut self, before: &str, text: Name) {
        let escaped = self.tree[text].replace('\\', "\\\\").replace('"', "\\\"");
        self.out += &format!("{before}\"{escaped}\"");
    }

    fn joined(&mut self, sign: &str, operands: &[TermId], context: Precedence) {
        for (index, &operand) in operands.iter().enumerate() {
            self.term(if index == 0 { "" } else { sign }, operand, context);
        }
    }

    fn bracketed(&mut self, before: &str, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out += before;
        self.out += if needed { "(" } else { "" };
        deep(|| inside(self));
        self.out += if needed { ")" } else { "" };
    }

    fn term(&mut self, before: &str, id: TermId, context: Precedence) {
        let kind = &self.tree[id].kind;

        self.bracketed(before, Precedence::of(kind) < context, |this| match kind {
            TermKind::Name(name) => this.name("", *name),
            TermKind::Wildcard => this.out.push('_'),
            TermKind::Apply(head, arguments) => {
                this.term("", *head, Precedence::Atom);
                arguments.iter().for_each(|&argument| this.term(" ", argument, Precedence::Atom));
            }
            TermKind::List(items) => this.items('[', items, ']'),
            TermKind::Tuple(parts) => this.items('(', parts, ')'),
            TermKind::Cons(items, rest) => {
                this.joined(" :: ", items, Precedence::Operand);
                this.term(" :: ", *rest, Precedence::Operand);
            }
            TermKind::String(text) => this.string("", *text),
            TermKind::As(name, pattern) => {
                this.name("", name.name);
                this.term("@", *pattern, Precedence::Atom);
            }
            TermKind::Logic(Connective::Or, parts) => this.joined(" || ", parts, Precedence::And),
            TermKind::Logic(Connective::And, parts) => {
                this.joined(" && ", parts, Precedence::Comparison)
            }
            TermKind::Equal(sides) => this.joined(" == ", sides, Precedence::Cons),
            TermKind::Unequal(sides) => this.joined(" /= ", sides, Precedence::Cons),
            TermKind::Lambda(patterns, body) => {
                this.out += "fun ";
                this.joined(" ", patterns, Precedence::Atom);
                this.term(" -> ", *body, Precedence::Loose);
            }
            TermKind::Let(bindings, body) => {
                this.clauses(["let ", "; "], " = ", bindings);
                this.term(" in ", *body, Precedence::Loose);
            }
            TermKind::Case(subject, alternatives) => {
                this.term("case ", *subject, Precedence::Loose);
                this.clauses([" of ", " | "], " -> ", alternatives);
            }
            TermKind::Where(..) | TermKind::Guards(_) => this.right_side(id),
            TermKind::If([test, yes, no]) => {
                this.term("if ", *test, Precedence::Loose);
                this.term(" then ", *yes, Precedence::Loose);
                this.term(" else ", *no, Precedence::Loose);
            }
        });
    }

    fn items(&mut self, open: char, items: &[TermId], close: char) {
        self.out.push(open);
        self.joined(", ", items, Precedence::Loose);
        self.out.push(close);
    }

    fn ty(&mut self, before: &str, id: TypeId, context: Precedence) {
        let kind = &self.tree[id].kind;
        let own = match kind {
            TypeKind::Arrow(..) => Precedence::Loose,
            TypeKind::Product(..) => Precedence::Operand,
            _ => Precedence::Atom,
        };
        self.bracketed(before, own < context, |this| match *kind {
            TypeKind::Name(name) => this.name("", name),
            TypeKind::Variable(name) => {
                this.out.push('\'');
                this.out += &this.tree[name];
            }
            TypeKind::List(item) => {
                this.ty("[", item, Precedence::Loose);
                this.out.push(']');
            }
            TypeKind::Product(left, right) => {
                this.ty("", left, Precedence::Atom);
                this.ty(" * ", right, Precedence::Operand);
            }
            TypeKind::Arrow(from, to) => {
                this.ty("", from, Precedence::Operand);
                this.ty(" => ", to, Precedence::Loose);
            }
        });
    }
}
