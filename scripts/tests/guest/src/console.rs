// SPDX-License-Identifier: GPL-2.0

//! The serial console, which carries both the shell and the kernel's log.
//!
//! The log stays on the console so that it is there when the guest hangs. A record can land in
//! the middle of the shell's output, but it lands whole and can be told by its form:
//! `<level>[seconds] text`, ended by CR LF, where the raw terminal adds no CR to the shell's lines.

use std::{
    io::{BufRead, BufReader, Write},
    process::{ChildStdin, ChildStdout},
    sync::{mpsc, Arc, Condvar, Mutex, MutexGuard},
    thread,
    time::Duration,
};

/// The command line that gives the log its form.
pub(crate) const CMDLINE: &str =
    "console_msg_format=syslog printk.time=1 printk.devkmsg=on loglevel=7 no_console_suspend";

/// What the guest has printed, and nobody has taken yet.
#[derive(Debug, Default)]
pub(crate) struct Received {
    pub(crate) shell: Vec<u8>,
    pub(crate) log: Vec<String>,
    /// QEMU has gone.
    pub(crate) closed: bool,
}

impl Received {
    fn add(&mut self, line: &[u8]) {
        let record = line.strip_suffix(b"\r\n").and_then(|line| {
            (0..line.len())
                .rev()
                .find_map(|start| Some((start, after_prefix(&line[start..])?)))
        });
        match record {
            Some((start, text)) => {
                self.shell.extend(&line[..start]);
                self.log.push(String::from_utf8_lossy(text).into_owned());
            }
            None => self.shell.extend(line),
        }
    }
}

/// What follows `<level>[seconds] `, if the bytes start with that.
fn after_prefix(bytes: &[u8]) -> Option<&[u8]> {
    fn after_number(bytes: &[u8]) -> Option<&[u8]> {
        let digits = bytes.iter().take_while(|b| b.is_ascii_digit()).count();
        (digits > 0).then(|| &bytes[digits..])
    }

    let time = after_number(bytes.strip_prefix(b"<")?)?.strip_prefix(b">[")?;
    let fraction = after_number(time.trim_ascii_start())?.strip_prefix(b".")?;
    after_number(fraction)?.strip_prefix(b"] ")
}

pub(crate) struct Console {
    input: mpsc::Sender<Vec<u8>>,
    received: Arc<(Mutex<Received>, Condvar)>,
}

impl Console {
    pub(crate) fn new(mut stdin: ChildStdin, stdout: ChildStdout) -> Self {
        // A guest that has stopped reading must not block the test that is to report it.
        let (input, queue) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || queue.iter().try_for_each(|bytes| stdin.write_all(&bytes)));

        let received = Arc::new((Mutex::new(Received::default()), Condvar::new()));
        let shared = received.clone();
        thread::spawn(move || {
            let mut stdout = BufReader::new(stdout);
            let mut open = true;
            while open {
                let mut line = Vec::new();
                open = stdout.read_until(b'\n', &mut line).is_ok_and(|n| n > 0);
                let mut received = shared.0.lock().unwrap();
                received.add(&line);
                received.closed = !open;
                shared.1.notify_all();
            }
        });

        Self { input, received }
    }

    pub(crate) fn send(&self, line: &str) {
        // If QEMU has gone, the wait for the answer says so.
        let _ = self.input.send(format!("{line}\n").into_bytes());
    }

    pub(crate) fn received(&self) -> MutexGuard<'_, Received> {
        self.received.0.lock().unwrap()
    }

    /// Waits until `take` finds what it wants. Gives up when QEMU or the time has gone.
    pub(crate) fn wait<T>(
        &self,
        timeout: Duration,
        mut take: impl FnMut(&mut Received) -> Option<T>,
    ) -> Option<T> {
        let mut found = None;
        let waiting = |received: &mut Received| {
            found = found.take().or_else(|| take(received));
            found.is_none() && !received.closed
        };
        let changed = &self.received.1;
        drop(changed.wait_timeout_while(self.received(), timeout, waiting));
        found
    }
}

#[cfg(test)]
mod tests {
    use super::Received;

    #[test]
    fn records_are_cut_out_of_the_shells_output() {
        let mut received = Received::default();
        received.add(b"12<4>[    1.500000] a <b> c\r\n");
        received.add(b"34\r\n");
        received.add(b"<6>[ 2.000000] from dmesg -r\n");
        assert_eq!(received.log, ["a <b> c"]);
        assert_eq!(received.shell, b"1234\r\n<6>[ 2.000000] from dmesg -r\n");
    }
}
