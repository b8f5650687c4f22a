// SPDX-License-Identifier: GPL-2.0

//! A booted board: runs shell commands on it, and looks at its glass.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use guest_tests::{files, Wiring, PATIENCE};
use lcd_sim::{Bus, ChipConfig, Part};

use crate::{
    board::{given, Board},
    trace,
};

const ADDRESS: u8 = 0x38;

/// The segment outputs of a PCF85176.
pub(crate) const COLUMNS: usize = 40;

pub(crate) const DISPLAY: &str = "/sys/class/auxdisplay/lcd0";

/// The folder of one of the LEDs of the meter panel.
pub(crate) const ICON: &str = "/sys/class/leds/lcd::repair";

/// The glass of `dts/meter-4-6.dtsi`.
pub(crate) fn meter() -> Wiring {
    let panel = &lcd_glass::load(files::top().join("dts/meter-4-6.dtsi")).unwrap()[0];
    Wiring::from(&panel.glass(panel.backplanes))
}

pub(crate) struct Running {
    qemu: Child,
    console: Receiver<String>,
    trace: PathBuf,
    adapter: &'static str,
    glass: Wiring,
}

impl Running {
    /// Boots `$BOARD_KERNEL` and `$BOARD_INITRD` in `$BOARD_QEMU`. No module is loaded yet.
    pub(crate) fn boot(board: &Board, overlay: &[u8], glass: Wiring) -> Self {
        let files = given("BOARD_SCRATCH").join(thread::current().name().unwrap());
        let [tree, trace] = ["dtb", "log"].map(|extension| files.with_extension(extension));
        let Board { console, bus, .. } = board;
        board.write_tree(overlay, &tree);

        let mut qemu = Command::new("setpriv")
            .args(["--pdeathsig", "KILL"])
            .arg(given("BOARD_QEMU"))
            .args(board.machine.split(' '))
            .args(["-nodefaults", "-display", "none", "-no-reboot", "-device"])
            .arg(format!(
                "at24c-eeprom,bus={bus},address={ADDRESS},rom-size=256"
            ))
            .args(["-trace", "i2c_*", "-D"])
            .arg(&trace)
            .arg("-kernel")
            .arg(given("BOARD_KERNEL"))
            .arg("-initrd")
            .arg(given("BOARD_INITRD"))
            .arg("-dtb")
            .arg(tree)
            .arg("-append")
            .arg(format!(
                "console={console} loglevel=1 panic=-1 cryptomgr.notests"
            ))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("cannot run setpriv");

        let (sender, console) = mpsc::channel();
        let lines = BufReader::new(qemu.stdout.take().unwrap()).lines();
        thread::spawn(move || lines.map_while(Result::ok).try_for_each(|l| sender.send(l)));

        let running = Self {
            qemu,
            console,
            trace,
            adapter: board.adapter,
            glass,
        };
        running.answer("the boot");
        running
    }

    /// Runs a line of shell commands up to the first that fails. Returns whether none did, and
    /// the output.
    pub(crate) fn run(&self, command: &str) -> (bool, String) {
        writeln!(self.qemu.stdin.as_ref().unwrap(), "{command}").expect("QEMU has ended");
        self.answer(command)
    }

    /// Runs commands that have to succeed, and returns their output.
    #[track_caller]
    pub(crate) fn sh(&self, command: &str) -> String {
        let (succeeded, output) = self.run(command);
        assert!(succeeded, "`{command}`: {output}\n{}", self.run("dmesg").1);
        output
    }

    fn answer(&self, what: &str) -> (bool, String) {
        let mut output = Vec::new();
        loop {
            let line = self.console.recv_timeout(4 * PATIENCE);
            let line = line.unwrap_or_else(|e| panic!("{what}: {e}\n{}", output.join("\n")));
            match line.strip_prefix("@@status ") {
                Some(status) => return (status == "0", output.join("\n")),
                None => output.push(line),
            }
        }
    }

    /// Asserts that the display is bound, on a bus of the board's real adapter driver.
    pub(crate) fn assert_is_bound(&self) {
        let driver = self.sh(&format!("readlink {DISPLAY}/device/../../driver"));
        assert_eq!(driver.rsplit('/').next(), Some(self.adapter));
    }

    /// Waits until the glass shows a text on each line, and [`ICON`] or no icon.
    #[track_caller]
    pub(crate) fn wait_for(&self, texts: &[&str], icon: bool) {
        let icons = Vec::from_iter(ICON.rsplit('/').next().filter(|_| icon));
        let picture = Wiring::picture(COLUMNS, self.glass.elements(texts, &icons));

        let start = Instant::now();
        while self.replay().iter().any(|phase| *phase != picture) && start.elapsed() < PATIENCE / 4
        {
            thread::sleep(Duration::from_millis(100));
        }
        assert_eq!(self.replay(), [picture.clone(), picture]);
    }

    /// Sends all the traffic so far to a new chip, and returns what that shows in each blink phase.
    fn replay(&self) -> [Vec<u8>; 2] {
        let mut bus = Bus::new();
        let chip = bus.add(ChipConfig::new(Part::Pcf85176, ADDRESS));

        for message in trace::messages(&fs::read_to_string(&self.trace).unwrap(), ADDRESS) {
            assert!(bus.write(ADDRESS, &message), "refused: {message:x?}");
        }
        assert!(bus.violations().is_empty(), "{:?}", bus.violations());
        bus.chip(chip).glass().phases
    }

    /// Unloads the module, which has to darken the glass and leave no stack dump in the log.
    pub(crate) fn unload(self) {
        self.sh("rmmod pcf85176");
        self.wait_for(&[], false);

        let log = self.sh("dmesg");
        let (_, since) = log.split_once("pcf85176").expect("the log has no load");
        assert!(!since.contains("Call trace"), "{since}");
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // These fail only if QEMU is gone already.
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }
}
