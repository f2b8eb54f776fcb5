//! Pipes, colour, and text that would act on a terminal.

use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::time::Duration;

use crate::harness::{Run, Sandbox};
use crate::tokens::WORDS;

#[test]
fn a_token_is_printed_before_the_input_ends() {
    let sandbox = Sandbox::with_spec(WORDS);
    let mut child = sandbox.command(&["tokens", "spec.ron", "-"]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(output).lines().try_for_each(|line| sender.send(line))
    });
    for word in ["one", "two"] {
        writeln!(input, "{word}").unwrap();
        let line =
            lines.recv_timeout(Duration::from_secs(60)).expect("the command holds back a token");
        assert!(line.unwrap().contains(word));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_is_quiet() {
    let sandbox = Sandbox::with_spec(WORDS);
    sandbox.write("short", "a ?");
    sandbox.write("long", "a ? ".repeat(20_000));
    sandbox.write("scanner.l", "%%\n.|\\n");
    for command in [
        "tokens spec.ron short",
        "tokens spec.ron long --json",
        "trace spec.ron long",
        "explain a+",
        "graph a+",
        "generate spec.ron",
        "import scanner.l",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let arguments: Vec<_> = command.split(' ').collect();
        let run = Run::of(sandbox.command(&arguments).stdout(writer), b"");
        assert_eq!((run.code, run.err.as_str()), (0, ""), "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::with_spec(WORDS);
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let run = Run::of(sandbox.command(&["tokens", "spec.ron", "-"]).stdout(full), b"a b");
    run.says(2, "cannot write the output");
}

#[test]
fn colour_follows_the_option_and_the_environment() {
    let sandbox = Sandbox::with_spec(WORDS);
    let colored = |options: &[&str], variables: &[&str]| {
        let mut command = sandbox.command(&[&["tokens", "spec.ron", "-"], options].concat());
        let run = Run::of(command.envs(variables.iter().map(|name| (name, "1"))), b"a?");
        [run.out.contains('\x1B'), run.err.contains('\x1B')]
    };
    assert_eq!(colored(&[], &[]), [false; 2]);
    assert_eq!(colored(&[], &["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(colored(&[], &["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
    assert_eq!(colored(&["--color", "never"], &["CLICOLOR_FORCE"]), [false; 2]);
    assert_eq!(colored(&["--color", "always"], &["NO_COLOR"]), [true; 2]);
    assert_eq!(colored(&["--color", "always", "--json"], &[]), [false, true]);
}

#[test]
fn the_users_text_stays_text() {
    const HOSTILE: &str = "\x1B]0;title\x07\x1B[2J\r\x08\u{9b}\u{202e}\u{2028}\0";
    let spec = format!(
        "(modes: {{{HOSTILE:?}: Inclusive}}, rules: [
            (error: {HOSTILE:?}, literal: {HOSTILE:?}, begin: {HOSTILE:?}),
            (token: \"Any\", regex: \"[^a]\"),
        ])"
    );
    let (sandbox, name) = (Sandbox::with_spec(&spec), HOSTILE.trim_end_matches('\0'));
    let show = "--show=all";
    for arguments in [
        &["tokens", "spec.ron", "-"][..],
        &["tokens", "spec.ron", "-", "--json"],
        &["tokens", "spec.ron", name],
        &["tokens", "spec.ron", "-", "--mode", name.trim_start_matches('\x1B')],
        &["trace", "spec.ron", "-"],
        &["check", "spec.ron", "--unmatched", "--backtracking"],
        &["explain", "spec.ron", show],
        &["explain", "--regex", "\x1B\x07\r\u{9b}\u{202e}"],
        &["graph", "spec.ron"],
        &["graph", "spec.ron", "--format", "mermaid", "--stage", "tree"],
        &["generate", "spec.ron"],
        &["check", "spec.ron", "--layout", name],
    ] {
        let run = sandbox.feed(arguments, format!("{HOSTILE}\x1B{HOSTILE}"));
        let printed = run.out + &run.err;
        let acts = |c: char| HOSTILE.contains(c) && !c.is_ascii_graphic();
        assert!(!printed.is_empty() && !printed.contains(acts), "{arguments:?}: {printed:?}");
    }
}
