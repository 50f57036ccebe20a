//! The commands in the README and the docs run, and their links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::command::*;

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let pages = files("docs").filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([project("README.md")]).map(|page| (page.clone(), fs::read_to_string(page).unwrap()))
}

#[test]
fn every_command_on_a_sample_runs() {
    let folder = Folder::new();
    files("samples").for_each(|sample| {
        folder.save(&format!("samples/{}", sample.file_name().unwrap().display()), fs::read(&sample).unwrap())
    });
    let mut count = 0;
    for (_, text) in pages() {
        let commands = text.lines().map(str::trim).filter_map(|line| {
            line.strip_prefix("fairline ").or(line.strip_prefix("cargo run --release -- "))
        });
        for command in commands.filter(|command| {
            command.contains("samples/") && !command.contains(['|', '*', '>']) && !command.contains("--watch")
        }) {
            let run = folder.run(&command.split(" # ").next().unwrap().replace('\'', ""));
            assert_eq!(run.code, 0, "{command}: {}", run.err);
            count += 1;
        }
    }
    assert!(count > 20, "only {count} commands were found");
}

#[test]
fn every_link_leads_to_a_file() {
    let mut count = 0;
    for (page, text) in pages() {
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.starts_with("http"))
        {
            assert!(page.parent().unwrap().join(link).exists(), "{}: {link}", page.display());
            count += 1;
        }
    }
    assert!(count > 20, "only {count} links were found");
}
