// SPDX-License-Identifier: GPL-2.0

//! The chip and bus models against the data sheets, in literal bytes.

mod bus;
mod commands;
mod holtek;
mod mixed;
mod notation;
mod other_drivers;
mod other_sets_drivers;
mod power;
mod ram;
mod register_map;
mod rohm;
mod violations;

use lcd_sim::{Bus, ChipConfig, ChipId, Part, Registers, Rule};

const ADDRESS: u8 = 0x38;

/// Adds a chip that is awake, with its registers reset and its RAM clear.
fn add_clean(bus: &mut Bus, config: ChipConfig) -> ChipId {
    let columns = config.part.columns();
    let id = bus.add(config);
    bus.chip_mut(id).set_ram(&vec![0; columns]);
    bus.chip_mut(id).set_registers(Registers::default());
    id
}

/// A bus with a clean chip at each subaddress.
fn cascade<const N: usize>(part: Part, subaddresses: [u8; N]) -> (Bus, [ChipId; N]) {
    let mut bus = Bus::new();
    let config = |subaddress| ChipConfig::new(part, ADDRESS).subaddress(subaddress);
    let chips = subaddresses.map(|subaddress| add_clean(&mut bus, config(subaddress)));
    (bus, chips)
}

/// A bus with one clean chip.
fn single(part: Part) -> (Bus, ChipId) {
    let (bus, [chip]) = cascade(part, [0]);
    (bus, chip)
}

/// Sends a message that has to be acknowledged and lawful.
#[track_caller]
fn send(bus: &mut Bus, bytes: &[u8]) {
    assert!(bus.write(ADDRESS, bytes), "{bytes:02x?} not acknowledged");
    assert_eq!(bus.violations(), []);
}

/// The rules that a message breaks.
fn broken(bus: &mut Bus, bytes: &[u8]) -> Vec<Rule> {
    bus.write(ADDRESS, bytes);
    bus.take_violations().iter().map(|v| v.rule).collect()
}
