//! Reads the attributes of an enum as logos's derive does.

use proc_macro2::{Delimiter, TokenTree};
use syn::Lit;

use super::attribute::{Attribute, attributes};
use super::items::Item;
use super::macros;
use super::mark::Mark;
use super::tokens::{flattened, inside, is_punct, is_word, mentions, parse, parts, span, word};
use super::version::LogosVersion;
use crate::diagnostic::text::quoted;
use crate::diagnostic::{Report, Span};

const SOURCE_HELP: &str = "give the lexer a `&str`, or set `input: Bytes` and give it a `&[u8]`";

/// All that the attributes say.
#[derive(Default)]
pub(super) struct Derive {
    /// In the order of the file.
    pub(super) rules: Vec<Rule>,
    pub(super) subpatterns: Vec<(String, Literal)>,
    pub(super) extras: Option<Vec<TokenTree>>,
    pub(super) error_type: Option<Vec<TokenTree>>,
    /// Makes the error for input that no rule matches.
    pub(super) error_callback: Option<Vec<TokenTree>>,
    /// The variant with `#[error]`.
    pub(super) error_variant: Option<String>,
    /// The type that stands for each type parameter.
    pub(super) types: Vec<(String, Vec<TokenTree>)>,
    /// Whether the source is `[u8]`, if an attribute says.
    pub(super) takes_bytes: Option<bool>,
    /// The version, if an attribute exists in only one.
    pub(super) version: Option<LogosVersion>,
    /// What concerns no single rule.
    pub(super) marks: Vec<Mark>,
}

/// A `token`, `regex` or `skip` attribute.
pub(super) struct Rule {
    /// None for a `skip`.
    pub(super) variant: Option<Variant>,
    pub(super) literal: Literal,
    pub(super) syntax: Syntax,
    pub(super) case: Case,
    pub(super) priority: Option<usize>,
    pub(super) callback: Option<Vec<TokenTree>>,
    /// The `cfg`s under which it exists.
    pub(super) conditions: Vec<Span>,
}

#[derive(Clone)]
pub(super) struct Variant {
    pub(super) name: String,
    /// The type of its field.
    pub(super) value: Option<Vec<TokenTree>>,
}

pub(super) struct Literal {
    pub(super) bytes: Vec<u8>,
    /// False for a byte string, whose regex is about bytes and not characters.
    pub(super) is_text: bool,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Token,
    Regex,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    Kept,
    Ignored,
    AsciiIgnored,
}

pub(super) fn read(item: &Item, report: &mut Report) -> Derive {
    let mut reader = Reader { derive: Derive::default(), report };
    let body = macros::written_out(item, &mut reader.derive.marks);
    for attribute in item.attributes.iter().filter(|attribute| attribute.name == "logos") {
        parts(&attribute.arguments).for_each(|setting| reader.setting(setting, attribute));
    }
    parts(&body).for_each(|variant| reader.variant(variant));
    reader.derive
}

struct Reader<'a> {
    derive: Derive,
    report: &'a mut Report,
}

impl Reader<'_> {
    /// One part of `#[logos(..)]`.
    fn setting(&mut self, tokens: &[TokenTree], attribute: &Attribute) {
        let name = word(&tokens[0]).unwrap_or_default();
        let group = tokens.get(1).and_then(|token| inside(token, Delimiter::Parenthesis));
        let derive = &mut self.derive;
        if !attribute.conditions.is_empty() && !["skip", "crate", "export_dir"].contains(&&*name) {
            let cause = "a spec has no `cfg`, so this setting always applies";
            derive.marks.push(Mark::new(&span(tokens), cause, "keep one spec for each build"));
        }
        match (name.as_str(), &tokens[1..], group) {
            ("skip", rest @ [_], group) => {
                let arguments = group.as_deref().unwrap_or(rest);
                self.rule(arguments, attribute, Syntax::Regex, None);
            }
            ("subpattern", [name, _, regex @ ..], _) => {
                let literal = self.literal(regex, &attribute.span);
                self.derive.subpatterns.extend(word(name).zip(literal));
            }
            ("error", _, Some(group)) => {
                let mut parts = parts(&group);
                derive.error_type = parts.next().map(<[_]>::to_vec);
                let callback = parts.next().map(|part| value_of("callback", part).unwrap_or(part));
                derive.error_callback = callback.map(<[_]>::to_vec);
            }
            ("error", [_, value @ ..], _) => derive.error_type = Some(value.to_vec()),
            ("extras", [_, value @ ..], _) => derive.extras = Some(value.to_vec()),
            ("type", [name, _, value @ ..], _) => {
                derive.types.extend(word(name).map(|name| (name, value.to_vec())));
            }
            ("source", [_, value @ ..], _) => {
                derive.takes_bytes = Some(mentions(value, "u8"));
                let is_known = |word: String| ["str", "u8", "String", "Vec"].contains(&&*word);
                if !flattened(value).filter_map(|token| word(&token)).all(is_known) {
                    let (cause, help) = ("this source type is not carried over", SOURCE_HELP);
                    derive.marks.push(Mark::new(&span(value), cause, help));
                }
            }
            ("utf8", [_, value], _) => {
                derive.takes_bytes = Some(is_word(value, "false"));
                derive.version = Some(LogosVersion::V0_16);
            }
            ("lifetime", ..) => derive.version = Some(LogosVersion::V0_16),
            ("crate" | "export_dir", ..) => {}
            _ => self.unknown(tokens),
        }
    }

    fn variant(&mut self, tokens: &[TokenTree]) {
        let (attributes, rest) = attributes(tokens);
        let Some(name) = rest.first().and_then(word) else {
            let cause = "this variant is not ported: it has no plain name";
            return self.derive.marks.push(Mark::new(&span(tokens), cause, macros::WRITE_OUT));
        };
        let mut value = rest.get(1).and_then(|fields| inside(fields, Delimiter::Parenthesis));
        if let Some(field) = &mut value {
            field.pop_if(|last| is_punct(last, ','));
            *field = super::attribute::attributes(field).1.to_vec();
        }
        let variant = Variant { name: name.clone(), value };
        let first_rule = self.derive.rules.len();
        for attribute in &attributes {
            let syntax = match attribute.name.as_str() {
                "token" => Syntax::Token,
                "regex" => Syntax::Regex,
                "error" if attribute.arguments.is_empty() => {
                    self.derive.error_variant = Some(name.clone());
                    self.derive.version = Some(LogosVersion::V0_12);
                    continue;
                }
                "cfg_attr" => {
                    let (cause, help) =
                        ("this `cfg_attr` nests too deep to be read", "use `all(..)`");
                    self.derive.marks.push(Mark::new(&attribute.span, cause, help));
                    continue;
                }
                _ => continue,
            };
            self.rule(&attribute.arguments, attribute, syntax, Some(variant.clone()));
        }
        for cfg in attributes.iter().filter(|attribute| attribute.name == "cfg") {
            for rule in &mut self.derive.rules[first_rule..] {
                rule.conditions.push(span(&cfg.arguments));
            }
        }
    }

    fn rule(
        &mut self,
        arguments: &[TokenTree],
        attribute: &Attribute,
        syntax: Syntax,
        variant: Option<Variant>,
    ) {
        let mut parts = parts(arguments);
        let literal = self.literal(parts.next().unwrap_or_default(), &attribute.span);
        let Some(literal) = literal else { return };
        let (case, conditions) = (Case::Kept, attribute.conditions.clone());
        let mut rule =
            Rule { variant, literal, syntax, case, priority: None, callback: None, conditions };
        for (position, part) in parts.enumerate() {
            if let Some(priority) = value_of("priority", part) {
                rule.priority = parse::<syn::LitInt>(priority).and_then(|n| n.base10_parse().ok());
                if rule.priority.is_none() {
                    self.report.error(&span(part), "a priority must be a whole number");
                }
            } else if let Some(case) = ignored_case(part) {
                // logos reads the flag on a skip, and then does not use it.
                rule.case = if rule.variant.is_some() { case } else { Case::Kept };
            } else if value_of("allow_greedy", part).is_some() {
                self.derive.version = Some(LogosVersion::V0_16);
            } else if let Some(callback) = value_of("callback", part) {
                rule.callback = Some(callback.to_vec());
            } else if position == 0 && !part.get(1).is_some_and(|token| is_punct(token, '=')) {
                rule.callback = Some(part.to_vec());
            } else {
                self.unknown(part);
            }
        }
        self.derive.rules.push(rule);
    }

    fn literal(&mut self, tokens: &[TokenTree], attribute: &Span) -> Option<Literal> {
        let span = if tokens.is_empty() { attribute.clone() } else { span(tokens) };
        match parse(tokens) {
            Some(Lit::Str(text)) => {
                Some(Literal { bytes: text.value().into(), is_text: true, span })
            }
            Some(Lit::ByteStr(bytes)) => {
                Some(Literal { bytes: bytes.value(), is_text: false, span })
            }
            _ => {
                self.report.error(&span, "expected a string or a byte string").advise(
                    "if a macro fills this in, import a copy with the patterns written out",
                );
                None
            }
        }
    }

    fn unknown(&mut self, tokens: &[TokenTree]) {
        let span = span(tokens);
        let option = quoted(&self.report.source.text[span.clone()]);
        self.report.error(&span, &format!("logos 0.12 to 0.16 has no option {option}"));
    }
}

/// The value, if `tokens` are `name = value`.
fn value_of<'a>(name: &str, tokens: &'a [TokenTree]) -> Option<&'a [TokenTree]> {
    match tokens {
        [key, equals, _, ..] if is_word(key, name) && is_punct(equals, '=') => Some(&tokens[2..]),
        _ => None,
    }
}

fn ignored_case(tokens: &[TokenTree]) -> Option<Case> {
    match tokens {
        [key, _] if is_word(key, "ignore") && mentions(tokens, "case") => Some(Case::Ignored),
        [key, _] if is_word(key, "ignore") && mentions(tokens, "ascii_case") => {
            Some(Case::AsciiIgnored)
        }
        _ => None,
    }
}
