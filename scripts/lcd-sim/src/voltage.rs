// SPDX-License-Identifier: GPL-2.0

//! The voltage setting of Holtek's parts, which also decides what their shared pin does.

use std::fmt;

use crate::SharedPin;

/// The value of the voltage command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Voltage {
    /// Bit DE: the shared pin is a segment output, not VLCD.
    pub segment: bool,
    /// Bit VE: the chip makes the drive voltage.
    pub regulated: bool,
    /// 0 to 15. Each step lowers a regulated voltage.
    pub step: u8,
}

impl Default for Voltage {
    /// As after power-on.
    fn default() -> Self {
        Self {
            segment: true,
            regulated: true,
            step: 0,
        }
    }
}

impl Voltage {
    /// Whether a board with this wiring comes to no harm.
    pub(crate) fn suits(self, pin: SharedPin) -> bool {
        match (self.segment, self.regulated) {
            (true, _) => matches!(pin, SharedPin::Segment | SharedPin::Open),
            (false, true) => pin == SharedPin::Open,
            (false, false) if self.step == 0 => pin == SharedPin::Vdd,
            (false, false) => pin == SharedPin::Resistor,
        }
    }

    /// 0 to 15, the highest voltage last, if the chip regulates it.
    pub(crate) fn contrast(self) -> Option<u8> {
        self.regulated.then_some(15 - self.step)
    }
}

impl fmt::Display for Voltage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (de, ve) = (u8::from(self.segment), u8::from(self.regulated));
        write!(f, "DE {de} VE {ve} step {}", self.step)
    }
}
