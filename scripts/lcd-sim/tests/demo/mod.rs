// SPDX-License-Identifier: GPL-2.0

//! Runs `scripts/run/demo` from a test.

use std::{
    ffi::OsStr,
    path::Path,
    process::{Command, Stdio},
};

pub(crate) const TOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// A command under which the demo takes the simulator that was built for these tests.
pub(crate) fn command(program: impl AsRef<OsStr>) -> Command {
    let simulator = Path::new(env!("CARGO_BIN_EXE_lcd-sim"));
    let mut command = Command::new(program);

    // Bash takes this for a function. The real cargo would build again, with other features.
    command.env("BASH_FUNC_cargo%%", "() { :; }");
    command.env("CARGO_TARGET_DIR", simulator.ancestors().nth(2).unwrap());
    command.env_remove("GLASS").env_remove("PART");
    command.current_dir(TOP).stdin(Stdio::null());
    command
}

/// What a command prints. It has to succeed.
#[track_caller]
pub(crate) fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [text, errors] = [&output.stdout, &output.stderr].map(|b| String::from_utf8_lossy(b));
    assert!(output.status.success(), "{text}{errors}");
    text.into()
}
