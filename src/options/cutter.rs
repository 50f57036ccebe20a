//! What the options say about cutting through material.

use super::machine::Overrides;
use super::{Machine, Options, Tabs};
use crate::model::{Header, Style};

/// All that the roles of lines and the places of tabs depend on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cutter {
    /// It tells what is cut through from what is engraved.
    pub machine: Machine,
    pub kerf: f64,
    pub tabs: Tabs,
    pub sheet: bool,
    pub accuracy: f64,
}

impl Cutter {
    /// Whether lines of this style go through the material.
    pub fn cuts(&self, header: &Header, style: Style) -> bool {
        self.machine.setting(&header.layers, style).cut
    }

    /// Whether it matters which side of a cut is waste.
    pub fn needs_sides(&self) -> bool {
        self.kerf > 0.0 || self.tabs.count > 0
    }
}

impl Options {
    /// The one that is given, or else the machine's.
    pub(crate) fn kerf(&self) -> Option<f64> {
        self.kerf.or(self.machine.kerf)
    }

    /// How far a drag knife's holder swings out beyond the drawing.
    pub(crate) fn swing(&self) -> f64 {
        self.knife_offset.unwrap_or(self.machine.knife_offset)
    }

    /// These win over every table of the profile.
    pub(crate) fn overrides(&self) -> Overrides {
        let power = self.power.or(self.power_share.map(|share| share * self.machine.max_power));
        Overrides { feed: self.feed, power, passes: self.passes, ..Overrides::default() }
    }

    /// `None` if the job only draws.
    pub(crate) fn cutter(&self) -> Option<Cutter> {
        let tabs = self.tabs.unwrap_or(self.machine.tabs);
        if !(self.rules().cuts
            || self.machine.cutter
            || self.kerf().is_some()
            || self.sheet
            || tabs.count > 0)
        {
            return None;
        }
        Some(Cutter {
            machine: self.machine.clone(),
            kerf: self.kerf().unwrap_or(0.0),
            tabs,
            sheet: self.sheet,
            accuracy: self.accuracy,
        })
    }
}
