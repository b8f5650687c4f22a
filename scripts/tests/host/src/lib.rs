// SPDX-License-Identifier: GPL-2.0

//! The driver's `lcd` module, built for the host so that it can be tested, fuzzed and timed.

#[path = "../../../../drivers/auxdisplay/pcf85176"]
mod driver {
    // Some of it is only used by the rest of the driver.
    #[allow(dead_code, unused_imports)]
    pub(crate) mod lcd;
}

mod board;
pub mod fuzz;
mod heap;
#[cfg(test)]
mod tests;
pub mod timing;

use driver::lcd;
