//! Every construction, minimiser and the simulation, against each other and the oracle.

use lexgen_core::{
    Arms, Construction, Derivatives, Dfa, Input, Nfa, Outcome, Pattern, Positions, Rule, RuleSet,
    Simulator,
};
use lexgen_oracle::{Features, Kind, Oracle, Recovery, Spec};

use crate::support::{arms, dice, fixture, from_ron, lower};

fn assert_all_agree(arms: &Arms, about: &dyn std::fmt::Display) {
    let built: Vec<_> = Construction::ALL
        .iter()
        .map(|route| {
            route.build(arms).unwrap_or_else(|error| panic!("{route:?}: {error} for {about}"))
        })
        .collect();
    let minimal = built[0].minimize();
    for (dfa, route) in built.iter().zip(Construction::ALL) {
        assert!(dfa.minimize() == minimal, "{route:?} differs for {about}");
        assert!(dfa.minimize_by_rounds() == minimal, "rounds differ after {route:?} for {about}");
    }
    assert!(minimal.minimize() == minimal, "minimising twice changes {about}");
}

#[test]
fn random_rules_have_one_minimal_dfa() {
    for mut dice in dice(150) {
        let features = Features { last_token: dice.one_in(3), ..Features::random(&mut dice) };
        let spec = Spec::random_with(&mut dice, features);
        assert_all_agree(&arms(&lower(&spec)), &spec);
    }
}

#[test]
fn real_languages_have_one_minimal_dfa() {
    for name in ["c", "json", "rust"] {
        assert_all_agree(&arms(&fixture(name)), &name);
    }
}

#[test]
fn the_staged_routes_are_the_constructions() {
    let arms = arms(&from_ron(
        r#"(rules: [(token: "A", regex: "^(a|b)+c?", followed_by: "é*d"), (skip: true, pattern: Not(Regex(r".*a.*")))])"#,
    ));
    let staged: [Dfa; 3] = [
        Nfa::new(&arms).unwrap().determinize().unwrap().into_dfa(),
        Positions::new(&arms).unwrap().determinize().unwrap().into_dfa(),
        Derivatives::new(&arms).unwrap().determinize().unwrap().into_dfa(),
    ];
    assert!(Construction::ALL.iter().map(|route| route.build(&arms).unwrap()).eq(staged));
}

/// A context with `And` is reversed as an automaton, and any other as a pattern if that pays.
#[test]
fn a_context_is_reversed_alike_either_way() {
    let explodes_backwards = "[ab]{24}a[ab]*|[ab]*";
    for regex in [r"\p{Greek}{1,3}", "(ab|é€)*c?", "a(|b[α-ω]+){2,}𝄞", explodes_backwards] {
        let context = Pattern::regex(regex).unwrap();
        let [plain, opaque] = [1, 2].map(|copies| {
            let context = Pattern::and(vec![context.clone(); copies]);
            arms(&RuleSet::from_iter([Rule::skip(Pattern::literal("x")).followed_by(context)]))
        });
        let expected = Construction::Thompson.build(&opaque).unwrap().minimize();
        for route in Construction::ALL {
            assert!(route.build(&plain).unwrap().minimize() == expected, "{route:?} on {regex}");
        }
    }
}

#[test]
fn simulation_agrees_with_the_oracle() {
    for mut dice in dice(300) {
        let features = Features {
            recovery: Recovery::SkipFirst,
            more: false,
            eof: false,
            max_len: false,
            last_token: dice.one_in(2),
            begin_with_push: true,
            ..Features::random(&mut dice)
        };
        let spec = Spec::random_with(&mut dice, features);
        let rules = lower(&spec);
        let (simulator, oracle) = (Simulator::new(&arms(&rules)).unwrap(), Oracle::new(spec));
        for spoiled in [0, 0, 0, 2] {
            let mut input = oracle.random_input(&mut dice, 16);
            dice.spoil(&mut input, spoiled);
            let found: Vec<_> = simulator.tokenize(&input).collect();
            let mut expected = oracle.tokenize(&input);
            // The oracle has an item for a byte-order mark.
            if rules.input() == Input::Text
                && rules.bom() == lexgen_core::Bom::Skip
                && input.starts_with("\u{FEFF}".as_bytes())
            {
                expected.remove(0);
            }
            let about = || {
                format!(
                    "{} on {}: {found:?}, not {expected:?}",
                    oracle.spec(),
                    input.escape_ascii()
                )
            };
            assert_eq!(found.len(), expected.len(), "{}", about());
            for (found, expected) in found.iter().zip(&expected) {
                let rule = found.rule.map(|rule| &rules.rules()[rule.index()]);
                let agrees = match (rule.map(|rule| rule.outcome()), &expected.kind) {
                    (Some(Outcome::Token(ours)), Kind::Token(theirs)) => ours == theirs,
                    (Some(_), Kind::Error(lexgen_oracle::Fault::NothingToPop)) => true,
                    (Some(Outcome::Skip), Kind::Skip)
                    | (Some(Outcome::Error(_)) | None, Kind::Error(_)) => true,
                    _ => false,
                };
                assert!(agrees && found.span == expected.span, "{}", about());
            }
        }
    }
}
