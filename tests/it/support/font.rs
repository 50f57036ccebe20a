//! A TrueType font made of polygons, so that tests of text need none that is installed.

/// In font units: the em, and every glyph's advance.
pub const EM: i16 = 1000;

/// With the ink on its right.
pub type Contour = Vec<(i16, i16)>;

/// The file of a font in which each character has these contours.
pub fn font(glyphs: &[(char, Vec<Contour>)]) -> Vec<u8> {
    let count = glyphs.len() as i16 + 1;
    // Glyph 0 is the empty one for missing characters.
    let (mut glyf, mut loca) = (Vec::new(), vec![0, 0]);
    let mut hmtx = vec![EM, 0];
    for (_, contours) in glyphs {
        glyf.extend(glyph(contours));
        loca.push(glyf.len() as i16 / 2);
        hmtx.extend([EM, contours.iter().flatten().map(|point| point.0).min().unwrap()]);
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
        (b"name", name("Polygons")),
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

/// Format 6: one entry for each ASCII character.
fn cmap(glyphs: &[(char, Vec<Contour>)]) -> Vec<u8> {
    let mut words = vec![0, 1, 0, 3, 0, 12, 6, 10 + 2 * 128, 0, 0, 128];
    let number = |code: u8| glyphs.iter().position(|glyph| glyph.0 == char::from(code));
    words.extend((0..128).map(|code| number(code).map_or(0, |index| index as i16 + 1)));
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
