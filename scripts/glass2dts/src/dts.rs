// SPDX-License-Identifier: GPL-2.0

//! From a glass to device-tree source.

use crate::options::{Board, Options};
use lcd_glass::{Digit, Element, Glass, Node, SharedPin};

const HEADER: &str = "// Made by glass2dts from a table of the panel's pins.\n";

/// The display's node with only what says which chips it has.
pub(crate) fn chips(options: &Options) -> Node {
    let addresses = options.addresses();
    let mut node = Node::new(format!("lcd@{:x}", addresses[0]));
    node.set_strings("compatible", [options.part.compatible().as_str()]);
    node.set_cells("reg", addresses);
    node.set_cells("nxp,subaddresses", options.subaddresses.iter().copied());
    if !options.columns.is_empty() {
        node.set_cells("nxp,columns", options.columns.iter().copied());
    }
    if let Some(pin) = options.shared_pin() {
        node.set_strings(SharedPin::PROPERTY, [pin.name()]);
    }
    node
}

/// The display's whole node.
pub(crate) fn node(glass: &Glass, backplanes: usize, options: &Options) -> Node {
    let mut node = chips(options);
    node.set_cells("nxp,backplanes", [backplanes]);
    node.set_cells("nxp,bias-divider", [options.bias as usize]);
    if let Some(label) = &options.label {
        node.set_strings("label", [label.as_str()]);
        if has_prefix(options) {
            node.set_strings("nxp,led-prefix", [label.as_str()]);
        }
    }

    for (number, line) in glass.lines.iter().enumerate() {
        let digits = line.digits.iter().enumerate().map(digit);
        let name = format!("line-{number}");
        node.children.push(container(&name, 1, digits));
    }
    let (icons, bars) = (glass.icons.iter(), glass.bar_graphs.iter());
    let icons = icons.map(|icon| led(&icon.name, &[icon.element], options));
    let leds = icons.chain(bars.map(|bar| led(&bar.name, &bar.elements, options)));
    let leds = (!glass.icons.is_empty()).then(|| container("leds", 2, leds));
    node.children.extend(leds);
    node
}

/// Whether the LEDs are named by `nxp,led-prefix`, which the file that includes a panel or the
/// firmware's `label` parameter can change. The names are the same either way.
fn has_prefix(options: &Options) -> bool {
    options.board == Some(Board::RaspberrypiOs)
        || (options.wants_contents() && options.label.is_none())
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
    let elements = segments().flat_map(|(_, e)| [e.column, e.backplane]);
    node.set_cells("segments", elements);
    node
}

fn led(name: &str, elements: &[Element], options: &Options) -> Node {
    let Element { column, backplane } = elements[0];
    let mut node = Node::new(format!("led@{column:x},{backplane}"));
    if elements.len() > 1 {
        // The first bar is an LED too, and has the plain unit address.
        node.name += &format!(",{:x}", elements.len());
    }
    node.set_cells("reg", elements.iter().flat_map(|e| [e.column, e.backplane]));
    match name.strip_prefix(&options.led_name("")) {
        Some(icon) if has_prefix(options) => {
            node.set_strings("nxp,icon-name", [icon]);
        }
        _ => node.set_strings("label", [name]),
    }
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

    for address in options.addresses() {
        if let (0x70 | 0x72, meant) = (address, address / 2) {
            let cause = format!("is the 8-bit form of {meant:#x}, which is likely meant");
            report.push(format!("warning: {address:#x} {cause}"));
        }
    }
    let opening = match options.board {
        Some(Board::Rpi4) => opening_of(include_str!("../../../dts/rpi-4.dtso")),
        Some(Board::Rpi5) => opening_of(include_str!("../../../dts/rpi-5.dtso")),
        Some(Board::BeagleboneBlack) => {
            opening_of(include_str!("../../../dts/beaglebone-black.dtso"))
        }
        Some(Board::RaspberrypiOs) => {
            let (opening, display) = (bus_opening("i2c_arm"), node.dts(1));
            let (display, parameters) = (display.trim_start(), parameters());
            return format!("{HEADER}{opening}\tlcd: {display}}};\n{parameters}");
        }
        None => {
            let bus = options.bus.as_deref().unwrap_or_else(|| {
                report.push("bus: i2c1, as no board and no bus is given".into());
                "i2c1"
            });
            bus_opening(bus)
        }
    };
    format!("{HEADER}{opening}{}}};\n", node.dts(1))
}

/// A shipped overlay from its second line up to its display.
fn opening_of(overlay: &str) -> String {
    let found = regex!(r"(?s)\n(.*\n)\tlcd@38 \{").captures(overlay);
    let opening = found.and_then(|found| found.get(1));
    opening.expect("the overlay has a display").as_str().into()
}

/// What the firmware of Raspberry Pi OS lets `config.txt` set: the end of the shipped overlays
/// that have a panel, in a form that needs no preprocessor.
fn parameters() -> String {
    let shipped = include_str!("../../../dts/raspberrypi/display.dtsi");
    let root = shipped.find("\n/ {").expect("the overlay has parameters");
    let for_the_preprocessor = regex!(r"(?s)#ifndef PANEL.*?#endif\n|\\\n");
    for_the_preprocessor
        .replace_all(&shipped[root..], "")
        .into()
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
