//! Diagnostics as data, and the levels of lints.

use lexgen_build::{Config, Lint, Severity};

use crate::{load, only_error};

#[test]
fn an_error_has_its_place_cause_and_way_out() {
    let error = only_error(load("(rules: [\n  (token: \"É\", regex: \"é\\t.*?\"),\n])"));
    let place = error.location().unwrap();
    assert_eq!((place.path(), place.line(), place.column()), ("spec.ron", 2, 28));
    assert_eq!(place.to_string(), "spec.ron:2:28");
    assert_eq!(place.text(), "*?");
    assert_eq!((error.severity(), error.lint()), (Severity::Error, None));
    assert!(error.message().contains("lazy"));
    assert!(error.help().unwrap().contains("UpTo"));
}

#[test]
fn an_error_reads_well_when_main_returns_it() {
    let error = load(r#"(rules: [(tokn: "A", literal: "a")])"#).unwrap_err();
    assert_eq!(format!("{error:?}"), format!("could not generate the lexer\n\n{error}"));
    assert!(error.to_string().starts_with("error: unknown field `tokn`\n --> spec.ron:1:11\n"));
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
}

#[test]
fn a_flood_of_errors_is_cut_short_but_kept_as_data() {
    let rules = "(token: \"A\", regex: \"(\"),\n".repeat(500);
    let error = load(format!("(rules: [\n{rules}])")).unwrap_err();
    assert_eq!(error.diagnostics().len(), 500);
    assert!(error.to_string().ends_with("... and 400 more"));
}

/// A spec that every lint has something to say about.
const UNTIDY: &str = r#"(
    define: { "unused": "u" },
    modes: { "lost": Exclusive },
    rules: [
        (token: "Name", regex: "[a-z]*"),
        (token: "If", literal: "if"),
        (token: "Int", regex: "[0-9]+"),
        (token: "Plus", literal: "+", pop: true),
        (token: "Lines", regex: r"\n\n\n|\n"),
        (token: "Rest", regex: ".+"),
        (token: "Blank", regex: r"\r[:space:]", max_len: 1),
    ],
)"#;

const LARGE: &str =
    r#"(rules: [(token: "If", literal: "if"), (token: "Name", regex: r"\w{1,64}")])"#;

#[test]
fn a_large_module_is_put_down_to_its_rule() {
    let spec = load(LARGE).unwrap();
    let [warning] = spec.warnings() else { panic!("{:?}", spec.warnings()) };
    let megabytes = (spec.module().len() as f64 / 1e6).round();
    assert_eq!(
        warning.message(),
        format!("the rule for `Name` makes a module of about {megabytes} MB")
    );
    assert!(warning.help().unwrap().contains("`max_len`"));
    let bounded = LARGE.replace(r#"{1,64}""#, r#"+", max_len: 64"#);
    assert!(load(bounded).unwrap().warnings().is_empty());
}

#[test]
fn each_lint_can_be_allowed_warned_of_or_denied() {
    let silent = Lint::ALL.iter().fold(Config::new(), |config, &lint| config.allow(lint));
    assert!(silent.load_source("spec.ron", UNTIDY).unwrap().warnings().is_empty());
    for &lint in Lint::ALL {
        let spec = if lint == Lint::LargeModule { LARGE } else { UNTIDY };
        let warned = silent.clone().warn(lint).load_source("spec.ron", spec).unwrap();
        let denied = silent.clone().deny(lint).load_source("spec.ron", spec).unwrap_err();
        for (found, severity) in
            [(warned.warnings(), Severity::Warning), (denied.diagnostics(), Severity::Error)]
        {
            assert!(!found.is_empty(), "{lint:?}");
            assert!(found.iter().all(|it| (it.lint(), it.severity()) == (Some(lint), severity)));
        }
    }
}

#[test]
fn an_action_excuses_a_shadowed_rule_only_if_it_may_reject() {
    for (action, may_reject) in [
        ("|_| ()", false),
        ("|cx| *cx.state += 1", false),
        ("|cx| if known(cx.text()) { cx.skip() }", false),
        ("|cx| if cx.text().len() == 2 { cx.reject() }", true),
        ("|cx| look_up(cx)", true),
        ("|cx| (cx).reject()", true),
        ("|cx| cx.method_of_a_trait()", true),
        ("|cx: &mut Action| cx.reject()", true),
        ("look_up", true),
    ] {
        let rules = format!(r#"(token: "Name", regex: "[a-z]+", action: "{action}")"#);
        let spec = load(format!(r#"(rules: [{rules}, (token: "If", literal: "if")])"#)).unwrap();
        let lints = Vec::from_iter(spec.warnings().iter().filter_map(|found| found.lint()));
        assert_eq!(lints, Vec::from_iter((!may_reject).then_some(Lint::ShadowedRule)), "{action}");
    }
}

#[test]
fn a_message_stays_short_however_far_apart_its_parts_are() {
    for gap in [" ".repeat(100_000), "\n".repeat(100_000)] {
        let spec = format!("(rules: [(token: \"É\", literal: \"a\",{gap} token: \"B\")])");
        let error = only_error(load(spec));
        let (shown, place) = (error.to_string(), error.location().unwrap());
        assert!(shown.len() < 600 && shown.contains(&place.to_string()), "{shown}");
        assert!(shown.contains("^^^^^") && shown.contains("----- first given here"), "{shown}");
    }
}
