// SPDX-License-Identifier: GPL-2.0

//! `fetch-linux`, against small releases and a server on the loopback interface.

use std::{
    fs,
    io::{self, BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    path::Path,
    sync::mpsc::{self, Receiver, Sender},
    thread,
};

use crate::scratch::Scratch;

const FETCH: &str = "project/scripts/install/fetch-linux";

/// Makes `good.tar.xz` with the real files, `altered.tar.xz` with one of them changed, and
/// `cut.tar.xz`. The first becomes the tarball that is pinned as Debian's.
const MAKE_RELEASES: &str = r#"
mkdir linux; to=$PWD/linux
(cd "$SOURCE"; cp -r --parents -t "$to" Makefile rust drivers/i2c/busses/i2c-virtio.c)
export XZ_OPT=-0
tar -caf good.tar.xz linux
echo >>linux/rust/kernel/i2c.rs; tar -caf altered.tar.xz linux
head -c -2000 good.tar.xz >cut.tar.xz
sed -i "/^debian_hash=/s/=.*/=$(sha256sum <good.tar.xz | cut -c -64)/" \
    project/scripts/install/fetch-linux
echo 'Acquire::http::Proxy::127.0.0.1 "DIRECT"; Acquire::Retries "0";' >apt.conf
"#;

/// A scratch folder, and a server that stands in for both mirrors.
struct Mirrors {
    scratch: Scratch,
    port: u16,
    requests: Receiver<String>,
}

impl Mirrors {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch.sh(MAKE_RELEASES);

        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let folder = scratch.path().to_owned();
        let (log, requests) = mpsc::channel();
        thread::spawn(move || {
            for stream in listener.incoming() {
                // A client that hangs up fails its test by itself.
                let _ = stream.and_then(|stream| answer(stream, &folder, &log));
            }
        });
        Self {
            scratch,
            port,
            requests,
        }
    }

    /// Has each mirror serve one of the releases, or "none", and empties the cache.
    fn serve(&self, debian: &str, kernel_org: &str) {
        self.scratch.sh(&format!(
            "rm -rf cache out
            ln -sf {debian}.tar.xz debian; ln -sf {kernel_org}.tar.xz kernel.org"
        ));
    }

    fn command(&self, arguments: &str) -> String {
        let server = format!("http://127.0.0.1:{}", self.port);
        format!(
            "export APT_CONFIG=$PWD/apt.conf no_proxy=127.0.0.1 PCF85176_CACHE=$PWD/cache \
                DEBIAN_MIRROR={server}/debian/ KERNEL_MIRROR={server}/kernel.org
            {arguments}"
        )
    }

    /// Fetches `rust/`, which has to come out right. Returns the paths that were asked for.
    #[track_caller]
    fn fetch(&self, variables: &str) -> Vec<String> {
        self.scratch.sh(&self.command(&format!(
            r#"rm -rf out; {variables} {FETCH} rust out
            diff -r out/rust "$SOURCE"/rust; test ! -e out/Makefile"#
        )));
        self.requests.try_iter().collect()
    }

    /// Asserts that a fetch fails with these words, and leaves nothing behind.
    #[track_caller]
    fn assert_fails(&self, variables: &str, words: &str) {
        let command = self.command(&format!("{variables} {FETCH} rust out"));
        let output = self.scratch.run(&command);
        let errors = String::from_utf8_lossy(&output.stderr);

        assert!(!output.status.success(), "{errors}");
        assert!(errors.lines().last().unwrap().contains(words), "{errors}");
        assert_eq!(self.scratch.sh("echo out* cache/*"), "out* cache/*");
    }
}

/// Answers one request with the file that the first part of its path names.
fn answer(mut stream: TcpStream, folder: &Path, log: &Sender<String>) -> io::Result<()> {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty())).concat();
    let path = head.split(' ').nth(1).unwrap_or_default();
    let (status, body) = match fs::read(folder.join(path.split('/').nth(1).unwrap_or_default())) {
        Ok(body) => ("200 OK", body),
        Err(_) => ("404 Not Found", Vec::new()),
    };

    log.send(path.into()).map_err(io::Error::other)?;
    write!(
        stream,
        "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        body.len()
    )?;
    stream.write_all(&body)
}

const DEBIAN: &str = "/debian/pool/main/l/linux/linux_7.3.4.orig.tar.xz";
const KERNEL_ORG: &str = "/kernel.org/linux/kernel/v7.x/linux-7.3.4.tar.xz";
const NOTHING: [&str; 0] = [];

#[test]
fn the_source_package_comes_first_and_only_once() {
    let mirrors = Mirrors::new();

    mirrors.serve("good", "good");
    assert_eq!(mirrors.fetch(""), [DEBIAN]);
    assert_eq!(mirrors.fetch(""), NOTHING);

    let whole = format!(r#"{FETCH} source whole; cmp whole/Makefile "$SOURCE"/Makefile"#);
    mirrors.scratch.sh(&mirrors.command(&whole));

    // A damaged cache heals: first from its tarball, and then from the mirror.
    let damage = "echo >>$(echo cache/*/rust/ffi.rs)";
    mirrors.scratch.sh(damage);
    assert_eq!(mirrors.fetch(""), NOTHING);
    mirrors.scratch.sh(damage);
    mirrors.scratch.sh("cp cut.tar.xz cache/*.tar.xz");
    assert_eq!(mirrors.fetch(""), [DEBIAN]);
}

#[test]
fn kernel_org_is_next_and_is_checked_too() {
    let mirrors = Mirrors::new();

    for bad in ["none", "altered", "cut"] {
        mirrors.serve(bad, "good");
        assert_eq!(mirrors.fetch(""), [DEBIAN, KERNEL_ORG]);
    }
    for bad in ["none", "altered", "cut"] {
        mirrors.serve("none", bad);
        mirrors.assert_fails("", "pass LINUX_TARBALL=");
    }
}

#[test]
fn local_files_need_no_mirror_and_are_checked_too() {
    let mirrors = Mirrors::new();

    mirrors.serve("good", "good");
    mirrors.assert_fails("LINUX_TARBALL=none.tar.xz", "there is no file");
    for bad in ["altered", "cut"] {
        mirrors.assert_fails(&format!("LINUX_TARBALL={bad}.tar.xz"), "the pinned hash");
    }

    mirrors
        .scratch
        .sh("xz -dc good.tar.xz | gzip -1 >good.tar.gz");
    assert_eq!(mirrors.fetch("LINUX_TARBALL=good.tar.xz"), NOTHING);
    assert_eq!(mirrors.fetch("LINUX_TARBALL=good.tar.gz"), NOTHING);

    // What a package brings.
    mirrors.scratch.sh("mv out project/linux-rust");
    assert_eq!(mirrors.fetch(""), NOTHING);
    mirrors
        .scratch
        .sh("rm -r out project/linux-rust/rust/ffi.rs");
    mirrors.assert_fails("", "the pinned hash");
}
