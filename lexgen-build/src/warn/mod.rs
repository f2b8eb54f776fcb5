//! The lints: each finds its evidence, and says it at the part of the spec that it is about.

mod declarations;

use lexgen_core::Dfa;

use crate::check::Checked;
use crate::diagnostic::{Diagnostic, Levels, Lint, Report, Severity, Span};

/// Runs every lint that is not allowed.
pub(crate) fn warn(spec: &Checked, _: &Dfa, levels: &Levels, report: &mut Report) {
    for &lint in Lint::ALL {
        let Some(severity) = levels.get(lint) else { continue };
        let findings = &mut Findings { lint, severity, report };
        match lint {
            Lint::UnusedDefinition => declarations::unused_definitions(spec, findings),
            Lint::UnusedMode => declarations::unused_modes(spec, findings),
            Lint::EmptyMode => declarations::empty_modes(spec, findings),
            _ => {}
        }
    }
}

/// Where one lint puts what it finds.
struct Findings<'a> {
    lint: Lint,
    severity: Severity,
    report: &'a mut Report,
}

impl Findings<'_> {
    fn add(&mut self, span: &Span, message: &str) -> &mut Diagnostic {
        self.report.error(span, message).found_by(self.lint, self.severity)
    }
}
