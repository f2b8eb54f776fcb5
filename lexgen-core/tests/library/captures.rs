//! Groups, against the regex crate and worked examples.

use std::ops::Range;

use lexgen_core::{
    Arms, Captures, Construction, ErrorKind, Input, Limit, Limits, Parser, Pattern, Rule, RuleId,
    RuleSet, SourceId,
};
use lexgen_oracle::Dice;
use lexgen_rt::__private::{GroupFinder, GroupTables};
use regex::bytes::RegexBuilder;

use crate::support::dice;

type Spans = Vec<Option<Range<usize>>>;

fn parser(input: Input) -> Parser {
    let mut parser = Parser::new(input, &Limits::default());
    parser.set_keep_groups(true);
    parser
}

fn parse(regex: &str) -> Pattern {
    parser(Input::Text).parse(regex, SourceId::new(0)).unwrap()
}

fn rule_set(pattern: Pattern, input: Input) -> RuleSet {
    let mut rules = RuleSet::new(input);
    rules.add(Rule::token("A", pattern).with_captures(true));
    rules
}

/// With the tagged DFA where that is small, and with the NFA.
fn finders(rules: &RuleSet) -> [GroupFinder; 2] {
    // `Not`, `And` and `UpTo` need a few states of their own.
    let build = |states| Captures::new(rules, &Limits::default().with(Limit::DfaStates, states));
    [build(usize::MAX), (0..100).map(build).find(Result::is_ok).unwrap()].map(|captures| {
        let captures = captures.unwrap();
        GroupFinder::from_bytes(captures.image(RuleId::new(0)).unwrap()).unwrap()
    })
}

#[track_caller]
fn assert_groups<const N: usize>(pattern: Pattern, text: &str, expected: [Option<&str>; N]) {
    for finder in finders(&rule_set(pattern, Input::Text)) {
        assert_eq!(finder.find(text), expected);
        assert_eq!(finder.try_find(text).unwrap(), expected);
    }
}

/// A random regex, and texts that it matches.
struct Sample {
    regex: String,
    texts: Vec<Vec<u8>>,
}

struct Sampler<'a> {
    dice: &'a mut Dice,
    input: Input,
    groups: usize,
}

impl Sampler<'_> {
    const TEXTS: usize = 8;

    fn sample(&mut self, depth: usize) -> Sample {
        match if depth == 0 { 0 } else { self.dice.below(10) } {
            0 => self.class(),
            1..=3 => {
                let parts = self.parts(depth, 4);
                let text = |index| parts.iter().flat_map(|p| Vec::clone(&p.texts[index])).collect();
                let regex = parts.iter().map(|part| part.regex.as_str()).collect();
                Sample { regex, texts: (0..Self::TEXTS).map(text).collect() }
            }
            4 => {
                let parts = self.parts(depth, 3);
                let regexes: Vec<_> = parts.iter().map(|part| part.regex.as_str()).collect();
                let text = |index| Vec::clone(&parts[self.dice.below(parts.len())].texts[index]);
                let texts = (0..Self::TEXTS).map(text).collect();
                Sample { regex: format!("(?:{})", regexes.join("|")), texts }
            }
            5 | 6 => {
                let body = self.sample(depth - 1);
                self.repeat(body, 3)
            }
            _ => {
                self.groups += 1;
                let (name, body) = (self.groups, self.sample(depth - 1));
                Sample { regex: format!("(?<g{name}>{})", body.regex), ..body }
            }
        }
    }

    fn parts(&mut self, depth: usize, most: usize) -> Vec<Sample> {
        (0..self.dice.between(2..=most)).map(|_| self.sample(depth - 1)).collect()
    }

    fn repeat(&mut self, body: Sample, many: usize) -> Sample {
        let (count, rounds) = self.dice.pick(&[
            ("*", 0..=many),
            ("*", 0..=many),
            ("+", 1..=many),
            ("+", 1..=many),
            ("?", 0..=1),
            ("{2}", 2..=2),
            ("{0,2}", 0..=2),
            ("{1,3}", 1..=3),
            ("{2,}", 2..=many),
        ]);
        let text = |_| {
            let rounds = self.dice.between(rounds.clone());
            (0..rounds).flat_map(|_| self.dice.pick(&body.texts)).collect()
        };
        let texts = (0..Self::TEXTS).map(text).collect();
        Sample { regex: format!("(?:{}){count}", body.regex), texts }
    }

    /// One character, the empty string, or a loop long enough to be leapt over.
    fn class(&mut self) -> Sample {
        let (regex, members): (_, &[&str]) = self.dice.pick(&[
            ("", &[""][..]),
            ("a", &["a"]),
            ("a", &["a"]),
            ("b", &["b"]),
            (",", &[","]),
            ("é", &["é"]),
            ("(?i:a)", &["a", "A"]),
            ("[ab]", &["a", "b"]),
            ("[b-h]", &["b", "c", "h"]),
            ("(?u:[aé€])", &["a", "é", "€"]),
            ("(?u:[è😀])", &["è", "😀"]),
            ("[^,]", &["a", "b", "c", "é", "😀"]),
            ("[^a,]", &["b", "c", "€"]),
            ("(?s:.)", &["a", "b", ",", "è"]),
        ]);
        let is_one_byte = self.input == Input::Bytes && regex.contains(['^', '.']);
        let text = |_| {
            let member = self.dice.pick(members).as_bytes();
            member[..if is_one_byte { 1 } else { member.len() }].to_vec()
        };
        let class = Sample { regex: regex.into(), texts: (0..Self::TEXTS).map(text).collect() };
        if self.dice.one_in(3) { self.repeat(class, 20) } else { class }
    }
}

#[test]
fn groups_are_those_of_the_regex_crate() {
    let mut compared = 0;
    for mut dice in dice(500) {
        let input = dice.pick(&[Input::Text, Input::Bytes]);
        let mut sampler = Sampler { dice: &mut dice, input, groups: 0 };
        let Sample { regex, mut texts } = sampler.sample(4);
        let mut peer = RegexBuilder::new(&format!("^(?:{regex})$"));
        let peer = peer.unicode(input == Input::Text).build().unwrap();
        let rules = rule_set(parser(input).parse(&regex, SourceId::new(0)).unwrap(), input);
        let groups = rules.rules()[0].pattern().unwrap().groups().unwrap();
        // These may not match.
        texts.extend([[&*texts[0], &*texts[1]].concat(), [&*texts[2], b"a"].concat(), Vec::new()]);
        let finders = finders(&rules);
        for text in texts.iter().filter(|text| text.len() < 300) {
            let expected = peer.captures(text).map(|found| -> Spans {
                groups.iter().map(|group| Some(found.name(group.name())?.range())).collect()
            });
            let shown = String::from_utf8_lossy(text);
            for (engine, finder) in ["DFA", "NFA"].iter().zip(&finders) {
                assert_eq!(
                    finder.spans(text),
                    expected,
                    "{engine}, {input:?}: {regex} on {shown:?}"
                );
            }
            for (group, span) in groups.iter().zip(expected.iter().flatten()) {
                assert!(span.is_some() || group.is_optional(), "{regex} on {shown:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 5000, "only {compared} groups were compared");
}

/// The tables as a module holds them, whose first 32 stations have code of their own.
#[test]
fn borrowed_tables_find_the_groups_of_the_regex_crate() {
    let (mut with_few, mut with_many) = (0, 0);
    for mut dice in dice(150) {
        let mut sampler = Sampler { dice: &mut dice, input: Input::Text, groups: 0 };
        let Sample { regex, texts } = sampler.sample(4);
        let peer = regex::Regex::new(&format!("^(?:{regex})$")).unwrap();
        let (rules, rule) = (rule_set(parse(&regex), Input::Text), RuleId::new(0));
        for limits in [Limits::default(), Limits::default().with(Limit::DfaStates, 0)] {
            let captures = Captures::new(&rules, &limits).unwrap();
            let image = Vec::leak(captures.image(rule).unwrap().to_vec());
            let (_, stations) = captures.shape(rule).unwrap();
            with_few += usize::from((1..=32).contains(&stations));
            with_many += usize::from(stations > 32);
            for text in texts.iter().map(|text| str::from_utf8(text).unwrap()) {
                let (found, checked) = match stations {
                    0 => find_both_ways::<0>(image, text),
                    1..=32 => find_both_ways::<32>(image, text),
                    _ => find_both_ways::<33>(image, text),
                };
                let expected = peer.captures(text).unwrap();
                for (index, group) in captures.groups(rule).iter().enumerate() {
                    let part = expected.name(group.name()).map(|part| part.as_str());
                    assert_eq!([found[index], checked[index]], [part; 2], "{regex} on {text:?}");
                }
            }
        }
    }
    assert!(with_few > 50 && with_many > 5, "{with_few} small DFAs and {with_many} large ones");
}

type Parts<'s> = [Option<&'s str>; 64];

fn find_both_ways<'s, const STATIONS: usize>(
    image: &'static [u8],
    text: &'s str,
) -> (Parts<'s>, Parts<'s>) {
    let tables = GroupTables::<512, STATIONS>::new(image);
    (tables.find(text), tables.try_find(text).unwrap())
}

#[test]
fn forged_tables_are_harmless() {
    let rules = rule_set(parse(r"(?<a>.*)é(?<b>[^,]+),(?<c>[0-9]+)[a-z]+(x|yy|é)"), Input::Text);
    let text = "a rather long aébéc,12345678abcdefghyy";
    for limits in [Limits::default(), Limits::default().with(Limit::DfaStates, 0)] {
        let image = Captures::new(&rules, &limits).unwrap().image(RuleId::new(0)).unwrap().to_vec();
        let mut accepted = 0;
        for mut dice in dice(400) {
            let mut forged = image.clone();
            for _ in 0..dice.between(1..=20) {
                forged[dice.below(image.len())] = dice.pick(&[0, 1, 2, 3, 8, 17, 40, 0x80, 0xFF]);
            }
            let Some(finder) = GroupFinder::from_bytes(&forged) else { continue };
            let forged = &*forged.leak();
            let found: [[_; 3]; 4] = [
                finder.find(text),
                GroupTables::<6, 0>::new(forged).find(text),
                GroupTables::<6, 9>::new(forged).find(text),
                GroupTables::<2, 40>::new(forged).find(text),
            ];
            assert!(found.iter().flatten().flatten().all(|part| text.contains(part)));
            accepted += 1;
        }
        assert!(accepted > 100, "only {accepted} forgeries ran");
    }
}

#[test]
fn groups_change_no_automaton() {
    for mut dice in dice(60) {
        let regex = Sampler { dice: &mut dice, input: Input::Text, groups: 0 }.sample(3).regex;
        let (head, context) = (format!("^(?<h>x{regex})"), format!("(?<c>{regex}$)"));
        let dfa = |parse: fn(&str) -> Pattern, construction: Construction| {
            let rule = Rule::token("A", parse(&head)).followed_by(parse(&context));
            let arms = Arms::new(&RuleSet::from_iter([rule]), &Limits::default()).unwrap();
            construction.build(&arms).unwrap().minimize()
        };
        let plain = dfa(crate::support::regex, Construction::Thompson);
        for &construction in Construction::ALL {
            assert!(dfa(parse, construction) == plain, "{construction:?}: {regex}");
        }
    }
}

#[test]
fn the_examples_of_the_manual_hold() {
    let page = include_str!("../../../docs/matching.md");
    let rows: Vec<_> = page.lines().filter(|line| line.starts_with("| `(?")).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let cells: Vec<_> = row[2..].split(" | ").map(|cell| cell.trim_matches('`')).collect();
        let groups = [cells[2], cells[3]].map(|cell| (cell != "none").then_some(cell));
        assert_groups(parse(&cells[0].replace(r"\|", "|")), cells[1], groups);
    }
}

#[test]
fn a_log_line_has_its_columns() {
    let pattern = parse(concat!(
        r#"^(?<host>\S+) \S+ (?<user>\w+|-) \[(?<time>[^\]]+)\] "(?<method>[A-Z]+) (?<path>[^ "]+)"#,
        r#"[^"]*" (?<status>\d{3}) (?:(?<size>\d+)|-)(?:\n|\z)"#,
    ));
    let line =
        "é.example - zoë [10/Oct/2026:13:55:36 -0700] \"GET /ä/index.html HTTP/1.0\" 304 -\n";
    let columns = ["é.example", "zoë", "10/Oct/2026:13:55:36 -0700", "GET", "/ä/index.html", "304"];
    assert_groups::<7>(pattern, line, std::array::from_fn(|index| columns.get(index).copied()));
}

#[test]
fn groups_come_from_definitions_and_ignore_case() {
    let mut parser = Parser::new(Input::Text, &Limits::default());
    parser.define("unit", "(?<unit>px|k)", SourceId::new(0)).unwrap();
    assert_eq!(parser.parse("{unit}{unit}", SourceId::new(1)).unwrap().groups(), Ok(Vec::new()));
    parser.set_keep_groups(true);
    parser.set_ignore_case(true);
    let pattern = parser.parse("(?<n>[0-9]+){unit}(?<never>x){0}", SourceId::new(2)).unwrap();
    assert_groups(pattern, "12\u{212A}", [Some("12"), Some("\u{212A}"), None]);
}

#[test]
fn combinators_beside_groups_take_all_they_can() {
    let comment = Pattern::seq([
        parse("(?<open>/[*]+)"),
        Pattern::up_to(parse("[*]/")),
        parse("(?<rest>.*)"),
    ]);
    assert_groups(comment, "/** é */ x */", [Some("/**"), Some(" x */")]);
    let name = Pattern::and([parse("^[a-z]+"), parse("if").complement()]);
    let pattern = Pattern::seq([name, parse("(?<rest>[a-z]*)")]);
    assert_groups(pattern.clone(), "iffy", [Some("")]);
    assert_groups(pattern, "if", [Some("f")]);
}

#[test]
fn a_pattern_whose_dfa_explodes_has_small_tables() {
    let pattern = parse("(?<front>[ab]*)a(?<back>[ab]{40})");
    let size = Captures::new(&rule_set(pattern.clone(), Input::Text), &Limits::default());
    assert!(size.unwrap().size() < 1000);
    let (front, back) = ("ab".repeat(5000), "ba".repeat(20));
    assert_groups(pattern, &format!("{front}a{back}"), [Some(&*front), Some(&*back)]);
}

#[test]
fn many_groups_are_found() {
    // Around the sizes of the runtime's arrays of registers.
    check_fields::<15>();
    check_fields::<16>();
    check_fields::<255>();
    check_fields::<256>();
}

fn check_fields<const N: usize>() {
    for field in ["[0-9]*", "[^,]+", "[0-9]+,?"] {
        let regex: String = (0..N).map(|index| format!("(?<g{index}>{field}),")).collect();
        let fields: [String; N] = std::array::from_fn(|index| index.to_string());
        let text = fields.join(",") + ",";
        assert_groups(parse(&regex), &text, fields.each_ref().map(|field| Some(field.as_str())));
    }
}

#[test]
fn text_that_does_not_match_is_refused_or_harmless() {
    for finder in finders(&rule_set(parse(r"(?<a>\w+)::(?<b>[^;]+);;"), Input::Text)) {
        for text in ["", "é", "a:", "a:é", "a::€", "a::b;", "a::b;;;", "a-::b;;"] {
            let error = finder.try_find::<_, 2>(text).unwrap_err();
            assert!(error.to_string().contains("no longer matches"));
            assert!(finder.find::<_, 2>(text).iter().flatten().all(|part| text.contains(part)));
        }
    }
}

#[test]
fn a_damaged_image_is_refused_or_harmless() {
    let rules = rule_set(parse("(?<a>.*)é(?<b>[^,]+),x"), Input::Text);
    for limits in [Limits::default(), Limits::default().with(Limit::DfaStates, 0)] {
        let image = Captures::new(&rules, &limits).unwrap().image(RuleId::new(0)).unwrap().to_vec();
        assert!((0..image.len()).all(|len| GroupFinder::from_bytes(&image[..len]).is_none()));
        for (at, byte) in (0..image.len()).flat_map(|at| [0, 1, 2, 9, 0x80].map(|byte| (at, byte)))
        {
            let mut damaged = image.clone();
            damaged[at] = byte;
            if let Some(finder) = GroupFinder::from_bytes(&damaged) {
                finder.spans("aébéc,x".as_bytes());
            }
        }
    }
}

#[test]
fn bad_groups_are_errors_with_their_place() {
    let mut parser = parser(Input::Text);
    parser.define("part", "x(?<p>a)", SourceId::new(7)).unwrap();
    let mut parse = |regex| parser.parse(regex, SourceId::new(1)).unwrap();
    let (repeated, misplaced) = (ErrorKind::RepeatedGroup, ErrorKind::MisplacedGroup);
    let cases = [
        (parse("{part}|{part}"), repeated("p".into()), 7, 4..5),
        (parse("{part}(?<p>b)"), repeated("p".into()), 1, 9..10),
        (parse("(?<n>a)").complement(), misplaced("n".into()), 1, 3..4),
        (Pattern::up_to(parse("{part}+")), misplaced("p".into()), 7, 4..5),
        (Pattern::and([parse("a+"), parse("a|(?P<n>a)")]), misplaced("n".into()), 1, 6..7),
    ];
    for (pattern, kind, source, span) in cases {
        let plain = RuleSet::from_iter([Rule::token("A", pattern.clone())]);
        assert_eq!(plain.check(&Limits::default()), []);
        let rules = rule_set(pattern, Input::Text);
        let error = Captures::new(&rules, &Limits::default()).unwrap_err();
        assert_eq!(rules.check(&Limits::default()), std::slice::from_ref(&error));
        assert_eq!((error.kind(), error.rule()), (&kind, Some(RuleId::new(0))));
        let place = error.place().unwrap();
        assert_eq!((place.source.index(), place.span.clone()), (source, span));
    }
}

#[test]
fn the_limits_apply() {
    let rules = rule_set(parse("(?<a>[a-z]{200})(?<b>b)"), Input::Text);
    for limit in [Limit::PatternSize, Limit::NfaStates, Limit::TableSize, Limit::Steps] {
        let error = Captures::new(&rules, &Limits::default().with(limit, 100)).unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::LimitExceeded { limit, max: 100 });
        assert_eq!(error.rule(), Some(RuleId::new(0)));
    }
}
