//! Examples with answers that were worked out on paper.

use std::collections::BTreeSet;

use lexgen_core::{
    ArmId, ByteClasses, Construction, Derivatives, Dfa, DfaBuilder, Input, Layout, Limits, ModeId,
    Nfa, Pattern, PositionId, Positions, Recovery, Rule, RuleId, RuleSet, StateId, Tables,
};
use lexgen_rt::Scanner;

use crate::support::{arms, minimal, rules};

fn positions(regex: &str) -> Positions {
    Positions::new(&arms(&rules(&[regex]))).unwrap()
}

fn numbers(set: &[PositionId]) -> Vec<usize> {
    set.iter().map(|position| position.index()).collect()
}

fn position_sets(regex: &str) -> BTreeSet<Vec<usize>> {
    let working = positions(regex).determinize().unwrap();
    working.dfa().states().map(|state| numbers(working.items(state))).collect()
}

fn built(construction: Construction, regex: &str) -> Dfa {
    construction.build(&arms(&rules(&[regex]))).unwrap()
}

#[test]
fn firstpos_and_followpos() {
    let positions = positions("(a|b)*bba|c+");
    let root = positions.root(ArmId::new(0));
    assert_eq!(numbers(root.firstpos()), [1, 2, 3, 6]);
    let follow: Vec<_> = positions.ids().map(|id| numbers(&positions.followpos(id))).collect();
    assert_eq!(follow, [&[1, 2, 3][..], &[1, 2, 3], &[4], &[5], &[7], &[6, 7], &[]]);

    let choice = root.children().next().unwrap();
    let star = choice.children().next().unwrap().children().next().unwrap();
    assert_eq!((choice.nullable(), numbers(choice.lastpos())), (false, vec![5, 6]));
    assert_eq!((star.nullable(), numbers(star.lastpos())), (true, vec![1, 2]));
    assert!(positions.leaf(PositionId::new(7)).is_none());
}

#[test]
fn sets_of_positions() {
    assert_eq!(position_sets("(a|b)*a"), [vec![1, 2, 3], vec![1, 2, 3, 4]].into());
    let expected = [vec![1, 2, 3], vec![1, 2, 3, 4, 5], vec![1, 2, 3, 6], vec![1, 2, 3, 4, 5, 6]];
    assert_eq!(position_sets("(a|b)*a(a|b)"), expected.into());
}

#[test]
fn each_further_letter_doubles_the_minimal_dfa() {
    assert_eq!(built(Construction::Derivatives, "(a|b)*a(a|b)").states().len(), 4);
    for &construction in Construction::ALL {
        for letters in 1..8 {
            let dfa = built(construction, &format!("(a|b)*a{}", "(a|b)".repeat(letters)));
            assert_eq!(dfa.minimize().states().len(), 2 << letters);
        }
    }
}

#[test]
fn derivatives_share_a_suffix_that_positions_do_not() {
    assert_eq!(built(Construction::McNaughtonYamada, "ac|bc").states().len(), 4);
    assert_eq!(built(Construction::Derivatives, "ac|bc").states().len(), 3);
    assert_eq!(minimal(&rules(&["ac|bc"])).states().len(), 3);
}

#[test]
fn derivatives_by_each_letter() {
    let mut terms = Derivatives::new(&arms(&rules(&["(a|b)*cd"]))).unwrap();
    let start = terms.start(ArmId::new(0));
    let [a, c, d] = [b'a', b'c', b'd'].map(|byte| terms.derive(start, byte).unwrap());
    assert_eq!(a, start);
    assert_eq!(
        [a, c, d].map(|term| terms.pattern(term).to_string()),
        ["(a|b)*cd", "d", r"[^\s\S]"]
    );
    assert_eq!(terms.classes(start).unwrap(), [(b'a'..=b'b', start), (b'c'..=b'c', c)]);
}

#[test]
fn thompson_and_subsets() {
    let nfa = Nfa::new(&arms(&rules(&["(a|b)*abb"]))).unwrap();
    assert_eq!(nfa.states().len(), 11);
    assert_eq!(nfa.states().flat_map(|state| nfa.epsilons(state)).count(), 8);
    assert_eq!(nfa.states().flat_map(|state| nfa.edges(state)).count(), 5);
    let working = nfa.determinize().unwrap();
    let sets = working
        .dfa()
        .states()
        .map(|state| Vec::from_iter(working.items(state).iter().map(|id| id.index())));
    assert_eq!(
        Vec::from_iter(sets),
        [&[2, 4, 7][..], &[2, 4, 7, 8], &[2, 4, 7, 9], &[2, 4, 7, 10]]
    );
}

#[test]
fn minimising() {
    for &construction in Construction::ALL {
        let dfa = built(construction, "(b|)(a|b)*abb");
        assert_eq!(dfa.minimize().states().len(), 4);
        assert_eq!(dfa.minimize_by_rounds().states().len(), 4);
    }
    assert_eq!(minimal(&rules(&["a|b"])).states().len(), 2);
    assert_eq!(minimal(&rules(&["a", "b"])).states().len(), 3);
}

/// States from 1, each with its targets on `a`, `b` and so on. Only the last accepts.
fn from_rows(rows: &[&[usize]]) -> Dfa {
    let mut builder = DfaBuilder::new(&rules(&["x"]));
    for (number, row) in (1..).zip(rows) {
        let state = builder.add_state((number == rows.len()).then_some(RuleId::new(0)));
        for (byte, &to) in (b'a'..).zip(*row) {
            builder.edge(state, byte..=byte, StateId::new(to));
        }
    }
    builder.start(ModeId::INITIAL, StateId::new(1)).build(&Limits::default()).unwrap()
}

#[test]
fn rounds_of_refinement() {
    // The five subsets of `(a|b)*abb`, of which the first and the third merge.
    let dfa = from_rows(&[&[2, 3], &[2, 4], &[2, 3], &[2, 5], &[2, 3]]);
    let rounds: Vec<_> = dfa
        .rounds()
        .map(|round| format!("{round:?}").replace("StateId", "").replace(['(', ')'], ""))
        .collect();
    assert_eq!(rounds, ["[[1, 2, 3, 4], [5]]", "[[1, 2, 3], [4], [5]]", "[[1, 3], [2], [4], [5]]"]);
    assert_eq!(dfa.minimize(), minimal(&rules(&["(a|b)*abb"])));
}

#[test]
fn four_rows_fit_in_five_cells() {
    // The rows `1 0 3`, `1 2 3`, `1 3 3`, `1 0 3`, with states counted from 1.
    let dfa = from_rows(&[&[2, 1, 4], &[2, 3, 4], &[2, 4, 4], &[2, 1, 4]]);
    let tables = Tables::new(&dfa, Layout::FourArray).unwrap();
    assert_eq!((tables.moves().next.len(), tables.moves().check.len()), (5, 5));
}

#[test]
fn a_keyword_an_identifier_and_a_number() {
    let dfa = minimal(&rules(&["begin", "[a-z][a-z0-9]*", "-?[0-9]+"]));
    assert_eq!(dfa.states().len(), 9);
    let classes = ByteClasses::new(&dfa);
    let labels: Vec<_> = (0..classes.count()).map(|class| classes.label(class)).collect();
    assert_eq!(labels, ["-", "[0-9]", "[acdfhj-mo-z]", "b", "e", "g", "i", "n", r"[^\-0-9a-z]"]);
    let tables = Tables::new(&dfa, Layout::FourArray).unwrap();
    assert!(tables.moves().next.len() <= 17, "{:?}", tables.moves());
    assert_eq!(tables.next(dfa.walk(dfa.start(ModeId::INITIAL), b"-"), b'-'), StateId::DEAD);
}

#[test]
fn the_same_over_37_symbols() {
    let letter = |letter: u8| Pattern::bytes([letter - b'a'..=letter - b'a']);
    let [letters, digits, either, minus] =
        [0..=25, 26..=35, 0..=35, 36..=36].map(|bytes| Pattern::bytes([bytes]));
    let mut rules = RuleSet::new(Input::Bytes);
    rules.add(Rule::token("Begin", Pattern::seq(b"begin".map(letter))));
    rules.add(Rule::token("Name", Pattern::seq([letters, either.star()])));
    rules.add(Rule::token("Number", Pattern::seq([minus.optional(), digits.plus()])));
    let tables = Tables::without_classes(&minimal(&rules), Layout::FourArray).unwrap();
    assert!(tables.moves().next.len() <= 72, "{:?}", tables.moves());
}

#[test]
fn both_recoveries() {
    let spans = |recovery| {
        let mut rules = rules(&["a*b", "c+"]);
        rules.set_recovery(recovery);
        let image = Tables::new(&minimal(&rules), Layout::Dense).unwrap().to_bytes();
        let scanner = Scanner::<str>::from_bytes(&image).unwrap();
        Vec::from_iter(
            scanner
                .lex("aabadbcc")
                .map(|item| item.map(|lexeme| lexeme.span).map_err(|error| error.span())),
        )
    };
    assert_eq!(spans(Recovery::SkipFirst), [Ok(0..3), Err(3..4), Err(4..5), Ok(5..6), Ok(6..8)]);
    assert_eq!(spans(Recovery::SkipOffending), [Ok(0..3), Err(4..5), Ok(3..6), Ok(6..8)]);
}
