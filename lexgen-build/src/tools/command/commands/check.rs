//! `lexgen check`.

use clap::builder::TypedValueParser;
use lexgen_build::{Config, Lint};

use crate::failure::Failure;
use crate::input::Input;
use crate::options::{Settings, one_of};
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  lexgen check tokens.ron
  lexgen check tokens.ron --unmatched --backtracking
  lexgen check tokens.ron --deny shadowed_rule";

/// Show a spec's errors and warnings, as a build would
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Check {
    /// The spec, or `-` for standard input
    spec: Input,

    /// Also show the shortest input that no rule matches
    #[arg(long)]
    unmatched: bool,

    /// Also show the rules that make the lexer back up
    #[arg(long)]
    backtracking: bool,

    /// Turn off a lint, by the name that its warning shows
    #[arg(short = 'A', long, value_name = "LINT", value_parser = lint(), hide_possible_values = true)]
    allow: Vec<Lint>,

    /// Make a lint an error
    #[arg(short = 'D', long, value_name = "LINT", value_parser = lint(), hide_possible_values = true)]
    deny: Vec<Lint>,

    /// Exit with 1 if there is any warning
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    settings: Settings,
}

fn lint() -> impl TypedValueParser<Value = Lint> {
    one_of(&Lint::ALL.iter().map(|&lint| (lint.name(), lint)).collect::<Vec<_>>())
}

impl Check {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let asked = [
            self.unmatched.then_some(Lint::UnmatchedInput),
            self.backtracking.then_some(Lint::Backtracking),
        ];
        let config = asked.into_iter().flatten().fold(self.settings.config(), Config::warn);
        let config = self.allow.into_iter().fold(config, Config::allow);
        let config = self.deny.into_iter().fold(config, Config::deny);
        let spec = self.settings.load(&config, &self.spec, terminal)?;
        if self.strict && !spec.warnings().is_empty() {
            return Err(Failure::Refused("`--strict` allows no warnings".to_owned()));
        }
        Ok(())
    }
}
