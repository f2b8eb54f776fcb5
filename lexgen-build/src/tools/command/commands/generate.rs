//! `lexgen generate`.

use crate::failure::Failure;
use crate::input::Input;
use crate::options::Settings;
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  lexgen generate tokens.ron > src/lexer.rs
  lexgen generate tokens.ron --layout four-array";

/// Print the Rust module that a build would write
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Generate {
    /// The spec, or `-` for standard input
    spec: Input,

    /// How the module names the runtime [default: ::lexgen_rt]
    #[arg(long, value_name = "PATH")]
    runtime_path: Option<String>,

    /// Put this in front of every generated name
    #[arg(long, value_name = "NAME")]
    prefix: Option<String>,

    #[command(flatten)]
    settings: Settings,
}

impl Generate {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let mut config = self.settings.config();
        if let Some(path) = self.runtime_path {
            config = config.runtime_path(path);
        }
        if let Some(prefix) = self.prefix {
            config = config.prefix(prefix);
        }
        write!(terminal, "{}", self.settings.load(&config, &self.spec, terminal)?.module())
    }
}
