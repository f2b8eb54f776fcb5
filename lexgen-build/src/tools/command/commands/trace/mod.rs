//! `lexgen trace`.

mod cells;
mod steps;

use lexgen_build::Spec;

use crate::failure::Failure;
use crate::sample::{Errors, NAME_THE_ENCODING, Sample};
use crate::terminal::Terminal;
use steps::Steps;

const EXAMPLES: &str = "\
Examples:
  printf 'int x = 5;' | lexgen trace tokens.ron -
  lexgen trace tokens.ron main.c | less -S";

/// The largest input. The driver holds all the steps of a lexeme until it ends.
const MAX_SIZE: usize = 4 << 20;

/// Show each step that the lexer takes on a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Trace {
    #[command(flatten)]
    sample: Sample,
}

impl Trace {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let spec = self.sample.load(terminal)?;
        let input = self.sample.file.read_from(self.sample.open(&spec)?, MAX_SIZE)?;
        match spec.rule_set().input() {
            lexgen_core::Input::Text => self.trace(&spec, self.text(&input)?, terminal),
            lexgen_core::Input::Bytes => self.trace(&spec, &input[..], terminal),
        }
    }

    fn text<'a>(&self, input: &'a [u8]) -> Result<&'a str, Failure> {
        str::from_utf8(input).map_err(|error| {
            let (name, offset) = (self.sample.file.name(), error.valid_up_to());
            Failure::Refused(format!("`{name}` has invalid UTF-8 at byte {offset}, and the spec is for text; {NAME_THE_ENCODING}"))
        })
    }

    fn trace<I>(&self, spec: &Spec, input: &I, terminal: &Terminal) -> Result<(), Failure>
    where
        I: lexgen_rt::Input + AsRef<[u8]> + ?Sized,
    {
        let (scanner, mode) = self.sample.scanner::<I>(spec)?;
        let mut lexer = scanner.lex(input).with_skipped().traced().located();
        lexer.set_mode(mode);
        let mut steps = Steps::start(terminal, spec, input.as_ref())?;
        let mut errors = Errors::default();
        while let Some((position, item)) = lexer.next() {
            let item = item
                .inspect_err(|error| errors.add(position, error, &input.as_ref()[error.span()]));
            let item = item.map(|lexeme| (lexeme.token, lexeme.span));
            steps.print(&lexer.take_trace(), Some(&item))?;
        }
        steps.print(&lexer.take_trace(), None)?;
        self.sample.conclude(errors, terminal)
    }
}
