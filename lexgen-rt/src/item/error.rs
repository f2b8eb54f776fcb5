//! The errors among a lexer's items.

use alloc::{boxed::Box, string::ToString};
use core::{error::Error, fmt, mem, ops::Range};

use super::{Encoding, MAX_MODE_DEPTH, MAX_STALLS};
use crate::sync::Shared;

/// The error of a conversion or an action, kept as the user made it.
pub type Cause = Box<dyn Error + Send + Sync>;

/// Input that gave no token. Lexing goes on after it.
///
/// The user's own error, or the reader's, is kept: see [`cause`](Self::cause). It is also the
/// [`source`](Error::source), and its message is part of this one's, which thus stands on its own.
///
/// ```
/// use core::num::ParseIntError;
/// use lexgen_rt::{ErrorKind, LexError};
///
/// fn explain(error: &LexError, source: &str) -> String {
///     let text = &source[error.span()];
///     match (error.kind(), error.cause::<ParseIntError>()) {
///         (ErrorKind::NoMatch, _) => format!("no token starts with {text}"),
///         (_, Some(_)) => format!("{text} is too large"),
///         _ => error.to_string(),
///     }
/// }
/// ```
#[derive(Clone)]
pub struct LexError {
    span: Range<usize>,
    fault: Fault,
}

/// `Arc`'s own drop takes the field's address, and the compiler would then hold each item of a
/// user's loop on the stack. Moving the `Arc` out first lets the items stay in registers.
impl Drop for LexError {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(_: Shared<Report>) {}
        if let Fault::Reported(report) = mem::replace(&mut self.fault, Fault::UnexpectedEnd) {
            release(report);
        }
    }
}

/// Why a [`LexError`] arose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here.
    NoMatch,
    /// An `error` rule matched.
    Rule,
    /// The input ended inside a lexeme: after `more`, or while an action was taking input.
    UnexpectedEnd,
    /// The lexeme is longer than its rule's `max_len`.
    TooLong,
    /// The lexeme's value did not convert.
    Value,
    /// An action failed, or asked for something impossible.
    Action,
    /// A `pop` found no saved mode, or a `push` passed [`MAX_MODE_DEPTH`].
    ModeStack,
    /// The input is not UTF-8.
    Encoding,
    /// One lexeme needs more than the buffer limit, or the input is too long for a `TokenBuffer`.
    BufferLimit,
    /// The reader failed.
    Io,
}

/// What went wrong, apart from where. It is finer than [`ErrorKind`], and gives the message.
///
/// The lexer's own faults need no allocation, since some inputs have one in every few tokens.
/// The tag takes a whole word, or the compiler would move every item in odd pieces to match.
#[derive(Clone, Debug)]
#[repr(usize)]
pub(crate) enum Fault {
    UnexpectedChar(char),
    UnexpectedByte(u8),
    /// The message of a generated module's `error` rule.
    Rule(&'static &'static str),
    Reported(Shared<Report>),
    /// The tables name a token or a rule that the module lacks.
    ForeignTables,
    UnexpectedEnd,
    TooLong {
        max_len: usize,
    },
    BadCut,
    BadBump,
    NoLookAhead,
    NoSuchGroup,
    Stalled,
    NothingToPop,
    TooDeep,
    InvalidUtf8,
    Utf16 {
        little_endian: bool,
    },
    BufferLimit {
        limit: usize,
    },
    TooLongToBuffer,
}

/// A fault that the spec, the user's code or the reader has put into words.
#[derive(Debug)]
pub(crate) enum Report {
    Rule(Box<str>),
    /// The fault of an `error` rule, with the value that the rule made.
    RuleWithValue(Fault, Cause),
    Value(Cause),
    Action(Cause),
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    Io(Cause),
}

impl From<Report> for Fault {
    fn from(report: Report) -> Self {
        Self::Reported(Shared::new(report))
    }
}

impl Fault {
    /// The fault of the first unit of `bytes`, which no rule takes, and that unit's length.
    #[inline]
    pub(crate) fn unexpected(encoding: Encoding, bytes: &[u8]) -> (Self, usize) {
        match (encoding, encoding.first(bytes)) {
            (Encoding::Utf8, (found, len)) => (Self::UnexpectedChar(found), len),
            (Encoding::Bytes, (_, len)) => (Self::UnexpectedByte(bytes[0]), len),
        }
    }
}

impl LexError {
    #[inline]
    pub(crate) fn new(fault: impl Into<Fault>, span: Range<usize>) -> Self {
        Self { span, fault: fault.into() }
    }

    pub(crate) fn fault(&self) -> &Fault {
        &self.fault
    }

    /// The bytes at fault, counted from the start of the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Why the error arose.
    pub fn kind(&self) -> ErrorKind {
        match &self.fault {
            Fault::UnexpectedChar(_) | Fault::UnexpectedByte(_) => ErrorKind::NoMatch,
            Fault::Reported(report) => match **report {
                Report::Rule(_) | Report::RuleWithValue(..) => ErrorKind::Rule,
                Report::Value(_) => ErrorKind::Value,
                Report::Action(_) => ErrorKind::Action,
                Report::Io(_) => ErrorKind::Io,
            },
            Fault::Rule(_) => ErrorKind::Rule,
            Fault::ForeignTables => ErrorKind::Value,
            Fault::UnexpectedEnd => ErrorKind::UnexpectedEnd,
            Fault::TooLong { .. } => ErrorKind::TooLong,
            Fault::BadCut
            | Fault::BadBump
            | Fault::NoLookAhead
            | Fault::NoSuchGroup
            | Fault::Stalled => ErrorKind::Action,
            Fault::NothingToPop | Fault::TooDeep => ErrorKind::ModeStack,
            Fault::InvalidUtf8 | Fault::Utf16 { .. } => ErrorKind::Encoding,
            Fault::BufferLimit { .. } | Fault::TooLongToBuffer => ErrorKind::BufferLimit,
        }
    }

    /// The error of the conversion, action or reader behind this one, or the value of its `error`
    /// rule, if it is an `E`.
    pub fn cause<E: Error + 'static>(&self) -> Option<&E> {
        self.source()?.downcast_ref()
    }

    /// The [`cause`](Self::cause) as your own error type, for `map_err`:
    /// `item.map_err(|error| error.downcast().unwrap_or(MyError::Unexpected))`.
    ///
    /// # Errors
    ///
    /// With this error itself, if it has no cause or one of another type.
    pub fn downcast<E: Error + Clone + 'static>(self) -> Result<E, Self> {
        self.cause().cloned().ok_or(self)
    }
}

impl Error for LexError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        let Fault::Reported(report) = &self.fault else { return None };
        match &**report {
            Report::RuleWithValue(_, cause)
            | Report::Value(cause)
            | Report::Action(cause)
            | Report::Io(cause) => Some(cause.as_ref()),
            Report::Rule(_) => None,
        }
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fault.fmt(f)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::UnexpectedChar(found) => write!(f, "unexpected character {found:?}"),
            Fault::UnexpectedByte(found) => write!(f, "unexpected byte {found:#04x}"),
            Fault::Reported(report) => match &**report {
                Report::Rule(message) => f.write_str(message),
                Report::RuleWithValue(rule, _) => rule.fmt(f),
                Report::Value(cause) => write!(f, "invalid value: {cause}"),
                Report::Action(cause) => write!(f, "{cause}"),
                Report::Io(cause) => write!(f, "cannot read the input: {cause}"),
            },
            Fault::Rule(message) => f.write_str(message),
            Fault::ForeignTables => f.write_str("the tables do not belong to this module"),
            Fault::UnexpectedEnd => f.write_str("the input ends inside this lexeme"),
            Fault::TooLong { max_len } => write!(f, "lexeme is longer than its limit of {max_len}"),
            Fault::BadCut => {
                f.write_str("an action cut this lexeme inside a character or outside its text")
            }
            Fault::BadBump => {
                f.write_str("an action bumped this lexeme into a character or past the input's end")
            }
            Fault::NoLookAhead => f.write_str(
                "an action called `rest` or `bump`, but its rule lacks `looks_ahead: true`",
            ),
            Fault::NoSuchGroup => f.write_str(
                "an action asked for a group that this match does not have: \
                 check its name, and that the rule has `captures: true`",
            ),
            Fault::Stalled => {
                write!(f, "actions gave this text back {MAX_STALLS} times without progress")
            }
            Fault::NothingToPop => f.write_str("nothing to close here: no mode was pushed"),
            Fault::TooDeep => write!(f, "nested more than {MAX_MODE_DEPTH} modes deep"),
            Fault::InvalidUtf8 => f.write_str("invalid UTF-8"),
            Fault::Utf16 { little_endian } => {
                let order = if *little_endian { "little" } else { "big" };
                write!(f, "the input is UTF-16 ({order}-endian); convert it to UTF-8, ")?;
                f.write_str("or see \"Other encodings\" on the manual's streaming page")
            }
            Fault::BufferLimit { limit } => {
                write!(f, "lexeme does not end within the buffer limit of {limit} bytes")
            }
            Fault::TooLongToBuffer => {
                f.write_str("a `TokenBuffer` takes only inputs of less than 4 GiB; iterate instead")
            }
        }
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexError")
            .field("kind", &self.kind())
            .field("span", &self.span)
            .field("message", &self.to_string())
            .finish()
    }
}

/// Errors are equal when their spans, kinds and messages are.
impl PartialEq for LexError {
    fn eq(&self, other: &Self) -> bool {
        (self.span(), self.kind()) == (other.span(), other.kind())
            && self.to_string() == other.to_string()
    }
}

impl Eq for LexError {}
