//! Each command in a `console` block of the manual prints what the block shows.
//!
//! A page starts in an empty folder with `fixtures/`. A block of another language whose first line
//! is a comment with a file's name is saved under that name.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::user::{ROOT, Ran, search_path};

const FENCE: &str = "```";

fn output_of(line: &str, folder: &Path) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(folder).env("NO_COLOR", "1");
    shell.env("PATH", search_path());
    Ran::of(shell).stdout.trim_end().lines().map(|it| it.trim_end().to_owned() + "\n").collect()
}

/// The page with what its commands print now.
fn replayed(page: &str) -> String {
    let folder = TempDir::new().unwrap();
    std::os::unix::fs::symlink(format!("{ROOT}/fixtures"), folder.path().join("fixtures")).unwrap();
    let replay = |(index, piece): (usize, &str)| {
        let Some((language, block)) = piece.split_once('\n').filter(|_| index % 2 == 1) else {
            return piece.to_owned();
        };
        if language == "console" {
            let lines = block.lines().filter_map(|line| line.strip_prefix("$ "));
            return lines.fold("console\n".to_owned(), |all, line| {
                format!("{all}$ {line}\n{}", output_of(line, folder.path()))
            });
        }
        if let ["--" | "#", name] = block.lines().next().unwrap().split(' ').collect::<Vec<_>>()[..]
        {
            fs::write(folder.path().join(name), block).unwrap();
        }
        piece.to_owned()
    };
    page.split(FENCE).enumerate().map(replay).collect::<Vec<_>>().join(FENCE)
}

#[test]
fn the_manual_shows_real_output() {
    let specs = fs::read_dir(format!("{ROOT}/specs")).unwrap().map(|it| it.unwrap().path());
    let pages = specs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    for path in pages.chain([PathBuf::from(ROOT).join("README.md")]) {
        let page = fs::read_to_string(&path).unwrap();
        let now = replayed(&page);
        if env::var_os("CONSFREE_REWRITE_MANUAL").is_some() {
            fs::write(&path, now).unwrap();
        } else {
            let first_change = now.lines().zip(page.lines()).find(|(new, old)| new != old);
            assert!(now == page, "run `just manual`: {path:?} has {first_change:?} (now, shown)");
        }
    }
}

#[test]
fn a_transcript_follows_the_files_above_it() {
    let page = "```haskell\n-- a.cf\nstart cs -> true\n```\n```console\n$ consfree accepts a.cf --max-length 3 --count\n13\n```";
    assert_eq!(replayed(page), page.replace("13", "14"));
}
