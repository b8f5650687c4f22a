// SPDX-License-Identifier: GPL-2.0

//! Just enough of a MAX6959 for the kernel's driver, which serves as a reference for text.

const REGISTERS: usize = 0x80;
const CONFIGURATION: usize = 0x04;
const DIGIT_0: usize = 0x20;

/// A four-digit LED controller: a file of registers with a pointer that moves on by itself.
#[derive(Clone, Debug)]
pub struct Max6959 {
    registers: [u8; REGISTERS],
    pointer: usize,
}

impl Max6959 {
    pub(crate) fn new() -> Self {
        Self {
            registers: [0; REGISTERS],
            pointer: 0,
        }
    }

    /// Whether the chip is out of shutdown.
    pub fn is_enabled(&self) -> bool {
        self.registers[CONFIGURATION] & 1 != 0
    }

    /// The segments of each digit, from bit 0 for `a` to bit 6 for `g`.
    pub fn digits(&self) -> [u8; 4] {
        std::array::from_fn(|digit| self.registers[DIGIT_0 + digit].reverse_bits() >> 1)
    }

    /// Takes the byte at `index` of a message.
    pub(crate) fn receive(&mut self, index: usize, byte: u8) {
        if index == 0 {
            self.pointer = usize::from(byte) % REGISTERS;
        } else {
            *self.next_register() = byte;
        }
    }

    pub(crate) fn next_register(&mut self) -> &mut u8 {
        let register = self.pointer;
        self.pointer = (register + 1).min(REGISTERS - 1);
        &mut self.registers[register]
    }
}
