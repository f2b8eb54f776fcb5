//! The second section: rules, their start conditions and their actions.

use std::ops::Range;

use super::cursor::{is_blank, starts_name};
use super::pattern::{ends_pattern, pattern};
use super::{ConditionId, Item, Reader, Rule, Scope};
use crate::tools::import::flex::c::tokens::block_length;
use crate::tools::import::flex::remark::Remark;

/// After this many errors the file is given up on.
const MAX_ERRORS: usize = 20;
/// flex itself stops at 8,191.
const MAX_RULES: usize = 20_000;

#[derive(Default)]
struct Section {
    items: Vec<Item>,
    /// The open `<..>{` and `{` scopes, each with where it opens.
    scopes: Vec<(Scope, Range<usize>)>,
    /// The rules whose action is `|`, which wait for the next one's.
    waiting: Vec<Rule>,
    rule_count: usize,
}

impl Section {
    /// flex takes a `{` that starts a line for a scope. If what follows is no rule, it was meant
    /// to start an action.
    fn misplaced_action(&self) -> Option<Remark> {
        let (_, open) = self.scopes.last().filter(|(_, open)| open.len() == "{".len())?;
        Some(Remark::new(open.clone(), "an action must start on the line of its pattern"))
    }
}

impl Reader<'_> {
    /// Reads through the second `%%`, or to the end.
    pub(super) fn rules(&mut self) -> Vec<Item> {
        let mut section = Section::default();
        let mut before_rules = true;
        while self.cursor.peek().is_some() && !self.cursor.sees("%%") {
            before_rules &= self.cursor.peek().is_some_and(ends_pattern) || self.cursor.sees("%{");
            if let Err(error) = self.item(&mut section, before_rules) {
                self.errors.push(section.misplaced_action().unwrap_or(error));
                if self.errors.len() == MAX_ERRORS || self.action().is_err() {
                    return section.items;
                }
            }
        }
        self.cursor.line();
        if let Some((_, open)) = section.scopes.pop() {
            self.errors.push(Remark::new(open, "this scope has no `}`"));
        }
        if let Some(rule) = section.waiting.pop() {
            self.errors.push(Remark::new(rule.span, "this rule's `|` has no rule after it"));
        }
        section.items
    }

    fn item(&mut self, section: &mut Section, before_rules: bool) -> Result<(), Remark> {
        let indent = self.cursor.ahead().take_while(|&byte| is_blank(byte)).count();
        let line = &self.cursor.rest()[indent..];
        let item = if line.starts_with(b"\n") {
            self.cursor.line();
            Item::BlankLine
        } else if line.starts_with(b"%{") {
            self.cursor.skip(indent);
            // Above the rules, flex ends the block only at the start of a line.
            let ends_at_line_start = before_rules && indent == 0 && self.has_block_end_ahead();
            Item::Code(self.code_block(if ends_at_line_start { "\n%}" } else { "%}" })?)
        } else if before_rules {
            Item::Code(self.loose_code()?)
        } else if line.starts_with(b"/*") || line.starts_with(b"//") {
            Item::Code(self.action()?)
        } else {
            self.cursor.skip(indent);
            return self.rule_or_scope(section);
        };
        section.items.push(item);
        Ok(())
    }

    /// Whether the `%{` at the cursor is closed at the start of a line, before another is opened.
    fn has_block_end_ahead(&self) -> bool {
        let mut lines = self.cursor.rest().split(|&byte| byte == b'\n');
        let is_one_line = lines.next().is_some_and(|line| line.trim_ascii_end().ends_with(b"%}"));
        let mut marks = lines.filter(|line| matches!(line, [b'%', b'{' | b'}' | b'%', ..]));
        !is_one_line && marks.next().is_some_and(|line| line.starts_with(b"%}"))
    }

    fn rule_or_scope(&mut self, section: &mut Section) -> Result<(), Remark> {
        let start = self.cursor.offset();
        if self.cursor.sees("}") && section.scopes.pop().is_some() {
            self.cursor.bump();
            return self.rest_of_scope_line(section);
        }
        let outer = section.scopes.last().map(|(scope, _)| scope.clone());
        let scope = self.conditions_of_rule(outer.unwrap_or_default())?;
        self.comments_after_conditions(section)?;
        if self.cursor.sees("{") && !self.cursor.peek_at(1).is_some_and(starts_name) {
            self.cursor.bump();
            section.scopes.push((scope, start..self.cursor.offset()));
            return self.rest_of_scope_line(section);
        }
        let start = self.cursor.offset();
        let pattern = if self.cursor.eat("<<EOF>>") {
            None
        } else {
            Some(pattern(self.source, &mut self.cursor, &self.options, &mut self.definitions)?)
        };
        let span = start..self.cursor.offset();
        self.cursor.skip_while(is_blank);
        section.rule_count += 1;
        if section.rule_count == MAX_RULES + 1 {
            return Err(Remark::new(span, format!("the file has more than {MAX_RULES} rules")));
        }
        section.waiting.push(Rule { span, scope, pattern, action: 0..0 });
        if self.cursor.sees("|") {
            self.cursor.line();
            return Ok(());
        }
        let rules = std::mem::take(&mut section.waiting);
        let action = self.action()?;
        let with_action = |rule| Item::Rule(Box::new(Rule { action: action.clone(), ..rule }));
        section.items.extend(rules.into_iter().map(with_action));
        Ok(())
    }

    /// After a scope's brace and a blank, flex takes the rest of the line for code.
    fn rest_of_scope_line(&mut self, section: &mut Section) -> Result<(), Remark> {
        if self.cursor.peek().is_some_and(ends_pattern) {
            self.cursor.skip_while(is_blank);
            section.items.push(Item::Code(self.action()?));
        }
        Ok(())
    }

    /// A comment behind a blank makes the rest of its line code, and the conditions wait for the
    /// rule or scope that follows.
    fn comments_after_conditions(&mut self, section: &mut Section) -> Result<(), Remark> {
        let mut is_set_off = false;
        loop {
            is_set_off |= !self.cursor.skip_while(ends_pattern).is_empty();
            if !(is_set_off && (self.cursor.sees("/*") || self.cursor.sees("//"))) {
                return Ok(());
            }
            section.items.push(Item::Code(self.action()?));
        }
    }

    /// Reads `<A,B>` or `<*>`, if that comes next, and adds it to `scope`.
    fn conditions_of_rule(&mut self, mut scope: Scope) -> Result<Scope, Remark> {
        if self.cursor.sees("<<EOF>>") || !self.cursor.eat("<") {
            return Ok(scope);
        }
        loop {
            self.cursor.skip_while(ends_pattern);
            scope = match (self.condition()?, scope) {
                (None, _) | (_, Scope::All) => Scope::All,
                (Some(id), Scope::Unnamed) => Scope::Named(vec![id]),
                (Some(id), Scope::Named(mut ids)) => {
                    ids.extend((!ids.contains(&id)).then_some(id));
                    Scope::Named(ids)
                }
            };
            self.cursor.skip_while(ends_pattern);
            if self.cursor.eat(">") {
                return Ok(scope);
            }
            if !self.cursor.eat(",") {
                return Err(self.cursor.error_here("expected `,` or `>`"));
            }
        }
    }

    /// Reads a start condition's name; `*` gives none.
    fn condition(&mut self) -> Result<Option<ConditionId>, Remark> {
        if self.cursor.eat("*") {
            return Ok(None);
        }
        let start = self.cursor.offset();
        let Some(name) = self.cursor.name() else {
            let message = "expected a start condition; to match `<`, write `\\<`";
            return Err(self.cursor.error_here(message));
        };
        match self.conditions.iter().position(|condition| condition.name == name) {
            Some(index) => Ok(Some(ConditionId(index))),
            None => {
                Err(self.cursor.error(start, format!("`{name}` is not declared by `%s` or `%x`")))
            }
        }
    }

    /// Reads C code, through the first line end outside braces.
    fn action(&mut self) -> Result<Range<usize>, Remark> {
        // After an error, part of a definition may still be in front of the cursor.
        self.cursor.drop_spliced();
        if self.cursor.sees("%{") {
            return self.code_block("%}");
        }
        let start = self.cursor.offset();
        let unclosed = || self.cursor.error_here("a `{` or `/*` in this action is never closed");
        let length = block_length(self.cursor.rest()).ok_or_else(unclosed)?;
        self.cursor.skip(length + 1);
        Ok(start..start + length)
    }
}
