//! The ARI format: first-order, many-sorted, and higher-order without lambdas.
//!
//! ```text
//! (format TRS)
//! (fun s 1)
//! (fun pred 1)
//! (rule (pred (s x)) x)
//! ```
//!
//! A name that no `fun` declares is a variable.

use consfree_base::deep;
use consfree_syntax::tree::{Ident, Name, TermId, TermKind, TypeId};
use consfree_syntax::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::sexp::{self, Sexp, SexpKind, Sexps};
use crate::system::System;

#[derive(Clone, Copy, PartialEq)]
enum AriFormat {
    Unsorted,
    ManySorted,
    HigherOrder,
}

pub(crate) fn read(text: &str) -> Result<System, Vec<Diagnostic>> {
    let (document, fault) = sexp::parse(text);
    let format = format(&document);
    // Public files with a lambda often have unbalanced brackets too; the lambda is the deeper reason.
    let lambda = first_lambda(&document).filter(|_| matches!(format, Ok(AriFormat::HigherOrder)));
    let lambda = lambda.map(|span| {
        Diagnostic::unsupported(span, "lambdas")
            .hint("name the function, and pass it partly applied")
    });
    let refusals: Vec<_> = fault.into_iter().chain(lambda).collect();
    if !refusals.is_empty() {
        return Err(refusals);
    }
    let reader = |format| AriReader {
        document: &document,
        format,
        system: System::default(),
        sorts: FxHashSet::default(),
    };
    format.map(reader).and_then(AriReader::read).map_err(|error| vec![error])
}

fn keyword<'t>(document: &Sexps<'t>, sexp: Sexp) -> Option<&'t str> {
    document.items(sexp).first()?.atom()
}

fn format(document: &Sexps) -> Result<AriFormat, Diagnostic> {
    let mut declarations =
        document.top.iter().filter(|&&it| keyword(document, it) == Some("format"));
    let Some(&declaration) = declarations.next() else {
        let span = document.top.first().map_or(Span::default(), |first| first.span);
        let message = "an ARI file starts with a format, such as `(format TRS)`";
        return Err(Diagnostic::syntax(span, message));
    };
    if let Some(second) = declarations.next() {
        return Err(second.error("the format is declared twice"));
    }
    let items = document.items(declaration);
    let format = match items.get(1).and_then(|name| name.atom()).unwrap_or_default() {
        "TRS" => AriFormat::Unsorted,
        "MSTRS" => AriFormat::ManySorted,
        "higher-order" => AriFormat::HigherOrder,
        other => {
            let what = match other {
                "CTRS" | "CSCTRS" => "conditional rules",
                "ETRS" => "equational theories",
                "CSTRS" => "context-sensitive strategies",
                "LCTRS" => "logical constraints",
                _ => "other ARI formats",
            };
            let hint = "the formats that can be read are TRS, MSTRS and higher-order";
            return Err(declaration.unsupported(&format!("{what} (format `{other}`)")).hint(hint));
        }
    };
    items.get(2).map_or(Ok(format), |&extra| Err(refuse_extra(extra)))
}

fn first_lambda(document: &Sexps) -> Option<Span> {
    let is_binder = |items: &&[Sexp]| match items {
        [head, variables, ..] => {
            head.atom() == Some("lambda") && matches!(variables.kind, SexpKind::List { .. })
        }
        _ => false,
    };
    let is_declared = document
        .lists()
        .any(|items| items.iter().take(2).map(|it| it.atom()).eq([Some("fun"), Some("lambda")]));
    document.lists().filter(is_binder).map(|items| items[0].span).min().filter(|_| !is_declared)
}

/// The error for an item after a declaration's usual ones.
fn refuse_extra(extra: Sexp) -> Diagnostic {
    match extra.attribute() {
        Some(":theory") => extra.unsupported("equational theories"),
        Some(":replacement-map") => extra.unsupported("context-sensitive strategies"),
        Some(":guard" | ":condition") => extra.unsupported("conditions"),
        Some(":number" | ":index") => extra.unsupported("several systems in one file"),
        Some(other) => extra.unsupported(&format!("`{other}` attributes")),
        None => extra.error("expected the end of this declaration"),
    }
}

struct AriReader<'d, 't> {
    document: &'d Sexps<'t>,
    format: AriFormat,
    system: System,
    sorts: FxHashSet<Name>,
}

impl<'t> AriReader<'_, 't> {
    fn read(mut self) -> Result<System, Diagnostic> {
        let document = self.document;
        for &sexp in &document.top {
            match keyword(document, sexp) {
                Some("format" | "meta-info" | "fun" | "rule") => {}
                Some("sort") => self.sort(sexp)?,
                Some(other) => return Err(sexp.unsupported(&format!("`{other}` declarations"))),
                None => {
                    return Err(sexp.error("expected `(fun ...)`, `(sort ...)` or `(rule ...)`"));
                }
            }
        }
        let all = |wanted| {
            document.top.iter().copied().filter(move |&it| keyword(document, it) == Some(wanted))
        };
        all("fun").try_for_each(|sexp| self.function(sexp))?;
        all("rule").try_for_each(|sexp| self.rule(sexp))?;
        Ok(self.system)
    }

    fn name(&mut self, sexp: Sexp) -> Result<Ident, Diagnostic> {
        let text = sexp.atom().ok_or_else(|| sexp.error("expected a name"))?;
        Ok(self.system.ident(text, sexp.span))
    }

    fn sort(&mut self, declaration: Sexp) -> Result<(), Diagnostic> {
        let has_sorts = self.format != AriFormat::Unsorted;
        let (&[_, name], true) = (self.document.items(declaration), has_sorts) else {
            let message = "a sort is declared as `(sort NAME)`, in format MSTRS or higher-order";
            return Err(declaration.error(message));
        };
        let sort = self.name(name)?;
        if !self.sorts.insert(sort.name) {
            let text = &self.system.tree[sort.name];
            return Err(name.error(format!("the sort `{text}` is declared twice")));
        }
        self.system.add_sort(sort);
        Ok(())
    }

    fn function(&mut self, declaration: Sexp) -> Result<(), Diagnostic> {
        let (name, ty) = match *self.document.items(declaration) {
            [_, name, ty] => (self.name(name)?, ty),
            [_, _, _, extra, ..] => return Err(refuse_extra(extra)),
            _ => return Err(declaration.error("expected `(fun NAME ARITY)` or `(fun NAME TYPE)`")),
        };
        if self.format == AriFormat::Unsorted {
            let arity = ty.atom().and_then(|text| text.parse().ok());
            let arity = arity.ok_or_else(|| ty.error("expected an arity, such as 2"))?;
            return self.system.declare_unsorted(name, arity);
        }
        let (arguments, sort) = self.signature(ty)?;
        self.system.declare(name, arguments, sort)
    }

    /// A type's arguments and its final sort.
    fn signature(&mut self, mut ty: Sexp<'t>) -> Result<(Vec<TypeId>, Ident), Diagnostic> {
        let mut arguments = Vec::new();
        while ty.atom().is_none() {
            let items = self.document.items(ty);
            let (Some("->"), [_, from @ .., to]) = (keyword(self.document, ty), items) else {
                return Err(ty.error("expected a sort, or a type such as `(-> a b c)`"));
            };
            for &argument in from {
                let (inner, sort) = deep(|| self.signature(argument))?;
                arguments.push(self.system.function_type(&inner, sort, argument.span));
            }
            ty = *to;
        }
        let sort = self.name(ty)?;
        if !self.sorts.contains(&sort.name) {
            let text = &self.system.tree[sort.name];
            return Err(ty.error(format!("the sort `{text}` is not declared")));
        }
        Ok((arguments, sort))
    }

    fn rule(&mut self, declaration: Sexp) -> Result<(), Diagnostic> {
        let &[_, left, right, ref extras @ ..] = self.document.items(declaration) else {
            return Err(declaration.error("expected `(rule LEFT RIGHT)`"));
        };
        match *extras {
            [] => {}
            [cost, _] if cost.attribute() == Some(":cost") => {}
            [cost, _, extra, ..] if cost.attribute() == Some(":cost") => {
                return Err(refuse_extra(extra));
            }
            [condition, ..] if keyword(self.document, condition) == Some("=") => {
                return Err(condition.unsupported("conditions"));
            }
            [extra, ..] => return Err(refuse_extra(extra)),
        }
        let rule = (self.term(left)?, self.term(right)?, declaration.span);
        self.system.rules.push(rule);
        Ok(())
    }

    fn term(&mut self, sexp: Sexp) -> Result<TermId, Diagnostic> {
        let (head, arguments) = match (sexp.kind, self.document.items(sexp)) {
            (SexpKind::Atom { .. }, _) => (sexp, &[][..]),
            (_, [head, arguments @ ..]) => (*head, arguments),
            _ => return Err(sexp.error("expected a term")),
        };
        let arguments =
            arguments.iter().map(|&it| deep(|| self.term(it))).collect::<Result<_, _>>()?;
        if self.format != AriFormat::HigherOrder {
            let head = self.name(head)?;
            return self.system.first_order_term(head, arguments, sexp.span);
        }
        let head = match head.atom() {
            Some(text) => {
                let name = self.system.tree.intern(text);
                self.system.tree.add_term(TermKind::Name(name), head.span)
            }
            None => deep(|| self.term(head))?,
        };
        Ok(self.system.apply(head, arguments, sexp.span))
    }
}
