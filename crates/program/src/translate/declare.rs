//! The first pass: sorts, aliases, constructors, and which names are defined symbols.

use std::cell::OnceCell;

use consfree_syntax::tree::{self, Declaration, Ident, Module, Name, Prelude, Tree, TypeKind};
use consfree_syntax::{Code, Diagnostic, Span, deep};
use rustc_hash::FxHashMap;

use crate::instances::Instances;
use crate::program::{Global, shown};
use crate::spelling::Speller;
use crate::{
    Constructor, ConstructorId, Program, Sort, SortId, Symbol, SymbolId, Type, TypeId, Types,
};

/// A program with everything but its rules.
pub(crate) fn declare(module: &Module, errors: &mut Vec<Diagnostic>) -> Program {
    let mut declarer = Declarer {
        tree: &module.tree,
        program: built_ins(module.prelude),
        type_names: FxHashMap::default(),
        speller: OnceCell::new(),
        parameters: FxHashMap::default(),
        unknowns: 0,
        errors,
    };
    if module.prelude == Prelude::Standard {
        declarer.type_names.insert("bool", (TypeName::Known(TypeId::BOOL), None));
        declarer.type_names.insert("list", (TypeName::Known(TypeId::LIST), None));
    }
    let sorts: Vec<_> = module.declarations.iter().map(|it| declarer.type_name(it)).collect();
    for (declaration, sort) in module.declarations.iter().zip(sorts) {
        match (declaration, sort) {
            (Declaration::Data { constructors, .. }, Some(sort)) => {
                constructors.iter().for_each(|it| declarer.constructor(it, sort));
            }
            (Declaration::Alias { name, .. }, _) => drop(declarer.named_type(*name)),
            _ => {}
        }
    }
    for declaration in &module.declarations {
        match declaration {
            Declaration::Signature { name, ty } => declarer.signature(*name, *ty),
            Declaration::Rule(rule) => drop(declarer.symbol(rule.head, Code::BadPattern)),
            _ => {}
        }
    }
    declarer.program
}

fn built_ins(prelude: Prelude) -> Program {
    let mut types = Types::new();
    let item = types.intern(Type::Parameter(0));
    let list = types.intern(Type::List(item));
    let constructors = [
        ("false", vec![], TypeId::BOOL),
        ("true", vec![], TypeId::BOOL),
        ("[]", vec![], list),
        ("::", vec![item, list], list),
    ]
    .map(|(name, fields, result)| Constructor {
        name: name.to_owned(),
        fields,
        result,
        span: None,
    });
    let truth_values = vec![ConstructorId::FALSE, ConstructorId::TRUE];
    let globals = (truth_values.iter().filter(|_| prelude == Prelude::Standard))
        .map(|&id| (constructors[id.index()].name.clone(), Global::Constructor(id)))
        .collect();
    Program {
        prelude,
        sorts: vec![Sort { name: "bool".to_owned(), constructors: truth_values }],
        constructors: constructors.into(),
        symbols: Vec::new(),
        globals,
        instances: Instances::new(types.clone()),
        types,
    }
}

#[derive(Clone, Copy)]
enum TypeName {
    Known(TypeId),
    Alias(tree::TypeId),
    /// An alias whose own definition is being read.
    Unfolding,
}

#[derive(Clone, Copy, PartialEq)]
enum Variables {
    Allowed,
    Forbidden,
}

struct Declarer<'a> {
    tree: &'a Tree,
    program: Program,
    /// With the place of each declaration; built-in types have none.
    type_names: FxHashMap<&'a str, (TypeName, Option<Span>)>,
    speller: OnceCell<Speller<'a>>,
    parameters: FxHashMap<Name, u32>,
    unknowns: u32,
    errors: &'a mut Vec<Diagnostic>,
}

impl Declarer<'_> {
    /// Enters the name that a type declaration gives. Returns the sort, if it makes one.
    fn type_name(&mut self, declaration: &Declaration) -> Option<SortId> {
        let (Declaration::Data { name, .. } | Declaration::Alias { name, .. }) = declaration else {
            return None;
        };
        let text = &self.tree[name.name];
        if let Some(&(_, first)) = self.type_names.get(text) {
            self.duplicate(&format!("the type {}", shown(text)), name.span, first);
            return None;
        }
        if let Declaration::Alias { ty, .. } = declaration {
            self.type_names.insert(text, (TypeName::Alias(*ty), Some(name.span)));
            return None;
        }
        let sort = SortId::new(self.program.sorts.len());
        self.program.sorts.push(Sort { name: text.to_owned(), constructors: Vec::new() });
        let ty = self.program.types.intern(Type::Sort(sort));
        self.type_names.insert(text, (TypeName::Known(ty), Some(name.span)));
        Some(sort)
    }

    fn duplicate(&mut self, what: &str, span: Span, first: Option<Span>) {
        let error = |problem| {
            Diagnostic::error(Code::DuplicateDefinition, span, format!("{what} {problem}"))
        };
        self.errors.push(match first {
            Some(first) => error("is declared twice").related(first, "first declared here"),
            None => error("is built in")
                .hint("remove this declaration to use the built-in one, or choose another name"),
        });
    }

    fn constructor(&mut self, declared: &tree::Constructor, sort: SortId) {
        let name = &self.tree[declared.name.name];
        if let Some(&Global::Constructor(first)) = self.program.globals.get(name) {
            let what = format!("the constructor {}", shown(name));
            return self.duplicate(&what, declared.name.span, self.program[first].span);
        }
        let fields: Vec<_> =
            declared.fields.iter().map(|&it| self.ty(it, Variables::Forbidden)).collect();
        if let Some(at) = fields.iter().position(|&field| self.program.types.order(field) > 0) {
            let message = format!("the constructor {} takes a function", shown(name));
            let span = self.tree[declared.fields[at]].span;
            self.errors.push(Diagnostic::error(Code::FunctionalConstructor, span, message).hint(
                "constructors hold only data; keep functions in pairs or in partial applications",
            ));
        }
        let id = ConstructorId::new(self.program.constructors.len());
        let result = self.program.types.intern(Type::Sort(sort));
        let span = Some(declared.name.span);
        self.program.constructors.push(Constructor { name: name.to_owned(), fields, result, span });
        self.program.sorts[sort.index()].constructors.push(id);
        self.program.globals.insert(name.to_owned(), Global::Constructor(id));
    }

    /// The symbol of this name, made if it is new. A constructor's name is an error of `code`.
    fn symbol(&mut self, name: Ident, code: Code) -> Option<SymbolId> {
        let text = &self.tree[name.name];
        match self.program.globals.get(text) {
            Some(Global::Symbol(id)) => Some(*id),
            Some(Global::Constructor(_)) => {
                let message =
                    format!("{} is a constructor, so it has no rules or signature", shown(text));
                let error = Diagnostic::error(code, name.span, message);
                self.errors.push(error.hint("give this function another name"));
                None
            }
            None => {
                let id = SymbolId::new(self.program.symbols.len());
                self.program.globals.insert(text.to_owned(), Global::Symbol(id));
                self.program.symbols.push(Symbol {
                    name: text.to_owned(),
                    span: name.span,
                    ty: self.program.types.intern(Type::Parameter(0)),
                    arity: 0,
                    rules: Vec::new(),
                    signature: None,
                });
                Some(id)
            }
        }
    }

    fn signature(&mut self, name: Ident, written: tree::TypeId) {
        let Some(id) = self.symbol(name, Code::DuplicateDefinition) else { return };
        if let Some(first) = self.program[id].signature {
            let what = format!("the signature of {}", shown(&self.tree[name.name]));
            return self.duplicate(&what, name.span, Some(first));
        }
        let errors_before = self.errors.len();
        let ty = self.ty(written, Variables::Allowed);
        // A faulty signature would only lead to more errors, so the type is inferred instead.
        if self.errors.len() == errors_before {
            let symbol = &mut self.program.symbols[id.index()];
            symbol.ty = ty;
            symbol.arity = self.program.types.arrows(ty).count();
            symbol.signature = Some(name.span.to(self.tree[written].span));
        }
    }

    fn ty(&mut self, id: tree::TypeId, variables: Variables) -> TypeId {
        let tree::Type { kind, span } = self.tree[id].clone();
        let mut part = |part| deep(|| self.ty(part, variables));
        let ty = match kind {
            TypeKind::Name(name) => return self.named_type(Ident { name, span }),
            TypeKind::List(item) => Type::List(part(item)),
            TypeKind::Product(a, b) => Type::Product(part(a), part(b)),
            TypeKind::Arrow(a, b) => Type::Arrow(part(a), part(b)),
            TypeKind::Variable(name) if variables == Variables::Allowed => {
                let next = self.parameters.len() as u32;
                Type::Parameter(*self.parameters.entry(name).or_insert(next))
            }
            TypeKind::Variable(_) => {
                let message = "a type variable can only stand in a signature";
                return self.faulty(Diagnostic::error(Code::Type, span, message));
            }
        };
        let interned = self.program.types.intern(ty);
        if matches!(ty, Type::List(item) if self.program.types.order(item) > 0) {
            return self.faulty(list_of_functions(span));
        }
        match self.program.types.check_size(interned, span) {
            Ok(()) => interned,
            Err(error) => self.faulty(error),
        }
    }

    fn named_type(&mut self, name: Ident) -> TypeId {
        let text = &self.tree[name.name];
        let error = |message| Diagnostic::error(Code::Type, name.span, message);
        match self.type_names.get(text).copied() {
            Some((TypeName::Known(ty), _)) => ty,
            Some((TypeName::Alias(written), span)) => {
                self.type_names.insert(text, (TypeName::Unfolding, span));
                let ty = deep(|| self.ty(written, Variables::Forbidden));
                self.type_names.insert(text, (TypeName::Known(ty), span));
                ty
            }
            Some((TypeName::Unfolding, _)) => self.faulty(
                error(format!("the alias {} is defined in terms of itself", shown(text)))
                    .hint("declare a recursive type with `data`"),
            ),
            None => {
                let speller =
                    self.speller.get_or_init(|| Speller::new(self.type_names.keys().copied()));
                let hint = match speller.close_to(text).first() {
                    Some(close) => format!("did you mean {}?", shown(close)),
                    None => "declare it with `data`; a type variable is written `'a`".to_owned(),
                };
                self.faulty(error(format!("there is no type {}", shown(text))).hint(hint))
            }
        }
    }

    /// Reports `error`, and gives a type that fits anywhere so that no other error follows.
    fn faulty(&mut self, error: Diagnostic) -> TypeId {
        self.errors.push(error);
        self.unknowns += 1;
        self.program.types.intern(Type::Parameter(u32::MAX - self.unknowns))
    }
}

pub(crate) fn list_of_functions(span: Span) -> Diagnostic {
    Diagnostic::error(Code::FunctionalConstructor, span, "this needs a list of functions")
        .hint("lists hold only data; keep functions in pairs or in partial applications")
}
