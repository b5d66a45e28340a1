//! What both formats describe: sorts, typed symbols and rules.

use consfree_base::size::exceeds;
use consfree_syntax::tree::{
    BuiltIns, Constructor, Declaration, Ident, Module, Name, Rule, TermId, TermKind, Tree, TypeId,
    TypeKind,
};
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

/// The name of an unsorted system's one sort.
const ONLY_SORT: &str = "term";
/// The most argument places that all symbols together may declare.
const MAX_TOTAL_ARITY: usize = 5_000_000;

struct FunctionSymbol {
    name: Ident,
    arguments: Vec<TypeId>,
    sort: Ident,
}

#[derive(Default)]
pub(crate) struct System {
    pub tree: Tree,
    sorts: Vec<Ident>,
    symbols: Vec<FunctionSymbol>,
    symbol_index: FxHashMap<Name, usize>,
    total_arity: usize,
    /// Left-hand side, right-hand side, and the whole rule.
    pub rules: Vec<(TermId, TermId, Span)>,
}

impl System {
    pub fn ident(&mut self, text: &str, span: Span) -> Ident {
        Ident { name: self.tree.intern(text), span }
    }

    pub fn add_sort(&mut self, sort: Ident) {
        self.sorts.push(sort);
    }

    pub fn is_symbol(&self, name: Name) -> bool {
        self.symbol_index.contains_key(&name)
    }

    pub fn declare(
        &mut self,
        name: Ident,
        arguments: Vec<TypeId>,
        sort: Ident,
    ) -> Result<(), Diagnostic> {
        if let Some(first) = self.symbol_index.insert(name.name, self.symbols.len()) {
            let message = format!("the symbol `{}` is declared twice", &self.tree[name.name]);
            let error = Diagnostic::syntax(name.span, message);
            return Err(error.related(self.symbols[first].name.span, "first declared here"));
        }
        self.symbols.push(FunctionSymbol { name, arguments, sort });
        Ok(())
    }

    pub fn declare_unsorted(&mut self, name: Ident, arity: usize) -> Result<(), Diagnostic> {
        self.total_arity = self.total_arity.saturating_add(arity);
        if exceeds(self.total_arity, MAX_TOTAL_ARITY) {
            let message = format!("the arities together pass the limit of {MAX_TOTAL_ARITY}");
            return Err(Diagnostic::error(Code::TooLarge, name.span, message));
        }
        let sort = self.ident(ONLY_SORT, name.span);
        if self.sorts.is_empty() {
            self.add_sort(sort);
        }
        let argument = self.tree.add_type(TypeKind::Name(sort.name), name.span);
        self.declare(name, vec![argument; arity], sort)
    }

    /// The type `a => b => sort`, for the arguments `a` and `b`. Its arrows lie at `span`.
    pub fn function_type(&mut self, arguments: &[TypeId], sort: Ident, span: Span) -> TypeId {
        let result = self.tree.add_type(TypeKind::Name(sort.name), sort.span);
        arguments
            .iter()
            .rfold(result, |to, &from| self.tree.add_type(TypeKind::Arrow(from, to), span))
    }

    /// A first-order term: a variable, or a symbol with exactly its arity.
    pub fn first_order_term(
        &mut self,
        head: Ident,
        arguments: Vec<TermId>,
        span: Span,
    ) -> Result<TermId, Diagnostic> {
        let name = &self.tree[head.name];
        match self.symbol_index.get(&head.name).map(|&index| &self.symbols[index]) {
            Some(symbol) if symbol.arguments.len() != arguments.len() => {
                let (declared, used) = (symbol.arguments.len(), arguments.len());
                let message =
                    format!("the symbol `{name}` is used at two arities, {declared} and {used}");
                Err(Diagnostic::syntax(head.span, message)
                    .related(symbol.name.span, format!("here it has arity {declared}")))
            }
            None if !arguments.is_empty() => Err(Diagnostic::syntax(
                head.span,
                format!("`{name}` is a variable, so it takes no arguments in a first-order system"),
            )),
            _ => {
                let head = self.tree.add_term(TermKind::Name(head.name), head.span);
                Ok(self.apply(head, arguments, span))
            }
        }
    }

    pub fn apply(&mut self, head: TermId, arguments: Vec<TermId>, span: Span) -> TermId {
        if arguments.is_empty() {
            head
        } else {
            self.tree.add_term(TermKind::Apply(head, arguments), span)
        }
    }

    /// A symbol that heads a rule is defined, and every other is a constructor.
    pub fn into_module(mut self) -> (Module, Vec<Diagnostic>) {
        let mut rules_of: FxHashMap<Name, Vec<Rule>> = FxHashMap::default();
        let mut faults = Vec::new();
        for &(left, body, span) in &self.rules {
            if let Some((head, patterns)) = self.split_left(left) {
                rules_of.entry(head.name).or_default().push(Rule { head, patterns, body, span });
            } else {
                let message = "this left-hand side starts with a variable";
                let fault = Diagnostic::error(Code::BadPattern, self.tree[left].span, message);
                faults.push(fault.hint("each rule of a program defines a symbol"));
            }
        }

        let mut constructors_of: FxHashMap<Name, Vec<Constructor>> = FxHashMap::default();
        let mut definitions = Vec::new();
        for FunctionSymbol { name, arguments, sort } in std::mem::take(&mut self.symbols) {
            if let Some(rules) = rules_of.remove(&name.name) {
                let ty = self.function_type(&arguments, sort, name.span);
                definitions.push(Declaration::Signature { name, ty });
                definitions.extend(rules.into_iter().map(Declaration::Rule));
            } else {
                let constructor = Constructor { name, fields: arguments };
                constructors_of.entry(sort.name).or_default().push(constructor);
            }
        }
        let data = |&name: &Ident| Declaration::Data {
            name,
            constructors: constructors_of.remove(&name.name).unwrap_or_default(),
        };
        let declarations = self.sorts.iter().map(data).chain(definitions).collect();
        let built_ins = BuiltIns::Rewriting;
        (Module { tree: self.tree, declarations, built_ins, ..Module::default() }, faults)
    }

    /// The symbol that heads a left-hand side, and its arguments. `None` if a variable heads it.
    fn split_left(&self, left: TermId) -> Option<(Ident, Vec<TermId>)> {
        let (term, patterns) = self.tree.spine(left);
        // The readers make only names and applications.
        let TermKind::Name(name) = self.tree[term].kind else { return None };
        self.is_symbol(name).then_some((Ident { name, span: self.tree[term].span }, patterns))
    }
}
