//! A rewriting system as a module that can stand beside the built-in names of a `.cf` file.

use consfree_syntax::tree::{BuiltIns, Declaration, Module, Namespace};
use rustc_hash::FxHashSet;

/// A name that clashed with a built-in one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub namespace: Namespace,
    pub from: &'static str,
    pub to: String,
}

/// Primes each name that a `.cf` file has built in. A sort `bool` of just `true` and `false`
/// becomes the built-in one instead, so that acceptance keeps its meaning.
pub fn convert(module: &mut Module) -> Vec<Renaming> {
    if std::mem::replace(&mut module.built_ins, BuiltIns::Cf) == BuiltIns::Cf {
        return Vec::new();
    }
    let mut clashes = vec![(Namespace::Types, "list")];
    match module.declarations.iter().position(|it| is_plain_bool(module, it)) {
        Some(at) => drop(module.declarations.remove(at)),
        None => clashes.extend([
            (Namespace::Types, "bool"),
            (Namespace::Terms, "true"),
            (Namespace::Terms, "false"),
        ]),
    }
    clashes.into_iter().filter_map(|(namespace, from)| rename(module, namespace, from)).collect()
}

fn is_plain_bool(module: &Module, declaration: &Declaration) -> bool {
    let Declaration::Data { name, constructors } = declaration else { return false };
    let has = |wanted: &str| {
        constructors.iter().any(|it| &module.tree[it.name.name] == wanted && it.fields.is_empty())
    };
    &module.tree[name.name] == "bool" && constructors.len() == 2 && has("true") && has("false")
}

fn rename(module: &mut Module, namespace: Namespace, from: &'static str) -> Option<Renaming> {
    let used: FxHashSet<_> = module.names_mut(namespace).into_iter().map(|name| *name).collect();
    let old = Some(module.tree.intern(from)).filter(|old| used.contains(old))?;
    let mut to = format!("{from}'");
    while used.contains(&module.tree.intern(&to)) {
        to.push('\'');
    }
    let new = module.tree.intern(&to);
    for name in module.names_mut(namespace).into_iter().filter(|name| **name == old) {
        *name = new;
    }
    Some(Renaming { namespace, from, to })
}
