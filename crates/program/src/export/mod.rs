//! A checked program as one file in the core language, with the same results.
//!
//! Translation has left two things that the core lacks. A `case` takes only its first match, and
//! `first_match` writes it as rules that do not overlap. `==` becomes rules in `comparisons`, one set
//! for each type, so `copies` says which symbols must be written once for each type too.

mod comparisons;
mod copies;
mod disjoint;
mod first_match;
mod names;
mod rules;
mod writer;

use consfree_syntax::{Diagnostic, quote_name};

use self::writer::{CoreWriter, WriteResult};
use crate::{InstanceId, Program, Sort, Type};

impl Program {
    /// Fails only if the text would be too large to be read again.
    pub fn export(&self) -> Result<String, Diagnostic> {
        let mut writer = CoreWriter::new(self)?;
        self.sorts[1..].iter().try_for_each(|sort| write_sort(&mut writer, sort))?;
        for (id, _) in self.symbols().filter(|(_, symbol)| symbol.helper.is_none()) {
            let copy = writer.copies.namesake(id);
            write_copy(&mut writer, copy)?;
            while let Some(copy) = writer.unwritten_copies.pop_front() {
                write_copy(&mut writer, copy)?;
            }
        }
        while let Some(support) = writer.unwritten_support.pop_front() {
            comparisons::write(&mut writer, support)?;
        }
        Ok(writer.finish())
    }
}

fn write_sort(writer: &mut CoreWriter, sort: &Sort) -> WriteResult {
    let program = writer.program;
    writer.write(&format!("data {}", quote_name(&sort.name)))?;
    let gap = if sort.constructors.len() > 6 { "\n  " } else { " " };
    for (index, &id) in sort.constructors.iter().enumerate() {
        let (constructor, sign) = (&program[id], if index == 0 { '=' } else { '|' });
        writer.place = constructor.span.unwrap_or_default();
        writer.write(&format!("{gap}{sign} {}", quote_name(&constructor.name)))?;
        for &field in &constructor.fields {
            let text = writer.type_text(field);
            let is_product = matches!(program.types[field], Type::Product(..));
            writer.write(&if is_product { format!(" ({text})") } else { format!(" {text}") })?;
        }
    }
    writer.write("\n")
}

fn write_copy(writer: &mut CoreWriter, copy: InstanceId) -> WriteResult {
    let (program, id, ty) = (writer.program, writer.copies.symbol(copy), writer.copies[copy].ty);
    let (symbol, name) = (&program[id], writer.name(copy));
    let is_copied = writer.copies.is_copied(id);
    writer.place = symbol.span;

    let mut about = Vec::new();
    if symbol.helper.is_some() {
        about.push(program.label(id).to_string());
    } else if symbol.is_from_prelude() {
        about.push(format!("the prelude's `{}`", symbol.name.trim_start_matches("Prelude.")));
    } else if is_copied {
        about.push(format!("`{}`", symbol.name));
    }
    if is_copied && symbol.helper.is_none() {
        about.push(format!("at the type `{}`", writer.brief_type(ty)));
    }
    writer.begin(&about.join(" "))?;
    for code in &symbol.allowed {
        writer.write(&format!("-- consfree: allow {}\n", code.name()))?;
    }

    // The signature keeps the type as it was. An alternative that is never taken is left out of
    // the text, and without it a more general type might be inferred.
    if symbol.helper.is_none() && (!is_copied || symbol.signature.is_some()) {
        let text = writer.type_text(if is_copied { ty } else { symbol.ty });
        writer.write(&format!("{name} : {text}\n"))?;
    }
    if symbol.is_first_match() {
        return first_match::write(writer, &name, copy);
    }
    (0..symbol.rules.len()).try_for_each(|index| rules::write(writer, &name, copy, index, &[]))
}
