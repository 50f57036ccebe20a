//! Opens a file, and refuses one that cannot be drawn whole.

use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use memchr::memmem;

use super::page::Page;
use super::painter::Drawn;
use super::unpack::{self, damaged};
use crate::base::error::{Error, Result};

pub(super) fn open(bytes: &[u8]) -> Result<Pdf> {
    if memmem::find(bytes, b"%PDF-").is_none() {
        return Err(Error::input("this is not a PDF"));
    }
    if is_cut_off(bytes) {
        return Err(Error::input("the PDF is cut off before its end; download, copy or export it again"));
    }
    unpack::check_indexes(bytes)?;
    Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => {
            Error::input("the PDF needs a password to open; open it in a viewer, and save a copy without one")
        }
        LoadPdfError::Decryption(_) => Error::input(
            "the PDF is encrypted in a way that is not known here; save a copy without a password or certificate",
        ),
        LoadPdfError::Invalid => damaged(),
    })
}

/// Each saving ends with a trailer, after all its objects. A file may hold several savings.
fn is_cut_off(bytes: &[u8]) -> bool {
    let last = |word: &str| memmem::rfind(bytes, word.as_bytes());
    let Some(end) = last("%%EOF").or_else(|| last("startxref")).or_else(|| last("trailer")) else {
        return true;
    };
    memmem::find(&bytes[end..], b"0 obj").is_some()
}

/// Illustrator's own data is no PDF. Saved alone, it comes with a page that says so in the program's language.
pub(super) fn refuse_notice(page: &Page, drawn: &Drawn) -> Result<()> {
    let programs: Dict = page.stated.raw().get(b"PieceInfo").unwrap_or_default();
    let is_illustrator =
        programs.contains_key(b"Illustrator") || drawn.opening_text.starts_with("ThisisanAdobe");
    let is_notice = ["Adobe", "Illustrator", "PDF"].iter().all(|word| drawn.opening_text.contains(word));
    if is_illustrator
        && is_notice
        && drawn.pictures.is_empty()
        && drawn.items.iter().all(|item| item.is_letter)
    {
        return Err(Error::input(
            "this Illustrator file was saved without PDF content; save it again with \"Create PDF Compatible File\" \
             ticked, or export it as PDF or SVG",
        ));
    }
    Ok(())
}
