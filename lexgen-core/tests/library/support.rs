//! Short ways to rules, and random ones from the oracle's generator.

use lexgen_core::{
    Arms, Bom, Construction, Dfa, Input, Limits, ModeChange, ModeKind, Modes, Outcome, Parser,
    Pattern, Recovery, Rule, RuleSet, SourceId,
};
use lexgen_oracle::{self as oracle, Combinator, Dice, Spec};

pub(crate) fn regex(regex: &str) -> Pattern {
    Pattern::regex(regex).unwrap()
}

pub(crate) fn rule(text: &str) -> Rule {
    Rule::token(text, regex(text))
}

/// One token for each regex.
pub(crate) fn rules(regexes: &[&str]) -> RuleSet {
    regexes.iter().copied().map(rule).collect()
}

pub(crate) fn arms(rules: &RuleSet) -> Arms {
    Arms::new(rules, &Limits::default()).unwrap()
}

pub(crate) fn minimal(rules: &RuleSet) -> Dfa {
    Construction::default().build(&arms(rules)).unwrap().minimize()
}

/// The rules of the benchmark's spec with this name.
pub(crate) fn fixture(name: &str) -> RuleSet {
    let path = format!("{}/../fixtures/specs/{name}.ron", env!("CARGO_MANIFEST_DIR"));
    from_ron(&std::fs::read_to_string(path).unwrap())
}

pub(crate) fn from_ron(spec: &str) -> RuleSet {
    lower(&Spec::parse(spec))
}

/// `count` dice, or as many times that as `LEXGEN_SCALE` says.
pub(crate) fn dice(count: u64) -> impl Iterator<Item = Dice> {
    let scale = std::env::var("LEXGEN_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(Dice::seeded)
}

/// Distinct words of six letters, in no order.
pub(crate) fn keywords(count: usize) -> impl Iterator<Item = Rule> {
    (0..count as u64).map(|index| {
        let digits = index * 2_654_435_761 % 26_u64.pow(6);
        let word: String = (0..6)
            .map(|place| char::from(b'a' + (digits / 26_u64.pow(place) % 26) as u8))
            .collect();
        Rule::token(&word, Pattern::literal(&word))
    })
}

pub(crate) fn lower(spec: &Spec) -> RuleSet {
    let mut rules =
        RuleSet::new(if spec.input == oracle::Input::Text { Input::Text } else { Input::Bytes });
    if spec.recovery == oracle::Recovery::SkipOffending {
        rules.set_recovery(Recovery::SkipOffending);
    }
    if spec.bom == oracle::Bom::Keep {
        rules.set_bom(Bom::Keep);
    }
    for (name, &kind) in &spec.modes {
        let is_inclusive = kind == oracle::ModeKind::Inclusive;
        rules.add_mode(name, if is_inclusive { ModeKind::Inclusive } else { ModeKind::Exclusive });
    }
    let mut parser = Parser::new(rules.input(), &Limits::default());
    for (name, regex) in &spec.define {
        parser.define(name, regex, SourceId::new(0)).unwrap();
    }
    for written in &spec.rules {
        parser.set_ignore_case(written.ignore_case.unwrap_or(spec.ignore_case));
        let rule = with_modes(with_patterns(written, &mut parser), written, &rules);
        rules.add(rule.with_action(written.action.is_some()));
    }
    rules
}

fn with_patterns(written: &oracle::Rule, parser: &mut Parser) -> Rule {
    let outcome = match (&written.token, &written.error) {
        (Some(name), _) => Outcome::Token(name.clone()),
        (_, Some(message)) => Outcome::Error(message.clone()),
        _ if written.more => Outcome::More,
        _ => Outcome::Skip,
    };
    let regex = |text: &Option<String>| text.clone().map(Combinator::Regex);
    let main = regex(&written.regex)
        .or(written.literal.clone().map(Combinator::Literal))
        .or(written.pattern.clone());
    let Some(main) = main else {
        return if written.eof { Rule::eof(outcome) } else { Rule::fallback(outcome) };
    };
    let mut rule = Rule::new(pattern(&main, parser), outcome);
    if let Some(context) = regex(&written.followed_by) {
        rule = rule.followed_by(pattern(&context, parser));
    }
    if let Some(forbidden) = regex(&written.not_followed_by) {
        rule = rule.not_followed_by(pattern(&forbidden, parser));
    }
    rule
}

fn with_modes(mut rule: Rule, written: &oracle::Rule, rules: &RuleSet) -> Rule {
    let mode = |name: &String| rules.modes().find(|(_, known)| known == name).unwrap().0;
    if let Some(names) = &written.modes {
        let is_all = names.iter().any(|name| name == "*");
        rule = rule.with_modes(if is_all {
            Modes::All
        } else {
            Modes::Only(names.iter().map(mode).collect())
        });
    }
    if let Some(tokens) = &written.after {
        rule = rule.after(tokens);
    }
    rule = rule.not_after(written.not_after.iter().flatten());
    match (&written.begin, &written.push) {
        (Some(begin), Some(push)) => rule.with_begin_and_push(mode(begin), mode(push)),
        (Some(name), _) => rule.with_mode_change(ModeChange::Begin(mode(name))),
        (_, Some(name)) => rule.with_mode_change(ModeChange::Push(mode(name))),
        _ if written.pop => rule.with_mode_change(ModeChange::Pop),
        _ => rule,
    }
}

fn pattern(written: &Combinator, parser: &mut Parser) -> Pattern {
    let mut each =
        |parts: &[Combinator]| Vec::from_iter(parts.iter().map(|part| pattern(part, parser)));
    match written {
        Combinator::Seq(parts) => Pattern::seq(each(parts)),
        Combinator::Or(parts) => Pattern::or(each(parts)),
        Combinator::And(parts) => Pattern::and(each(parts)),
        Combinator::Not(part) => pattern(part, parser).complement(),
        Combinator::UpTo(part) => Pattern::up_to(pattern(part, parser)),
        Combinator::Regex(regex) => parser.parse(regex, SourceId::new(0)).unwrap(),
        Combinator::Literal(text) => parser.literal(text),
    }
}
