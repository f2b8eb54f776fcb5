//! Rules with a pattern, and flex's default rule.

use super::Translator;
use super::unported::allowance;
use super::vocabulary::Token;
use crate::diagnostic::Lint;
use crate::tools::import::flex::action::{Action, Change, Effect, Value};
use crate::tools::import::flex::c::tokens::{closes_early, comments};
use crate::tools::import::flex::read::{ConditionId, Definition, Pattern, Rule, Scope};
use crate::tools::import::flex::regex::{ByteSet, Case, Count, Kind, Regex};
use crate::tools::import::flex::remark::Remark;
use crate::tools::import::write::{Line, dedented, string};

/// `return yytext[0];` gives each character a rule of its own, up to all of ASCII's signs.
const MAX_CHARACTER_RULES: u32 = 40;
/// A longer comment stands above its rule.
const MAX_TRAILING_COMMENT: usize = 40;

impl Translator<'_> {
    pub(super) fn rule(&mut self, rule: &Rule, pattern: &Pattern, action: &Action) {
        let context = pattern.context.as_ref();
        if !pattern.head.facts.matches_text() || context.is_some_and(|c| c.facts.matches_nothing())
        {
            return self.leave_out(rule, "this rule matches no text, so it is left out");
        }
        self.compare_contexts(rule, pattern);
        if let Some(doubt) = &action.doubt {
            self.differs(&rule.span, &doubt.message("this rule's"));
        }
        let (head, active) = (pattern.head.facts, self.active(&rule.scope));
        let by_character = action.effect == Effect::Return(Value::FirstByte)
            && head.length() == Some(1)
            && head.singles.len() <= MAX_CHARACTER_RULES;
        let is_open = |byte: &u8| active.iter().any(|id| !self.covered[id.0].contains(*byte));
        let characters: Vec<u8> = head.singles.bytes().filter(is_open).collect();
        if by_character && !characters.is_empty() {
            self.character_rules(rule, pattern, action, &characters);
        } else {
            let plus = star_as_plus(&pattern.head, &self.file.definitions);
            let fields = self.pattern_fields(pattern, plus.as_ref().unwrap_or(&pattern.head));
            self.entry(rule, &rule.scope, fields, action);
        }
        if !pattern.at_line_start && context.is_none_or(|context| context.facts.matches_empty()) {
            for id in active {
                self.covered[id.0] = self.covered[id.0] | head.singles;
            }
        }
    }

    fn character_rules(&mut self, rule: &Rule, pattern: &Pattern, action: &Action, bytes: &[u8]) {
        for &byte in bytes {
            let fields = self.pattern_fields(pattern, &Regex::set(ByteSet::of(byte)));
            let effect = Effect::Return(Value::Character(byte));
            self.entry(rule, &rule.scope, fields, &Action { effect, ..action.clone() });
        }
    }

    pub(super) fn leave_out(&mut self, rule: &Rule, why: &str) {
        self.out.differences.push(Remark::new(rule.span.clone(), why));
        let pattern = self.file.text(rule.span.clone());
        let action = self.once_for(rule, |this| unbraced(&this.keep(rule.action.clone())));
        self.out.spec.rules.push(Line::Comment(format!("Left out: {pattern} {action}")));
    }

    fn compare_contexts(&mut self, rule: &Rule, pattern: &Pattern) {
        let Some(context) = pattern.context.as_ref().map(|context| context.facts) else { return };
        let head = pattern.head.facts;
        if head.matches_empty() {
            self.differs(
                &rule.span,
                "flex lets this rule take no text before its context; lexgen never does",
            );
        }
        if head.length().or(context.length()).is_none() && head.bytes.meets(context.first) {
            let message = "this context can overlap the text before it: lexgen finds the right split, where flex may not";
            self.differs(&rule.span, message);
        }
    }

    /// The fields that say what a rule matches, with `head` in place of the pattern's own.
    fn pattern_fields(&mut self, pattern: &Pattern, head: &Regex) -> Vec<String> {
        for regex in [Some(head), pattern.context.as_ref()].into_iter().flatten() {
            regex.each_definition(&mut |id| _ = self.used.insert(id));
        }
        let printer = self.printer();
        let literal = |text: String| format!("literal: {}", string(&text));
        let mut fields = if pattern.at_line_start {
            vec![format!("regex: {}", string(&printer.print_at_line_start(head)))]
        } else if let Some(text) = printer.case.literal(head) {
            vec![literal(text)]
        } else if let (Some(text), None) = (printer.case.other().literal(head), &pattern.context)
            && (text.len() > 1 || printer.case == Case::Ignored)
        {
            vec![literal(text), format!("ignore_case: {}", printer.case == Case::Kept)]
        } else {
            vec![format!("regex: {}", string(&printer.print(head)))]
        };
        let context = pattern.context.iter().map(|context| string(&printer.print(context)));
        fields.extend(context.map(|context| format!("followed_by: {context}")));
        fields
    }

    /// Adds a rule to the spec, with its action as a comment unless the fields say it all.
    pub(super) fn entry(
        &mut self,
        rule: &Rule,
        scope: &Scope,
        pattern: Vec<String>,
        action: &Action,
    ) {
        let leaves_work =
            matches!(action.effect, Effect::Echo | Effect::Return(Value::End | Value::FirstByte));
        let mut comment = self.once_for(rule, |this| match action.has_other_code || leaves_work {
            true => unbraced(&this.keep(rule.action.clone())),
            false => comments(&this.file.source[rule.action.clone()]),
        });
        if self.lacks_push && action.change == Some(Change::Pop) {
            comment = allowance(Lint::UnpairedPop, &format!("C code pushes. {comment}"));
        }
        let outcome = self.outcome(&action.effect, self.file.line_of(rule.action.start));
        let entry = self.fields(outcome, pattern, scope, action.change);
        self.out.spec.rules.push(Line::Rule(entry, comment));
    }

    /// The comment to stand behind a rule. A long one goes above the first that has its action.
    fn once_for(&mut self, rule: &Rule, comment: impl FnOnce(&mut Self) -> String) -> String {
        if self.last_comment.0 != rule.action {
            let comment = comment(self);
            if comment.contains('\n') || comment.trim().len() > MAX_TRAILING_COMMENT {
                self.out.spec.rules.push(Line::Comment(comment));
                self.last_comment = (rule.action.clone(), "as above".to_owned());
                return String::new();
            }
            self.last_comment = (rule.action.clone(), comment);
        }
        self.last_comment.1.clone()
    }

    fn outcome(&mut self, effect: &Effect, line: usize) -> String {
        let token = match effect {
            Effect::Skip => return "skip: true".to_owned(),
            Effect::More => return "more: true".to_owned(),
            Effect::Echo => Token::Echo,
            Effect::Return(Value::Computed) => Token::OfLine(line),
            Effect::Return(value) => Token::Returned(value.clone()),
        };
        format!("token: {}", string(self.vocabulary.token(token)))
    }

    fn fields(
        &self,
        outcome: String,
        pattern: Vec<String>,
        scope: &Scope,
        change: Option<Change>,
    ) -> Vec<String> {
        let mode = |id: &ConditionId| string(&self.vocabulary.modes[id.0]);
        let modes = match scope {
            Scope::Unnamed => None,
            Scope::All => Some(string("*")),
            Scope::Named(ids) => Some(ids.iter().map(mode).collect::<Vec<_>>().join(", ")),
        };
        let mut fields = vec![outcome];
        fields.extend(pattern);
        fields.extend(modes.map(|modes| format!("modes: [{modes}]")));
        fields.extend(change.map(|change| match change {
            Change::Begin(id) => format!("begin: {}", mode(&id)),
            Change::Push(id) => format!("push: {}", mode(&id)),
            Change::BeginAndPush(begun, id) => {
                format!("begin: {}, push: {}", mode(&begun), mode(&id))
            }
            Change::Pop => "pop: true".to_owned(),
        }));
        fields
    }

    /// Adds a rule that flex supplies by itself, if it is active anywhere. Its action is the macro `code`.
    pub(super) fn implied_rule(
        &mut self,
        why: &str,
        (code, action): (&str, &Action),
        pattern: &str,
        conditions: super::Conditions,
    ) {
        if conditions.is_empty() {
            return;
        }
        self.out.spec.rules.extend([Line::Blank, Line::Comment(why.to_owned())]);
        let place = self.actions.definition_of(code).unwrap_or_default();
        if let Some(doubt) = &action.doubt {
            self.differs(&place, &doubt.message("the default rule's"));
        }
        let outcome = self.outcome(&action.effect, self.file.line_of(place.start));
        let scope = self.scope_of(conditions);
        let entry = self.fields(outcome, vec![pattern.to_owned()], &scope, action.change);
        self.out.spec.rules.push(Line::Rule(entry, String::new()));
    }

    pub(super) fn default_rule(&mut self) {
        if self.file.options.no_default_rule {
            return;
        }
        let mut open = self.active(&Scope::All);
        open.retain(|id| self.covered[id.0] != ByteSet::ALL);
        let action = self.actions.read(b"ECHO;");
        let why = if action.effect == Effect::Echo {
            self.out.has_default_rule = !open.is_empty();
            "flex's default rule, which echoes any other byte. Without it, such a byte is an error."
        } else {
            "flex's default rule, which runs the file's `ECHO` for any other byte."
        };
        self.implied_rule(why, ("ECHO", &action), r#"regex: "(?s:.)""#, open);
    }
}

/// `r*` as a whole rule means `r+`, and is written so to spare the spec a warning.
fn star_as_plus(head: &Regex, definitions: &[Definition]) -> Option<Regex> {
    match &head.kind {
        Kind::Repeat(inner, Count::STAR) => Some(inner.clone().repeat(Count::PLUS)),
        Kind::Definition(id) => star_as_plus(&definitions[id.0].regex, definitions),
        _ => None,
    }
}

/// An action's code without the braces around it, whose indentation would not match the rest.
pub(crate) fn unbraced(code: &str) -> String {
    let code = code.trim();
    let inside = code.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let code = inside.filter(|inside| !closes_early(inside.as_bytes())).unwrap_or(code);
    match code.split_once('\n') {
        Some((first, rest)) => format!("{}\n{}", first.trim(), dedented(rest)),
        None => code.to_owned(),
    }
}
