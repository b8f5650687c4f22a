// SPDX-License-Identifier: GPL-2.0

//! From a glass to device-tree source.

use crate::options::{Board, Options};
use lcd_glass::{Digit, Element, Glass, Icon, Node};

const HEADER: &str = "// Made by glass2dts from a table of the panel's pins.\n";

/// The display's node with only what says which chips it has.
pub(crate) fn chips(options: &Options) -> Node {
    let mut node = Node::new(format!("lcd@{:x}", options.address[0]));
    node.set_strings("compatible", [options.part.compatible().as_str()]);
    node.set_cells("reg", options.address.iter().copied());
    node.set_cells("nxp,subaddresses", options.subaddresses.iter().copied());
    node
}

/// The display's whole node.
pub(crate) fn node(glass: &Glass, backplanes: usize, options: &Options) -> Node {
    let mut node = chips(options);
    node.set_cells("nxp,backplanes", [backplanes]);
    node.set_cells("nxp,bias-divider", [options.bias as usize]);
    if let Some(label) = &options.label {
        node.set_strings("label", [label.as_str()]);
    }

    for (number, line) in glass.lines.iter().enumerate() {
        let digits = line.digits.iter().enumerate().map(digit);
        let name = format!("line-{number}");
        node.children.push(container(&name, 1, digits));
    }
    if !glass.icons.is_empty() {
        let leds = glass.icons.iter().map(led);
        node.children.push(container("leds", 2, leds));
    }
    node
}

fn container(name: &str, address_cells: usize, children: impl Iterator<Item = Node>) -> Node {
    let mut node = Node::new(name);
    node.set_cells("#address-cells", [address_cells]);
    node.set_cells("#size-cells", [0]);
    node.children.extend(children);
    node
}

fn digit((place, digit): (usize, &Digit)) -> Node {
    let segments = || digit.segments.iter();
    let mut node = Node::new(format!("digit@{place:x}"));
    node.set_cells("reg", [place]);
    node.set_strings("segment-names", segments().map(|(s, _)| s.name()));
    node.set_cells(
        "segments",
        segments().flat_map(|(_, e)| [e.column, e.backplane]),
    );
    node
}

fn led(icon: &Icon) -> Node {
    let Element { column, backplane } = icon.element;
    let mut node = Node::new(format!("led@{column:x},{backplane}"));
    node.set_cells("reg", [column, backplane]);
    node.set_strings("label", [icon.name.as_str()]);
    node
}

/// The file that the user asked for.
pub(crate) fn source(node: &Node, options: &Options, report: &mut Vec<String>) -> String {
    if options.wants_contents() {
        let mut contents = node.clone();
        let is_the_includers = |name: &str| name == "compatible" || name == "reg";
        contents.properties.retain(|(n, _)| !is_the_includers(n));
        return format!("{HEADER}\n{}", contents.contents_dts(0));
    }

    for address in options.address.iter().filter(|a| matches!(a, 0x70 | 0x72)) {
        report.push(format!(
            "warning: {address:#x} is the 8-bit form of {:#x}, which is likely the address meant",
            address / 2
        ));
    }
    let opening = match options.board {
        Some(board) => board_opening(board).into(),
        None => {
            let bus = options.bus.as_deref().unwrap_or_else(|| {
                report.push("bus: i2c1, as there is no --board or --bus".into());
                "i2c1"
            });
            bus_opening(bus)
        }
    };
    format!("{HEADER}{opening}{}}};\n", node.dts(1))
}

/// A shipped overlay from its second line up to its display.
fn board_opening(board: Board) -> &'static str {
    let overlay = match board {
        Board::Rpi4 => include_str!("../../../dts/rpi-4.dtso"),
        Board::Rpi5 => include_str!("../../../dts/rpi-5.dtso"),
        Board::BeagleboneBlack => include_str!("../../../dts/beaglebone-black.dtso"),
    };
    let found = regex!(r"(?s)\n(.*\n)\tlcd@38 \{").captures(overlay);
    let opening = found.and_then(|found| found.get(1));
    opening.expect("the overlay has a display").as_str()
}

fn bus_opening(bus: &str) -> String {
    let target = match bus.starts_with('/') {
        true => format!("{{{bus}}}"),
        false => bus.into(),
    };
    let mut node = container("", 1, std::iter::empty());
    node.set_strings("status", ["okay"]);
    let properties = node.contents_dts(1);
    format!("\n/dts-v1/;\n/plugin/;\n\n&{target} {{\n{properties}\n")
}
