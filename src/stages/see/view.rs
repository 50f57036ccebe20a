//! What is drawn of each shape, while the stages cut it up.

use std::sync::Arc;

use crate::geometry::curve::Curve;
use crate::model::{Header, Ink, Line, Lines, Painting, Record, Removal, Role, Style};
use crate::stages::Settings;

pub(super) struct View {
    pub header: Arc<Header>,
    /// In paint order; one for each shape until hiding has run.
    pub drawn: Vec<Drawn>,
    pub record: Record,
}

pub(super) struct Drawn {
    pub curves: Vec<Arc<Curve>>,
    pub style: Style,
    /// Whether the curves are the edge of the shape's fill, and not its stroke.
    pub is_edge: bool,
    /// The index of its shape.
    pub shape: usize,
}

/// Curves, cut into the parts that stay and those that go.
#[derive(Default)]
pub(super) struct Division {
    pub kept: Vec<Arc<Curve>>,
    pub lost: Vec<Arc<Curve>>,
}

impl Division {
    /// `divide` gives the parts of one curve, each with whether it is kept.
    pub fn of(curves: &[Arc<Curve>], divide: impl Fn(&Arc<Curve>) -> Vec<(Arc<Curve>, bool)>) -> Self {
        curves.iter().flat_map(divide).collect()
    }
}

impl FromIterator<(Arc<Curve>, bool)> for Division {
    fn from_iter<T: IntoIterator<Item = (Arc<Curve>, bool)>>(parts: T) -> Self {
        let mut division = Self::default();
        for (part, is_kept) in parts {
            if is_kept { division.kept.push(part) } else { division.lost.push(part) }
        }
        division
    }
}

impl View {
    pub fn of(Painting { header, shapes, points, editables, .. }: &mut Painting, how: &Settings) -> Self {
        let mut drawn = Vec::with_capacity(shapes.len());
        for (depth, shape) in (0..).zip(shapes.iter()) {
            let (curves, mut style) = shape.traced().unwrap_or_default();
            if let (None, Some(area), Some(cutter)) = (&shape.stroke, &shape.area, &how.cutter)
                && !cutter.cuts(header, style)
                && how.options.hatch.is_none()
            {
                style.ink = Ink::Area { depth, rule: area.rule };
            }
            drawn.push(Drawn {
                curves: curves.to_vec(),
                style,
                is_edge: shape.stroke.is_none(),
                shape: depth as usize,
            });
        }
        Self {
            header: header.clone(),
            drawn,
            record: Record {
                points: std::mem::take(points),
                editables: std::mem::take(editables),
                ..Record::default()
            },
        }
    }

    /// Takes a division for each entry, in order.
    pub fn divide(&mut self, divisions: Vec<Division>, why: Removal) {
        for (drawn, Division { kept, lost }) in self.drawn.iter_mut().zip(divisions) {
            drawn.curves = kept;
            self.record.note(why, drawn.style, lost);
        }
    }

    pub fn into_lines(self) -> Lines {
        let Self { header, drawn, record } = self;
        let mut lines = Vec::with_capacity(drawn.iter().map(|drawn| drawn.curves.len()).sum());
        for Drawn { curves, style, .. } in drawn {
            lines.extend(curves.into_iter().map(|curve| Line { curve, style, role: Role::Engraving }));
        }
        let guides = Vec::from_iter(header.extent.map(|extent| Arc::new(Curve::rectangle(extent))));
        Lines {
            page: header.page,
            header,
            lines,
            cutouts: Vec::new(),
            bridges: Vec::new(),
            kerf: 0.0,
            guides,
            placing: kurbo::Affine::IDENTITY,
            record,
        }
    }
}
