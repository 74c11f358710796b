//! The `polynest` command, run from a shell as a user would.
//!
//! A transcript has commands after `$ `, each followed by all that it prints, errors included,
//! and then by `[N]` if its exit status is not 0.

#![cfg(unix)]

mod docs;
mod output;
mod scripts;
mod tables;
#[cfg(target_os = "linux")]
mod terminal;
mod usage;

use std::path::Path;
use std::process::{Command, Stdio};

/// Runs the commands of a transcript in turn, in one empty folder, and compares what they print.
#[track_caller]
fn assert_transcript(transcript: &str) {
    let folder = tempfile::tempdir().unwrap();
    let mut actual = String::new();
    for command in transcript.lines().filter_map(|line| line.strip_prefix("$ ")) {
        actual += &format!("$ {command}\n{}", run_in(folder.path(), command));
    }
    assert!(actual.trim() == transcript.trim(), "expected:\n{transcript}\nbut got:\n{actual}");
}

fn run(command: &str) -> String {
    run_in(tempfile::tempdir().unwrap().path(), command)
}

fn run_in(folder: &Path, command: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_polynest")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    if output.status.success() {
        printed
    } else {
        format!("{printed}[{}]\n", output.status.code().unwrap())
    }
}
