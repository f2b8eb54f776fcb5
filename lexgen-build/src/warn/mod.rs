//! The lints: each finds its evidence, and says it at the part of the spec that it is about.

mod declarations;
mod matches;
mod regexes;
mod sizes;

use lexgen_core::{Dfa, Tables};

use crate::check::Checked;
use crate::diagnostic::{Diagnostic, Levels, Lint, Report, Severity, Source, Span};

/// Runs every lint that is not allowed.
pub(crate) fn warn(
    spec: &Checked,
    dfa: &Dfa,
    tables: &Tables,
    levels: &Levels,
    report: &mut Report,
) {
    for &lint in Lint::ALL {
        let Some(severity) = levels.get(lint) else { continue };
        let findings = &mut Findings { lint, severity, report };
        match lint {
            Lint::ShadowedRule => matches::shadowed(spec, dfa, findings),
            Lint::EmptyMatch => matches::empty(spec, findings),
            Lint::UnusedDefinition => declarations::unused_definitions(spec, findings),
            Lint::UnusedMode => declarations::unused_modes(spec, findings),
            Lint::EmptyMode => declarations::empty_modes(spec, findings),
            Lint::UnpairedPop => declarations::unpaired_pops(spec, findings),
            Lint::GreedyRule => {
                matches::greedy(spec, dfa, findings);
                matches::overrunning(spec, dfa, findings);
            }
            Lint::UnmatchedInput => matches::unmatched(spec, dfa, findings),
            Lint::Backtracking => matches::backtracking(spec, dfa, findings),
            Lint::MisleadingRegex => {
                regexes::pitfalls(spec, findings);
                regexes::inverted_boundaries(spec, dfa.arms(), findings);
            }
            Lint::AlwaysTooLong => sizes::too_long(spec, dfa.arms(), findings),
            Lint::LargeModule => sizes::large_module(spec, dfa, tables, findings),
        }
        report.honour_allowances(lint);
    }
}

/// Where one lint puts what it finds.
struct Findings<'a> {
    lint: Lint,
    severity: Severity,
    report: &'a mut Report,
}

impl Findings<'_> {
    fn source(&self) -> &Source {
        &self.report.source
    }

    fn add(&mut self, span: &Span, message: &str) -> &mut Diagnostic {
        self.report.error(span, message).found_by(self.lint, self.severity)
    }
}
