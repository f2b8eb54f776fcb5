//! Drawings and counts.

use std::io::Write;
use std::process::{Command, Stdio};

use lexgen_core::view::{Counts, Graph, Scope};
use lexgen_core::{Construction, Layout, ModeId, Nfa, Pattern, Positions, Rule, RuleId, RuleSet};

use crate::support::{arms, from_ron, minimal, rules};

/// The tree, the NFA and the minimal DFA.
fn graphs(rules: &RuleSet, scope: Scope) -> [Graph; 3] {
    [
        Graph::tree(&Positions::new(&arms(rules)).unwrap(), scope),
        Graph::nfa(&Nfa::new(&arms(rules)).unwrap(), scope),
        Graph::dfa(&minimal(rules), scope),
    ]
}

fn hostile() -> RuleSet {
    let text = "\"]; n9 [\\N <b>&lt;`#\n\u{202E}";
    RuleSet::from_iter([Rule::token(text, Pattern::literal(text))])
}

#[test]
fn edges_read_whole_characters() {
    let [tree, nfa, dfa] = graphs(
        &RuleSet::from_iter([Rule::token("Greek", Pattern::regex("[α-ω😀]+").unwrap())]),
        Scope::All,
    );
    for graph in [&tree, &nfa] {
        assert!(graph.to_dot().contains(r"[α-ω\\u{1F600}]"), "{}", graph.to_dot());
    }
    let expected = r##"flowchart LR
    n0>"initial"]
    n1(("1"))
    n2((("5<br>Greek")))
    n0 --> n1
    n1 -->|"#91;α-ω#92;u#123;1F600#125;#93;"| n2
    n2 -->|"#91;α-ω#92;u#123;1F600#125;#93;"| n2
"##;
    assert_eq!(dfa.to_mermaid(), expected);
}

#[test]
fn a_scope_leaves_the_rest_out() {
    let rules = from_ron(
        r#"(modes: { "m": Exclusive }, rules: [
            (token: "One", regex: "a"), (token: "Two", regex: "b$"), (token: "Three", regex: "c", modes: ["m"]),
        ])"#,
    );
    for (scope, shown) in [
        (Scope::All, [true, true, true]),
        (Scope::Mode(ModeId::new(1)), [false, false, true]),
        (Scope::Rule(RuleId::new(1)), [false, true, false]),
    ] {
        for graph in graphs(&rules, scope) {
            assert_eq!(["One", "Two?", "Three"].map(|name| graph.to_dot().contains(name)), shown);
        }
    }
}

#[test]
fn names_stay_text_in_mermaid() {
    for text in graphs(&hostile(), Scope::All).map(|graph| graph.to_mermaid()) {
        assert!(!text.replace("<br>", "").contains(['<', '`', '&', '\u{202E}']), "{text}");
        assert!(text.lines().all(|line| [0, 2].contains(&line.matches('"').count())), "{text}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn names_stay_text_in_graphviz() {
    for graph in graphs(&hostile(), Scope::All) {
        let mut dot = Command::new("dot")
            .arg("-Tsvg")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        dot.stdin.take().unwrap().write_all(graph.to_dot().as_bytes()).unwrap();
        let svg = String::from_utf8(dot.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(svg.matches(r#"class="node""#).count(), graph.node_count());
        assert!(svg.contains(r">&quot;]; n9 [\N &lt;b&gt;&amp;lt;`#\n\u{202e}<"), "{svg}");
    }
}

#[test]
fn counts_of_each_stage() {
    let counts = Counts::new(&arms(&rules(&["ac|bc"])), Construction::McNaughtonYamada).unwrap();
    assert_eq!(
        (counts.arms, counts.items, counts.states, counts.minimal_states, counts.classes),
        (1, 5, 4, 3, 3)
    );
    assert!(counts.table_sizes.iter().map(|(layout, _)| layout).eq(Layout::ALL));
}
