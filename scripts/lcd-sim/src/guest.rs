// SPDX-License-Identifier: GPL-2.0

//! Boots Linux in QEMU, with a simulated bus as its I2C adapter.

mod child;
pub mod devicetree;
mod initramfs;

use std::{
    ffi::OsString,
    fs::{self, File},
    io::{self, Write},
    os::fd::AsRawFd,
    path::{Path, PathBuf},
    process::{self, Child, ChildStdin, ChildStdout, Stdio},
    thread,
    time::Duration,
};

use anyhow::{bail, ensure, Context, Result};

use crate::vhost::Backend;
pub use crate::vhost::Wire;

/// A panic ends QEMU. Making the 512 legacy terminals would take a third of the boot.
const CMDLINE: &str = "console=ttyAMA0 panic=-1 pty.legacy_count=0";

/// The guest's architecture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arch {
    #[default]
    Arm64,
    Arm,
}

impl Arch {
    fn qemu(self) -> &'static str {
        match self {
            Self::Arm64 => "qemu-system-aarch64",
            Self::Arm => "qemu-system-arm",
        }
    }
}

/// What to boot.
#[derive(Clone, Debug)]
pub struct Config {
    pub arch: Arch,
    pub kernel: PathBuf,
    /// A static BusyBox for the architecture.
    pub busybox: PathBuf,
    /// Modules that are loaded at boot, in order. They stay in `/lib/modules`.
    pub modules: Vec<PathBuf>,
    /// More files, all executable: the path in the guest, and the content.
    pub files: Vec<(String, Vec<u8>)>,
    /// Folders whose contents are added to the root, with their links.
    pub trees: Vec<PathBuf>,
    /// The shell script that process 1 runs last. When it ends, the guest powers off.
    pub script: String,
    /// Source that is added to the board's device tree, in which `&i2c` is the simulated bus.
    pub dts: String,
    /// Where `#include` in `dts` looks.
    pub include_dirs: Vec<PathBuf>,
    /// More of the kernel's command line.
    pub cmdline: String,
    pub cpus: u32,
    pub memory_mib: u32,
    /// More arguments for QEMU.
    pub qemu_args: Vec<OsString>,
}

impl Config {
    /// An arm64 guest with no modules, which powers off once it has booted.
    pub fn new(kernel: impl Into<PathBuf>, busybox: impl Into<PathBuf>) -> Self {
        Self {
            arch: Arch::default(),
            kernel: kernel.into(),
            busybox: busybox.into(),
            modules: Vec::new(),
            files: Vec::new(),
            trees: Vec::new(),
            script: String::new(),
            dts: String::new(),
            include_dirs: Vec::new(),
            cmdline: String::new(),
            cpus: 2,
            memory_mib: 512,
            qemu_args: Vec::new(),
        }
    }

    /// Adds the modules in a folder, if there is such a folder, in the order of their names.
    pub fn add_modules_from(&mut self, folder: &Path) -> Result<()> {
        if folder.exists() {
            let mut modules = fs::read_dir(folder)
                .and_then(|entries| io::Result::<Vec<_>>::from_iter(entries.map(|e| Ok(e?.path()))))
                .with_context(|| format!("cannot read {}", folder.display()))?;

            modules.retain(|path| path.extension() == Some("ko".as_ref()));
            modules.sort();
            self.modules.extend(modules);
        }
        Ok(())
    }

    /// QEMU's arguments for the board alone.
    fn board(&self) -> Vec<String> {
        let (machine, cpu) = match self.arch {
            Arch::Arm64 => ("virt", "cortex-a53"),
            Arch::Arm => ("virt,highmem=off", "cortex-a15"),
        };
        let Self {
            cpus, memory_mib, ..
        } = self;

        format!(
            "-nodefaults -display none -no-reboot -cpu {cpu} -smp {cpus} -m {memory_mib} \
             -machine {machine},memory-backend=ram \
             -object memory-backend-memfd,id=ram,size={memory_mib}M,share=on \
             -global virtio-mmio.force-legacy=false"
        )
        .split(' ')
        .map(String::from)
        .collect()
    }
}

/// A running QEMU. It is killed when this is dropped, or when this process dies.
pub struct Guest {
    qemu: Child,
    backend: Backend,
    _images: [File; 2],
}

impl Guest {
    /// Starts the guest, and returns it with the two ends of its console while it boots.
    pub fn start(config: &Config, bus: &impl Wire) -> Result<(Self, ChildStdin, ChildStdout)> {
        ensure!(
            config.kernel.is_file(),
            "there is no kernel at {}",
            config.kernel.display()
        );
        let initramfs = nameless_file(&initramfs::build(config)?)?;
        let dtb = nameless_file(&devicetree::board(config)?)?;
        let directory = tempfile::tempdir().context("cannot make a temporary directory")?;
        let socket = directory.path().join("i2c");
        let backend = Backend::listen(&socket, bus)?;

        let mut command = child::command(config.arch.qemu());
        command
            .args(config.board())
            .args(["-chardev", "stdio,id=console,signal=off"])
            .args(["-serial", "chardev:console"])
            .args([
                "-chardev",
                &format!("socket,id=i2c,path={}", quote(&socket)),
            ])
            .args(["-device", "vhost-user-i2c-device,chardev=i2c"])
            .args(["-initrd", &path_of(&initramfs), "-dtb", &path_of(&dtb)])
            .arg("-append")
            .arg(format!("{CMDLINE} {}", config.cmdline))
            .arg("-kernel")
            .arg(&config.kernel)
            .args(&config.qemu_args)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());

        let mut guest = Self {
            qemu: child::spawn(command)?,
            backend,
            _images: [initramfs, dtb],
        };
        let qemu = &mut guest.qemu;
        let pipes = (qemu.stdin.take(), qemu.stdout.take(), qemu.stderr.take());
        let (Some(keyboard), Some(screen), Some(mut errors)) = pipes else {
            unreachable!("all three are piped");
        };

        while !guest.backend.is_connected() {
            if let Some(status) = qemu.try_wait().context("cannot wait for QEMU")? {
                let cause = io::read_to_string(errors)?;
                bail!("QEMU did not start ({status}): {}", cause.trim_end());
            }
            thread::sleep(Duration::from_millis(5));
        }
        // When this process ends, QEMU may complain of the lost bus before it is killed. By then
        // this thread has gone too, so that is not passed on.
        thread::spawn(move || io::copy(&mut errors, &mut io::stderr()));
        Ok((guest, keyboard, screen))
    }
}

impl Drop for Guest {
    fn drop(&mut self) {
        // These fail only if QEMU is gone already.
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }
}

/// A file that cannot be left behind, however this process ends.
fn nameless_file(content: &[u8]) -> Result<File> {
    let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
    file.write_all(content)
        .context("cannot write a temporary file")?;
    Ok(file)
}

/// The path by which a child can open a file of ours.
fn path_of(file: &File) -> String {
    format!("/proc/{}/fd/{}", process::id(), file.as_raw_fd())
}

/// A path as the value of a QEMU option.
fn quote(path: &Path) -> String {
    path.display().to_string().replace(',', ",,")
}
