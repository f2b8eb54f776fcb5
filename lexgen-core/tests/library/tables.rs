//! Each layout has the DFA's moves, and is as small as promised.

use lexgen_core::{
    ByteClasses, Construction, Dfa, DfaBuilder, ErrorKind, Layout, Limits, ModeId, RuleId, StateId,
    Tables,
};
use lexgen_oracle::Spec;
use lexgen_rt::Scanner;

use crate::support::{arms, dice, fixture, lower, minimal, rules};

fn assert_same_moves(dfa: &Dfa, tables: &Tables) {
    for state in dfa.states().chain([StateId::DEAD]) {
        let mut row = [StateId::DEAD; 256];
        dfa.edges(state).for_each(|(bytes, to)| bytes.for_each(|byte| row[usize::from(byte)] = to));
        assert!(
            (0..=u8::MAX).map(|byte| tables.next(state, byte)).eq(row),
            "state {state} in {:?}",
            tables.layout()
        );
    }
    assert_eq!(tables.size(), tables.to_bytes().len());
}

#[test]
fn every_layout_has_every_move() {
    for mut dice in dice(60) {
        let mut dfa =
            Construction::Thompson.build(&arms(&lower(&Spec::random(&mut dice)))).unwrap();
        if dice.one_in(2) {
            dfa = dfa.minimize();
        }
        let lay_out = if dice.one_in(3) { Tables::without_classes } else { Tables::new };
        for &layout in Layout::ALL {
            assert_same_moves(&dfa, &lay_out(&dfa, layout).unwrap());
        }
    }
}

#[test]
fn four_arrays_are_no_larger_than_the_smallest_tables_of_flex() {
    for (name, flex) in [("c", 7_336), ("json", 2_300), ("rust", 101_826)] {
        let dfa = minimal(&fixture(name));
        let tables = Tables::new(&dfa, Layout::FourArray).unwrap();
        assert_same_moves(&dfa, &tables);
        assert!(tables.size() <= flex, "{name} takes {} bytes", tables.size());
    }
}

#[test]
fn bytes_share_a_class_exactly_if_no_state_tells_them_apart() {
    let dfa = minimal(&fixture("c"));
    let classes = ByteClasses::new(&dfa);
    let columns: Vec<Vec<_>> = (0..=u8::MAX)
        .map(|byte| dfa.states().map(|state| dfa.next(state, byte)).collect())
        .collect();
    for (a, b) in (0..=u8::MAX).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(
            classes.get(a) == classes.get(b),
            columns[usize::from(a)] == columns[usize::from(b)]
        );
    }
}

#[test]
fn more_states_than_16_bits_can_number() {
    let dfa = minimal(&rules(&["(a{700}){100}b"]));
    let input = "a".repeat(70_000) + "b";
    let scanner =
        Scanner::<str>::from_bytes(&Tables::new(&dfa, Layout::FourArray).unwrap().to_bytes())
            .unwrap();
    assert_eq!(scanner.lex(&input).next().unwrap().unwrap().span, 0..70_001);
}

#[test]
fn a_dfa_given_by_its_states_runs() {
    // Binary numbers that divide by three.
    let mut builder = DfaBuilder::new(&rules(&["unused"]));
    let remainders = [Some(RuleId::new(0)), None, None].map(|rule| builder.add_state(rule));
    for (remainder, bit) in (0..3).flat_map(|remainder| [(remainder, 0), (remainder, 1)]) {
        let digit = b'0' + bit as u8;
        builder.edge(remainders[remainder], digit..=digit, remainders[(2 * remainder + bit) % 3]);
    }
    let dfa = builder.start(ModeId::INITIAL, remainders[0]).build(&Limits::default()).unwrap();
    for &layout in Layout::ALL {
        let scanner =
            Scanner::<str>::from_bytes(&Tables::new(&dfa, layout).unwrap().to_bytes()).unwrap();
        for number in 0..50 {
            let text = format!("{number:b}");
            assert_eq!(
                scanner.lex(&text).next().unwrap().is_ok_and(|lexeme| lexeme.text() == text),
                number % 3 == 0
            );
        }
    }
}

#[test]
fn an_unsound_dfa_is_refused() {
    let reason = |spoil: &dyn Fn(&mut DfaBuilder, StateId) -> &mut DfaBuilder| {
        let mut builder = DfaBuilder::new(&rules(&["unused"]));
        let state = builder.add_state(Some(RuleId::new(0)));
        builder.start(ModeId::INITIAL, state).edge(state, b'a'..=b'z', state);
        match spoil(&mut builder, state).build(&Limits::default()).unwrap_err().kind() {
            ErrorKind::InvalidDfa(reason) => reason.clone(),
            other => panic!("{other}"),
        }
    };
    assert_eq!(
        reason(&|dfa, s| dfa.edge(s, b'x'..=b'x', s)),
        "state 1 has two moves on the byte 0x78"
    );
    assert_eq!(reason(&|dfa, s| dfa.edge(s, 0..=0, StateId::new(9))), "there is no state 9");
    assert_eq!(
        reason(&|dfa, s| dfa.edge(StateId::DEAD, 0..=0, s)),
        "the dead state cannot have a move"
    );
    assert_eq!(reason(&|dfa, s| dfa.start(ModeId::new(1), s)), "there is no mode 1");
    assert_eq!(
        reason(&|dfa, s| dfa.edge(s, 0xC3..=0xC3, s)),
        r"the DFA matches `\xc3`, which is not UTF-8"
    );
}
