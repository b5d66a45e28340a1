//! Closures by name, as compound terms, and the clauses that apply them.

use super::syntax::Expr;
use super::writer::ClauseWriter;

pub(super) fn closure(writer: &mut ClauseWriter, stem: &str, arguments: &[Expr]) -> Expr {
    writer.compound(&format!("closure{}_{stem}", arguments.len()), arguments)
}

/// The clauses that apply a symbol's closures, which hold from `fewest` to `arity - 1` arguments.
/// `applied(F, X)` demands an application, and `apply(F, X, R)` has its results.
pub(super) fn write_applications(
    writer: &mut ClauseWriter,
    stem: &str,
    fewest: usize,
    arity: usize,
) {
    let arguments: Vec<Expr> = (0..arity).map(|_| writer.variable("A").into()).collect();
    for count in fewest..arity {
        let mut columns =
            vec![closure(writer, stem, &arguments[..count]), arguments[count].clone()];
        let mut body = vec![writer.atom("applied", &columns)];
        if count + 1 < arity {
            columns.push(closure(writer, stem, &arguments[..=count]));
        } else {
            writer.clause(&format!("call_{stem}"), &arguments, &body);
            columns.push(writer.variable("R").into());
            let with_result = [&arguments, &columns[2..]].concat();
            body.push(writer.atom(&format!("result_{stem}"), &with_result));
        }
        writer.clause("apply", &columns, &body);
    }
}
