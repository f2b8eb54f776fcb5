//! Findings come with true evidence, and good rules get none.

use lexgen_core::{Dfa, Limits, Outcome, Rule, RuleSet, Simulator, analysis};
use lexgen_oracle::{Features, Spec};

use crate::support::{arms, dice, fixture, from_ron, lower, minimal, rules};

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

fn spec(rules: &str) -> Dfa {
    minimal(&from_ron(&format!(r#"(modes: {{ "m": Exclusive }}, rules: [{rules}])"#)))
}

fn shadowed(dfa: &Dfa) -> Vec<(usize, usize, String)> {
    analysis::shadowed(dfa)
        .iter()
        .map(|found| (found.rule.index(), found.by.index(), text(&found.example)))
        .collect()
}

#[test]
fn good_specs_get_no_findings() {
    let with_catch_all = ["if", "[a-z]+", "[0-9]+", "///.*", "//.*", r"\s+", "."];
    let by_lines = ["^```$", "^---$", r"^\+.*", "^-.*", ".+", r"\n"];
    let words = ["if", "then", "else", "fi", r"\S+", r"\s+"];
    for rules in [
        fixture("c"),
        fixture("json"),
        fixture("rust"),
        rules(&with_catch_all),
        rules(&by_lines),
        rules(&words),
    ] {
        let dfa = minimal(&rules);
        assert_eq!(analysis::shadowed(&dfa), []);
        assert_eq!(analysis::swallowing(&dfa), []);
        assert_eq!(analysis::matching_empty(&rules), []);
    }
}

#[test]
fn shadowed_rules() {
    assert_eq!(shadowed(&minimal(&rules(&["[0-4]", "[5-9]", "[0-9]"]))), [(2, 0, "0".into())]);
    assert_eq!(shadowed(&minimal(&rules(&["a+", "a*"]))), [(1, 0, "a".into())]);
    assert_eq!(
        shadowed(&minimal(&rules(&[r"[a-z]+\b", r"if\b", "a", "^a"]))),
        [(1, 0, "if".into()), (3, 2, "a".into())]
    );
    assert_eq!(
        shadowed(&spec("(skip: true, eof: true), (skip: true, eof: true)")),
        [(1, 0, String::new())]
    );
}

#[test]
fn a_rule_that_can_win_somewhere_is_not_shadowed() {
    for first in [
        r#"regex: "[a-z]+$""#,
        r#"regex: "^[a-z]+""#,
        r#"regex: "[a-z]+", not_followed_by: "!""#,
        r#"regex: "[a-z]+", followed_by: "!""#,
        r#"regex: "[a-z]+", action: "f""#,
        r#"regex: "[a-z]+", modes: ["m"]"#,
    ] {
        assert_eq!(
            shadowed(&spec(&format!(
                r#"(skip: true, {first}), (skip: true, literal: "if", modes: ["*"])"#
            ))),
            [],
            "{first}"
        );
    }
}

#[test]
fn a_catch_all_swallows() {
    let rules = rules(&["int", "[a-z][a-z0-9]*", "[0-9]+", ".*"]);
    let found = &analysis::swallowing(&minimal(&rules))[0];
    assert_eq!(
        (found.rule.index(), found.victims.len(), text(&found.example)),
        (3, 3, "int a".into())
    );
    assert_eq!(analysis::matching_empty(&rules), [found.rule]);
}

#[test]
fn unmatched_input() {
    let example = |dfa: Dfa| {
        analysis::unmatched(&dfa)
            .iter()
            .find(|found| found.mode.index() == 0)
            .map(|found| text(&found.example))
    };
    assert_eq!(example(minimal(&rules(&["[a-z]+"]))).unwrap(), "0");
    assert_eq!(example(minimal(&rules(&["."]))).unwrap(), "\n");
    assert_eq!(example(minimal(&rules(&["[^é]", "éé"]))).unwrap(), "é");
    assert_eq!(example(minimal(&rules(&["[^x]", "x$"]))).unwrap(), "xa");
    assert_eq!(
        example(spec(r#"(skip: true, regex: "(?s).", not_followed_by: "xyz")"#)).unwrap(),
        "axyz"
    );
    assert_eq!(example(minimal(&rules(&["(?s)."]))), None);
    assert_eq!(example(minimal(&rules(&["[^x]", r"x\b", r"x\w"]))), None);
}

#[test]
fn backtracking() {
    let found = |regexes| {
        let all = analysis::backtracking(&minimal(&rules(regexes)));
        Vec::from_iter(all.iter().map(|found| {
            (found.rule.index(), found.falls_back_to.index(), text(&found.example), found.matched)
        }))
    };
    assert_eq!(found(&["load", "loadaddress", "add"]), [(1, 0, "loada".into(), 4)]);
    assert_eq!(found(&["é", "ééé"]), [(1, 0, "éé".into(), 2)]);
    assert_eq!(found(&["if", r"\w+", "<|<=", "'[^']*'"]), []);
}

#[test]
fn evidence_holds_for_random_rules() {
    for mut dice in dice(120) {
        // An example is tried at the start of an input, so in the first mode and after no token.
        let drawn = Features::random(&mut dice);
        let features = Features { modes: false, eof: false, last_token: false, ..drawn };
        let spec = Spec::random_with(&mut dice, features);
        let rules = lower(&spec);
        assert_eq!(RuleSet::check(&rules, &Limits::default()), []);
        let (dfa, simulator) = (minimal(&rules), Simulator::new(&arms(&rules)).unwrap());
        let losers: Vec<_> =
            analysis::shadowed(&dfa).iter().map(|found| Some(found.rule)).collect();
        let oracle = lexgen_oracle::Oracle::new(spec);
        for _ in 0..10 {
            let input = oracle.random_input(&mut dice, 12);
            assert!(
                simulator.tokenize(&input).all(|found| !losers.contains(&found.rule)),
                "{}",
                oracle.spec()
            );
        }
        let starts = dfa.starts(lexgen_core::ModeId::INITIAL);
        let (first, elsewhere) = (starts[0], starts[starts.len() - 1]);
        for found in analysis::unmatched(&dfa).iter().filter(|_| first == elsewhere) {
            assert_eq!(
                simulator.tokenize(&found.example).next().unwrap().rule,
                None,
                "{}",
                oracle.spec()
            );
        }
    }
}

#[test]
fn a_fallback_covers_its_modes_and_is_never_shadowed() {
    let mut rules =
        from_ron(r#"(modes: { "m": Exclusive }, rules: [(skip: true, literal: "{{")])"#);
    rules.add(Rule::eof(Outcome::Skip));
    let fallback = rules.add(Rule::fallback(Outcome::Token("Text".into())));
    let dfa = minimal(&rules);
    assert_eq!(analysis::shadowed(&dfa), []);
    let uncovered = analysis::unmatched(&dfa);
    assert_eq!(Vec::from_iter(uncovered.iter().map(|found| found.mode.index())), [1]);

    let simulator = Simulator::new(&arms(&rules)).unwrap();
    let found = simulator.tokenize("c{{{{d{é").map(|m| (m.rule == Some(fallback), m.span));
    assert_eq!(Vec::from_iter(found), [(true, 0..1), (false, 1..3), (false, 3..5), (true, 5..9)]);
}
