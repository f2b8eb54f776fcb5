//! Code outside the actions that still has a say in the tokens.

use std::ops::Range;

use super::doubt::Doubt;
use super::names::Steering;
use super::program::FunctionResult;
use super::{ActionReader, Change, Effect, Value};
use crate::diagnostic::text::quoted;
use crate::tools::import::flex::c::tokens::{Token, has_code, text};
use crate::tools::import::flex::read::Item;
use crate::tools::import::flex::remark::Remark;

const DIFFER: &str = "the tokens differ from flex's";

/// A token that no file uses. Code that is followed by its `return` must come out as just that.
const PROBE: &str = "__lexgen_probe";

impl ActionReader<'_> {
    /// A remark for each place outside the actions that may change the tokens.
    pub(crate) fn hooks(&self) -> Vec<Remark> {
        let single = [
            self.macro_before("YY_USER_ACTION", "before every action"),
            self.macro_before("YY_USER_INIT", "before the first token"),
            self.entry_code(),
            self.redefined_break(),
            self.redefined_input(),
            self.wrap(),
        ];
        let setters = self.program.mode_setters(self.file).into_iter().map(|(function, word)| {
            let (name, word) = (quoted(&text(function)), quoted(&text(word)));
            let message = format!(
                "{name} uses {word} outside the rules: unless your program sets the mode too, {DIFFER}"
            );
            Remark::new(self.span_of(function), message)
        });
        let mut remarks = Vec::from_iter(single.into_iter().flatten().chain(setters));
        remarks.sort_by_key(|remark| remark.span.start);
        remarks
    }

    /// How `code` changes the outcome of an action that it runs before.
    pub(super) fn doubt_before_action(&self, code: &[u8]) -> Option<Doubt> {
        let action = self.read(&[code, format!("\n;return {PROBE};").as_bytes()].concat());
        let word = match (&action.effect, action.change) {
            _ if action.doubt.is_some() => return action.doubt,
            (_, Some(Change::Begin(_) | Change::BeginAndPush(..))) => "BEGIN",
            (_, Some(Change::Push(_))) => "yy_push_state",
            (_, Some(Change::Pop)) => "yy_pop_state",
            (Effect::Return(Value::Name(name)), _) if name == PROBE => return None,
            (Effect::Return(_), _) => "return",
            _ => "break",
        };
        Some(Doubt::Unported { word: word.to_owned(), through: None, steering: Steering::Other })
    }

    /// A macro that flex runs `when`, if the file defines it.
    fn macro_before(&self, name: &str, when: &str) -> Option<Remark> {
        let span = self.definition_of(name)?;
        let mut doubt = self.doubt_before_action(name.as_bytes())?;
        if let Doubt::Unported { through, .. } = &mut doubt {
            through.take_if(|through| through == name);
        }
        Some(Remark::new(span, format!("`{name}` runs {when}, and {}", doubt.message("its"))))
    }

    /// The code above the first rule.
    fn entry_code(&self) -> Option<Remark> {
        let items = self.file.items.iter().take_while(|item| !matches!(item, Item::Rule(_)));
        let spans =
            items.filter_map(|item| if let Item::Code(it) = item { Some(it) } else { None });
        let code_of = |span: &Range<usize>| &self.file.source[span.clone()];
        let pieces = Vec::from_iter(spans.clone().map(code_of));
        let doubt = self.doubt_before_action(&pieces.join(&b'\n'))?;
        let first = spans.into_iter().find(|span| has_code(code_of(span)))?;
        let start = first.end - code_of(first).trim_ascii_start().len();
        let when = "the code above the rules runs at each call of `yylex`";
        Some(Remark::new(start..first.end, format!("{when}, and {}", doubt.message("its"))))
    }

    fn redefined_break(&self) -> Option<Remark> {
        let span = self.definition_of("YY_BREAK")?;
        let action = self.read(format!("YY_BREAK; return {PROBE};").as_bytes());
        let doubt = action.doubt.filter(|doubt| !matches!(doubt, Doubt::UnknownFunction(_)));
        let is_plain = action.effect == Effect::Skip && action.change.is_none() && doubt.is_none();
        let message =
            format!("this `YY_BREAK` is no plain `break`: where an action reaches it, {DIFFER}");
        (!is_plain).then(|| Remark::new(span, message))
    }

    fn redefined_input(&self) -> Option<Remark> {
        let message = format!("`YY_INPUT` supplies the input: if it changes the text, {DIFFER}");
        Some(Remark::new(self.definition_of("YY_INPUT")?, message))
    }

    /// flex asks `yywrap` at the end of input whether that is the end.
    fn wrap(&self) -> Option<Remark> {
        let name = format!("{}wrap", self.file.options.prefix.as_deref().unwrap_or("yy"));
        let function =
            [name.as_bytes(), b"yywrap"].into_iter().find_map(|it| self.program.function_named(it));
        let says_yes = |result: Token<'_>| matches!(result, [b'1'..=b'9'] | b"true" | b"TRUE");
        let (span, always_ends) = match function {
            Some(function) => {
                let result = self.program.result(function);
                let always_ends = matches!(result, Some(FunctionResult::Fixed(it)) if says_yes(it));
                (self.span_of(function), always_ends)
            }
            None => {
                let always_ends = match self.read(b"return yywrap();").effect {
                    Effect::Return(Value::Number(it) | Value::Name(it)) => says_yes(it.as_bytes()),
                    _ => false,
                };
                (self.definition_of("yywrap")?, always_ends)
            }
        };
        let message = format!("`yywrap` may go on with more input: where it does, {DIFFER}");
        (!always_ends).then(|| Remark::new(span, message))
    }

    /// Where the file defines the macro `name`.
    pub(crate) fn definition_of(&self, name: &str) -> Option<Range<usize>> {
        Some(self.span_of(self.program.preprocessor.macros.get(name.as_bytes()).first()?.name))
    }

    /// `token` is a slice of the file.
    fn span_of(&self, token: Token<'_>) -> Range<usize> {
        let start = token.as_ptr().addr() - self.file.source.as_ptr().addr();
        start..start + token.len()
    }
}
