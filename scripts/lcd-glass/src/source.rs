// SPDX-License-Identifier: GPL-2.0

//! Finds the displays in a user's file, through `cpp` and `dtc`.

use crate::pipe_through;
use crate::{Display, Node, Part};
use anyhow::{bail, ensure, Context, Result};
use std::io::Read;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const BLOB_MAGIC: [u8; 4] = [0xd0, 0x0d, 0xfe, 0xed];
const MAX_FILE_MIB: u64 = 16;

/// Reads every enabled display of a file. There is at least one.
///
/// The file is a compiled tree or overlay, the source of one, or the contents of one display's
/// node. Contents that do not say otherwise describe a PCF85176 at 0x38. Source may refer to
/// labels that it does not define, and may include the headers under `$KERNEL_SOURCE`.
pub fn load(path: impl AsRef<Path>) -> Result<Vec<Display>> {
    let path = path.as_ref();
    displays(load_nodes(path, Part::default())?).with_context(|| path.display().to_string())
}

/// Like [`load`], but checks nothing inside the nodes, and takes bare contents to be for `part`.
pub fn load_nodes(path: impl AsRef<Path>, part: Part) -> Result<Vec<Node>> {
    let path = path.as_ref();
    read(path)
        .and_then(|bytes| nodes(&bytes, path, part))
        .with_context(|| path.display().to_string())
}

/// Like [`load`], for source in memory. Included files are sought in the current directory.
pub fn parse(source: &str) -> Result<Vec<Display>> {
    let path = Path::new("source");
    displays(nodes(source.as_bytes(), path, Part::default())?)
}

fn displays(nodes: Vec<Node>) -> Result<Vec<Display>> {
    nodes.into_iter().map(Display::from_node).collect()
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let limit = MAX_FILE_MIB << 20;
    let mut bytes = Vec::new();
    let size = fs::File::open(path)?
        .take(limit + 1)
        .read_to_end(&mut bytes)?;
    ensure!(size as u64 <= limit, "larger than {MAX_FILE_MIB} MiB");
    Ok(bytes)
}

fn nodes(bytes: &[u8], path: &Path, part: Part) -> Result<Vec<Node>> {
    let folder = Path::new(".").join(path.parent().unwrap_or(path));
    let root = if bytes.starts_with(&BLOB_MAGIC) {
        // `dtc` reports damage that the parser would panic on.
        dtc("dtb", &folder, bytes)?
    } else {
        ensure!(
            !bytes.contains(&0),
            "neither a compiled device tree nor UTF-8 text"
        );
        compile(&preprocess(bytes, path, &folder)?, &folder, part)?
    };

    let found = find(&root);
    if found.is_empty() {
        let known = Part::ALL.map(Part::compatible);
        bail!("no enabled node is compatible with {}", known.join(", "));
    }
    Ok(found)
}

fn preprocess(source: &[u8], path: &Path, folder: &Path) -> Result<Vec<u8>> {
    let mut cpp = Command::new("cpp");
    cpp.args("-nostdinc -undef -D__DTS__ -x assembler-with-cpp -I .".split(' '));
    if let Some(kernel) = env::var_os("KERNEL_SOURCE") {
        for headers in ["include", "scripts/dtc/include-prefixes"] {
            let headers = Path::new(&kernel).join(headers);
            cpp.arg("-I").arg(std::path::absolute(headers)?);
        }
    }

    // The marker puts the user's file name in the messages of both tools.
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let marker = format!("#line 1 \"{}\"\n", name.replace(['"', '\\', '\n'], "_"));
    let source = source.strip_prefix("\u{feff}".as_bytes()).unwrap_or(source);
    let input = [marker.as_bytes(), source].concat();
    pipe_through(cpp.current_dir(folder), &input)
}

/// Compiles any source as an overlay, because an overlay may use labels that it lacks.
fn compile(source: &[u8], folder: &Path, part: Part) -> Result<Node> {
    let mut body = Vec::new();
    let mut is_tree = None;
    for line in source.split_inclusive(|&byte| byte == b'\n') {
        let mut code = line.trim_ascii_start();
        if !code.is_empty() && !code.starts_with(b"# ") {
            is_tree.get_or_insert(matches!(code[0], b'/' | b'&'));
        }
        let mut rest = line;
        for header in ["/dts-v1/;", "/plugin/;"] {
            if let Some(after) = code.strip_prefix(header.as_bytes()) {
                (rest, code) = (after, after.trim_ascii_start());
            }
        }
        body.extend(rest);
    }

    let overlay = |before: &str, after: &str| {
        let head = format!("/dts-v1/; /plugin/; {before}\n");
        let source = [head.as_bytes(), &body, after.as_bytes()].concat();
        dtc("dts", folder, &source)
    };
    if is_tree.context("the file is empty")? {
        return overlay("", "");
    }

    let mut contents = overlay("/ {", "};")?;
    if find(&contents).is_empty() && contents.property("compatible").is_none() {
        contents.set_strings("compatible", [part.compatible().as_str()]);
    }
    if contents.property("reg").is_none() {
        let part = Part::of(&contents).unwrap_or(part);
        contents.set_cells("reg", [part.address().into()]);
    }
    let addresses = contents.cells("reg")?.unwrap_or_default();
    contents.name = format!("lcd@{:x}", addresses.first().context("reg is empty")?);
    contents.children.retain(|c| !c.name.starts_with("__"));
    Ok(contents)
}

fn dtc(format: &str, folder: &Path, input: &[u8]) -> Result<Node> {
    let mut dtc = Command::new("dtc");
    dtc.args(["-q", "-I", format, "-O", "dtb"]);
    Node::from_blob(&pipe_through(dtc.current_dir(folder), input)?)
}

fn find(node: &Node) -> Vec<Node> {
    if !node.is_enabled() {
        Vec::new()
    } else if Part::of(node).is_some() {
        vec![node.clone()]
    } else {
        node.children.iter().flat_map(find).collect()
    }
}
