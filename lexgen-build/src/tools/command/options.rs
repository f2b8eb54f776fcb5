//! The settings of a build, as options that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lexgen_build::{Config, Construction, Layout, Limit, Limits, Spec};

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal::Terminal;

/// The values of an option, each under its name on the command line.
pub(crate) type Named<T> = [(&'static str, T)];

const CONSTRUCTIONS: &Named<Construction> = &[
    ("thompson", Construction::Thompson),
    ("mcnaughton-yamada", Construction::McNaughtonYamada),
    ("derivatives", Construction::Derivatives),
];

pub(crate) const LAYOUTS: &Named<Layout> = &[
    ("fast", Layout::Fast),
    ("dense", Layout::Dense),
    ("row-displacement", Layout::RowDisplacement),
    ("four-array", Layout::FourArray),
];

const LIMITS: &Named<Limit> = &[
    ("spec-size", Limit::SpecSize),
    ("nesting", Limit::Nesting),
    ("pattern-size", Limit::PatternSize),
    ("nfa-states", Limit::NfaStates),
    ("dfa-states", Limit::DfaStates),
    ("table-size", Limit::TableSize),
    ("steps", Limit::Steps),
];

/// Parses an option whose value is one of `named`.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    named: &Named<T>,
) -> impl TypedValueParser<Value = T> + use<T> {
    let named = named.to_vec();
    PossibleValuesParser::new(named.iter().map(|(name, _)| *name).collect::<Vec<_>>())
        .try_map(move |name| find(&named, &name))
}

pub(crate) fn name_of<T: PartialEq>(named: &Named<T>, wanted: T) -> &'static str {
    named.iter().find(|(_, value)| *value == wanted).map_or("other", |(name, _)| name)
}

fn find<T: Copy>(named: &Named<T>, wanted: &str) -> Result<T, String> {
    let found = named.iter().find(|(name, _)| *name == wanted);
    found.map(|(_, value)| *value).ok_or_else(|| {
        let names: Vec<_> = named.iter().map(|(name, _)| *name).collect();
        format!("expected one of {}", names.join(", "))
    })
}

fn limit(setting: &str) -> Result<(Limit, usize), String> {
    let (name, max) = setting.split_once('=').ok_or("expected NAME=N, as in dfa-states=500000")?;
    Ok((find(LIMITS, name)?, max.parse().map_err(|_| "expected a whole number after `=`")?))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Build settings")]
pub(crate) struct Settings {
    /// thompson (the default), mcnaughton-yamada or derivatives
    #[arg(long, value_name = "NAME", value_parser = one_of(CONSTRUCTIONS), hide_possible_values = true)]
    pub(crate) construction: Option<Construction>,

    /// fast (the default), dense, row-displacement or four-array
    #[arg(long, value_name = "NAME", value_parser = one_of(LAYOUTS), hide_possible_values = true)]
    pub(crate) layout: Option<Layout>,

    /// Set spec-size, nesting, pattern-size, nfa-states,
    /// dfa-states, table-size or steps
    #[arg(long = "limit", value_name = "NAME=N", value_parser = limit, verbatim_doc_comment)]
    limits: Vec<(Limit, usize)>,
}

impl Settings {
    pub(crate) fn limits(&self) -> Limits {
        self.limits.iter().fold(Limits::default(), |limits, &(limit, max)| limits.with(limit, max))
    }

    pub(crate) fn config(&self) -> Config {
        Config::new()
            .construction(self.construction.unwrap_or_default())
            .layout(self.layout.unwrap_or_default())
            .limits(self.limits())
    }

    /// Reads a spec, or just enough of it for the build to find it too large.
    pub(crate) fn read(&self, spec: &Input) -> Result<Vec<u8>, Failure> {
        spec.read_up_to(spec.open()?, self.limits().get(Limit::SpecSize).saturating_add(1))
    }

    /// Builds `spec` by `config`, and shows its warnings.
    pub(crate) fn load(
        &self,
        config: &Config,
        spec: &Input,
        terminal: &Terminal,
    ) -> Result<Spec, Failure> {
        let spec =
            with_includes(config.clone(), spec).load_source(&spec.name(), self.read(spec)?)?;
        terminal.diagnostics(spec.warnings());
        Ok(spec)
    }
}

/// Lets a spec that is a file include others.
pub(crate) fn with_includes(config: Config, spec: &Input) -> Config {
    spec.path().into_iter().fold(config, Config::source_path)
}
