//! Named groups, `(?<name>..)`.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Kind, Pattern};
use crate::error::{Error, ErrorKind, Place};

/// A named group of a [`Pattern`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    name: String,
    place: Place,
    is_optional: bool,
}

impl Group {
    /// Its name, which need not be a Rust identifier.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the name stands, in a regex or a definition.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Whether it may take no part in a match: it is in one of several alternatives, or in a repeat
    /// that need not run.
    pub fn is_optional(&self) -> bool {
        self.is_optional
    }

    fn error(&self, kind: fn(String) -> ErrorKind) -> Error {
        Error::from(kind(self.name.clone())).at(self.place.clone())
    }
}

/// What the parts around a group make of it. The greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Required,
    Optional,
    Misplaced,
}

impl Pattern {
    /// The named groups, in the order in which they open. A pattern has them only from a
    /// [`Parser`](crate::Parser) that [keeps them](crate::Parser::set_keep_groups).
    ///
    /// # Errors
    ///
    /// If a name comes twice, or a group is inside `Not`, `And` or `UpTo`.
    pub fn groups(&self) -> Result<Vec<Group>, Error> {
        let (mut groups, mut names) = (Vec::new(), HashSet::new());
        // A shared part that has a group is refused when it is met again, so the walk is short.
        let mut pending = vec![(self, Standing::Required)];
        while let Some((pattern, standing)) = pending.pop() {
            if let Kind::Group(_, group) = pattern.kind() {
                if standing == Standing::Misplaced {
                    return Err(group.error(ErrorKind::MisplacedGroup));
                }
                if !names.insert(group.name()) {
                    return Err(group.error(ErrorKind::RepeatedGroup));
                }
                let is_optional = standing == Standing::Optional;
                groups.push(Group { is_optional, ..Group::clone(group) });
            }
            let inner = standing.max(match pattern.kind() {
                Kind::And(_) | Kind::Not(_) | Kind::UpTo(_) => Standing::Misplaced,
                Kind::Or(_) => Standing::Optional,
                Kind::Repeat(_, count) if count.min == 0 => Standing::Optional,
                _ => Standing::Required,
            });
            let parts = pattern.kind().children().iter().rev();
            pending.extend(parts.filter(|part| part.facts().has_groups).map(|part| (part, inner)));
        }
        Ok(groups)
    }

    pub(crate) fn named(self, name: &str, place: Place) -> Self {
        let group = Group { name: name.into(), place, is_optional: false };
        Self::new(Kind::Group(self, Arc::new(group)))
    }
}
