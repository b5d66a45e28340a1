//! Each job of the library, on 32 bits and one thread, and without files.

use std::num::NonZeroUsize;
use std::time::Duration;

use consfree::*;

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../../../fixtures/", $name))
    };
}

pub fn all() -> Result<(), Error> {
    let mut options = Options::default();
    // Threads that are asked for, and cannot be had, must do no harm.
    (options.jobs, options.stats) = (NonZeroUsize::new(4), true);
    let dyck = Program::parse(fixture!("dyck.cf"))?;
    assert_eq!(dyck.check().class.to_string(), "P");
    one_word(&dyck, &options)?;
    all_words(&dyck, &options)?;
    every_length(&dyck, &options)?;
    notations(&options)?;
    limits()?;

    let machine = Machine::parse(fixture!("machines/palindrome.txt"), &Conventions::default())?;
    let check = machine.check(&Bound::parse("(n+2)^2")?, Counter::default(), 6, &options)?;
    assert_eq!((check.length, check.findings), (6, Vec::new()));
    assert!(
        Program::parse_as("even.ari", fixture!("rewriting/even.ari"))?.convert()?.contains("even")
    );
    assert_eq!(Program::load("dyck.cf").unwrap_err().diagnostics()[0].code(), "io");
    assert!(!run_suites(&["fixtures"], &SuiteOptions::default(), &options)[0].cases[0].passed());
    Ok(())
}

fn one_word(dyck: &Program, options: &Options) -> Result<(), Error> {
    let word = Query::word("1100");
    for engine in [Engine::Demand, Engine::Exhaustive, Engine::Reducer] {
        let mut options = options.clone();
        options.engine = engine;
        assert_eq!(dyck.run_any(&word, &options)?.accepted(), Some(true));
    }
    let mut json = Vec::new();
    json::write_proof(&mut json, &dyck.explain(&word, None, options)?.proof.unwrap()).unwrap();
    let proof = SavedProof::parse(str::from_utf8(&json).unwrap())?;
    assert_eq!(dyck.verify(&proof, options).valid, Some(true));
    assert!(dyck.facts(&word, options)?.calls().any(|it| it.call.function() == "start"));
    assert_eq!(dyck.rounds(&word, options)?.unwrap().confirmations().len(), 6);
    let certificate = dyck.certify(&Query::word("101"), options)?.unwrap();
    assert_eq!(dyck.verify_evidence(&certificate.into(), options).results.unwrap(), ["false"]);
    assert_eq!(dyck.runner("start", options)?.run("10")?.accepted(), Some(true));
    assert!(dyck.lower(&word, Dialect::Clingo, options)?.unwrap().text.contains("accepted"));

    // Natively, a race this long gives closures by graph a thread.
    let long =
        Program::parse(fixture!("nest2.cf"))?.run(&Query::word(&"10".repeat(500)), options)?;
    let winner = long.stats().unwrap().races[0].winner.clone().unwrap();
    assert!(long.is_complete() && winner.closures == "graph" && winner.work > 1 << 15);
    let nested = format!("start w -> {}true{}", "not (not (".repeat(100), "))".repeat(100));
    assert_eq!(Program::parse(&nested)?.run(&word, options)?.results, ["true"]);
    Ok(())
}

fn all_words(dyck: &Program, options: &Options) -> Result<(), Error> {
    // The Catalan numbers C(5) and C(24).
    for (method, length, count) in
        [(Method::Enumerate, 10, 42), (Method::Auto, 48, 1_289_904_147_324)]
    {
        let mut options = options.clone();
        options.method = method;
        assert_eq!(dyck.accepts(&Survey::words(length..=length), &options)?.count().count, count);
    }
    let (parity, any) =
        (Program::parse(fixture!("parity.cf"))?, Program::parse("start w -> or w")?);
    assert_eq!(parity.automaton(None, None, options)?.automaton.unwrap().states(), 2);
    let survey = Survey::words(1..=40);
    let found = parity.accepts(&survey, options)?.compare(&any.accepts(&survey, options)?)?;
    assert_eq!(found.difference.unwrap().input, "0");
    Ok(())
}

fn every_length(dyck: &Program, options: &Options) -> Result<(), Error> {
    let found = dyck.describe(None, None, 16, options)?;
    assert_eq!((found.family, found.finite), (Some(Family::ContextFree), Some(false)));
    let grammar = Program::parse_as("dyck.cfg", &dyck.grammar(None, None, options)?.text.unwrap())?;
    let found = grammar.subset_of(&Program::load("re:(10)*")?, None, None, options)?;
    assert_eq!(found.difference.unwrap().input, "1100");
    let ending = Program::parse("start w -> suffix w == \"011\"")?;
    assert_eq!(ending.expression(None, None, options)?.text.unwrap(), "(0|1)*011\n");
    Ok(())
}

fn notations(options: &Options) -> Result<(), Error> {
    let automaton = Program::parse_as("abb.jff", fixture!("notations/abb.jff"))?;
    let (expression, survey) = (Program::load("re:(a|b)*bb")?, Survey::words(0..=8));
    let found =
        automaton.accepts(&survey, options)?.compare(&expression.accepts(&survey, options)?)?;
    assert_eq!(found.difference.unwrap().input, "bb");
    let grammar = Program::parse_as("sums.cfg", fixture!("notations/sums.cfg"))?;
    let proof = grammar.explain(&Query::word("id+id"), None, options)?.proof.unwrap();
    assert!(proof.parse_tree().is_some());
    let exercise = Exercise::load("re:(a|b)*abb", &GradeOptions::default(), options)?;
    let grade = exercise.grade(&["re:(a|b)*bb"], options).next().unwrap();
    assert_eq!(grade.false_accept.unwrap(), "bb");
    Ok(())
}

fn limits() -> Result<(), Error> {
    let (endless, word) = (Program::parse(fixture!("nest.cf"))?, Query::word("1"));
    let mut options = Options::default();
    assert_eq!(options.memory_limit(), 1 << 30);
    (options.closures, options.timeout) = (Closures::Name, Some(Duration::from_millis(20)));
    assert_eq!(endless.run(&word, &options)?.limit, Some(Limit::Time));
    (options.timeout, options.max_memory) = (None, Some(1 << 20));
    assert_eq!(endless.run(&word, &options)?.limit, Some(Limit::Memory));
    Ok(())
}
