//! The meaning of a lex pattern, free of its dialect.
//!
//! Flags and class operators are already worked into the byte sets at the leaves. Definitions
//! stay references, so that the spec keeps them.

mod byte_set;
mod facts;
mod print;

pub(super) use byte_set::ByteSet;
pub(super) use facts::Facts;
pub(super) use print::{Case, Printer};

/// A definition's place in the file's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DefinitionId(pub(super) usize);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Regex {
    pub(super) kind: Kind,
    pub(super) facts: Facts,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Set(ByteSet),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat(Box<Regex>, Count),
    Definition(DefinitionId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Count {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
}

impl Count {
    pub(super) const STAR: Self = Self { min: 0, max: None };
    pub(super) const PLUS: Self = Self { min: 1, max: None };
    pub(super) const OPTIONAL: Self = Self { min: 0, max: Some(1) };
}

impl Regex {
    pub(super) fn set(set: ByteSet) -> Self {
        Self { kind: Kind::Set(set), facts: Facts::set(set) }
    }

    pub(super) fn sequence(parts: Vec<Self>) -> Self {
        let mut flat = Vec::with_capacity(parts.len());
        for part in parts {
            match part.kind {
                Kind::Sequence(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        Self::join(flat, Facts::EMPTY_STRING, Facts::then, Kind::Sequence)
    }

    pub(super) fn choice(parts: Vec<Self>) -> Self {
        Self::join(parts, Facts::NOTHING, Facts::or, Kind::Choice)
    }

    fn join(
        mut parts: Vec<Self>,
        unit: Facts,
        combine: fn(Facts, Facts) -> Facts,
        kind: fn(Vec<Self>) -> Kind,
    ) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let facts = parts.iter().map(|part| part.facts).fold(unit, combine);
        Self { kind: kind(parts), facts: facts.nested() }
    }

    pub(super) fn repeat(self, count: Count) -> Self {
        let facts = self.facts.repeated(count).nested();
        Self { kind: Kind::Repeat(Box::new(self), count), facts }
    }

    pub(super) fn definition(id: DefinitionId, body: &Self) -> Self {
        Self { kind: Kind::Definition(id), facts: body.facts.nested() }
    }

    /// The parts of a sequence; anything else is its own only part.
    pub(super) fn parts(&self) -> &[Self] {
        match &self.kind {
            Kind::Sequence(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Calls `visit` with each definition that this pattern names.
    pub(super) fn each_definition(&self, visit: &mut impl FnMut(DefinitionId)) {
        match &self.kind {
            Kind::Set(_) => {}
            Kind::Sequence(parts) | Kind::Choice(parts) => {
                parts.iter().for_each(|part| part.each_definition(visit));
            }
            Kind::Repeat(inner, _) => inner.each_definition(visit),
            Kind::Definition(id) => visit(*id),
        }
    }
}
