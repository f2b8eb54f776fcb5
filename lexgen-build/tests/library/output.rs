//! The file that `compile` writes.

use std::fs;
use std::time::SystemTime;

use lexgen_build::Config;

use crate::{WORDS, files_in, folder, load, only_error, write};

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
