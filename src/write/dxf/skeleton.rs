//! Everything but the entities: what strict readers need before they open a file.

use kurbo::Rect;

use super::group;
use super::names::{Layer, Layers};
use crate::base::number::Decimals;
use crate::options::DxfVersion;

const ROOT_DICTIONARY: usize = 1;
const GROUP_DICTIONARY: usize = 2;
const PLOT_STYLES: usize = 3;
const NORMAL_PLOT_STYLE: usize = 4;
pub(super) const MODEL_SPACE: usize = 5;
const PAPER_SPACE: usize = 6;
/// Tables, their records and blocks are numbered from here.
const FIRST_COUNTED: usize = 0x10;

pub(super) fn first_free_handle(layers: usize) -> usize {
    0x40 + layers
}

struct Skeleton {
    out: Vec<u8>,
    modern: bool,
    handle: usize,
    table: usize,
}

impl Skeleton {
    fn new(version: DxfVersion) -> Self {
        Self { out: Vec::new(), modern: version == DxfVersion::R2000, handle: FIRST_COUNTED, table: 0 }
    }

    fn put(&mut self, groups: &[(u16, &str)]) {
        groups.iter().for_each(|&(code, value)| group(code, value, &mut self.out));
    }

    /// Groups that R12 does not have.
    fn put_modern(&mut self, groups: &[(u16, &str)]) {
        if self.modern {
            self.put(groups);
        }
    }

    fn next_handle(&mut self) -> usize {
        self.handle += 1;
        self.handle
    }

    fn object(&mut self, kind: &str, handle: usize, owner: usize) {
        self.put(&[(0, kind)]);
        self.put_modern(&[(5, &hex(handle)), (330, &hex(owner))]);
    }

    fn table(&mut self, name: &str, count: usize, records: impl FnOnce(&mut Self)) {
        self.table = self.next_handle();
        self.put(&[(0, "TABLE"), (2, name)]);
        self.put_modern(&[(5, &hex(self.table)), (330, "0"), (100, "AcDbSymbolTable")]);
        self.put(&[(70, &count.min(32767).to_string())]);
        records(self);
        self.put(&[(0, "ENDTAB")]);
    }

    fn record(&mut self, kind: &str, class: &str, name: &str) {
        let handle = hex(self.next_handle());
        self.put(&[(0, kind)]);
        self.put_modern(&[(if kind == "DIMSTYLE" { 105 } else { 5 }, &handle), (330, &hex(self.table))]);
        self.put_modern(&[(100, "AcDbSymbolTableRecord"), (100, &format!("AcDb{class}TableRecord"))]);
        self.put(&[(2, name), (70, "0")]);
    }

    fn header(&mut self, bounds: Rect, next_handle: usize) {
        let [x0, y0, x1, y1] = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(number);
        self.put(&[(0, "SECTION"), (2, "HEADER")]);
        self.put(&[(9, "$ACADVER"), (1, if self.modern { "AC1015" } else { "AC1009" })]);
        self.put(&[(9, "$DWGCODEPAGE"), (3, "ANSI_1252")]);
        self.put(&[(9, "$EXTMIN"), (10, &x0), (20, &y0), (30, "0")]);
        self.put(&[(9, "$EXTMAX"), (10, &x1), (20, &y1), (30, "0")]);
        self.put_modern(&[(9, "$HANDSEED"), (5, &hex(next_handle))]);
        self.put_modern(&[(9, "$INSUNITS"), (70, "4")]);
        self.put_modern(&[(9, "$MEASUREMENT"), (70, "1")]);
        self.put(&[(0, "ENDSEC")]);
        self.put_modern(&[(0, "SECTION"), (2, "CLASSES"), (0, "ENDSEC")]);
    }

    #[inline(never)]
    fn line_types_and_layers(&mut self, layers: &Layers) {
        let line_types =
            if self.modern { &["ByBlock", "ByLayer", "Continuous"][..] } else { &["CONTINUOUS"] };
        self.table("LTYPE", line_types.len(), |this| {
            for name in line_types {
                this.record("LTYPE", "Linetype", name);
                this.put(&[(3, ""), (72, "65"), (73, "0"), (40, "0")]);
            }
        });
        let zero =
            layers.values().all(|layer| layer.name != "0").then(|| Layer { name: "0".to_owned(), colour: 7 });
        self.table("LAYER", layers.len() + usize::from(zero.is_some()), |this| {
            for layer in zero.iter().chain(layers.values()) {
                this.record("LAYER", "Layer", &layer.name);
                this.put(&[(62, &layer.colour.to_string()), (6, line_types[line_types.len() - 1])]);
                this.put_modern(&[(370, "-3"), (390, &hex(NORMAL_PLOT_STYLE))]);
            }
        });
    }

    #[inline(never)]
    fn modern_tables(&mut self) {
        self.table("STYLE", 1, |this| {
            this.record("STYLE", "TextStyle", "Standard");
            this.put(&[(40, "0"), (41, "1"), (50, "0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")]);
        });
        self.table("VIEW", 0, |_| {});
        self.table("UCS", 0, |_| {});
        self.table("APPID", 1, |this| this.record("APPID", "RegApp", "ACAD"));
        self.table("DIMSTYLE", 1, |this| {
            this.put(&[(100, "AcDbDimStyleTable")]);
            this.record("DIMSTYLE", "DimStyle", "Standard");
        });
        self.table("BLOCK_RECORD", 2, |this| {
            for (handle, name) in SPACES {
                this.object("BLOCK_RECORD", handle, this.table);
                this.put(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbBlockTableRecord"), (2, name)]);
            }
        });
    }

    fn blocks(&mut self) {
        self.put(&[(0, "SECTION"), (2, "BLOCKS")]);
        for (owner, name) in SPACES {
            let [begin, end] = [self.next_handle(), self.next_handle()];
            self.object("BLOCK", begin, owner);
            self.put(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockBegin"), (2, name), (70, "0")]);
            self.put(&[(10, "0"), (20, "0"), (30, "0"), (3, name), (1, "")]);
            self.object("ENDBLK", end, owner);
            self.put(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")]);
        }
        self.put(&[(0, "ENDSEC")]);
    }
}

const SPACES: [(usize, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];

pub(super) fn hex(handle: usize) -> String {
    format!("{handle:X}")
}

fn number(value: f64) -> String {
    Decimals::SETTING.text(value)
}

pub(super) fn before_entities(
    bounds: Rect,
    layers: &Layers,
    version: DxfVersion,
    next_handle: usize,
) -> Vec<u8> {
    let mut file = Skeleton::new(version);
    file.header(bounds, next_handle);
    file.put(&[(0, "SECTION"), (2, "TABLES")]);
    if file.modern {
        // A view that shows the whole drawing when the file opens.
        let [x, y, height] =
            [bounds.center().x, bounds.center().y, 1.2 * bounds.size().max_side().max(1.0)].map(number);
        file.table("VPORT", 1, |file| {
            file.record("VPORT", "Viewport", "*Active");
            file.put(&[(10, "0"), (20, "0"), (11, "1"), (21, "1"), (12, &x), (22, &y)]);
            file.put(&[(16, "0"), (26, "0"), (36, "1")]);
            file.put(&[(40, &height), (41, "1.5"), (42, "50"), (72, "1000")]);
        });
    }
    file.line_types_and_layers(layers);
    if file.modern {
        file.modern_tables();
    }
    file.put(&[(0, "ENDSEC")]);
    if file.modern {
        file.blocks();
    }
    file.put(&[(0, "SECTION"), (2, "ENTITIES")]);
    file.out
}

pub(super) fn after_entities(version: DxfVersion) -> Vec<u8> {
    let mut file = Skeleton::new(version);
    file.put(&[(0, "ENDSEC")]);
    if file.modern {
        let dictionary = [(100, "AcDbDictionary"), (281, "1")];
        file.put(&[(0, "SECTION"), (2, "OBJECTS")]);
        file.object("DICTIONARY", ROOT_DICTIONARY, 0);
        file.put(&dictionary);
        file.put(&[(3, "ACAD_GROUP"), (350, &hex(GROUP_DICTIONARY))]);
        file.put(&[(3, "ACAD_PLOTSTYLENAME"), (350, &hex(PLOT_STYLES))]);
        file.object("DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY);
        file.put(&dictionary);
        file.object("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT_DICTIONARY);
        file.put(&dictionary);
        let normal = hex(NORMAL_PLOT_STYLE);
        file.put(&[(3, "Normal"), (350, &normal), (100, "AcDbDictionaryWithDefault"), (340, &normal)]);
        file.object("ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES);
        file.put(&[(0, "ENDSEC")]);
    }
    file.put(&[(0, "EOF")]);
    file.out
}
