//! The first pass: sorts, aliases, constructors, and which names are constants or defined symbols.
//!
//! A name is declared in one file only, so one table holds them all, whoever sees them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use consfree_base::{Numbering, deep};
use consfree_syntax::tree::{self, BuiltIns, Declaration, Ident, Tree, TypeKind};
use consfree_syntax::{Code, Diagnostic, FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ParsedFile;
use super::complaints::for_unknown_type;
use crate::core::instances::Instances;
use crate::core::program::{Constant, Global};
use crate::core::visibility::Visibility;
use crate::spelling::Speller;
use crate::wording::{list_of_functions, shown};
use crate::{
    Constructor, ConstructorId, Program, Sort, SortId, Symbol, SymbolId, Type, TypeId, Types,
};

/// A program with everything but its rules and the values of its constants.
pub(crate) fn declare(files: &[ParsedFile], errors: &mut Vec<Diagnostic>) -> Program {
    let built_ins = files[0].module.built_ins;
    let imports: Vec<_> = files.iter().map(|file| file.imports).collect();
    let mut declarer = Declarer {
        tree: &files[0].module.tree,
        program: empty_program(built_ins, Visibility::new(&imports)),
        type_names: FxHashMap::default(),
        speller: OnceCell::new(),
        parameters: Numbering::default(),
        unknowns: 0,
        clashes: FxHashSet::default(),
        errors,
    };
    declarer.program.unread = files.iter().flat_map(|it| &it.module.unread).cloned().collect();
    if built_ins == BuiltIns::Cf {
        declarer.type_names.insert("bool", (TypeName::Known(TypeId::BOOL), None));
        declarer.type_names.insert("list", (TypeName::Known(TypeId::LIST), None));
    }
    let mut sorts = Vec::new();
    declarer.for_each(files, |declarer, declaration| sorts.push(declarer.type_name(declaration)));
    let mut sorts = sorts.into_iter();
    declarer.for_each(files, |declarer, declaration| match (declaration, sorts.next().flatten()) {
        (Declaration::Data { constructors, .. }, Some(sort)) => {
            constructors.iter().for_each(|it| declarer.constructor(it, sort));
        }
        (Declaration::Alias { name, .. }, _) => {
            declarer.unfolded(&declarer.tree[name.name], name.span);
        }
        _ => {}
    });
    declarer.for_each(files, |declarer, declaration| {
        if let Declaration::Constant { name, .. } = declaration {
            declarer.constant(*name);
        }
    });
    declarer.for_each(files, |declarer, declaration| match declaration {
        Declaration::Signature { name, ty } => declarer.signature(*name, *ty),
        Declaration::Rule(rule) => drop(declarer.symbol(rule.head, Code::BadPattern)),
        _ => {}
    });
    let mut program = declarer.program;
    program.is_generated = files[0].module.is_generated;
    program.letter_names.clone_from(&files[0].module.letter_names);
    for ParsedFile { module, .. } in files {
        program.file_warnings.extend(module.warnings.iter().cloned());
        for &(name, code) in &module.allowed {
            if let Some(id) = program.symbol_named(&module.tree[name]) {
                program.symbol_mut(id).allowed.push(code);
            }
        }
    }
    program
}

fn empty_program(built_ins: BuiltIns, visibility: Visibility) -> Program {
    let mut types = Types::new();
    let item = TypeId::OPEN;
    let list = types.intern(Type::List(item));
    let built_in = |name: &str, fields, result| Constructor {
        name: name.to_owned(),
        fields,
        result,
        span: None,
    };
    let constructors = vec![
        built_in("false", vec![], TypeId::BOOL),
        built_in("true", vec![], TypeId::BOOL),
        built_in("[]", vec![], list),
        built_in("::", vec![item, list], list),
    ];
    let truth_values = vec![ConstructorId::FALSE, ConstructorId::TRUE];
    let globals = (truth_values.iter().filter(|_| built_ins == BuiltIns::Cf))
        .map(|&id| (constructors[id.index()].name.clone(), Global::Constructor(id)))
        .collect();
    Program {
        built_ins,
        is_generated: false,
        letter_names: BTreeMap::new(),
        sorts: vec![Sort { name: "bool".to_owned(), constructors: truth_values }],
        constructors,
        symbols: Vec::new(),
        globals,
        unread: FxHashSet::default(),
        constants: Arc::default(),
        visibility,
        added: FxHashMap::default(),
        prelude: FxHashMap::default(),
        goal: None,
        has_truth_values: built_ins == BuiltIns::Cf,
        sources: None,
        file_warnings: Vec::new(),
        symbol_warnings: Arc::default(),
        instances: Instances::new(types.clone()).into(),
        types,
    }
}

#[derive(Clone, Copy)]
enum TypeName<'a> {
    Known(TypeId),
    Alias(&'a Tree, tree::TypeId),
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
    type_names: FxHashMap<&'a str, (TypeName<'a>, Option<Span>)>,
    speller: OnceCell<Speller<'a>>,
    parameters: Numbering<&'a str>,
    unknowns: u32,
    /// The names that a file declares a second time, so that each is reported once.
    clashes: FxHashSet<(&'a str, FileId)>,
    errors: &'a mut Vec<Diagnostic>,
}

impl<'a> Declarer<'a> {
    fn for_each(
        &mut self,
        files: &[ParsedFile<'a>],
        mut visit: impl FnMut(&mut Self, &Declaration),
    ) {
        for ParsedFile { module, .. } in files {
            self.tree = &module.tree;
            module.declarations.iter().for_each(|declaration| visit(self, declaration));
        }
    }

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
            self.type_names.insert(text, (TypeName::Alias(self.tree, *ty), Some(name.span)));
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
            Some(first) if first.file != span.file => error("is declared in two files")
                .related(first, "also declared here")
                .hint("a name belongs to one file; rename one of the two"),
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

    fn constant(&mut self, name: Ident) {
        let text = &self.tree[name.name];
        if let Some(&first) = self.program.globals.get(text) {
            return self.duplicate(&shown(text), name.span, self.program.declaration(first));
        }
        let constants = Arc::make_mut(&mut self.program.constants);
        self.program.globals.insert(text.to_owned(), Global::Constant(constants.len()));
        let (signature, value, closed_types) = Default::default();
        constants.push(Constant { span: name.span, signature, value, closed_types });
    }

    /// The symbol of this name, made if it is new. A constructor's name is an error of `code`.
    fn symbol(&mut self, name: Ident, code: Code) -> Option<SymbolId> {
        let text = &self.tree[name.name];
        let Some(&global) = self.program.globals.get(text) else {
            let id = SymbolId::new(self.program.symbols.len());
            self.program.globals.insert(text.to_owned(), Global::Symbol(id));
            self.program.symbols.push(Symbol::new(text.to_owned(), name.span, TypeId::OPEN).into());
            return Some(id);
        };
        let first = self.program.declaration(global);
        let is_here = first.is_none_or(|first| first.file == name.span.file);
        match global {
            Global::Symbol(id) if is_here => return Some(id),
            Global::Constructor(_) if is_here => {
                let message =
                    format!("{} is a constructor, so it has no rules or signature", shown(text));
                let error = Diagnostic::error(code, name.span, message);
                self.errors.push(error.hint("give this function another name"));
            }
            _ if self.clashes.insert((text, name.span.file)) => {
                self.duplicate(&shown(text), name.span, first);
            }
            _ => {}
        }
        None
    }

    fn signature(&mut self, name: Ident, written: tree::TypeId) {
        if let Some(&Global::Constant(index)) = self.program.globals.get(&self.tree[name.name])
            && let Constant { span, signature: None, .. } = self.program.constants[index]
            && span.file == name.span.file
        {
            let signature =
                (self.ty(written, Variables::Allowed), name.span.to(self.tree[written].span));
            Arc::make_mut(&mut self.program.constants)[index].signature = Some(signature);
            return;
        }
        let Some(id) = self.symbol(name, Code::DuplicateDefinition) else { return };
        if let Some(first) = self.program[id].signature {
            let what = format!("the signature of {}", shown(&self.tree[name.name]));
            return self.duplicate(&what, name.span, Some(first));
        }
        let unknowns_before = self.unknowns;
        let ty = self.ty(written, Variables::Allowed);
        // A faulty signature would only lead to more errors, so the type is inferred instead.
        if self.unknowns == unknowns_before {
            let arity = self.program.types.arrows(ty).count();
            let symbol = self.program.symbol_mut(id);
            (symbol.ty, symbol.arity) = (ty, arity);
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
                Type::Parameter(self.parameters.number(&self.tree[name]))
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
        if let Some(&(_, Some(declared))) = self.type_names.get(text)
            && !self.program.visibility.sees(name.span.file, Some(declared))
        {
            let message = format!("this file sees no type {}", shown(text));
            let error = Diagnostic::error(Code::Type, name.span, message)
                .related(declared, "declared here");
            return self.faulty(error.hint("import the file that declares it"));
        }
        self.unfolded(text, name.span)
    }

    fn unfolded(&mut self, text: &'a str, span: Span) -> TypeId {
        let error = |message| Diagnostic::error(Code::Type, span, message);
        match self.type_names.get(text).copied() {
            Some((TypeName::Known(ty), _)) => ty,
            Some((TypeName::Alias(tree, written), span)) => {
                self.type_names.insert(text, (TypeName::Unfolding, span));
                let user = std::mem::replace(&mut self.tree, tree);
                let ty = deep(|| self.ty(written, Variables::Forbidden));
                self.tree = user;
                self.type_names.insert(text, (TypeName::Known(ty), span));
                ty
            }
            Some((TypeName::Unfolding, _)) => self.faulty(
                error(format!("the alias {} is defined in terms of itself", shown(text)))
                    .hint("declare a recursive type with `data`"),
            ),
            None if self.program.unread.contains(text) => self.unknown(),
            None => {
                let speller =
                    self.speller.get_or_init(|| Speller::new(self.type_names.keys().copied()));
                let hint = match speller.close_to(text).first() {
                    Some(close) => format!("did you mean {}?", shown(close)),
                    None => for_unknown_type(text).to_owned(),
                };
                self.faulty(error(format!("there is no type {}", shown(text))).hint(hint))
            }
        }
    }

    fn faulty(&mut self, error: Diagnostic) -> TypeId {
        self.errors.push(error);
        self.unknown()
    }

    /// A type that fits anywhere, so that no other error follows.
    fn unknown(&mut self) -> TypeId {
        self.unknowns += 1;
        self.program.types.intern(Type::Parameter(u32::MAX - self.unknowns))
    }
}
