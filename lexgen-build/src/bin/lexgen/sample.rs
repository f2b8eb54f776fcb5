//! What `tokens` and `trace` share: a spec, and an input to run it on.

use lexgen_build::Spec;
use lexgen_rt::{LexError, ModeId, Position, Scanner};

use crate::failure::Failure;
use crate::input::Input;
use crate::lookup;
use crate::options::Settings;
use crate::terminal::Terminal;

#[derive(clap::Args)]
pub(crate) struct Sample {
    /// The spec
    spec: Input,

    /// The input, or `-` for standard input
    pub(crate) file: Input,

    /// Start in this mode
    #[arg(long, value_name = "NAME", default_value = "initial")]
    mode: String,

    #[command(flatten)]
    settings: Settings,
}

impl Sample {
    pub(crate) fn load(&self, terminal: &Terminal) -> Result<Spec, Failure> {
        if self.spec == Input::Stdin && self.file == Input::Stdin {
            return Err(Failure::Usage("the spec and the input cannot both be `-`".to_owned()));
        }
        let spec = self.settings.load(&self.settings.config(), &self.spec, terminal)?;
        if spec.has_user_code() {
            terminal.note(
                "Rust actions and conversions cannot run here: each rule gives its declared outcome",
            );
        }
        Ok(spec)
    }

    /// The scanner of `spec`, and the mode to start in.
    pub(crate) fn scanner<I: lexgen_rt::Input + ?Sized>(
        &self,
        spec: &Spec,
    ) -> Result<(Scanner<I>, ModeId), Failure> {
        let scanner = Scanner::from_bytes(&spec.image());
        let scanner = scanner.map_err(|error| Failure::Refused(error.to_string()))?;
        let mode = scanner.mode(lookup::mode(spec.rule_set(), &self.mode)?.index());
        Ok((scanner, mode.expect("the tables have every mode of their spec")))
    }

    /// Fails if there were error items. The message repeats the first, which a long listing buries.
    pub(crate) fn conclude(&self, errors: Errors) -> Result<(), Failure> {
        let Some((position, first)) = errors.first else { return Ok(()) };
        let more = match errors.count {
            1 => String::new(),
            count => format!(" (the first of {count} lexical errors)"),
        };
        Err(Failure::Refused(format!("{}:{position}: {first}{more}", self.file.name())))
    }
}

/// The error items so far.
#[derive(Default)]
pub(crate) struct Errors {
    count: usize,
    first: Option<(Position, LexError)>,
}

impl Errors {
    pub(crate) fn add(&mut self, position: Position, error: &LexError) {
        self.count += 1;
        self.first.get_or_insert_with(|| (position, error.clone()));
    }
}
