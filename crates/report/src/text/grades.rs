//! A class's grades: a table, and then what each group needs to hear.

use std::io::{self, Write};

use consfree_analysis::{Exercise, Grade};
use consfree_base::Numbering;
use consfree_base::wording::{counted, visible};

use crate::grades::{remarks, sections, shown_score, summary, terms};

pub fn write(out: &mut dyn Write, exercise: &Exercise, grades: &[Grade]) -> io::Result<()> {
    let name = |grade: &Grade| visible(&grade.file.to_string_lossy());
    writeln!(out, "Against {}, {}:\n", exercise.model().name(), terms(exercise))?;
    writeln!(out, "verdict   score  group  file")?;
    for grade in grades {
        let score = grade.score.map_or("-".to_owned(), |it| shown_score(it, exercise.points()));
        let group = grade.group.map_or("-".to_owned(), |it| it.to_string());
        writeln!(out, "{:<7}  {score:>6}  {group:>5}  {}", grade.verdict.to_string(), name(grade))?;
    }
    for section in sections(grades) {
        writeln!(out, "\n{} ({})", section.title(), counted(section.members.len(), "submission"))?;
        section.feedback().iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        // After Ctrl-C, hundreds have the same remark.
        let (mut texts, mut names) = (Numbering::default(), Vec::new());
        for grade in section.members {
            let at = texts.number(remarks(grade)) as usize;
            names.resize(texts.items.len(), Vec::new());
            names[at].push(name(grade));
        }
        for (remarks, names) in texts.items.iter().zip(names).filter(|it| !it.0.is_empty()) {
            writeln!(out, "  {}\n    {}", names.join("\n  "), remarks.join("\n    "))?;
        }
    }
    writeln!(out, "\n{}", summary(grades))
}
