// SPDX-License-Identifier: GPL-2.0

//! Child processes that cannot outlive this one.

use std::{
    io::{self, Write},
    process::{Child, Command, Stdio},
    sync::{mpsc, LazyLock},
    thread,
};

use anyhow::{ensure, Context, Result};

/// A command whose process the kernel kills when its parent dies. Start it with [`spawn`].
pub(super) fn command(program: &str) -> Command {
    let mut command = Command::new("setpriv");
    command.args(["--pdeathsig", "KILL", program]);
    command
}

/// Starts a command from a thread that never ends: to the kernel, the parent is the thread.
pub(super) fn spawn(command: Command) -> Result<Child> {
    type Job = (Command, mpsc::Sender<io::Result<Child>>);

    static PARENT: LazyLock<mpsc::Sender<Job>> = LazyLock::new(|| {
        let (sender, jobs) = mpsc::channel::<Job>();
        thread::spawn(move || {
            for (mut command, reply) in jobs {
                let _ = reply.send(command.spawn());
            }
        });
        sender
    });

    let (reply, child) = mpsc::channel();
    PARENT.send((command, reply))?;
    child.recv()?.context("cannot run setpriv")
}

/// Runs a short-lived tool on some input, and returns its output.
pub fn filter(command: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let program = command.get_program().to_string_lossy().into_owned();
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .with_context(|| format!("cannot run {program}"))?;

    let mut stdin = child.stdin.take().context("no pipe")?;
    let output = thread::scope(|scope| {
        // A tool that stops reading says why in its status.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output()
    })?;
    ensure!(
        output.status.success(),
        "{program} failed: {}",
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(output.stdout)
}
