//! Holds the crates to their layers: which may depend on which, and no circle of imports within one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use serde_json::Value;

use crate::checkout::{self, Home};
use crate::implemented::sources;

#[test]
fn the_kit_the_harness_and_each_language_depend_on_no_other_language() {
    let metadata =
        checkout::output(checkout::cargo().args(["metadata", "--no-deps", "--format-version=1"]));
    let metadata: Value = serde_json::from_slice(&metadata.unwrap()).unwrap();
    let others = Home::all().into_iter().skip(1).map(|home| home.package);
    for name in others.chain(["reference-kit".into(), "conformance-harness".into()]) {
        let packages = metadata["packages"].as_array().unwrap();
        let package = packages.iter().find(|package| package["name"] == *name).unwrap();
        for dependency in package["dependencies"].as_array().unwrap() {
            let is_kit = dependency["name"].as_str().unwrap().starts_with("reference-kit");
            assert!(is_kit || dependency["path"].is_null(), "{name} needs {}", dependency["name"]);
        }
    }
}

type Module = Vec<String>;

/// Adds every path in `code` that starts with `crate` or `super`, as a path from the crate's root.
fn add_paths(
    code: TokenStream,
    module: &[String],
    outer: Option<&Module>,
    paths: &mut Vec<Module>,
) {
    let mut path = outer.cloned();
    let mut tokens = code.into_iter();
    while let Some(token) = tokens.next() {
        match (token, &mut path) {
            // The tests at the end of a file may use anything.
            (TokenTree::Ident(word), _)
                if word == "mod" && tokens.next().is_some_and(|it| it.to_string() == "tests") =>
            {
                break;
            }
            (TokenTree::Ident(word), None) if word == "crate" => path = Some(Vec::new()),
            (TokenTree::Ident(word), _) if word == "super" => {
                _ = path.get_or_insert(module.to_vec()).pop()
            }
            (TokenTree::Ident(word), Some(path)) => path.push(word.to_string()),
            (TokenTree::Punct(punct), _) if punct.as_char() == ':' => {}
            (TokenTree::Group(group), _) if group.to_string().starts_with('{') => {
                add_paths(group.stream(), module, path.as_ref(), paths);
                path = None;
            }
            (token, _) => {
                paths.extend(path.take());
                match token {
                    TokenTree::Group(group) => add_paths(group.stream(), module, None, paths),
                    _ => path = outer.cloned(),
                }
            }
        }
    }
    paths.extend(path);
}

/// The files that each file of a crate imports from.
fn imports(source: &Path) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    for (file, text) in sources(source, "rs").unwrap() {
        let path = file.strip_prefix(source).unwrap().with_extension("");
        let parts = path.iter().map(|part| part.display().to_string());
        let module: Module = parts.filter(|part| part != "mod" && part != "lib").collect();
        let mut paths = Vec::new();
        add_paths(text.parse().unwrap(), &module, None, &mut paths);
        files.insert(module, paths);
    }
    let file_of = |path: &Module| {
        (1..=path.len()).rev().map(|n| path[..n].to_vec()).find(|it| files.contains_key(it))
    };
    let others = |(module, paths): (&Module, &Vec<Module>)| {
        (module.clone(), paths.iter().filter_map(file_of).filter(|it| it != module).collect())
    };
    files.iter().map(others).collect()
}

/// What is left once every node that leads to nothing has been taken away, again and again.
fn circular<T: Ord + Clone>(mut graph: BTreeMap<T, BTreeSet<T>>) -> Vec<T> {
    while let Some((end, _)) =
        graph.iter().find(|(_, next)| !next.iter().any(|it| graph.contains_key(it)))
    {
        graph.remove(&end.clone());
    }
    graph.into_keys().collect()
}

#[test]
fn no_files_or_folders_import_each_other() {
    let languages = Home::all().into_iter().skip(1).map(|home| home.folder);
    for folder in languages.chain(["interpreter", "kit", "conformance/harness"].map(Into::into)) {
        let files = imports(&checkout::root().join(&folder).join("src"));
        assert!(files.values().flatten().count() > 20, "few imports were found in {folder}");
        let mut folders: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (module, used) in files.iter().filter(|(module, _)| !module.is_empty()) {
            let others = used.iter().map(|it| it[0].clone()).filter(|it| *it != module[0]);
            folders.entry(module[0].clone()).or_default().extend(others);
        }
        assert_eq!(circular(files), Vec::<Module>::new(), "in {folder}");
        assert_eq!(circular(folders), Vec::<String>::new(), "in {folder}");
    }
}

#[test]
fn a_circle_is_found() {
    let folder = tempfile::TempDir::with_prefix("circle").unwrap();
    for (name, text) in
        [("a", "use crate::{b::B, c};"), ("b", "fn f() { super::a::g() }"), ("c", "")]
    {
        std::fs::write(folder.path().join(name).with_extension("rs"), text).unwrap();
    }
    assert_eq!(circular(imports(folder.path())), [["a"], ["b"]]);
}
