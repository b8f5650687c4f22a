// SPDX-License-Identifier: GPL-2.0

//! A clock and two supplies for each display, made by `testbed/rail.c`. VDD powers the chips.

use guest_tests::{Display, Guest, Lcd};
use lcd_sim::{Bus, ChipId, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rail {
    Clock,
    Vdd,
    Vlcd,
}

/// What happens to a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    On(Rail),
    Off(Rail),
    /// Any number of messages in a row.
    Traffic,
}

use Event::{Off, On, Traffic};
use Rail::{Clock, Vdd, Vlcd};

pub(crate) const UP: [Event; 4] = [On(Clock), On(Vdd), On(Vlcd), Traffic];
pub(crate) const DOWN: [Event; 4] = [Traffic, Off(Vlcd), Off(Vdd), Off(Clock)];

impl Rail {
    pub(crate) const ALL: [Self; 3] = [Clock, Vdd, Vlcd];

    /// The address of its switch.
    pub(crate) fn address(self, lcd: &Lcd) -> u8 {
        0x10 + 3 * (lcd.chip.address - 0x38) + self as u8
    }

    pub(crate) fn phandle(self, lcd: &Lcd) -> String {
        format!("<&rail{:x}>", self.address(lcd))
    }
}

/// Puts chips that have no power yet on a bus, with their switches.
pub(crate) fn add_chips(bus: &mut Bus, lcds: &[Lcd]) -> Vec<Vec<ChipId>> {
    let add = |lcd: &Lcd| {
        let chips = lcd.add_chips(bus);
        chips.iter().for_each(|&id| bus.chip_mut(id).power_off());
        for rail in Rail::ALL {
            bus.add_switch(rail.address(lcd), if rail == Vdd { &chips } else { &[] });
        }
        chips
    };
    lcds.iter().map(add).collect()
}

/// The nodes of displays and of their rails.
pub(crate) fn dts(lcds: &[Lcd]) -> String {
    let mut nodes = String::new();
    for lcd in lcds {
        for rail in Rail::ALL {
            let address = rail.address(lcd);
            let cells = if rail == Clock {
                "#clock-cells = <0>;"
            } else {
                ""
            };
            nodes += &format!(
                "rail{address:x}: rail@{address:x} {{
                    compatible = \"testbed,rail\"; reg = <{address}>; {cells}
                }};"
            );
        }
        let [clock, vdd, vlcd] = Rail::ALL.map(|rail| rail.phandle(lcd));
        let supplies = format!("clocks = {clock}; vdd-supply = {vdd}; vlcd-supply = {vlcd};");
        nodes += &lcd.clone().property(&supplies).node();
    }
    format!("&i2c {{ {nodes} }};")
}

/// Attaches displays and their rails with one overlay.
#[track_caller]
pub(crate) fn attach<'a>(guest: &'a Guest, lcds: &[Lcd]) -> Vec<Display<'a>> {
    let chips = add_chips(&mut guest.bus(), lcds);
    guest.apply_overlay(&dts(lcds));
    guest.displays(lcds, &chips)
}

/// What a message is to a display, if anything.
pub(crate) fn event(message: &Message, lcd: &Lcd) -> Option<Event> {
    let mut rails = Rail::ALL.into_iter();
    match rails.find(|rail| rail.address(lcd) == message.address) {
        Some(rail) if message.bytes == [0] => Some(Off(rail)),
        Some(rail) => Some(On(rail)),
        None => (message.address == lcd.chip.address).then_some(Traffic),
    }
}

/// What a log of the bus tells of a display.
pub(crate) fn events(log: &[Message], lcd: &Lcd) -> Vec<Event> {
    let mut events = Vec::from_iter(log.iter().filter_map(|message| event(message, lcd)));
    events.dedup_by(|a, b| [*a, *b] == [Traffic; 2]);
    events
}
