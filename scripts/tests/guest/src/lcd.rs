// SPDX-License-Identifier: GPL-2.0

//! A display before it is attached: its chips for the simulator and its node for the kernel.

use lcd_sim::{Bus, ChipConfig, ChipId, Mode, Part};

use crate::Wiring;

/// The description of one display.
#[derive(Clone, Debug)]
pub struct Lcd {
    /// The pattern for its chips. The address is that of the first eight.
    pub chip: ChipConfig,
    /// As in `nxp,subaddresses`: 8 to 15 are at the next address.
    pub subaddresses: Vec<u8>,
    pub label: Option<String>,
    pub mode: Option<Mode>,
    /// With none, the node describes no glass, and gets the data sheets' example.
    pub wiring: Option<Wiring>,
    /// More properties of the node, as source.
    pub properties: String,
}

impl Lcd {
    /// One chip at 0x38, whose node has only `compatible` and `reg`.
    pub fn new(part: Part) -> Self {
        Self {
            chip: ChipConfig::new(part, 0x38),
            subaddresses: vec![0],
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

    /// The columns of all its chips.
    pub fn columns(&self) -> usize {
        self.chip.part.columns() * self.subaddresses.len()
    }

    /// Puts its chips on a bus, and returns them in column order.
    pub fn add_chips(&self, bus: &mut Bus) -> Vec<ChipId> {
        let config = |subaddress: &u8| ChipConfig {
            address: self.chip.address + subaddress / 8,
            subaddress: subaddress % 8,
            ..self.chip.clone()
        };
        let configs = self.subaddresses.iter().map(config);
        configs.map(|config| bus.add(config)).collect()
    }

    /// Its node.
    pub fn node(&self) -> String {
        let ChipConfig { part, address, .. } = self.chip;
        let mut node = format!("lcd@{address:x} {{\ncompatible = \"nxp,{part}\";\n");

        node += &match self.subaddresses.iter().any(|&subaddress| subaddress >= 8) {
            true => format!("reg = <{address:#x}>, <{:#x}>;\n", address + 1),
            false => format!("reg = <{address:#x}>;\n"),
        };
        if self.subaddresses != [0] {
            let list = Vec::from_iter(self.subaddresses.iter().map(u8::to_string));
            node += &format!("nxp,subaddresses = <{}>;\n", list.join(" "));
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
