// SPDX-License-Identifier: GPL-2.0

//! A folder for one test, with a copy of the project in `project/`.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use guest_tests::files;

/// The variables that commands inherit.
const INHERITED: [&str; 4] = ["PATH", "HOME", "PCF85176_CACHE", "XDG_CACHE_HOME"];

/// Builds the module against the tree of [`Scratch::with_doctored_kernel`].
pub(crate) const MAKE: &str = "make -C project KDIR=../linux LLVM=-19";

/// Replaces that tree's Makefile with one that compiles nothing. Its module is the one for Debian's
/// kernel, and it notes each build's variables in `linux/built`.
const COMPILE_NOTHING: &str = r#"printf '%b\n' >Makefile \
    'out = $(or $(MO),$(M))' \
    'modules:' \
    '\tmkdir -p $(out); touch $(out)/Module.symvers; env >built' \
    "\tcp $TOP/build/stock/pcf85176.ko \$(out)" \
    'modules_install:' \
    '\tinstall -D $(out)/pcf85176.ko $(MODLIB)/updates/pcf85176.ko'"#;

pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub(crate) fn new() -> Self {
        let folder = succeeded(Command::new("mktemp").arg("-d").output().unwrap());
        let scratch = Self(folder.into());
        scratch.sh(r#"mkdir -p project/scripts
            cp -r "$TOP"/{Makefile,drivers,dts,Documentation} project
            cp -r "$TOP"/scripts/{install,lcd-show,lcd-wire} project/scripts"#);
        scratch
    }

    /// Copies what describes our own kernel to `linux/`, and runs commands there. Among them,
    /// `config` applies a sed script to the configuration, and `enable` adds options to it.
    pub(crate) fn with_doctored_kernel(commands: &str) -> Self {
        let scratch = Self::new();
        scratch.sh(&format!(
            r#"mkdir linux; to=$PWD/linux; cd "$BUILT"
            cp --parents -t "$to" Makefile .config include/config/{{auto.conf,kernel.release}} \
                include/generated/{{autoconf.h,rustc_cfg,utsrelease.h}}
            cd "$to"; mkdir rust; ln -s "$BUILT"/rust/lib* rust; ln -s "$BUILT"/Module.symvers .
            config() {{ sed -i "$1" .config include/config/auto.conf; }}
            enable() {{ for option; do config "\$aCONFIG_$option=y"; done; }}
            {commands}"#
        ));
        scratch
    }

    /// The same with [`COMPILE_NOTHING`], for tests of what surrounds the compilers.
    pub(crate) fn with_idle_kernel(commands: &str) -> Self {
        Self::with_doctored_kernel(&format!("{COMPILE_NOTHING}\n{commands}"))
    }

    /// Writes a shell script, and the folders that it is in.
    pub(crate) fn add_script(&self, file: &str, body: &str) {
        self.sh(&format!(
            "install -D /dev/stdin {file} <<'END'\n#!/bin/sh\n{body}\nEND"
        ));
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    pub(crate) fn read(&self, file: &str) -> Vec<u8> {
        fs::read(self.path().join(file)).expect(file)
    }

    /// Runs commands in the folder. `$BUILT` is our own kernel's build tree, `$SOURCE` its source,
    /// and `$STOCK` the headers of Debian's. The mirrors lead nowhere, so nothing is downloaded.
    pub(crate) fn run(&self, script: &str) -> Output {
        let built = files::top().join("build/kernel").canonicalize().unwrap();

        Command::new("bash")
            .args(["-ec", script])
            .current_dir(self.path())
            .env_clear()
            .envs(env::vars_os().filter(|(name, _)| INHERITED.iter().any(|kept| name == kept)))
            .env("TOP", files::top())
            .env("BUILT", &built)
            .env("SOURCE", built.join("source").canonicalize().unwrap())
            .env("STOCK", files::top().join("build/stock-full/kernel"))
            .env("DPKG_DEB_COMPRESSOR_LEVEL", "0")
            .envs(["DEBIAN_MIRROR", "KERNEL_MIRROR"].map(|name| (name, "file:///no/mirror")))
            .output()
            .unwrap()
    }

    /// Runs commands that have to succeed, and returns their output.
    #[track_caller]
    pub(crate) fn sh(&self, script: &str) -> String {
        succeeded(self.run(script))
    }

    /// Asserts that a command changes nothing, and fails with one message that has all these words.
    #[track_caller]
    pub(crate) fn assert_refused(&self, command: &str, words: &[&str]) {
        let before = self.listing(".");
        let output = self.run(command);
        let errors = String::from_utf8_lossy(&output.stderr);
        let is_epilogue = |line: &str| line.starts_with("make") && line.contains("] Error ");
        let messages = Vec::from_iter(errors.lines().filter(|line| !is_epilogue(line)));

        assert!(!output.status.success(), "`{command}` succeeded");
        assert_eq!(messages.len(), 1, "{errors}");
        assert_says(messages[0], words);
        assert_eq!(self.listing("."), before);
    }

    /// The name, time and size of every file in a folder.
    pub(crate) fn listing(&self, folder: &str) -> String {
        self.sh(&format!(
            r"find {folder} -type f -printf '%p %T@ %s\n' | sort"
        ))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // Litter in the temporary folder is no reason to fail a test.
        let _ = fs::remove_dir_all(&self.0);
    }
}

#[track_caller]
pub(crate) fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "no '{word}' in: {text}");
    }
}

#[track_caller]
fn succeeded(output: Output) -> String {
    let text = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{text}{errors}");
    text.trim_end().into()
}
