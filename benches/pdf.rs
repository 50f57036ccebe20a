//! A PDF page of 100,000 paths to SVG, beside poppler's `pdftocairo` if that is installed. Both read and write a file.

#[allow(dead_code)]
#[path = "../tests/it/support/pdf.rs"]
mod pdf;

use std::fs::{self, File};
use std::process::Command;

use divan::Bencher;
use fairline::{Format, Options, Source, convert};
use tempfile::TempDir;

const PATHS: usize = 100_000;

fn main() {
    divan::Divan::default().sample_count(7).sample_size(1).config_with_args().main();
}

/// Lines, curves and shapes in seven colours, as a map or a plan has them.
fn folder_with_page() -> TempDir {
    let mut content = String::new();
    for index in 0..PATHS {
        let (x, y) =
            (2.0 + (index as f64 * 0.618_034).fract() * 94.0, 2.0 + 74.0 * index as f64 / PATHS as f64);
        let at = |across: f64, up: f64| format!("{:.3} {:.3}", x + across, y + up);
        let (start, shade) = (at(0.0, 0.0), (index % 7) as f64 / 8.0);
        content += &match index % 4 {
            0 => format!("{shade} 0 0 RG {start} m {} l S\n", at(1.0, 0.5)),
            1 => format!("{start} m {} l {} l {} l S\n", at(0.5, 1.0), at(1.0, 0.0), at(1.5, 1.0)),
            2 => format!("{start} m {} {} {} c S\n", at(0.5, 1.0), at(1.0, -1.0), at(1.5, 0.0)),
            _ => format!(
                "0 {shade} 0 rg {start} m {} {} {} c {} l h B\n",
                at(0.0, 1.0),
                at(1.0, 1.0),
                at(1.0, 0.0),
                at(0.5, -0.5)
            ),
        };
    }
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("page.pdf"), pdf::Pdf::of(&content).bytes()).unwrap();
    folder
}

#[divan::bench]
fn fairline(bencher: Bencher) {
    let folder = folder_with_page();
    bencher.bench(|| {
        let bytes = fs::read(folder.path().join("page.pdf")).unwrap();
        let output = convert(Source::new("page.pdf", &bytes), Format::Svg, &Options::default()).unwrap();
        output.write_to(File::create(folder.path().join("page.svg")).unwrap()).unwrap();
    });
}

#[divan::bench]
fn pdftocairo(bencher: Bencher) {
    let folder = folder_with_page();
    let run =
        || Command::new("pdftocairo").args(["-svg", "page.pdf", "page.svg"]).current_dir(&folder).status();
    if run().is_ok() {
        bencher.bench(|| assert!(run().unwrap().success()));
    }
}
