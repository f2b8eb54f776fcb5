//! `lexgen import`.

mod package;

use lexgen_build::{Config, LogosOptions, LogosVersion, import_lex, import_logos};

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  lexgen import src/lexer.rs > tokens.ron
  lexgen import --enum StringPart src/lexer.rs > strings.ron
  lexgen import scanner.l > tokens.ron";

/// The largest file that is read.
const MAX_SIZE: usize = 4 << 20;

/// Turn a logos lexer, or a lex or flex file, into a spec
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Import {
    /// The Rust file or lex file, or `-` for standard input
    file: Input,

    /// The enum that derives Logos, if the file has several
    #[arg(long = "enum", value_name = "NAME")]
    enum_name: Option<String>,

    /// The version of logos, if no Cargo.toml above the file tells it
    #[arg(long, value_name = "VERSION")]
    logos: Option<LogosVersion>,

    /// Ignore case in a lex file, as `flex -i` does
    #[arg(short, long, conflicts_with_all = ["enum_name", "logos"])]
    ignore_case: bool,
}

impl Import {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let (name, source) = (self.file.name(), self.file.read(MAX_SIZE)?);
        let (spec, warnings) = match (self.is_rust(&source), self.ignore_case) {
            (true, true) => return Err(Failure::Usage("`-i` is for lex files".to_owned())),
            (true, false) => import_logos(&name, &source, &self.logos_options())?,
            (false, ignore_case) => import_lex(&name, &source, ignore_case)?,
        };
        write!(terminal, "{spec}")?;
        terminal.flush()?;
        terminal.diagnostics(&warnings);
        if let Err(error) = Config::new().load_source("<output>", spec) {
            terminal.error("the imported spec does not build as it stands");
            return Err(error.into());
        }
        Ok(())
    }

    /// Without a name or an option to go by, the content tells: a lex file has a line of `%%`.
    fn is_rust(&self, source: &[u8]) -> bool {
        // Without its zero bytes, ASCII in UTF-16 reads as it does in UTF-8.
        let text = String::from_utf8_lossy(source).replace('\0', "");
        let is_lex = || text.split(['\r', '\n']).any(|line| line.starts_with("%%"));
        self.enum_name.is_some()
            || self.logos.is_some()
            || self.file.name().ends_with(".rs")
            || text.contains("Logos") && !is_lex()
    }

    fn logos_options(&self) -> LogosOptions {
        let file = self.file.path().and_then(|path| path.canonicalize().ok());
        LogosOptions {
            enum_name: self.enum_name.clone(),
            module: file.as_deref().and_then(package::module).unwrap_or("crate".to_owned()),
            version: self.logos.or_else(|| package::logos_version(file.as_deref()?)),
        }
    }
}
