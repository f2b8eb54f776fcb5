//! Past a limit a spec is refused by name, and nothing overflows the stack on the way.

use std::thread;

use lexgen_build::{Config, Construction, Diagnostic, Limit, Limits};

use crate::{WORDS, load, only_error};

/// A spec whose second rule, on line 3, has these fields.
fn spec_with(fields: &str) -> String {
    format!("(rules: [\n(token: \"Small\", literal: \"s\"),\n(token: \"Big\", {fields}),\n])")
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn on_a_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let small = thread::Builder::new().stack_size(128 << 10);
    thread::scope(|scope| small.spawn_scoped(scope, work).unwrap().join().unwrap())
}

#[track_caller]
fn assert_refused(error: &Diagnostic, limit: Limit, line: usize) {
    assert!(error.help().unwrap().contains(&format!("`Limit::{limit:?}`")), "{error}");
    assert_eq!(error.location().unwrap().line(), line, "{error}");
    assert!(error.to_string().len() < 1500, "{error}");
}

#[test]
fn deep_patterns_are_refused() {
    for fields in [
        format!("regex: \"{}\"", nested("(", "a", ")", 50_000)),
        format!("regex: \"{}\"", nested("[", "a", "]", 50_000)),
        format!("regex: \"a{}\"", "+".repeat(50_000)),
        format!("pattern: {}", nested("Not(", "Literal(\"a\")", ")", 50_000)),
        format!("pattern: {}", nested("Seq([", "Literal(\"a\")", "])", 50_000)),
        format!("modes: {}", "[".repeat(50_000)),
        format!("modes: {}", "{".repeat(50_000)),
        format!("modes: {}", "Some(".repeat(50_000)),
    ] {
        let error = on_a_small_stack(|| only_error(load(spec_with(&fields))));
        assert_refused(&error, Limit::Nesting, 3);
    }
}

#[test]
fn a_raised_limit_admits_a_deep_pattern() {
    let spec = spec_with(&format!("pattern: {}", nested("Or([", "Literal(\"a\")", "])", 3000)));
    let config = Config::new().limits(Limits::default().with(Limit::Nesting, 4000));
    let module = on_a_small_stack(|| config.load_source("spec.ron", &spec).unwrap().module());
    assert!(module.contains("Big,"));
}

#[test]
fn deep_code_is_written_or_refused() {
    let shapes = [("(", ")"), ("{", "}"), ("!", ""), ("|a| ", ""), ("a = ", ""), ("", ".a()")];
    for (open, close) in shapes {
        let spec = |depth| {
            spec_with(&format!(
                "literal: \"b\", action: \"|a| {}\"",
                nested(open, "a", close, depth)
            ))
        };
        assert!(on_a_small_stack(|| load(spec(600)).unwrap().module()).contains("fn act"));
        let error = on_a_small_stack(|| only_error(load(spec(50_000))));
        assert!(error.message().contains("more than 2000 tokens"), "{error}");
    }
    for (open, close) in [("&", ""), ("[", "]"), ("Box<", ">")] {
        let fields = format!("literal: \"b\", value: \"{}\"", nested(open, "u8", close, 50_000));
        let error = on_a_small_stack(|| only_error(load(spec_with(&fields))));
        assert!(error.message().contains("more than 2000 tokens"), "{error}");
    }
}

#[test]
fn definitions_that_double_are_refused() {
    let doubled = (1..=40).map(|n| format!("\"d{n}\": \"{{d{0}}}{{d{0}}}\",", n - 1));
    let definitions: String = doubled.collect();
    let spec = format!(
        "(define: {{\"d0\": \"a\", {definitions}}},\nrules: [(skip: true, regex: \"{{d40}}\")])"
    );
    let error = only_error(load(spec));
    assert!(error.help().unwrap().contains("`Limit::PatternSize`"), "{error}");
    assert!(error.to_string().contains("regex: \"{d40}\""), "{error}");
}

#[test]
fn every_construction_names_the_rule_that_explodes() {
    use Construction::{Derivatives, McNaughtonYamada, Thompson};
    for construction in [Thompson, McNaughtonYamada, Derivatives] {
        let limits = Limits::default().with(Limit::DfaStates, 2000);
        let config = Config::new().construction(construction).limits(limits);
        let error =
            only_error(config.load_source("spec.ron", spec_with(r#"regex: "[ab]*a[ab]{40}""#)));
        assert_refused(&error, Limit::DfaStates, 3);
        assert!(error.message().contains("`Big`"), "{error}");
    }
}

#[test]
fn the_way_out_fits_what_the_rule_has() {
    let config = Config::new().limits(Limits::default().with(Limit::DfaStates, 200));
    let help = |rules: &str| {
        let spec = format!(r#"(define: {{ "tail": "[ab]{{40}}" }}, rules: [{rules}])"#);
        only_error(config.load_source("spec.ron", spec)).help().unwrap().to_owned()
    };
    assert!(help(r#"(skip: true, regex: "[ab]*a{tail}")"#).contains("`max_len`"));
    let lines = ["A.*B.*C", "D.*E.*F", "G.*H.*I", r"J.*K.*\x{10}"];
    let help_for_lines =
        help(&lines.map(|it| format!(r#"(skip: true, regex: r"^.*{it}"),"#)).concat());
    assert!(help_for_lines.contains("multiply") && !help_for_lines.contains("counted"));
    assert!(
        help(&format!("(skip: true, literal: {:?})", "a".repeat(300))).starts_with("use fewer")
    );
}

#[test]
fn the_sizes_of_the_spec_and_the_tables_are_limited() {
    for limit in [Limit::SpecSize, Limit::TableSize] {
        let config = Config::new().limits(Limits::default().with(limit, 20));
        let error = only_error(config.load_source("spec.ron", WORDS));
        assert!(error.help().unwrap().contains(&format!("`Limit::{limit:?}`")), "{error}");
    }
}
