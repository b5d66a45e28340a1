//! A rewriting system has the same results in both formats, and after `convert`.

use consfree_program::Program;
use consfree_rewriting::{convert, read_ari, read_wst};
use consfree_syntax::tree::Namespace;
use consfree_syntax::{print_module, quote_name};

use crate::dice::{Dice, for_all};
use crate::subject::{Answer, checked};

type Symbol = (&'static str, usize);

/// Most of these mean something else in a `.cf` file.
const NAMES: [&str; 12] =
    ["true", "false", "if", "::", "0", "true'", "list", "_", "`", "+", "data", "[]"];
const CONSTRUCTORS: usize = 4;

#[derive(Clone)]
struct Term(&'static str, Vec<Term>);

impl Term {
    fn write(&self, node: &dyn Fn(&str, Vec<String>) -> String) -> String {
        node(self.0, self.1.iter().map(|argument| argument.write(node)).collect())
    }

    fn ari(&self) -> String {
        self.write(&|head, arguments| format!("(|{head}| {})", arguments.join(" ")))
    }

    fn wst(&self) -> String {
        self.write(&|head, arguments| format!("{head}({})", arguments.join(", ")))
    }

    fn cf(&self, rename: &dyn Fn(&str) -> String) -> String {
        self.write(&|head, arguments| {
            format!("({} {})", quote_name(&rename(head)), arguments.join(" "))
        })
    }
}

fn applied((name, arity): Symbol, argument: impl FnMut() -> Term) -> Term {
    Term(name, std::iter::repeat_with(argument).take(arity).collect())
}

fn data(dice: &mut Dice, constructors: &[Symbol], depth: usize) -> Term {
    let choices = if depth == 0 { &constructors[..2] } else { constructors };
    applied(dice.pick(choices), || data(dice, constructors, depth - 1))
}

fn rule(dice: &mut Dice, symbols: &[Symbol], head: Symbol) -> [Term; 2] {
    let (constructors, defined) = symbols.split_at(CONSTRUCTORS);
    let (mut variables, mut reusable) = (["x", "y", "z", "w"].into_iter(), Vec::new());
    let left = applied(head, || {
        let mut variable = || Term(variables.next().unwrap(), Vec::new());
        let pattern =
            if dice.one_in(2) { applied(dice.pick(constructors), variable) } else { variable() };
        reusable.extend(pattern.1.iter().chain([&pattern]).cloned());
        pattern
    });
    reusable.push(data(dice, constructors, 1));
    let is_call = dice.one_in(2);
    [
        left,
        if is_call {
            applied(dice.pick(defined), || dice.pick(&reusable))
        } else {
            dice.pick(&reusable)
        },
    ]
}

#[test]
fn both_formats_and_the_converted_program_have_the_same_results() {
    for_all(500, |dice, coverage| {
        let mut names = NAMES;
        dice.shuffle(&mut names);
        let symbols: Vec<Symbol> = names.into_iter().zip([0, 0, 1, 2, 1, 2]).collect();
        let heads = symbols[CONSTRUCTORS..].iter().cycle().take(5);
        let rules: Vec<_> = heads.map(|&head| rule(dice, &symbols, head)).collect();
        let query = applied(dice.pick(&symbols[CONSTRUCTORS..]), || {
            data(dice, &symbols[..CONSTRUCTORS], 2)
        });

        let (mut ari, mut signature, mut wst) =
            ("(format TRS)\n".to_owned(), String::new(), String::new());
        for (name, arity) in &symbols {
            ari += &format!("(fun |{name}| {arity})\n");
            signature += &format!("({name} {arity})");
        }
        for [left, right] in &rules {
            ari += &format!("(rule {} {})\n", left.ari(), right.ari());
            wst += &format!("{} -> {}\n", left.wst(), right.wst());
        }
        let wst = format!("(VAR x y z w) (SIG {signature}) (RULES {wst})");
        let [mut module, other] = [read_ari(&ari), read_wst(&wst)].map(|read| read.unwrap().0);
        let term = query.cf(&str::to_owned);
        let [results, in_wst] =
            [&module, &other].map(|it| Answer::of(&Program::check(it).unwrap(), &term));
        assert_eq!(results, in_wst, "{term} in\n{ari}\n{wst}");

        let renamings = convert(&mut module);
        let rename = |name: &str| {
            let renaming =
                renamings.iter().find(|it| it.namespace == Namespace::Terms && it.from == name);
            renaming.map_or(name.to_owned(), |it| it.to.clone())
        };
        let renamed = |result: &String| -> String {
            let ends_name = |c| " ()".contains(c);
            let pieces = result
                .split_inclusive(ends_name)
                .map(|it| it.split_at(it.trim_end_matches(ends_name).len()));
            pieces.map(|(name, after)| rename(name) + after).collect()
        };
        let converted = Answer::of(&checked(&print_module(&module)), &query.cf(&rename));
        assert_eq!(converted, results.iter().map(renamed).collect(), "{term} in\n{ari}");
        coverage.note("renamed results", converted != results);
        coverage.note("several results", results.len() > 1);
    })
    .require(&[("renamed results", 10), ("several results", 10)]);
}
