//! What a lexer yields, and the input it is cut from.

mod error;
mod input;
mod lexeme;
mod limits;
mod position;
mod utf8;

pub use error::{Cause, ErrorKind, LexError};
pub(crate) use error::{Fault, Report};
pub(crate) use input::Encoding;
pub use input::Input;
pub use lexeme::Lexeme;
pub use limits::MAX_MODE_DEPTH;
pub(crate) use limits::MAX_STALLS;
pub(crate) use position::LineCounter;
pub use position::{Columns, Locator, Position};
