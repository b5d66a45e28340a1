//! The library's hints name its own items. On the command line they name flags.

use consfree_analysis::Diagnostic;
use consfree_analysis::internal::rewrite_hint;

const FLAGS: &[(&str, &str)] = &[
    ("`CheckOptions::all`", "`--all`"),
    ("`Conventions::accept`", "`--accept`"),
    ("`Conventions::alphabet`", "`--alphabet A,B,...`"),
    ("`Conventions::bits`", "`--bits A,B`"),
    ("`Conventions::duplicates`", "`--duplicates first|last`"),
    ("`Conventions::start = ", "`--start "),
    ("`Conventions::start`", "`--start`"),
    ("`Engine::Exhaustive`", "`--engine exhaustive`"),
    ("`GradeOptions::max_length`", "`--max-length`"),
    ("`Machine::compile`", "`consfree from-tm`"),
    ("`Options::max_depth`", "`--max-depth`"),
    ("`Options::max_memory`", "`--max-memory`"),
    ("`Options::max_steps`", "`--max-steps`"),
    ("`Options::stats`", "`--stats`, on `run` or `accepts`,"),
    ("`Options::timeout`", "`--timeout`"),
    ("`Program::convert`", "`consfree convert`"),
    ("`Program::load`", "any other command, such as `consfree check`"),
    ("`Query::term`", "`--term`"),
    ("`Query::with_entry`", "`--entry`"),
    ("`Reading::alphabet`", "`--alphabet A,B,...`"),
    ("`Reading::empty_stack`", "`--empty-stack`"),
    ("`Survey::data`", "`accepts --max-size`"),
    ("`Survey::words(0..=20)`", "`--max-length 20`"),
    ("`Survey::words`", "`--max-length N`"),
    ("`Survey::result`", "`--result VALUE`"),
    ("`json::write_certificate`", "`certify`"),
    ("`json::write_proof`", "`explain --json`"),
];

pub(crate) fn with_flags(diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
    let translate = |hint: &str| {
        FLAGS.iter().fold(hint.to_owned(), |hint, (item, flag)| hint.replace(item, flag))
    };
    diagnostics.iter().map(|diagnostic| rewrite_hint(diagnostic, translate)).collect()
}
