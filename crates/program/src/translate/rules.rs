//! Whole rules: those of the files, those that they use of the prelude, and a query.

use consfree_base::wording::counted;
use consfree_syntax::tree::{self, Declaration};
use consfree_syntax::{Code, Diagnostic, FileId, Span, parse_term, prelude};

use super::additions::Additions;
use super::cons_free::check_cons_free;
use super::resolver::Resolver;
use super::{ConstantSignatures, ParsedFile};
use crate::core::program::Global;
use crate::wording::shown;
use crate::{Program, Rule, Symbol};

pub(super) fn translate_rules(
    files: &[ParsedFile],
    signatures: ConstantSignatures,
    program: &mut Program,
    errors: &mut Vec<Diagnostic>,
) {
    let mut resolver = Resolver::new(&files[0].module.tree, program, errors);
    resolver.signatures = signatures;
    resolver.define_constants(files);
    let mut resolved = Vec::new();
    for (number, file) in files.iter().enumerate() {
        (resolver.tree, resolver.file) = (&file.module.tree, FileId::numbered(number));
        for declaration in &file.module.declarations {
            if let Declaration::Rule(rule) = declaration
                && let Some(&Global::Symbol(id)) =
                    program.globals.get(&resolver.tree[rule.head.name])
                && program[id].span.file == resolver.file
            {
                resolver.owner = Some(id);
                resolved.push((id, resolver.rule(&rule.patterns, rule.body, rule.span)));
            }
        }
    }
    resolver.add_prelude_rules();
    let Resolver { additions, constants, .. } = resolver;
    program.constants = constants;
    additions.append_to(program);
    for (symbol, rule) in resolved {
        errors.extend(add_rule(program.symbol_mut(symbol), rule).err());
    }
}

/// A term as a rule without patterns, and the symbols that it needs beside the program's.
pub(crate) fn translate_term(
    program: &Program,
    text: &str,
) -> Result<(Rule, Additions), Vec<Diagnostic>> {
    let (tree, root) = parse_term(text).map_err(|error| vec![error])?;
    let mut errors = Vec::new();
    let mut resolver = Resolver::new(&tree, program, &mut errors);
    resolver.file = FileId::QUERY;
    let rule = resolver.rule(&[], root, tree[root].span);
    resolver.add_prelude_rules();
    let additions = resolver.additions;
    if errors.is_empty() { Ok((rule, additions)) } else { Err(errors) }
}

fn add_rule(symbol: &mut Symbol, rule: Rule) -> Result<(), Diagnostic> {
    match symbol.rules.first() {
        None => symbol.arity = rule.patterns.len(),
        // The rule is left out: its type would clash too, which is the same fault again.
        Some(first) if rule.patterns.len() != symbol.arity => {
            let (name, found) = (shown(&symbol.name), counted(rule.patterns.len(), "argument"));
            let message =
                format!("this rule gives {name} {found}, but its first has {}", symbol.arity);
            return Err(Diagnostic::error(Code::InconsistentArity, rule.span, message)
                .related(first.span, "the first rule")
                .hint("all rules of a symbol have the same number of patterns"));
        }
        Some(_) => {}
    }
    symbol.rules.push(rule);
    Ok(())
}

impl Resolver<'_> {
    fn rule(&mut self, patterns: &[tree::TermId], body: tree::TermId, span: Span) -> Rule {
        let first_addition = self.additions.symbols.len();
        self.has_unread_name = false;
        self.drafts.open(span);
        self.patterns(patterns);
        let errors_before = self.errors.len();
        self.term(body);
        let mut rule = self.drafts.close().rule;
        // In a `.cf` file an unknown name is most likely a misspelt constant, and `[ture]` would
        // be blamed twice. In a rewriting system it is a variable, and both faults are real.
        let is_whole = self.errors.len() == errors_before && !self.has_unread_name;
        if is_whole || !self.program.has_built_ins() {
            let helpers = self.additions.symbols[first_addition..].iter_mut();
            for rule in helpers.flat_map(|helper| &mut helper.rules).chain([&mut rule]) {
                check_cons_free(self.program, rule, self.errors);
            }
        }
        rule
    }

    fn add_prelude_rules(&mut self) {
        while let Some((id, written)) = self.additions.pending.pop() {
            (self.tree, self.file, self.owner) = (&prelude().tree, FileId::PRELUDE, Some(id));
            let rules =
                written.iter().map(|it| self.rule(&it.patterns, it.body, it.span)).collect();
            let symbol = self.additions.symbol(self.program, id);
            (symbol.arity, symbol.rules) = (written[0].patterns.len(), rules);
        }
    }
}
