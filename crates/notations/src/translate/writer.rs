//! Builds the declarations that all translations are made of, under names that do not clash.

use std::cell::RefCell;

use consfree_base::TakenNames;
use consfree_base::size::exceeds;
use consfree_base::wording::visible;
use consfree_syntax::tree::{
    Constructor, Declaration, Ident, Module, Name, Rule, TermId, TermKind, Tree, TypeId, TypeKind,
};
use consfree_syntax::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::{Alphabet, Origins};
use crate::model::{Label, Letter, Letters, MAX_SIZE, too_large};

/// One of the symbols that are being written.
#[derive(Clone, Copy)]
pub(super) struct SymbolId(usize);

struct Symbol {
    name: Ident,
    ty: TypeId,
    rules: Vec<Rule>,
    origins: Vec<Option<usize>>,
}

pub(super) struct Writer {
    /// In a cell, so that the parts of a term can be built within the call that builds it.
    tree: RefCell<Tree>,
    module: Module,
    origins: Origins,
    taken: TakenNames,
    symbols: Vec<Symbol>,
    /// By letter of the file: its constructor, if it is readable.
    constructors: Vec<Option<Name>>,
    readable: Vec<Name>,
    has_barred_letters: bool,
    size: usize,
    /// The part of the file that the next terms and rules stand for.
    pub span: Span,
    /// `bool`
    pub truth_type: TypeId,
    /// `[letter]`
    pub word_type: TypeId,
    /// `[letter] => bool`
    pub test_type: TypeId,
}

pub(super) const START: SymbolId = SymbolId(0);

impl Writer {
    /// Declares the letters and `start`.
    pub fn new(letters: &Letters, alphabet: &Alphabet) -> Self {
        let (mut tree, span) = (Tree::default(), Span::default());
        let [letter, truth] = ["letter", "bool"].map(|it| TypeKind::Name(tree.intern(it)));
        let [letter, truth] = [letter, truth].map(|it| tree.add_type(it, span));
        let word_type = tree.add_type(TypeKind::List(letter), span);
        let mut this = Self {
            test_type: tree.add_type(TypeKind::Arrow(word_type, truth), span),
            truth_type: truth,
            word_type,
            tree: tree.into(),
            module: Module { is_generated: true, ..Module::default() },
            origins: Origins::default(),
            taken: TakenNames::default(),
            symbols: Vec::new(),
            constructors: Vec::new(),
            readable: Vec::new(),
            has_barred_letters: !alphabet.barred.is_empty(),
            size: 0,
            span,
        };
        this.taken.names.extend(["true", "false"].map(String::from));
        this.symbol("start", this.test_type);
        let declared = Vec::from_iter(alphabet.readable.union(&alphabet.barred));
        let names = this.names(declared.iter().map(|it| it.as_str()));
        for (&letter, &name) in declared.iter().zip(&names) {
            let constructor = &this.tree.get_mut()[name];
            if constructor != letter {
                this.module.letter_names.insert(constructor.to_owned(), letter.clone());
            }
        }
        let readable = |letter: &String| {
            let at = declared.binary_search(&letter).ok()?;
            alphabet.readable.contains(letter).then_some(names[at])
        };
        this.constructors = letters.names().iter().map(readable).collect();
        this.readable = alphabet.readable.iter().filter_map(readable).collect();
        this.sort("letter", &names);
        this
    }

    /// `wanted` if it is free, and else with a prime, and a number if that is taken too.
    pub fn name(&mut self, wanted: &str) -> Name {
        let mut name = visible(wanted);
        if !self.taken.names.insert(name.clone()) {
            name = self.taken.fresh(&format!("{name}'"), "", |_| false);
        }
        self.tree.get_mut().intern(&name)
    }

    /// The same for several. None loses its name to the prime of another.
    pub fn names<'n>(&mut self, wanted: impl Iterator<Item = &'n str> + Clone) -> Vec<Name> {
        let mut if_free = |it| (!self.taken.names.contains(it)).then(|| self.name(it));
        let free = Vec::from_iter(wanted.clone().map(&mut if_free));
        wanted.zip(free).map(|(it, free)| free.unwrap_or_else(|| self.name(it))).collect()
    }

    pub fn note_state(&mut self, name: Name, state: usize) {
        self.origins.states.insert(self.tree.get_mut()[name].to_owned(), state);
    }

    pub fn note_stack_symbol(&mut self, name: Name, symbol: usize) {
        self.origins.stack_symbols.insert(self.tree.get_mut()[name].to_owned(), symbol);
    }

    /// Declares a sort whose constructors have no fields, and gives its type.
    pub fn sort(&mut self, name: &str, constructors: &[Name]) -> TypeId {
        let (name, span) = (self.tree.get_mut().intern(name), self.span);
        let constant = |&name| Constructor { name: Ident { name, span }, fields: Vec::new() };
        let constructors = constructors.iter().map(constant).collect();
        self.module
            .declarations
            .push(Declaration::Data { name: Ident { name, span }, constructors });
        self.ty(TypeKind::Name(name))
    }

    pub fn ty(&self, kind: TypeKind) -> TypeId {
        self.tree.borrow_mut().add_type(kind, self.span)
    }

    pub fn symbol(&mut self, wanted: &str, ty: TypeId) -> SymbolId {
        let name = self.name(wanted);
        self.symbol_named(Ident { name, span: self.span }, ty)
    }

    pub fn symbol_named(&mut self, name: Ident, ty: TypeId) -> SymbolId {
        self.symbols.push(Symbol { name, ty, rules: Vec::new(), origins: Vec::new() });
        SymbolId(self.symbols.len() - 1)
    }

    /// Says that `start`, and the next rules, stand for this part of the file.
    pub fn start_at(&mut self, span: Span) {
        (self.span, self.symbols[START.0].name.span) = (span, span);
    }

    pub fn term(&self, kind: TermKind) -> TermId {
        self.tree.borrow_mut().add_term(kind, self.span)
    }

    /// A variable or a constant.
    pub fn atom(&self, name: Name) -> TermId {
        self.term(TermKind::Name(name))
    }

    pub fn truth(&self) -> TermId {
        let name = self.tree.borrow_mut().intern("true");
        self.atom(name)
    }

    pub fn empty_word(&self) -> TermId {
        self.term(TermKind::List(Vec::new()))
    }

    pub fn call(&self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        let head = self.atom(self.symbols[symbol.0].name.name);
        self.term(TermKind::Apply(head, arguments.to_vec()))
    }

    pub fn letter_name(&self, letter: Letter) -> Option<String> {
        Some(self.tree.borrow()[self.constructors[letter.index()]?].to_owned())
    }

    /// A pattern for each way to read `label`, which goes on with the variable `rest`, or else ends.
    pub fn patterns(&self, label: &Label, rest: Option<Name>) -> Vec<TermId> {
        let pattern = |letters: Vec<TermId>| match rest {
            Some(rest) if letters.is_empty() => self.atom(rest),
            Some(rest) => self.term(TermKind::Cons(letters, self.atom(rest))),
            None => self.term(TermKind::List(letters)),
        };
        let constructor = |letter: &Letter| self.constructors[letter.index()];
        let single = |name| pattern(vec![self.atom(name)]);
        match label {
            Label::Word(word) => {
                let letters = word.iter().map(|it| Some(self.atom(constructor(it)?)));
                letters.collect::<Option<_>>().map(pattern).into_iter().collect()
            }
            Label::OneOf(letters) => letters.iter().filter_map(constructor).map(single).collect(),
            Label::AllBut(letters) if letters.is_empty() && !self.has_barred_letters => {
                vec![pattern(vec![self.term(TermKind::Wildcard)])]
            }
            Label::AllBut(letters) => {
                let excluded = FxHashSet::from_iter(letters.iter().filter_map(constructor));
                self.readable
                    .iter()
                    .copied()
                    .filter(|it| !excluded.contains(it))
                    .map(single)
                    .collect()
            }
        }
    }

    /// Counts the symbols of a rule that is about to be written.
    pub fn spend(&mut self, symbols: usize) -> Result<(), Diagnostic> {
        self.size += 1 + symbols;
        if exceeds(self.size, MAX_SIZE) { Err(too_large(self.span)) } else { Ok(()) }
    }

    /// `origin` is the index of the transition or production that it stands for.
    pub fn rule(&mut self, of: SymbolId, patterns: &[TermId], body: TermId, origin: Option<usize>) {
        let (symbol, span) = (&mut self.symbols[of.0], self.span);
        let head = Ident { span, ..symbol.name };
        symbol.rules.push(Rule { head, patterns: patterns.to_vec(), body, span });
        symbol.origins.push(origin);
    }

    pub fn finish(self, warnings: Vec<Diagnostic>) -> (Module, Origins) {
        let Self { tree, mut module, mut origins, symbols, .. } = self;
        let tree = tree.into_inner();
        for Symbol { name, ty, rules, origins: own } in symbols {
            module.declarations.push(Declaration::Signature { name, ty });
            module.declarations.extend(rules.into_iter().map(Declaration::Rule));
            origins.rules.insert(tree[name.name].to_owned(), own);
        }
        (Module { tree, warnings, ..module }, origins)
    }
}
