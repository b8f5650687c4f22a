// SPDX-License-Identifier: GPL-2.0

//! The user's displays: their nodes for the guest, and their chips on the bus.

use std::collections::BTreeSet;

use anyhow::{ensure, Context, Error, Result};
use lcd_glass::{Display, Element, Node, Part};
use lcd_sim::{Bus, ChipConfig, ChipId, Glass, SharedBus};

use super::{description, options::Options};

/// A display and the chips that drive it, in column order.
pub(crate) struct Wired {
    /// Its name in `/sys/class/auxdisplay`.
    pub(crate) name: String,
    pub(crate) display: Display,
    chips: Vec<ChipId>,
}

impl Wired {
    /// The lines and icons. The example glass follows the mode that the chips are in.
    pub(crate) fn wiring(&self, glass: &Glass) -> lcd_glass::Glass {
        self.display.glass(glass.mode.backplanes())
    }
}

pub(crate) struct Board {
    pub(crate) bus: SharedBus,
    /// All that the user described.
    pub(crate) nodes: Vec<Node>,
    /// Those of the nodes that make sense.
    pub(crate) displays: Vec<Wired>,
    /// Why another does not. The guest boots all the same, to let the driver say it.
    pub(crate) objection: Option<Error>,
    pub(crate) seed: u64,
    /// An address with no display, at which the simulator itself answers the guest.
    pub(crate) control_address: u8,
}

impl Board {
    pub(crate) fn new(options: &Options) -> Result<Self> {
        let mut board = Self {
            bus: SharedBus::default(),
            nodes: description::nodes(options)?,
            displays: Vec::new(),
            objection: None,
            seed: options.seed.unwrap_or_else(|| fastrand::u32(..).into()),
            control_address: 0,
        };

        let mut taken = BTreeSet::new();
        for node in &board.nodes {
            match Display::from_node(node.clone()) {
                Ok(display) => {
                    for &address in &display.addresses {
                        ensure!(
                            taken.insert(address),
                            "two displays are at {address:#x}, and the simulator has one bus"
                        );
                    }
                    let chips = add_chips(&mut board.bus.lock(), &display, board.seed);
                    let name = display.label.clone().unwrap_or_else(|| board.free_name());
                    board.displays.push(Wired {
                        name,
                        display,
                        chips,
                    });
                }
                Err(error) => board.objection = Some(error),
            }
        }
        let free = (1..=0x7f).rfind(|address| !taken.contains(address));
        board.control_address = free.context("the displays leave no address for the simulator")?;
        Ok(board)
    }

    /// The nodes, on the guest's adapter.
    pub(crate) fn dts(&self) -> String {
        let nodes = self.nodes.iter().map(|node| node.detached().dts(1));
        format!("&i2c {{\n{}}};\n", String::from_iter(nodes))
    }

    /// What each display shows.
    pub(crate) fn glasses(&self) -> Vec<Glass> {
        let bus = self.bus.lock();
        self.displays.iter().map(|d| bus.glass(&d.chips)).collect()
    }

    /// The name that a display with no label gets next: the first of `lcd0`, `lcd1`... that is free.
    fn free_name(&self) -> String {
        let mut names = (0..=self.displays.len()).map(|number| format!("lcd{number}"));
        let is_free = |name: &String| self.displays.iter().all(|wired| wired.name != *name);
        names.find(is_free).expect("there is one name too many")
    }
}

/// Looks an element up in a picture of one byte a column. In 1:8 mode a chip has fewer columns.
pub(crate) fn is_lit(columns: &[u8], element: Element) -> bool {
    (columns.get(element.column)).is_some_and(|column| (column >> element.backplane) & 1 != 0)
}

fn add_chips(bus: &mut Bus, display: &Display, seed: u64) -> Vec<ChipId> {
    if display.no_ack {
        // A board without SDAACK needs an adapter that can do this, and virtio cannot ask for it.
        bus.set_ignore_nak(true);
    }
    let add = |((address, subaddress), &part): (_, &Part)| {
        // The 8-bit form of the chips' address is a mistake, and has to fail as on a board. Any
        // other address is taken to come from a translator.
        let is_doubled = [2 * part.address(), 2 * part.address() + 2].contains(&address);
        let address = if is_doubled { address / 2 } else { address };
        let plain = ChipConfig::new(part, address);
        bus.add(ChipConfig {
            subaddress,
            seed,
            acks: !display.no_ack,
            shared_pin: display.shared_pin.unwrap_or(plain.shared_pin),
            ..plain
        })
    };
    display.chips().zip(&display.parts).map(add).collect()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use clap::Parser;
    use lcd_glass::SharedPin;

    use super::*;

    #[test]
    fn each_display_gets_its_name_and_the_chips_that_it_describes() {
        let source = r#"&i2c {
            a@38 { compatible = "nxp,pcf85176"; reg = <0x38>; label = "lcd1";
                   nxp,subaddresses = <0 1>; nxp,columns = <40 32>; };
            b@39 { compatible = "holtek,ht16c21"; reg = <0x39>; holtek,shared-pin = "vdd"; };
            c@3e { compatible = "rohm,bu9796"; reg = <0x3e>; };
        };"#;
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, source).unwrap();
        let board = Board::new(&Options::parse_from(["".as_ref(), file.path()])).unwrap();

        let names = Vec::from_iter(board.displays.iter().map(|wired| &wired.name));
        assert_eq!(names, ["lcd1", "lcd0", "lcd2"]);
        assert_eq!(board.glasses()[0].phases[0].len(), 72);
        let holtek = board.bus.lock().chip(board.displays[1].chips[0]).clone();
        assert_eq!(holtek.config().shared_pin, SharedPin::Vdd);
    }
}
