//! What each kind of host lets a run do. Every path here is in a temporary folder of the test's own.

use std::fs;
use std::time::Duration;

use super::access::{to_bytes, to_path};
use super::{Access, Entry, Feature, Host, Requests};
use crate::Source;

fn access(host: &Host) -> Access {
    Access::new(Source::new("a.x", "main").with_module("lib/m.x", "module").with_host(host.clone()))
}

#[test]
fn a_refusing_host_touches_nothing_and_records_each_request() {
    let (folder, host) = (tempfile::tempdir().unwrap(), Host::refusing());
    let (mut run, file) = (access(&host), to_bytes(&folder.path().join("made")));
    assert!(run.write(&file, b"x").is_err());
    assert!(run.shell(&[b"echo >", &file[..]].concat(), 10).is_err());
    assert!(run.now().is_err());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    assert_eq!(host.requests().features, Feature::ALL.into());
}

#[test]
fn a_program_in_memory_is_refused_unless_it_is_given_a_host() {
    assert!(Access::new(Source::new("a.x", "")).working_folder().is_err());
}

#[test]
fn seeking_a_module_is_a_request_only_outside_the_folder() {
    let host = Host::refusing();
    let mut run = access(&host);
    assert!(run.module(b"missing.x").is_none());
    assert_eq!(run.module_beside_script(b"lib/m.x").unwrap().unwrap(), b"module");
    assert_eq!(host.requests(), Requests::default());
    assert!(run.module_beside_script(b"../m.x").is_none());
    assert_eq!(host.requests().features, [Feature::Files].into());
}

#[test]
fn each_confined_run_has_a_fresh_folder_that_goes_with_it() {
    let host = Host::confined();
    let (mut first, mut second) = (access(&host), access(&host));
    first.change_folder(b"lib").unwrap();
    first.write(b"made", b"x").unwrap();
    assert_eq!(first.read(b"../a.x", 10).unwrap(), b"main");
    assert_eq!(second.list(b".").unwrap(), [&b"a.x"[..], b"lib", b"lib/m.x"]);
    let folder = to_path(&first.script_folder().unwrap());
    drop(first);
    assert!(!folder.exists() && !host.requests().left_folder);
}

#[test]
fn a_confined_run_is_held_in_its_folder() {
    let (outside, host) = (tempfile::tempdir().unwrap(), Host::confined());
    let (mut run, name) = (access(&host), to_bytes(outside.path().file_name().unwrap().as_ref()));
    let mut ways = vec![to_bytes(outside.path()), [b"lib/../../", &name[..]].concat()];
    #[cfg(unix)]
    {
        let link = to_path(&run.script_folder().unwrap()).join("link");
        std::os::unix::fs::symlink(outside.path(), link).unwrap();
        ways.push(b"link".to_vec());
    }
    for way in ways {
        assert!(run.write(&[&way[..], b"/made"].concat(), b"x").is_err());
        assert!(run.change_folder(&way).is_err() && run.remove(&way).is_err());
    }
    assert_eq!(fs::read_dir(outside.path()).unwrap().count(), 0);
    assert!(host.requests().left_folder);
    assert_eq!(run.entry(b"lib/../a.x").unwrap(), Entry::File(4));
}

#[test]
fn a_confined_pause_moves_the_clock() {
    let (mut run, day) = (access(&Host::confined()), Duration::from_secs(86_400));
    run.pause(day).unwrap();
    assert!(run.now().unwrap() >= day);
}

#[test]
fn what_is_read_is_bounded() {
    let mut run = access(&Host::confined());
    assert_eq!(run.read(b"a.x", 3).unwrap_err().kind(), std::io::ErrorKind::OutOfMemory);
    #[cfg(unix)]
    assert_eq!(run.shell(b"yes", 100).unwrap_err().kind(), std::io::ErrorKind::OutOfMemory);
}
