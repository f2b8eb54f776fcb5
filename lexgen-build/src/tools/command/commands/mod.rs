//! One module a command.

mod check;
mod explain;
mod generate;
mod graph;
mod import;
mod tokens;
mod trace;

use crate::failure::Failure;
use crate::terminal::Terminal;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Tokens(tokens::Tokens),
    Trace(trace::Trace),
    Explain(explain::Explain),
    Graph(graph::Graph),
    Generate(generate::Generate),
    Import(import::Import),
}

impl Command {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        match self {
            Self::Check(command) => command.run(terminal),
            Self::Tokens(command) => command.run(terminal),
            Self::Trace(command) => command.run(terminal),
            Self::Explain(command) => command.run(terminal),
            Self::Graph(command) => command.run(terminal),
            Self::Generate(command) => command.run(terminal),
            Self::Import(command) => command.run(terminal),
        }
    }
}
