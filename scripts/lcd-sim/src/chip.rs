// SPDX-License-Identifier: GPL-2.0

//! One controller: its power, registers and RAM. [`receive`] has its side of the bus.

mod receive;

use std::time::Instant;

use crate::{Bias, Blink, Glass, Mode, Part, Registers};
pub(crate) use receive::Reception;

/// The four rows of a RAM column.
const ROWS: u8 = 0x0f;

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
    /// A part with no reset is deaf from power-on until it sees a message to address 0.
    wedged: bool,
    registers: Registers,
    /// Mode-set's fields still hold whatever they woke up with.
    mode_undefined: bool,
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
            mode_undefined: false,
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
        Glass::new(&self.registers, &self.ram)
    }

    /// The RAM: a byte a column, bit n for row n.
    pub fn ram(&self) -> &[u8] {
        &self.ram
    }

    /// Presets the whole RAM, as if the master had written it.
    pub fn set_ram(&mut self, ram: &[u8]) {
        assert_eq!(ram.len(), self.ram.len(), "wrong number of columns");
        self.ram = ram.iter().map(|column| column & ROWS).collect();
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
        self.mode_undefined = false;
        self.ran_on = false;
        self.wedged = false;
    }

    /// Removes the supply: the glass goes blank and the chip leaves the bus.
    pub fn power_off(&mut self) {
        self.powered = false;
        self.registers = Registers::default();
    }

    /// Applies the supply, unless it is on. The master is held to the start-up rules.
    pub fn power_on(&mut self) {
        if self.powered {
            return;
        }
        self.reset();
        self.powered_at = Some(Instant::now());
        self.mode_undefined = !self.config.part.has_reset();
        self.garbage.fill(ROWS);
    }

    /// A dip of the supply that the master cannot know of. The chip is as after power-on, but
    /// the master is not blamed for skipping the start-up.
    pub fn reset(&mut self) {
        let part = self.config.part;

        self.powered = true;
        self.powered_at = None;
        self.wedged = !part.has_reset();
        self.mode_undefined = false;
        self.ran_on = false;
        self.garbage.fill(0);
        self.ram.fill_with(|| self.random.u8(..=ROWS));
        self.registers = if part.has_reset() {
            Registers {
                enabled: !part.starts_dark() && self.random.bool(),
                ..Registers::default()
            }
        } else {
            self.random_registers()
        };
    }

    fn random_registers(&mut self) -> Registers {
        let blinks = self.config.part.has_blink();
        let random = &mut self.random;

        Registers {
            mode: Mode::ALL[usize::from(random.u8(..4))],
            bias: [Bias::Third, Bias::Half][usize::from(random.bool())],
            enabled: random.bool(),
            blink: Blink::ALL[usize::from(if blinks { random.u8(..4) } else { 0 })],
            alternate: blinks && random.bool(),
            input_bank: random.bool(),
            output_bank: random.bool(),
            pointer: random.u8(..self.ram.len() as u8).into(),
            counter: random.u8(..8),
        }
    }

    /// Whether the master has put RAM on the glass that it never wrote.
    fn shows_garbage(&self) -> bool {
        !self.mode_undefined
            && self.garbage.iter().any(|&column| column != 0)
            && !Glass::new(&self.registers, &self.garbage).is_blank()
    }
}
