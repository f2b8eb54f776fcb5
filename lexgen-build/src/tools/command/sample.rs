//! What `tokens` and `trace` share: a spec, and an input to run it on.

use std::io::Read;

use encoding_rs::Encoding;
use lexgen_build::Spec;
use lexgen_rt::{ErrorKind, LexError, ModeId, Position, Scanner};

use crate::failure::Failure;
use crate::input::Input;
use crate::options::Settings;
use crate::terminal::Terminal;
use crate::{decoding, lookup};

pub(crate) const NAME_THE_ENCODING: &str =
    "if the input is not UTF-8, name its encoding, as in `--encoding windows-1252` or `utf-16le`";

#[derive(clap::Args)]
pub(crate) struct Sample {
    /// The spec
    spec: Input,

    /// The input, or `-` for standard input
    pub(crate) file: Input,

    /// Start in this mode
    #[arg(long, value_name = "NAME", default_value = "initial")]
    mode: String,

    /// The input's encoding, such as windows-1252, unless it has a byte-order mark
    #[arg(long, value_name = "NAME", value_parser = decoding::encoding)]
    encoding: Option<&'static Encoding>,

    #[command(flatten)]
    pub(crate) settings: Settings,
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

    /// The input as `spec` takes it: bytes as they are, unless an encoding is named, or text as UTF-8.
    pub(crate) fn open(&self, spec: &Spec) -> Result<Box<dyn Read>, Failure> {
        let input = self.file.open()?;
        if spec.rule_set().input() == lexgen_core::Input::Bytes && self.encoding.is_none() {
            return Ok(input);
        }
        decoding::decoded(input, self.encoding).map_err(|cause| self.file.failure(&cause))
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
    pub(crate) fn conclude(&self, errors: Errors, terminal: &Terminal) -> Result<(), Failure> {
        let Some((position, first)) = errors.first else { return Ok(()) };
        if errors.suggest_encoding && self.encoding.is_none() {
            terminal.flush()?;
            terminal.note(NAME_THE_ENCODING);
        }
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
    /// Whether one is invalid UTF-8, or a zero byte as UTF-16 has them.
    suggest_encoding: bool,
}

impl Errors {
    pub(crate) fn add(&mut self, position: Position, error: &LexError, text: &[u8]) {
        self.suggest_encoding |= error.kind() == ErrorKind::Encoding || text == [0];
        self.count += 1;
        self.first.get_or_insert_with(|| (position, error.clone()));
    }
}
