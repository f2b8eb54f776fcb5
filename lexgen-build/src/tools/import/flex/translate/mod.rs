//! Restates a lex file in a spec's terms.

mod end_of_input;
mod names;
mod rules;
mod unported;
mod vocabulary;

use std::collections::BTreeSet;
use std::ops::Range;

use super::action::{Action, ActionReader};
use super::c::tokens::{comments, has_code};
use super::read::{ConditionId, Item, LexFile, Rule, Scope};
use super::regex::{ByteSet, Case, DefinitionId, Printer};
use super::remark::Remark;
use crate::diagnostic::Lint;
use crate::tools::import::write::{Line, Spec, string};
pub(super) use rules::unbraced;
pub(super) use unported::MARK;
use unported::allowance;
use vocabulary::Vocabulary;

#[derive(Default)]
pub(super) struct Translation {
    pub(super) spec: Spec,
    /// Where the spec does not do what flex would.
    pub(super) differences: Vec<Remark>,
    /// How many of those are marked in the spec.
    pub(super) marks: usize,
    /// The C code that is only kept as a comment.
    pub(super) unported: Vec<Range<usize>>,
    /// Whether the spec ends in a stand-in for flex's default rule.
    pub(super) has_default_rule: bool,
}

type Conditions = BTreeSet<ConditionId>;

struct Translator<'a> {
    file: &'a LexFile<'a>,
    actions: &'a ActionReader<'a>,
    /// Every rule, with what its action does.
    rules: &'a [(&'a Rule, Action)],
    vocabulary: Vocabulary,
    /// For each start condition, the bytes that some rule so far is sure to match.
    covered: Vec<ByteSet>,
    used: BTreeSet<DefinitionId>,
    /// The last action, and what to say of it at the next rule that shares it.
    last_comment: (Range<usize>, String),
    /// Whether each `pop` waits for a `push` to be ported.
    lacks_push: bool,
    out: Translation,
}

pub(super) fn translate(file: &LexFile) -> Translation {
    let actions = ActionReader::new(file);
    let mut rules: Vec<(&Rule, Action)> = Vec::new();
    for item in &file.items {
        let Item::Rule(rule) = item else { continue };
        let action = match rules.last() {
            Some((last, action)) if last.action == rule.action => action.clone(),
            _ => actions.read(&file.source[rule.action.clone()]),
        };
        rules.push((rule, action));
    }
    let mut translator = Translator {
        file,
        actions: &actions,
        rules: &rules,
        vocabulary: Vocabulary::new(file, rules.iter().map(|(_, action)| action)),
        covered: vec![ByteSet::EMPTY; file.conditions.len()],
        used: BTreeSet::new(),
        last_comment: Default::default(),
        lacks_push: false,
        out: Translation::default(),
    };
    translator.lacks_push = translator.pushes_only_in_code();
    translator.settings();
    translator.code_sections();
    translator.rules_section();
    translator.definitions();
    translator.modes();
    translator.out
}

impl Translator<'_> {
    fn code_sections(&mut self) {
        for span in &self.file.prologue {
            let text = self.keep(span.clone());
            self.out.spec.header.extend(Some(text).filter(|text| !text.trim().is_empty()));
        }
        self.out.spec.footer = self.keep(self.file.epilogue.clone());
    }

    fn settings(&mut self) {
        self.out.spec.settings.push(("input", "Bytes".to_owned()));
        if self.file.options.case == Case::Ignored {
            self.out.spec.settings.push(("ignore_case", "true".to_owned()));
        }
    }

    /// The text of a comment that stands for this part of the file.
    fn keep(&mut self, span: Range<usize>) -> String {
        let text = &self.file.source[span.clone()];
        if !has_code(text) {
            return comments(text);
        }
        self.out.unported.push(span.clone());
        self.file.text(span)
    }

    fn rules_section(&mut self) {
        for Remark { span, message } in self.actions.hooks() {
            self.differs(&span, &message);
        }
        self.out.spec.rules.push(Line::Blank);
        let owners = self.end_rule_owners();
        let mut index = 0;
        for item in &self.file.items {
            match item {
                Item::BlankLine => self.out.spec.rules.push(Line::Blank),
                Item::Code(span) => {
                    let text = self.keep(span.clone());
                    self.out.spec.rules.push(Line::Comment(text));
                }
                Item::Rule(rule) => {
                    match &rule.pattern {
                        Some(pattern) => self.rule(rule, pattern, &self.rules[index].1),
                        None => self.end_rule(index, &owners),
                    }
                    index += 1;
                }
            }
        }
        self.default_rule();
        self.default_end_rule(&owners);
    }

    fn definitions(&mut self) {
        let definitions = &self.file.definitions;
        for (index, definition) in definitions.iter().enumerate().rev() {
            if self.used.contains(&DefinitionId(index)) {
                definition.regex.each_definition(&mut |id| _ = self.used.insert(id));
            }
        }
        let mut lines = Vec::new();
        let mut unused = self.file.definition_texts.clone();
        for id in &self.used {
            let definition = &definitions[id.0];
            let regex = string(&self.printer().print(&definition.regex));
            let line = Line::pair(&self.vocabulary.definitions[id.0], &regex);
            lines.push((self.file.definition_texts[&definition.name].start, line));
            unused.remove(&definition.name);
        }
        for (name, text) in unused {
            let comment = format!("Not needed: {name} {}", self.file.text(text.clone()));
            lines.push((text.start, Line::Comment(comment)));
        }
        lines.sort_by_key(|(start, _)| *start);
        self.out.spec.definitions = lines.into_iter().map(|(_, line)| line).collect();
    }

    fn modes(&mut self) {
        let entered_by_code = self.entered_by_code();
        for (index, condition) in self.file.conditions.iter().enumerate().skip(1) {
            let kind = if condition.exclusive { "Exclusive" } else { "Inclusive" };
            let remark = (entered_by_code.contains(&ConditionId(index)))
                .then(|| allowance(Lint::UnusedMode, "C code enters it"));
            let entry = format!("{}: {kind}", string(&self.vocabulary.modes[index]));
            self.out.spec.modes.push(Line::Entry(entry, remark.unwrap_or_default()));
        }
    }

    fn printer(&self) -> Printer<'_> {
        Printer { case: self.file.options.case, names: &self.vocabulary.definitions }
    }

    fn active(&self, scope: &Scope) -> Conditions {
        let all = (0..self.file.conditions.len()).map(ConditionId);
        match scope {
            Scope::Unnamed => all.filter(|id| !self.file.conditions[id.0].exclusive).collect(),
            Scope::Named(ids) => ids.iter().copied().collect(),
            Scope::All => all.collect(),
        }
    }

    /// The shortest way to name just these conditions.
    fn scope_of(&self, conditions: Conditions) -> Scope {
        let mut general = [Scope::Unnamed, Scope::All].into_iter();
        let general = general.find(|scope| self.active(scope) == conditions);
        general.unwrap_or_else(|| Scope::Named(conditions.into_iter().collect()))
    }
}
