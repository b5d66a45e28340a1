//! Context-free grammars.

use consfree_base::wording::quoted;
use consfree_base::{Implications, reachable};
use consfree_syntax::{Code, Diagnostic, Span};

use super::letters::Letter;

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The first is the start.
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Production>,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub name: String,
    /// Its first rule, or else its first use.
    pub span: Span,
    /// Whether it stands for brackets or a repetition of EBNF, in a rule of the nonterminal `name`.
    pub is_part: bool,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    /// As the file has it, like `E → E + T`. Those of a part have none.
    pub text: Option<String>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Letter(Letter),
    Nonterminal(usize),
}

/// Where the productions have their nonterminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// At most one, at the end.
    RightLinear,
    /// At most one, at the start.
    LeftLinear,
    /// With the first production that is not right-linear, and the first that is not left-linear.
    ContextFree([usize; 2]),
}

/// The refusal of a rule with this `head`, which is not one nonterminal.
pub(crate) fn not_context_free(head: &str, span: Span) -> Diagnostic {
    let message =
        format!("this grammar is not context-free: {} is not one nonterminal", quoted(head));
    Diagnostic::error(Code::Unsupported, span, message)
}

impl Symbol {
    pub fn letter(self) -> Option<Letter> {
        if let Self::Letter(letter) = self { Some(letter) } else { None }
    }

    pub fn nonterminal(self) -> Option<usize> {
        if let Self::Nonterminal(index) = self { Some(index) } else { None }
    }
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = usize> {
        self.body.iter().filter_map(|symbol| symbol.nonterminal())
    }

    fn is_right_linear(&self) -> bool {
        self.body.iter().rev().skip(1).all(|it| it.letter().is_some())
    }

    fn is_left_linear(&self) -> bool {
        self.body.iter().skip(1).all(|it| it.letter().is_some())
    }
}

impl Grammar {
    pub fn shape(&self) -> Shape {
        let first_not =
            |test: &dyn Fn(&Production) -> bool| self.productions.iter().position(|it| !test(it));
        let is_neither = first_not(&|it| it.is_right_linear() || it.is_left_linear());
        match (first_not(&Production::is_right_linear), first_not(&Production::is_left_linear)) {
            (None, _) => Shape::RightLinear,
            (_, None) => Shape::LeftLinear,
            (Some(a), Some(b)) => Shape::ContextFree(is_neither.map_or([a, b], |both| [both; 2])),
        }
    }

    /// For the nonterminals that are of no use.
    pub(super) fn warnings(&self) -> Vec<Diagnostic> {
        let count = self.nonterminals.len();
        let (mut has_rule, mut uses) = (vec![false; count], vec![Vec::new(); count]);
        let mut derives_word = Implications::new(count);
        for production in &self.productions {
            has_rule[production.head] = true;
            uses[production.head].extend(production.nonterminals());
            derives_word.add(production.head, production.nonterminals());
        }
        let derives_word = derives_word.least_model();
        let reached = reachable([0], |at, pending| pending.extend(&uses[at]));
        let written = self.nonterminals.iter().enumerate().filter(|(_, it)| !it.is_part);
        let warning = |(at, it): (usize, &Nonterminal)| {
            let start = quoted(&self.nonterminals[0].name);
            let endless = "each of its rules has a nonterminal that derives none";
            let (code, fault, hint) = match at {
                _ if !has_rule[at] => (
                    Code::NoRules,
                    "has no rule, so it derives no word".to_owned(),
                    "add a rule for it",
                ),
                0 if !derives_word[0] => (
                    Code::EmptyLanguage,
                    "is the start and derives no word, so the language is empty".to_owned(),
                    endless,
                ),
                _ if !derives_word[at] => (Code::NoResult, "derives no word".to_owned(), endless),
                _ if !reached.contains(&at) => (
                    Code::UnusedSymbol,
                    format!("is never reached from {start}"),
                    "the start is the nonterminal of the first rule",
                ),
                _ => return None,
            };
            let message = format!("the nonterminal {} {fault}", quoted(&it.name));
            Some(Diagnostic::warning(code, it.span, message).hint(hint))
        };
        written.filter_map(warning).collect()
    }
}
