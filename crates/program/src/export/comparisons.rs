//! Rules that compare values, in place of `==`.
//!
//! ```text
//! equal_bool false false -> true        equal_bool false true -> false        and so on
//! ```
//!
//! A rule for each two constructors is quadratic, so in a large sort each constructor gets a number
//! in binary, and the numbers are compared.

use super::writer::{CoreWriter, Support, WriteResult, all_of};
use crate::core::rule::DataHead;
use crate::{ConstructorId, SortId, Type, TypeId};

/// The most constructors that are told apart by patterns alone.
const FEW: usize = 4;

pub(super) fn write(writer: &mut CoreWriter, support: Support) -> WriteResult {
    let name = writer.support(support);
    match support {
        Support::Equal(ty) => equality(writer, &name, ty),
        Support::Is(constructor) => recogniser(writer, &name, constructor),
        Support::Number(sort) => numbering(writer, &name, sort),
        Support::NoResult => {
            writer.begin("what is left when no guard holds: no rule matches `false`")?;
            writer.write(&format!("{name} true -> {name} false  -- consfree: allow no-result\n"))
        }
    }
}

/// One way to build a value, with the types of its parts.
type Variant = (DataHead, Vec<TypeId>);

fn equality(writer: &mut CoreWriter, name: &str, ty: TypeId) -> WriteResult {
    let types = writer.copies.types();
    let shape = types[ty];
    let variants: Vec<Variant> = match shape {
        Type::Product(left, right) => vec![(DataHead::Pair, vec![left, right])],
        _ => (writer.program.variants(types, ty).into_iter())
            .map(|(id, fields)| (DataHead::Constructor(id), fields))
            .collect(),
    };
    writer.begin(&format!("`==` at the type `{}`", writer.brief_type(ty)))?;
    match shape {
        Type::Sort(sort) if variants.len() > FEW => by_numbers(writer, name, sort, &variants),
        _ if variants.is_empty() => {
            let sort = writer.type_text(ty);
            writer.write(&format!("{name} : {sort} => {sort} => bool\n{name} _ _ -> true\n"))
        }
        _ => variants.iter().try_for_each(|left| {
            variants.iter().try_for_each(|right| {
                if left.0 == right.0 {
                    return same_parts(writer, name, left);
                }
                let [left, right] = [left, right].map(|it| blank(writer, it.0, it.1.len()));
                writer.write(&format!("{name} {left} {right} -> false\n"))
            })
        }),
    }
}

fn by_numbers(
    writer: &mut CoreWriter,
    name: &str,
    sort: SortId,
    variants: &[Variant],
) -> WriteResult {
    let number = writer.support(Support::Number(sort));
    let same_bits = writer.support(Support::Equal(TypeId::LIST));
    let has_fields = variants.iter().any(|(_, fields)| !fields.is_empty());
    let fields = has_fields.then(|| writer.names.symbol(&format!("{name}_fields")));
    writer.names.begin_rule();
    let [x, y] = ["x", "y"].map(|it| writer.names.variable(it));
    let mut tests = vec![format!("{same_bits} ({number} {x}) ({number} {y})")];
    tests.extend(fields.iter().map(|fields| format!("{fields} {x} {y}")));
    writer.write(&format!("{name} {x} {y} -> {}\n", all_of(&tests)))?;
    let Some(fields) = fields else { return Ok(()) };
    writer.begin("the same, for two values with one constructor")?;
    variants.iter().try_for_each(|variant| same_parts(writer, &fields, variant))
}

/// The rule for two values of one variant.
fn same_parts(writer: &mut CoreWriter, name: &str, (head, fields): &Variant) -> WriteResult {
    let comparers: Vec<_> = fields.iter().map(|&ty| writer.support(Support::Equal(ty))).collect();
    writer.names.begin_rule();
    let [xs, ys] = ["x", "y"].map(|it| writer.names.variables(it, fields.len()));
    let test = |at: usize| format!("{} {} {}", comparers[at], xs[at], ys[at]);
    let tests: Vec<_> = (0..fields.len()).map(test).collect();
    let [left, right] = [&xs, &ys].map(|parts| writer.built(*head, parts));
    writer.write(&format!("{name} {left} {right} -> {}\n", all_of(&tests)))
}

fn recogniser(writer: &mut CoreWriter, name: &str, wanted: ConstructorId) -> WriteResult {
    let program = writer.program;
    let all = program.siblings(wanted);
    writer.begin("")?;
    match program.types[program[wanted].result] {
        Type::Sort(sort) if all.len() > FEW => {
            let number = writer.support(Support::Number(sort));
            let same_bits = writer.support(Support::Equal(TypeId::LIST));
            let own = bits(all.partition_point(|&it| it < wanted), all.len());
            writer.names.begin_rule();
            let x = writer.names.variable("x");
            writer.write(&format!("{name} {x} -> {same_bits} ({number} {x}) {own}\n"))
        }
        _ => all.iter().try_for_each(|&id| {
            let pattern = blank(writer, DataHead::Constructor(id), program[id].fields.len());
            writer.write(&format!("{name} {pattern} -> {}\n", id == wanted))
        }),
    }
}

fn numbering(writer: &mut CoreWriter, name: &str, sort: SortId) -> WriteResult {
    let program = writer.program;
    let all = &program[sort].constructors;
    writer.begin("each constructor's number in binary, the lowest bit first")?;
    all.iter().enumerate().try_for_each(|(number, &id)| {
        let pattern = blank(writer, DataHead::Constructor(id), program[id].fields.len());
        writer.write(&format!("{name} {pattern} -> {}\n", bits(number, all.len())))
    })
}

fn bits(number: usize, count: usize) -> String {
    let places = 0..count.next_power_of_two().ilog2();
    format!("{:?}", Vec::from_iter(places.map(|place| number >> place & 1 == 1)))
}

fn blank(writer: &CoreWriter, head: DataHead, parts: usize) -> String {
    writer.built(head, &vec!["_".to_owned(); parts])
}
