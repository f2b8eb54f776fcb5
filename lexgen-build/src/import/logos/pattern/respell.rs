//! Spells out the signs that mean one thing to logos and another to lexgen.
//!
//! lexgen's regexes start with the flags `m` and `R` on, and it refuses lazy repeats. The regex is
//! edited in place, so that it stays as its author wrote it.

use regex_syntax::ast::{self, AssertionKind, Ast, Flag, FlagsItemKind};

use super::flags::Flags;
use crate::import::logos::edits::Edits;

pub(super) struct Respelled {
    /// With `{name}` for each `(?&name)`.
    pub(super) regex: String,
    /// Whether it sets a flag that a definition would not follow as a subpattern does.
    pub(super) sets_flags: bool,
    /// Whether it had a lazy repeat. logos 0.16 takes the longest match all the same.
    pub(super) was_lazy: bool,
}

/// None if `regex` does not parse.
pub(super) fn respell(regex: &str) -> Option<Respelled> {
    // As a plain group, a reference parses and keeps its length.
    let tree = ast::parse::Parser::new().parse(&regex.replace("(?&", "(?:")).ok()?;
    let mut walk = Walk { regex, edits: Edits::default(), sets_flags: false, was_lazy: false };
    walk.visit(&tree, &mut Flags::default());
    let Walk { edits, sets_flags, was_lazy, .. } = walk;
    Some(Respelled { regex: edits.apply(regex, 0..regex.len()), sets_flags, was_lazy })
}

struct Walk<'a> {
    regex: &'a str,
    edits: Edits,
    sets_flags: bool,
    was_lazy: bool,
}

impl Walk<'_> {
    fn visit(&mut self, tree: &Ast, flags: &mut Flags) {
        let span = tree.span().start.offset..tree.span().end.offset;
        let written = &self.regex[span.clone()];
        match tree {
            Ast::Dot(_) if !flags.has(Flag::DotMatchesNewLine) && !flags.has(Flag::CRLF) => {
                self.edits.replace(span, r"[^\n]");
            }
            Ast::Assertion(assertion) => {
                let of_input = match assertion.kind {
                    AssertionKind::StartLine => r"\A",
                    AssertionKind::EndLine => r"\z",
                    _ => return,
                };
                if !flags.has(Flag::MultiLine) {
                    self.edits.replace(span, of_input);
                } else if !flags.has(Flag::CRLF) {
                    self.edits.replace(span, format!("(?-R:{written})"));
                }
            }
            Ast::Repetition(repeat) => {
                if !repeat.greedy {
                    self.was_lazy = true;
                    self.edits.replace(span.end - 1..span.end, "");
                }
                self.visit(&repeat.ast, flags);
            }
            Ast::Flags(set) => {
                self.note(&set.flags);
                flags.apply(&set.flags);
            }
            Ast::Group(_) if written.starts_with("(?&") => {
                self.edits.replace(span, format!("{{{}}}", &written[3..written.len() - 1]));
            }
            Ast::Group(group) => {
                group.flags().into_iter().for_each(|set| self.note(set));
                let (mut flags, inner) = flags.enter(group);
                self.visit(inner, &mut flags);
            }
            Ast::Concat(all) => all.asts.iter().for_each(|part| self.visit(part, flags)),
            Ast::Alternation(any) => any.asts.iter().for_each(|one| self.visit(one, flags)),
            _ => {}
        }
    }

    fn note(&mut self, set: &ast::Flags) {
        let is_case = |kind: &_| *kind == FlagsItemKind::Flag(Flag::CaseInsensitive);
        self.sets_flags |= !set.items.iter().all(|item| is_case(&item.kind));
    }
}
