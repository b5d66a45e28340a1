//! Files as people save them, and output that cannot be written.

use std::io::Read;

use crate::user::{Ran, User};

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect()
    };
    let no_break =
        text.replace(": ", ":\u{a0}").replace(" -> ", "\u{a0}->\u{a0}").replace(" = ", "\u{a0}= ");
    vec![
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        (
            "an indented paste",
            text.lines().flat_map(|line| ["    ", line, "\n"]).collect::<String>().into(),
        ),
        ("tabs", text.replace(" -> ", "\t->\t").replace(" = ", "\t=\t").into()),
        ("indenting tabs", text.replace("  ", "\t").into()),
        (
            "a paste behind a tab",
            text.lines().flat_map(|line| ["\t", line, "\n"]).collect::<String>().into(),
        ),
        ("Windows-1252", no_break.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("no-break spaces", no_break.into()),
    ]
}

#[test]
fn every_format_gives_the_same_result_however_it_is_saved() {
    let user = User::new();
    user.write("word.txt", "1100\n10\n");
    user.write("proof.json", user.run("explain dyck.cf 10 --json").stdout);
    for (file, line) in [
        ("machine-quadratic.cf", "run {} 0110"),
        ("rewriting/fold.ari", "convert {}"),
        ("rewriting/less.trs", "convert {}"),
        ("dyck.suite.toml", "suite {}"),
        ("word.txt", "run dyck.cf --word-file {}"),
        ("proof.json", "verify dyck.cf {}"),
        ("machines/balanced.yaml", "from-tm {} --time n"),
        ("machines/balanced.txt", "from-tm {} --time n"),
        ("machines/balanced.tm", "from-tm {} --time n"),
        ("machines/balanced.jff", "from-tm {} --time n"),
    ] {
        let (text, name) =
            (user.read(file), format!("MY {}", file.replace('/', " ").to_uppercase()));
        let run =
            |bytes: &[u8]| user.write(&name, bytes).run(&line.replace("{}", &format!("'{name}'")));
        let clean = run(text.as_bytes()).exits(0).stdout;
        for (variant, bytes) in variants(&text) {
            let ran = run(&bytes);
            assert_eq!(ran.stdout, clean, "{file} with {variant}: {}", ran.stderr);
        }
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let user = User::new();
    let mut child = user.command("accepts parity.cf --max-length 60").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert_eq!(Ran::new(String::new(), child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let user = User::new();
    let mut command = user.command("run dyck.cf 10");
    command.stdout(std::fs::File::create("/dev/full").unwrap());
    Ran::of(command).exits(2).warns("cannot write the output");
    user.run("explain dyck.cf 10 --html /dev/full").exits(2).warns("cannot write /dev/full");
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let user = User::new();
    user.write("out/page.html", "old")
        .write("out/value.tsv", "old")
        .write("out/call.tsv/in the way", "");
    user.run("explain dyck.cf 12 --html out/page.html").exits(2);
    user.run("facts dyck.cf 10 --format tsv --output out").exits(2).warns("call.tsv");
    assert_eq!([user.read("out/page.html"), user.read("out/value.tsv")], ["old"; 2]);
    assert_eq!(std::fs::read_dir(user.path("out")).unwrap().count(), 3);
    user.run("explain dyck.cf 10 --html dyck.cf").exits(2).warns("not written over");
    user.run("explain dyck.cf 10 --html out/page.html").exits(0);
    assert!(user.read("out/page.html").trim_end().ends_with("</html>"));
}

#[test]
#[cfg(target_os = "linux")]
fn an_open_stream_is_written_where_it_stands() {
    let user = User::new();
    std::os::unix::fs::symlink("/dev/stdout", user.path("link")).unwrap();
    for (command, start, end) in [
        ("suite slips/seed.suite.toml --junit", "<?xml", "</testsuites>"),
        ("explain dyck.cf 10 --html", "<html", "</html>"),
        ("accepts dyck.cf --max-length 2 --html", "<html", "</html>"),
    ] {
        for (target, stream) in [
            ("/dev/stdout", 1),
            ("/dev/stderr", 2),
            ("/dev/fd/3", 3),
            ("/proc/self/fd/3", 3),
            ("link", 1),
            ("log", 1),
            ("log", 3),
        ] {
            for (redirect, kept) in [(">", "before\n"), (">>", "old\nbefore\n")] {
                let script = format!(
                    "{{ echo before >&{stream}; \"$0\" {command} {target} || exit; \
                     echo after >&{stream}; }} {stream}{redirect} log"
                );
                user.write("log", "old\n").shell(&script).exits(0);
                let log = user.read("log");
                assert!(log.starts_with(kept) && log.ends_with("after\n"), "{script}");
                assert!(log.contains(start) && log.contains(end), "{script}");
            }
        }
    }
    user.write("log", "old").shell("\"$0\" explain dyck.cf 10 --html /dev/fd/3 3< log").exits(2);
    assert_eq!(user.read("log"), "old");
}

#[test]
#[cfg(unix)]
fn no_input_is_written_over_through_a_link() {
    let user = User::new();
    user.write("word", "10").write("term", "start []").write("program", user.read("dyck.cf"));
    user.write("suite", "program = 'program'\naccept = ['10']").write("out/notes", "");
    for (input, line) in [
        ("program", "accepts program --max-length 2 --html out/call.tsv"),
        ("program", "explain - 10 --html out/call.tsv < program"),
        ("word", "explain program --word-file word --html out/call.tsv"),
        ("term", "explain program --term-file term --html out/call.tsv"),
        ("word", "explain program --word-file word --html new/../word"),
        ("suite", "suite suite --junit out/call.tsv"),
        ("program", "suite suite --junit out/call.tsv"),
        ("word", "facts program --word-file word --format tsv --output out"),
    ] {
        for link in ["ln -sf ../", "ln -f "] {
            let before = user.read(input);
            let script = format!("rm -f out/call.tsv; {link}{input} out/call.tsv; \"$0\" {line}");
            user.shell(&script).exits(2).warns("is an input of this command");
            assert_eq!(user.read(input), before);
        }
    }
}

#[test]
fn a_read_only_file_is_refused() {
    let user = User::new();
    let path = user.write("out/call.tsv", "old").path("out/call.tsv");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(path, permissions).unwrap();
    for line in [
        "explain dyck.cf 10 --html out/call.tsv",
        "suite dyck.suite.toml --junit out/call.tsv",
        "facts dyck.cf 10 --format tsv --output out",
    ] {
        user.run(line).exits(2).warns("read-only");
        assert_eq!(user.read("out/call.tsv"), "old");
    }
}

#[test]
fn a_missing_folder_is_made() {
    let user = User::new();
    user.run("suite slips/seed.suite.toml --junit reports/new/r.xml").exits(0);
    assert!(user.read("reports/new/r.xml").contains("</testsuites>"));
}
