// SPDX-License-Identifier: GPL-2.0

//! A guest with 256 MB and no compiler installs the prebuilt packages, boots again, and shows text.

use std::{env, path::PathBuf, time::Duration};

use crate::{boot::Board, scratch::assert_says};

/// Boots Debian's kernel, and mounts the disk that `scripts/tests/slow/no-compiler` has made.
fn boot() -> Board {
    let folder = PathBuf::from(env::var_os("NO_COMPILER").expect("NO_COMPILER"));
    let disk = format!("if=none,id=disk,format=raw,file={}/disk", folder.display());

    let board = Board::boot(|config| {
        config.kernel = folder.join("Image");
        config.add_modules_from(&folder.join("modules")).unwrap();
        config.memory_mib = 256;
        config.cpus = 1;
        let arguments = ["-drive", &disk, "-device", "virtio-blk-device,drive=disk"];
        config.qemu_args.extend(arguments.map(Into::into));
    });
    board.guest.sh(
        "mkdir /disk; mount -t ext4 /dev/vda /disk; mount -t tmpfs run /disk/run
        for folder in dev proc sys; do mount --bind /$folder /disk/$folder; done",
    );
    board
}

/// Runs commands in the Debian on the disk. Returns whether they succeeded, and what they said.
fn run(board: &Board, commands: &str) -> (bool, String) {
    let command =
        format!("PATH=/usr/sbin:/usr/bin /bin/chroot /disk /usr/bin/sh -ec '{commands}' 2>&1");
    let output = board.guest.run_within(&command, Duration::from_secs(1200));
    (output.status == 0, output.text())
}

#[track_caller]
fn sh(board: &Board, commands: &str) -> String {
    let (succeeded, said) = run(board, commands);
    assert!(succeeded, "`{commands}`: {said}");
    said
}

fn in_group(group: &str, command: &str) -> String {
    format!(r#"setpriv --reuid 1000 --regid 1000 --groups {group} sh -ec "{command}""#)
}

#[test]
#[ignore = "`make slow-test` runs it on the disk that it makes"]
fn a_small_board_installs_the_packages_and_shows_text() {
    let board = boot();
    for tool in ["cc", "gcc", "cpp", "make", "rustc", "dkms"] {
        assert!(!run(&board, &format!("command -v {tool}")).0, "{tool}");
    }
    let said = sh(
        &board,
        "apt-get install -y -o Dpkg::Use-Pty=0 /packages/*.deb",
    );
    assert!(!said.contains("warning:"), "{said}");
    let overlay = sh(&board, "glass2dts /packages/*sv");
    assert_says(&overlay, &["compatible = \"nxp,pcf85176\""]);
    board
        .guest
        .sh("umount /disk/dev /disk/proc /disk/run /disk/sys /disk");
    board.guest.shut_down("poweroff -f");

    let board = boot();
    assert!(!board.guest.exists("/sys/class/auxdisplay"));
    // udevadm would do nothing in a chroot.
    sh(
        &board,
        "export SYSTEMD_IGNORE_CHROOT=1; /usr/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1
        udevadm trigger --action add --subsystem-match i2c; udevadm settle --timeout 600",
    );

    for file in ["/sys/class/auxdisplay/lcd0/message", "/dev/auxdisplay/lcd0"] {
        let (_, said) = run(&board, &in_group("1000", &format!("echo 1 >{file}")));
        assert_says(&said, &["Permission denied"]);
        let text = file.len().to_string();
        sh(&board, &in_group("video", &format!("echo {text} >{file}")));
        board.display().assert_shows(&text);
    }

    let said = sh(&board, "run-parts --arg 9.9.9 /etc/kernel/postinst.d");
    assert_says(&said, &["Linux 9.9.9 has no pcf85176 driver"]);
    board.assert_shows_text();
}
