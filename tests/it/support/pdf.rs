//! Writes small PDF files.

/// Points in a millimetre.
pub const PT: f64 = 72.0 / 25.4;

/// A file whose pages are 100 by 80 mm, and whose content is in millimetres. Each text holds entries of a dictionary.
#[derive(Clone, Default)]
pub struct Pdf {
    pub pages: Vec<String>,
    pub page: String,
    pub tree: String,
    pub resources: String,
    pub catalog: String,
    pub trailer: String,
    /// They are numbered from 3.
    pub objects: Vec<Vec<u8>>,
}

pub fn stream(entries: &str, data: impl AsRef<[u8]>) -> Vec<u8> {
    let data = data.as_ref();
    [format!("<<{entries}/Length {}>>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

/// From millimetres.
pub fn rectangle(sides: [f64; 4]) -> String {
    format!("[{}]", sides.map(|side| format!("{:.6}", side * PT)).join(" "))
}

impl Pdf {
    pub fn of(content: &str) -> Self {
        Self { pages: vec![content.to_owned()], ..Self::default() }
    }

    pub fn page(self, entries: &str) -> Self {
        Self { page: self.page + entries, ..self }
    }

    pub fn resources(self, entries: &str) -> Self {
        Self { resources: self.resources + entries, ..self }
    }

    pub fn object(mut self, body: impl AsRef<[u8]>) -> Self {
        self.objects.push(body.as_ref().to_vec());
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        let Self { pages, page, tree, resources, catalog, trailer, objects } = self;
        let first = 3 + objects.len();
        let kids: String = (0..pages.len()).map(|index| format!("{} 0 R ", first + 2 * index)).collect();
        let (count, size) = (pages.len(), rectangle([0.0, 0.0, 100.0, 80.0]));
        let mut bodies: Vec<Vec<u8>> = vec![
            format!("<</Type/Catalog/Pages 2 0 R{catalog}>>").into(),
            format!("<</Type/Pages/Kids[{kids}]/Count {count}/MediaBox{size}{tree}>>").into(),
        ];
        bodies.extend(objects.iter().cloned());
        for content in pages {
            let own = if page.contains("/Contents") {
                String::new()
            } else {
                format!("/Contents {} 0 R", bodies.len() + 2)
            };
            bodies.push(format!("<</Type/Page/Parent 2 0 R{own}/Resources<<{resources}>>{page}>>").into());
            bodies.push(stream("", format!("{PT:.9} 0 0 {PT:.9} 0 0 cm 0.2 w\n{content}")));
        }
        let count = bodies.len() + 1;
        let (mut file, mut index) =
            (b"%PDF-1.6\n".to_vec(), format!("xref\n0 {count}\n0000000000 65535 f \n"));
        for (body, number) in bodies.iter().zip(1..) {
            index += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), body, b"\nendobj\n"].concat());
        }
        let end = format!(
            "{index}trailer\n<</Size {count}/Root 1 0 R{trailer}>>\nstartxref\n{}\n%%EOF\n",
            file.len()
        );
        [file, end.into()].concat()
    }
}
