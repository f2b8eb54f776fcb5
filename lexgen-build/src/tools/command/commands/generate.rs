//! `lexgen generate`.

use std::env;

use crate::failure::Failure;
use crate::input::Input;
use crate::options::Settings;
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  lexgen generate tokens.ron > src/lexer.rs
  lexgen generate tokens.ron --check src/lexer.rs
  lexgen generate tokens.ron --layout four-array";

/// Print the Rust module that a build would write
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Generate {
    /// The spec, or `-` for standard input
    spec: Input,

    /// Print nothing, and fail unless FILE holds the module
    #[arg(long, value_name = "FILE")]
    check: Option<Input>,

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
        if self.spec == Input::Stdin && self.check == Some(Input::Stdin) {
            return Err(Failure::Usage(
                "only one of the spec and the module can be `-`".to_owned(),
            ));
        }
        let mut config = self.settings.config();
        if let Some(path) = self.runtime_path {
            config = config.runtime_path(path);
        }
        if let Some(prefix) = self.prefix {
            config = config.prefix(prefix);
        }
        let module = self.settings.load(&config, &self.spec, terminal)?.module();
        match &self.check {
            Some(file) => check(file, &module),
            None => write!(terminal, "{module}"),
        }
    }
}

fn check(file: &Input, module: &str) -> Result<(), Failure> {
    let fault = if file.path().is_some_and(|path| matches!(path.try_exists(), Ok(false))) {
        "does not exist".to_owned()
    } else {
        // With other line ends, the module is at most twice as long.
        let found = file.read_up_to(file.open()?, 2 * module.len() + 1)?;
        let Some(line) = first_difference(&found, module.as_bytes()) else { return Ok(()) };
        format!("is not the module of this spec: it differs at line {line}")
    };
    let name = file.name();
    let target = if file.path().is_some() { for_shell(&name) } else { "FILE".to_owned() };
    Err(Failure::Refused(format!(
        "`{name}` {fault}. Renew it with `{} > {target}`",
        command_line()
    )))
}

/// Git may change a file's line ends, and the compiler reads both kinds alike.
fn first_difference(found: &[u8], expected: &[u8]) -> Option<usize> {
    let [found, expected] = [found, expected].map(|text| {
        let lines = text.split(|&byte| byte == b'\n');
        Vec::from_iter(lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)))
    });
    let same = found.iter().zip(&expected).take_while(|(one, other)| one == other).count();
    (found != expected).then_some(same + 1)
}

/// This run's own command line, without `--check`.
fn command_line() -> String {
    let mut arguments = env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned());
    let mut line = "lexgen".to_owned();
    while let Some(argument) = arguments.next() {
        if argument == "--check" {
            arguments.next();
        } else if !argument.starts_with("--check=") {
            line += &format!(" {}", for_shell(&argument));
        }
    }
    line
}

fn for_shell(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:=".contains(c);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
