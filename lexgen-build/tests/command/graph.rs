//! `lexgen graph`.

use crate::harness::Sandbox;
use crate::manual::{PAGE, blocks};

const SPEC: &str = r#"(modes: {"string": Exclusive}, rules: [
    (token: "While", literal: "while"),
    (token: "Name", regex: r"\p{L}+"),
    (more: true, literal: "\"", push: "string"),
    (token: "Str", regex: r"[^\x22]*\x22|\\[<&{]", modes: ["string"], pop: true),
    (error: "unclosed", eof: true, modes: ["string"]),
])"#;

fn graph(arguments: &[&str]) -> String {
    Sandbox::with_spec(SPEC).run(&[&["graph"], arguments].concat()).clean()
}

/// How many numbered states a drawing has.
fn states(dot: &str) -> usize {
    dot.matches("shape=circle").count() + dot.matches("peripheries=2").count()
}

#[test]
fn each_stage() {
    let stage = |name| graph(&["ac|bc", "--stage", name, "--construction", "mcnaughton-yamada"]);
    assert_eq!(["nfa", "dfa", "minimal"].map(|name| states(&stage(name))), [8, 4, 3]);
    assert!(stage("tree").contains(r#""c\n4""#));
    assert_eq!(graph(&["ac|bc"]), stage("minimal"));
    assert!(graph(&["ac|bc", "--format", "mermaid"]).starts_with("flowchart"));
}

#[test]
fn one_mode_or_one_rule() {
    let names = |options: &[&str]| {
        let dot = graph(&[&["spec.ron"], options].concat());
        let known = ["initial", "string", "While", "Name", "more", "Str"].into_iter();
        known.filter(|name| dot.contains(name)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(names(&[]), "initial string While Name more Str");
    assert_eq!(names(&["--mode", "string"]), "string Str");
    assert_eq!(names(&["--rule", "While", "--rule", "4"]), "initial string While Str");
    assert_eq!(names(&["--rule", "3", "--stage", "nfa"]), "initial more");
    assert_eq!(states(&graph(&["spec.ron", "--rule", "Name"])), 2, "no keyword or byte states");
}

#[test]
fn a_part_that_the_spec_lacks() {
    let run = |options: &[&str]| {
        Sandbox::with_spec(SPEC).run(&[&["graph", "spec.ron"], options].concat())
    };
    run(&["--rule", "name"]).says(2, "no token `name`; it has Name, While, Str");
    run(&["--rule", "6"]).says(2, "from 1 to 5");
    run(&["--mode", "comment"]).says(2, "no mode `comment`");
    run(&["--rule", "5"]).says(2, "nothing to draw");
    run(&["--rule", "Name", "--mode", "string"]).says(2, "nothing to draw");
}

#[test]
fn an_nfa_is_drawn_though_its_dfa_is_too_large() {
    assert!(states(&graph(&["[ab]*a[ab]{40}", "--stage", "nfa"])) > 40);
    Sandbox::new().run(&["graph", "a{400}"]).says(0, "402 nodes");
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_renders_every_stage_in_silence() {
    let sandbox = Sandbox::new();
    for stage in ["tree", "nfa", "dfa", "minimal"] {
        sandbox.write("graph.dot", graph(&["spec.ron", "--stage", stage]));
        let svg = sandbox.tool("dot", &["-Tsvg", "graph.dot"]).unwrap();
        assert!(svg.ends_with("</svg>\n") && svg.contains("ªµ…]</text>"), "{svg}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn the_manuals_picture_has_the_labels_of_its_spec() {
    let sandbox = Sandbox::with_spec(blocks(PAGE, "ron")[0]);
    sandbox.write("graph.dot", sandbox.run(&["graph", "spec.ron"]).clean());
    let labels = |svg: &str| {
        let texts = svg.lines().filter_map(|line| line.strip_suffix("</text>")?.rsplit_once('>'));
        let mut labels: Vec<_> = texts.map(|(_, label)| label.to_owned()).collect();
        labels.sort();
        labels
    };
    let drawn = labels(&sandbox.tool("dot", &["-Tsvg", "graph.dot"]).unwrap());
    assert!(!drawn.is_empty());
    assert_eq!(drawn, labels(include_str!("../../../docs/images/tokens.svg")));
}
