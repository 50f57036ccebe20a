//! The lists of tagged values in a TIFF file, and in the Exif data of other files, which has the same layout.

/// A chain of directories may be a loop, so it is followed no further than this.
const MOST_DIRECTORIES: usize = 64;
/// The version that BigTIFF states, whose counts and offsets have 64 bits.
const BIG_TIFF: u64 = 43;
const CLASSIC_TIFF: u64 = 42;

/// The tag whose bits say what a directory's picture is for, and the bits of a thumbnail and of a mask.
const NEW_SUBFILE_TYPE: u16 = 254;
const THUMBNAIL_OR_MASK: u64 = 0b101;

#[derive(Clone, Copy)]
pub(super) struct Directory<'a> {
    /// The whole file, from whose start all offsets count.
    pub file: &'a [u8],
    pub is_little_endian: bool,
    /// The bytes in an offset, and in a count of values.
    word: usize,
    /// Where the directory starts.
    start: usize,
}

/// The values of one tag.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub bytes: &'a [u8],
    /// The bytes in one number. A fraction is two numbers.
    size: usize,
    is_little_endian: bool,
}

/// The whole number of `size` bytes that starts at `at`.
pub(super) fn number_at(bytes: &[u8], at: usize, size: usize, is_little_endian: bool) -> Option<u64> {
    let digits = bytes.get(at..)?.get(..size)?;
    let mut number = 0;
    for index in 0..size {
        let digit = digits[if is_little_endian { size - 1 - index } else { index }];
        number = number << 8 | u64::from(digit);
    }
    Some(number)
}

impl Field<'_> {
    pub fn get(self, index: usize) -> Option<u64> {
        number_at(self.bytes, index.checked_mul(self.size)?, self.size, self.is_little_endian)
    }

    pub fn count(self) -> usize {
        self.bytes.len() / self.size
    }
}

impl<'a> Directory<'a> {
    pub fn first(bytes: &'a [u8]) -> Option<Self> {
        let file = bytes.strip_prefix(b"Exif\0\0").unwrap_or(bytes);
        let is_little_endian = file.starts_with(b"II");
        let word = match number_at(file, 2, 2, is_little_endian)? {
            CLASSIC_TIFF => 4,
            BIG_TIFF => 8,
            _ => return None,
        };
        let header = Self { file, is_little_endian, word, start: 0 };
        header.directory_at(header.read(word, word)?)
    }

    /// The directories of a TIFF file's pages, without thumbnails and masks.
    pub fn pages(bytes: &'a [u8]) -> Vec<Self> {
        let mut pages: Vec<Self> = Vec::new();
        let mut next = Self::first(bytes);
        for _ in 0..MOST_DIRECTORIES {
            let Some(directory) = next else { break };
            let is_page = directory.number(NEW_SUBFILE_TYPE).unwrap_or(0) & THUMBNAIL_OR_MASK == 0;
            if is_page && pages.iter().all(|page| page.start != directory.start) {
                pages.push(directory);
            }
            next = directory.next();
        }
        pages
    }

    /// The directory that a tag points to.
    pub fn child(self, tag: u16) -> Option<Self> {
        self.directory_at(self.number(tag)?)
    }

    /// A tag's first value.
    pub fn number(self, tag: u16) -> Option<u64> {
        self.field(tag)?.get(0)
    }

    pub fn fraction(self, tag: u16) -> Option<f64> {
        let field = self.field(tag)?;
        Some(field.get(0)? as f64 / field.get(1).unwrap_or(1) as f64)
    }

    pub fn field(self, tag: u16) -> Option<Field<'a>> {
        let entry = self.find(tag)?;
        // By TIFF's types: bytes, shorts, longs, fractions of two longs, and BigTIFF's longer numbers.
        let (size, numbers) = match self.read(entry + 2, 2)? {
            1 | 2 | 6 | 7 => (1, 1),
            3 | 8 => (2, 1),
            4 | 9 | 13 => (4, 1),
            5 | 10 => (4, 2),
            16..=18 => (8, 1),
            _ => return None,
        };
        let length = usize::try_from(self.read(entry + 4, self.word)?).ok()?.checked_mul(size * numbers)?;
        // Values that fit stand in the place of their offset.
        let mut start = entry + 4 + self.word;
        if length > self.word {
            start = usize::try_from(self.read(start, self.word)?).ok()?;
        }
        let bytes = self.file.get(start..)?.get(..length)?;
        Some(Field { bytes, size, is_little_endian: self.is_little_endian })
    }

    /// Whether the file holds all of the directory.
    pub fn is_whole(self) -> bool {
        self.entry_count().is_some_and(|count| self.entry(count) <= self.file.len())
    }

    fn read(self, at: usize, size: usize) -> Option<u64> {
        number_at(self.file, at, size, self.is_little_endian)
    }

    fn directory_at(self, offset: u64) -> Option<Self> {
        (1..self.file.len() as u64).contains(&offset).then_some(Self { start: offset as usize, ..self })
    }

    /// The bytes in the count of entries.
    fn count_size(self) -> usize {
        if self.word == 8 { 8 } else { 2 }
    }

    /// There are no more entries than tags.
    fn entry_count(self) -> Option<usize> {
        u16::try_from(self.read(self.start, self.count_size())?).ok().map(usize::from)
    }

    /// Where an entry starts. It has two bytes each of tag and type, a count and an offset.
    fn entry(self, index: usize) -> usize {
        self.start + self.count_size() + index * (4 + 2 * self.word)
    }

    fn find(self, tag: u16) -> Option<usize> {
        for index in 0..self.entry_count()? {
            if self.read(self.entry(index), 2)? == u64::from(tag) {
                return Some(self.entry(index));
            }
        }
        None
    }

    fn next(self) -> Option<Self> {
        self.directory_at(self.read(self.entry(self.entry_count()?), self.word)?)
    }
}
