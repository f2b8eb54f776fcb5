//! The `lexgen` command: a thin layer over the three libraries.

mod commands;
mod failure;
mod input;
mod lookup;
mod options;
mod sample;
mod subject;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use terminal::{Color, Terminal, escape};

const AFTER_HELP: &str = "\
Examples:
  lexgen check tokens.ron
  lexgen tokens tokens.ron main.c
  echo 'x = 1' | lexgen trace tokens.ron -
  lexgen explain '(a|b)*abb' --show followpos
  lexgen graph tokens.ron --rule Number | dot -Tsvg > number.svg
  lexgen generate tokens.ron > lexer.rs
  lexgen import scanner.l > tokens.ron

Exit status: 0 when clean, 1 for a bad spec or lexical errors, 2 for bad usage or I/O.";

/// Try, trace and draw lexgen specs, and import lex files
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
        Err(failure) => failure.report(&terminal),
    }
}

/// clap repeats a bad argument as it is, so it is asked again with the arguments escaped.
fn printable(error: clap::Error) -> clap::Error {
    let escaped = std::env::args_os().map(|argument| escape::message(&argument.to_string_lossy()));
    Arguments::try_parse_from(escaped).err().unwrap_or(error)
}
