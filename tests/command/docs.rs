//! Every `console` block of the README and the manual is a transcript.

use std::fs;
use std::path::Path;

use crate::{assert_transcript, run};

fn pages() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual
        .chain([root.join("README.md")])
        .filter(|path| path.extension().is_some_and(|end| end == "md"));
    pages.map(|path| fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn the_commands_shown_print_what_is_shown() {
    let pages = pages();
    let blocks: Vec<&str> =
        pages.iter().flat_map(|page| page.split("```console\n").skip(1)).collect();
    assert!(blocks.len() > 10);
    for block in blocks {
        // The tests are built already, so `cargo run` comes down to the command itself.
        assert_transcript(
            &block.split("```").next().unwrap().replace("cargo run -q --release --", "polynest"),
        );
    }
}

#[test]
fn every_option_and_function_is_in_the_manual() {
    let (manual, help) = (pages().concat(), run("polynest sum --help"));
    let options = help.split([' ', ',', '\n']).filter(|word| word.starts_with("--"));
    for option in options {
        assert!(manual.contains(&format!("`{option}")), "{option}");
    }
    for function in polynest::FUNCTIONS {
        assert!(manual.contains(&format!("`{function}(")) && help.contains(function), "{function}");
    }
}
