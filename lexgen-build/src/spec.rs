//! A spec in memory, and the stages that make it.

use std::fmt;

use lexgen_core::{Arms, Construction, Dfa, Layout, Limit, Limits, RuleId, RuleSet, Tables};

use crate::check::{self, Checked};
use crate::diagnostic::text::printable;
use crate::diagnostic::{Diagnostic, Levels, Report, Source};
use crate::emit::{self, Naming};
use crate::error::Error;
use crate::read::{self, RootFile};
use crate::{stack, warn};

/// The settings that decide what a spec becomes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) construction: Construction,
    pub(crate) layout: Layout,
    pub(crate) limits: Limits,
    pub(crate) levels: Levels,
    pub(crate) naming: Naming,
    /// The user's own automaton, which takes the place of a built one.
    pub(crate) dfa: Option<Dfa>,
}

/// A spec that has been checked and turned into tables, with no code generated.
///
/// Its [`image`](Self::image) runs on lexgen-rt's drivers, for rules known only at run time:
///
/// ```
/// let source = r#"(rules: [(token: "Word", regex: "[a-z]+"), (skip: true, literal: " ")])"#;
/// let spec = lexgen_build::Config::new().load_source("words.ron", source)?;
/// assert_eq!(spec.token_names(), ["Word"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Spec {
    checked: Checked,
    dfa: Dfa,
    tables: Tables,
    warnings: Vec<Diagnostic>,
    mode_names: Vec<String>,
    naming: Naming,
}

impl Spec {
    /// The tables as bytes, for `lexgen_rt::Scanner::from_bytes` of the same version.
    pub fn image(&self) -> Vec<u8> {
        self.tables.to_bytes()
    }

    /// The tables.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    /// The minimal automaton, or the one given to [`Config::dfa`](crate::Config::dfa).
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The rules, as lexgen-core has them.
    pub fn rule_set(&self) -> &RuleSet {
        &self.checked.rules
    }

    /// The name of each token, by its index in the tables.
    pub fn token_names(&self) -> &[String] {
        self.checked.rules.tokens()
    }

    /// The name of each mode, by its index in the tables. The first is `initial`.
    pub fn mode_names(&self) -> &[String] {
        &self.mode_names
    }

    /// What the lints found, in the order of the spec.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether a rule has a value or an action. Only a generated module runs those.
    pub fn has_user_code(&self) -> bool {
        check::has_user_code(&self.checked.rules)
    }

    /// The Rust module that [`Config::compile`](crate::Config::compile) would write.
    pub fn module(&self) -> String {
        stack::with_room(0, &|| emit::emit(&self.checked, &self.tables, &self.naming))
    }

    /// Runs every stage up to the tables.
    pub(crate) fn load(root: &RootFile<'_>, settings: &Settings) -> Result<Self, Error> {
        settings.naming.check()?;
        stack::with_room(settings.limits.get(Limit::Nesting), &|| {
            let (checked, mut report) = checked(root, settings)?;
            let built = build(&checked, settings, &mut report);
            match built.filter(|_| !report.has_errors()) {
                Some((dfa, tables)) => Ok(Self::new(checked, dfa, tables, report, settings)),
                None => Err(Error::in_spec(report.finish())),
            }
        })
    }

    fn new(
        checked: Checked,
        dfa: Dfa,
        tables: Tables,
        report: Report,
        settings: &Settings,
    ) -> Self {
        Self {
            mode_names: checked.rules.modes().map(|(_, name)| name.to_owned()).collect(),
            warnings: report.finish(),
            naming: settings.naming.clone(),
            checked,
            dfa,
            tables,
        }
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spec")
            .field("tokens", &self.token_names())
            .field("modes", &self.mode_names)
            .finish_non_exhaustive()
    }
}

/// Reads and checks a spec. The report has no errors yet.
pub(crate) fn checked(
    root: &RootFile<'_>,
    settings: &Settings,
) -> Result<(Checked, Report), Error> {
    let max = settings.limits.get(Limit::SpecSize);
    if root.bytes.len() > max {
        let message = format!("the spec `{}` has more than {max} bytes", printable(root.name));
        let help = "shorten it, or raise `Limit::SpecSize` with `Config::limits`";
        return Err(Error::new(message, help));
    }
    let mut report = Report::new(Source::default());
    let syntax = read::read(root, &settings.limits, &mut report);
    let checked = syntax.map(|syntax| check::check(syntax, &settings.limits, &mut report));
    match checked.filter(|_| !report.has_errors()) {
        Some(checked) => Ok((checked, report)),
        None => Err(Error::in_spec(report.finish())),
    }
}

fn build(spec: &Checked, settings: &Settings, report: &mut Report) -> Option<(Dfa, Tables)> {
    let dfa = match &settings.dfa {
        Some(given) => check::given_dfa(spec, given, report).then(|| given.clone())?,
        None => {
            let arms = Arms::new(&spec.rules, &settings.limits);
            let dfa = arms.and_then(|arms| settings.construction.build(&arms));
            dfa.map_err(|error| spec.refuse(&error, report)).ok()?.minimize()
        }
    };
    let text_rules = (0..spec.values.len()).filter(|&rule| spec.text_value(rule).is_some());
    let tables =
        Tables::for_module(&dfa, settings.layout, &Vec::from_iter(text_rules.map(RuleId::new)));
    let tables = tables.map_err(|error| spec.refuse(&error, report)).ok()?;
    if settings.dfa.is_none() {
        warn::warn(spec, &dfa, &tables, &settings.levels, report);
    }
    Some((dfa, tables))
}
