//! Runs the binary in a folder of its own, which starts with a copy of the fixtures.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A `PATH` on which `consfree` is the binary under test.
pub fn search_path() -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_consfree")).parent().unwrap();
    format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap())
}

pub struct User(TempDir);

impl User {
    pub fn new() -> Self {
        let (user, fixtures) = (Self(TempDir::new().unwrap()), Path::new(ROOT).join("fixtures"));
        let entries = WalkDir::new(&fixtures).into_iter().map(Result::unwrap);
        for file in entries.filter(|entry| entry.file_type().is_file()) {
            user.write(
                file.path().strip_prefix(&fixtures).unwrap(),
                fs::read(file.path()).unwrap(),
            );
        }
        user
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at spaces, except within single quotes.
    pub fn command(&self, line: &str) -> Command {
        let pieces = line.split('\'').enumerate();
        let words =
            pieces.flat_map(
                |(at, it)| if at % 2 == 1 { vec![it] } else { it.split_whitespace().collect() },
            );
        let mut command = Command::new(env!("CARGO_BIN_EXE_consfree"));
        command.args(words).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(self.command(line))
    }

    pub fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut child = self.command(line).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Ran::new(line.to_owned(), child.wait_with_output().unwrap())
    }

    /// Runs a shell script in which `$0` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_consfree")]).current_dir(self.0.path());
        Ran::of(command)
    }

    /// The commands that `--help` lists, apart from `help`.
    pub fn commands(&self) -> Vec<String> {
        let help = self.run("--help").exits(0).stdout;
        let rows = help.lines().skip_while(|&line| line != "Commands:").skip(1);
        let rows = rows.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
        let names = rows.filter_map(|line| line.split_whitespace().next());
        names.filter(|&name| name != "help").map(String::from).collect()
    }

    /// The results of a `run` that finishes.
    pub fn results(&self, query: &str) -> Value {
        self.run(&format!("run {query} --json")).exits(0).json()["results"].take()
    }
}

pub struct Ran {
    line: String,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(mut command: Command) -> Self {
        let output = command.output().unwrap();
        Self::after(&command, output)
    }

    pub fn after(command: &Command, output: Output) -> Self {
        let words: Vec<_> = command.get_args().map(|word| word.to_string_lossy()).collect();
        Self::new(words.join(" "), output)
    }

    pub fn new(line: String, output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { line, code: output.status.code(), stdout, stderr }
    }

    fn report(&self) -> String {
        format!("`{:.200}` printed\n{:.2000}\n{:.2000}", self.line, self.stdout, self.stderr)
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.report());
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} on stdout: {}", self.report());
        self
    }

    #[track_caller]
    pub fn warns(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} on stderr: {}", self.report());
        self
    }

    /// Standard output, which must be one document that satisfies its schema in `specs/`.
    #[track_caller]
    pub fn json(&self) -> Value {
        self.document(&self.stdout)
    }

    /// The same for each of its lines.
    #[track_caller]
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| self.document(line)).collect()
    }

    #[track_caller]
    fn document(&self, text: &str) -> Value {
        let document = serde_json::from_str(text).unwrap_or_else(|_| panic!("{}", self.report()));
        let schema = match self.line.split(' ').next().unwrap() {
            command if self.code == Some(2) && !["check", "suite"].contains(&command) => "error",
            "facts" if self.line.contains("--lowered") => "lowered",
            command => command,
        };
        let (mut schemas, path) = (boon::Schemas::new(), schema_path(schema));
        let index = boon::Compiler::new().compile(path.to_str().unwrap(), &mut schemas).unwrap();
        if let Err(error) = schemas.validate(&document, index) {
            panic!("{error:#}: {}", self.report());
        }
        document
    }

    /// Each diagnostic of the JSON as `code line:column`.
    #[track_caller]
    pub fn faults(&self) -> Vec<String> {
        let fault = |it: &Value| {
            format!("{} {}:{}", it["code"].as_str().unwrap(), it["line"], it["column"])
        };
        items(&self.json()["diagnostics"]).iter().map(fault).collect()
    }
}

pub fn schema_path(name: &str) -> PathBuf {
    Path::new(ROOT).join(format!("specs/schemas/{name}.schema.json"))
}

#[track_caller]
pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// Fails unless `document` has each field of `expected`.
#[track_caller]
pub fn assert_has(document: &Value, expected: Value) {
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(document.get(field), Some(value), "`{field}` of {:.2000}", document.to_string());
    }
}
