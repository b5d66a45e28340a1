//! How a counter's numbers are written in rules.

/// The layout of a number. A pair that holds a function is spelt out as a pattern, `(i1, i2)`,
/// because one variable for the whole pair would not be unary.
#[derive(Clone, Debug)]
pub(crate) enum NumberShape {
    Data,
    Function,
    Pair(Box<NumberShape>, Box<NumberShape>),
}

impl NumberShape {
    pub fn pair(left: &Self, right: &Self) -> Self {
        match (left, right) {
            (Self::Data, Self::Data) => Self::Data,
            _ => Self::Pair(left.clone().into(), right.clone().into()),
        }
    }

    /// A pattern whose variables are named after `name`. It also serves as the term for that number.
    pub fn pattern(&self, name: &str) -> String {
        match self {
            Self::Pair(..) => format!("({})", self.components(name, &mut 0)),
            _ => name.to_owned(),
        }
    }

    fn components(&self, name: &str, count: &mut usize) -> String {
        let Self::Pair(left, right) = self else {
            *count += 1;
            return format!("{name}{count}");
        };
        let first = left.components(name, count);
        let first = if matches!(**left, Self::Pair(..)) { format!("({first})") } else { first };
        format!("{first}, {}", right.components(name, count))
    }
}
