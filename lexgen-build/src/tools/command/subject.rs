//! What `explain` and `graph` look at: a spec, or a bare regex.

use std::ffi::OsString;
use std::path::Path;

use lexgen_build::Config;
use lexgen_core::{Rule, RuleSet};

use crate::failure::Failure;
use crate::input::Input;
use crate::options::{Settings, with_includes};
use crate::terminal::{Terminal, escape};

#[derive(clap::Args)]
pub(crate) struct Subject {
    /// A spec, `-` for standard input, or else a regex
    #[arg(value_name = "SPEC|REGEX", required_unless_present = "regex")]
    spec: Option<OsString>,

    /// A regex, even if a file has that name
    #[arg(short = 'e', long, conflicts_with = "spec", allow_hyphen_values = true)]
    regex: Option<String>,

    #[command(flatten)]
    pub(crate) settings: Settings,
}

impl Subject {
    /// Runs `work` on the checked rules. No DFA is built first, so it may be beyond the limits.
    pub(crate) fn with_rules(
        &self,
        terminal: &Terminal,
        work: impl FnOnce(&RuleSet) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (config, name, source) = self.source(terminal)?;
        let rules = config.rule_set_source(&name, &source)?;
        if rules.rules().iter().any(Rule::is_fallback) {
            terminal.note("a `fallback` rule has no states: it takes the text at which the automaton finds no match");
        }
        work(&rules).map_err(|failure| match failure {
            // A build can tell the place in the spec.
            Failure::Refused(_) => {
                config.load_source(&name, &source).map_or_else(Failure::Build, |_| failure)
            }
            _ => failure,
        })
    }

    /// The spec's settings, name and content.
    fn source(&self, terminal: &Terminal) -> Result<(Config, String, Vec<u8>), Failure> {
        let config = self.settings.config();
        let argument = self.spec.clone().unwrap_or_default();
        if let Some(regex) = self.regex.as_deref().or_else(|| as_regex(&argument)) {
            // A mistyped path is a regex too.
            if !argument.is_empty()
                && regex.chars().all(|c| c.is_alphanumeric() || "./_-".contains(c))
            {
                terminal.note(&format!(
                    "`{}` is no file, so it is read as a regex",
                    escape::message(regex)
                ));
            }
            let needs_escapes = regex.contains(|c: char| c == '"' || c.is_control());
            let string = if needs_escapes { format!("{regex:?}") } else { format!("r\"{regex}\"") };
            // On a line of its own, so that a message shows nothing that the user did not write.
            let spec = format!("(rules: [(token: \"Match\", regex:\n{string}\n)])");
            return Ok((config, "<regex>".to_owned(), spec.into_bytes()));
        }
        let spec = Input::from(argument);
        Ok((with_includes(config, &spec), spec.name(), self.settings.read(&spec)?))
    }
}

fn as_regex(argument: &OsString) -> Option<&str> {
    let path = Path::new(argument);
    let is_file = argument == "-" || path.exists() && !path.is_dir();
    argument.to_str().filter(|text| !is_file && !text.ends_with(".ron"))
}
