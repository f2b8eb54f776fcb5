//! Sets, patterns and arms as the cells of a table.

use std::fmt::{self, Display, Write};

use lexgen_core::{ArmId, Arms};

use crate::lookup::rule_name;
use crate::terminal::escape;

pub(super) fn set(members: impl IntoIterator<Item: Display>) -> String {
    let members: Vec<_> = members.into_iter().map(|member| member.to_string()).collect();
    format!("{{{}}}", members.join(","))
}

pub(super) fn arm_name(arms: &Arms, arm: ArmId) -> &str {
    rule_name(arms.rules().rules()[arms.rule(arm).index()].outcome())
}

/// At most `most` characters of a pattern, which can be far too long to write out first.
pub(super) fn cut(pattern: impl Display, most: usize) -> String {
    let mut front = Front { text: String::new(), room: most };
    let mark = if write!(front, "{pattern}").is_ok() { "" } else { "…" };
    escape::message(&front.text) + mark
}

struct Front {
    text: String,
    room: usize,
}

impl Write for Front {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(character);
        }
        Ok(())
    }
}
