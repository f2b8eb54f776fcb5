//! Bad rules are refused, with the cause and the place.

use lexgen_core::{
    Arms, Construction, ErrorKind, Limit, Limits, Misplacement, ModeChange, ModeId, Outcome,
    Pattern, Rule, RuleId, RuleSet,
};

use crate::support::{regex, rule, rules};

fn refusal(bad: Rule) -> ErrorKind {
    let error = Arms::new(&RuleSet::from_iter([rule("ok"), bad]), &Limits::default()).unwrap_err();
    assert_eq!(error.rule(), Some(RuleId::new(1)));
    error.kind().clone()
}

#[test]
fn misplaced_anchors() {
    for (text, why, span) in [
        ("a?^b", Misplacement::NotAtStart, 2..3),
        (r"(a|b\b)c*", Misplacement::NotAtEnd, 4..6),
        ("(^a)+", Misplacement::InRepeat, 1..2),
    ] {
        let error = Arms::new(&rules(&[text]), &Limits::default()).unwrap_err();
        assert_eq!(
            (error.kind(), &error.place().unwrap().span),
            (&ErrorKind::MisplacedAnchor(why), &span)
        );
    }
    for (bad, why) in [
        (rule("a$").followed_by(regex("b")), Misplacement::NotAtEnd),
        (rule("a").followed_by(regex("^b")), Misplacement::NotAtStart),
        (rule("a").not_followed_by(regex("b$")), Misplacement::InPlainPattern),
        (Rule::skip(regex("^a").complement()), Misplacement::InPlainPattern),
        (Rule::skip(Pattern::up_to(regex("a$"))), Misplacement::InPlainPattern),
    ] {
        assert_eq!(refusal(bad), ErrorKind::MisplacedAnchor(why));
    }
    assert_eq!(rules(&["(^|a)b", "(^a)?b", r"\A^a$\z", r"a(b|$)\b"]).check(&Limits::default()), []);
}

#[test]
fn rules_that_cannot_fire() {
    let and = |a, b| Rule::skip(Pattern::and([regex(a), regex(b)]));
    for empty in [rule(""), rule("^$"), rule("a{0}").followed_by(regex("b")), and("a*", "b*")] {
        assert_eq!(refusal(empty), ErrorKind::MatchesOnlyEmpty);
    }
    let at_odds = rule("a").followed_by(regex("bc")).not_followed_by(regex("b"));
    for nothing in
        [rule(r"a[^\s\S]"), and("a+", "b+"), at_odds, rule("a").followed_by(Pattern::nothing())]
    {
        assert_eq!(refusal(nothing), ErrorKind::MatchesNothing);
    }
}

#[test]
fn a_construction_finds_what_was_too_costly_to_check() {
    let rules =
        RuleSet::from_iter([Rule::skip(Pattern::and([regex("[ab]*a[ab]{8}"), regex("b+")]))]);
    let arms = Arms::new(&rules, &Limits::default().with(Limit::Steps, 400_000)).unwrap();
    for construction in Construction::ALL {
        assert_eq!(construction.build(&arms).unwrap_err().kind(), &ErrorKind::MatchesNothing);
    }
}

#[test]
fn bad_fields() {
    assert_eq!(refusal(rule("a").not_followed_by(regex("b+"))), ErrorKind::UnboundedNotFollowedBy);
    assert_eq!(
        refusal(rule("a").not_followed_by(Pattern::up_to(regex("b")))),
        ErrorKind::UnboundedNotFollowedBy
    );
    assert_eq!(refusal(rule("a").not_followed_by(regex("b?"))), ErrorKind::EmptyNotFollowedBy);
    assert_eq!(
        refusal(rule("a").with_mode_change(ModeChange::Push(ModeId::new(1)))),
        ErrorKind::UnknownMode
    );
    assert_eq!(refusal(Rule::eof(Outcome::More)), ErrorKind::InvalidEofRule);
    assert_eq!(refusal(Rule::skip(Pattern::bytes([0xFF..=0xFF]))), ErrorKind::InvalidUtf8);
}

#[test]
fn a_check_reports_every_bad_rule() {
    let errors = rules(&["a^", "b", "", "$c"]).check(&Limits::default());
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.rule().unwrap().index())), [0, 2, 3]);
}

#[test]
fn a_mode_has_one_fallback_without_a_context() {
    use lexgen_core::{ModeKind, Modes, RuleSet};
    let fallback = || Rule::fallback(Outcome::More);
    let mut rules = RuleSet::from_iter([fallback()]);
    let mode = rules.add_mode("m", ModeKind::Exclusive);
    let only = || Modes::Only(vec![mode]);
    let first = rules.add(fallback().with_modes(only()));
    assert_eq!(rules.check(&Limits::default()), []);
    let second = rules.add(fallback().with_modes(only()));
    let third = rules.add(fallback().followed_by(Pattern::literal("a")));
    let errors = rules.check(&Limits::default());
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| (error.rule().unwrap(), error.kind().clone()))),
        [
            (second, ErrorKind::SecondFallback { first, mode }),
            (third, ErrorKind::InvalidFallbackRule)
        ]
    );
}
