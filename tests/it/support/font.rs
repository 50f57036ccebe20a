//! A TrueType font made of polygons, so that tests of text need none that is installed.

/// In font units.
pub const EM: i16 = 1000;

/// With the ink on its right.
pub type Contour = Vec<(i16, i16)>;

/// A character, with the left, bottom, right and top of its box in tenths of the H's height.
pub type Letter = (char, [i16; 4]);

/// The file of a font in which each character has these contours, and advances by an em.
pub fn font(glyphs: &[(char, Vec<Contour>)]) -> Vec<u8> {
    named_font("Polygons", EM, glyphs)
}

/// A font of boxes with a space. The H is half an em high, and every character advances by as much.
pub fn box_font(family: &str, letters: &[Letter]) -> Vec<u8> {
    let mut glyphs = vec![(' ', Vec::new())];
    for &(character, sides) in letters {
        let [left, bottom, right, top] = sides.map(|side| side * (EM / 20));
        glyphs.push((character, vec![vec![(left, bottom), (right, bottom), (right, top), (left, top)]]));
    }
    named_font(family, EM / 2, &glyphs)
}

fn named_font(family: &str, advance: i16, glyphs: &[(char, Vec<Contour>)]) -> Vec<u8> {
    let count = glyphs.len() as i16 + 1;
    // Glyph 0 is the empty one for missing characters.
    let (mut glyf, mut loca) = (Vec::new(), vec![0, 0]);
    let mut hmtx = vec![advance, 0];
    for (_, contours) in glyphs {
        if !contours.is_empty() {
            glyf.extend(glyph(contours));
        }
        loca.push(glyf.len() as i16 / 2);
        hmtx.extend([advance, contours.iter().flatten().map(|point| point.0).min().unwrap_or(0)]);
    }
    let mut head = vec![1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, EM];
    head.resize(27, 0);
    let mut hhea = vec![1, 0, 800, -200];
    hhea.resize(17, 0);
    hhea.push(count);
    let mut maxp = vec![1, 0, count, 200, 20];
    maxp.resize(16, 0);
    let [head, hhea, hmtx, loca, maxp] = [head, hhea, hmtx, loca, maxp].map(|table| bytes(&table));
    file(&[
        (b"cmap", cmap(glyphs)),
        (b"glyf", glyf),
        (b"head", head),
        (b"hhea", hhea),
        (b"hmtx", hmtx),
        (b"loca", loca),
        (b"maxp", maxp),
        (b"name", name(family)),
    ])
}

fn bytes(words: &[i16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn glyph(contours: &[Contour]) -> Vec<u8> {
    let points = contours.concat();
    let [xs, ys]: [Vec<i16>; 2] =
        [points.iter().map(|p| p.0).collect(), points.iter().map(|p| p.1).collect()];
    let mut words = vec![contours.len() as i16];
    words.extend(
        [xs.iter().min(), ys.iter().min(), xs.iter().max(), ys.iter().max()].map(|bound| *bound.unwrap()),
    );
    words.extend((1..=contours.len()).map(|count| contours[..count].concat().len() as i16 - 1));
    // No instructions, and every point is on the curve.
    let mut data = [bytes(&words), vec![0, 0], vec![1; points.len()]].concat();
    for values in [xs, ys] {
        let steps: Vec<i16> =
            values.iter().zip([&0].into_iter().chain(&values)).map(|(to, from)| to - from).collect();
        data.extend(bytes(&steps));
    }
    data.resize(data.len().next_multiple_of(2), 0);
    data
}

/// In format 12, with one group for each character.
fn cmap(glyphs: &[(char, Vec<Contour>)]) -> Vec<u8> {
    let mut characters: Vec<(char, i16)> = glyphs.iter().map(|glyph| glyph.0).zip(1..).collect();
    characters.sort();
    let count = characters.len() as i16;
    let mut words = vec![0, 1, 3, 1, 0, 12, 12, 0, 0, 16 + 12 * count, 0, 0, 0, count];
    for (character, glyph) in characters {
        words.extend([0, character as i16, 0, character as i16, 0, glyph]);
    }
    bytes(&words)
}

/// The family's name and the PostScript name, in American English.
fn name(family: &str) -> Vec<u8> {
    let length = 2 * family.len() as i16;
    let mut words = vec![0, 2, 30, 3, 1, 0x409, 1, length, 0, 3, 1, 0x409, 6, length, 0];
    words.extend(family.bytes().map(i16::from));
    bytes(&words)
}

/// The tables are in the order of their tags.
fn file(tables: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let (mut directory, mut data) = (bytes(&[1, 0, tables.len() as i16, 0, 0, 0]), Vec::new());
    for (tag, table) in tables {
        let offset = 12 + 16 * tables.len() + data.len();
        directory.extend(*tag);
        directory.extend([0, offset as u32, table.len() as u32].iter().flat_map(|field| field.to_be_bytes()));
        data.extend(table);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    [directory, data].concat()
}
