//! A question to a program: a checked goal, with the copies of the symbols that it can reach.

use consfree_base::{deep, index};
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::alphabet::{letters_of, word_type};
use crate::core::instances::Instances;
use crate::core::type_printer::TypePrinter;
use crate::spelling::Speller;
use crate::term::{checked_data, checked_term};
use crate::typing::infer::infer_goal;
use crate::typing::letters::hint_at_letter;
use crate::typing::unify::Unifier;
use crate::wording::shown;
use crate::{
    ConstructorId, Head, Instance, InstanceId, Program, Rule, SymbolId, TermKind, TypeId, Types,
    Typing, ValueId, Values,
};

/// The goal is a rule whose patterns are variables. They stand for the [`Input`], so one query
/// serves many inputs, and a long word never becomes a term.
#[derive(Debug)]
pub struct Query<'p> {
    pub program: &'p Program,
    goal: Rule,
    pub(crate) instances: Instances,
}

/// The values of a query's parameters.
#[derive(Clone, Debug, Default)]
pub struct Input {
    pub values: Values,
    pub arguments: Vec<ValueId>,
}

impl Input {
    /// The word whose letters have these numbers in `alphabet`.
    pub fn of_letters(alphabet: &[ConstructorId], word: &[impl Copy + Into<u32>]) -> Self {
        let (mut values, mut letters) = (Values::default(), vec![None; alphabet.len()]);
        let list =
            word.iter().map(|&number| number.into() as usize).rfold(ValueId::NIL, |rest, at| {
                let letter = *letters[at]
                    .get_or_insert_with(|| values.intern(Head::Constructor(alphabet[at]), &[]));
                values.intern(Head::Constructor(ConstructorId::CONS), &[letter, rest])
            });
        Self { values, arguments: vec![list] }
    }
}

/// What an entry symbol is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryArguments {
    /// One list of its own letters, or else of bits.
    Word,
    /// As many arguments as its type has, all of them data.
    Data,
}

impl<'p> Query<'p> {
    /// The query for a ground term, which has no parameters. Spans in errors refer to `text`.
    /// If [`Program::with_term`] gives a program for it, `program` must be that one.
    pub fn term(program: &'p Program, text: &str) -> Result<Self, Vec<Diagnostic>> {
        let (goal, types) = checked_term(program, text)?;
        let span = goal.span;
        let query = Self::new(program, goal, types).map_err(|error| vec![error])?;
        if query.types().order(query.result_type()) > 0 {
            let ty = query.type_text(query.result_type());
            let message = format!("a query must give data, but this has type `{ty}`");
            let error = Diagnostic::error(Code::Type, span, message);
            return Err(vec![error.hint("apply it to all its arguments")]);
        }
        Ok(query)
    }

    /// The query that applies the symbol `name` to the input. Spans refer to the program.
    pub fn entry(
        program: &'p Program,
        name: &str,
        arguments: EntryArguments,
    ) -> Result<Self, Diagnostic> {
        let id = entry_symbol(program, name)?;
        let symbol = &program[id];
        let unfit = || {
            let (name, ty) = (shown(&symbol.name), program.brief_type(&program.types, symbol.ty));
            let (wanted, hint) = match arguments {
                EntryArguments::Word => (
                    "a list of bits, or of constructors without fields,",
                    "give other arguments with `Query::term`, or with `Survey::data`",
                ),
                EntryArguments::Data => ("only data", "write a symbol that supplies the functions"),
            };
            let message =
                format!("{name} has type `{ty}`, but an entry takes {wanted} and gives data");
            let mut error = Diagnostic::error(Code::Query, symbol.span, message).hint(hint);
            if program.has_built_ins() {
                hint_at_letter(program, &mut error);
            }
            error
        };
        let mut types = program.types.clone();
        let mut goal = Rule::new(symbol.span);
        let word = [word_type(program, id).unwrap_or(TypeId::LIST)];
        let (count, given) = match arguments {
            EntryArguments::Word => (1, &word[..]),
            EntryArguments::Data => (types.arrows(symbol.ty).count(), &[][..]),
        };
        let (variables, patterns): (Vec<_>, _) =
            (0..count).map(|_| goal.add_variable("input", symbol.span)).unzip();
        goal.patterns = patterns;
        let mention = |variable| goal.add(TermKind::Variable(variable), &[], symbol.span);
        let uses: Vec<_> = variables.into_iter().map(mention).collect();
        goal.add(TermKind::Symbol(id), &uses, symbol.span);
        infer_goal(program, &mut types, &mut goal, given).map_err(|_| unfit())?;
        let query = Self::new(program, goal, types)?;
        let is_data = |ty| query.types().order(ty) == 0;
        let fits = query.parameter_types().all(is_data) && is_data(query.result_type());
        if fits { Ok(query) } else { Err(unfit()) }
    }

    fn new(program: &'p Program, goal: Rule, types: Types) -> Result<Self, Diagnostic> {
        Ok(Self { program, instances: Instances::of_goal(program, types, &goal)?, goal })
    }

    /// Adds the symbols that the goal cannot reach, for work that speaks of the whole program.
    pub fn cover_program(&mut self) -> Result<(), Diagnostic> {
        let symbols = self.program.instances.list.iter().filter_map(|instance| instance.symbol);
        self.instances.cover(self.program, symbols)
    }

    pub fn goal(&self) -> &Rule {
        &self.goal
    }

    /// The goal first.
    pub fn instances(
        &self,
    ) -> impl DoubleEndedIterator<Item = InstanceId> + ExactSizeIterator + use<> {
        (0..self.instances.list.len()).map(InstanceId::new)
    }

    /// The rules of an instance, each with its types there.
    pub fn rules(&self, id: InstanceId) -> impl ExactSizeIterator<Item = (&Rule, &Typing)> + Clone {
        let goal = std::slice::from_ref(&self.goal);
        let rules = self[id].symbol.map_or(goal, |symbol| &self.program[symbol].rules);
        rules.iter().zip(&self[id].typings)
    }

    /// The one of those with this number.
    pub fn rule(&self, id: InstanceId, number: usize) -> (&Rule, &Typing) {
        self.rules(id).nth(number).expect("it has that rule")
    }

    pub fn arity(&self, id: InstanceId) -> usize {
        self[id].symbol.map_or(self.goal.patterns.len(), |symbol| self.program[symbol].arity)
    }

    /// Whether the instance stands for a `case`, a `let` or the end of some guards.
    pub fn is_local(&self, id: InstanceId) -> bool {
        self[id].symbol.is_some_and(|symbol| self.program[symbol].is_local())
    }

    /// Whether only the first of its rules that matches is used.
    pub fn is_first_match(&self, id: InstanceId) -> bool {
        self[id].symbol.is_some_and(|symbol| self.program[symbol].is_first_match())
    }

    /// Renames an engine's closure to the source's symbol, and leaves other heads alone.
    pub fn source_head(&self, head: Head) -> Head {
        match head {
            Head::InstanceClosure(id) => self[id].symbol.map_or(head, Head::Closure),
            _ => head,
        }
    }

    pub fn types(&self) -> &Types {
        &self.instances.types
    }

    pub fn parameter_types(&self) -> impl Iterator<Item = TypeId> {
        let arrows = self.types().arrows(self[InstanceId::GOAL].ty);
        arrows.take(self.goal.patterns.len()).map(|(from, _)| from)
    }

    /// The letters of its word, in the order of their declaration. It must take one.
    pub fn letters(&self) -> &'p [ConstructorId] {
        let word = self.parameter_types().next();
        word.and_then(|ty| letters_of(self.program, self.types(), ty)).expect("it takes a word")
    }

    pub fn result_type(&self) -> TypeId {
        self.types().after(self[InstanceId::GOAL].ty, self.goal.patterns.len())
    }

    /// A type as messages show it.
    pub fn type_text(&self, ty: TypeId) -> String {
        self.program.brief_type(self.types(), ty)
    }

    /// The name and the whole type of a copy, which tell it from all others. The goal has none.
    pub fn signature(&self, id: InstanceId) -> Option<(&'p str, String)> {
        let mut printer = TypePrinter::new(self.types(), &self.program.sorts);
        Some((&self.program[self[id].symbol?].name, printer.print(self[id].ty, usize::MAX)))
    }

    /// Reads a value that this query could have as a result. Spans in errors refer to `text`.
    pub fn result_value(&self, text: &str) -> Result<Datum, Vec<Diagnostic>> {
        let (rule, mut types) = checked_data(self.program, text)?;
        let found = rule.types[rule.body().index()];
        let wanted =
            copy_type(self.types(), self.result_type(), &mut types, &mut FxHashMap::default());
        if !Unifier::new(&mut types).can_unify(wanted, found) {
            let [wanted, found] = [wanted, found].map(|ty| self.program.brief_type(&types, ty));
            let message =
                format!("the query's results have type `{wanted}`, but this has type `{found}`");
            return Err(vec![Diagnostic::error(Code::Type, rule.span, message)]);
        }
        Ok(Datum(rule))
    }
}

index!(Query<'_>[InstanceId]: Instance = instances.list);

/// A data value that belongs to no store yet.
#[derive(Clone, Debug)]
pub struct Datum(Rule);

impl Datum {
    /// Reads data of any type. Spans in errors refer to `text`.
    pub fn parse(program: &Program, text: &str) -> Result<Self, Vec<Diagnostic>> {
        checked_data(program, text).map(|(rule, _)| Self(rule))
    }

    pub fn intern(&self, values: &mut Values) -> ValueId {
        values.constants(&self.0)[self.0.body().index()].expect("a datum is data")
    }

    /// Its canonical text.
    pub fn print(&self, program: &Program) -> String {
        let mut values = Values::default();
        let id = self.intern(&mut values);
        values.print(program, id)
    }
}

/// The symbol of this name, which may be in backticks.
pub fn entry_symbol(program: &Program, name: &str) -> Result<SymbolId, Diagnostic> {
    let unquoted = || name.strip_prefix('`')?.strip_suffix('`').map(|it| it.replace("``", "`"));
    let found = program.symbol_named(name).or_else(|| program.symbol_named(&unquoted()?));
    found.filter(|&id| program[id].helper.is_none()).ok_or_else(|| {
        let declared = program.symbols.iter().filter(|symbol| symbol.helper.is_none());
        if declared.clone().next().is_none() {
            let message = format!("the file has no rules, and so no symbol {}", shown(name));
            return Diagnostic::error(Code::Query, Span::default(), message);
        }
        let speller = Speller::new(declared.map(|symbol| symbol.name.as_str()));
        let hint = match speller.close_to(name).first() {
            Some(close) => format!("did you mean {}?", shown(close)),
            None => {
                "define it, name another symbol with `Query::with_entry`, or give a `Query::term`"
                    .to_owned()
            }
        };
        let message = format!("the program defines no symbol {}", shown(name));
        Diagnostic::error(Code::Query, Span::default(), message).hint(hint)
    })
}

fn copy_type(
    from: &Types,
    id: TypeId,
    to: &mut Types,
    copied: &mut FxHashMap<TypeId, TypeId>,
) -> TypeId {
    if let Some(&copy) = copied.get(&id) {
        return copy;
    }
    let ty = from[id].map_parts(|part| deep(|| copy_type(from, part, to, copied)));
    let copy = to.intern(ty);
    copied.insert(id, copy);
    copy
}
