//! Hostile rules are refused by every construction, and large honest ones are not.

use lexgen_core::{
    Arms, Construction, Error, ErrorKind, Input, Language, Layout, Limit, Limits, Parser, Pattern,
    Rule, RuleId, RuleSet, SourceId, Tables,
};

use crate::support::{keywords, regex, rule, rules};

const IDENTIFIER: &str = r"\p{XID_Start}\p{XID_Continue}*";

fn tables(rules: &RuleSet, limits: &Limits, construction: Construction) -> Result<Tables, Error> {
    Tables::new(&construction.build(&Arms::new(rules, limits)?)?.minimize(), Layout::Fast)
}

fn limit(error: &Error) -> Limit {
    match error.kind() {
        ErrorKind::LimitExceeded { limit, .. } => *limit,
        other => panic!("{other}"),
    }
}

fn nested(depth: usize, wrap: fn(Pattern) -> Pattern) -> Pattern {
    (0..depth).fold(regex("a"), |inner, _| wrap(inner))
}

/// Each needs exponentially many states.
fn explosive() -> Vec<Rule> {
    let explosive = || regex("[ab]*a[ab]{40}");
    vec![
        Rule::skip(explosive()),
        Rule::skip(explosive().complement()),
        Rule::skip(Pattern::up_to(regex("a[ab]{40}c"))),
        rule(r"\w*a\w{40}"),
        rule("x").followed_by(regex("[ab]{40}a[ab]*")),
        rule("x").not_followed_by(regex("[ab]{0,40}a[ab]{40}")),
        rule("x").followed_by(explosive()).not_followed_by(regex("c")),
    ]
}

fn assert_blamed(hostile: &Rule, limits: &Limits) {
    let rules = RuleSet::from_iter([rule("[a-z]+"), rule("abba"), hostile.clone(), rule("[0-9]+")]);
    for &construction in Construction::ALL {
        let error = tables(&rules, limits, construction).unwrap_err();
        assert_eq!(
            error.rule(),
            Some(RuleId::new(2)),
            "{construction:?} at {:?} for {hostile:?}",
            limit(&error)
        );
    }
}

#[test]
fn the_rule_at_fault_is_named() {
    for (limit, max) in [(Limit::DfaStates, 1_500), (Limit::Steps, 200_000)] {
        explosive()
            .iter()
            .for_each(|hostile| assert_blamed(hostile, &Limits::default().with(limit, max)));
    }
    assert_blamed(&rule("X{500}"), &Limits::default().with(Limit::NfaStates, 505));
    assert_blamed(&rule("X{500}"), &Limits::default().with(Limit::PatternSize, 509));
    assert_blamed(&rule("X{500}"), &Limits::default().with(Limit::TableSize, 2_000));
}

#[test]
#[ignore = "needs a minute"]
fn the_default_limits_stop_every_explosion() {
    explosive().iter().for_each(|hostile| assert_blamed(hostile, &Limits::default()));
}

#[test]
fn huge_patterns_are_refused_before_they_are_written_out() {
    let doubled = nested(40, |half| Pattern::seq([half.clone(), half]));
    let thousands = nested(3, |body| body.repeat(1000, Some(1000)));
    for hostile in
        [doubled, thousands, nested(50_000, Pattern::complement), nested(50_000, Pattern::star)]
    {
        assert_blamed(&Rule::skip(hostile), &Limits::default());
    }
    let groups = format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(limit(&Pattern::regex(&groups).unwrap_err()), Limit::Nesting);
    assert_eq!(limit(&Pattern::regex("((a{1000}){1000}){1000}").unwrap_err()), Limit::PatternSize);

    let mut parser = Parser::new(Input::Text, &Limits::default());
    parser.define("d0", "a", SourceId::new(0)).unwrap();
    for level in 1..=40 {
        parser
            .define(
                &format!("d{level}"),
                &format!("{{d{}}}", level - 1).repeat(2),
                SourceId::new(level),
            )
            .unwrap();
    }
    assert_eq!(limit(&parser.parse("{d40}", SourceId::new(41)).unwrap_err()), Limit::PatternSize);
}

#[test]
fn contexts_and_bad_rules_count_toward_the_size() {
    let large = nested(17, |half| Pattern::seq([half.clone(), half]));
    let bad = Rule::skip(Pattern::seq([large.clone(), regex("^")]));
    for rule in [rule("a").not_followed_by(large), bad] {
        let errors = RuleSet::from_iter(vec![rule; 10_000]).check(&Limits::default());
        assert_eq!(limit(errors.last().unwrap()), Limit::PatternSize);
    }
}

#[test]
fn deep_and_long_patterns_need_little_stack() {
    let either = |inner| Pattern::or([regex("b"), Pattern::seq([regex("c"), inner]).optional()]);
    let mut patterns = vec![Pattern::literal(&"ab".repeat(2_000)), regex(&"a?".repeat(100))];
    for depth in [64, 1_000] {
        let wraps =
            [Pattern::complement, Pattern::plus, |inner| Pattern::and([inner, regex("a+")])];
        patterns.extend(wraps.map(|wrap| nested(depth, wrap)));
        patterns.push(nested(depth / 3, either));
    }
    let build_all = move || {
        for (pattern, &construction) in
            patterns.iter().flat_map(|p| Construction::ALL.iter().map(move |c| (p, c)))
        {
            let rules = RuleSet::from_iter([Rule::skip(pattern.clone())]);
            tables(&rules, &Limits::default().with(Limit::Nesting, 1_100), construction).unwrap();
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(build_all).unwrap().join().unwrap();
}

#[test]
fn state_elimination_is_bounded() {
    let language = Language::new(&regex("[ab]*a[ab]{8}"), Input::Text, &Limits::default()).unwrap();
    assert_eq!(limit(&language.to_pattern().unwrap_err()), Limit::PatternSize);
}

#[test]
fn many_keywords_and_unicode_classes_build_by_default() {
    let rules: RuleSet =
        keywords(2_000).chain(rules(&[r"\p{Lu}{2,6}", IDENTIFIER]).rules().to_vec()).collect();
    let mut all: Vec<_> = Construction::ALL
        .iter()
        .map(|&route| tables(&rules, &Limits::default(), route).unwrap())
        .collect();
    all.dedup();
    assert_eq!(all.len(), 1);
}

#[test]
#[ignore = "needs a minute"]
fn ten_thousand_keywords_build_by_default() {
    let rules: RuleSet = keywords(10_000).chain([rule(IDENTIFIER)]).collect();
    for &construction in Construction::ALL {
        tables(&rules, &Limits::default(), construction).unwrap();
    }
}
