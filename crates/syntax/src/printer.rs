//! Syntax tree to `.cf` text that parses back to the same tree.

use crate::tree::{Declaration, Module, Name, TermId, TermKind, Tree, TypeId, TypeKind};
use crate::{deep, quote_name};

/// One declaration a line, with a blank line between those of different symbols.
pub fn print_module(module: &Module) -> String {
    let mut printer = Printer { tree: &module.tree, out: String::new() };
    let mut previous = None;
    for declaration in &module.declarations {
        let symbol = match declaration {
            Declaration::Data { .. } | Declaration::Alias { .. } => None,
            Declaration::Signature { name, .. } => Some(name.name),
            Declaration::Rule(rule) => Some(rule.head.name),
        };
        if previous.replace(symbol).is_some_and(|previous| previous != symbol) {
            printer.out.push('\n');
        }
        printer.declaration(declaration);
        printer.out.push('\n');
    }
    printer.out
}

/// How tightly the surroundings bind: a looser term or type needs brackets there.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loose,
    Operand,
    Atom,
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
                    constructor.fields.iter().for_each(|&field| self.ty(" ", field, Binding::Atom));
                }
            }
            Declaration::Alias { name, ty } => {
                self.name("type ", name.name);
                self.ty(" = ", *ty, Binding::Loose);
            }
            Declaration::Signature { name, ty } => {
                self.name("", name.name);
                self.ty(" : ", *ty, Binding::Loose);
            }
            Declaration::Rule(rule) => {
                self.name("", rule.head.name);
                rule.patterns.iter().for_each(|&pattern| self.term(" ", pattern, Binding::Atom));
                self.term(" -> ", rule.body, Binding::Loose);
            }
        }
    }

    fn bracketed(&mut self, before: &str, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out += before;
        self.out += if needed { "(" } else { "" };
        deep(|| inside(self));
        self.out += if needed { ")" } else { "" };
    }

    fn term(&mut self, before: &str, id: TermId, context: Binding) {
        let kind = &self.tree[id].kind;
        let own = match kind {
            TermKind::If(_) | TermKind::Cons(..) => Binding::Loose,
            TermKind::Apply(..) => Binding::Operand,
            _ => Binding::Atom,
        };
        self.bracketed(before, own < context, |this| match kind {
            TermKind::Name(name) => this.name("", *name),
            TermKind::Wildcard => this.out.push('_'),
            TermKind::Apply(head, arguments) => {
                this.term("", *head, Binding::Atom);
                arguments.iter().for_each(|&argument| this.term(" ", argument, Binding::Atom));
            }
            TermKind::List(items) => this.items('[', items, ']'),
            TermKind::Tuple(parts) => this.items('(', parts, ')'),
            TermKind::Cons(items, rest) => {
                for &item in items {
                    this.term("", item, Binding::Operand);
                    this.out += " :: ";
                }
                this.term("", *rest, Binding::Operand);
            }
            TermKind::If([test, yes, no]) => {
                this.term("if ", *test, Binding::Loose);
                this.term(" then ", *yes, Binding::Loose);
                this.term(" else ", *no, Binding::Loose);
            }
        });
    }

    fn items(&mut self, open: char, items: &[TermId], close: char) {
        self.out.push(open);
        for (index, &item) in items.iter().enumerate() {
            self.term(if index == 0 { "" } else { ", " }, item, Binding::Loose);
        }
        self.out.push(close);
    }

    fn ty(&mut self, before: &str, id: TypeId, context: Binding) {
        let kind = &self.tree[id].kind;
        let own = match kind {
            TypeKind::Arrow(..) => Binding::Loose,
            TypeKind::Product(..) => Binding::Operand,
            _ => Binding::Atom,
        };
        self.bracketed(before, own < context, |this| match *kind {
            TypeKind::Name(name) => this.name("", name),
            TypeKind::Variable(name) => {
                this.out.push('\'');
                this.out += &this.tree[name];
            }
            TypeKind::List(item) => {
                this.ty("[", item, Binding::Loose);
                this.out.push(']');
            }
            TypeKind::Product(left, right) => {
                this.ty("", left, Binding::Atom);
                this.ty(" * ", right, Binding::Operand);
            }
            TypeKind::Arrow(from, to) => {
                this.ty("", from, Binding::Operand);
                this.ty(" => ", to, Binding::Loose);
            }
        });
    }
}
