//! The file that `compile` writes, and what it tells Cargo.

use std::path::Path;
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use lexgen_build::{Config, compile};

use crate::{WORDS, folder, load, only_error, write};

fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn only_a_changed_module_is_written() {
    let folder = folder("unchanged");
    let (config, module) = (Config::new().out_dir(&folder), folder.join("words.rs"));
    let modified = || fs::metadata(&module).unwrap().modified().unwrap();
    let compile = |spec: &str| config.compile(write(folder.join("words.ron"), spec)).unwrap();
    compile(WORDS);
    let file = fs::File::options().write(true).open(&module).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    drop(file);
    compile(&format!("// A comment.\n{WORDS}"));
    assert_eq!(modified(), SystemTime::UNIX_EPOCH);
    compile(&WORDS.replace("Word", "Name"));
    assert_ne!(modified(), SystemTime::UNIX_EPOCH);
    assert_eq!(files_in(&folder), ["words.ron", "words.rs"]);
}

#[test]
fn a_failed_run_leaves_no_module() {
    let folder = folder("stale");
    let (config, spec) = (Config::new().out_dir(&folder), folder.join("words.ron"));
    config.compile(write(spec.clone(), WORDS)).unwrap();
    config.compile(write(spec.clone(), "(rules: [")).unwrap_err();
    assert_eq!(files_in(&folder), ["words.ron"]);

    config.compile(write(spec.clone(), WORDS)).unwrap();
    fs::remove_file(&spec).unwrap();
    config.compile(&spec).unwrap_err();
    assert!(files_in(&folder).is_empty());
}

#[test]
fn a_failed_run_keeps_a_file_that_it_did_not_write() {
    let folder = folder("foreign");
    let own = write(folder.join("words.rs"), "fn main() {}");
    Config::new().out_dir(&folder).compile(write(folder.join("words.ron"), "(")).unwrap_err();
    assert_eq!(fs::read_to_string(own).unwrap(), "fn main() {}");
}

#[test]
fn two_specs_cannot_share_a_module() {
    let folder = folder("clash");
    let config = Config::new().out_dir(folder.join("out"));
    let first = write(folder.join("a/words.ron"), WORDS);
    let second = write(folder.join("b/words.ron"), WORDS.replace("Word", "Name"));
    config.compile(&first).unwrap();
    config.compile(folder.join("b/../a/words.ron")).unwrap();
    let error = config.compile(&second).unwrap_err().to_string();
    assert!(error.contains("would both be written to") && error.contains("out_name"), "{error}");
    config.clone().out_name("names").compile(&second).unwrap();
    assert_eq!(files_in(&folder.join("out")), ["names.rs", "words.rs"]);
    let kept = fs::read_to_string(folder.join("out/words.rs")).unwrap();
    assert_eq!(kept, config.generate(first).unwrap());
}

#[test]
fn bad_settings_are_refused() {
    let folder = folder("settings");
    let (config, spec) = (Config::new().out_dir(&folder), write(folder.join("words.rs"), WORDS));
    let refusal = |config: Config| config.compile(&spec).unwrap_err().to_string();
    let named = config.clone().out_name("out");
    assert!(refusal(config.clone()).contains("would overwrite its spec"));
    assert!(refusal(config.clone().out_name("../up.rs")).contains("is not a file name"));
    assert!(refusal(config.out_dir(&spec)).contains("cannot create"));
    assert!(refusal(named.clone().runtime_path("lexgen-rt")).contains("is not a Rust path"));
    assert!(refusal(named.prefix("2nd")).contains("cannot start a Rust name"));
    assert_eq!(files_in(&folder), ["words.rs"]);
}

#[test]
fn an_automaton_for_other_rules_is_refused() {
    let dfa = load(WORDS).unwrap().dfa().clone();
    let with_dfa = |spec: &str| Config::new().dfa(dfa.clone()).load_source("spec.ron", spec);
    assert_eq!(with_dfa(WORDS).unwrap().module(), load(WORDS).unwrap().module());
    for (from, to, difference) in [
        ("Word", "Name", "tokens"),
        ("(rules", "(input: Bytes, rules", "input"),
        ("(rules", "(modes: { \"m\": Inclusive }, rules", "modes"),
        ("(rules", "(recovery: SkipOffending, rules", "recovery"),
        ("[(", "[(skip: true, literal: \" \"), (", "number of rules"),
    ] {
        let error = only_error(with_dfa(&WORDS.replace(from, to)));
        assert!(error.message().ends_with(&format!("differ in their {difference}")), "{error}");
    }
}

#[test]
fn an_automaton_may_differ_from_its_spec_only_in_patterns() {
    let spec = |rule: &str| {
        format!(r#"(modes: {{ "m": Exclusive }}, rules: [(token: "A", literal: "a"), ({rule})])"#)
    };
    let dfa = |rule| load(spec(rule)).unwrap().dfa().clone();
    let combine = |given, rule| Config::new().dfa(dfa(given)).load_source("spec.ron", spec(rule));
    let plain = r#"token: "B", literal: "b""#;
    assert_eq!(combine(plain, r#"token: "B", regex: "c+""#).unwrap().dfa(), &dfa(plain));
    for (other, difference) in [
        (r#"token: "B", eof: true"#, "`eof`"),
        (r#"token: "B", literal: "b", modes: ["*"]"#, "`modes`"),
        (r#"token: "B", literal: "b", push: "m""#, "mode change"),
        (r#"token: "B", literal: "b", max_len: 1"#, "`max_len`"),
        (r#"token: "B", literal: "b", value: "&str""#, "`value`"),
        (r#"token: "B", literal: "b", action: "act""#, "`action`"),
    ] {
        for (given, rule) in [(plain, other), (other, plain)] {
            let error = only_error(combine(given, rule));
            assert!(error.message().ends_with(&format!("differ in their {difference}")), "{error}");
            assert_eq!(error.location().unwrap().text(), format!("({rule})"));
        }
    }
    let error = only_error(combine(r#"skip: true, literal: "b""#, r#"more: true, literal: "b""#));
    assert!(error.message().ends_with("differ in their outcome"), "{error}");
}

#[test]
fn an_automaton_without_a_spec_can_have_no_user_code() {
    for code in [r#"value: "&str""#, r#"action: "act""#] {
        let spec = load(format!(r#"(rules: [(token: "A", literal: "a", {code})])"#)).unwrap();
        let error = Config::new().generate_dfa(spec.dfa()).unwrap_err();
        assert!(error.to_string().contains("a value or an action"), "{error}");
    }
}

/// What `compile` prints as a build script would, in a process of its own, and whether it succeeds.
/// The process runs the calling test again, which then ends here.
fn as_build_script(test: &str, spec: &str, has_out_dir: bool) -> (String, bool) {
    if env::var_os("AS_BUILD_SCRIPT").is_some() {
        let result = compile("my words.ron").inspect_err(|error| println!("{error}"));
        std::process::exit(result.is_err().into());
    }
    let folder = folder(test);
    write(folder.join("my words.ron"), spec);
    let mut script = Command::new(env::current_exe().unwrap());
    script.args(["--exact", &format!("output::{test}"), "--nocapture", "--quiet"]);
    script.current_dir(&folder).env("AS_BUILD_SCRIPT", "1").env_remove("OUT_DIR");
    let output = script.envs(has_out_dir.then_some(("OUT_DIR", &folder))).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    (printed.split_once("running 1 test\n").unwrap().1.to_owned(), output.status.success())
}

#[test]
fn cargo_gets_the_spec_and_the_warnings() {
    let twice = "(token: \"A\", literal: \"\ncargo::rustc-cfg=a\"),\n".repeat(2);
    let spec = format!("(rules: [\n{twice}])");
    let (printed, succeeded) = as_build_script("cargo_gets_the_spec_and_the_warnings", &spec, true);
    assert!(succeeded);
    let lines: Vec<_> = printed.lines().collect();
    assert_eq!(lines[0], "cargo::rerun-if-changed=my words.ron");
    assert!(lines[1].contains("can never win"), "{printed}");
    assert!(lines[1..].iter().all(|line| line.starts_with("cargo::warning=")), "{printed}");
}

#[test]
fn cargo_watches_a_broken_spec_too() {
    let (printed, succeeded) = as_build_script("cargo_watches_a_broken_spec_too", "(", true);
    assert!(!succeeded && printed.starts_with("cargo::rerun-if-changed=my words.ron\n"));
}

#[test]
fn a_missing_out_dir_is_named() {
    let (printed, succeeded) = as_build_script("a_missing_out_dir_is_named", WORDS, false);
    assert!(!succeeded && printed.starts_with("error: OUT_DIR is not set"), "{printed}");
}
