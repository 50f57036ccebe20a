//! The three sets of defaults. All that a preset changes is listed here, as an option or as a rule.

use super::{Machine, Options};

/// What a conversion is for. Each takes every option; they differ only in defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Smoothing, as the bare command does.
    #[default]
    Smooth,
    /// Pens, as `fairline plot`: what the screen shows, each line once.
    Plot,
    /// Lasers and knives, as `fairline cut`: whole outlines, inner ones first.
    Cut,
}

/// Ends this many millimetres apart are joined unless `--join` gives a distance.
pub(crate) const USUAL_JOIN: f64 = 0.01;

/// The settings that a preset makes and no option names.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    /// A designer's polylines are smoothed though no curve option asks for it.
    pub smooths_sketches: bool,
    /// Outlines that a program exports in pieces are joined though `--join` is off.
    pub joins_pieces: bool,
    /// A traced picture's solid areas stay fills in an SVG.
    pub keeps_solids: bool,
    /// Groups that are no layers are joined, welded and drawn once as one layer.
    pub merges_groups: bool,
    /// Every format is on its way to a machine, so it is ordered, and DXF gets arcs.
    pub is_for_machine: bool,
    /// HPGL gives each colour of a layer a pen of its own.
    pub has_pen_per_colour: bool,
    /// An SVG's layers whose names start with `%` are left out.
    pub leaves_out_notes: bool,
    /// The lines go through the material, whatever the machine's profile says.
    pub cuts: bool,
    /// Inner cuts come before outer ones even in other layers and colours.
    pub orders_across_layers: bool,
    /// Lines that are covered on screen, and drawn all the same, get a warning.
    pub warns_of_hidden: bool,
}

impl Options {
    pub(crate) fn rules(&self) -> Rules {
        let none = Rules::default();
        let job = Rules { merges_groups: true, is_for_machine: true, has_pen_per_colour: true, ..none };
        match self.preset {
            Preset::Smooth => {
                Rules { smooths_sketches: true, joins_pieces: true, keeps_solids: true, ..none }
            }
            Preset::Plot => Rules { leaves_out_notes: true, ..job },
            Preset::Cut => Rules { cuts: true, orders_across_layers: true, warns_of_hidden: true, ..job },
        }
    }

    /// Whether a logo's colours are for a screen, and so lie under each other.
    pub(crate) fn stacks_paints(&self) -> bool {
        self.rules().keeps_solids && !self.hide && self.hatch.is_none()
    }

    /// The defaults of the bare command, of `fairline plot` or of `fairline cut`.
    pub fn new(preset: Preset) -> Self {
        let job = Self { preset, join: Some(USUAL_JOIN), once: true, ..Self::default() };
        match preset {
            Preset::Smooth => Self::default(),
            Preset::Plot => Self { hide: true, crop: true, ..job },
            Preset::Cut => {
                Self { weld: true, machine: Machine::built_in("grbl-laser").unwrap_or_default(), ..job }
            }
        }
    }
}
