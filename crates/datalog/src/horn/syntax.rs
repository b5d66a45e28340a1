//! Terms and atoms as rows of pieces, and how each dialect writes them.

use std::rc::Rc;

use consfree_base::id;

/// The Datalog engine that a program is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Soufflé 2.5 or later.
    #[default]
    Souffle,
    /// clingo 5.4 or later.
    Clingo,
}

id!(pub(super) Var);

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Piece {
    Text(Rc<str>),
    Variable(Var),
}

/// A term, an atom or a comparison.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Expr(pub Vec<Piece>);

impl Expr {
    pub fn text(text: &str) -> Self {
        Self(vec![Piece::Text(text.into())])
    }

    /// `name(a, b)`
    pub fn applied(name: &str, arguments: &[Self]) -> Self {
        let (mut pieces, comma) =
            (vec![Piece::Text(format!("{name}(").into())], Piece::Text(", ".into()));
        for (at, argument) in arguments.iter().enumerate() {
            pieces.extend((at > 0).then(|| comma.clone()));
            pieces.extend_from_slice(&argument.0);
        }
        pieces.push(Piece::Text(")".into()));
        Self(pieces)
    }

    pub fn joined(&self, operator: &str, other: &Self) -> Self {
        Self([&self.0[..], &[Piece::Text(operator.into())], &other.0].concat())
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Variable(variable) => Some(*variable),
            Piece::Text(_) => None,
        })
    }

    pub fn with(&self, variable: Var, value: &Self) -> Self {
        let replaced = self.0.iter().flat_map(|piece| {
            if *piece == Piece::Variable(variable) { &value.0 } else { std::slice::from_ref(piece) }
        });
        Self(replaced.cloned().collect())
    }
}

impl From<Var> for Expr {
    fn from(variable: Var) -> Self {
        Self(vec![Piece::Variable(variable)])
    }
}

impl Dialect {
    pub(super) fn comment(self, text: &str) -> String {
        let text = text.replace(char::is_control, " ");
        match self {
            Self::Clingo => format!("% {text}\n"),
            // Its preprocessor would join the next line to one that ends in a backslash.
            Self::Souffle if text.trim_end().ends_with(['\\', '/']) => format!("// {text} .\n"),
            Self::Souffle => format!("// {text}\n"),
        }
    }

    pub(super) fn string(self, text: &str) -> String {
        let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
        format!("\"{}\"", escaped.replace('\n', "\\n"))
    }

    pub(super) fn negation(self) -> &'static str {
        if self == Self::Clingo { "not " } else { "!" }
    }

    pub(super) fn atom(self, relation: &str, arguments: &[Expr]) -> Expr {
        match (self, arguments) {
            (Self::Clingo, []) => Expr::text(relation),
            _ => Expr::applied(relation, arguments),
        }
    }

    pub(super) fn compound(self, functor: &str, arguments: &[Expr]) -> Expr {
        self.atom(&format!("{}{functor}", if self == Self::Souffle { "$" } else { "" }), arguments)
    }
}
