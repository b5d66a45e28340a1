//! Errors and warnings as data. The `analysis` crate renders them.

use crate::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// The kind of a diagnostic. Users' suites and scripts match on its name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    Io = "io",
    Usage = "usage",
    Syntax = "syntax",
    Unsupported = "unsupported",
    TooLarge = "too-large",
    Type = "type",
    DuplicateDefinition = "duplicate-definition",
    UnboundVariable = "unbound-variable",
    NonLinearPattern = "non-linear-pattern",
    DefinedSymbolInPattern = "defined-symbol-in-pattern",
    BadPattern = "bad-pattern",
    InconsistentArity = "inconsistent-arity",
    PartialConstructor = "partial-constructor",
    FunctionalConstructor = "functional-constructor",
    NotConsFree = "not-cons-free",
    Query = "query",
    Suite = "suite",
    Proof = "proof",
    Limit = "limit",
    MisspeltConstructor = "misspelt-constructor",
    CatchAll = "catch-all",
    NoRules = "no-rules",
    Machine = "machine",
    UnreachablePattern = "unreachable-pattern",
    UnusedSymbol = "unused-symbol",
    NoResult = "no-result",
    NotRegular = "not-regular",
    UnboundedClosures = "unbounded-closures",
    MissingConstructor = "missing-constructor",
    UnusedLetters = "unused-letters",
    Overlap = "overlap",
    NegatedChoice = "negated-choice",
    NeverFalse = "never-false",
    HiddenVariable = "hidden-variable",
    MisplacedWhere = "misplaced-where",
    StrictBinding = "strict-binding",
    MixedTabs = "mixed-tabs",
    Unicode = "unicode",
    StrictChoice = "strict-choice",
    ConstantSignature = "constant-signature",
    WideRelation = "wide-relation",
    EmptyLanguage = "empty-language",
    OtherReading = "other-reading",
    ForeignLetter = "foreign-letter",
    NotContextFree = "not-context-free",
}

impl Code {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// Whether this fault breaks the paper's conditions for a cons-free program, unlike a typo.
    pub fn refutes_cons_free(self) -> bool {
        matches!(
            self,
            Self::NotConsFree
                | Self::NonLinearPattern
                | Self::DefinedSymbolInPattern
                | Self::BadPattern
                | Self::FunctionalConstructor
        )
    }

    /// Whether this fault leaves the input unread, so that there is no verdict on it.
    pub fn prevents_verdict(self) -> bool {
        matches!(self, Self::Io | Self::Usage | Self::Syntax | Self::Unsupported | Self::TooLarge)
    }
}

/// A remark on a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    /// The cause, in the user's terms.
    pub message: String,
    pub span: Span,
    /// Other places that take part in the fault.
    pub related: Vec<Label>,
    /// What to write instead.
    pub hint: Option<String>,
}

impl Diagnostic {
    /// Puts them in the order of the text. Those that start at one place keep theirs.
    pub fn sort(diagnostics: &mut [Self]) {
        diagnostics.sort_by_key(|it| (it.span.file, it.span.start));
    }

    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, code, message, span, related: Vec::new(), hint: None }
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::error(Code::Syntax, span, message)
    }

    /// The refusal of a feature, which `what` names in the plural.
    pub fn unsupported(span: Span, what: &str) -> Self {
        Self::error(Code::Unsupported, span, format!("{what} are not supported"))
    }

    /// The refusal of input that nests deeper than [`crate::MAX_NESTING`].
    pub fn too_deep(span: Span) -> Self {
        let message = format!("this nests deeper than the limit of {} levels", crate::MAX_NESTING);
        Self::error(Code::TooLarge, span, message)
    }

    pub(crate) fn in_file(self, file: FileId) -> Self {
        Self { span: self.span.in_file(file), ..self }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.push(Label { span, text: text.into() });
        self
    }
}
