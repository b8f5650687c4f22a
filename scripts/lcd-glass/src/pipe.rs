// SPDX-License-Identifier: GPL-2.0

//! Passes bytes through a short-lived tool, such as `cpp` or `dtc`.

use std::{
    io::Write,
    process::{Command, Stdio},
    thread,
};

use anyhow::{ensure, Context, Result};

/// Runs a command on some input, and returns its output. An error has the tool's own complaint.
pub fn pipe_through(command: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let program = command.get_program().to_string_lossy().into_owned();
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .with_context(|| format!("cannot run {program}"))?;
    let mut stdin = child.stdin.take().expect("the input is piped");
    let output = thread::scope(|scope| {
        // If the command stops reading, its exit status tells why.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output()
    })?;

    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program}: {}", complaint.trim());
    Ok(output.stdout)
}
