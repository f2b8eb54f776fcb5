//! Languages as values.

use lexgen_core::{Input, Language, Limits, ModeId, Parser, Pattern, RuleId, SourceId, StateId};
use lexgen_oracle::{Features, Oracle, Spec};

use crate::support::{dice, lower, minimal, regex, rules};

fn language(text: &str) -> Language {
    Language::new(&regex(text), Input::Text, &Limits::default()).unwrap()
}

/// The languages of some random rules, with strings that they are likely to have.
fn random_languages(count: u64) -> impl Iterator<Item = (Input, Vec<Language>, Vec<Vec<u8>>)> {
    dice(count).map(|mut dice| {
        let features = Features {
            anchors: false,
            eof: false,
            fallback: false,
            modes: false,
            ..Features::random(&mut dice)
        };
        let oracle = Oracle::new(Spec::random_with(&mut dice, features));
        let rules = lower(oracle.spec());
        let language = |pattern| Language::new(pattern, rules.input(), &Limits::default()).unwrap();
        let languages =
            rules.rules().iter().filter_map(|rule| rule.pattern()).map(language).collect();
        (rules.input(), languages, (0..20).map(|_| oracle.random_lexeme(&mut dice)).collect())
    })
}

#[test]
fn operations_agree_with_membership() {
    for (_, languages, strings) in random_languages(60) {
        for (a, b) in languages.iter().zip(&languages[1..]) {
            let results = [a.union(b), a.intersection(b), a.difference(b), a.complement()]
                .map(Result::unwrap);
            for string in &strings {
                let (x, y) = (a.contains(string), b.contains(string));
                assert_eq!(
                    results.each_ref().map(|result| result.contains(string)),
                    [x || y, x && y, x && !y, !x]
                );
            }
            let witness = a.counterexample(b).unwrap();
            assert_eq!(witness.is_none(), a == b);
            if let Some(witness) = witness {
                assert_ne!(a.contains(&witness), b.contains(&witness));
                assert!(
                    strings
                        .iter()
                        .all(|s| s.len() >= witness.len() || a.contains(s) == b.contains(s))
                );
            }
        }
    }
}

#[test]
fn a_recovered_regex_is_equivalent() {
    for (input, languages, _) in random_languages(80) {
        for language in languages {
            let text = language.to_pattern().unwrap().to_string();
            let parsed =
                Parser::new(input, &Limits::default()).parse(&text, SourceId::new(0)).unwrap();
            assert!(
                Language::new(&parsed, input, &Limits::default()).unwrap() == language,
                "{text}"
            );
        }
    }
}

#[test]
fn recovered_regexes_are_plain() {
    for text in ["abc", "[a-z][0-9a-z]*", "[α-ω]+", "a?", "()", r"[^\s\S]"] {
        assert_eq!(language(text).to_pattern().unwrap().to_string(), text);
    }
    assert_eq!(language("a{3000}").to_pattern().unwrap().to_string(), "a".repeat(3000));
}

#[test]
fn emptiness_and_shortest_strings() {
    assert!(language("a+").intersection(&language("b+")).unwrap().is_empty());
    assert!(language("(?s).*").complement().unwrap().is_empty());
    assert!(!language("").is_empty());
    assert_eq!(language("a*").shortest().unwrap(), b"");
    assert_eq!(language("abc|.x|éé").shortest().unwrap(), b"ax");
    assert!(!language("a").complement().unwrap().contains(b"\xFF"));
    let bytes =
        Language::new(&Pattern::literal("a").complement(), Input::Bytes, &Limits::default());
    assert!(bytes.unwrap().contains(b"\xFF"));
}

#[test]
fn questions_about_a_lexer() {
    let dfa = minimal(&rules(&["a|if", "[a-z]+", "if"]));
    let shortest = [0, 1, 2].map(|rule| dfa.shortest_for(RuleId::new(rule)));
    assert_eq!(shortest, [Some(b"a".to_vec()), Some(b"b".to_vec()), None]);
    for state in dfa.states() {
        assert_eq!(dfa.walk(dfa.start(ModeId::INITIAL), &dfa.shortest_to(state).unwrap()), state);
    }
    assert_eq!(dfa.shortest_to(StateId::DEAD), None);

    let names = Language::of_rule(&dfa, ModeId::INITIAL, RuleId::new(1));
    assert_eq!(names, language("[a-z]+").difference(&language("a|if")).unwrap());
    assert!(Language::of_rule(&dfa, ModeId::INITIAL, RuleId::new(2)).is_empty());

    let differs = |regexes| dfa.counterexample(&minimal(&rules(regexes)), ModeId::INITIAL).unwrap();
    assert_eq!(differs(&["if|a", "[a-z][a-z]*"]), None);
    assert_eq!(differs(&["a|if|int", "[a-z]+"]).unwrap(), b"int");
}
