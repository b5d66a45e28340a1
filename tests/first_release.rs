//! Written against the API of the first release. It must compile and pass, unchanged, for ever.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use consfree::{
    Classification, Closures, Diagnostic, Engine, Error, Limit, Options, Outcome, Program, Query,
    SpaceBound, TimeBound,
};

fn is_shareable<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(_: &T) {}

fn is_data<T: Clone + Eq + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>(value: &T) {
    assert_eq!(value.clone(), *value);
}

#[test]
fn a_program_is_loaded_classified_and_run() -> Result<(), Box<dyn std::error::Error + Send + Sync>>
{
    let program = Program::load(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/palindrome.cf"))?;
    let class: Classification = program.classify();
    let Classification { deterministic, data_order, arrow_depth, unary_variables, .. } = class;
    assert_eq!((deterministic, data_order, arrow_depth, unary_variables), (true, 0u32, 0u32, true));
    let (time, space): (TimeBound, Option<SpaceBound>) = (class.time_bound, class.space_bound);
    assert_eq!((time.level, time.to_string(), time.max(time)), (0u32, "P".to_owned(), time));
    assert!(HashSet::from([(time, SpaceBound::L)]).contains(&(time, space.unwrap())));
    assert_eq!(SpaceBound::NL.to_string(), "NL");
    is_data(&class);

    let mut options = Options::default();
    assert_eq!((options.engine, options.closures), (Engine::default(), Closures::default()));
    (options.timeout, options.max_memory) = (Some(Duration::from_secs(600)), Some(1u64 << 30));
    let first: Outcome = program.run(&Query::word("1, 1"), &options)?;
    for engine in [Engine::Demand, Engine::Exhaustive, Engine::Reducer] {
        for closures in [Closures::Auto, Closures::Name, Closures::Graph] {
            (options.engine, options.closures) = (engine, closures);
            assert_eq!(
                program.run(&Query::term("start [true, true]").clone(), &options.clone())?,
                first
            );
        }
    }
    is_data(&first);
    is_shareable(&(program, options, Query::word("")));
    assert_eq!((first.accepted(), first.limit), (Some(true), None));
    let results: Vec<String> = first.results;
    assert_eq!(results, ["true"]);
    Ok(())
}

#[test]
fn a_limit_leaves_the_answer_unknown() {
    let program = Program::parse("start cs -> start cs").unwrap();
    let mut options = Options::default();
    (options.engine, options.timeout) = (Engine::Reducer, Some(Duration::ZERO));
    let outcome = program.run(&Query::word("1"), &options).unwrap();
    assert_eq!((outcome.accepted(), outcome.limit), (None, Some(Limit::Time)));
    let limits = [Limit::Time, Limit::Memory, Limit::Depth, Limit::Interrupted];
    assert_eq!(limits.map(|limit| limit as u8), [0, 1, 2, 3]);
}

#[test]
fn an_error_has_located_diagnostics() {
    let error: Error = Program::parse("\nf x -> [x]").unwrap_err();
    let [fault]: &[Diagnostic] = error.diagnostics() else { panic!("{error}") };
    assert_eq!((fault.code(), fault.line(), fault.column()), ("not-cons-free", Some(2), Some(8)));
    assert!((&error as &dyn Display).to_string().contains(fault.message()));
    is_shareable(&(error.clone(), fault.clone()));
}
