// SPDX-License-Identifier: GPL-2.0

//! The files that a guest is made of. `make test-images` builds them.
//!
//! `GUEST_IMAGES=$PWD/build/stock-full` picks those for Debian's kernel.

use std::{
    env,
    path::{Path, PathBuf},
};

/// The top of the source tree.
pub fn top() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(3).expect("the package has moved")
}

/// The folder that the others are in, unless their own variable is set: `$GUEST_IMAGES`.
pub fn images() -> PathBuf {
    env::var_os("GUEST_IMAGES").map_or_else(|| top().join("build"), PathBuf::from)
}

fn built(variable: &str, default: &str) -> PathBuf {
    env::var_os(variable).map_or_else(|| images().join(default), PathBuf::from)
}

/// The kernel: `$GUEST_KERNEL`.
pub fn kernel() -> PathBuf {
    built("GUEST_KERNEL", "Image")
}

/// BusyBox: `$GUEST_BUSYBOX`.
pub fn busybox() -> PathBuf {
    built("GUEST_BUSYBOX", "busybox")
}

/// The driver: `$GUEST_DRIVER`.
pub fn driver() -> PathBuf {
    built("GUEST_DRIVER", "pcf85176.ko")
}

/// The driver with its KUnit suites: `$GUEST_KUNIT`.
pub fn kunit() -> PathBuf {
    built("GUEST_KUNIT", "test/pcf85176-kunit.ko")
}

/// The tests' own module: `$GUEST_TESTBED`.
pub fn testbed() -> PathBuf {
    built("GUEST_TESTBED", "test/testbed.ko")
}

/// The kernel's SMBus-only adapter: `$GUEST_I2C_STUB`.
pub fn i2c_stub() -> PathBuf {
    built("GUEST_I2C_STUB", "test/i2c-stub.ko")
}

/// Where `#include` in a device tree looks: `dts/`, and the headers of `$KERNEL_SOURCE`.
pub fn include_dirs() -> Vec<PathBuf> {
    let kernel = env::var_os("KERNEL_SOURCE").map(|source| Path::new(&source).join("include"));
    [top().join("dts")].into_iter().chain(kernel).collect()
}
