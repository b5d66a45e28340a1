//! Grades many submissions in parallel, so that none can hold up or harm the others.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use consfree_base::Limit;
use consfree_host::clock::Stopwatch;
use consfree_host::threads::{Workers, detached};

use super::examination::Examination;
use super::exercise::Exercise;
use super::findings::Findings;
use super::folder::{Submission, submissions};
use super::groups::Groups;
use super::report::Grade;
use crate::engine::{Listener, Options, Progress, Stop};
use crate::suite::DEFAULT_TIMEOUT;

/// The default for each submission. Homework needs far less, and a run on two cores stays under 1 GiB.
const DEFAULT_MEMORY: u64 = 384 << 20;
/// How long an examination has to end by itself after a limit. Reading a file cannot be interrupted.
const GRACE: Duration = Duration::from_secs(1);

/// What all workers share.
struct Marking {
    exercise: Exercise,
    /// Its limits are for each submission.
    options: Options,
    listener: Listener<Progress>,
    total: u64,
    done: AtomicU64,
}

impl Exercise {
    /// Grades each file, and each file under each folder, in parallel and in the order of their paths.
    ///
    /// The limits in `options` are for each submission: by default 30 seconds and 384 MiB. Once the
    /// work is cancelled, the submissions that are left are unknown.
    pub fn grade<P: AsRef<Path>>(
        &self,
        paths: &[P],
        options: &Options,
    ) -> impl Iterator<Item = Grade> + use<P> {
        let workers = Workers::new(options.jobs);
        let share = options.memory_limit() / workers.count() as u64;
        let for_each = Options {
            timeout: options.timeout.or(Some(DEFAULT_TIMEOUT)),
            max_memory: options.max_memory.or(Some(share.min(DEFAULT_MEMORY))),
            jobs: Some(NonZeroUsize::MIN),
            listener: Listener::NONE,
            ..options.clone()
        };
        let submissions = submissions(paths, &self.0, &workers, &for_each.budget());
        let mut groups = Groups::new(self.0.rubric.min_length, for_each.clone());
        let class = Arc::new(Marking {
            exercise: self.clone(),
            options: for_each,
            listener: options.listener.clone(),
            total: submissions.len() as u64,
            done: AtomicU64::new(0),
        });
        class.listener.tell(&Progress::Submissions { done: 0, total: class.total });
        // The workers hold the class weakly, so they stop once the caller drops the iterator.
        let weak = Arc::downgrade(&class);
        let examine = Arc::new(move |submission| Some(weak.upgrade()?.findings(submission)));
        workers.stream(submissions, &examine).flatten().map(move |mut findings| {
            let _kept_alive = (&class, &workers);
            let signature = findings.signature();
            findings.grade.group = signature.map(|it| groups.number(it, findings.automaton));
            findings.grade
        })
    }
}

impl Marking {
    fn findings(&self, Submission { path, refusal }: Submission) -> Findings {
        let mut findings = Findings::new(&path);
        match (refusal, self.options.cancel.reason()) {
            (Some(error), _) => findings.refuse(&error),
            (None, Some(limit)) => findings.stop(Stop::new(limit, &self.options)),
            (None, None) => findings = self.examine(findings),
        }
        findings.conclude(&self.exercise.0.rubric);
        let done = self.done.fetch_add(1, Relaxed) + 1;
        self.listener.tell(&Progress::Submissions { done, total: self.total });
        findings
    }

    /// The examination has a thread of its own, which is left behind if it overruns its time.
    fn examine(&self, blank: Findings) -> Findings {
        let (exercise, options, budget) =
            (self.exercise.clone(), self.options.clone(), self.options.budget());
        let (own_budget, findings) = (budget.clone(), blank.clone());
        // Each message has the findings so far, and whether they are final.
        let work = move |send: &dyn Fn((Findings, bool))| {
            let send_so_far = &|findings: &Findings| send((findings.clone(), false));
            let (reference, options, budget) = (&*exercise.0, &options, &own_budget);
            send((Examination { reference, options, budget, findings, send_so_far }.run(), true));
        };
        let mut overrun = None;
        let must_end = || {
            budget.check(0).is_err()
                && overrun.get_or_insert_with(Stopwatch::start).elapsed() > GRACE
        };
        let (mut findings, has_ended) = detached(work, must_end).last().unwrap_or((blank, false));
        if !has_ended {
            findings.stop(Stop::within(&budget, budget.check(0).err().unwrap_or(Limit::Time)));
        }
        findings
    }
}
