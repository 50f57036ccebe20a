//! Imports run one way, and `src` holds few loose files.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may import only those before it.
const LAYERS: [&str; 14] = [
    "base", "geometry", "fit", "model", "options", "read", "stages", "plan", "write", "spline", "drawing",
    "job", "studio", "cli",
];
const ROOTS: [&str; 2] = ["lib", "main"];

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn top_level() -> impl Iterator<Item = (String, PathBuf)> {
    let named = |path: PathBuf| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path);
    entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).map(named)
}

/// Each file under `path`, with how many modules deep it is.
fn files(path: PathBuf, depth: usize) -> Vec<(PathBuf, usize)> {
    match path.is_dir() {
        true => entries(&path).flat_map(|inner| files(inner, depth + 1)).collect(),
        false if path.ends_with("mod.rs") => vec![(path, depth - 1)],
        false => vec![(path, depth)],
    }
}

/// The names that code `depth` modules deep takes from the crate's root.
fn imports(source: &str, depth: usize) -> Vec<String> {
    let code: String = source.lines().map(|line| line.split("//").next().unwrap()).collect();
    // A module of tests inside a file is one level deeper, and needs one more `super`.
    let code = code.replace("use super::*;", "").replace("pub(crate)", "");
    let code = code.replace(&format!("use {}", "super::".repeat(depth)), "use crate::");
    let first_word =
        |rest: &str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap().to_owned();
    code.split("crate::").skip(1).map(first_word).collect()
}

#[test]
fn imports_run_one_way() {
    let mut faults = Vec::new();
    for (module, path) in top_level().filter(|(module, _)| !ROOTS.contains(&module.as_str())) {
        let rank = LAYERS.iter().position(|&layer| layer == module);
        let rank = rank.unwrap_or_else(|| panic!("{module} has no place in the order"));
        for (file, depth) in files(path, 1) {
            for import in imports(&fs::read_to_string(&file).unwrap(), depth) {
                // The command stands above the root, and so may use the names that the root exports.
                if !LAYERS[..=rank].contains(&import.as_str()) && module != "cli" {
                    faults.push(format!("{} imports crate::{import}", file.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_import_is_seen_however_it_is_written() {
    let source = "use crate::plan::Plan; // crate::job\nuse super::super::write;\nuse super::own;\nfn f(_: crate::Drawing) {}";
    assert_eq!(imports(source, 2), ["plan", "write", "Drawing"]);
}

#[test]
fn at_most_three_files_lie_beside_the_roots() {
    let is_loose = |(module, path): &(String, PathBuf)| path.is_file() && !ROOTS.contains(&module.as_str());
    let loose: Vec<_> = top_level().filter(is_loose).collect();
    assert!(loose.len() <= 3, "{loose:?}");
}

/// See `base/portable.rs`. Contour maps are not in the studio, and their logarithms are a hot loop.
#[test]
fn no_function_is_called_whose_last_bit_depends_on_the_platform() {
    let calls = [
        ".sin(",
        ".cos(",
        ".tan(",
        ".sin_cos(",
        ".asin(",
        ".acos(",
        ".atan(",
        ".atan2(",
        ".tanh(",
        ".asinh(",
        ".exp(",
        ".exp2(",
        ".ln(",
        ".log2(",
        ".log10(",
        ".powf(",
        ".cbrt(",
        "from_angle",
        "Affine::rotate",
    ];
    let mut faults = Vec::new();
    for (file, _) in top_level().flat_map(|(_, path)| files(path, 1)) {
        let is_exempt =
            |part: &std::ffi::OsStr| ["tests", "tests.rs", "surface"].iter().any(|name| part == *name);
        let source = fs::read_to_string(&file).unwrap();
        let code = source.split("mod tests {").next().unwrap();
        if !file.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap().iter().any(is_exempt) {
            faults.extend(
                calls
                    .iter()
                    .filter(|call| code.contains(**call))
                    .map(|call| format!("{}: {call}", file.display())),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
