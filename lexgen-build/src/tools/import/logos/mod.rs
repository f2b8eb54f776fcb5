//! Turns an enum that derives `Logos` into a spec that yields the same tokens.

// Layers, lowest first: a module imports only from the paragraphs above its own.
mod edits;
mod mark;
mod tokens;
mod version;

mod attribute;

mod items;

mod macros;

mod derive;

mod surroundings;

mod callback;
mod pattern;

mod translate;

use proc_macro2::TokenStream;

use crate::diagnostic::text::{one_of, quoted};
use crate::diagnostic::{Diagnostic, Report};
use crate::error::Error;
use crate::read::decode;
use crate::stack;
use crate::tools::import::write::write;
use items::{ItemId, Items};
use mark::Mark;
use surroundings::Surroundings;
pub use version::LogosVersion;

/// What [`import_logos`] cannot tell from the file alone.
#[derive(Debug)]
pub struct LogosOptions {
    /// The enum, where the file has several: its name, perhaps behind those of its modules.
    pub enum_name: Option<String>,
    /// The path of the file's module, such as `crate::syntax`.
    pub module: String,
    /// The logos that the file's crate uses.
    pub version: Option<LogosVersion>,
}

/// Turns the logos lexer in the Rust file `name`, whose content is `bytes`, into the text of a spec,
/// with warnings about what is left to do by hand.
///
/// This is for the `lexgen` command, and may change in any version.
///
/// # Errors
///
/// If the file is not Rust, has no such enum, or has attributes that logos would refuse.
pub fn import_logos(
    name: &str,
    bytes: &[u8],
    options: &LogosOptions,
) -> Result<(String, Vec<Diagnostic>), Error> {
    stack::with_room(0, &|| {
        let mut report = decode(name, bytes);
        let spec = (!report.has_errors()).then(|| import(options, &mut report)).flatten();
        match spec.filter(|_| !report.has_errors()) {
            Some(spec) => Ok((spec, report.finish())),
            None => Err(Error::in_spec(report.finish())),
        }
    })
}

fn import(options: &LogosOptions, report: &mut Report) -> Option<String> {
    let source = report.source.text.clone();
    let tokens = source.parse::<TokenStream>().map_err(|error| {
        let place = report.source.character_at(error.span().byte_range().start);
        report.error(
            &place,
            "this is not Rust: a bracket or quote is unmatched, or a character is out of place",
        );
    });
    let items = Items::find(&tokens::list(tokens.ok()?), &options.module);
    let lexer = choose(&items, options.enum_name.as_deref(), report)?;
    if items[lexer].name == "$" {
        let message = "a macro fills in this enum's name, so its rules cannot be read";
        report.error(&items[lexer].name_span(), message).advise(macros::WRITE_OUT);
        return None;
    }
    let mut derive = derive::read(&items[lexer], report);
    let is_twin = |id: &ItemId| *id != lexer && items[*id].full_name() == items[lexer].full_name();
    derive.marks.extend(items.lexers().into_iter().filter(is_twin).map(|twin| {
        let cause = "this enum has the same name, and is not ported: the spec is that of the first";
        Mark::new(
            &items[twin].name_span(),
            cause,
            "import a copy of the file that has only this one",
        )
    }));
    let around = Surroundings { source: &source, items: &items, lexer, derive: &derive };
    Some(write(&translate::translate(&around, &options.module, options.version, report)))
}

fn choose(items: &Items, wanted: Option<&str>, report: &mut Report) -> Option<ItemId> {
    let enums = items.lexers();
    let is_wanted = |&&id: &&ItemId| {
        wanted.is_none_or(|wanted| {
            format!("::{}", items[id].full_name()).ends_with(&format!("::{wanted}"))
        })
    };
    let exact = enums.iter().find(|&&id| Some(items[id].full_name().as_str()) == wanted);
    let (message, choices) = match (exact, &Vec::from_iter(enums.iter().filter(is_wanted))[..]) {
        (Some(only), _) | (_, &[only]) => return Some(*only),
        _ if enums.is_empty() => {
            let error = report.unplaced_error("no enum in this file derives `Logos`");
            error.advise("give the file that has `#[derive(Logos)]`");
            return None;
        }
        (_, []) => {
            let name = quoted(wanted.unwrap_or_default());
            (format!("no enum {name} derives `Logos` here"), enums.iter().collect())
        }
        (_, several) => ("several enums derive `Logos` here".to_owned(), several.to_vec()),
    };
    let names = Vec::from_iter(choices.iter().map(|&&id| items[id].full_name()));
    let names = one_of(&Vec::from_iter(names.iter().map(String::as_str)));
    report.unplaced_error(&message).advise(&format!("choose {names} with `--enum`"));
    None
}
