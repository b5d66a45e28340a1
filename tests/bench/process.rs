//! The time and peak memory of a process.

use std::fmt;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// `consfree`'s exit code when a limit stops it.
const LIMIT: i32 = 3;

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

fn once(command: &mut Command) -> Measured {
    let started = Instant::now();
    let spawned = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut output = String::new();
    child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
    let usage = child.wait4().unwrap();
    let seconds = started.elapsed().as_secs_f64();
    assert!(matches!(usage.status.code(), Some(0 | LIMIT)), "{command:?}: {}", usage.status);
    let mebibytes = usage.rusage.maxrss as f64 / f64::from(1 << 20);
    Measured { seconds, mebibytes, output, has_finished: usage.status.success() }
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
