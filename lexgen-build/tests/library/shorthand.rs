//! The short forms give what their long forms do.

use lexgen_build::{Config, Limit, Limits};
use lexgen_core::{Arms, Construction};
use lexgen_oracle::{Combinator, Dice, Features, Rule, Spec};
use lexgen_rt::Scanner;

use crate::{load, only_error};

/// A spec, an input and its items.
const CASES: &[(&str, &str, &str)] = &[
    (
        r#"(rules: [(skip: true, literal: " "),
            (keywords: ["if", "else_if", "END"]),
            (token: "Name", regex: "[A-Za-z_]+")])"#,
        "if iff else_if END end",
        "If 0..2, Name 3..6, ElseIf 7..14, End 15..18, Name 19..22",
    ),
    (
        r#"(rules: [(skip: true, literal: " "),
            (literals: {"Plus": "+", "PlusEq": "+=", "Top": "top"}, ignore_case: true),
            (token: "Bracket", literal: ["(", ")"])])"#,
        "+ += (ToP)++=",
        "Plus 0..1, PlusEq 2..4, Bracket 5..6, Top 6..9, Bracket 9..10, Plus 10..11, PlusEq 11..13",
    ),
    (
        r#"(modes: {"tag": Exclusive}, rules: [(token: "Open", literal: "<", begin: "tag"),
            (token: "Text", regex: "[^<]+"),
            (modes: ["tag"], rules: [(skip: true, literal: " "),
            (token: "Name", regex: "[a-z]+"),
            (token: "Close", literal: ">", begin: "initial"),
            (token: "Amp", literal: "&", modes: ["*"])])])"#,
        "a b<i & j>c",
        "Text 0..3, Open 3..4, Name 4..5, Amp 6..7, Name 8..9, Close 9..10, Text 10..11",
    ),
    (
        r#"(define: {"comment": Seq([Literal("/*"), UpTo(Literal("*/"))])}, rules: [(token: "Call", regex: "[a-z]+", followed_by: r"{comment}*\("),
            (token: "Name", regex: "[a-z]+"),
            (token: "Trivia", regex: "({comment}| )+"),
            (token: "Open", literal: "(")])"#,
        "f/*a*//**/(x/**/ /*(*/y",
        "Call 0..1, Trivia 1..10, Open 10..11, Name 11..12, Trivia 12..22, Name 22..23",
    ),
    (
        r#"(define: {"letter": "[a-z]", "sign": r"[+\-]|\*"}, rules: [(token: "Name", regex: "[{letter}_]+"),
            (token: "Other", regex: "[^{letter}{sign}]"),
            (token: "Sign", regex: "[{sign}--[*]]")])"#,
        "a_b{+-*1",
        "Name 0..3, Other 3..4, Sign 4..5, Sign 5..6, ! 6..7, Other 7..8",
    ),
];

#[test]
fn the_known_answers() {
    for (spec, input, expected) in CASES {
        let spec = load(spec).unwrap();
        let scanner: Scanner = Scanner::from_bytes(&spec.image()).unwrap();
        let items = scanner.lex(input).map(|item| match item {
            Ok(it) => format!("{} {:?}", spec.token_names()[it.token.index()], it.span),
            Err(error) => format!("! {:?}", error.span()),
        });
        assert_eq!(Vec::from_iter(items).join(", "), *expected);
    }
}

/// The tables are all that a lexer reads, so equal ones give equal items in every way of reading.
#[track_caller]
fn assert_same(short: &str, long: &str) {
    let [ours, theirs] = [short, long].map(|spec| {
        let spec = load(spec).unwrap_or_else(|error| panic!("{spec}\n{error}"));
        let begun = Vec::from_iter(spec.rule_set().rules().iter().map(|it| it.begun_before_push()));
        (spec.token_names().to_vec(), spec.image(), begun)
    });
    assert!(ours == theirs, "{short}\ndiffers from\n{long}");
}

#[test]
fn a_rules_own_field_wins() {
    for (group, own, long) in [
        (r#"skip: true"#, r#"token: "A", literal: "a""#, None),
        (r#"regex: "b", skip: true"#, r#"keywords: ["a"]"#, Some(r#"token: "A", literal: "a""#)),
        (r#"literal: "a""#, r#"skip: true, eof: true"#, None),
        (r#"pop: true"#, r#"skip: true, literal: "a", pop: false"#, None),
        (r#"pop: true"#, r#"skip: true, literal: "a", push: "m""#, None),
        (r#"begin: "m", push: "m""#, r#"skip: true, literal: "a", pop: true"#, None),
        (r#"ignore_case: true"#, r#"skip: true, literal: "a", ignore_case: false"#, None),
        (r#"token: "A""#, r#"skip: false, literal: "a""#, Some(r#"token: "A", literal: "a""#)),
        (
            r#"begin: "m", eof: true"#,
            r#"skip: true, push: "initial""#,
            Some(r#"skip: true, eof: true, begin: "m", push: "initial""#),
        ),
    ] {
        let spec = |rule: &str| format!(r#"(modes: {{ "m": Inclusive }}, rules: [({rule})])"#);
        assert_same(&spec(&format!("{group}, rules: [({own})]")), &spec(long.unwrap_or(own)));
    }
}

#[test]
fn a_definition_in_a_class_is_its_set() {
    let define = r#"{
        "l": "[a-z]", "op": r"\+|-|(?<star>\*)", "my-char": "[{l}0-9]", "größe": "é", "high": r"[^\x00-\x7F]",
        "consonant": And([Regex("{l}"), Not(Or([Regex("[aeio]"), Literal("u")]))]),
    }"#;
    for (short, long) in [
        ("[{l}_]", "[a-z_]"),
        ("[^{l}{op}]", r"[^a-z+\-*]"),
        ("[{op}--[*]]", r"[+\-]"),
        ("[{my-char}&&[^{l}]]x{l}", "[0-9]x[a-z]"),
        ("[{l}-]", r"[a-z\-]"),
        ("[^{größe}]", "[^é]"),
        ("[^{high}a]", r"[\x00-\x7F--a]"),
        ("[{consonant}]", "[a-z--[aeiou]]"),
        ("(?i)[^{l}]", "(?i)[^a-z]"),
        ("(?x)[ {l} 0 ] {op}", r"[a-z0][+\-*]"),
        (r"[\{l}{nothing}\p{Greek}]", r"[\{\}lnothig\p{Greek}]"),
    ] {
        for input in ["Text", "Bytes"] {
            let spec = |regex| {
                format!(
                    r#"(input: {input}, define: {define}, rules: [(token: "A", regex: r"{regex}")])"#
                )
            };
            assert_same(&spec(short), &spec(long));
        }
    }
}

#[test]
fn random_short_forms_give_the_tables_of_their_long_forms() {
    let mut forms =
        [("keywords:", 0), ("literals:", 0), ("rules:", 0), ("{named", 0), ("{set}", 0)];
    for mut dice in (0..120).map(Dice::seeded) {
        let features = Features {
            unicode: false,
            last_token: dice.one_in(2),
            begin_with_push: true,
            ..Features::random(&mut dice)
        };
        let mut long = Spec::random_with(&mut dice, features);
        let short = Shortener::default().spec(&mut long, &mut dice);
        assert_same(&short, &long.to_string());
        let rules = short.split_once("rules:").unwrap().1;
        forms.iter_mut().for_each(|(form, count)| *count += usize::from(rules.contains(*form)));
    }
    assert!(forms.iter().all(|&(_, count)| count >= 10), "{forms:?}");
}

/// A rule's fields, each with its value as RON.
type Fields = Vec<(&'static str, String)>;

/// The fields that a group may give. A rule that has none of its own for one keeps it out.
const SHARED: [&str; 6] = ["modes", "after", "not_after", "followed_by", "ignore_case", "max_len"];

#[derive(Default)]
struct Shortener {
    definitions: Vec<String>,
    words: usize,
}

impl Shortener {
    /// Adds rules to `long` that have a short form, and writes all of it in short forms.
    fn spec(mut self, long: &mut Spec, dice: &mut Dice) -> String {
        let mut entries = Vec::new();
        for rule in std::mem::take(&mut long.rules) {
            long.rules.push(rule.clone());
            entries.push(self.named(&rule, dice));
            if !rule.eof && !rule.fallback && rule.not_followed_by.is_none() && dice.one_in(2) {
                entries.push(self.list(&rule, &mut long.rules, dice));
            }
        }
        let head =
            Spec { rules: Vec::new(), define: Default::default(), ..long.clone() }.to_string();
        self.definitions.extend(long.define.iter().map(|(name, it)| format!("{name:?}: {it:?}")));
        let (define, rules) = (self.definitions.join(", "), grouped(&entries, dice));
        head.replace(
            "rules: []",
            &format!(r#"define: {{ "set": "a|[bc]", {define} }}, rules: [{rules}]"#),
        )
    }

    /// The rule, with its combinator as a definition.
    fn named(&mut self, rule: &Rule, dice: &mut Dice) -> Fields {
        let mut rule = rule.clone();
        if let Some(pattern) = rule.pattern.take_if(|_| !dice.one_in(4)) {
            let name = format!("named{}", self.definitions.len());
            self.definitions.push(format!("{name:?}: {pattern:?}"));
            rule.regex = Some(format!("{{{name}}}"));
        }
        fields(&rule)
    }

    /// An entry with the conditions and the mode change of `model`. Its rules go to `long`.
    fn list(&mut self, model: &Rule, long: &mut Vec<Rule>, dice: &mut Dice) -> Fields {
        let bare = Rule { regex: None, literal: None, pattern: None, ..model.clone() };
        let shared = Rule { token: None, error: None, skip: false, more: false, ..bare.clone() };
        self.words += 1;
        let number = self.words;
        let words = [("ab_c", "AbC"), ("BA", "Ba"), ("c", "C")]
            .map(|(word, name)| (format!("{word}{number}"), format!("{name}{number}")));
        let words = &words[..dice.between(1..=3)];
        let texts = Vec::from_iter(words.iter().map(|(word, _)| word.clone()));
        let each = words.iter().cloned().map(|(word, name)| Rule {
            token: Some(name),
            literal: Some(word),
            ..shared.clone()
        });
        let (rule, list) = match dice.below(4) {
            0 => {
                long.extend(each);
                (&shared, ("keywords", format!("{texts:?}")))
            }
            1 => {
                long.extend(each);
                let pairs =
                    Vec::from_iter(words.iter().map(|(it, name)| format!("{name:?}: {it:?}")));
                (&shared, ("literals", format!("{{ {} }}", pairs.join(", "))))
            }
            2 => {
                let any = Combinator::Or(texts.iter().cloned().map(Combinator::Literal).collect());
                long.push(Rule { pattern: Some(any), ..bare.clone() });
                (&bare, ("literal", format!("{texts:?}")))
            }
            _ => {
                let class = dice.pick(&["[{set}0]", "[^{set}]", "[{set}--b]+", "[a-k&&[^{set}]]"]);
                long.push(Rule { regex: Some(class.replace("{set}", "[a-c]")), ..bare.clone() });
                (&bare, ("regex", format!("{class:?}")))
            }
        };
        [fields(rule), vec![list]].concat()
    }
}

fn fields(rule: &Rule) -> Fields {
    let mut fields = Vec::new();
    macro_rules! add {
        ($($value:ident)*; $($switch:ident)*) => {
            $(fields.extend(rule.$value.iter().map(|it| (stringify!($value), format!("{it:?}"))));)*
            $(fields.extend(rule.$switch.then(|| (stringify!($switch), "true".to_owned())));)*
        };
    }
    add!(
        token error regex literal pattern modes after not_after followed_by not_followed_by
        ignore_case max_len begin push; skip more eof fallback pop
    );
    fields
}

/// The entries, some of them in groups that take over a field of their first.
fn grouped(mut entries: &[Fields], dice: &mut Dice) -> String {
    let mut written = String::new();
    while let [first, ..] = entries {
        let (run, rest) = entries.split_at(dice.between(1..=entries.len()));
        let is_common = |(name, _): &&(&str, String)| {
            SHARED.contains(name) && run.iter().all(|it| it.iter().any(|(own, _)| own == name))
        };
        if let Some(default) = first.iter().find(is_common) {
            let mut members = run.to_vec();
            members.iter_mut().for_each(|fields| fields.retain(|field| field != default));
            let (name, value) = default;
            written += &format!("({name}: {value}, rules: [\n{}]),\n", grouped(&members, dice));
            entries = rest;
        } else {
            let fields = Vec::from_iter(first.iter().map(|(name, it)| format!("{name}: {it}")));
            written += &format!("({}),\n", fields.join(", "));
            entries = &entries[1..];
        }
    }
    written
}

#[test]
fn shared_fields_count_toward_the_size_of_a_spec() {
    let words = Vec::from_iter((0..100).map(|number| format!("w{number}")));
    let spec = format!("(rules: [(keywords: {words:?}, doc: {:?})])", "x".repeat(200));
    let config = Config::new().limits(Limits::default().with(Limit::SpecSize, 10_000));
    let error = only_error(config.load_source("spec.ron", &spec));
    assert!(error.message().contains("written out"), "{error}");
    assert_eq!(error.location().unwrap().text(), r#""w48""#);
}

#[test]
fn definitions_that_nest_or_multiply_are_refused_quickly() {
    for (body, count) in [
        (r#"Not(Not(Regex("{d@}")))"#, 2000),
        (r#""[[[{d@}]]]""#, 2000),
        (r#"Or([Regex("{d@}"), Regex("{d@}")])"#, 40),
    ] {
        let define = String::from_iter((0..count).map(|number| {
            format!(r#""d{}": {}, "#, number + 1, body.replace('@', &number.to_string()))
        }));
        let rules = format!(r#"[(token: "A", regex: "[{{d{count}}}]")]"#);
        let error =
            only_error(load(format!(r#"(define: {{ "d0": "a", {define} }}, rules: {rules})"#)));
        assert!(error.help().unwrap().contains("Limit::"), "{error}");
    }
}

#[test]
fn a_given_dfa_must_have_the_same_conditions_and_changes() {
    let spec = |fields: &str| {
        format!(r#"(modes: {{ "m": Inclusive }}, rules: [(keywords: ["a"], push: "m", {fields})])"#)
    };
    let all = ["", r#"after: ["A"]"#, r#"not_after: ["A"]"#, r#"begin: "m""#];
    for built_for in all {
        let rules = Config::new().rule_set_source("spec.ron", spec(built_for)).unwrap();
        let dfa = Construction::default().build(&Arms::new(&rules, &Limits::default()).unwrap());
        let config = Config::new().dfa(dfa.unwrap());
        for fields in all {
            assert_eq!(config.load_source("spec.ron", spec(fields)).is_ok(), fields == built_for);
        }
    }
}
