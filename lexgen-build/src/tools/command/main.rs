//! The `lexgen` command: a thin layer over the three libraries.

// Layers, lowest first: a module imports only from the paragraphs above its own.
mod decoding;
mod failure;

mod input;
mod lookup;
mod terminal;

mod options;

mod sample;
mod subject;

mod commands;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use failure::Failure;
use terminal::{Color, Terminal, escape};

const BAD_SPEC_OR_INPUT: u8 = 1;
const BAD_USAGE_OR_IO: u8 = 2;

const AFTER_HELP: &str = "\
Examples:
  lexgen check tokens.ron
  lexgen tokens tokens.ron main.c
  echo 'x = 1' | lexgen trace tokens.ron -
  lexgen explain '(a|b)*abb' --show followpos
  lexgen graph tokens.ron --rule Number | dot -Tsvg > number.svg
  lexgen generate tokens.ron > lexer.rs
  lexgen import src/lexer.rs > tokens.ron
  lexgen import scanner.l > tokens.ron

Exit status: 0 when clean, 1 for a bad spec or lexical errors, 2 for bad usage or I/O.";

/// Try, trace and draw lexgen specs, and import logos and lex lexers
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// auto (the default; honours NO_COLOR), always or never
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    #[arg(hide_default_value = true, hide_possible_values = true)]
    color: Color,
}

fn main() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| printable(error).exit());
    let terminal = Terminal::new(arguments.color);
    let result = arguments.command.run(&terminal);
    match terminal.flush().and(result) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => report(failure, &terminal),
    }
}

/// Tells of `failure`, and gives the exit status for it.
fn report(failure: Failure, terminal: &Terminal) -> ExitCode {
    let (status, message) = match failure {
        // Whoever was reading has seen enough.
        Failure::Write(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Failure::Build(error) => {
            terminal.diagnostics(error.diagnostics());
            let mut advice = error.diagnostics().iter().filter_map(|found| found.help());
            if advice.any(|help| help.contains("Config::limits")) {
                terminal.note("`--limit NAME=N` sets a limit for a command, as in `--limit dfa-states=500000`");
            }
            let spec_is_fine = error.is_io() || error.is_in_settings();
            return if spec_is_fine { BAD_USAGE_OR_IO } else { BAD_SPEC_OR_INPUT }.into();
        }
        Failure::Refused(message) => (BAD_SPEC_OR_INPUT, message),
        Failure::Usage(message) => (BAD_USAGE_OR_IO, message),
        Failure::Read { name, cause } => {
            (BAD_USAGE_OR_IO, format!("cannot read `{name}`: {cause}"))
        }
        Failure::Write(cause) => (BAD_USAGE_OR_IO, format!("cannot write the output: {cause}")),
    };
    terminal.error(&escape::message(&message));
    status.into()
}

/// clap repeats a bad argument as it is, so it is asked again with the arguments escaped.
fn printable(error: clap::Error) -> clap::Error {
    let escaped = std::env::args_os().map(|argument| escape::message(&argument.to_string_lossy()));
    Arguments::try_parse_from(escaped).err().unwrap_or(error)
}
