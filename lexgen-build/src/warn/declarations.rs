//! Lints for definitions and modes that do nothing.
//!
//! What an included file declares may be there for another dialect, so it is never called unused.

use lexgen_core::{ModeChange, ModeId, RuleId};

use super::Findings;
use crate::check::Checked;
use crate::diagnostic::text::{excerpt, quoted};
use crate::diagnostic::{Lint, Source};
use crate::read::syntax::Change;

pub(super) fn unused_definitions(spec: &Checked, findings: &mut Findings<'_>) {
    for name in &spec.unused_definitions {
        if findings.source().is_included(name.span.start) {
            continue;
        }
        findings
            .add(&name.span, &format!("no rule uses the definition {}", quoted(&name.value)))
            .advise(&format!("write `{{{}}}` in a regex, or remove it", excerpt(&name.value)));
    }
}

/// An action may enter any mode, through code that is not in the spec.
fn has_actions(spec: &Checked) -> bool {
    spec.syntax.rules.iter().any(|rule| rule.action.is_some())
}

pub(super) fn unpaired_pops(spec: &Checked, findings: &mut Findings<'_>) {
    let rules = || spec.syntax.rules.iter();
    if has_actions(spec)
        || rules()
            .any(|rule| matches!(rule.change, Some(Change::Push(_) | Change::BeginAndPush(..))))
    {
        return;
    }
    for rule in rules().filter(|rule| matches!(rule.change, Some(Change::Pop))) {
        findings
            .add(&rule.span, &format!("{} has `pop`, but no rule has `push`", rule.title()))
            .explain("with no mode saved, each of its matches is an error")
            .advise("enter the mode with `push`, or leave it with `begin`");
    }
}

pub(super) fn unused_modes(spec: &Checked, findings: &mut Findings<'_>) {
    if has_actions(spec) {
        return;
    }
    let entered = entered_modes(spec, findings.source());
    for (mode, name) in spec.rules.modes().filter(|(mode, _)| !entered[mode.index()]) {
        if findings.source().is_included(spec.mode_place(mode).start) {
            continue;
        }
        findings
            .add(spec.mode_place(mode), &format!("the mode {} is never entered", quoted(name)))
            .explain("no rule that can fire has a `begin` or a `push` for it")
            .advise("enter it from a rule; if your parser does, end this line with `// allow(unused_mode)`");
    }
}

/// For each mode, whether lexing can get there from the initial one, or from one that a comment
/// says is entered from outside.
fn entered_modes(spec: &Checked, source: &Source) -> Vec<bool> {
    let mut changes = Vec::new();
    for (index, rule) in spec.rules.rules().iter().enumerate() {
        if let Some(ModeChange::Begin(target) | ModeChange::Push(target)) = rule.mode_change() {
            changes.push((RuleId::new(index), target));
        }
        changes.extend(rule.begun_before_push().map(|begun| (RuleId::new(index), begun)));
    }
    let allowance = Lint::UnusedMode.allowance();
    let is_entry = |&mode: &ModeId| {
        mode == ModeId::INITIAL || source.has_comment(spec.mode_place(mode).start, &allowance)
    };
    let mut pending = Vec::from_iter(spec.rules.modes().map(|(mode, _)| mode).filter(is_entry));
    let mut entered = vec![false; spec.rules.modes().len()];
    pending.iter().for_each(|mode| entered[mode.index()] = true);
    while let Some(mode) = pending.pop() {
        for &(rule, target) in &changes {
            if !entered[target.index()] && spec.rules.is_active(rule, mode) {
                entered[target.index()] = true;
                pending.push(target);
            }
        }
    }
    entered
}

pub(super) fn empty_modes(spec: &Checked, findings: &mut Findings<'_>) {
    for (mode, name) in spec.rules.modes() {
        let mut rules = (0..spec.rules.rules().len()).map(RuleId::new);
        if !rules.any(|rule| spec.rules.is_active(rule, mode)) {
            findings
                .add(spec.mode_place(mode), &format!("the mode {} has no rules", quoted(name)))
                .explain("all input in this mode is an error")
                .advise(&format!("add a rule with `modes: [\"{}\"]`", excerpt(name)));
        }
    }
}
