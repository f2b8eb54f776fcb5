//! Spells out the signs that mean one thing to logos and another to lexgen.
//!
//! lexgen's regexes start with the flags `m` and `R` on, and it refuses lazy repeats. The regex is
//! edited in place, so that it stays as its author wrote it.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSet, ClassSetItem, Flag, FlagsItemKind};

use super::flags::Flags;
use crate::tools::import::logos::edits::Edits;

#[derive(Default)]
pub(super) struct Respelled {
    /// With `{name}` for each `(?&name)`.
    pub(super) regex: String,
    /// How many of those it has. One inside a class is none.
    pub(super) references: usize,
    /// Whether it sets a flag that a definition would not follow as a subpattern does.
    pub(super) sets_flags: bool,
    /// Whether it had a lazy repeat. logos 0.16 takes the longest match all the same.
    pub(super) was_lazy: bool,
}

/// None if `regex` does not parse. `unicode` is whether it starts out as one about characters.
pub(super) fn respell(regex: &str, unicode: bool) -> Option<Respelled> {
    // As a plain group, a reference parses and keeps its length.
    let tree = ast::parse::Parser::new().parse(&regex.replace("(?&", "(?:")).ok()?;
    let mut walk = Walk { regex, edits: Edits::default(), found: Respelled::default() };
    let mut flags = Flags::default();
    flags.set(Flag::Unicode, unicode);
    walk.visit(&tree, &mut flags);
    Some(Respelled { regex: walk.edits.apply(regex, 0..regex.len()), ..walk.found })
}

struct Walk<'a> {
    regex: &'a str,
    edits: Edits,
    found: Respelled,
}

impl Walk<'_> {
    fn visit(&mut self, tree: &Ast, flags: &mut Flags) {
        let span = tree.span().start.offset..tree.span().end.offset;
        let written = &self.regex[span.clone()];
        match tree {
            Ast::Dot(_) if !flags.has(Flag::DotMatchesNewLine) && !flags.has(Flag::CRLF) => {
                self.edits.replace(span, r"[^\n]");
            }
            // With Unicode off, only `\xE9` is a byte to logos, and no other `é` has a second case.
            Ast::Literal(literal)
                if !flags.has(Flag::Unicode)
                    && !literal.c.is_ascii()
                    && literal.byte().is_none() =>
            {
                self.edits.replace(span, format!("(?-i:{})", literal.c.escape_unicode()));
            }
            // A `{name}` there would be a definition.
            Ast::ClassBracketed(class) if written.contains('{') => self.braces(&class.kind),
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
                    self.found.was_lazy = true;
                    self.edits.replace(span.end - 1..span.end, "");
                }
                self.visit(&repeat.ast, flags);
            }
            Ast::Flags(set) => {
                self.note(&set.flags);
                flags.apply(&set.flags);
            }
            Ast::Group(_) if written.starts_with("(?&") => {
                self.found.references += 1;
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

    fn braces(&mut self, set: &ClassSet) {
        let items = match set {
            ClassSet::BinaryOp(it) => {
                return [&it.lhs, &it.rhs].into_iter().for_each(|it| self.braces(it));
            }
            ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
            ClassSet::Item(item) => std::slice::from_ref(item),
        };
        for item in items {
            let start = item.span().start.offset;
            let name = self.regex[start..].strip_prefix('{').unwrap_or_default();
            if let ClassSetItem::Bracketed(class) = item {
                self.braces(&class.kind);
            } else if name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                self.edits.replace(start..start, r"\");
            }
        }
    }

    fn note(&mut self, set: &ast::Flags) {
        let is_case = |kind: &_| *kind == FlagsItemKind::Flag(Flag::CaseInsensitive);
        self.found.sets_flags |= !set.items.iter().all(|item| is_case(&item.kind));
    }
}
