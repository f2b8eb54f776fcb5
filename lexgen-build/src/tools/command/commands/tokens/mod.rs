//! `lexgen tokens`.

mod groups;
mod print;
mod tape;

use std::error::Error;
use std::io;

use lexgen_build::Spec;
use lexgen_core::RuleId;
use lexgen_rt::ErrorKind;

use crate::failure::Failure;
use crate::sample::{Errors, Sample};
use crate::terminal::Terminal;
use groups::Groups;
use print::{Item, Kind, Printer};
use tape::Tape;

const EXAMPLES: &str = "\
Examples:
  lexgen tokens tokens.ron main.c
  lexgen tokens tokens.ron legacy.txt --encoding windows-1252
  tail -f server.log | lexgen tokens log.ron - --json";

/// List the tokens of a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Tokens {
    /// Print one object a line: token (or error), start, end, line, column, text, groups
    #[arg(long)]
    json: bool,

    /// List skipped text too; in JSON its token is null
    #[arg(long)]
    skipped: bool,

    #[command(flatten)]
    sample: Sample,
}

impl Tokens {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let spec = self.sample.load(terminal)?;
        match spec.rule_set().input() {
            lexgen_core::Input::Text => self.list::<str>(&spec, terminal),
            lexgen_core::Input::Bytes => self.list::<[u8]>(&spec, terminal),
        }
    }

    fn list<I>(&self, spec: &Spec, terminal: &Terminal) -> Result<(), Failure>
    where
        I: lexgen_rt::Input + ?Sized,
    {
        let file = &self.sample.file;
        let (scanner, mode) = self.sample.scanner::<I>(spec)?;
        let tape = Tape::default();
        // Skips are always taken, so that the tape can let go of them.
        let mut lexer =
            scanner.lex_reader(tape.record(self.sample.open(spec)?, terminal)).with_skipped();
        lexer.set_mode(mode);
        let groups = Groups::new(spec.rule_set(), &self.sample.settings.limits())?;
        let groups = groups.filter(|_| self.json);
        if groups.is_some() {
            lexer.watch_matches();
        }
        let mut lexer = lexer.located();
        let printer = Printer::new(terminal, self.json, spec.token_names());
        let mut errors = Errors::default();
        while let Some((position, item)) = lexer.next_lexeme() {
            let (kind, span) = match item {
                Ok(lexeme) => (lexeme.token.map_or(Kind::Skip, Kind::Token), lexeme.span),
                Err(error) if error.kind() == ErrorKind::Io => {
                    terminal.flush()?;
                    let cause = error.source().and_then(|cause| cause.downcast_ref());
                    return Err(file.failure(cause.unwrap_or(&io::Error::other(error.to_string()))));
                }
                Err(error) if error.kind() == ErrorKind::BufferLimit => {
                    return Err(Failure::Refused(format!("{}:{position}: {error}", file.name())));
                }
                Err(error) => {
                    errors.add(position, &error, &tape.text(&error.span()));
                    (Kind::Error(error.to_string()), error.span())
                }
            };
            let matched = lexer.take_match().filter(|_| !matches!(kind, Kind::Error(_)));
            if self.skipped || !matches!(kind, Kind::Skip) {
                let text = tape.text(&span);
                let groups = groups.as_ref().zip(matched).and_then(|(groups, (rule, start))| {
                    groups.find(RuleId::new(rule), &text[start - span.start..])
                });
                printer.print(&Item { kind, position, span: &span, text: &text, groups })?;
            }
            tape.pass(&span);
        }
        self.sample.conclude(errors, terminal)
    }
}
