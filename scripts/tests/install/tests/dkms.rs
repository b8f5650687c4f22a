// SPDX-License-Identifier: GPL-2.0

//! Which kernels `dkms.conf` has DKMS skip, and the advice on missing headers.
//! `scripts/tests/slow/deb` runs DKMS itself.

use crate::scratch::{assert_says, Scratch};

/// Reads `dkms.conf` as DKMS does. Returns what it says if it excludes the kernel.
fn skipped(commands: &str, variables: &str) -> Option<String> {
    let said = Scratch::with_idle_kernel(&format!("rm -r rust; {commands}")).sh(&format!(
        r#"cp project/scripts/install/dkms.conf project; export _=_ {variables}
        kernelver=7.3.4 arch=aarch64 kernel_source_dir=$PWD/linux dkms_tree=$PWD/dkms
        . $PWD/project/dkms.conf 2>&1
        [[ $kernelver =~ $BUILD_EXCLUSIVE_KERNEL ]] || echo excluded"#
    ));
    assert!(said.is_empty() || said.ends_with("excluded"), "{said}");
    Some(said).filter(|said| !said.is_empty())
}

#[test]
fn a_kernel_whose_build_would_be_refused_is_skipped_with_the_reason() {
    assert_eq!(skipped("", ""), None);

    for (commands, variables, cause) in [
        ("echo 5.15.0 >include/config/kernel.release", "", "too old"),
        ("config /^CONFIG_LEDS_CLASS=/d", "", "CONFIG_LEDS_CLASS"),
        ("enable RANDSTRUCT", "", "CONFIG_RANDSTRUCT"),
        ("", "BINDGEN=/no/bindgen", "is missing"),
        ("", "NEEDED_MEMORY=999999999", "make board-debs"),
        ("", "NEEDED_DISK=999999999", "of disk for"),
    ] {
        let said = skipped(commands, variables).expect(cause);
        assert_says(&said, &["DKMS skips pcf85176 for Linux 7.3.4", cause]);
    }
}

/// The advice on a system of an architecture, where a package has brought a kernel, and another
/// depends on that one.
fn advice(system: &str, image: &str, release: &str, follower: &str) -> String {
    let scratch = Scratch::new();
    let (name, architecture) = image.split_once(':').unwrap_or((image, system));

    scratch.add_script("bin/dpkg", &format!("echo {system}"));
    scratch.sh(&format!(
        r"mkdir -p dpkg/info; echo /boot/vmlinuz-{release} >dpkg/info/{name}.list
        touch dpkg/info/{follower}.list
        printf 'Package: %s\nArchitecture: {architecture}\nDepends: %s\nVersion: 1
Status: install ok installed\nMaintainer: none\nDescription: none\n\n' \
            {name} kmod {follower} 'kmod, {name} (= 1)' >dpkg/status
        PATH=$PWD/bin:$PATH DPKG_ADMINDIR=$PWD/dpkg \
            make -C project KDIR=/lib/modules/{release}/build 2>&1 | grep error:"
    ))
}

#[test]
fn missing_headers_are_named_as_the_boards_vendor_names_them() {
    for (image, release, follower, headers) in [
        (
            "linux-image-6.12.47+rpt-rpi-v8",
            "6.12.47+rpt-rpi-v8",
            "linux-image-rpi-v8",
            "linux-headers-6.12.47+rpt-rpi-v8 linux-headers-rpi-v8",
        ),
        (
            "linux-image-current-rockchip64",
            "6.12.30-current-rockchip64",
            "other",
            "linux-headers-current-rockchip64",
        ),
        (
            "linux-image-6.1.0-9-arm64-unsigned",
            "6.1.0-9-arm64",
            "other",
            "linux-headers-6.1.0-9-arm64",
        ),
        (
            "raspberrypi-kernel",
            "6.1.21-v8+",
            "other",
            "raspberrypi-kernel-headers",
        ),
    ] {
        let said = advice("arm64", image, release, follower);
        assert!(said.ends_with(&format!("apt install {headers}")), "{said}");
    }
}

#[test]
fn a_32_bit_system_on_a_64_bit_kernel_is_sent_to_the_pc() {
    for image in ["linux-image-a:arm64", "linux-image-a"] {
        let said = advice("armhf", image, "6.12.47+rpt-rpi-v8", "other");
        assert_says(&said, &["make board-debs DEB_ARCH=armhf"]);
    }
}
