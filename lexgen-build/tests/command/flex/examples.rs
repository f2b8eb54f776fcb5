//! The example scanners in Debian's flex package.
//!
//! Their actions print, exit and open files. So each action in the C code that flex makes is cut
//! down to what a spec can say, and reports its match, also where that is skipped.

use std::fs;
use std::path::{Path, PathBuf};

use lexgen_oracle::Dice;

use crate::harness::Sandbox;

const DEBIAN_FOLDER: &str = "usr/share/doc/flex/examples";

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let inside = |path: PathBuf| if path.is_dir() { files(&path) } else { vec![path] };
    let mut files: Vec<_> = entries.flat_map(|entry| inside(entry.unwrap().path())).collect();
    files.sort();
    files
}

/// The examples as installed, or else, since slim systems leave out all docs, from the package.
fn examples(package: &Sandbox) -> PathBuf {
    let folder = std::env::var("FLEX_EXAMPLES").unwrap_or(format!("/{DEBIAN_FOLDER}"));
    if Path::new(&folder).join("README").exists() {
        return folder.into();
    }
    package.tool("sh", &["-c", "apt-get download flex && dpkg-deb -x flex*.deb ."]).unwrap();
    package.path(DEBIAN_FOLDER)
}

#[test]
#[ignore = "needs flex, a C compiler and flex's examples (FLEX_EXAMPLES names another folder)"]
fn example_scanners_give_the_same_tokens() {
    let package = Sandbox::new();
    let files = files(&examples(&package));
    let has = |path: &&PathBuf, endings: [&str; 2]| {
        endings.iter().any(|ending| path.extension() == Some(ending.as_ref()))
    };
    let samples = files.iter().filter(|path| has(path, ["dat", "txt"]));
    let samples: Vec<u8> = samples.flat_map(|path| fs::read(path).unwrap()).collect();
    let (mut scanners, mut refused, mut items) = (0, 0, 0);
    for path in files.iter().filter(|path| has(path, ["l", "lex"])) {
        let (sandbox, name) = (Sandbox::new(), path.to_str().unwrap());
        let import = sandbox.run(&["import", name]);
        if sandbox.tool("flex", &["-o", "original.c", name]).is_err() {
            assert_eq!(import.code, 1, "flex refuses {name}");
            refused += 1;
            continue;
        }
        assert_eq!(import.code, 0, "{}", import.err);
        sandbox.write("spec.ron", with_visible_skips(&import.out));
        let source = fs::read_to_string(path).unwrap();
        sandbox.write("bare.l", without_code_sections(&source));
        sandbox.tool("flex", &["-L", "-o", "bare.c", "bare.l"]).unwrap();
        sandbox.compile_c(&with_reporting_actions(&sandbox.read("bare.c")), "exit(0)");
        for input in [samples.clone(), source.clone().into_bytes(), shuffled(&source)] {
            items += sandbox.compare(&input, name, without_made_up_name);
        }
        scanners += 1;
    }
    println!("{items} matches of {scanners} scanners agree; both refuse {refused} more");
    assert!(scanners >= 20, "only {scanners} examples were found");
}

fn with_visible_skips(spec: &str) -> String {
    let line = |line: &str| match line.trim_start().split_once(',') {
        Some(("(skip: true", rest)) if !rest.starts_with(" eof") => {
            format!("(token: \"Skip\",{rest}\n")
        }
        _ => format!("{line}\n"),
    };
    spec.lines().map(line).collect()
}

/// One name for the tokens that C computes or numbers by character. The examples' own names are
/// in capitals.
fn without_made_up_name(name: &str) -> &str {
    let is_made_up = !["Echo", "Skip"].contains(&name) && name.contains(char::is_lowercase);
    if is_made_up { "Other" } else { name }
}

fn without_code_sections(source: &str) -> String {
    let (mut kept, mut in_code, mut section) = (String::new(), false, 1);
    for line in source.lines() {
        section += usize::from(line.starts_with("%%"));
        in_code |= line.starts_with("%{");
        if section < 3 && !in_code && !line.starts_with("%option") {
            kept += line;
            kept += "\n";
        }
        in_code &= !line.starts_with("%}");
    }
    kept
}

fn with_reporting_actions(scanner: &str) -> String {
    let (mut code, mut lines) = (String::new(), scanner.lines().peekable());
    while let Some(line) = lines.next() {
        code += line;
        code += "\n";
        if line == "YY_RULE_SETUP" {
            let action: String =
                lines.by_ref().take_while(|line| line.trim() != "YY_BREAK").collect();
            code += &reporting(&action);
        } else if line.starts_with("case YY_STATE_EOF") {
            while lines
                .next_if(|line| {
                    !line.starts_with("case ") && !line.contains("case YY_END_OF_BUFFER")
                })
                .is_some()
            {}
        }
    }
    code
}

fn reporting(action: &str) -> String {
    let name_after = |word: &str| {
        let rest = action.split_once(word)?.1.trim_start_matches([' ', '(', '{']);
        rest.split(|c: char| !(c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_')).next()
    };
    let begin = name_after("BEGIN(").filter(|name| !name.is_empty());
    let begin = begin.map_or(String::new(), |name| format!("BEGIN({name});"));
    let name = match name_after("return") {
        _ if action.contains("yymore") => return format!("{begin} yymore(); break;\n"),
        Some("") => "Other",
        Some(name) => name,
        None if action.contains("ECHO") => "Echo",
        None => "Skip",
    };
    format!("{begin} report(\"{name}\"); break;\n")
}

/// Pieces of a scanner's own text, which hold its keywords, between its kinds of separator.
fn shuffled(source: &str) -> Vec<u8> {
    let words = source.split(|c: char| c.is_whitespace() || "\"|()".contains(c));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let separators = [
        "", "", " ", "\n", "\n\n", ":", ":\n", "\"", "\\", "'", "1", "07.", "e+", "L", "\r\n", "é",
    ];
    let mut dice = Dice::seeded(1);
    (0..3000)
        .flat_map(|_| [dice.pick(&words), dice.pick(&separators)])
        .collect::<String>()
        .into_bytes()
}
