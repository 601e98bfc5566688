//! `cargo xtask dist`: an archive for people who have no Rust toolchain.
//!
//! The completions and the corpora come from the binaries that go into it, so they cannot disagree.

use std::env::consts;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;
use walkdir::WalkDir;

use crate::checkout::{self, Home, build_release, cargo, output};

const SUITE: &str = "zhaba-conformance";

/// Each shell, and what it expects before and after a command's name in the name of the file.
const SHELLS: [(&str, &str, &str); 5] = [
    ("bash", "", ".bash"),
    ("elvish", "", ".elv"),
    ("fish", "", ".fish"),
    ("powershell", "_", ".ps1"),
    ("zsh", "_", ""),
];

const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// Builds the archive for this platform in `dist/` of Cargo's target folder, and prints its path.
pub fn build(homes: &[Home]) -> Result<()> {
    let name = format!("zhaba-{}-{}-{}", env!("CARGO_PKG_VERSION"), consts::ARCH, consts::OS);
    let dist = target_dir()?.join("dist");
    let (stage, archive) = (dist.join(&name), dist.join(format!("{name}.tar.gz")));
    let built = build_release(homes)?;
    fill(&stage, homes, &built).with_context(|| format!("cannot fill {}", stage.display()))?;
    pack(&stage, &name, &archive).with_context(|| format!("cannot write {}", archive.display()))?;
    println!("{}", archive.display());
    Ok(())
}

fn target_dir() -> Result<PathBuf> {
    let json = output(cargo().args(["metadata", "--no-deps", "--format-version=1"]))?;
    let metadata: Value = serde_json::from_slice(&json)?;
    Ok(metadata["target_directory"].as_str().context("Cargo names no target folder")?.into())
}

/// Makes `stage` hold exactly what goes into the archive.
fn fill(stage: &Path, homes: &[Home], built: &Path) -> Result<()> {
    match fs::remove_dir_all(stage) {
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
        _ => {}
    }
    let (bin, completions) = (stage.join("bin"), stage.join("completions"));
    fs::create_dir_all(&completions)?;
    fs::create_dir_all(&bin)?;
    let references = homes.iter().map(|home| (home.description.name, "--completions"));
    for (name, argument) in references.chain([(SUITE, "completions")]) {
        let file = format!("{name}{}", consts::EXE_SUFFIX);
        copy(&built.join(&file), &bin.join(file))?;
        for (shell, before, after) in SHELLS {
            let script = output(Command::new(bin.join(name)).args([argument, shell]))?;
            fs::write(completions.join(format!("{before}{name}{after}")), script)?;
        }
    }
    for name in homes.iter().map(|home| home.description.name) {
        let folder = if name == "zhaba" { "corpus".into() } else { format!("corpus-{name}") };
        let mut export = Command::new(bin.join(SUITE));
        output(export.args(["export", "--language", name]).arg(stage.join(folder)))?;
    }
    let checkout = checkout::root();
    for licence in LICENCES {
        copy(&checkout.join(licence), &stage.join(licence))?;
    }
    copy(&checkout.join("docs").join("install.md"), &stage.join("README.md"))
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::copy(from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()))
}

/// Packs `stage` as the one folder `name`. The same files always give the same bytes.
fn pack(stage: &Path, name: &str, archive: &Path) -> Result<()> {
    let mut tar = tar::Builder::new(GzEncoder::new(File::create(archive)?, Compression::default()));
    tar.mode(tar::HeaderMode::Deterministic);
    for entry in WalkDir::new(stage).sort_by_file_name() {
        let path = entry?.into_path();
        tar.append_path_with_name(&path, Path::new(name).join(path.strip_prefix(stage)?))?;
    }
    tar.into_inner()?.finish()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::read_to_string;

    use flate2::read::GzDecoder;

    use super::*;

    #[test]
    fn the_archive_holds_one_folder_with_its_files_in_order() {
        let folder = tempfile::tempdir().unwrap();
        let (stage, archive) = (folder.path().join("stage"), folder.path().join("a.tar.gz"));
        // A plain tar header has room for 100 bytes of a name.
        let long = "n".repeat(120);
        fs::create_dir_all(stage.join("corpus")).unwrap();
        fs::write(stage.join("corpus").join(&long), "a\r\nb").unwrap();
        fs::write(stage.join("README.md"), "text").unwrap();
        pack(&stage, "top", &archive).unwrap();

        let mut tar = tar::Archive::new(GzDecoder::new(File::open(archive).unwrap()));
        let entries = tar.entries().unwrap().map(Result::unwrap);
        let found: Vec<_> = entries
            .map(|entry| (entry.path().unwrap().into_owned(), read_to_string(entry).unwrap()))
            .collect();
        let expected = [
            ("top", ""),
            ("top/README.md", "text"),
            ("top/corpus", ""),
            (&format!("top/corpus/{long}"), "a\r\nb"),
        ];
        assert_eq!(found, expected.map(|(path, text)| (path.into(), text.into())));
    }

    /// A package holds only its own folder. These are copies because Git on Windows checks a
    /// symbolic link out as a file with the target's name in it.
    #[test]
    fn each_published_crate_carries_the_licences() {
        let checkout = checkout::root();
        let shared = [
            "kit",
            "kit/build",
            "kit/heap",
            "spec",
            "std",
            "languages",
            "conformance",
            "conformance/harness",
        ];
        for folder in Home::all().iter().map(|home| &*home.folder).chain(shared) {
            for licence in LICENCES {
                let copy = fs::read(checkout.join(folder).join(licence)).ok();
                let original = fs::read(checkout.join(licence)).unwrap();
                assert!(copy == Some(original), "copy {licence} into {folder}/");
            }
        }
    }
}
