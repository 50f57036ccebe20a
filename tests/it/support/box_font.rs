//! A TrueType font of boxes, so that tests of text know each letter's place and need no installed font.

/// In the font's units. The H is half as high, and every character advances by as much.
const EM: i32 = 1000;

/// A character, with the left, bottom, right and top of its box in tenths of the H's height.
pub type Letter = (char, [i32; 4]);

pub fn box_font(family: &str, letters: &[Letter]) -> Vec<u8> {
    // Glyph 0 stands for what is missing, and glyph 1 is the space.
    let count = letters.len() as i32 + 2;
    let (mut outlines, mut offsets) = (Vec::new(), vec![0; 3]);
    let (mut metrics, mut characters) = (vec![EM / 2, 0, EM / 2, 0], vec![(' ', 1)]);
    for (&(character, sides), glyph) in letters.iter().zip(2..) {
        let [left, bottom, right, top] = sides.map(|side| side * EM / 20);
        // One contour of four points that are on the curve, as steps in x and then in y.
        outlines.extend([1, left, bottom, right, top, 3, 0, 0x0101, 0x0101]);
        outlines.extend([left, 0, right - left, 0, bottom, top - bottom, 0, bottom - top]);
        offsets.push(outlines.len() as i32);
        metrics.extend([EM / 2, left]);
        characters.push((character, glyph));
    }
    let head = [&[1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, EM][..], &[0; 17]].concat();
    let hhea = [&[1, 0, EM, -EM / 4][..], &[0; 13], &[count]].concat();
    let maxp = [&[1, 0, count, 4, 1][..], &[0; 11]].concat();
    file(&[
        (b"cmap", character_map(characters)),
        (b"glyf", outlines),
        (b"head", head),
        (b"hhea", hhea),
        (b"hmtx", metrics),
        (b"loca", offsets),
        (b"maxp", maxp),
        (b"name", names(family)),
    ])
}

/// In format 12, with one group for each character.
fn character_map(mut characters: Vec<(char, i32)>) -> Vec<i32> {
    characters.sort();
    let count = characters.len() as i32;
    let mut words = vec![0, 1, 3, 10, 0, 12, 12, 0, 0, 16 + 12 * count, 0, 0, 0, count];
    for (character, glyph) in characters {
        words.extend([0, character as i32, 0, character as i32, 0, glyph]);
    }
    words
}

/// The family's name and the PostScript name, which are the same.
fn names(family: &str) -> Vec<i32> {
    let length = 2 * family.len() as i32;
    let records = [0, 2, 30, 3, 1, 0x409, 1, length, 0, 3, 1, 0x409, 6, length, 0];
    records.into_iter().chain(family.bytes().map(i32::from)).collect()
}

/// Each table is given as 16-bit words.
fn file(tables: &[(&[u8; 4], Vec<i32>)]) -> Vec<u8> {
    let bytes = |words: &[i32]| Vec::from_iter(words.iter().flat_map(|&word| (word as u16).to_be_bytes()));
    let (mut directory, mut body) = (bytes(&[1, 0, tables.len() as i32, 0, 0, 0]), Vec::new());
    for (tag, words) in tables {
        let offset = 12 + 16 * tables.len() + body.len();
        directory.extend(*tag);
        directory.extend(bytes(&[0, 0, 0, offset as i32, 0, 2 * words.len() as i32]));
        body.extend(bytes(words));
        body.resize(body.len().next_multiple_of(4), 0);
    }
    [directory, body].concat()
}
