//! The caller's fonts or the system's, which are loaded once and only for text.

use std::sync::{Arc, LazyLock};

use usvg::fontdb::{Database, Family, Query, Source};

use crate::options::Fonts;

/// How a warning starts if there is not one font.
pub(crate) const NO_FONT: &str = "text is left out, because no font was found";

static SYSTEM: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    with_generic_families(fonts)
});

pub(super) fn database(fonts: &Fonts) -> Arc<Database> {
    let Some(files) = fonts.files() else { return SYSTEM.clone() };
    let mut fonts = Database::new();
    files.iter().for_each(|file| drop(fonts.load_font_source(Source::Binary(Arc::new(file.clone())))));
    with_generic_families(fonts)
}

/// Gives `serif`, `sans-serif` and `monospace` each a family that is there.
fn with_generic_families(mut fonts: Database) -> Arc<Database> {
    let first = fonts.faces().filter_map(|face| face.families.first()).map(|(name, _)| name.as_str()).min();
    let installed = |generic: Family, usual: [&str; 3]| {
        let mut names = [fonts.family_name(&generic)].into_iter().chain(usual).chain(first);
        names.find(|name| has_family(&fonts, name)).unwrap_or_default().to_owned()
    };
    let serif = installed(Family::Serif, ["Liberation Serif", "DejaVu Serif", "Noto Serif"]);
    let sans_serif = installed(Family::SansSerif, ["Liberation Sans", "DejaVu Sans", "Noto Sans"]);
    let monospace = installed(Family::Monospace, ["Liberation Mono", "DejaVu Sans Mono", "Menlo"]);
    fonts.set_serif_family(serif);
    fonts.set_sans_serif_family(sans_serif);
    fonts.set_monospace_family(monospace);
    Arc::new(fonts)
}

pub(super) fn has_family(fonts: &Database, name: &str) -> bool {
    fonts.query(&Query { families: &[Family::Name(name)], ..Query::default() }).is_some()
}
