//! Programs as the generator makes them. They share nothing with the product's trees.

use std::rc::Rc;

pub type Name = &'static str;

/// A term or a pattern.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// A variable, a symbol or a constant.
    Name(Name),
    Wildcard,
    As(Name, Rc<Term>),
    /// Among the constructors are `[]`, `::` and `,`.
    Constructor(Name, Vec<Term>),
    String(Name),
    Apply(Rc<Term>, Vec<Term>),
    If(Rc<[Term; 3]>),
    Operator(Operator, Rc<[Term; 2]>),
    Lambda(Vec<Term>, Rc<Term>),
    Let(Vec<Binding>, Rc<Term>),
    Case(Rc<Term>, Vec<(Term, Term)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Binding {
    pub pattern: Term,
    /// With any, the pattern is the name of a local function.
    pub parameters: Vec<Term>,
    pub value: Term,
}

pub enum Body {
    Plain(Term),
    Guards(Vec<(Term, Term)>),
}

pub struct Rule {
    pub symbol: Name,
    pub patterns: Vec<Term>,
    pub body: Body,
    /// Those of its `where`.
    pub bindings: Vec<Binding>,
}

#[derive(Default)]
pub struct Program {
    pub signatures: Vec<String>,
    pub constants: Vec<(Name, Term)>,
    pub rules: Vec<Rule>,
}

/// What each program begins with. The symbols compare values of any type.
pub const PREAMBLE: &str = "\
data letter = a | b | c
data shape = Dot | Dash | Ring | Star | Mark letter | Chain shape bool | Fork shape shape
same x y -> x == y
differs x y -> let test z = z /= y in test x
";

/// The list that a string stands for.
pub fn spelt(text: Name) -> Term {
    (0..text.len()).rfold(Term::Constructor("[]", Vec::new()), |rest, at| {
        let name = match &text[at..=at] {
            "0" => "false",
            "1" => "true",
            letter => letter,
        };
        Term::Constructor("::", vec![Term::Constructor(name, Vec::new()), rest])
    })
}
