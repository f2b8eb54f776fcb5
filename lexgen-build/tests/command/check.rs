//! `lexgen check` and `lexgen generate` give what the library gives a build.

use lexgen_build::{Config, Construction, Layout};

use crate::harness::{Sandbox, spec_of};

#[test]
fn a_good_spec_passes_in_silence() {
    let spec = spec_of(&["if", "[a-z]+"]);
    assert_eq!(Sandbox::with_spec(&spec).run(&["check", "spec.ron"]).clean(), "");
    assert_eq!(Sandbox::new().feed(&["check", "-"], &spec).clean(), "");
}

#[test]
fn every_command_gives_the_errors_of_the_build() {
    let spec = spec_of(&["(a", "{digit}"]);
    let expected = Config::new().load_source("spec.ron", &spec).unwrap_err().to_string();
    let sandbox = Sandbox::with_spec(&spec);
    for command in ["check", "generate", "explain", "graph", "tokens -", "trace -"] {
        let mut arguments: Vec<_> = command.split(' ').collect();
        arguments.insert(1, "spec.ron");
        let run = sandbox.run(&arguments);
        assert_eq!(
            (run.code, run.out.as_str(), run.err.trim_end()),
            (1, "", &*expected),
            "{command}"
        );
    }
}

#[test]
fn a_warning_fails_only_on_request() {
    let spec = spec_of(&["[a-z]+", "if"]);
    let warning = Config::new().load_source("spec.ron", &spec).unwrap().warnings()[0].to_string();
    let sandbox = Sandbox::with_spec(&spec);
    sandbox.run(&["check", "spec.ron"]).says(0, &warning);
    sandbox.run(&["check", "spec.ron", "--strict"]).says(1, &warning);
    sandbox.run(&["check", "spec.ron", "--deny", "shadowed_rule"]).says(1, "error[shadowed_rule]");
    sandbox.run(&["check", "spec.ron", "--strict", "--allow", "shadowed_rule"]).clean();
}

#[test]
fn unmatched_input_and_backtracking_are_shown_on_request() {
    let sandbox = Sandbox::with_spec(&spec_of(&["load", "loadaddress"]));
    sandbox.run(&["check", "spec.ron"]).clean();
    sandbox.run(&["check", "spec.ron", "--unmatched"]).says(0, "warning[unmatched_input]");
    sandbox.run(&["check", "spec.ron", "--backtracking"]).says(0, "warning[backtracking]");
}

#[test]
fn limits_can_be_set() {
    let sandbox = Sandbox::with_spec(&spec_of(&["[ab]*a[ab]{5}"]));
    sandbox.run(&["check", "spec.ron", "--limit", "dfa-states=20"]).says(1, "20 DFA states");
    sandbox.run(&["check", "spec.ron", "--limit", "spec-size=20"]).says(1, "more than 20 bytes");
    sandbox.run(&["check", "spec.ron", "--limit", "dfa-states=200"]).clean();
    sandbox.run(&["check", "spec.ron", "--limit", "states=1"]).says(2, "dfa-states");
}

#[test]
fn generate_prints_the_module_of_the_build() {
    let sandbox = Sandbox::with_spec(&spec_of(&["if", "[a-z]+"]));
    let module = |config: Config| config.generate(sandbox.path("spec.ron")).unwrap();
    assert_eq!(sandbox.run(&["generate", "spec.ron"]).clean(), module(Config::new()));
    let options =
        "generate spec.ron --layout dense --construction derivatives --runtime-path crate::rt";
    let config = Config::new().layout(Layout::Dense).construction(Construction::Derivatives);
    let run = sandbox.run(&options.split(' ').collect::<Vec<_>>());
    assert_eq!(run.clean(), module(config.runtime_path("crate::rt")));
}
