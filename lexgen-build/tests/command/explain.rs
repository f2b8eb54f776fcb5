//! `lexgen explain`, on examples worked by hand.

use lexgen_build::{Config, Layout};

use crate::harness::{Sandbox, cells, spec_of};

fn explain(arguments: &[&str]) -> String {
    Sandbox::new().run(&[&["explain"], arguments].concat()).clean()
}

/// The rows under a title and its heading.
fn section<'a>(output: &'a str, title: &str) -> Vec<Vec<&'a str>> {
    let rows = output.split_once(&format!("\n{title}\n")).unwrap().1;
    cells(rows.split("\n\n").next().unwrap()).split_off(1)
}

fn last_column<'a>(output: &'a str, title: &str) -> Vec<&'a str> {
    section(output, title).iter().map(|row| *row.last().unwrap()).collect()
}

fn count(output: &str, name: &str) -> usize {
    cells(output).iter().find(|row| row.first() == Some(&name)).unwrap()[1].parse().unwrap()
}

#[test]
fn counts_follow_the_construction() {
    let states = |construction| {
        let output = explain(&["ac|bc", "--construction", construction]);
        ["DFA states", "minimal DFA states", "byte classes"].map(|name| count(&output, name))
    };
    assert_eq!(states("mcnaughton-yamada"), [4, 3, 3]);
    assert_eq!(states("derivatives"), [3, 3, 3]);
    assert_eq!(count(&explain(&["(a|b)*abb"]), "NFA states"), 11);
    assert_eq!(count(&explain(&["(a|b)*a(a|b){4}"]), "minimal DFA states"), 32);
}

#[test]
fn sizes_are_those_of_the_build() {
    let spec = spec_of(&["begin", "[a-z][a-z0-9]*", "-?[0-9]+"]);
    let output = Sandbox::new().feed(&["explain", "-"], &spec).clean();
    assert_eq!(count(&output, "minimal DFA states"), 9);
    for (name, layout) in [
        ("fast", Layout::Fast),
        ("dense", Layout::Dense),
        ("row-displacement", Layout::RowDisplacement),
        ("four-array", Layout::FourArray),
    ] {
        let built = Config::new().layout(layout).load_source("spec.ron", &spec).unwrap();
        assert_eq!(count(&output, name), built.image().len());
    }
}

#[test]
fn positions_and_their_sets() {
    let output = explain(&["(a|b)*bba|c+", "--show", "followpos"]);
    assert_eq!(
        last_column(&output, "Positions"),
        ["{1,2,3}", "{1,2,3}", "{4}", "{5}", "{7}", "{6,7}", "{}"]
    );
    assert_eq!(section(&output, "Roots"), [["Match", "{1,2,3,6}", "{7}"]]);
    let output = explain(&["(a|b)*a(a|b)", "--show", "followpos"]);
    let mut sets = last_column(&output, "DFA of positions");
    sets.sort();
    assert_eq!(sets, ["{1,2,3,4,5,6}", "{1,2,3,4,5}", "{1,2,3,6}", "{1,2,3}"]);
}

#[test]
fn subsets_derivatives_and_rounds() {
    let output = explain(&["(a|b)*abb", "--show", "subsets,rounds"]);
    let subsets = [
        &["→", "1", "2", "1", "{2,4,7}"][..],
        &["2", "2", "3", "{2,4,7,8}"],
        &["3", "2", "4", "{2,4,7,9}"],
        &["4", "2", "1", "Match", "{2,4,7,10}"],
    ];
    assert_eq!(section(&output, "DFA of subsets"), subsets);
    assert_eq!(section(&output, "Thompson's NFA")[6], ["6", "ε → 1, ε → 7"]);
    assert!(output.ends_with("0  {1,2,3} {4}\n1  {1,2} {3} {4}\n2  {1} {2} {3} {4}\n"));
    let output = explain(&["[ab]*cd", "--show", "derivatives"]);
    assert_eq!(last_column(&output, "DFA of derivatives"), ["[ab]*cd", "d", "ε"]);
}

#[test]
fn the_printed_arrays_give_the_printed_moves() {
    let sandbox = Sandbox::with_spec(&spec_of(&["begin", "[a-z][a-z0-9]*", "-?[0-9]+"]));
    let output = sandbox.run(&["explain", "spec.ron", "--show", "minimal,arrays"]).clean();
    let [default, base, next, check] = ["default", "base", "next", "check"].map(|name| {
        let rows = cells(&output).into_iter().filter(|row| row.first() == Some(&name));
        rows.flat_map(|row| row.into_iter().skip(1).map(|cell| cell.parse().unwrap()))
            .collect::<Vec<usize>>()
    });
    let table = output.split("\n\n").find(|part| part.contains("accepts")).unwrap();
    let rows = cells(&table[table.find('→').unwrap() + '→'.len_utf8()..]);
    assert_eq!(rows.len(), 9);
    for (row, class) in rows.iter().flat_map(|row| (0..8).map(move |class| (row, class))) {
        let mut state: usize = row[0].parse().unwrap();
        while state != 0 && check.get(base[state] + class) != Some(&state) {
            state = default[state];
        }
        let found = if state == 0 { 0 } else { next[base[state] + class] };
        assert_eq!(found, row[1 + class].parse().unwrap_or(0), "{output}");
    }
}

#[test]
fn an_argument_is_a_spec_if_it_is_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a", spec_of(&["x", "y"]));
    let rules = |arguments: &[&str]| count(&sandbox.run(arguments).clean(), "rules");
    assert_eq!(rules(&["explain", "a"]), 2);
    assert_eq!(rules(&["explain", "--regex", "a"]), 1);
    assert_eq!(rules(&["explain", "--regex", "-?\"#\\\\\r"]), 1);
    sandbox.run(&["explain", "specs/tokens"]).says(0, "is no file, so it is read as a regex");
    sandbox.run(&["explain", "(a"]).says(1, "unclosed group");
    sandbox.run(&["explain"]).says(2, "<SPEC|REGEX>");
}

#[test]
fn a_limit_is_reported_at_its_rule() {
    let run = Sandbox::new().run(&["explain", "[ab]*a[ab]{9}", "--limit", "dfa-states=99"]);
    run.says(1, "<regex>:2:");
    run.says(1, "`--limit");
}

#[test]
fn what_the_automaton_does_not_show_is_named() {
    let sandbox = Sandbox::with_spec(
        r#"(rules: [
            (token: "Pair", regex: "(?<key>a+)=(?<value>b)", captures: true),
            (token: "Text", fallback: true),
        ])"#,
    );
    sandbox.run(&["graph", "spec.ron"]).says(0, "a `fallback` rule has no states");
    let out = sandbox.run(&["explain", "spec.ron"]).out;
    let last = cells(&out).pop().unwrap();
    assert_eq!([last[0], last[2]], ["Pair", "key, value"]);
}
