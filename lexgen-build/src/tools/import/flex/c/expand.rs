//! Runs the preprocessor on a piece of code, in each way that its `#if`s allow.

use std::borrow::Cow;
use std::cell::Cell;

use super::directives::{Compiled, Part, compiled, parts};
use super::macros::{Macro, Macros};
use super::tokens::Token;

/// How many combinations of `#if`s are followed in one piece of code.
const MAX_EXPANSIONS: usize = 64;
/// How deep macros may stand in each other's bodies and arguments.
const MAX_DEPTH: usize = 64;
/// How many bytes of tokens macros may make: in one expansion, and in all.
const MAX_LENGTH: usize = 100_000;
const MAX_TOTAL: usize = 20_000_000;

/// A token of expanded code.
#[derive(Clone)]
pub(crate) struct Expanded<'t> {
    pub(crate) text: Cow<'t, [u8]>,
    /// The macro, as it is named in the code itself, that brought this token.
    pub(crate) through: Option<Token<'t>>,
}

/// What becomes of a name that the file defines as a macro.
#[derive(PartialEq)]
pub(crate) enum Treatment {
    Expand,
    /// It has a meaning without the file's definition too, which holds where an `#if` hides that.
    ExpandOrKeep,
    Keep,
}

pub(crate) struct Preprocessor<'t> {
    pub(crate) macros: Macros<'t>,
    treatment: fn(Token<'_>) -> Treatment,
    total: Cell<usize>,
}

impl<'t> Preprocessor<'t> {
    pub(crate) fn new(macros: Macros<'t>, treatment: fn(Token<'_>) -> Treatment) -> Self {
        Self { macros, treatment, total: Cell::new(0) }
    }

    /// All that the compiler may see of `code`, or `None` past a limit. Constants keep their names.
    pub(crate) fn expansions(&self, code: &'t [u8]) -> Option<Vec<Vec<Expanded<'t>>>> {
        let (parts, mut choices, mut all) = (parts(code), Choices::default(), Vec::new());
        while all.len() < MAX_EXPANSIONS {
            let mut decide = |line: &[Token<'t>]| {
                [Compiled::Never, Compiled::Always][choices.pick(&line.join(&b' '), 2)]
            };
            let token = |(part, _): (&Part<'t>, _)| match *part {
                Part::Code(token) => Some(token),
                // This stands for unknown code.
                Part::Directive(ref line) if line.first() == Some(&&b"include"[..]) => {
                    Some(INCLUDE)
                }
                Part::Directive(_) => None,
            };
            let written = compiled(&parts, &mut decide).into_iter().filter_map(token);
            let written = written.map(|token| Expanded { text: token.into(), through: None });
            let mut run = Run { preprocessor: self, choices, open: Vec::new(), length: 0 };
            all.push(run.expand(written.collect(), 0)?);
            choices = run.choices;
            if !choices.advance() {
                return Some(all);
            }
            self.total.set(self.total.get() + code.len());
            if self.total.get() > MAX_TOTAL {
                break;
            }
        }
        None
    }
}

/// The token that takes the place of an `#include` line.
pub(crate) const INCLUDE: Token<'static> = b"#include";

/// The answers given so far to "which branch?" and "which definition?". They count through all
/// combinations as an odometer does.
#[derive(Default)]
struct Choices(Vec<Choice>);

struct Choice {
    question: Vec<u8>,
    answer: usize,
    count: usize,
}

impl Choices {
    /// A number below `count`, the same for the same question.
    fn pick(&mut self, question: &[u8], count: usize) -> usize {
        let known = self.0.iter().find(|choice| choice.question == question);
        known.map(|choice| choice.answer).unwrap_or_else(|| {
            // With more open questions than that, the limit is passed anyway.
            if count > 1 && self.0.len() <= MAX_EXPANSIONS {
                self.0.push(Choice { question: question.to_vec(), answer: 0, count });
            }
            0
        })
    }

    /// Moves to the next combination, if there is one.
    fn advance(&mut self) -> bool {
        while self.0.pop_if(|last| last.answer + 1 == last.count).is_some() {}
        self.0.last_mut().map(|last| last.answer += 1).is_some()
    }
}

/// One expansion.
struct Run<'a, 't> {
    preprocessor: &'a Preprocessor<'t>,
    choices: Choices,
    /// The macros being expanded, each with how many tokens are pending once its body is read.
    /// A macro's name means nothing in its own body.
    open: Vec<(Token<'t>, usize)>,
    length: usize,
}

impl<'a, 't> Run<'a, 't> {
    fn expand(
        &mut self,
        mut pending: Vec<Expanded<'t>>,
        depth: usize,
    ) -> Option<Vec<Expanded<'t>>> {
        let (mut done, outer) = (Vec::new(), self.open.len());
        // The next token is the last, so that a body can be put in front cheaply.
        pending.reverse();
        while let Some(token) = pending.pop() {
            while self.open.len() > outer
                && self.open.pop_if(|(_, rest)| *rest > pending.len()).is_some()
            {}
            let call = self
                .definition(&token.text)
                .and_then(|it| Some((it, arguments(it, &mut pending)?)));
            let Some((definition, arguments)) = call else {
                done.push(token);
                continue;
            };
            if depth + self.open.len() > MAX_DEPTH {
                return None;
            }
            let through = token.through.or(Some(definition.name));
            self.spend(1)?;
            let body = self.substitute(definition, &arguments, through, depth)?;
            self.open.push((definition.name, pending.len()));
            pending.extend(body.into_iter().rev());
        }
        self.open.truncate(outer);
        Some(done)
    }

    fn definition(&mut self, name: Token<'_>) -> Option<&'a Macro<'t>> {
        let Preprocessor { macros, treatment, .. } = self.preprocessor;
        let definitions = macros.get(name);
        let is_open = || self.open.iter().any(|(open, _)| *open == name);
        if definitions.is_empty() || macros.is_constant(name) || is_open() {
            return None;
        }
        let may_be_kept = match treatment(name) {
            Treatment::Keep => return None,
            Treatment::ExpandOrKeep => definitions[0].is_conditional,
            Treatment::Expand => false,
        };
        definitions.get(self.choices.pick(name, definitions.len() + usize::from(may_be_kept)))
    }

    /// The macro's body, with its parameters replaced and `#` and `##` carried out.
    fn substitute(
        &mut self,
        definition: &Macro<'t>,
        arguments: &[Vec<Expanded<'t>>],
        through: Option<Token<'t>>,
        depth: usize,
    ) -> Option<Vec<Expanded<'t>>> {
        let (body, mut result) = (&definition.body, Vec::<Expanded<'t>>::new());
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        self.spend(body.len() * (1 + parameters.len() / 16))?;
        // Where the operand before a `##` starts in the result.
        let mut operand = 0;
        for (index, &token) in body.iter().enumerate() {
            let (before, after) = (body[..index].last().copied(), body.get(index + 1).copied());
            let is_pasted = [before, after].contains(&Some(b"##"));
            let argument = parameters.iter().position(|&parameter| parameter == token);
            let mut tokens = match argument
                .map(|at| arguments.get(at).map_or(&[][..], Vec::as_slice))
            {
                _ if matches!(token, b"#" | b"##") => continue,
                Some(_) if before == Some(b"#") => vec![Expanded { text: b"\"\"".into(), through }],
                Some(argument) if is_pasted => argument.to_vec(),
                Some(argument) => {
                    self.spend(length(argument))?;
                    self.expand(argument.to_vec(), depth + 1)?
                }
                None => vec![Expanded { text: token.into(), through }],
            };
            if before != Some(b"##") {
                operand = result.len();
            } else if let ([.., left], false) = (&mut result[operand..], tokens.is_empty())
                // GNU C's `, ## __VA_ARGS__` joins nothing.
                && *left.text != *b","
            {
                left.text.to_mut().extend_from_slice(&tokens.remove(0).text);
            }
            self.spend(length(&tokens))?;
            result.extend(tokens);
        }
        Some(result)
    }

    /// Counts work toward the limits.
    fn spend(&mut self, length: usize) -> Option<()> {
        let total = &self.preprocessor.total;
        self.length += length;
        total.set(total.get() + length);
        (self.length <= MAX_LENGTH && total.get() <= MAX_TOTAL).then_some(())
    }
}

fn length(tokens: &[Expanded<'_>]) -> usize {
    tokens.iter().map(|token| token.text.len()).sum()
}

/// Takes the arguments of a call from `pending`, whose last token is the next. `None` if the macro
/// needs parentheses and has none.
fn arguments<'t>(
    definition: &Macro<'_>,
    pending: &mut Vec<Expanded<'t>>,
) -> Option<Vec<Vec<Expanded<'t>>>> {
    let Some(parameters) = &definition.parameters else { return Some(Vec::new()) };
    pending.pop_if(|token| *token.text == *b"(")?;
    let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
    while let Some(token) = pending.pop() {
        let takes_the_rest = definition.is_variadic && arguments.len() + 1 == parameters.len();
        match &*token.text {
            b")" if depth == 0 => break,
            b"," if depth == 0 && !takes_the_rest => {
                arguments.push(std::mem::take(&mut argument));
                continue;
            }
            b"(" => depth += 1,
            b")" => depth -= 1,
            _ => {}
        }
        argument.push(token);
    }
    arguments.push(argument);
    Some(arguments)
}
