// SPDX-License-Identifier: GPL-2.0

//! Any device tree: it gives a display that can be used, or exactly one complaint.

use std::{cell::Cell, ffi::CStr, fmt, rc::Rc};

use lcd_sim::Part as Model;

use super::{display::Display, Input};
use crate::{
    board::{row, NO_LIMIT},
    lcd::{
        controller::{Controller, Frame},
        glass::description::{Description, Node},
        Error, Result,
    },
};

const PROPERTIES: [&CStr; 17] = [
    c"reg",
    c"segments",
    c"segment-names",
    c"label",
    c"default-state",
    c"default-brightness",
    c"max-brightness",
    c"nxp,icon-name",
    c"nxp,led-prefix",
    c"default-message",
    c"nxp,backplanes",
    c"nxp,bias-divider",
    c"nxp,subaddresses",
    c"nxp,columns",
    c"holtek,shared-pin",
    c"default-contrast",
    c"nxp,refresh-interval-ms",
];

const WORDS: [&str; 17] = [
    "a", "f", "g", "g1", "g2", "m", "dp", "colon", "minus", "on", "vdd", "segment", "..", "leds",
    "line-0", "line-1", "line-2",
];

#[derive(Clone)]
struct Tree {
    name: Vec<u8>,
    /// As a flattened tree has them.
    properties: Vec<(&'static CStr, Vec<u8>)>,
    children: Vec<Tree>,
    complaints: Rc<Cell<usize>>,
}

fn string(input: &mut Input<'_>) -> Vec<u8> {
    match WORDS.get(input.pick(WORDS.len() + 1)) {
        Some(word) => word.as_bytes().to_vec(),
        None => input.some(80).to_vec(),
    }
}

fn property(input: &mut Input<'_>) -> (&'static CStr, Vec<u8>) {
    let name = PROPERTIES[input.pick(PROPERTIES.len())];
    let mut value = Vec::new();

    match (input.pick(3), input.pick(20)) {
        (0, count) => (0..count).for_each(|_| value.extend([0, 0, 0, input.byte()])),
        (1, count) => (0..count).for_each(|_| value.extend(string(input).into_iter().chain([0]))),
        (_, count) => value.extend(input.take(count)),
    }
    (name, value)
}

impl Tree {
    fn new(input: &mut Input<'_>, depth: usize, complaints: &Rc<Cell<usize>>) -> Self {
        Self {
            name: string(input),
            properties: (0..input.pick(6)).map(|_| property(input)).collect(),
            children: (0..if depth < 2 { input.pick(5) } else { 0 })
                .map(|_| Self::new(input, depth + 1, complaints))
                .collect(),
            complaints: complaints.clone(),
        }
    }

    fn value(&self, name: &CStr) -> Result<&[u8]> {
        let property = self.properties.iter().find(|(key, _)| *key == name);

        property.map(|(_, value)| &value[..]).ok_or(Error::Invalid)
    }
}

impl Node for Tree {
    fn name(&self) -> Result<Vec<u8>> {
        Ok(self.name.clone())
    }

    fn children(&self) -> Result<Vec<Self>> {
        Ok(self.children.clone())
    }

    fn has(&self, property: &CStr) -> bool {
        self.value(property).is_ok()
    }

    fn cells(&self, property: &CStr) -> Result<Vec<u32>> {
        let cell = |bytes: &[u8]| {
            bytes
                .try_into()
                .map(u32::from_be_bytes)
                .or(Err(Error::Invalid))
        };

        match self.value(property)? {
            [] => Err(Error::Invalid),
            value => value.chunks(4).map(cell).collect(),
        }
    }

    fn strings(&self, property: &CStr) -> Result<Vec<Vec<u8>>> {
        let value = self
            .value(property)?
            .strip_suffix(&[0])
            .ok_or(Error::Invalid)?;

        Ok(value.split(|&byte| byte == 0).map(<[u8]>::to_vec).collect())
    }

    fn complain(&self, cause: fmt::Arguments<'_>) {
        assert!(
            !cause.to_string().contains(char::is_control),
            "not one line"
        );
        self.complaints.set(self.complaints.get() + 1);
    }
}

/// Fuzzes the reader of glass descriptions.
pub fn description(input: &[u8]) {
    let mut input = Input(input);
    let part = row(Model::ALL[input.pick(Model::ALL.len())]);
    let tree = Tree::new(&mut input, 0, &Rc::default());
    let result = Description::read(&tree, &part);

    assert_eq!(tree.complaints.get(), usize::from(result.is_err()));

    let Ok(Description { setup, leds, .. }) = result else {
        return;
    };
    let (chips, mut display) = (setup.chips, Display::of(setup));
    let mut frame = Frame::new(chips.width()).unwrap();

    // An element with two owners is lit if either asks, so the text leaves every icon lit.
    (0..leds.len()).for_each(|icon| display.scene.set_icon(icon, 1));
    for line in 0..display.scene.line_count() {
        display.write(line, "message", 0, b"\x01.:").unwrap();
    }
    for led in &leds {
        assert_ne!(
            display.read(0, "ram")[led.first.column()] & led.first.mask,
            0
        );
    }

    let _ = display.set("mode", ["1", "2", "3", "4", "8"][input.pick(5)]);
    display.scene.compose(&mut frame);
    for chips in chips.by_address().into_iter().flatten() {
        let mut controller = Controller::new(chips, NO_LIMIT).unwrap();

        controller.flush(&frame, &mut |_| Ok(())).unwrap();
    }
}
