//! Small pieces that keep generated code short and its compile errors clear.

mod values;

pub use values::*;

use super::{Action, Language};
use crate::item::Cause;
use crate::tables::format;

/// The types that every module exports under their own names.
pub mod errors {
    pub use crate::item::{ErrorKind, LexError};
}

/// The newest format of a module: the hidden items that it uses, and its groups' tables. Each
/// format has all that the ones before it had.
const MODULE_FORMAT: u32 = 1;

/// Stops the build unless this runtime can run a module and an image of these formats.
pub const fn require_format(module: u32, image: u32) {
    if module > MODULE_FORMAT || image != format::VERSION {
        refuse();
    }
}

/// Stops the build of a module from lexgen 0.1, which calls this in place of [`require_format`].
pub const fn require_version(_: &str) {
    refuse();
}

const fn refuse() {
    panic!(concat!(
        "lexgen-rt ",
        env!("CARGO_PKG_VERSION"),
        " cannot run this module, which another version of lexgen generated. Renew a checked-in \
         module with `lexgen generate SPEC > FILE`, using the command of that version. For a build \
         script, give lexgen-build and lexgen-rt the same version in Cargo.toml",
    ));
}

/// The error for tables that name a rule or token which the module does not have.
pub fn no_such_rule() -> Cause {
    "the tables do not belong to this module".into()
}

/// Closes the `match` in `Language::token`.
///
/// # Panics
///
/// Always. The runtime has compared the number with `Language::TOKEN_COUNT`.
#[cold]
pub fn no_such_token() -> ! {
    unreachable!("a token's number is out of range")
}

/// The one of `groups` whose name, at the same index of `names`, is `name`.
#[inline]
pub fn group_called<T: Copy>(name: &str, names: &[&str], groups: &[T]) -> Option<T> {
    groups.get(names.iter().position(|&known| known == name)?).copied()
}

/// Calls an action; the bound gives a closure's parameter its type.
#[inline]
pub fn act<'a, L: Language>(action: &mut Action<'a, L>, code: impl FnOnce(&mut Action<'a, L>)) {
    code(action);
}

/// What a reader lexer reads from. Generated modules name it here, so that the same module builds
/// with and without `std`.
#[cfg(not(feature = "std"))]
#[diagnostic::on_unimplemented(message = "lexing from a reader needs lexgen-rt's `std` feature")]
pub trait Read {}
#[cfg(feature = "std")]
pub use std::io::Read;
