//! Resolves the tokens that `after` and `not_after` name.

use lexgen_core::Rule;

use super::Token;
use crate::diagnostic::Report;
use crate::diagnostic::text::excerpt;
use crate::index::NameIndex;
use crate::read::Text;
use crate::read::syntax::RuleSyntax;

pub(super) struct TokenTable {
    names: NameIndex,
}

impl TokenTable {
    pub(super) fn new(tokens: &[Token]) -> Self {
        let mut names = NameIndex::default();
        tokens.iter().for_each(|token| _ = names.insert(&token.name));
        Self { names }
    }

    /// `rule` with the conditions of `syntax`, unless they have an error.
    pub(super) fn restrict(&self, rule: Rule, syntax: &RuleSyntax, report: &mut Report) -> Rule {
        let after = syntax.after.as_deref().unwrap_or_default();
        let not_after = syntax.not_after.as_deref().unwrap_or_default();
        let rule = rule.not_after(self.known(not_after, report));
        let wanted = self.known(after, report);
        if wanted.is_empty() {
            return rule;
        }
        if wanted.iter().all(|name| !rule.is_active_after(Some(name))) {
            let barred = not_after.iter().find(|name| name.value == wanted[0]).unwrap_or(&after[0]);
            report
                .error(syntax.place(), &format!("{} is active after no token", syntax.title()))
                .label(&after[0].span, "`after` asks for this")
                .label(&barred.span, "`not_after` forbids it")
                .advise("remove a token from `not_after`, or add one to `after`");
            return rule;
        }
        rule.after(wanted)
    }

    /// Reports the others.
    fn known<'a>(&self, names: &'a [Text], report: &mut Report) -> Vec<&'a str> {
        let mut known = Vec::new();
        for Text { value: name, span } in names {
            if self.names.get(name).is_some() {
                known.push(name.as_str());
                continue;
            }
            let help = format!(
                r#"name the `token` of a rule; if only actions emit it, add `extra_tokens: [(token: "{}")]`"#,
                excerpt(name)
            );
            report.unknown(span, ("token", name), &mut self.names.iter(), &help);
        }
        known
    }
}
