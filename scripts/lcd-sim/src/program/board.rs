// SPDX-License-Identifier: GPL-2.0

//! The user's displays: their nodes for the guest, and their chips on the bus.

use std::{collections::BTreeSet, path::Path};

use anyhow::{ensure, Error, Result};
use lcd_glass::{Display, Element, Node, Picture};
use lcd_sim::{Bus, ChipConfig, ChipId, Glass, SharedBus};

use super::options::Options;

/// A display and the chips that drive it, in column order.
pub(crate) struct Wired {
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
}

impl Board {
    pub(crate) fn new(options: &Options) -> Result<Self> {
        let mut board = Self {
            bus: SharedBus::default(),
            nodes: nodes(options)?,
            displays: Vec::new(),
            objection: None,
            seed: options.seed.unwrap_or_else(|| fastrand::u32(..).into()),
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
                    board.displays.push(Wired { display, chips });
                }
                Err(error) => board.objection = Some(error),
            }
        }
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

    /// Saves all displays in one picture, in the first half of any blink.
    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        let mut all = lcd_glass::Glass::default();
        let mut columns = Vec::new();

        for (wired, glass) in self.displays.iter().zip(self.glasses()) {
            let mut wiring = wired.wiring(&glass);
            let digits = wiring.lines.iter_mut().flat_map(|line| &mut line.digits);
            let segments = digits.flat_map(|digit| &mut digit.segments);
            let icons = wiring.icons.iter_mut().map(|icon| &mut icon.element);
            let bars = wiring
                .bar_graphs
                .iter_mut()
                .flat_map(|bar| &mut bar.elements);

            for element in segments
                .map(|(_, element)| element)
                .chain(icons)
                .chain(bars)
            {
                element.column += columns.len();
            }
            all.lines.extend(wiring.lines);
            all.icons.extend(wiring.icons);
            all.bar_graphs.extend(wiring.bar_graphs);
            columns.extend(&glass.phases[0]);
        }
        Picture::new(&all, |element| is_lit(&columns, element)).save(path)
    }
}

/// Looks an element up in a picture of one byte a column.
pub(crate) fn is_lit(columns: &[u8], element: Element) -> bool {
    (columns[element.column] >> element.backplane) & 1 != 0
}

fn nodes(options: &Options) -> Result<Vec<Node>> {
    let part = options.part.unwrap_or_default();
    let mut nodes = match &options.glass {
        Some(path) => lcd_glass::load_nodes(path, part)?,
        None => {
            let mut node = Node::new(format!("lcd@{:x}", part.address()));
            node.set_cells("reg", [part.address().into()]);
            vec![node]
        }
    };

    if options.part.is_some() || options.glass.is_none() {
        for node in &mut nodes {
            node.set_strings("compatible", [part.compatible().as_str()]);
        }
    }
    Ok(nodes)
}

fn add_chips(bus: &mut Bus, display: &Display, seed: u64) -> Vec<ChipId> {
    let part = display.part;

    if display.no_ack {
        // A board without SDAACK needs an adapter that can do this, and virtio cannot ask for it.
        bus.set_ignore_nak(true);
    }
    let add = |(address, subaddress)| {
        // The 8-bit form of the chips' address is a mistake, and has to fail as on a board. Any
        // other address is taken to come from a translator.
        let is_doubled = [2 * part.address(), 2 * part.address() + 2].contains(&address);
        let address = if is_doubled { address / 2 } else { address };
        bus.add(ChipConfig {
            subaddress,
            seed,
            acks: !display.no_ack,
            ..ChipConfig::new(part, address)
        })
    };
    display.chips().map(add).collect()
}
