//! Where the letters come from if a file does not bring its own.

use std::fmt;
use std::sync::Arc;

/// The fonts that text is drawn in. The default is the system's, which are opened only for text.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Fonts(Option<Vec<Arc<[u8]>>>);

impl Fonts {
    /// Only the fonts in these TrueType or OpenType files, so that no file is opened.
    pub fn from_files(files: impl IntoIterator<Item = impl Into<Arc<[u8]>>>) -> Self {
        Self(Some(files.into_iter().map(Into::into).collect()))
    }

    /// `None` for the system's.
    pub(crate) fn files(&self) -> Option<&[Arc<[u8]>]> {
        self.0.as_deref()
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Some(files) => write!(f, "Fonts({} files)", files.len()),
            None => f.write_str("Fonts(system)"),
        }
    }
}
