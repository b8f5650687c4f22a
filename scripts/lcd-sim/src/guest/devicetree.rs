// SPDX-License-Identifier: GPL-2.0

//! The guest's device tree, and overlays for it.

use std::{path::PathBuf, process::Command};

use anyhow::{Context, Result};
use lcd_glass::pipe_through;

use super::{quote, Config};

/// QEMU gives its first virtio device the last transport.
const ADAPTER: &str = r#"
&{/virtio_mmio@a003e00} {
	i2c: i2c {
		compatible = "virtio,device22";
		#address-cells = <1>;
		#size-cells = <0>;
	};
};
"#;

/// Compiles the tree that a guest boots with: QEMU's own, the adapter and [`Config::dts`].
pub fn board(config: &Config) -> Result<Vec<u8>> {
    let dump = tempfile::NamedTempFile::new().context("cannot make a temporary file")?;
    pipe_through(
        Command::new(config.arch.qemu())
            .args(config.board())
            .args(["-machine", &format!("dumpdtb={}", quote(dump.path()))]),
        &[],
    )?;

    let mut source = pipe_through(dtc("dtb", "dts").arg(dump.path()), &[])?;
    source.extend(ADAPTER.bytes());
    source.extend(preprocess(&config.dts, &config.include_dirs)?);
    pipe_through(dtc("dts", "dtb").arg("--symbols"), &source)
}

/// Compiles an overlay, such as `&i2c { ... };`, for a running guest.
///
/// Its labels are its own: the kernel would leak exported ones when the overlay is removed.
pub fn overlay(dts: &str, include_dirs: &[PathBuf]) -> Result<Vec<u8>> {
    let mut source = b"/dts-v1/;\n/plugin/;\n".to_vec();
    source.extend(preprocess(dts, include_dirs)?);
    pipe_through(&mut dtc("dts", "dtb"), &source)
}

fn preprocess(dts: &str, include_dirs: &[PathBuf]) -> Result<Vec<u8>> {
    let mut cpp = Command::new("cpp");
    cpp.args(["-nostdinc", "-undef", "-D__DTS__", "-xassembler-with-cpp"]);
    for directory in include_dirs {
        cpp.arg("-I").arg(directory);
    }
    pipe_through(cpp.arg("-"), dts.as_bytes())
}

fn dtc(from: &str, to: &str) -> Command {
    let mut dtc = Command::new("dtc");
    dtc.args(["--quiet", "--in-format", from, "--out-format", to]);
    dtc
}
