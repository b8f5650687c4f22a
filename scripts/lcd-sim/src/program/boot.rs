// SPDX-License-Identifier: GPL-2.0

//! What the guest is made of: the images, the scripts in `root/` and the user's files.

use std::{
    ffi::OsStr,
    fs,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{ensure, Context, Result};
use lcd_glass::Segment;
use lcd_sim::guest::Config;

use super::{board::Board, options::Options};
use crate::TOP;

const SCRIPTS: [(&str, &str); 7] = [
    ("/etc/start", include_str!("root/start")),
    ("/etc/profile", include_str!("root/profile.sh")),
    ("/bin/ask-simulator", include_str!("root/ask-simulator")),
    ("/bin/fault", include_str!("root/fault")),
    ("/bin/glass", include_str!("root/glass")),
    ("/bin/resize", include_str!("root/resize")),
    ("/bin/tour", include_str!("root/tour")),
];

/// The root file system is in the guest's memory, twice while it is unpacked.
const MAX_COPIED_MIB: u64 = 100;

pub(crate) fn config(options: &Options, board: &Board, is_live: bool) -> Result<Config> {
    let image = |name| {
        let path = options.images.join(name);
        ensure!(
            path.is_file(),
            "there is no {}; run `make stock-images`, or give --images",
            path.display()
        );
        Ok(path)
    };
    let mut config = Config::new(image("Image")?, image("busybox")?);

    config.add_modules_from(&options.images.join("modules"))?;
    config.modules.push(image("pcf85176.ko")?);
    // Errors only, and no time spent on the kernel's own tests.
    config.cmdline = "loglevel=4 kunit.enable=0".into();
    config.dts = board.dts();
    config.script = format!(
        "DISPLAYS={} LIVE={is_live} TOUR={} COLON={} /etc/start",
        board.nodes.len(),
        options.tour,
        if has_clock_colon(board) { ':' } else { '.' },
    );
    config.files = SCRIPTS
        .map(|(path, text)| (path.into(), text.into()))
        .into();
    let address = board.control_address.to_string();
    config.files.push(("/etc/simulator".into(), address.into()));
    if options.python {
        config.trees.push(fetch_python()?);
    }
    if let Some(commands) = &options.run {
        config
            .files
            .push(("/etc/run".into(), commands.clone().into()));
    }

    let mut room = MAX_COPIED_MIB << 20;
    for argument in &options.copy {
        let (source, target) = match argument.rsplit_once(':') {
            Some(both) if !Path::new(argument).exists() => both,
            _ => (argument.as_str(), "/root/"),
        };
        let mut target = Path::new("/root").join(target);
        if target.as_os_str().as_encoded_bytes().ends_with(b"/") {
            target.extend(Path::new(source).file_name());
        }
        copy(Path::new(source), &target, &mut room, &mut config)?;
    }
    Ok(config)
}

/// The folder with Python and its libraries.
fn fetch_python() -> Result<PathBuf> {
    let fetch = Path::new(TOP).join("scripts/setup/fetch");
    let output = Command::new(&fetch)
        .arg("python")
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run {}", fetch.display()))?;

    ensure!(output.status.success(), "cannot fetch Python");
    Ok(OsStr::from_bytes(output.stdout.trim_ascii_end()).into())
}

/// Whether the tour's clock finds a colon after its hours.
fn has_clock_colon(board: &Board) -> bool {
    let hours = || {
        let glass = board.displays.first()?.display.described.as_ref()?;
        glass.lines.first()?.digits.get(1)
    };
    hours().is_some_and(|digit| digit.segments.iter().any(|(s, _)| *s == Segment::Colon))
}

fn copy(source: &Path, target: &Path, room: &mut u64, config: &mut Config) -> Result<()> {
    let context = || format!("cannot copy {}", source.display());
    let metadata = fs::metadata(source).with_context(context)?;

    if metadata.is_dir() {
        for entry in fs::read_dir(source).with_context(context)? {
            let name = entry.with_context(context)?.file_name();
            copy(&source.join(&name), &target.join(&name), room, config)?;
        }
        return Ok(());
    }

    ensure!(metadata.is_file(), "{}: not a regular file", context());
    *room = (room.checked_sub(metadata.len()))
        .with_context(|| format!("{}: over {MAX_COPIED_MIB} MiB in all", context()))?;
    let content = fs::read(source).with_context(context)?;
    if let Some(problem) = cannot_run(&content) {
        eprintln!("warning: {} {problem}", source.display());
    }
    config.files.push((target.display().to_string(), content));
    Ok(())
}

/// Why a program will not start in the guest, whose shell would only say "not found" or "syntax
/// error".
fn cannot_run(content: &[u8]) -> Option<&'static str> {
    const E_MACHINE: usize = 18;
    const EM_AARCH64: [u8; 2] = [183, 0];
    const LOADER: &[u8] = b"/lib/ld-";

    let headers = &content[..content.len().min(1024)];
    if !headers.starts_with(b"\x7fELF") {
        None
    } else if headers.get(E_MACHINE..E_MACHINE + 2)? != EM_AARCH64 {
        Some("is not built for arm64, which the guest is")
    } else if headers.windows(LOADER.len()).any(|bytes| bytes == LOADER) {
        Some("needs shared libraries; copy them too, or link it with -static")
    } else {
        None
    }
}
