//! A pipeline of your own, one stage at a time: `cargo run -p lexgen-core --example pipeline`.

use std::error::Error;

use lexgen_core::view::{Graph, Scope};
use lexgen_core::{
    Arms, Construction, Dfa, Language, Layout, Limits, ModeId, Pattern, Positions, Rule, RuleId,
    RuleSet, Tables,
};
use lexgen_rt::Scanner;

fn main() -> Result<(), Box<dyn Error>> {
    // Rules come from regexes, or from combinators that no regex has.
    let rules = RuleSet::from_iter([
        Rule::token("If", Pattern::literal("if")),
        Rule::token("Name", Pattern::regex("[a-z]+")?),
        Rule::skip(Pattern::seq([Pattern::literal("/*"), Pattern::up_to(Pattern::literal("*/"))])),
        Rule::skip(Pattern::regex(" +")?),
    ]);
    let arms = Arms::new(&rules, &Limits::default())?;
    let dfa = by_positions(&arms)?;

    println!("\nMinimising");
    for (round, groups) in dfa.rounds().enumerate() {
        println!("  round {round}: {} groups", groups.len());
    }
    let minimal = dfa.minimize();
    assert_eq!(minimal, Construction::Derivatives.build(&arms)?.minimize());

    println!("\nWhat each rule wins, as a regex");
    for rule in (0..rules.rules().len()).map(RuleId::new) {
        println!("  {rule}: {}", Language::of_rule(&minimal, ModeId::INITIAL, rule).to_pattern()?);
    }

    println!("\nTables");
    for &layout in Layout::ALL {
        println!("  {layout:?}: {} bytes", Tables::new(&minimal, layout)?.size());
    }

    println!("\nTokens");
    let image = Tables::new(&minimal, Layout::FourArray)?.to_bytes();
    for item in Scanner::<str>::from_bytes(&image)?.lex("if /* so */ iffy") {
        let lexeme = item?;
        println!("  {} {:?}", rules.tokens()[lexeme.token.index()], lexeme.text());
    }

    println!("\nFor Graphviz\n{}", Graph::dfa(&minimal, Scope::All).to_dot());
    Ok(())
}

/// McNaughton and Yamada's construction, showing its working.
fn by_positions(arms: &Arms) -> Result<Dfa, lexgen_core::Error> {
    let list = |set: &[_]| Vec::from_iter(set.iter().map(ToString::to_string)).join(" ");
    let positions = Positions::new(arms)?;
    println!("Position, leaf and followpos");
    for id in positions.ids() {
        let leaf = positions.leaf(id).map_or("#".into(), Pattern::to_string);
        println!("  {id:>2}  {leaf:10} {}", list(&positions.followpos(id)));
    }
    let working = positions.determinize()?;
    println!("\nState and positions");
    for state in working.dfa().states() {
        println!("  {state:>2}  {}", list(working.items(state)));
    }
    Ok(working.into_dfa())
}

#[test]
fn it_runs() {
    main().unwrap();
}
