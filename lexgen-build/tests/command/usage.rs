//! Help, bad usage and files that cannot be read.

use crate::harness::{Sandbox, spec_of};

const COMMANDS: [&str; 7] = ["check", "tokens", "trace", "explain", "graph", "generate", "import"];

#[test]
fn help_has_an_example_of_each_command() {
    let sandbox = Sandbox::new();
    for command in COMMANDS {
        for arguments in [&["--help"][..], &[command, "--help"]] {
            let help = sandbox.run(arguments).clean();
            let examples = help.split_once("Example").unwrap().1;
            assert!(examples.contains(&format!("lexgen {command} ")), "{help}");
        }
    }
    assert_eq!(
        sandbox.run(&["--version"]).clean(),
        format!("lexgen {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn bad_usage_is_status_2() {
    let sandbox = Sandbox::with_spec(&spec_of(&["a"]));
    sandbox.run(&[]).says(2, "Usage:");
    sandbox.run(&["token"]).says(2, "tokens");
    sandbox.run(&["tokens", "spec.ron"]).says(2, "<FILE>");
    sandbox.run(&["tokens", "-", "-"]).says(2, "cannot both be `-`");
    sandbox.run(&["check", "spec.ron", "--layout", "tiny"]).says(2, "four-array");
    sandbox.run(&["generate", "spec.ron", "--prefix", "1 a"]).says(2, "cannot start a Rust name");
    sandbox.run(&["generate", "spec.ron", "--runtime-path", "a b"]).says(2, "not a Rust path");
}

#[test]
fn a_file_that_cannot_be_read_is_status_2() {
    let sandbox = Sandbox::with_spec(&spec_of(&["a"]));
    for command in COMMANDS {
        let input = ["tokens", "trace"].contains(&command).then_some("spec.ron");
        let arguments: Vec<_> = [command, "missing.ron"].into_iter().chain(input).collect();
        sandbox.run(&arguments).says(2, "cannot read `missing.ron`");
    }
    for command in ["tokens", "trace"] {
        for file in ["missing", "."] {
            let run = sandbox.run(&[command, "spec.ron", file]);
            run.says(2, &format!("cannot read `{file}`"));
            assert_eq!(run.out, "");
        }
    }
}

#[test]
fn a_spec_in_a_file_includes_others_for_every_command() {
    let sandbox = Sandbox::new();
    let main = r#"(include: ["common.ron"], rules: [(token: "B", literal: "b")])"#;
    std::fs::create_dir(sandbox.path("specs")).unwrap();
    sandbox.write("specs/main.ron", main);
    sandbox.write("specs/common.ron", r#"(rules: [(token: "Shared", literal: "a")])"#);
    for command in ["tokens", "trace"] {
        assert!(sandbox.feed(&[command, "specs/main.ron", "-"], "ab").clean().contains("Shared"));
    }
    for command in [&["graph"][..], &["generate"], &["explain", "--show=minimal"]] {
        assert!(sandbox.run(&[command, &["specs/main.ron"]].concat()).clean().contains("Shared"));
    }
    sandbox.run(&["check", "specs/main.ron"]).clean();
    sandbox.feed(&["check", "-"], main).says(1, "include");
}
