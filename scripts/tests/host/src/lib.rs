// SPDX-License-Identifier: GPL-2.0

//! The driver's `lcd` module, built for the host so that it can be proved, fuzzed and timed.

#[path = "../../../../drivers/auxdisplay/pcf85176"]
mod driver {
    // Some of it is only used by the rest of the driver.
    #[allow(dead_code, unused_imports)]
    pub(crate) mod lcd;
}

pub mod fuzz;
mod heap;
#[cfg(test)]
mod proofs;
mod rig;
pub mod timing;

use driver::lcd;
