//! Writes a callback as the code of a rule.

use super::callable::Callable;
use super::layout;
use super::names::{Names, from_parent};
use super::obstacle::Obstacle;
use super::returns::{Content, Returns, Verdict};
use super::rewrite::{Body, Rewriter, Uses, Vocabulary};
use super::shape::{Shape, Wrapper};
use super::written::{may_be_error, shape_of, type_name};
use crate::tools::import::logos::derive::Variant;
use crate::tools::import::logos::items::Target;
use crate::tools::import::logos::surroundings::Surroundings;
use crate::tools::import::logos::tokens::is_punct;

/// The names that the code around a callback takes from the prelude.
const PRELUDE: [&str; 6] = ["Some", "None", "Ok", "Err", "Option", "Into"];

/// What a callback becomes.
pub(in crate::tools::import::logos) enum Port {
    /// It only skips.
    Skip,
    /// It reads only the slice. With no code, the value's type says all.
    Conversion(Option<String>),
    /// It also reads the span or the extras.
    ConversionInContext(String),
    Action(Action),
}

pub(in crate::tools::import::logos) struct Action {
    pub(in crate::tools::import::logos) code: String,
    pub(in crate::tools::import::logos) looks_ahead: bool,
    /// Whether the rule should skip, unless the action fails.
    pub(in crate::tools::import::logos) skips: bool,
    /// Whether it emits the rule's variant itself, with the value.
    pub(in crate::tools::import::logos) makes_value: bool,
}

/// The field of an action's variant.
#[derive(Clone, Copy)]
pub(super) enum Field<'a> {
    None,
    Lexeme,
    /// The callback makes it.
    MadeFor(&'a Variant),
}

pub(super) struct Porter<'a> {
    pub(super) around: &'a Surroundings<'a>,
    pub(super) callable: &'a Callable,
    pub(super) uses: Uses,
    pub(super) returns: Option<Returns>,
}

impl Porter<'_> {
    /// `implied` is the code that the value's type says by itself, for a parameter `text`.
    pub(super) fn conversion(&self, implied: &str) -> Result<Port, Obstacle> {
        let [text, state, span] = ["text", "state", "span"].map(|name| self.unused(name));
        let body = self.body(&Vocabulary {
            slice: text.clone(),
            span: format!("{span}.clone()"),
            extras: state.clone(),
            action: String::new(),
        })?;
        let Uses { slice: uses_text, extras: uses_state, span: uses_span, .. } = self.uses;
        let parameters = [(&text, uses_text), (&state, uses_state), (&span, uses_span)];
        let count = parameters.iter().rposition(|&(_, is_used)| is_used).unwrap_or(0) + 1;
        let parameters = parameters.map(|(name, is_used)| if is_used { name } else { "_" });
        let parameters = parameters[..count].join(", ");
        let code = match self.error_conversion() {
            Some(into) if body.code.ends_with(')') && body.code.starts_with(&text) => {
                format!("|{parameters}| {}.map_err({into})", body.result())
            }
            Some(into) => format!("|{parameters}| ({}).map_err({into})", body.result()),
            None if body.code == implied => {
                return Ok(Port::Conversion(None));
            }
            None => body.closure(&parameters),
        };
        Ok(if count == 1 { Port::Conversion(Some(code)) } else { Port::ConversionInContext(code) })
    }

    pub(super) fn action(&self, field: Field<'_>) -> Result<Port, Obstacle> {
        let Returns { verdict, content } = self.returns.ok_or(Obstacle::UnknownResult)?;
        if verdict != Verdict::None {
            self.check_prelude()?;
        }
        let cx = self.unused("cx");
        let body = self.body(&Vocabulary {
            slice: format!("{cx}.text()"),
            span: format!("{cx}.span()"),
            extras: format!("{cx}.state"),
            action: cx.clone(),
        })?;
        let item = self.around.item();
        let may_borrow = item.generics().iter().any(|token| is_punct(token, '\''));
        if content == Content::Token && may_borrow && (self.uses.slice || self.uses.rest) {
            return self.borrowing_token(&cx);
        }
        // The pattern for what the callback gives, and what to do with that.
        let (given, take) = match (field, content) {
            (Field::MadeFor(Variant { name, .. }), _) => {
                let owner = from_parent(&item.name);
                ("value", format!("{cx}.emit({owner}::{name}(value))"))
            }
            (Field::Lexeme, _) => ("_", "{}".to_owned()),
            (Field::None, Content::Token) => ("token", format!("{cx}.emit(token)")),
            (Field::None, _) => ("()", "{}".to_owned()),
        };
        let (skip, refuse) = (format!("{cx}.skip()"), format!("{cx}.fail(\"invalid token\")"));
        let (failed, fail) = match self.around.derive.error_type.as_deref() {
            Some(error) => {
                let own = format!("Into::<{}>::into(error)", type_name(error, self.around));
                let cause = match may_be_error(error, self.around) {
                    true => own,
                    false => format!("format!(\"{{:?}}\", {own})"),
                };
                ("Err(error)".to_owned(), format!("{cx}.fail({cause})"))
            }
            None => ("Err(_)".to_owned(), refuse.clone()),
        };
        let arms = match verdict {
            Verdict::None => vec![(given.to_owned(), take)],
            Verdict::Bool => vec![("true".to_owned(), take), ("false".to_owned(), refuse)],
            Verdict::Wrapper(Wrapper::Option) => {
                vec![(format!("Some({given})"), take), ("None".to_owned(), refuse)]
            }
            Verdict::Wrapper(Wrapper::Filter) => {
                vec![(format!("Some({given})"), take), ("None".to_owned(), skip)]
            }
            Verdict::Wrapper(Wrapper::Result) => {
                vec![(format!("Ok({given})"), take), (failed, fail)]
            }
            Verdict::Wrapper(Wrapper::FilterResult) => {
                let skipped = ("Ok(None)".to_owned(), skip);
                vec![(format!("Ok(Some({given}))"), take), skipped, (failed, fail)]
            }
        };
        let Uses { slice, span, extras, rest, .. } = self.uses;
        let code = match &arms[..] {
            [(given, _)] if given == "()" => {
                body.closure(if slice || span || extras || rest { &cx } else { "_" })
            }
            _ => layout::matching(&cx, &body.result(), &arms),
        };
        let (skips, makes_value) = (content == Content::Skip, matches!(field, Field::MadeFor(_)));
        Ok(Port::Action(Action { code, looks_ahead: rest, skips, makes_value }))
    }

    /// An action can make a token that borrows only from the text alone.
    fn borrowing_token(&self, cx: &str) -> Result<Port, Obstacle> {
        let Uses { span, extras, rest, .. } = self.uses;
        if span || extras || rest || self.returns.is_some_and(|it| it.verdict != Verdict::None) {
            return Err(Obstacle::BorrowingAction);
        }
        let text = self.unused("text");
        let body = self.body(&Vocabulary { slice: text.clone(), ..Vocabulary::default() })?;
        let code = format!("|{cx}| {cx}.emit_with(|{text}| {})", body.code);
        Ok(Port::Action(Action { code, looks_ahead: false, skips: false, makes_value: false }))
    }

    fn body(&self, vocabulary: &Vocabulary) -> Result<Body, Obstacle> {
        Rewriter::new(self.around, vocabulary).body(self.callable)
    }

    /// The function that makes the enum's error type of the callback's, as logos does, unless the
    /// code shows that they are the same.
    fn error_conversion(&self) -> Option<String> {
        let error = self.around.derive.error_type.as_deref()?;
        let own = shape_of(error, self.around);
        let is_same =
            matches!(own, Shape::Own(_) | Shape::Outside(_)) && own == self.callable.shape.error();
        (self.returns?.verdict == Verdict::Wrapper(Wrapper::Result) && !is_same)
            .then(|| format!("Into::<{}>::into", type_name(error, self.around)))
    }

    /// Refuses to write `None` where that is a variant of the user's, say.
    fn check_prelude(&self) -> Result<(), Obstacle> {
        let home = self.around.home();
        let is_hidden = |name: &&str| {
            let target = Names { around: self.around, place: &home }.target(&[name.to_string()]);
            !matches!(target, Target::Outside(_))
        };
        let hidden = PRELUDE.into_iter().find(is_hidden);
        hidden.map_or(Ok(()), |name| Err(Obstacle::Unresolved(name.into())))
    }

    /// `name`, changed until the code does not have it.
    fn unused(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.uses.names.contains(&name) {
            name.push('_');
        }
        name
    }
}
