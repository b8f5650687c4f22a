// SPDX-License-Identifier: GPL-2.0

//! A folder that stands for a board's `/`, and `lcd-show` running on it.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    env,
    fs::{self, File},
    io::{BufRead, BufReader},
    os::unix::fs::PermissionsExt,
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::{
        mpsc::{self, Receiver},
        LazyLock,
    },
    thread,
    time::{Duration, Instant},
};

use tempfile::TempDir;

pub(crate) const TOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../..");
pub(crate) const DISPLAY: &str = "sys/class/auxdisplay/lcd0";
pub(crate) const DEVICE: &str = "dev/auxdisplay/lcd0";

/// It is there to end a hang, so it is far above any honest time.
const PATIENCE: Duration = Duration::from_secs(60);

/// The settings are shell, so they can stop the clock and make the ticks quick.
const SETTINGS: &str = "
date() { command date -d '2026-03-07 21:05:09' \"$@\"; }
sleep() { command sleep 0.05; }
PAGE_SECONDS=1
";

/// A static BusyBox for the host, from the cache.
static BUSYBOX: LazyLock<String> = LazyLock::new(|| {
    let script = r#". scripts/setup/env.sh
        architecture=$(dpkg --print-architecture)
        scripts/setup/fetch busybox "$architecture"
        printf %s "$CACHE/busybox-$architecture""#;
    let mut bash = Command::new("bash");
    let output = bash.args(["-c", script]).current_dir(TOP).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
});

/// The fields of an update. Of two with one name, the later counts.
pub(crate) type Update = BTreeMap<String, String>;

/// Splits a line as the device does.
fn parse(line: &str) -> Update {
    let mut update = Update::new();
    let mut rest = line.chars();

    loop {
        let name = String::from_iter(rest.by_ref().take_while(|&c| c != '='));
        if name.is_empty() {
            return update;
        }
        let mut value = String::new();
        if rest.as_str().starts_with('"') {
            rest.next();
            loop {
                match rest.next().expect(line) {
                    '"' => break,
                    '\\' => value.extend(rest.next()),
                    other => value.push(other),
                }
            }
            assert!(matches!(rest.next(), None | Some(' ')), "{line}");
        } else {
            value.extend(rest.by_ref().take_while(|&c| c != ' '));
        }
        update.insert(name, value);
    }
}

/// What an update puts on line 0: its text, or its number and any format.
pub(crate) fn content(update: &Update) -> String {
    match (update.get("line0/message"), update.get("line0/number")) {
        (Some(message), None) => format!("'{message}'"),
        (None, Some(number)) => format!("{number} {}", update["line0/format"])
            .trim_end()
            .into(),
        _ => format!("{update:?}"),
    }
}

#[track_caller]
pub(crate) fn wait_until(mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !holds() {
        assert!(Instant::now() < deadline, "time ran out");
        thread::sleep(Duration::from_millis(10));
    }
}

/// Runs a test under both shells at once.
pub(crate) fn in_each_shell(test: impl Fn(Board) + Sync) {
    thread::scope(|scope| {
        for (name, is_busybox) in [("dash", false), ("BusyBox", true)] {
            let (thread, test) = (thread::Builder::new().name(name.into()), &test);
            let run = move || test(Board::new(is_busybox));
            thread.spawn_scoped(scope, run).unwrap();
        }
    });
}

pub(crate) struct Board {
    /// Then BusyBox is the shell and every other program.
    pub(crate) is_busybox: bool,
    root: TempDir,
    updates: Receiver<String>,
    program: RefCell<Option<Child>>,
}

impl Board {
    /// A board with a display of four digits, an icon and a bar graph.
    fn new(is_busybox: bool) -> Self {
        let (sender, updates) = mpsc::channel();
        let board = Self {
            is_busybox,
            root: tempfile::tempdir().unwrap(),
            updates,
            program: RefCell::new(None),
        };

        board.write("etc/default/lcd-show", SETTINGS);
        board.set_pattern("", "8.8.:8.8");
        for icon in ["degc", "battery", "bell"] {
            board.write(&format!("{DISPLAY}/device/leds/lcd::{icon}/brightness"), "");
        }
        for folder in ["bin", "dev/auxdisplay"] {
            fs::create_dir_all(board.path(folder)).unwrap();
        }
        if is_busybox {
            let mut install = Command::new(&*BUSYBOX);
            install.args(["--install", "-s"]).arg(board.path("bin"));
            assert!(install.status().unwrap().success());
        }

        board.make_pipe(DEVICE);
        let device = board.path(DEVICE);
        let pipe = File::options().read(true).write(true).open(device).unwrap();
        thread::spawn(move || {
            let mut lines = BufReader::new(pipe).lines();
            lines.try_for_each(|line| sender.send(line.unwrap()))
        });
        board
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.root.path().join(path)
    }

    /// Replaces a file at one stroke. It is executable.
    pub(crate) fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let (new, path) = (self.path("new"), self.path(path));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&new, content).unwrap();
        fs::set_permissions(&new, PermissionsExt::from_mode(0o755)).unwrap();
        fs::rename(new, path).unwrap();
    }

    pub(crate) fn make_pipe(&self, path: &str) {
        let made = Command::new("mkfifo").arg(self.path(path)).status();
        assert!(made.unwrap().success());
    }

    /// The content of a file, which is empty if there is none.
    pub(crate) fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_default()
    }

    /// Describes the line in a folder below the display's.
    pub(crate) fn set_pattern(&self, folder: &str, pattern: &str) {
        let cells = pattern.matches(['8', '1', '*', '?']).count().to_string();
        let attributes = [
            ("scroll_step_ms", "500"),
            ("num_chars", &cells),
            ("pattern", pattern),
        ];
        for (name, value) in attributes {
            self.write(&format!("{DISPLAY}/{folder}/{name}"), format!("{value}\n"));
        }
    }

    /// Starts the program. Its standard error goes to the file `log`.
    pub(crate) fn start(&self, arguments: &[&str]) {
        let bin = self.path("bin").display().to_string();
        let (shell, path) = match self.is_busybox {
            true => ("sh", bin),
            false => ("dash", format!("{bin}:{}", env::var("PATH").unwrap())),
        };
        let child = Command::new(shell)
            .arg(format!("{TOP}/scripts/lcd-show"))
            .args(arguments)
            .env("PATH", path)
            .env("LCD_SHOW_ROOT", self.root.path())
            .current_dir(self.root.path())
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(self.path("log")).unwrap())
            .spawn();
        assert!(self.program.replace(Some(child.unwrap())).is_none());
    }

    /// Waits for the program to end, and returns its exit status.
    #[track_caller]
    pub(crate) fn wait(&self) -> Option<i32> {
        let mut program = self.program.borrow_mut();
        wait_until(|| program.as_mut().unwrap().try_wait().unwrap().is_some());
        program.take().unwrap().wait().unwrap().code()
    }

    /// Stops it as systemd would.
    #[track_caller]
    pub(crate) fn stop(&self) {
        let id = self.program.borrow().as_ref().unwrap().id();
        let mut kill = Command::new("sh");
        kill.arg("-c").arg(format!("kill {id}"));
        assert!(kill.status().unwrap().success());
        assert_eq!(self.wait(), Some(0));
    }

    /// The next update that passes a test.
    #[track_caller]
    pub(crate) fn find(&self, is_wanted: impl Fn(&Update) -> bool) -> Update {
        let deadline = Instant::now() + PATIENCE;
        let mut seen = Vec::new();

        while let Some(patience) = deadline.checked_duration_since(Instant::now()) {
            if let Ok(line) = self.updates.recv_timeout(patience) {
                let update = parse(&line);
                if is_wanted(&update) {
                    return update;
                }
                seen.retain(|old| *old != line);
                seen.push(line);
            }
        }
        panic!("it was not among {seen:#?}\n{}", self.read("log"));
    }

    /// The next update with this [`content`].
    #[track_caller]
    pub(crate) fn expect(&self, wanted: &str) -> Update {
        self.find(|update| content(update) == wanted)
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        if let Some(mut program) = self.program.take() {
            let _ = program.kill();
            let _ = program.wait();
        }
    }
}
