//! A translation as `.cf` text for a reader: with a note on how it works, and on what each rule stands for.

use consfree_base::wording::visible;
use consfree_syntax::print_module_with;
use consfree_syntax::tree::{Declaration, Module};

use super::Origins;
use crate::model::{Automaton, Description, Label, Model, Shape, Transition};

const FINITE: &str = "\
Each state is a symbol, which says whether the rest `w` of the word is accepted from there.
Each transition is a rule. Any rule that matches may fire, and one run that gives `true` is enough.";

const PUSHDOWN: &str = "\
A cons-free program cannot build a stack, so the automaton's is the stack of calls.
`pop X (q, w)` gives each state and rest of the word in which a run from `q` on `w` has just
removed the `X` that was on top. The state `accept` removes all, down to the symbol `bottom`.";

const RIGHT_LINEAR: &str = "\
Each nonterminal is a symbol, which says whether it derives the word `w`.
Each production is a rule. Any rule that matches may fire, and one that gives `true` is enough.";

const LEFT_LINEAR: &str = "\
The grammar is left-linear, so a word is derived from its end, and read here from its start.
`after_A w` says whether the word is accepted if an A is followed by the rest `w`.";

const CONTEXT_FREE: &str = "\
Each nonterminal is a symbol: `S w` gives each rest of the word `w` that can be left after an S.
Each production is a rule, to be read from the inside out. Any rule that matches may fire,
and left recursion does no harm, as all results are found even of a call that loops.";

impl Description {
    /// `module` and `origins` are its translation.
    pub fn listing(&self, module: &Module, origins: &Origins) -> String {
        let method = match &self.model {
            Model::Automaton(Automaton { stack: Some(_), .. }) => PUSHDOWN,
            Model::Automaton(_) | Model::Expression(_) => FINITE,
            Model::Grammar(grammar) => match grammar.shape() {
                Shape::RightLinear => RIGHT_LINEAR,
                Shape::LeftLinear => LEFT_LINEAR,
                Shape::ContextFree(_) => CONTEXT_FREE,
            },
        };
        let renamed = module.letter_names.iter().map(|(constructor, letter)| {
            format!("The letter `{letter}` is renamed to `{constructor}`, as no constructor can have that name.")
        });
        let heading = method.lines().map(str::to_owned).chain(renamed);
        let heading = String::from_iter(heading.map(|line| format!("-- {}\n", one_line(&line))));

        let mut of_rules = [].iter();
        let remark = |declaration: &Declaration| match declaration {
            Declaration::Signature { name, .. } => {
                of_rules = origins.rules[&module.tree[name.name]].iter();
                None
            }
            _ => self.remark((*of_rules.next()?)?).map(|it| one_line(&it)),
        };
        format!("{heading}\n{}", print_module_with(module, remark))
    }

    /// What the rule for a production or a transition does not show at a glance.
    fn remark(&self, origin: usize) -> Option<String> {
        let automaton = match &self.model {
            Model::Grammar(grammar) => return grammar.productions[origin].text.clone(),
            Model::Automaton(automaton) | Model::Expression(automaton) => automaton,
        };
        let (stack, Transition { reads, pops, pushes, .. }) =
            (automaton.stack.as_ref()?, &automaton.transitions[origin]);
        let Label::Word(word) = reads else { return None };
        let symbols =
            |row: &[usize]| String::from_iter(row.iter().map(|&it| stack.symbols[it].as_str()));
        let word = String::from_iter(word.iter().map(|&it| &self.letters[it]));
        let [word, pops, pushes] = [word, symbols(pops), symbols(pushes)]
            .map(|it| if it.is_empty() { "λ".to_owned() } else { it });
        Some(format!("{word}, {pops}; {pushes}"))
    }
}

/// The user's text must not end its comment, or seem to.
fn one_line(text: &str) -> String {
    visible(text).replace(['\u{2028}', '\u{2029}'], " ")
}
