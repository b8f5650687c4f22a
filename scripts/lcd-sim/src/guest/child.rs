// SPDX-License-Identifier: GPL-2.0

//! Child processes that cannot outlive this one.

use std::{
    io,
    process::{Child, Command},
    sync::{mpsc, LazyLock},
    thread,
};

use anyhow::{Context, Result};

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
