//! `lexgen import`.

use lexgen_build::{Config, import_lex};

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Example:
  lexgen import scanner.l > tokens.ron";

/// The largest lex file that is read.
const MAX_SIZE: usize = 4 << 20;

/// Turn a lex or flex file into a spec
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Import {
    /// The lex file, or `-` for standard input
    file: Input,

    /// Ignore case, as `flex -i` does
    #[arg(short, long)]
    ignore_case: bool,
}

impl Import {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let source = self.file.read(MAX_SIZE)?;
        let (spec, warnings) = import_lex(&self.file.name(), &source, self.ignore_case)?;
        write!(terminal, "{spec}")?;
        terminal.flush()?;
        terminal.diagnostics(&warnings);
        if let Err(error) = Config::new().load_source("<output>", spec) {
            terminal.error("the imported spec does not build as it stands");
            return Err(error.into());
        }
        Ok(())
    }
}
