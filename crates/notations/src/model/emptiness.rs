//! Whether an automaton accepts nothing, and the likely reason.
//!
//! A pushdown automaton has infinitely many configurations, but only finitely many *heads*: a state
//! with a top symbol. To find those that a run can reach, note for each head the states in which its
//! symbol can come to be popped. A transition that pushes `AB` in place of `Z` has popped `Z` when
//! first `A` and then `B` are gone, so it waits for those two heads in turn.

use consfree_base::reachable;
use consfree_base::wording::quoted;
use consfree_syntax::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Acceptance, Automaton, Label, Stack, Transition};

/// The search is cubic at worst, so it gives up after this many steps, and then there is no warning.
const MAX_STEPS: usize = 2_000_000;

pub(super) fn warning(automaton: &Automaton) -> Option<Diagnostic> {
    let has_final_state = automaton.states.iter().any(|it| it.is_final);
    let cause =
        if has_final_state { "no run reaches a final state" } else { "it has no final state" };
    let accepts_nothing = |cause: &str| {
        let message = format!("this automaton accepts no word: {cause}");
        Diagnostic::warning(Code::EmptyLanguage, automaton.states[automaton.initial].span, message)
    };
    let Some(stack) = &automaton.stack else {
        return (!reaches_final_state(automaton)).then(|| accepts_nothing(cause));
    };
    let heads = reachable_heads(automaton)?;
    let by_final_state = heads.iter().any(|&(state, _)| automaton.states[state].is_final);
    let by_empty_stack = heads.iter().any(|&(_, top)| top.is_none());
    let (accepts, would_accept, cause, hint) = match stack.acceptance {
        Acceptance::FinalState => (
            by_final_state,
            by_empty_stack,
            cause,
            "it accepts some by empty stack; for that, give `Reading::empty_stack`",
        ),
        Acceptance::EmptyStack => (
            by_empty_stack,
            by_final_state,
            "no run empties its stack",
            "it accepts some by final state; for that, leave out `Reading::empty_stack`",
        ),
    };
    (!accepts).then(|| match pops_what_is_never_there(automaton, stack) {
        _ if would_accept => accepts_nothing(cause).hint(hint),
        Some((transition, symbol)) => {
            let [popped, first] = [symbol, 0].map(|it| quoted(&stack.symbols[it]));
            let cause = format!("it pops {popped}, but its stack starts with {first}");
            let warning = Diagnostic { span: transition.span, ..accepts_nothing(&cause) };
            warning.hint(format!("write {first} for the bottom of the stack"))
        }
        None => accepts_nothing(cause),
    })
}

fn reaches_final_state(automaton: &Automaton) -> bool {
    let mut next = vec![Vec::new(); automaton.states.len()];
    let can_read = |it: &&Transition| !matches!(&it.reads, Label::OneOf(set) if set.is_empty());
    automaton.transitions.iter().filter(can_read).for_each(|it| next[it.from].push(it.to));
    let reached = reachable([automaton.initial], |state, pending| pending.extend(&next[state]));
    reached.into_iter().any(|state| automaton.states[state].is_final)
}

/// A transition that pops a symbol which only those that pop it ever push, such as `z` for `Z`.
fn pops_what_is_never_there<'a>(
    automaton: &'a Automaton,
    stack: &Stack,
) -> Option<(&'a Transition, usize)> {
    let mut can_be_there = vec![false; stack.symbols.len()];
    can_be_there[0] = true;
    for Transition { pops, pushes, .. } in &automaton.transitions {
        pushes.iter().filter(|it| !pops.contains(it)).for_each(|&it| can_be_there[it] = true);
    }
    let mut transitions = automaton.transitions.iter();
    transitions.find_map(|it| Some((it, *it.pops.iter().find(|&&symbol| !can_be_there[symbol])?)))
}

/// A state, and the symbol on top of the stack unless that is empty.
type Head = (usize, Option<usize>);

/// A transition that was taken at `head`. Of what it pushed, `popped` symbols are gone again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    head: Head,
    part: usize,
    popped: usize,
    state: usize,
}

#[derive(Default)]
struct HeadFacts {
    popped_in: Vec<usize>,
    waiting: Vec<Progress>,
}

/// Those whose states are the automaton's own.
fn reachable_heads(automaton: &Automaton) -> Option<Vec<Head>> {
    let parts = automaton.single_pops();
    let mut parts_at: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (at, part) in parts.iter().enumerate() {
        parts_at.entry((part.from, part.pops)).or_default().push(at);
    }
    let first = (automaton.initial, Some(0));
    let mut facts = FxHashMap::from_iter([(first, HeadFacts::default())]);
    let mut new_heads = vec![first];
    let (mut pending, mut seen, mut returns) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for _ in 0..MAX_STEPS {
        if let Some(head) = new_heads.pop() {
            let found = [head, (head.0, None)].into_iter().filter_map(|key| parts_at.get(&key));
            let taken = |&part: &usize| Progress { head, part, popped: 0, state: parts[part].to };
            pending.extend(found.flatten().map(taken));
            continue;
        }
        let Some(progress @ Progress { head, part, popped, state }) = pending.pop() else {
            return Some(facts.into_keys().filter(|it| it.0 < automaton.states.len()).collect());
        };
        if !seen.insert(progress) {
            continue;
        }
        let (part, resumed) =
            (&parts[part], |it: Progress, state| Progress { popped: it.popped + 1, state, ..it });
        let pushes = &automaton.transitions[part.transition].pushes;
        let pushes = if part.is_last { &pushes[..] } else { &[] };
        // A transition that pops nothing leaves the old top under what it pushes.
        let old_top = (part.pops.is_none() && popped == pushes.len()).then_some(head.1);
        let mut reach = |head| {
            facts.entry(head).or_insert_with(|| {
                new_heads.push(head);
                HeadFacts::default()
            });
        };
        if let Some(top) = pushes.get(popped).map(|&it| Some(it)).or(old_top) {
            reach((state, top));
            let inner = facts.get_mut(&(state, top))?;
            inner.waiting.push(progress);
            pending.extend(inner.popped_in.iter().map(|&state| resumed(progress, state)));
        } else if returns.insert((head, state)) {
            if head == first {
                reach((state, None));
            }
            let own = facts.get_mut(&head)?;
            own.popped_in.push(state);
            pending.extend(own.waiting.iter().map(|&it| resumed(it, state)));
        }
    }
    None
}
