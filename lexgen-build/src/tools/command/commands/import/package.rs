//! What the Cargo package around a Rust file tells about it.

use std::fs;
use std::path::Path;

use lexgen_build::LogosVersion;

/// The path of the file's module, by Cargo's default layout.
pub(super) fn module(file: &Path) -> Option<String> {
    let package = file.ancestors().find(|folder| folder.join("Cargo.toml").is_file())?;
    let file = file.strip_prefix(package).ok()?.with_extension("");
    let names: Vec<_> = file.iter().map(|name| name.to_str()).collect::<Option<_>>()?;
    let in_crate = match &names[..] {
        ["src", "bin", _, rest @ ..] | ["examples" | "tests" | "benches", _, rest @ ..] => rest,
        ["src", rest @ ..] => rest,
        _ => return None,
    };
    let modules = match in_crate {
        ["lib" | "main"] => &[],
        [folders @ .., "mod"] => folders,
        modules => modules,
    };
    Some([&["crate"], modules].concat().join("::"))
}

/// The version of logos in the nearest manifest that gives one, which may be the workspace's.
pub(super) fn logos_version(file: &Path) -> Option<LogosVersion> {
    let manifests = file.ancestors().map(|folder| fs::read_to_string(folder.join("Cargo.toml")));
    manifests.flatten().find_map(|manifest| requirement(&manifest)?.parse().ok())
}

/// Finds `logos = "0.14"`, or a `version` in any of TOML's forms of a table `logos`.
fn requirement(manifest: &str) -> Option<String> {
    let manifest = manifest.replace([' ', '\t'], "").replace('\'', "\"");
    let mut table = "";
    manifest.lines().find_map(|line| {
        table = if line.starts_with('[') { line } else { table };
        let entry = if table.contains("dependencies.logos]") {
            line
        } else {
            let entry = line.strip_prefix("logos").filter(|_| table.contains("dependencies]"))?;
            entry.strip_prefix(['=', '.'])?
        };
        let value = entry.strip_prefix('"').or_else(|| Some(entry.split_once("version=\"")?.1))?;
        Some(value.split(['"', ',']).next()?.to_owned())
    })
}
