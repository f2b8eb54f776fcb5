//! McNaughton and Yamada's construction, step by step.

use std::fmt;

use super::{Construction, Working};
use crate::arms::Arms;
use crate::error::Error;
use crate::ids::{ArmId, PositionId};
use crate::pattern::Pattern;
use crate::positions::{Node, Operator, Tree};
use crate::support::order;

/// The syntax trees of all arms, with nullable, firstpos, lastpos and followpos.
///
/// Each arm is closed by an end marker, and counted repeats are written out. A position is a
/// leaf: an end marker, a class, or a whole `Not`, `And` or `UpTo`. The last three have no
/// positions of their own, so each is determinised by the subset construction, and a DFA state
/// also notes how far into such a leaf, or into a character, the input has come.
/// Methods panic on a position or arm that the trees lack.
///
/// ```
/// use lexgen_core::{Arms, Limits, Pattern, PositionId, Positions, Rule, RuleSet};
///
/// let rules = RuleSet::from_iter([Rule::token("A", Pattern::regex("(a|b)*a")?)]);
/// let positions = Positions::new(&Arms::new(&rules, &Limits::default())?)?;
/// assert_eq!(positions.followpos(PositionId::new(1)), [1, 2, 3].map(PositionId::new));
/// assert_eq!(positions.determinize()?.dfa().states().len(), 2);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("Glushkov", "position automaton", "Berry-Sethi"))]
pub struct Positions {
    arms: Arms,
    tree: Tree,
}

impl Positions {
    /// Numbers the leaves and computes the four functions.
    ///
    /// # Errors
    ///
    /// If the trees pass a limit.
    pub fn new(arms: &Arms) -> Result<Self, Error> {
        Ok(Self {
            arms: arms.clone(),
            tree: arms.pass(|leaves| Tree::new(arms.pattern_set(), leaves))?,
        })
    }

    /// The arms that it was built from.
    pub fn arms(&self) -> &Arms {
        &self.arms
    }

    /// Every position, from the left.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = PositionId> + use<> {
        (1..self.tree.positions.len() + 1).map(PositionId::new)
    }

    /// What a position matches, or `None` for an end marker.
    pub fn leaf(&self, position: PositionId) -> Option<&Pattern> {
        self.tree.position(position).leaf.as_ref()
    }

    /// The arm that a position is part of.
    pub fn arm(&self, position: PositionId) -> ArmId {
        ArmId(self.tree.position(position).pattern)
    }

    /// The positions that can come right after this one, sorted.
    pub fn followpos(&self, position: PositionId) -> Vec<PositionId> {
        let followers = self.tree.position(position).followers.iter();
        let mut all: Vec<_> =
            followers.flat_map(|&node| &self.tree.nodes[node as usize].first).copied().collect();
        order::sort(&mut all, |id| id.index());
        all.dedup();
        all
    }

    /// The root of an arm's tree: its pattern, then its end marker.
    pub fn root(&self, arm: ArmId) -> SyntaxNode<'_> {
        SyntaxNode { tree: &self.tree, index: self.tree.roots[arm.index()] }
    }

    /// Builds the DFA whose states are sets of positions.
    ///
    /// # Errors
    ///
    /// As [`Construction::build`].
    pub fn determinize(&self) -> Result<Working<PositionId>, Error> {
        self.arms.pass(|leaves| {
            let found = self.tree.explore(self.arms.pattern_set(), &mut leaves.budget)?;
            let name = |set: &[u32]| {
                let mut positions: Vec<_> =
                    set.iter().map(|&item| self.tree.owners[item as usize]).collect();
                positions.dedup();
                positions
            };
            Working::new(&self.arms, found, Construction::McNaughtonYamada, leaves, name)
        })
    }
}

/// A node of a syntax tree in [`Positions`]. `Display` writes its operator, or else its leaf.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'a> {
    tree: &'a Tree,
    index: u32,
}

impl<'a> SyntaxNode<'a> {
    /// Whether it matches the empty string.
    pub fn nullable(&self) -> bool {
        self.get().nullable
    }

    /// The positions at which its matches can begin, sorted.
    pub fn firstpos(&self) -> &'a [PositionId] {
        &self.get().first
    }

    /// The positions at which its matches can end, sorted.
    pub fn lastpos(&self) -> &'a [PositionId] {
        &self.get().last
    }

    /// Its position, if it is a leaf.
    pub fn position(&self) -> Option<PositionId> {
        match self.get().operator {
            Operator::Leaf(position) => Some(position),
            _ => None,
        }
    }

    /// Its parts, from the left. A counted repeat has one for each copy.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = SyntaxNode<'a>> + use<'a> {
        let tree = self.tree;
        self.get().children.iter().map(move |&index| Self { tree, index })
    }

    fn get(&self) -> &'a Node {
        &self.tree.nodes[self.index as usize]
    }
}

impl fmt::Display for SyntaxNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.get().operator, self.get().children.is_empty()) {
            (Operator::Seq, true) => f.write_str("ε"),
            (Operator::Seq, false) => f.write_str("•"),
            (Operator::Or, true) => f.write_str("∅"),
            (Operator::Or, false) => f.write_str("|"),
            (Operator::Repeat(count), _) => count.fmt(f),
            (Operator::Leaf(position), _) => match &self.tree.position(position).leaf {
                Some(leaf) => leaf.fmt(f),
                None => f.write_str("#"),
            },
        }
    }
}

impl fmt::Debug for SyntaxNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SyntaxNode({self})")
    }
}
