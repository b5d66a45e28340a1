//! Terms and atoms as rows of tokens, and how each dialect writes them.

use std::rc::Rc;

use consfree_base::id;

/// The Datalog engine that a program is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Soufflé 2.4 or later.
    #[default]
    Souffle,
    /// clingo 5.4 or later.
    Clingo,
}

id!(pub(super) Variable);

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Token {
    Text(Rc<str>),
    Variable(Variable),
}

/// A term, an atom or a comparison.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Phrase(pub Vec<Token>);

impl Phrase {
    pub fn text(text: &str) -> Self {
        Self(vec![Token::Text(text.into())])
    }

    /// `name(a, b)`
    pub fn applied(name: &str, arguments: &[Self]) -> Self {
        let (mut tokens, comma) =
            (vec![Token::Text(format!("{name}(").into())], Token::Text(", ".into()));
        for (at, argument) in arguments.iter().enumerate() {
            tokens.extend((at > 0).then(|| comma.clone()));
            tokens.extend_from_slice(&argument.0);
        }
        tokens.push(Token::Text(")".into()));
        Self(tokens)
    }

    pub fn joined(&self, operator: &str, other: &Self) -> Self {
        Self([&self.0[..], &[Token::Text(operator.into())], &other.0].concat())
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.0.iter().filter_map(|token| match token {
            Token::Variable(variable) => Some(*variable),
            Token::Text(_) => None,
        })
    }

    pub fn with(&self, variable: Variable, value: &Self) -> Self {
        let replaced = self.0.iter().flat_map(|token| {
            if *token == Token::Variable(variable) { &value.0 } else { std::slice::from_ref(token) }
        });
        Self(replaced.cloned().collect())
    }
}

impl From<Variable> for Phrase {
    fn from(variable: Variable) -> Self {
        Self(vec![Token::Variable(variable)])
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

    pub(super) fn atom(self, relation: &str, arguments: &[Phrase]) -> Phrase {
        match (self, arguments) {
            (Self::Clingo, []) => Phrase::text(relation),
            _ => Phrase::applied(relation, arguments),
        }
    }

    pub(super) fn compound(self, functor: &str, arguments: &[Phrase]) -> Phrase {
        self.atom(&format!("{}{functor}", if self == Self::Souffle { "$" } else { "" }), arguments)
    }
}
