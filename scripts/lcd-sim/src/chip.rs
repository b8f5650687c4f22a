// SPDX-License-Identifier: GPL-2.0

//! One controller: its registers and RAM. [`power`] has its supply, [`receive`] its side of the
//! bus, and [`store`] the orders in which it fills its RAM.

mod power;
mod receive;
mod store;

use std::time::Instant;

use crate::{Glass, Mode, Part, Registers, SharedPin};
use power::Owed;
pub(crate) use receive::Reception;

/// How a chip is wired, and how it behaves where its data sheet leaves room.
#[derive(Clone, Debug)]
pub struct ChipConfig {
    pub part: Part,
    pub address: u8,
    /// The level of pins A2 to A0.
    pub subaddress: u8,
    /// Decides everything that is undefined.
    pub seed: u64,
    /// A PCE part acknowledges data beyond its last column.
    pub acks_overrun: bool,
    /// After the highest subaddress, the counter goes on to 0. Otherwise it selects no chip.
    pub counter_wraps: bool,
    /// A part that is not known to run on drops what passes its last column, and stays selected.
    /// Otherwise its counter moves on as the PCF85176's does.
    pub discards_overflow: bool,
    /// SDAACK is wired. Without it the chip works, but never acknowledges.
    pub acks: bool,
    /// Power-on gives every register its reset value, though the data sheet does not promise it.
    pub resets_itself: bool,
    /// An external clock is wired. Only the parts that select it by a command care.
    pub clock: bool,
    /// What is on the pin that can be VLCD, if the part has one.
    pub shared_pin: SharedPin,
}

impl ChipConfig {
    /// A chip with subaddress 0 that is as awkward as its data sheet allows.
    pub fn new(part: Part, address: u8) -> Self {
        Self {
            part,
            address,
            subaddress: 0,
            seed: 0,
            acks_overrun: false,
            counter_wraps: false,
            discards_overflow: false,
            acks: true,
            resets_itself: false,
            clock: false,
            shared_pin: SharedPin::Segment,
        }
    }

    /// Sets the subaddress.
    pub fn subaddress(self, subaddress: u8) -> Self {
        Self { subaddress, ..self }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// The model of one controller.
#[derive(Clone, Debug)]
pub struct Chip {
    config: ChipConfig,
    random: fastrand::Rng,
    powered: bool,
    /// When the supply came on, if the master had a way to know.
    powered_at: Option<Instant>,
    /// Deaf since power-on: a PCE part until a message to address 0, Rohm's until any STOP.
    wedged: bool,
    registers: Registers,
    owed: Option<Owed>,
    /// An unseen reset may have changed what a pointer means, and the master has not set that again.
    dipped: bool,
    /// The subaddress counter got its value by an overflow of the pointer.
    ran_on: bool,
    ram: Vec<u8>,
    /// The bits of `ram` that the master has to write before it shows them.
    garbage: Vec<u8>,
}

impl Chip {
    /// A chip that was switched on a while ago, and has seen no traffic.
    pub(crate) fn new(config: ChipConfig) -> Self {
        assert!(
            config.subaddress < config.part.subaddresses(),
            "a {} cannot have subaddress {}",
            config.part,
            config.subaddress
        );

        let place = (u64::from(config.address) << 56) | (u64::from(config.subaddress) << 48);
        let columns = config.part.columns();
        let mut chip = Self {
            random: fastrand::Rng::with_seed(config.seed ^ place),
            config,
            powered: false,
            powered_at: None,
            wedged: false,
            registers: Registers::default(),
            owed: None,
            dipped: false,
            ran_on: false,
            ram: vec![0; columns],
            garbage: vec![0; columns],
        };
        chip.power_on();
        chip.powered_at = None;
        chip
    }

    /// How the chip is wired.
    pub fn config(&self) -> &ChipConfig {
        &self.config
    }

    /// What the chip shows.
    pub fn glass(&self) -> Glass {
        Glass::new(&self.config, &self.registers, &self.ram)
    }

    /// The RAM: a byte a column, bit n for row n.
    pub fn ram(&self) -> &[u8] {
        &self.ram
    }

    /// Presets the whole RAM, as if the master had written it.
    pub fn set_ram(&mut self, ram: &[u8]) {
        assert_eq!(ram.len(), self.ram.len(), "wrong number of columns");
        self.ram = ram.iter().map(|column| column & self.rows()).collect();
        self.garbage.fill(0);
    }

    /// The registers.
    pub fn registers(&self) -> Registers {
        self.registers
    }

    /// Presets the registers, as if the master had woken the chip and written them.
    pub fn set_registers(&mut self, registers: Registers) {
        assert!(registers.pointer < self.ram.len(), "pointer out of range");
        self.registers = registers;
        self.owed = None;
        self.ran_on = false;
        self.wedged = false;
    }

    /// The columns that the present mode has.
    fn columns(&self) -> usize {
        let backplanes = self.registers.mode.backplanes();
        self.config.part.columns_in(backplanes)
    }

    /// The bits of a RAM column: four, and eight in 1:8 mode.
    fn rows(&self) -> u8 {
        self.registers.mode.full_column() | Mode::Mux4.full_column()
    }

    /// Whether the master has put RAM on the glass that it never wrote.
    fn shows_garbage(&self) -> bool {
        !matches!(self.owed, Some(Owed::ModeSet | Owed::Reset))
            && !self.registers.all_lit
            && self.garbage.iter().any(|&column| column != 0)
            && !Glass::new(&self.config, &self.registers, &self.garbage).is_blank()
    }
}
