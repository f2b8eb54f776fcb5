//! What `compile` tells Cargo, and what it leaves in `OUT_DIR` from one run to the next.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::time::{Duration, SystemTime};
use std::{env, fs, thread};

use lexgen_build::{Config, Error, compile};

use crate::{WORDS, files_in, folder, write};

/// A package whose build script is the running test, in a process of its own.
struct Package {
    folder: PathBuf,
}

impl Package {
    /// In the script's process, this runs the script and does not return.
    fn new(files: &[(&str, &str)]) -> Self {
        if let Ok(script) = env::var("BUILD_SCRIPT") {
            let result = script.split(';').try_for_each(run_step);
            process::exit(result.inspect_err(|error| println!("{error}")).is_err().into());
        }
        let folder = folder(&test_name().replace("::", "-")).join("package");
        fs::create_dir_all(folder.join("out")).unwrap();
        files.iter().for_each(|(name, text)| drop(write(folder.join(name), text)));
        Self { folder }
    }

    /// The script as Cargo would start it. Its steps are those of [`run_step`], with `;` between.
    fn script(&self, steps: &str) -> Command {
        let mut script = Command::new(env::current_exe().unwrap());
        script.args(["--exact", &test_name(), "--nocapture", "--quiet"]);
        script.env("BUILD_SCRIPT", steps).env("OUT_DIR", self.folder.join("out"));
        script.current_dir(&self.folder).env("CARGO_MANIFEST_DIR", &self.folder);
        script
    }

    /// Runs a script that must succeed, and returns what it prints.
    #[track_caller]
    fn build(&self, steps: &str) -> String {
        let (printed, succeeded) = run(&mut self.script(steps));
        assert!(succeeded, "{printed}");
        printed
    }

    fn modules(&self) -> Vec<String> {
        let names = files_in(&self.folder.join("out")).into_iter();
        names.filter(|name| !name.starts_with(".lexgen-")).collect()
    }

    fn modified(&self, file: &str) -> SystemTime {
        fs::metadata(self.folder.join(file)).unwrap().modified().unwrap()
    }

    fn set_modified(&self, file: &str, time: SystemTime) {
        let file = fs::File::options().write(true).open(self.folder.join(file)).unwrap();
        file.set_modified(time).unwrap();
    }
}

fn test_name() -> String {
    thread::current().name().unwrap().to_owned()
}

fn run_step(step: &str) -> Result<(), Error> {
    match step.split_once(' ').unwrap() {
        ("compile", spec) => compile(spec)?,
        ("compile-to", folder) => Config::new().out_dir(folder).compile("a.ron")?,
        ("generate", to) => fs::write(to, Config::new().generate("a.ron")?).unwrap(),
        ("cd", folder) => env::set_current_dir(folder).unwrap(),
        other => panic!("{other:?}"),
    }
    Ok(())
}

/// What the script prints, and whether it succeeds.
fn run(script: &mut Command) -> (String, bool) {
    let output = script.output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    (printed.split_once("running 1 test\n").unwrap().1.to_owned(), output.status.success())
}

fn watched(printed: &str) -> Vec<&Path> {
    let paths = printed.lines().filter_map(|line| line.strip_prefix("cargo:rerun-if-changed="));
    paths.map(Path::new).collect()
}

#[test]
fn cargo_gets_the_spec_and_the_warnings() {
    let twice = "(token: \"A\", literal: \"\ncargo::rustc-cfg=a\"),\n".repeat(2);
    let package = Package::new(&[("my words.ron", &format!("(rules: [\n{twice}])"))]);
    let printed = package.build("compile my words.ron");
    let lines: Vec<_> = printed.lines().collect();
    assert_eq!(lines[0], "cargo:rerun-if-changed=my words.ron");
    assert!(lines[1].contains("can never win"), "{printed}");
    assert!(lines[1..].iter().all(|line| line.starts_with("cargo:warning=")), "{printed}");
}

#[test]
fn cargo_watches_a_broken_spec_too() {
    let package = Package::new(&[("my words.ron", "(")]);
    let (printed, succeeded) = run(&mut package.script("compile my words.ron"));
    assert!(!succeeded && printed.starts_with("cargo:rerun-if-changed=my words.ron\n"));
}

#[test]
fn a_missing_out_dir_is_named() {
    let package = Package::new(&[("a.ron", WORDS)]);
    let (printed, succeeded) = run(package.script("compile a.ron").env_remove("OUT_DIR"));
    assert!(!succeeded && printed.starts_with("error: OUT_DIR is not set"), "{printed}");
}

#[test]
fn cargo_watches_each_included_file_even_if_it_is_broken_or_missing() {
    let package = Package::new(&[
        ("specs/a.ron", r#"(include: ["shared/b.ron", "./shared/c.ron", "missing.ron"])"#),
        ("specs/shared/b.ron", r#"(include: ["c.ron"])"#),
        ("specs/shared/c.ron", "("),
    ]);
    let (printed, succeeded) = run(&mut package.script("compile specs/a.ron"));
    let all = ["specs/a.ron", "specs/shared/b.ron", "specs/shared/c.ron", "specs/missing.ron"];
    assert_eq!((watched(&printed), succeeded), (all.map(Path::new).to_vec(), false));
}

#[test]
fn cargo_finds_the_files_after_the_script_has_changed_its_folder() {
    let including = r#"(include: ["b.ron"])"#;
    let package = Package::new(&[
        ("specs/a.ron", including),
        ("specs/b.ron", WORDS),
        ("../beside/a.ron", including),
        ("../beside/b.ron", WORDS),
    ]);
    for folder in ["specs", "../beside"] {
        let printed = package.build(&format!("cd {folder};compile a.ron"));
        let real = |path: &Path| package.folder.join(path).canonicalize().unwrap();
        let expected = ["a.ron", "b.ron"].map(|name| real(&Path::new(folder).join(name)));
        assert_eq!(Vec::from_iter(watched(&printed).into_iter().map(real)), expected);
    }
}

#[test]
fn cargo_watches_no_file_in_out_dir() {
    let package = Package::new(&[
        ("out/deep/made.ron", r#"(include: ["../part.ron", "../../outer/b.ron"])"#),
        ("out/part.ron", "()"),
        ("outer/b.ron", WORDS),
        ("a.ron", r#"(include: ["out/part.ron", "outer/b.ron"])"#),
    ]);
    let real = |path: &Path| package.folder.join(path).canonicalize().unwrap();
    let absolute = format!("compile {}", package.folder.join("out/deep/made.ron").display());
    for (script, expected) in [
        (absolute.as_str(), &["outer/b.ron"][..]),
        ("cd out/deep;compile made.ron", &["outer/b.ron"]),
        ("compile out/../a.ron", &["a.ron", "outer/b.ron"]),
    ] {
        let found = Vec::from_iter(watched(&package.build(script)).into_iter().map(real));
        assert_eq!(found, Vec::from_iter(expected.iter().map(|it| real(Path::new(it)))));
    }
}

const THREE_SPECS: &[(&str, &str)] = &[("a.ron", WORDS), ("b.ron", WORDS), ("c.ron", WORDS)];

#[test]
fn a_module_that_the_script_no_longer_makes_is_removed() {
    let package = Package::new(THREE_SPECS);
    package.build("compile a.ron;compile b.ron;compile-to out/more");
    assert_eq!(package.modules(), ["a.rs", "b.rs", "more"]);
    package.build("compile c.ron;compile b.ron");
    assert_eq!(package.modules(), ["b.rs", "c.rs", "more"]);
    assert!(files_in(&package.folder.join("out/more")).is_empty());
    package.build("compile c.ron");
    assert_eq!(package.modules(), ["c.rs", "more"]);
}

#[test]
fn a_script_that_compiles_nothing_removes_nothing() {
    let package = Package::new(THREE_SPECS);
    package.build("compile a.ron");
    package.build("generate out/own.rs");
    assert_eq!(package.modules(), ["a.rs", "own.rs"]);
}

#[test]
fn of_several_modules_only_a_changed_one_gets_a_new_time() {
    let package = Package::new(THREE_SPECS);
    let (script, modules) =
        ("compile a.ron;compile b.ron;compile c.ron", ["out/a.rs", "out/b.rs", "out/c.rs"]);
    package.build(script);
    modules.iter().for_each(|module| package.set_modified(module, SystemTime::UNIX_EPOCH));
    write(package.folder.join("c.ron"), WORDS.replace("Word", "Name"));
    package.build(script);
    let is_old = modules.map(|module| package.modified(module) == SystemTime::UNIX_EPOCH);
    assert_eq!(is_old, [true, true, false]);
}

#[test]
fn files_that_the_script_writes_itself_or_elsewhere_stay() {
    let package = Package::new(THREE_SPECS);
    package.build("generate out/own.rs;compile a.ron;compile b.ron;compile-to src");
    // From now on the script writes both of these in other ways, before it calls `compile`.
    write(package.folder.join("out/a.rs"), "fn own() {}");
    package.set_modified("out/a.rs", SystemTime::UNIX_EPOCH);
    package.set_modified("out/b.rs", SystemTime::now() + Duration::from_secs(60));
    package.build("generate out/own.rs;compile c.ron");
    assert_eq!(package.modules(), ["a.rs", "b.rs", "c.rs", "own.rs"]);
    assert_eq!(files_in(&package.folder.join("src")), ["a.rs"]);
}

#[test]
fn another_program_leaves_the_scripts_modules_alone() {
    let package = Package::new(THREE_SPECS);
    package.build("compile a.ron");
    assert!(run(package.script("compile b.ron").arg("--include-ignored")).1);
    assert_eq!(package.modules(), ["a.rs", "b.rs"]);
}
