//! Resolves the names of modes.

use lexgen_core::{ModeChange, ModeId, ModeKind, Modes, Outcome, Rule, RuleId, RuleSet};

use crate::diagnostic::Report;
use crate::diagnostic::text::{excerpt, quoted};
use crate::index::NameIndex;
use crate::read::Text;
use crate::read::syntax::{Change, Mode};

const INITIAL: &str = "initial";
const ALL: &str = "*";

pub(super) struct ModeTable {
    /// Numbered as their `ModeId`s are.
    names: NameIndex,
}

impl ModeTable {
    /// Adds the spec's modes to `rules`.
    pub(super) fn declare(modes: &[Mode], rules: &mut RuleSet, report: &mut Report) -> Self {
        let mut names = NameIndex::default();
        names.insert(INITIAL);
        for Mode { name, kind } in modes {
            let help = match name.value.as_str() {
                INITIAL => "remove it: lexing starts in this mode, which every spec has",
                ALL => "choose another name: in a rule's `modes` this stands for all modes",
                "" => "give it a name",
                free => {
                    names.insert(free);
                    rules.add_mode(free, kind.unwrap_or(ModeKind::Exclusive));
                    continue;
                }
            };
            let message = format!("a mode cannot be declared as {}", quoted(&name.value));
            report.error(&name.span, &message).advise(help);
        }
        Self { names }
    }

    pub(super) fn active_in(&self, names: &[Text], report: &mut Report) -> Modes {
        let named = names.iter().filter(|name| name.value != ALL);
        let ids = named.filter_map(|name| self.resolve(name, report)).collect();
        if names.iter().any(|name| name.value == ALL) { Modes::All } else { Modes::Only(ids) }
    }

    /// `rule` with `change`, unless that names an unknown mode.
    pub(super) fn with_change(&self, rule: Rule, change: &Change, report: &mut Report) -> Rule {
        let change = match change {
            Change::Begin(name) => self.resolve(name, report).map(ModeChange::Begin),
            Change::Push(name) => self.resolve(name, report).map(ModeChange::Push),
            Change::Pop => Some(ModeChange::Pop),
            Change::BeginAndPush(begin, push) => {
                match self.resolve(begin, report).zip(self.resolve(push, report)) {
                    Some((begin, push)) => return rule.with_begin_and_push(begin, push),
                    None => None,
                }
            }
        };
        change.into_iter().fold(rule, Rule::with_mode_change)
    }

    fn resolve(&self, name: &Text, report: &mut Report) -> Option<ModeId> {
        let id = self.names.get(&name.value).map(ModeId::new);
        if id.is_none() {
            let help = match name.value.as_str() {
                ALL => "name one mode to enter".to_owned(),
                other => format!("declare it: `modes: {{ \"{}\": Exclusive }}`", excerpt(other)),
            };
            report.unknown(&name.span, ("mode", &name.value), &mut self.names.iter(), &help);
        }
        id
    }
}

/// For each rule, whether a `more` rule can put text in front of its match.
pub(crate) fn after_kept_text(rules: &RuleSet) -> Vec<bool> {
    let ids = || (0..rules.rules().len()).map(RuleId::new);
    let rule = |id: RuleId| &rules.rules()[id.index()];
    let keepers = Vec::from_iter(ids().filter(|&id| *rule(id).outcome() == Outcome::More));
    let leads_to = |keeper, mode| match rule(keeper).mode_change() {
        Some(ModeChange::Begin(target) | ModeChange::Push(target)) => target == mode,
        Some(_) => true,
        None => rules.is_active(keeper, mode),
    };
    let modes = rules.modes().map(|(mode, _)| mode);
    let modes =
        Vec::from_iter(modes.filter(|&mode| keepers.iter().any(|&keeper| leads_to(keeper, mode))));
    ids().map(|id| modes.iter().any(|&mode| rules.is_active(id, mode))).collect()
}
