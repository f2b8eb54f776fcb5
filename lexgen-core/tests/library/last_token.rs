//! `after` and `not_after` become start states.

use lexgen_core::view::{Graph, Scope};
use lexgen_core::{
    Dfa, DfaBuilder, ErrorKind, Limit, Limits, ModeId, ModeKind, Nfa, Outcome, Rule, RuleId,
    RuleSet, analysis,
};
use lexgen_oracle::{Features, Spec};

use crate::support::{arms, dice, from_ron, lower, minimal, rule};

fn spec(rules: &str) -> Dfa {
    minimal(&from_ron(&format!(r#"(modes: {{ "m": Exclusive }}, rules: [{rules}])"#)))
}

const DIVISION: &str = r#"(token: "Name", regex: "[a-z]+"), (token: "Slash", literal: "/"),
    (token: "Regex", regex: "/[a-z]+/", not_after: ["Name", "Regex"]),
    (token: "Text", regex: ".", modes: ["m"])"#;

/// The judge is a DFA without the conditions, for just the rules that they leave.
#[test]
fn each_start_state_has_the_rules_that_its_last_token_leaves() {
    for mut dice in dice(60) {
        let features = Features { last_token: true, ..Features::random(&mut dice) };
        let spec = Spec::random_with(&mut dice, features);
        let dfa = minimal(&lower(&spec));
        for token in dfa.rules().tokens() {
            let mut plain = spec.clone();
            for rule in &mut plain.rules {
                let is_wanted = rule.after.take().is_none_or(|names| names.contains(token));
                let is_barred = rule.not_after.take().is_some_and(|names| names.contains(token));
                if !is_wanted || is_barred {
                    rule.modes = Some(Vec::new());
                }
            }
            let plain = minimal(&lower(&plain));
            for (mode, _) in dfa.rules().modes() {
                let starts = dfa.starts_after(mode, token).iter().zip(plain.starts(mode));
                let mut pending = Vec::from_iter(starts.map(|(&ours, &theirs)| (ours, theirs)));
                let mut seen = std::collections::HashSet::new();
                while let Some((ours, theirs)) = pending.pop() {
                    if seen.insert((ours, theirs)) {
                        assert_eq!(dfa.accepts(ours), plain.accepts(theirs), "{token} in {spec}");
                        let edges = dfa.edges(ours).chain(plain.edges(theirs));
                        let bytes = edges.flat_map(|(bytes, _)| bytes);
                        pending
                            .extend(bytes.map(|it| (dfa.next(ours, it), plain.next(theirs, it))));
                    }
                }
            }
        }
    }
}

#[test]
fn equal_start_states_are_shared() {
    let (dfa, initial, other) = (spec(DIVISION), ModeId::INITIAL, ModeId::new(1));
    assert_ne!(dfa.starts_after(initial, "Name"), dfa.starts(initial));
    assert_eq!(dfa.starts_after(initial, "Name"), dfa.starts_after(initial, "Regex"));
    assert_eq!(dfa.starts_after(initial, "Slash"), dfa.starts(initial));
    assert_eq!(dfa.starts_after(other, "Name"), dfa.starts(other));
    // A second start, and a `/` that leads nowhere.
    let without = spec(&DIVISION.replace(r#", not_after: ["Name", "Regex"]"#, ""));
    assert_eq!(dfa.states().len(), without.states().len() + 2);
}

#[test]
fn unsound_conditions_are_refused() {
    let kinds = |rules: &RuleSet| {
        Vec::from_iter(rules.check(&Limits::default()).iter().map(|error| error.kind().clone()))
    };
    let mut rules = RuleSet::from_iter([rule("a").after(["Emitted"])]);
    assert_eq!(kinds(&rules), [ErrorKind::UnknownToken("Emitted".into())]);
    rules.add_token("Emitted");
    assert_eq!(kinds(&rules), []);
    assert!(DfaBuilder::new(&rules).build(&Limits::default()).is_err());

    for never in [rule("a").after([""; 0]), rule("a").after(["a"]).not_after(["a"])] {
        assert_eq!(kinds(&RuleSet::from_iter([never])), [ErrorKind::MatchesNothing]);
    }
    let lost = rule("a").with_begin_and_push(ModeId::new(1), ModeId::INITIAL);
    assert_eq!(kinds(&RuleSet::from_iter([lost])), [ErrorKind::UnknownMode]);

    let fallback = || Rule::fallback(Outcome::Skip);
    let mut rules =
        RuleSet::from_iter([rule("a"), fallback().after(["a"]), fallback().not_after(["a"])]);
    assert_eq!(kinds(&rules), []);
    rules.add(fallback().after(["a"]));
    let (first, mode) = (RuleId::new(1), ModeId::INITIAL);
    assert_eq!(kinds(&rules), [ErrorKind::SecondFallback { first, mode }]);
}

#[test]
fn too_many_start_states_are_refused() {
    let names = (0..1000).map(|number| format!("t{number}"));
    let mut rules = RuleSet::from_iter(names.map(|name| rule(&name).after([name])));
    (0..1000).for_each(|number| _ = rules.add_mode(&number.to_string(), ModeKind::Inclusive));
    let errors = rules.check(&Limits::default());
    assert!(matches!(errors[0].kind(), ErrorKind::LimitExceeded { limit: Limit::DfaStates, .. }));
}

#[test]
fn a_rule_is_shadowed_only_if_it_loses_after_every_token() {
    let shadowed = |rules: &str| {
        let found = analysis::shadowed(&spec(rules));
        Vec::from_iter(found.iter().map(|found| (found.rule.index(), found.by.index())))
    };
    for pattern in [r#"literal: "a""#, "eof: true"] {
        let pair = |first: &str, second: &str| {
            shadowed(&format!(
                r#"(token: "A", {pattern}, {first}), (token: "B", {pattern}, {second})"#
            ))
        };
        assert_eq!(pair(r#"after: ["B"]"#, ""), []);
        assert_eq!(pair(r#"not_after: ["A"]"#, ""), []);
        assert_eq!(pair(r#"not_after: ["A"]"#, r#"after: ["A"]"#), []);
        assert_eq!(pair("", r#"after: ["A"]"#), [(1, 0)]);
        assert_eq!(pair(r#"after: ["A", "B"]"#, r#"after: ["A"]"#), [(1, 0)]);
    }
}

#[test]
fn input_is_unmatched_only_after_a_token_that_can_come_last() {
    let unmatched = |rules: &str| {
        let found = analysis::unmatched(&spec(rules));
        Vec::from_iter(found.into_iter().map(|found| (found.mode.index(), found.after)))
    };
    let open = r#"(token: "Open", regex: "(?s:.)", push: "m")"#;
    let inside = r#"token: "In", regex: "(?s:.)", modes: ["m"], after: ["Open"]"#;
    assert_eq!(unmatched(&format!("{open}, ({inside}, pop: true)")), []);
    assert_eq!(unmatched(&format!("{open}, ({inside})")), [(1, None)]);
    let once = format!(r#"(token: "Open", regex: "(?s:.)", not_after: ["Open"]), ({inside})"#);
    assert_eq!(unmatched(&once), [(0, Some("Open".to_owned()))]);
    assert_eq!(unmatched(&format!(r#"{once}, (skip: true, fallback: true, after: ["Open"])"#)), []);
}

#[test]
fn drawings_name_the_last_tokens() {
    let dfa = spec(DIVISION);
    assert_eq!(Graph::dfa(&dfa, Scope::All).to_dot().matches("after Name, Regex").count(), 1);
    let nfa = Nfa::new(&arms(dfa.rules())).unwrap();
    assert!(Graph::nfa(&nfa, Scope::All).to_dot().contains("not after Name, Regex"));
}
