//! The subterms that get statements: those of each right-hand side `r`, and of `r x..` where the
//! symbol is called with more arguments than its arity.
//!
//! ```text
//! pick b -> if b then f else g          called as `pick b y`, is taken for
//! pick b #2 -> if b then f #2 else g #2
//! ```
//!
//! The extra arguments are moved inside, to the symbol or variable that takes them. So no domain
//! is needed for a function of several arguments, at whatever arity a symbol is defined.

use std::collections::BTreeSet;
use std::ops::Range;

use consfree_base::{deep, distinct, id, reachable};
use consfree_program::{
    InstanceId, Query, Rule, TermId, TermKind, TypeId, Typing, ValueId, Values, Written,
};
use consfree_syntax::Span;

id!(pub(super) SubtermId);

/// Part of a subterm's text. All parts after the first are its extra arguments.
#[derive(Clone, Debug)]
pub enum Phrase {
    Source(Span),
    /// The `==` within a `/=`.
    Negated(Span),
    /// What the source does not spell out, such as one of the `x` in `r x..`.
    Implied(String),
}

/// Variables are numbered within their rule.
pub(super) enum SubtermKind {
    Variable(usize),
    Constant(ValueId),
    /// A constructor term that has variables.
    Constructor(TermId),
    Pair([SubtermId; 2]),
    Equal([SubtermId; 2]),
    If([SubtermId; 3]),
    /// A variable applied to one argument.
    Application(usize, SubtermId),
    Call(InstanceId, Vec<SubtermId>),
}

pub(super) struct Subterm {
    pub kind: SubtermKind,
    pub ty: TypeId,
    /// The variables that occur in it, sorted.
    pub variables: Vec<usize>,
    pub rule: usize,
    pub text: Vec<Phrase>,
}

/// A rule, eta-expanded for calls with a given number of arguments.
pub(super) struct ExpandedRule<'q> {
    pub instance: InstanceId,
    pub index: usize,
    pub rule: &'q Rule,
    /// The names and types of the rule's variables, and then of the extra arguments.
    pub variables: Vec<(String, TypeId)>,
    pub body: SubtermId,
}

#[derive(Default)]
pub(super) struct Subterms<'q> {
    pub subterms: Vec<Subterm>,
    pub rules: Vec<ExpandedRule<'q>>,
    /// Sorted by instance, then by number of arguments.
    pub calls: Vec<CallShape>,
}

/// An instance, and a number of arguments with which its calls get statements.
pub(super) struct CallShape {
    pub instance: InstanceId,
    pub arguments: usize,
    /// A range of [`Subterms::rules`]. It is empty if the arguments are fewer than the arity.
    pub rules: Range<usize>,
}

impl<'q> Subterms<'q> {
    pub fn new(query: &'q Query, values: &mut Values, all_calls: bool) -> Self {
        let mut this = Self::default();
        let roots = query.instances().take(if all_calls { usize::MAX } else { 1 });
        let roots = roots.map(|instance| (instance, query.arity(instance)));
        reachable(roots, |(instance, count), next| {
            let (first_rule, first_subterm) = (this.rules.len(), this.subterms.len());
            if count < query.arity(instance) {
                next.push((instance, count + 1));
            } else {
                for (index, (rule, typing)) in query.rules(instance).enumerate() {
                    let constants = values.constants(rule);
                    let mut expander = Expander { query, rule, typing, constants, all: &mut this };
                    expander.expand(instance, index, count);
                }
            }
            let rules = first_rule..this.rules.len();
            this.calls.push(CallShape { instance, arguments: count, rules });
            for subterm in &this.subterms[first_subterm..] {
                if let SubtermKind::Call(callee, arguments) = &subterm.kind {
                    next.push((*callee, arguments.len()));
                }
            }
        });
        this.calls.sort_by_key(|call| (call.instance, call.arguments));
        this
    }

    /// A subterm, and the rule that it is in.
    pub fn get(&self, id: SubtermId) -> (&Subterm, &ExpandedRule<'q>) {
        let subterm = &self.subterms[id.index()];
        (subterm, &self.rules[subterm.rule])
    }

    /// The types of the variables that occur in a subterm.
    pub fn variable_types(&self, subterm: &Subterm) -> impl Iterator<Item = TypeId> {
        subterm.variables.iter().map(|&at| self.rules[subterm.rule].variables[at].1)
    }

    /// `None` if calls with this many arguments get no statements.
    pub fn call_shape(&self, instance: InstanceId, arguments: usize) -> Option<&CallShape> {
        let key = |call: &CallShape| (call.instance, call.arguments);
        Some(&self.calls[self.calls.binary_search_by_key(&(instance, arguments), key).ok()?])
    }

    /// The types that need a domain, each after its parts.
    pub fn types(&self, query: &Query) -> BTreeSet<TypeId> {
        let types = query.types();
        let mut roots: Vec<TypeId> = self.subterms.iter().map(|subterm| subterm.ty).collect();
        roots.extend(self.rules.iter().flat_map(|rule| &rule.variables).map(|&(_, ty)| ty));
        for &CallShape { instance, arguments: count, .. } in &self.calls {
            roots.extend(types.arrows(query[instance].ty).take(count).map(|(from, _)| from));
            roots.push(types.after(query[instance].ty, count));
        }
        let needed = reachable(roots, |ty, next| {
            if !matches!(types[ty], consfree_program::Type::List(_)) {
                next.extend(types[ty].parts());
            }
        });
        needed.into_iter().collect()
    }
}

struct Expander<'a, 'q> {
    query: &'q Query<'q>,
    rule: &'q Rule,
    typing: &'q Typing,
    constants: Vec<Option<ValueId>>,
    all: &'a mut Subterms<'q>,
}

impl Expander<'_, '_> {
    fn expand(&mut self, instance: InstanceId, index: usize, count: usize) {
        let rule = self.rule;
        // Through an as-pattern, several `_` can occur on the right, so each gets a name of its own.
        let named = rule.variables.iter().enumerate().map(|(at, it)| {
            let name = if it.name == "_" { format!("_#{}", at + 1) } else { it.name.clone() };
            (name, self.typing.ty(it.term))
        });
        let mut variables: Vec<_> = named.collect();
        let mut extra = Vec::new();
        let arguments = self.query.types().arrows(self.query[instance].ty).enumerate();
        for (position, (ty, _)) in arguments.take(count).skip(rule.patterns.len()) {
            let name = format!("#{}", position + 1);
            let (number, text) = (variables.len(), vec![Phrase::Implied(name.clone())]);
            extra.push(self.add(SubtermKind::Variable(number), ty, vec![number], text));
            variables.push((name, ty));
        }
        let body = self.subterm(rule.body(), &extra);
        self.all.rules.push(ExpandedRule { instance, index, rule, variables, body });
    }

    /// The subterm for `term` applied to `extra`.
    fn subterm(&mut self, term: TermId, extra: &[SubtermId]) -> SubtermId {
        let (rule, children) = (self.rule, self.rule.children(term));
        let mut plain = |term: TermId| deep(|| self.subterm(term, &[]));
        let mut variables = Vec::new();
        let kind = match rule[term].kind {
            _ if rule[term].is_data => {
                SubtermKind::Constant(self.constants[term.index()].expect("data is constant"))
            }
            TermKind::Variable(variable) => {
                variables.push(variable.index());
                match *extra {
                    [] => SubtermKind::Variable(variable.index()),
                    [argument] => SubtermKind::Application(variable.index(), argument),
                    _ => unreachable!("a unary variable takes one argument"),
                }
            }
            TermKind::Constructor(_) => {
                let mut inside = vec![term];
                while let Some(term) = inside.pop() {
                    inside.extend(rule.children(term));
                    if let TermKind::Variable(variable) = rule[term].kind {
                        variables.push(variable.index());
                    }
                }
                SubtermKind::Constructor(term)
            }
            TermKind::Pair => SubtermKind::Pair([plain(children[0]), plain(children[1])]),
            TermKind::Equal => SubtermKind::Equal([plain(children[0]), plain(children[1])]),
            TermKind::If => {
                let test = plain(children[0]);
                let [yes, no] =
                    [children[1], children[2]].map(|branch| deep(|| self.subterm(branch, extra)));
                SubtermKind::If([test, yes, no])
            }
            TermKind::Symbol(_) => {
                let own = children.iter().map(|&child| plain(child));
                let arguments = own.chain(extra.iter().copied()).collect();
                SubtermKind::Call(self.typing.callee(term), arguments)
            }
            TermKind::Apply => {
                let own = children[1..].iter().map(|&child| plain(child));
                let arguments: Vec<_> = own.chain(extra.iter().copied()).collect();
                return deep(|| self.subterm(children[0], &arguments));
            }
        };
        for part in kind.parts() {
            variables.extend(&self.all.subterms[part.index()].variables);
        }
        let whole = |id: &SubtermId| match &self.all.subterms[id.index()].text[..] {
            [Phrase::Source(first), .., Phrase::Source(last)] => Phrase::Source(first.to(*last)),
            text => text[0].clone(),
        };

        let text = [self.phrase(term)].into_iter().chain(extra.iter().map(whole)).collect();
        let ty = self.query.types().after(self.typing.ty(term), extra.len());
        self.add(kind, ty, distinct(variables), text)
    }

    fn phrase(&self, term: TermId) -> Phrase {
        let (program, span) = (self.query.program, self.rule[term].span);
        if self.rule[term].written != Written::Implied {
            return Phrase::Source(span);
        }
        match self.rule[term].kind {
            TermKind::Constructor(id) if self.rule.children(term).is_empty() => {
                Phrase::Implied(program[id].name.clone())
            }
            TermKind::Symbol(id) => Phrase::Implied(format!("‹{}›", program.label(id))),
            TermKind::Equal => Phrase::Negated(span),
            TermKind::Variable(_)
            | TermKind::Constructor(_)
            | TermKind::Pair
            | TermKind::Apply
            | TermKind::If => Phrase::Source(span),
        }
    }

    fn add(
        &mut self,
        kind: SubtermKind,
        ty: TypeId,
        variables: Vec<usize>,
        text: Vec<Phrase>,
    ) -> SubtermId {
        let rule = self.all.rules.len();
        self.all.subterms.push(Subterm { kind, ty, variables, rule, text });
        SubtermId::new(self.all.subterms.len() - 1)
    }
}

impl SubtermKind {
    pub fn parts(&self) -> &[SubtermId] {
        match self {
            Self::Variable(_) | Self::Constant(_) | Self::Constructor(_) => &[],
            Self::Pair(parts) | Self::Equal(parts) => parts,
            Self::If(parts) => parts,
            Self::Application(_, argument) => std::slice::from_ref(argument),
            Self::Call(_, arguments) => arguments,
        }
    }
}
