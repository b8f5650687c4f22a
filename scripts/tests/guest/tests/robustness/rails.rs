// SPDX-License-Identifier: GPL-2.0

//! A clock and two supplies for each display, made by `testbed/rail.c`. VDD powers the chips.

use guest_tests::{Display, Guest, Lcd};
use lcd_sim::{Bus, ChipId, Message, Snapshot};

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

pub(crate) const UP: [Event; 4] = [On(Vdd), On(Vlcd), On(Clock), Traffic];
pub(crate) const DOWN: [Event; 4] = [Traffic, Off(Clock), Off(Vlcd), Off(Vdd)];
/// Glass that could not be blanked keeps its clock until it has lost a supply.
pub(crate) const CUT: [Event; 3] = [Off(Vlcd), Off(Clock), Off(Vdd)];

impl Rail {
    pub(crate) const ALL: [Self; 3] = [Clock, Vdd, Vlcd];

    /// The address of its switch.
    pub(crate) fn address(self, lcd: &Lcd) -> u8 {
        0x10 + 3 * (lcd.chip.address - 0x38) + self as u8
    }

    pub(crate) fn phandle(self, lcd: &Lcd) -> String {
        format!("<&rail{:x}>", self.address(lcd))
    }

    pub(crate) fn node(self, lcd: &Lcd, properties: &str) -> String {
        let address = self.address(lcd);
        format!(
            "rail{address:x}: {}",
            self.switch(lcd, &self.output(properties))
        )
    }

    /// As [`Self::node`], for a supplier on the bus `testbed`.
    pub(crate) fn node_on_another_bus(self, lcd: &Lcd) -> String {
        let (address, output) = (self.address(lcd), self.output(""));
        self.switch(lcd, &format!("rail{address:x}: output {{ {output} }};"))
    }

    fn switch(self, lcd: &Lcd, body: &str) -> String {
        let address = self.address(lcd);
        format!(r#"rail@{address:x} {{ compatible = "testbed,rail"; reg = <{address}>; {body} }};"#)
    }

    fn output(self, properties: &str) -> String {
        match self {
            Clock => format!("#clock-cells = <0>; {properties}"),
            Vdd | Vlcd => properties.into(),
        }
    }

    /// The name of its I2C device, which is also that of its clock or regulator.
    pub(crate) fn name(self, lcd: &Lcd) -> String {
        format!("0-{:04x}", self.address(lcd))
    }

    /// How often the kernel counts it as enabled.
    pub(crate) fn users(self, guest: &Guest, lcd: &Lcd) -> String {
        let name = self.name(lcd);
        guest.read(&match self {
            Clock => format!("/sys/kernel/debug/clk/{name}/clk_enable_count"),
            _ => format!("/sys/kernel/debug/regulator/{name}-{name}/use_count"),
        })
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
    dts_with(lcds, |_, _| String::new())
}

/// As [`dts`], with more properties for each rail.
pub(crate) fn dts_with(lcds: &[Lcd], properties: impl Fn(&Lcd, Rail) -> String) -> String {
    let nodes = lcds.iter().map(|lcd| {
        let rails = Rail::ALL.map(|rail| rail.node(lcd, &properties(lcd, rail)));
        rails.concat() + &supplied(lcd).node()
    });
    format!("&i2c {{ {} }};", String::from_iter(nodes))
}

/// A display that refers to its rails.
pub(crate) fn supplied(lcd: &Lcd) -> Lcd {
    let [clock, vdd, vlcd] = Rail::ALL.map(|rail| rail.phandle(lcd));
    let supplies = format!("clocks = {clock}; vdd-supply = {vdd}; vlcd-supply = {vlcd};");
    lcd.clone().property(&supplies)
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

/// The driver itself has to blank the glass, while there is still power.
pub(crate) fn assert_blanked_first(
    record: &(Vec<Message>, Vec<Snapshot>),
    lcd: &Lcd,
    display: &Display,
) {
    let (log, history) = record;
    let off = log.iter().find(|m| event(m, lcd) == Some(Off(Clock)));
    let off = off.expect("the clock stayed on").time;
    let before = history.iter().rfind(|snapshot| snapshot.time < off);
    assert!(!before.unwrap().glass(&display.chips).enabled);
}
