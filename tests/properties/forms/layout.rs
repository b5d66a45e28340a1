//! A generated program as text, with few brackets and in any of the layouts that are allowed.

use super::tree::{Binding, Body, Operator, PREAMBLE, Program, Rule, Term};
use crate::dice::Dice;

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Comparison,
    Cons,
    Application,
    Atom,
}

/// What comes after a term.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    /// Something that ends any form: a bracket, a keyword, or a line further to the left.
    End,
    /// A bar on the same line, which a `case` would take.
    Bar,
    /// More of the term around it, which any open form would take.
    More,
}

pub fn text(program: &Program, dice: &mut Dice) -> String {
    let mut writer = Writer { dice, out: PREAMBLE.to_owned() };
    writer.out.extend(program.signatures.iter().map(|it| format!("{it}\n")));
    program.rules.iter().for_each(|rule| writer.rule(rule));
    for (name, data) in program.constants.iter().rev() {
        writer.whole(&format!("let {name} = "), data, Next::End);
        writer.out.push('\n');
    }
    writer.out
}

struct Writer<'d> {
    dice: &'d mut Dice,
    out: String,
}

impl Writer<'_> {
    fn column(&self) -> usize {
        self.out.len() - self.out.rfind('\n').map_or(0, |at| at + 1)
    }

    fn new_line(&mut self, column: usize) {
        self.out += self.dice.pick(&["\n", "\n", "\n", " -- | in\n", "\n\n"]);
        self.out += &" ".repeat(column);
    }

    fn space_or_line(&mut self, column: usize) {
        if self.dice.one_in(2) { self.new_line(column) } else { self.out.push(' ') }
    }

    fn rule(&mut self, rule: &Rule) {
        self.out += rule.symbol;
        self.atoms(&rule.patterns);
        match &rule.body {
            Body::Plain(term) => {
                self.out += " ->";
                self.space_or_line(4);
                self.whole("", term, Next::End);
            }
            Body::Guards(guards) => {
                let is_inline = self.dice.one_in(3);
                for (at, (test, term)) in guards.iter().enumerate() {
                    if is_inline {
                        self.out.push(' ')
                    } else {
                        self.new_line(2)
                    }
                    self.whole("| ", test, Next::More);
                    let is_before_bar = is_inline && at + 1 < guards.len();
                    self.whole(" -> ", term, if is_before_bar { Next::Bar } else { Next::End });
                }
            }
        }
        if !rule.bindings.is_empty() {
            self.space_or_line(2);
            self.bindings("where", &rule.bindings);
        }
        self.out.push('\n');
    }

    fn bindings(&mut self, keyword: &str, bindings: &[Binding]) {
        let margin = self.column();
        self.out += keyword;
        self.space_or_line(margin + 2);
        let (column, is_laid_out) = (self.column(), self.dice.one_in(2));
        for (at, binding) in bindings.iter().enumerate() {
            match at {
                0 => {}
                _ if is_laid_out => self.new_line(column),
                _ => self.out += "; ",
            }
            self.whole("", &binding.pattern, Next::More);
            self.atoms(&binding.parameters);
            self.whole(" = ", &binding.value, Next::End);
        }
    }

    fn case(&mut self, subject: &Term, alternatives: &[(Term, Term)]) {
        let margin = self.column();
        self.whole("case ", subject, Next::End);
        self.out += " of";
        self.space_or_line(margin + 2);
        let column = self.column();
        // What begins the first alternative, and for the others their column and what begins them.
        let (first, line, others) = self.dice.pick(&[
            ("", None, " | "),
            ("| ", None, " | "),
            ("", Some(column), ""),
            ("| ", Some(column), "| "),
            ("", Some(column - 2), "| "),
        ]);
        for (at, (pattern, term)) in alternatives.iter().enumerate() {
            line.filter(|_| at > 0).into_iter().for_each(|column| self.new_line(column));
            self.whole(if at == 0 { first } else { others }, pattern, Next::More);
            let is_before_bar = line.is_none() && at + 1 < alternatives.len();
            self.whole(" -> ", term, if is_before_bar { Next::Bar } else { Next::End });
        }
    }

    fn atoms(&mut self, terms: &[Term]) {
        terms.iter().for_each(|term| self.term(" ", term, Level::Atom, Next::More));
    }

    fn whole(&mut self, before: &str, term: &Term, next: Next) {
        self.term(before, term, Level::Or, next);
    }

    fn term(&mut self, before: &str, term: &Term, level: Level, next: Next) {
        let needs_brackets = match term {
            Term::Case(..) => level == Level::Atom || next != Next::End,
            Term::If(_) | Term::Lambda(..) | Term::Let(..) => {
                level == Level::Atom || next == Next::More
            }
            Term::Operator(Operator::Or, _) => level > Level::Or,
            Term::Operator(Operator::And, _) => level > Level::And,
            Term::Operator(..) => level > Level::Comparison,
            Term::Constructor("::", _) => level > Level::Cons,
            Term::Constructor(name, parts) => {
                level == Level::Atom && *name != "," && !parts.is_empty()
            }
            Term::Apply(..) => level == Level::Atom,
            Term::Name(_) | Term::Wildcard | Term::As(..) | Term::String(_) => false,
        };
        self.out += before;
        if needs_brackets {
            self.out.push('(');
            self.bare(term, Next::End);
            self.out.push(')');
        } else {
            self.bare(term, next);
        }
    }

    fn bare(&mut self, term: &Term, next: Next) {
        let margin = self.column();
        match term {
            Term::Name(name) => self.out += name,
            Term::Wildcard => self.out.push('_'),
            Term::String(text) => self.out += &format!("{text:?}"),
            Term::As(name, pattern) => self.term(&format!("{name}@"), pattern, Level::Atom, next),
            Term::Constructor(",", parts) => {
                self.whole("(", &parts[0], Next::End);
                self.whole(", ", &parts[1], Next::End);
                self.out.push(')');
            }
            Term::Constructor("::", parts) => {
                self.term("", &parts[0], Level::Application, Next::More);
                self.term(" :: ", &parts[1], Level::Cons, next);
            }
            Term::Constructor(name, parts) => {
                self.out += name;
                self.atoms(parts);
            }
            Term::Apply(head, arguments) => {
                self.term("", head, Level::Atom, Next::More);
                self.atoms(arguments);
            }
            Term::Operator(operator, sides) => {
                let (sign, left, right) = match operator {
                    Operator::Or => (" || ", Level::And, Level::Or),
                    Operator::And => (" && ", Level::Comparison, Level::And),
                    Operator::Equal => (" == ", Level::Cons, Level::Cons),
                    Operator::Unequal => (" /= ", Level::Cons, Level::Cons),
                };
                self.term("", &sides[0], left, Next::More);
                self.term(sign, &sides[1], right, next);
            }
            Term::If(parts) => {
                self.whole("if ", &parts[0], Next::End);
                self.whole(" then ", &parts[1], Next::End);
                self.space_or_line(margin);
                self.whole("else ", &parts[2], next);
            }
            Term::Lambda(patterns, body) => {
                self.out += self.dice.pick(&["\\", "fun"]);
                self.atoms(patterns);
                self.whole(" -> ", body, next);
            }
            Term::Let(bindings, body) => {
                self.bindings("let", bindings);
                self.space_or_line(margin);
                self.whole("in ", body, next);
            }
            Term::Case(subject, alternatives) => self.case(subject, alternatives),
        }
    }
}
