//! Restates logos's patterns as the fields of rules, and finds their priorities.

mod ascii;
mod boundary;
mod bytewise;
mod flags;
mod priority;
mod regex;
mod repeat;
mod respell;

use std::collections::{HashMap, HashSet};

use lexgen_core::Input;
use regex_syntax::ast::{self, Flag};
use regex_syntax::hir::Hir;

use super::derive::{Case, Literal, Rule, Syntax};
use super::mark::Mark;
use super::version::LogosVersion;
use crate::diagnostic::Report;
use crate::diagnostic::text::quoted;
use crate::tools::import::write::{Line, string};
use flags::Flags;
use regex::{Regex, as_regex, parse};
use respell::respell;

/// How many bytes all the regexes may have with their subpatterns written out, which can double
/// at each step.
const MAX_EXPANDED: usize = 1 << 20;

/// A rule's pattern in the spec.
pub(super) struct Pattern {
    pub(super) fields: Vec<String>,
    pub(super) priority: usize,
    /// What the priority would be in logos 0.13.
    pub(super) early_priority: usize,
    pub(super) mark: Option<Mark>,
}

pub(super) struct Patterns {
    input: Input,
    version: LogosVersion,
    subpatterns: HashMap<String, Subpattern>,
    /// The name and regex of each definition, in order.
    definitions: Vec<(String, String)>,
    used: HashSet<String>,
    expanded_size: usize,
}

struct Subpattern {
    expanded: String,
    unicode: bool,
    /// The definitions that its own names.
    references: Vec<String>,
}

impl Patterns {
    pub(super) fn new(input: Input, version: LogosVersion) -> Self {
        let (subpatterns, definitions, used) = Default::default();
        Self { input, version, subpatterns, definitions, used, expanded_size: 0 }
    }

    pub(super) fn define(&mut self, name: &str, literal: &Literal, report: &mut Report) {
        // Until 0.16 a subpattern is mere text, which takes its meaning from where it is used.
        let is_mere_text = self.version < LogosVersion::V0_16;
        let Some(mut regex) = self.read(literal, Syntax::Regex, report) else { return };
        if is_mere_text {
            regex.unicode = self.input == Input::Text;
        }
        let flags = self.unicode_flag(&regex, Case::Kept);
        let (definition, references) = self.restate(&regex, flags, literal, report);
        self.definitions.push((name.to_owned(), definition));
        let Regex { expanded, unicode, .. } = regex;
        self.subpatterns.insert(name.to_owned(), Subpattern { expanded, unicode, references });
    }

    pub(super) fn pattern(&mut self, rule: &Rule, report: &mut Report) -> Option<Pattern> {
        let mut regex = self.read(&rule.literal, rule.syntax, report)?;
        let (priority, early_priority) = self.priorities(rule, &regex);
        let (mut flags, mut ignores_case) = ("", rule.case != Case::Kept);
        let mut spelled_out = None;
        if let Some(run) = self.as_run(&regex, rule) {
            // Often that is just what the regex says of bytes.
            let of_bytes = parse(&regex.expanded, false, rule.case);
            if of_bytes.is_ok_and(|of_bytes| bytewise::is_same(&of_bytes, &run)) {
                regex.unicode = false;
            } else {
                (spelled_out, ignores_case) = (Some(run), false);
            }
        } else if rule.case != Case::AsciiIgnored || !regex.unicode {
            let is_plain_literal = rule.syntax == Syntax::Token && !ignores_case;
            flags = if is_plain_literal { "" } else { self.unicode_flag(&regex, rule.case) };
        } else if !regex.is_ascii(Case::Kept) {
            (spelled_out, ignores_case) = (Some(ascii::with_both_cases(&regex.meaning)), false);
        } else if self.input == Input::Text && !regex.is_ascii(Case::Ignored) {
            // In Unicode, `k` and `s` have a third case.
            (flags, ignores_case) = ("(?i-u)", false);
        }
        // A `literal` is text, so the spec would find other cases for the bytes of an `é`.
        let folds_as_literal = !ignores_case || regex.unicode || rule.literal.bytes.is_ascii();
        let field = if let Some(regex) = spelled_out {
            let flags = if self.input == Input::Bytes { "(?u)" } else { "" };
            let printed = regex.to_string();
            let regex = respell(&printed, true).map_or(printed, |respelled| respelled.regex);
            format!("regex: {}", string(&format!("{flags}{regex}")))
        } else if rule.syntax == Syntax::Token && flags.is_empty() && folds_as_literal {
            match str::from_utf8(&rule.literal.bytes) {
                Ok(text) => format!("literal: {}", string(text)),
                Err(_) => format!("literal: b\"{}\"", rule.literal.bytes.escape_ascii()),
            }
        } else {
            let (regex, references) = self.restate(&regex, flags, &rule.literal, report);
            self.mark_used(references);
            format!("regex: {}", string(&regex))
        };
        let ignore_case = ignores_case.then(|| "ignore_case: true".to_owned());
        let fields = [field].into_iter().chain(ignore_case).collect();
        Some(Pattern { fields, priority, early_priority, mark: self.mark(rule, &regex) })
    }

    /// What logos makes of `regex` on a source of bytes, if that is not what it says.
    fn as_run(&self, regex: &Regex, rule: &Rule) -> Option<Hir> {
        let is_at_stake = self.input == Input::Bytes && !bytewise::is_too_deep(&regex.meaning);
        bytewise::as_run(&is_at_stake.then(|| regex.with_case(rule.case))?, self.version)
    }

    fn mark(&self, rule: &Rule, regex: &Regex) -> Option<Mark> {
        let Rule { literal, syntax, case, .. } = rule;
        let is_early = self.version < LogosVersion::V0_16;
        let has_boundary = regex.meaning.properties().look_set().contains_word();
        let (cause, help) = if has_boundary
            && !boundary::has_same_boundaries(&regex.with_case(*case))
        {
            (
                r"this test of a word boundary is not ported: lexgen's `\b` only means that no `\w` follows",
                r#"say what must come next, with `followed_by: r"\w"` or `not_followed_by: r"\w"`"#,
            )
        } else if is_early && self.input == Input::Bytes && bytewise::is_too_deep(&regex.meaning) {
            (
                "these repeats nest too deep to tell which bytes beyond UTF-8 logos lets them take",
                "write the pattern as a byte string, and import again",
            )
        } else if is_early
            && (*syntax, literal.is_text) == (Syntax::Token, false)
            && *case != Case::Kept
            && !literal.bytes.is_ascii()
        {
            (
                r"before 0.16, logos takes such a byte beyond ASCII for the text of its escape, as in `\xe9`",
                "the spec matches the byte: check that you want that",
            )
        } else {
            return None;
        };
        Some(Mark::new(&literal.span, cause, help))
    }

    /// The spec's `define`. One that no rule needs is a comment, which spares a warning.
    pub(super) fn definitions(&self) -> Vec<Line> {
        let line = |(name, regex): &(String, String)| match self.used.contains(name) {
            true => Line::pair(name, &string(regex)),
            false => Line::Comment(format!("{}: {},", string(name), string(regex))),
        };
        self.definitions.iter().map(line).collect()
    }

    fn read(&mut self, literal: &Literal, syntax: Syntax, report: &mut Report) -> Option<Regex> {
        let (written, unicode) = (as_regex(literal, syntax), literal.is_text);
        let regex = self.expand(&written, unicode).and_then(|(expanded, references)| {
            let meaning = parse(&expanded, unicode, Case::Kept)?;
            Ok(Regex { written, expanded, references, unicode, meaning })
        });
        regex.map_err(|message| report.error(&literal.span, &message)).ok()
    }

    /// `regex` with each subpattern in its place, and their names.
    fn expand(&mut self, regex: &str, unicode: bool) -> Result<(String, Vec<String>), String> {
        let mut pieces = regex.split("(?&");
        let (mut expanded, mut names) = (pieces.next().unwrap_or("").to_owned(), Vec::new());
        for piece in pieces {
            let (name, rest) = piece.split_once(')').ok_or("invalid regex: unclosed group")?;
            let unknown = || format!("no subpattern {} is defined before this", quoted(name));
            let subpattern = self.subpatterns.get(name).ok_or_else(unknown)?;
            let flags = match (subpattern.unicode, unicode) {
                (true, false) if self.version >= LogosVersion::V0_16 => "u",
                (false, true) if self.version >= LogosVersion::V0_16 => "-u",
                _ => "",
            };
            self.expanded_size += subpattern.expanded.len();
            if self.expanded_size > MAX_EXPANDED {
                return Err(format!("written out, the subpatterns pass {MAX_EXPANDED} bytes"));
            }
            expanded += &format!("(?{flags}:{}){rest}", subpattern.expanded);
            names.push(name.to_owned());
        }
        Ok((expanded, names))
    }

    /// The flag that `regex` needs if it is about characters in a spec of bytes, or the reverse.
    fn unicode_flag(&self, regex: &Regex, case: Case) -> &'static str {
        match (regex.unicode, self.input) {
            (true, Input::Bytes) if !regex.is_ascii(case) => "(?u)",
            (false, Input::Text) if !regex.is_ascii(case) => "(?-u)",
            _ => "",
        }
    }

    /// `regex` for the spec, behind `flags`, and the definitions that it names. Under flags, a
    /// definition might not mean what the subpattern did, so then it is written out.
    fn restate(
        &self,
        regex: &Regex,
        flags: &str,
        literal: &Literal,
        report: &mut Report,
    ) -> (String, Vec<String>) {
        let short = respell(&regex.written, regex.unicode).filter(|short| {
            flags.is_empty() && !short.sets_flags && short.references == regex.references.len()
        });
        let references = if short.is_some() { regex.references.clone() } else { Vec::new() };
        let Some(respelled) = short.or_else(|| respell(&regex.expanded, regex.unicode)) else {
            return (format!("{flags}{}", regex.expanded), references);
        };
        if respelled.was_lazy {
            report
                .warning("a lazy repeat still takes the longest match in logos, and in the spec")
                .label(&literal.span, "")
                .advise("to stop at the first `*/`, say, use `UpTo(Literal(\"*/\"))`");
        }
        (format!("{flags}{}", respelled.regex), references)
    }

    fn mark_used(&mut self, mut names: Vec<String>) {
        while let Some(name) = names.pop() {
            if self.used.insert(name.clone()) {
                names.extend_from_slice(&self.subpatterns[&name].references);
            }
        }
    }

    /// The rule's priority in the file's version of logos, and in 0.13.
    fn priorities(&self, rule: &Rule, regex: &Regex) -> (usize, usize) {
        let by_length = (rule.syntax == Syntax::Token).then_some(2 * rule.literal.bytes.len());
        let in_any_version = rule.priority.or(by_length.filter(|_| rule.case == Case::Kept));
        if let Some(priority) = in_any_version {
            return (priority, priority);
        }
        // On text, logos applies `ascii_case` after parsing, and then to each byte of a literal.
        let folds_later = rule.case == Case::AsciiIgnored && regex.unicode;
        let mut flags = Flags::default();
        flags.set(Flag::Unicode, regex.unicode);
        flags.set(Flag::CaseInsensitive, rule.case != Case::Kept && !folds_later);
        let tree = ast::parse::Parser::new().parse(&regex.expanded);
        let early = tree.map_or(0, |tree| priority::early(&tree, &mut flags));
        let count = if folds_later { <[u8]>::len } else { priority::characters };
        let priority = match by_length {
            _ if self.version <= LogosVersion::V0_13 => early,
            Some(priority) if self.version >= LogosVersion::V0_16 => priority,
            _ => priority::current(&regex.meaning, count),
        };
        (priority, early)
    }
}
