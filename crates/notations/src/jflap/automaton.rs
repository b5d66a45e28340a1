//! JFLAP's finite and pushdown automata.

use consfree_base::Numbering;
use consfree_base::wording::quoted;
use consfree_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use super::labels::Role;
use super::{Field, File};
use crate::model::{Acceptance, Automaton, Label, Stack, State, Transition};
use crate::xml::{Node, children, text_of};

#[derive(Default)]
struct States<'a> {
    list: Vec<State>,
    /// States are told apart by their ids, so two may share a name.
    by_id: FxHashMap<&'a str, usize>,
    initial: Vec<(usize, Node<'a, 'a>)>,
}

impl<'a> File<'a> {
    /// A pushdown automaton, if there is an `acceptance`.
    pub fn automaton(&mut self, acceptance: Option<Acceptance>) -> Result<Automaton, Diagnostic> {
        let holder = children(self.node, "automaton").next().unwrap_or(self.node);
        let (states, nodes, read) = match self.is_version_8 {
            true => (self.listed_states()?, Vec::from_iter(self.part("transition_set")), "input"),
            false => {
                (self.marked_states(holder)?, children(holder, "transition").collect(), "read")
            }
        };
        let initial = match states.initial[..] {
            [(state, _)] => state,
            [] => {
                let error = self.error(self.node, "this automaton has no initial state");
                return Err(error.hint("in JFLAP, right-click a state and choose Initial"));
            }
            [(_, first), (_, second), ..] => {
                let error = self.error(second, "this automaton has a second initial state");
                return Err(error.related(self.xml.tag(first), "the first"));
            }
        };
        let [listed_letters, listed_symbols] =
            ["input_alph", "stack_alph"].map(|it| self.symbols(it));
        let mut symbols = Numbering::default();
        symbols.number(self.symbols("BOS_symbol").first().copied().unwrap_or("Z"));
        let mut transitions = Vec::new();
        for node in nodes {
            let [from, to] = ["from", "to"].map(|end| self.end(node, end, &states));
            let reads =
                self.label(self.field(node, read)?, &listed_letters, acceptance.is_none())?;
            let [pops, pushes] = ["pop", "push"].map(|name| {
                let field = self.field(node, name)?;
                if acceptance.is_none() && !field.text.is_empty() {
                    return Err(Diagnostic::syntax(field.span, "a finite automaton has no stack"));
                }
                let names = self.split(field.text, &listed_symbols);
                self.labels.check(field, &names, Role::Stack);
                Ok(names.into_iter().map(|it| symbols.number(it) as usize).collect())
            });
            let (from, to, pops, pushes, span) = (from?, to?, pops?, pushes?, self.xml.whole(node));
            transitions.push(Transition { from, to, reads, pops, pushes, span });
        }
        let symbols = symbols.items.into_iter().map(str::to_owned).collect();
        let stack = acceptance.map(|acceptance| Stack { symbols, acceptance });
        Ok(Automaton { states: states.list, initial, transitions, stack })
    }

    /// Up to version 7, a state says itself whether it is initial or final.
    fn marked_states(&self, holder: Node<'a, 'a>) -> Result<States<'a>, Diagnostic> {
        let mut states = States::default();
        for node in children(holder, "state") {
            let index = self.add_state(&mut states, node, node.attribute("id"))?;
            states.list[index].is_final = text_of(node, "final").is_some();
            states.initial.extend(text_of(node, "initial").map(|_| (index, node)));
        }
        Ok(states)
    }

    fn listed_states(&self) -> Result<States<'a>, Diagnostic> {
        let mut states = States::default();
        for node in self.part("state_set") {
            self.add_state(&mut states, node, text_of(node, "id"))?;
        }
        for node in self.part("final_states") {
            let index = self.state_at(node, &states)?;
            states.list[index].is_final = true;
        }
        // With no initial state, the element is there but empty.
        for node in self.part("start_state").filter(|it| text_of(*it, "id").is_some()) {
            states.initial.push((self.state_at(node, &states)?, node));
        }
        Ok(states)
    }

    fn add_state(
        &self,
        states: &mut States<'a>,
        node: Node<'a, 'a>,
        id: Option<&'a str>,
    ) -> Result<usize, Diagnostic> {
        let id = id.ok_or_else(|| self.error(node, "this state has no id"))?.trim();
        if states.by_id.insert(id, states.list.len()).is_some() {
            return Err(self.error(node, format!("two states have the id {}", quoted(id))));
        }
        let name = text_of(node, "name").or(node.attribute("name")).filter(|it| !it.is_empty());
        let name = name.map_or_else(|| format!("q{id}"), str::to_owned);
        states.list.push(State { name, is_final: false, span: self.xml.whole(node) });
        Ok(states.list.len() - 1)
    }

    /// The state that an element such as `<from>` names.
    fn state_at(&self, node: Node, states: &States) -> Result<usize, Diagnostic> {
        let id = text_of(node, "id").or(node.text()).unwrap_or_default().trim();
        let unknown = || self.error(node, format!("no state has the id {}", quoted(id)));
        states.by_id.get(id).copied().ok_or_else(unknown)
    }

    fn end(&self, transition: Node, name: &str, states: &States) -> Result<usize, Diagnostic> {
        let missing = || self.error(transition, format!("this transition has no <{name}>"));
        self.state_at(children(transition, name).next().ok_or_else(missing)?, states)
    }

    /// JFLAP takes any label of a finite automaton that has a `[` for a range, from the character after
    /// that to the next but one. If the label is too short for this JFLAP fails, and we read its letters.
    fn label(
        &mut self,
        field: Field<'a>,
        listed: &[&str],
        has_ranges: bool,
    ) -> Result<Label, Diagnostic> {
        let (before, after) = field.text.split_once('[').unwrap_or_default();
        if let [first, dash, last, ref rest @ ..] = Vec::from_iter(after.chars())[..]
            && has_ranges
        {
            if !before.is_empty() || dash != '-' || rest != [']'] || last < first {
                let [label, first, last] =
                    [field.text, &first.to_string(), &last.to_string()].map(quoted);
                let message = format!("JFLAP reads {label} as one letter from {first} to {last}");
                self.labels.warn(
                    field,
                    message,
                    "a label with `[` must be just one range, such as `[a-z]`",
                );
            }
            return Ok(Label::OneOf(self.letters.mention_range(first..=last, field.span)?));
        }
        let names = self.split(field.text, listed);
        self.labels.check(field, &names, Role::Read);
        Ok(Label::Word(names.into_iter().map(|it| self.letters.mention(it)).collect()))
    }
}
