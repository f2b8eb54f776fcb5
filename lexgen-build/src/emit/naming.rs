//! The names in a module that the build script chooses.

use syn::parse::Parser;

use crate::diagnostic::text::quoted;
use crate::error::Error;
use crate::identifier::{camel_case, spell};

#[derive(Clone, Debug)]
pub(crate) struct Naming {
    pub(crate) runtime_path: String,
    /// In snake case, or empty.
    pub(crate) prefix: String,
}

impl Default for Naming {
    fn default() -> Self {
        Self { runtime_path: "::lexgen_rt".to_owned(), prefix: String::new() }
    }
}

impl Naming {
    pub(crate) fn check(&self) -> Result<(), Error> {
        if syn::Path::parse_mod_style.parse_str(&self.runtime_path).is_err() {
            let path = quoted(&self.runtime_path);
            let help = "write a path such as `::lexgen_rt` or `crate::runtime`";
            let message = format!("the runtime's path {path} is not a Rust path");
            return Err(Error::in_settings(message, help));
        }
        if spell(&self.function("lex")).and(spell(&self.type_name("Token"))).is_none() {
            let message = format!("the prefix {} cannot start a Rust name", quoted(&self.prefix));
            return Err(Error::in_settings(message, "write it in snake case, such as `json`"));
        }
        Ok(())
    }

    pub(super) fn type_name(&self, name: &str) -> String {
        camel_case(&self.prefix) + name
    }

    pub(super) fn function(&self, name: &str) -> String {
        match self.prefix.as_str() {
            "" => name.to_owned(),
            prefix => format!("{prefix}_{name}"),
        }
    }
}
