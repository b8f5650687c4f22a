// SPDX-License-Identifier: GPL-2.0

//! A display before it is attached: its chips for the simulator and its node for the kernel.

use lcd_sim::{Bus, ChipConfig, ChipId, Mode, Part, SharedPin};

use crate::Wiring;

/// The description of one display.
#[derive(Clone, Debug)]
pub struct Lcd {
    /// The pattern for its chips. The address is that of the first eight.
    pub chip: ChipConfig,
    /// As in `nxp,subaddresses`: 8 to 15 are at the next address.
    pub subaddresses: Vec<u8>,
    /// In a cascade of mixed parts, that of each chip.
    pub mixed: Option<Vec<Part>>,
    pub label: Option<String>,
    pub mode: Option<Mode>,
    /// With none, the node describes no glass, and gets the default.
    pub wiring: Option<Wiring>,
    /// More properties of the node, as source.
    pub properties: String,
}

impl Lcd {
    /// One chip at 0x38, whose node has only what is required. A shared pin is a segment.
    pub fn new(part: Part) -> Self {
        Self {
            chip: ChipConfig::new(part, 0x38),
            subaddresses: vec![0],
            mixed: None,
            label: None,
            mode: None,
            wiring: None,
            properties: String::new(),
        }
    }

    /// Sets the address.
    pub fn address(mut self, address: u8) -> Self {
        self.chip.address = address;
        self
    }

    /// Sets the seed of the power-on state.
    pub fn seed(mut self, seed: u64) -> Self {
        self.chip.seed = seed;
        self
    }

    /// Makes it a cascade.
    pub fn subaddresses(mut self, subaddresses: impl IntoIterator<Item = u8>) -> Self {
        self.subaddresses = subaddresses.into_iter().collect();
        self
    }

    /// Makes it a cascade of these parts at these subaddresses. Its own part is the widest.
    pub fn mixed(mut self, chips: &[(Part, u8)]) -> Self {
        self.mixed = Some(chips.iter().map(|chip| chip.0).collect());
        self.subaddresses(chips.iter().map(|chip| chip.1))
    }

    /// Wires the pin that can be VLCD, and says so in the node.
    pub fn shared_pin(mut self, pin: SharedPin) -> Self {
        self.chip.shared_pin = pin;
        self
    }

    /// Sets `label`.
    pub fn label(mut self, label: &str) -> Self {
        self.label = Some(label.into());
        self
    }

    /// Sets `nxp,backplanes`.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.mode = Some(mode);
        self
    }

    /// Describes the glass.
    pub fn wiring(mut self, wiring: Wiring) -> Self {
        self.wiring = Some(wiring);
        self
    }

    /// Adds source to the node, such as `nxp,no-ack;`.
    pub fn property(mut self, source: &str) -> Self {
        self.properties += source;
        self.properties += "\n";
        self
    }

    /// The part that each chip is, in column order.
    pub fn parts(&self) -> Vec<Part> {
        let alike = || vec![self.chip.part; self.subaddresses.len()];
        self.mixed.clone().unwrap_or_else(alike)
    }

    /// The columns of all its chips, which is the length of the simulator's pictures in any mode.
    pub fn columns(&self) -> usize {
        self.columns_in(Mode::Mux4)
    }

    /// The columns that a mode has, which is the length of `ram`.
    pub fn columns_in(&self, mode: Mode) -> usize {
        let parts = self.parts().into_iter();
        parts.map(|part| part.columns_in(mode.backplanes())).sum()
    }

    /// The described glass, or else the default for a mode.
    pub fn wiring_in(&self, mode: Mode) -> Wiring {
        let lost = usize::from(self.chip.shared_pin != SharedPin::Segment);
        let default = || Wiring::example(mode, self.columns_in(mode) - lost);
        self.wiring.clone().unwrap_or_else(default)
    }

    /// Puts its chips on a bus, and returns them in column order.
    pub fn add_chips(&self, bus: &mut Bus) -> Vec<ChipId> {
        let config = |(subaddress, part): (&u8, _)| ChipConfig {
            part,
            address: self.chip.address + subaddress / 8,
            subaddress: subaddress % 8,
            ..self.chip.clone()
        };
        let configs = self.subaddresses.iter().zip(self.parts()).map(config);
        configs.map(|config| bus.add(config)).collect()
    }

    /// Its node.
    pub fn node(&self) -> String {
        let ChipConfig { part, address, .. } = self.chip;
        let mut node = format!(
            "lcd@{address:x} {{\ncompatible = {:?};\n",
            part.compatible()
        );

        node += &match self.subaddresses.iter().any(|&subaddress| subaddress >= 8) {
            true => format!("reg = <{address:#x}>, <{:#x}>;\n", address + 1),
            false => format!("reg = <{address:#x}>;\n"),
        };
        if self.subaddresses != [0] {
            let list = Vec::from_iter(self.subaddresses.iter().map(u8::to_string));
            node += &format!("nxp,subaddresses = <{}>;\n", list.join(" "));
        }
        if let Some(parts) = &self.mixed {
            let list = Vec::from_iter(parts.iter().map(|part| part.columns().to_string()));
            node += &format!("nxp,columns = <{}>;\n", list.join(" "));
        }
        if part.has_shared_pin() {
            node += &format!("holtek,shared-pin = \"{}\";\n", self.chip.shared_pin);
        }
        if let Some(label) = &self.label {
            node += &format!("label = \"{label}\";\n");
        }
        if let Some(mode) = self.mode {
            node += &format!("nxp,backplanes = <{}>;\n", mode.backplanes());
        }
        node += &self.properties;
        node += &self.wiring.as_ref().map(Wiring::dts).unwrap_or_default();
        node + "};\n"
    }

    /// Its node on the simulated bus, for an overlay or a guest's own tree.
    pub fn dts(&self) -> String {
        format!("&i2c {{\n{}}};\n", self.node())
    }
}
