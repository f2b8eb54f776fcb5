//! Regex syntax, with `{name}` definitions, to patterns.

mod classes;
mod combinator;
mod flags;
mod foreign;
mod lower;
mod pitfalls;
mod sets;
mod syntax;

use std::collections::HashMap;
use std::sync::Arc;

use self::classes::Classes;
pub use self::combinator::Combinator;
use self::flags::Flags;
use self::lower::Lowering;
pub use self::pitfalls::Pitfall;
use crate::alphabet::Input;
use crate::error::{Error, ErrorKind, Limit, Place};
use crate::ids::SourceId;
use crate::limits::Limits;
use crate::pattern::Pattern;
use crate::support::stack;

/// Turns regexes into patterns, and holds the definitions that they may use.
///
/// The syntax is regex-syntax's with the multi-line and CRLF flags on, and Unicode on for
/// [`Input::Text`]. `{name}` is a definition, as one group, under the flags of the place where
/// it is used (all but `x`). Inside a class, one that matches single characters stands for them.
///
/// ```
/// use lexgen_core::{ErrorKind, Input, Limits, Parser, SourceId};
///
/// let mut parser = Parser::new(Input::Text, &Limits::default());
/// parser.define("digit", "[0-9]", SourceId::new(0))?;
/// assert_eq!(parser.parse("-?{digit}+", SourceId::new(1))?.to_string(), "-?[0-9]+");
///
/// let error = parser.parse("0x{hex}", SourceId::new(2)).unwrap_err();
/// assert_eq!(error.kind(), &ErrorKind::UnknownDefinition("hex".into()));
/// assert_eq!(error.place().unwrap().span, 2..7);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Parser {
    input: Input,
    limits: Limits,
    ignore_case: bool,
    keep_groups: bool,
    definitions: HashMap<String, Definition>,
    classes: Classes,
    pitfalls: Vec<(Pitfall, Place)>,
}

#[derive(Debug)]
struct Definition {
    body: Arc<Combinator>,
    used: bool,
    /// Its outcome under each set of flags that it was used with.
    lowered: Vec<(Flags, Result<Pattern, Error>)>,
}

impl Parser {
    /// A parser without definitions, which minds case.
    pub fn new(input: Input, limits: &Limits) -> Self {
        Self {
            input,
            limits: *limits,
            ignore_case: false,
            keep_groups: false,
            definitions: HashMap::new(),
            classes: Classes::new(limits),
            pitfalls: Vec::new(),
        }
    }

    /// Sets whether the regexes and literals that follow, and the definitions they use, ignore case.
    pub fn set_ignore_case(&mut self, ignore: bool) {
        self.ignore_case = ignore;
    }

    /// Sets whether the regexes that follow, and the definitions they use, keep their named
    /// [groups](Pattern::groups). Otherwise `(?<name>..)` is only a pair of brackets.
    pub fn set_keep_groups(&mut self, keep: bool) {
        self.keep_groups = keep;
    }

    /// Adds a definition. Its regex is read when first used, so definitions may come in any order.
    ///
    /// A name is a letter or `_`, followed by letters, digits, `_` and `-`.
    ///
    /// # Errors
    ///
    /// If the name is not valid, or is defined already.
    pub fn define(&mut self, name: &str, regex: &str, source: SourceId) -> Result<(), Error> {
        self.define_as(name, Combinator::Regex(regex.into(), source))
    }

    /// As [`define`](Self::define), with any combinator. For lexgen-build.
    #[doc(hidden)]
    pub fn define_as(&mut self, name: &str, body: Combinator) -> Result<(), Error> {
        if name.is_empty() || syntax::leading_name(name) != name {
            return Err(ErrorKind::InvalidDefinitionName(name.into()).into());
        }
        if self.definitions.contains_key(name) {
            return Err(ErrorKind::RepeatedDefinition(name.into()).into());
        }
        let definition = Definition { body: Arc::new(body), used: false, lowered: Vec::new() };
        self.definitions.insert(name.into(), definition);
        Ok(())
    }

    /// Parses a regex.
    ///
    /// Whether its anchors are well placed depends on the whole rule, and is left to
    /// [`RuleSet::check`](crate::RuleSet::check).
    ///
    /// # Errors
    ///
    /// If it is malformed, has a lazy repeat or look-around, names an unknown or cyclic definition,
    /// or passes a limit. The error's place is in it, or in the definition at fault.
    pub fn parse(&mut self, regex: &str, source: SourceId) -> Result<Pattern, Error> {
        self.mark_used(regex);
        let pattern = self.lower(regex, |lowering, flags| lowering.regex(regex, source, flags))?;
        let whole = Place { source, span: 0..regex.len() };
        pattern.check_size(&self.limits).map_err(|error| error.at(whole))?;
        Ok(pattern)
    }

    /// Exactly this text, in either case if the parser ignores case.
    pub fn literal(&mut self, text: &str) -> Pattern {
        self.classes.literal(text, Flags::new(self.input, self.ignore_case))
    }

    /// Parses a definition by itself, to find its errors. This does not count as a use.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    pub fn check_definition(&mut self, name: &str) -> Result<(), Error> {
        self.lower("{", |lowering, flags| lowering.definition(name, flags)).map(drop)
    }

    /// Whether a regex given to [`parse`](Self::parse) named this definition, even through others.
    pub fn is_used(&self, name: &str) -> bool {
        self.definitions.get(name).is_some_and(|definition| definition.used)
    }

    /// The misleading parts of all that has been parsed, for lexgen-build to warn of. One in a
    /// definition may be there several times.
    #[doc(hidden)]
    pub fn pitfalls(&self) -> &[(Pitfall, Place)] {
        &self.pitfalls
    }

    /// Goes by the text alone, so that a regex with an error still counts for what it names.
    fn mark_used(&mut self, regex: &str) {
        let names = |regex| syntax::references(regex).into_iter().map(|r| r.name.to_owned());
        let mut pending: Vec<_> = names(regex).collect();
        while let Some(name) = pending.pop() {
            if let Some(definition) = self.definitions.get_mut(&name).filter(|found| !found.used) {
                definition.used = true;
                let inner = definition.body.regexes().into_iter().flat_map(syntax::references);
                pending.extend(inner.map(|reference| reference.name.to_owned()));
            }
        }
    }

    fn lower(
        &mut self,
        regex: &str,
        run: impl FnOnce(&mut Lowering<'_>, Flags) -> Result<Pattern, Error> + Send,
    ) -> Result<Pattern, Error> {
        let flags = Flags::new(self.input, self.ignore_case).keeping_groups(self.keep_groups);
        let nesting = self.limits.get(Limit::Nesting);
        let may_expand = !self.definitions.is_empty() && regex.contains('{');
        // A class adds its own nesting to that of the groups around it.
        let depth = if may_expand { 2 * nesting } else { regex.len().min(nesting) };
        stack::with_room(depth, || run(&mut Lowering::new(self), flags))
    }
}

impl Pattern {
    /// Parses a regex for text, without definitions and under the default limits.
    /// [`Parser`] does the rest.
    ///
    /// # Errors
    ///
    /// As for [`Parser::parse`].
    pub fn regex(regex: &str) -> Result<Self, Error> {
        Parser::new(Input::Text, &Limits::default()).parse(regex, SourceId(0))
    }
}
