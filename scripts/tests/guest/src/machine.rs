// SPDX-License-Identifier: GPL-2.0

//! One booted QEMU, and the protocol that its shell is driven by.

use std::{cell::Cell, fs, time::Duration};

use anyhow::{anyhow, ensure, Context, Result};
use lcd_sim::{
    guest::{self, Config},
    SharedBus,
};

use crate::{
    console::{self, Console, Received},
    files, quote, Output, PATIENCE,
};

/// Process 1 gives each test a new shell, and ends the jobs that the last one left.
const INIT: &str = r#"
stty raw -echo
cd /tmp
while :; do
	echo '@@ready'
	sh -c '. /etc/functions; . /dev/console'
	kill -KILL -1 2>/dev/null
done
"#;

/// What each shell starts with. The port takes only some 8 KB/s, so this is not sent each time.
///
/// `_run` runs a command and reports on it, with no fork; `command` keeps the shell alive through
/// a syntax error. `_strictly` lets the first failure end the shell, and reports on the way out.
/// `_state` prints what a test can change that would matter to the next.
const FUNCTIONS: &str = r#"
_run() {
	command eval "$1" </dev/null 2>/stderr
	_report
}
_strictly() {
	trap '_report >/dev/console' EXIT
	set -e -o pipefail
	command eval "$1" </dev/null 2>/stderr
	set +e +o pipefail
	trap - EXIT
	_report
}
_report() {
	echo "@@status $?"
	[ ! -s /stderr ] || while IFS= read -r _line || [ -n "$_line" ]; do
		echo "$_line"
	done </stderr
	echo @@done
}
_read() {
	IFS= read -r -d '' _text || :
	printf %s "$_text"
}
_state() {
	echo /sys/bus/i2c/devices/* /sys/module/*/initstate /sys/class/leds/* /sys/class/auxdisplay/*
	for _file in /sys/power/pm_test /sys/kernel/debug/failslab/probability \
		/proc/sys/kernel/printk /sys/bus/i2c/drivers_autoprobe; do
		[ ! -e $_file ] || { read -r _line <$_file; echo "$_line"; }
	done
}
"#;

/// The guest that most tests want.
pub(crate) fn config() -> Result<Config> {
    let mut config = Config::new(files::kernel(), files::busybox());

    // The kernel's own KUnit suites would run at every boot, and its 16 RAM disks would take a
    // tenth of it.
    config.cmdline = format!("{} kunit.filter_glob=pcf* brd.rd_nr=1", console::CMDLINE);
    config.script = INIT.into();
    config
        .files
        .push(("/etc/functions".into(), FUNCTIONS.into()));
    config.include_dirs = files::include_dirs();
    config.add_modules_from(&files::images().join("modules"))?;
    config.modules.extend([files::testbed(), files::driver()]);
    for (name, path) in [
        ("pcf85176-kunit.ko", files::kunit()),
        ("i2c-stub.ko", files::i2c_stub()),
    ] {
        if path.exists() {
            let module = fs::read(&path).with_context(|| path.display().to_string())?;
            config.files.push((format!("/lib/modules/{name}"), module));
        }
    }
    Ok(config)
}

pub(crate) struct Machine {
    pub(crate) bus: SharedBus,
    pub(crate) console: Console,
    pub(crate) is_uniprocessor: bool,
    syncs: Cell<u32>,
    /// What `_state` printed after the boot.
    state: Vec<u8>,
    _qemu: guest::Guest,
}

impl Machine {
    pub(crate) fn boot(config: &Config, bus: SharedBus) -> Result<Self> {
        let (qemu, stdin, stdout) = guest::Guest::start(config, &bus)
            .context("cannot start a guest; has `make test-images` run?")?;
        let mut machine = Self {
            bus,
            console: Console::new(stdin, stdout),
            is_uniprocessor: config.cpus == 1,
            syncs: Cell::new(0),
            state: Vec::new(),
            _qemu: qemu,
        };

        let complaints = machine.until(b"@@ready\n", 4 * PATIENCE, "the boot")?;
        ensure!(
            complaints.is_empty(),
            "the boot went wrong: {}\n{}",
            String::from_utf8_lossy(&complaints),
            machine.transcript()
        );
        machine.state = machine.run("_state", PATIENCE)?.stdout;
        Ok(machine)
    }

    pub(crate) fn run(&self, command: &str, timeout: Duration) -> Result<Output> {
        self.call("_run", command, timeout)
    }

    /// Stops at the first command that fails. The shell is then a new one.
    pub(crate) fn run_strictly(&self, command: &str) -> Result<Output> {
        let output = self.call("_strictly", command, PATIENCE)?;
        if output.status != 0 {
            self.until(b"@@ready\n", PATIENCE, "a new shell")?;
        }
        Ok(output)
    }

    fn call(&self, function: &str, command: &str, timeout: Duration) -> Result<Output> {
        self.console.send(&format!("{function} {}", quote(command)));

        let what = format!("`{command:.200}`");
        let stdout = self.until(b"@@status ", timeout, &what)?;
        let report = self.until(b"@@done\n", PATIENCE, &what)?;
        let report = String::from_utf8_lossy(&report);
        let (status, stderr) = report.split_once('\n').context("no status")?;
        Ok(Output {
            status: status.parse().context("a garbled status")?,
            stdout,
            stderr: stderr.into(),
        })
    }

    /// Waits until all that the kernel has logged so far has come out of the console.
    pub(crate) fn sync_log(&self) -> Result<()> {
        let mark = format!("@@sync {}", self.syncs.replace(self.syncs.get() + 1));
        let find = |received: &mut Received| {
            let index = received.log.iter().rposition(|line| *line == mark)?;
            Some(received.log.remove(index))
        };

        self.console.send(&format!("echo '{mark}' >/dev/kmsg"));
        let found = self.console.wait(PATIENCE, find);
        found.map(drop).ok_or_else(|| self.stuck("the log"))
    }

    /// Replaces the shell, and with it all jobs, variables and open files.
    pub(crate) fn new_shell(&self) -> Result<()> {
        self.console.send("exit");
        self.until(b"@@ready\n", PATIENCE, "a new shell").map(drop)
    }

    pub(crate) fn is_unchanged(&self) -> Result<bool> {
        Ok(self.run("_state", PATIENCE)?.stdout == self.state)
    }

    /// The end of the kernel's log and of the traffic, and the shell's unclaimed output.
    pub(crate) fn transcript(&self) -> String {
        fn tail(lines: &[impl ToString], count: usize) -> String {
            let lines = lines[lines.len().saturating_sub(count)..].iter();
            Vec::from_iter(lines.map(ToString::to_string)).join("\n")
        }

        let traffic = tail(self.bus.lock().log(), 20);
        let received = self.console.received();
        format!(
            "--- kernel log\n{}\n--- bus\n{traffic}\n--- shell\n{}",
            tail(&received.log, 300),
            String::from_utf8_lossy(&received.shell)
        )
    }

    /// Takes the shell's output up to a marker.
    fn until(&self, marker: &[u8], timeout: Duration, what: &str) -> Result<Vec<u8>> {
        let take = |received: &mut Received| {
            let shell = &mut received.shell;
            let end = shell.windows(marker.len()).position(|w| w == marker)?;
            Some(shell.drain(..end + marker.len()).take(end).collect())
        };
        let found = self.console.wait(timeout, take);
        found.ok_or_else(|| self.stuck(what))
    }

    fn stuck(&self, what: &str) -> anyhow::Error {
        let closed = self.console.received().closed;
        let cause = if closed { "QEMU ended" } else { "time ran out" };
        anyhow!("{cause} while waiting for {what}\n{}", self.transcript())
    }
}
