//! The transcripts in the manual are what the command prints.
//!
//! `UPDATE_SNAPSHOTS=1 cargo test -p lexgen-build` rewrites them: read the difference.

use std::{env, fs};

use crate::harness::Sandbox;

pub(crate) const PAGE: &str = include_str!("../../../docs/command.md");

pub(crate) fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[test]
fn transcripts() {
    let sandbox = Sandbox::new();
    sandbox.write("tokens.ron", blocks(PAGE, "ron")[0]);
    let transcripts = blocks(PAGE, "console");
    assert!(transcripts.len() >= 5);
    let (is_update, mut updated) = (env::var_os("UPDATE_SNAPSHOTS").is_some(), PAGE.to_owned());
    for transcript in transcripts {
        let (line, expected) = transcript.split_once('\n').unwrap();
        let (before, command) = line.split_once("lexgen ").unwrap();
        let input = before.split('\'').nth(1).map_or(String::new(), |echoed| format!("{echoed}\n"));
        let arguments: Vec<_> = command.split(' ').map(|word| word.trim_matches('\'')).collect();
        let run = sandbox.feed(&arguments, input);
        let printed = run.out + &run.err;
        if is_update {
            updated = updated.replace(transcript, &format!("{line}\n{}\n", printed.trim_end()));
        } else {
            assert_eq!(printed.trim_end(), expected.trim_end(), "{line}");
        }
    }
    if updated != PAGE {
        fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/command.md"), updated).unwrap();
    }
}
