// SPDX-License-Identifier: GPL-2.0

//! The guest that a test runs commands in, and the pool of idle guests between tests.

use std::{
    cell::{Cell, RefCell},
    fmt::Debug,
    sync::{Mutex, MutexGuard},
    thread,
    time::{Duration, Instant},
};

use anyhow::{ensure, Result};
use lcd_sim::{
    guest::{devicetree, Config},
    Bus, SharedBus,
};

use crate::{
    files,
    machine::{self, Machine},
    quote, shell, Errno, Output, PATIENCE,
};

const OVERLAY_APPLY: &str = "/sys/kernel/debug/testbed/overlay_apply";
const OVERLAY_REMOVE: &str = "/sys/kernel/debug/testbed/overlay_remove";

/// A line of the kernel's log with one of these in it fails the test.
const ALARMS: [&str; 12] = [
    "BUG:",
    "kernel BUG",
    "WARNING",
    "ERROR:",
    "INFO: ",
    "KASAN",
    "UBSAN",
    "Oops",
    "Kernel panic",
    "panicked",
    "locking correctness validator",
    "suspected memory leak",
];

/// Idle guests. A test boots one only if none of its kind is here.
static POOL: Mutex<Vec<Machine>> = Mutex::new(Vec::new());

/// A booted guest, for one test. Dropping it does what [`Guest::finish`] does, and panics if
/// that fails.
pub struct Guest {
    machine: Option<Machine>,
    reusable: Cell<bool>,
    /// Commands that undo what the test did.
    undo: RefCell<Vec<String>>,
}

impl Guest {
    /// A guest from the pool: the driver is loaded, and the bus is empty and is `i2c-0`.
    ///
    /// `/lib/modules` also has `pcf85176-kunit.ko` and `i2c-stub.ko`.
    pub fn borrow() -> Self {
        Self::from_pool(false)
    }

    /// As [`Self::borrow`], with one CPU: a third cheaper, for a test with no race in it.
    pub fn uniprocessor() -> Self {
        Self::from_pool(true)
    }

    fn from_pool(uniprocessor: bool) -> Self {
        let mut pool = POOL.lock().unwrap();
        let place = pool.iter().rposition(|m| m.is_uniprocessor == uniprocessor);
        let idle = place.map(|place| pool.remove(place));
        drop(pool);

        let guest = idle.map(Self::new).unwrap_or_else(|| {
            // Whether a test gets a new guest or a used one must not show in its log.
            let guest = Self::private(|config, _| {
                if uniprocessor {
                    config.cpus = 1;
                }
            });
            or_panic(guest.machine().sync_log());
            guest
                .machine()
                .console
                .received()
                .log
                .retain(|line| is_alarm(line));
            guest
        });
        guest.reusable.set(true);
        guest
    }

    /// Boots a guest for this test alone, after `prepare` has changed the usual configuration
    /// and put chips on the bus. Add to `cmdline`; do not replace it.
    pub fn private(prepare: impl FnOnce(&mut Config, &mut Bus)) -> Self {
        let mut config = or_panic(machine::config());
        let mut bus = Bus::new();
        prepare(&mut config, &mut bus);
        Self::new(or_panic(Machine::boot(&config, SharedBus::new(bus))))
    }

    fn new(machine: Machine) -> Self {
        Self {
            machine: Some(machine),
            reusable: Cell::new(false),
            undo: RefCell::default(),
        }
    }

    fn machine(&self) -> &Machine {
        self.machine.as_ref().expect("the guest was released")
    }

    /// The bus. The guest's transfers wait while the guard lives, so do not keep it.
    pub fn bus(&self) -> MutexGuard<'_, Bus> {
        self.machine().bus.lock()
    }

    /// The handle that stalls and slows the bus, and that other threads can share.
    pub fn shared_bus(&self) -> &SharedBus {
        &self.machine().bus
    }

    /// Runs shell commands. Variables, open files and background jobs last until the test ends.
    ///
    /// Builtins are many times faster than programs. The directory is `/tmp`.
    #[track_caller]
    pub fn run(&self, command: &str) -> Output {
        self.run_within(command, PATIENCE)
    }

    /// As [`Self::run`], for commands that take minutes.
    #[track_caller]
    pub fn run_within(&self, command: &str, timeout: Duration) -> Output {
        or_panic(self.machine().run(command, timeout))
    }

    /// Runs commands that all have to succeed, and returns their output less its last newline.
    ///
    /// They run under `set -e -o pipefail`, and so do the jobs that they start.
    #[track_caller]
    pub fn sh(&self, command: &str) -> String {
        let output = or_panic(self.machine().run_strictly(command));
        let (status, text) = (output.status, output.text());
        assert!(
            status == 0,
            "`{command}` gave {status}: {text}{}",
            output.stderr
        );
        text.strip_suffix('\n').unwrap_or(&text).into()
    }

    /// Writes exactly these bytes to a file, in one `write()` if the file takes them all.
    #[track_caller]
    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) -> Result<(), Errno> {
        let (bytes, path) = (bytes.as_ref(), quote(path));
        let command = if bytes.len() > shell::WORTH_PACKING {
            or_panic(shell::dd(bytes, &format!("of={path}")))
        } else {
            format!("{} >{path}", shell::echo(bytes))
        };
        self.run(&command).result().map(drop)
    }

    /// Writes bytes at an offset, in one `write()` if the file takes them all. Forks.
    #[track_caller]
    pub fn write_at(&self, path: &str, offset: usize, bytes: &[u8]) -> Result<(), Errno> {
        let operands = format!(
            "of={} seek={offset} oflag=seek_bytes conv=notrunc",
            quote(path)
        );
        let command = or_panic(shell::dd(bytes, &operands));
        self.run(&command).result().map(drop)
    }

    /// Reads a short text file, less its last newline, with no fork.
    ///
    /// The shell drops NULs and takes a failed `read()` for the end; see [`Self::read_bytes`].
    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        self.sh(&format!("_read <{}", quote(path)))
    }

    /// Reads any file exactly. Forks.
    #[track_caller]
    pub fn read_bytes(&self, path: &str) -> Result<Vec<u8>, Errno> {
        self.run(&format!("cat {}", quote(path))).result()
    }

    /// Sets `O_NONBLOCK` on a descriptor that the shell has open.
    #[track_caller]
    pub fn set_nonblocking(&self, descriptor: u8) {
        self.sh(&format!(
            "echo {descriptor} >/sys/module/testbed/parameters/nonblock"
        ));
    }

    /// Whether a path exists.
    #[track_caller]
    pub fn exists(&self, path: &str) -> bool {
        self.run(&format!("[ -e {} ]", quote(path))).status == 0
    }

    /// Applies an overlay such as `&i2c { ... };`. Its devices have been probed on return.
    #[track_caller]
    pub fn apply_overlay(&self, dts: &str) {
        let blob = or_panic(devicetree::overlay(dts, &files::include_dirs()));
        self.write(OVERLAY_APPLY, blob)
            .expect("the kernel refused the overlay");
    }

    /// Removes the newest overlay. Those that are left go when the test ends.
    #[track_caller]
    pub fn remove_overlay(&self) {
        self.write(OVERLAY_REMOVE, "1")
            .expect("cannot remove the overlay");
    }

    /// Runs a command when the test ends, before the overlays go; the last one given runs first.
    pub fn defer(&self, command: &str) {
        self.undo.borrow_mut().push(command.into());
    }

    /// Suspends the devices for a second, and resumes them.
    #[track_caller]
    pub fn suspend(&self) {
        self.defer("echo none >/sys/power/pm_test");
        self.sh("echo 1 >/sys/module/suspend/parameters/pm_test_delay &&
            echo devices >/sys/power/pm_test && echo freeze >/sys/power/state");
    }

    /// Runs a command that ends the guest, such as `poweroff -f`, and waits for that.
    /// The bus and the log can still be looked at.
    #[track_caller]
    pub fn shut_down(&self, command: &str) {
        let console = &self.machine().console;
        self.discard();
        console.send(command);
        let ended = console.wait(PATIENCE, |received| received.closed.then_some(()));
        assert!(ended.is_some(), "`{command}` did not end the guest");
    }

    /// What the kernel has logged during this test, down to `KERN_INFO`.
    #[track_caller]
    pub fn kernel_log(&self) -> Vec<String> {
        let machine = self.machine();
        if !machine.console.received().closed {
            or_panic(machine.sync_log());
        }
        machine.console.received().log.clone()
    }

    /// Polls until `get` returns what is expected.
    #[track_caller]
    pub fn wait_for<T: PartialEq + Debug>(&self, expected: T, mut get: impl FnMut() -> T) {
        let start = Instant::now();
        loop {
            let late = start.elapsed() > PATIENCE / 4;
            let got = get();
            if got == expected {
                return;
            }
            assert!(!late, "waited for {expected:?}, but it is still {got:?}");
            thread::sleep(Duration::from_millis(5));
        }
    }

    /// Keeps the guest out of the pool.
    ///
    /// That happens by itself if its modules, I2C devices, LEDs, displays, `pm_test` or
    /// `failslab/probability` end up changed. Call this after any other lasting change.
    pub fn discard(&self) {
        self.reusable.set(false);
    }

    /// Ends the test: heals the bus, ends its jobs, removes its overlays, and checks that the
    /// kernel reported nothing and that no message broke a rule.
    pub fn finish(mut self) -> Result<()> {
        self.release()
    }

    fn release(&mut self) -> Result<()> {
        let Some(machine) = self.machine.take() else {
            return Ok(());
        };
        let running = !machine.console.received().closed;
        ensure!(
            running || !self.reusable.get(),
            "the guest died\n{}",
            machine.transcript()
        );
        if running {
            self.clean_up(&machine)?;
        }

        let log = machine.console.received().log.clone();
        let alarms = log.into_iter().filter(|line| is_alarm(line));
        let violations = machine.bus.lock().take_violations();
        let faults = Vec::from_iter(alarms.chain(violations.iter().map(ToString::to_string)));
        ensure!(
            faults.is_empty(),
            "{}\n{}",
            faults.join("\n"),
            machine.transcript()
        );

        if self.reusable.get() && machine.is_unchanged()? {
            *machine.bus.lock() = Bus::new();
            machine.console.received().log.clear();
            POOL.lock().unwrap().push(machine);
        }
        Ok(())
    }

    fn clean_up(&self, machine: &Machine) -> Result<()> {
        machine.bus.set_delay(Duration::ZERO);
        machine.bus.release();
        machine.bus.lock().set_dead(false);
        machine.bus.lock().cancel_cut();
        machine.new_shell()?;

        let mut script = self.undo.take();
        script.reverse();
        script.push(r#"set -- /tmp/*; [ ! -e "$1" ] || rm -rf "$@""#.into());
        script.push(format!("echo {} >{OVERLAY_REMOVE}", u32::MAX));
        let output = machine.run(&script.join("\n"), PATIENCE)?;
        ensure!(
            output.status == 0,
            "cannot remove the overlays: {}{}",
            output.stderr,
            machine.transcript()
        );
        machine.sync_log()
    }
}

impl Drop for Guest {
    fn drop(&mut self) {
        if !thread::panicking() {
            or_panic(self.release());
        } else if let Some(machine) = self.machine.take() {
            for violation in machine.bus.lock().violations() {
                eprintln!("violation: {violation}");
            }
            eprintln!("{}", machine.transcript());
        }
    }
}

fn is_alarm(line: &str) -> bool {
    ALARMS.iter().any(|alarm| line.contains(alarm))
}

#[track_caller]
fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error:#}"),
    }
}
