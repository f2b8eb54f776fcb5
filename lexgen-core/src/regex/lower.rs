//! regex-syntax's tree to a pattern. Its `Hir` is passed over, since that loses spans and shape.

use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassSet, ClassSetItem, Flag, RepetitionKind, RepetitionRange,
};

use super::syntax::{Source, leading_name};
use super::{Combinator, Flags, Parser, pitfalls};
use crate::alphabet::{Input, Ranges};
use crate::error::{Error, ErrorKind, Limit};
use crate::ids::SourceId;
use crate::pattern::{Anchor, Kind, Pattern};

pub(super) struct Lowering<'p> {
    parser: &'p mut Parser,
    /// The definitions being lowered, outermost first.
    open: Vec<String>,
    depth: usize,
}

impl<'p> Lowering<'p> {
    pub(super) fn new(parser: &'p mut Parser) -> Self {
        Self { parser, open: Vec::new(), depth: 0 }
    }

    pub(super) fn regex(
        &mut self,
        text: &str,
        id: SourceId,
        flags: Flags,
    ) -> Result<Pattern, Error> {
        let source = Source { text, id };
        let Parser { limits, definitions, .. } = &*self.parser;
        let ast = source.parse(limits, |name| definitions.contains_key(name))?;
        self.node(&ast, source, &mut flags.with(Flag::IgnoreWhitespace, false))
    }

    pub(super) fn definition(&mut self, name: &str, flags: Flags) -> Result<Pattern, Error> {
        let Some(definition) = self.parser.definitions.get(name) else {
            return Err(ErrorKind::UnknownDefinition(name.into()).into());
        };
        if let Some((_, known)) = definition.lowered.iter().find(|(under, _)| *under == flags) {
            return known.clone();
        }
        if let Some(first) = self.open.iter().position(|open| open == name) {
            let cycle = [&self.open[first..], &[name.to_owned()]].concat();
            return Err(ErrorKind::CyclicDefinition(cycle).into());
        }
        let body = definition.body.clone();
        self.open.push(name.into());
        let lowered = self.combinator(&body, flags);
        self.open.pop();
        if let Some(definition) = self.parser.definitions.get_mut(name) {
            definition.lowered.push((flags, lowered.clone()));
        }
        lowered
    }

    fn combinator(&mut self, combinator: &Combinator, flags: Flags) -> Result<Pattern, Error> {
        let (parts, join): (_, fn(Vec<Pattern>) -> Pattern) = match combinator {
            Combinator::Regex(regex, source) => return self.regex(regex, *source, flags),
            Combinator::Literal(text) => return Ok(self.parser.classes.literal(text, flags)),
            Combinator::Byte(byte) => return Ok(Pattern::bytes([*byte..=*byte])),
            Combinator::Not(part) => return self.operand(part, flags).map(Pattern::complement),
            Combinator::UpTo(part) => return self.operand(part, flags).map(Pattern::up_to),
            Combinator::Seq(parts) => (parts, Pattern::seq),
            Combinator::Or(parts) => (parts, Pattern::or),
            Combinator::And(parts) => (parts, Pattern::and),
        };
        let mut lowered = Vec::with_capacity(parts.len());
        for part in parts {
            lowered.push(self.operand(part, flags)?);
        }
        Ok(join(lowered))
    }

    fn operand(&mut self, part: &Combinator, flags: Flags) -> Result<Pattern, Error> {
        self.parser.limits.check(Limit::Nesting, self.depth)?;
        self.depth += 1;
        let pattern = self.combinator(part, flags);
        self.depth -= 1;
        pattern
    }

    fn node(&mut self, ast: &Ast, source: Source<'_>, flags: &mut Flags) -> Result<Pattern, Error> {
        let within_limit = self.parser.limits.check(Limit::Nesting, self.depth);
        self.depth += 1;
        let pattern = within_limit.and_then(|()| self.lower(ast, source, flags));
        self.depth -= 1;
        pattern.map_err(|error| error.at(source.place(ast.span())))
    }

    fn lower(
        &mut self,
        ast: &Ast,
        source: Source<'_>,
        flags: &mut Flags,
    ) -> Result<Pattern, Error> {
        pitfalls::find(ast, source, *flags, &mut self.parser.pitfalls);
        match ast {
            Ast::Empty(_) => Ok(Pattern::empty()),
            Ast::Flags(set) => {
                flags.apply(&set.flags);
                Ok(Pattern::empty())
            }
            Ast::Assertion(assertion) => {
                let anchor = anchor(&assertion.kind, *flags)?;
                Ok(Pattern::new(Kind::Anchor(anchor, Some(source.place(&assertion.span)))))
            }
            Ast::Repetition(repeat) => self.repeat(repeat, source, flags),
            Ast::Group(group) => self.group(group, source, *flags),
            Ast::Alternation(or) => self.each(&or.asts, source, flags).map(Pattern::or),
            Ast::Concat(seq) => self.each(&seq.asts, source, flags).map(|mut parts| {
                parts.retain(|part| !part.is_empty_string());
                Pattern::seq(parts)
            }),
            leaf => {
                let defined = self.sets_in(leaf, source, *flags)?;
                let class = self.parser.classes.lower(leaf, source, *flags, &defined)?;
                if class.facts().raw_bytes && self.parser.input == Input::Text {
                    return Err(ErrorKind::InvalidUtf8.into());
                }
                Ok(class)
            }
        }
    }

    /// The sets of the definitions that `leaf` names, if it is a class, with their offsets.
    fn sets_in(
        &mut self,
        leaf: &Ast,
        source: Source<'_>,
        flags: Flags,
    ) -> Result<Vec<(usize, Ranges)>, Error> {
        let (mut spans, mut sets) = (Vec::new(), Vec::new());
        if let Ast::ClassBracketed(class) = leaf {
            unicode_classes(&class.kind, &mut spans);
        }
        for span in spans {
            let Some(name) = source.slice(&span).strip_prefix('{').map(leading_name) else {
                continue;
            };
            let pattern = self.definition(name, flags);
            let set = pattern.and_then(|pattern| self.parser.classes.set_of(name, &pattern));
            sets.push((span.start.offset, set.map_err(|error| error.at(source.place(&span)))?));
        }
        Ok(sets)
    }

    fn each(
        &mut self,
        asts: &[Ast],
        source: Source<'_>,
        flags: &mut Flags,
    ) -> Result<Vec<Pattern>, Error> {
        let mut parts = Vec::with_capacity(asts.len());
        for ast in asts {
            parts.push(self.node(ast, source, flags)?);
        }
        Ok(parts)
    }

    fn group(
        &mut self,
        group: &ast::Group,
        source: Source<'_>,
        mut flags: Flags,
    ) -> Result<Pattern, Error> {
        if let Some(reference) = source.slice(&group.span).strip_prefix('{') {
            return self.definition(reference.trim_end_matches('}'), flags);
        }
        if let Some(changes) = group.flags() {
            flags.apply(changes);
        }
        let body = self.node(&group.ast, source, &mut flags)?;
        Ok(match &group.kind {
            ast::GroupKind::CaptureName { name, .. } if flags.keeps_groups() => {
                body.named(&name.name, source.place(&name.span))
            }
            _ => body,
        })
    }

    fn repeat(
        &mut self,
        repeat: &ast::Repetition,
        source: Source<'_>,
        flags: &mut Flags,
    ) -> Result<Pattern, Error> {
        if !repeat.greedy || flags.has(Flag::SwapGreed) {
            return Err(source.error(ErrorKind::LazyRepeat, &repeat.op.span));
        }
        let (min, max) = match repeat.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        Ok(self.node(&repeat.ast, source, flags)?.repeat(min, max))
    }
}

/// Adds the span of each, from the left. Recursion is as deep as the class.
fn unicode_classes(set: &ClassSet, spans: &mut Vec<ast::Span>) {
    let items = match set {
        ClassSet::BinaryOp(operation) => {
            unicode_classes(&operation.lhs, spans);
            return unicode_classes(&operation.rhs, spans);
        }
        ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
        ClassSet::Item(item) => std::slice::from_ref(item),
    };
    for item in items {
        match item {
            ClassSetItem::Unicode(class) => spans.push(class.span),
            ClassSetItem::Bracketed(class) => unicode_classes(&class.kind, spans),
            _ => {}
        }
    }
}

fn anchor(kind: &AssertionKind, flags: Flags) -> Result<Anchor, ErrorKind> {
    let (lines, crlf) = (flags.has(Flag::MultiLine), flags.has(Flag::CRLF));
    Ok(match kind {
        AssertionKind::StartLine if lines && crlf => Anchor::LineStart,
        AssertionKind::StartLine if lines => Anchor::LfLineStart,
        AssertionKind::StartLine | AssertionKind::StartText => Anchor::InputStart,
        AssertionKind::EndLine if lines && crlf => Anchor::LineEnd,
        AssertionKind::EndLine if lines => Anchor::LfLineEnd,
        AssertionKind::EndLine | AssertionKind::EndText => Anchor::InputEnd,
        AssertionKind::WordBoundary if flags.has(Flag::Unicode) => Anchor::WordEnd,
        AssertionKind::WordBoundary => Anchor::AsciiWordEnd,
        _ => return Err(ErrorKind::UnsupportedAssertion),
    })
}
