// SPDX-License-Identifier: GPL-2.0

//! The guest's root file system, as a cpio archive in the "newc" format.

use std::{collections::BTreeSet, fs, io, path::Path};

use anyhow::{Context, Result};

use super::Config;

const DIRECTORY: usize = 0o040_755;
const PROGRAM: usize = 0o100_755;
const LINK: usize = 0o120_777;

const PROLOGUE: &str = "#!/bin/busybox sh
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /bin
export PATH=/bin HOME=/root
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mount -t debugfs debugfs /sys/kernel/debug
";

#[derive(Default)]
struct Archive {
    bytes: Vec<u8>,
    directories: BTreeSet<String>,
}

impl Archive {
    fn entry(&mut self, name: &str, mode: usize, content: &[u8]) {
        let (size, name_size) = (content.len(), name.len() + 1);

        self.bytes.extend(b"070701");
        // Inode, mode, owner, group, links, time, size, two devices, name size, checksum.
        for field in [0, mode, 0, 0, 1, 0, size, 0, 0, 0, 0, name_size, 0] {
            self.bytes.extend(format!("{field:08x}").bytes());
        }
        for part in [format!("{name}\0").as_bytes(), content] {
            self.bytes.extend_from_slice(part);
            self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        }
    }

    fn directory(&mut self, path: &str) {
        if self.directories.insert(path.into()) {
            self.entry(path, DIRECTORY, &[]);
        }
    }

    fn file(&mut self, path: &str, content: &[u8]) {
        let path = path.trim_start_matches('/');
        for (end, _) in path.match_indices('/') {
            self.directory(&path[..end]);
        }
        self.entry(path, PROGRAM, content);
    }

    /// Adds what a folder of the host holds. `prefix` is empty, or ends in a slash.
    fn tree(&mut self, folder: &Path, prefix: &str) -> io::Result<()> {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            let (path, kind) = (entry.path(), entry.file_type()?);

            if kind.is_dir() {
                self.directory(&name);
                self.tree(&path, &format!("{name}/"))?;
            } else if kind.is_symlink() {
                let target = fs::read_link(path)?;
                self.entry(&name, LINK, target.as_os_str().as_encoded_bytes());
            } else {
                self.entry(&name, PROGRAM, &fs::read(path)?);
            }
        }
        Ok(())
    }
}

pub(super) fn build(config: &Config) -> Result<Vec<u8>> {
    let mut archive = Archive::default();
    let mut init = String::from(PROLOGUE);

    for directory in ["dev", "etc", "proc", "root", "sys", "tmp"] {
        archive.directory(directory);
    }
    archive.file("bin/busybox", &read(&config.busybox)?);
    for module in &config.modules {
        let name = module.file_name().unwrap_or_default().to_string_lossy();
        archive.file(&format!("lib/modules/{name}"), &read(module)?);
        init += &format!("insmod '/lib/modules/{name}'\n");
    }
    for tree in &config.trees {
        (archive.tree(tree, "")).with_context(|| format!("cannot read {}", tree.display()))?;
    }
    for (path, content) in &config.files {
        archive.file(path, content);
    }

    init += &format!("trap 'poweroff -f' EXIT\n{}\n", config.script);
    archive.file("init", init.as_bytes());
    archive.entry("TRAILER!!!", 0, &[]);
    Ok(archive.bytes)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
