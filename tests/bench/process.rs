//! The time and peak memory of a process.

use std::fmt;
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// `consfree`'s exit codes for a negative verdict, and when a limit stops it.
const NEGATIVE: i32 = 1;
const LIMIT: i32 = 3;
const GO_BETWEEN: &str = "--measure";

pub struct Measured {
    pub seconds: f64,
    pub mebibytes: f64,
    pub output: String,
    pub has_finished: bool,
}

/// The run with the median time; or the first, if a limit stops it.
pub fn measure(command: &mut Command, runs: usize) -> Measured {
    let mut all = vec![once(command)];
    while all[0].has_finished && all.len() < runs {
        all.push(once(command));
    }
    all.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    all.swap_remove(all.len() / 2)
}

fn once(command: &Command) -> Measured {
    let mut go_between = Command::new(std::env::current_exe().unwrap());
    go_between.arg(GO_BETWEEN).arg(command.get_program()).args(command.get_args());
    if let Some(folder) = command.get_current_dir() {
        go_between.current_dir(folder);
    }
    let Output { status, stdout, stderr } = go_between.output().unwrap();
    let report = String::from_utf8(stderr).unwrap();
    // A peer that fails exits with 1 too, but only `grade` gives its answer so.
    let is_graded = status.code() == Some(NEGATIVE) && command.get_args().any(|it| it == "grade");
    assert!(
        is_graded || matches!(status.code(), Some(0 | LIMIT)),
        "{command:?}: {status} {report}"
    );
    let (seconds, bytes) = report.split_once(' ').unwrap();
    Measured {
        seconds: seconds.parse().unwrap(),
        mebibytes: bytes.parse::<f64>().unwrap() / f64::from(1 << 20),
        output: String::from_utf8(stdout).unwrap(),
        has_finished: is_graded || status.success(),
    }
}

/// A child's peak memory is never less than its parent's was, and the benchmark holds large inputs.
/// So a fresh copy of it starts each command. If this process is such a copy, it does that and exits.
pub fn act_as_go_between() {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let [flag, program, rest @ ..] = &arguments[..] else { return };
    if flag == GO_BETWEEN {
        let started = Instant::now();
        let usage = Command::new(program)
            .args(rest)
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
            .wait4()
            .unwrap();
        eprint!("{} {}", started.elapsed().as_secs_f64(), usage.rusage.maxrss);
        std::process::exit(usage.status.code().unwrap_or(1));
    }
}

impl Measured {
    pub fn time(&self) -> String {
        match self.seconds {
            _ if !self.has_finished => "stopped".to_owned(),
            seconds if seconds < 1.0 => format!("{:.0} ms", seconds * 1000.0),
            seconds => format!("{seconds:.1} s"),
        }
    }
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, {:.0} MiB", self.time(), self.mebibytes)
    }
}
