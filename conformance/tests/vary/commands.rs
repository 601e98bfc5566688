//! `run`, `show` and `export` with `--vary`, on small cases.

use std::fs;

use kit::decode_text;
use serde_json::Value;

use crate::support::{ANSWER, Cases, Exit, harness, rejected, snapshot};

const POND: &str = "// Adds.\n//@ outcome: finished\n//@ stdin: 40\ntype Qux: int qax\n\
                    fn int qix QuxP qex: <<< qex.qax + in_i64()\nfn main\n  Qux qox\n  \
                    qox.qax = 23\n  out qix(&qox)  //> 63\n  out 'frog pond'  //> frog pond\n";

/// What `show` prints of it for the seed 1.
const POND_1: &str = "==> donev.zh <==



type Dodez: int pihik
// lozav buhek
fn int vigoz DodezP  butak: <<< butak.pihik + in_i64()
fn main
     Dodez  musiz

     musiz.pihik = 27

     out vigoz(&musiz)
     out 'vkul surh'

==> standard input <==
45

==> expected <==
outcome: finished
output:
> 72
> vkul surh
end
";

fn show(cases: &Cases, id: &str, seed: u64) -> String {
    let args = ["show", id, "--vary", &seed.to_string(), "--cases"];
    let exit = Exit::of(harness().args(args).arg(cases.root()));
    exit.assert(0, "==>");
    exit.text
}

/// What `show` prints for several seeds, of a finishing case with this text after its directives.
fn shown(text: &str) -> Vec<String> {
    let cases = Cases::new(&[("a.zh", &format!("//@ outcome: finished\n{text}"))]);
    let shown: Vec<_> = (1..=4).map(|seed| show(&cases, "a", seed)).collect();
    assert!(shown.iter().all(|text| text.contains("==> expected <==")), "{}", shown[0]);
    shown
}

/// The entries of the manifest. Its folder is `out`.
fn export(cases: &Cases) -> Vec<Value> {
    let command = ["export", "out", "--cases", "in", "--vary", "7"];
    Exit::of(harness().current_dir(cases.root()).args(command)).assert(0, "exported");
    let manifest: Value = serde_json::from_str(&cases.read("out/manifest.json").unwrap()).unwrap();
    assert_eq!(manifest["seed"], 7);
    manifest["cases"].as_array().unwrap().clone()
}

fn exported(cases: &Cases, path: &Value) -> Vec<u8> {
    fs::read(cases.path("out").join(path.as_str().unwrap())).unwrap()
}

#[test]
fn a_seed_means_the_same_everywhere() {
    let cases = Cases::new(&[("pond.zh", POND)]);
    assert_eq!(show(&cases, "pond", 1), POND_1);
    assert_ne!(show(&cases, "pond", 1), show(&cases, "pond", 2));
}

#[test]
fn a_variant_depends_on_no_other_case_and_on_no_checkout() {
    let alone = Cases::new(&[("in/pond.zh", &POND.replace('\n', "\r\n"))]);
    let among = Cases::new(&[("in/pond.zh", POND), ("in/a.zh", ANSWER), ("in/z.zh", ANSWER)]);
    let crlf = exported(&alone, &export(&alone)[0]["file"]);
    let lf = exported(&among, &export(&among)[1]["file"]);
    assert_eq!(String::from_utf8(lf).unwrap().replace('\n', "\r\n").as_bytes(), crlf);
}

#[test]
fn boundaries_stay_whether_they_are_written_or_made() {
    let text = "fn main\n  out(255u8 + 1u8)  //> 0\n  out(20 + 37 <= 57)  //> 1\n  \
                out 'a\\tb'  //> a\\tb\n  out 'ёж'  //> ёж\n  out 777  //> 777\n";
    for variant in shown(text) {
        let words = variant.split_whitespace().collect::<Vec<_>>().join(" ");
        for kept in ["255u8 + 1u8", "'a\\tb'", "'ёж'", "> 0 > 1"] {
            assert!(words.contains(kept), "{kept}: {variant}");
        }
        let sum = words.split_once("1u8)").unwrap().1.split(|it: char| !it.is_ascii_digit());
        let numbers: Vec<u32> = sum.filter_map(|it| it.parse().ok()).collect();
        assert!(numbers[0] + numbers[1] == numbers[2] && !words.contains("777"), "{variant}");
    }
}

#[test]
fn a_case_near_what_is_implementation_defined_keeps_its_literals() {
    let prints = "  out 777  //> 777\n  out 'frog'  //> frog\n";
    let by_rule = format!("fn main\n  size := sizeof int\n{prints}");
    let by_word = format!("use vec\nfn main\n  room := Vec<int>().cap\n{prints}");
    for variant in [shown(&by_rule), shown(&by_word)].concat() {
        assert!(variant.ends_with("output:\n> 777\n> frog\nend\n"), "{variant}");
    }
}

#[test]
fn a_case_of_boundaries_alone_prints_a_line_again() {
    for variant in shown("fn main\n  out 255  //> 255\n") {
        assert!(variant.contains("output:\n> 255\n> 255\n"), "{variant}");
    }
}

#[test]
fn names_whose_spelling_matters_stay() {
    let text = "// It may be `goto`.\nfn main\n  goto := 1\n  push_back := 1\n  integer := 1\n  \
                qux := goto + push_back + integer\n  out qux  //> 3\n";
    for variant in shown(text) {
        assert!(
            ["goto", "push_back", "integer"].iter().all(|it| variant.contains(it)),
            "{variant}"
        );
        assert!(!variant.contains("qux"), "{variant}");
    }
}

#[test]
fn a_rejected_variant_keeps_its_unknown_name_and_a_twin_without_it() {
    let cases = Cases::new(&[("in/a.zh", &rejected())]);
    let entry = &export(&cases)[0];
    let text = |field: &str| String::from_utf8(exported(&cases, &entry[field])).unwrap();
    let (faulty, sound): (Vec<_>, Vec<_>) =
        text("file").lines().map(String::from).partition(|line| line.contains("out missing"));
    assert!(entry["varied"] == true && faulty.len() == 1 && text("twin").lines().eq(&sound));
    let line = 1 + text("file").lines().position(|line| line == faulty[0]).unwrap();
    let args = ["show", "a", "--vary", "7", "--cases", "in"];
    let shown = Exit::of(harness().current_dir(cases.root()).args(args));
    shown.assert(0, &format!("faulty line: {line}\noutcome: rejected E"));
}

#[test]
fn names_change_in_modules_too_and_the_encoding_stays() {
    let cases = Cases::new(&[("in/lib.zh", "fn int qux: <<< 1\n")]);
    let text = "\u{feff}//@ outcome: finished\r\nuse lib\r\nfn main\r\n  out qux()  //> 1\r\n";
    cases.write("in/a.zh", text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    let entry = &export(&cases)[0];
    let (main, module) = (exported(&cases, &entry["file"]), exported(&cases, &entry["modules"][0]));
    let name = str::from_utf8(&module).unwrap().split([' ', ':']).nth(2).unwrap();
    assert!(name != "qux" && str::from_utf8(&decode_text(&main)).unwrap().contains(name));
    let count = |unit: u8| main.chunks(2).filter(|it| *it == [0, unit]).count();
    assert!(main.starts_with(b"\xfe\xff") && count(b'\r') == count(b'\n'));
    assert!(!entry["file"].as_str().unwrap().ends_with("/a.zh"));
}

#[test]
fn a_variant_is_shown_with_its_arguments() {
    let text = "//@ outcome: finished\n//@ args: 'old frog' 5\nmain(int n, array string v[]) {\n    \
                println(v[0]);  //> old frog\n}\n";
    let cases = Cases::new(&[("a.sr", text)]);
    let args = ["show", "a", "--vary", "1", "--language", "slowrace", "--cases"];
    // They stay, since how Slowrace gets its arguments is implementation-defined.
    Exit::of(harness().args(args).arg(cases.root())).assert(0, "==> arguments <==\n'old frog' 5\n");
}

#[test]
fn a_wrong_case_gets_no_variant_and_still_fails() {
    let contradicted = snapshot("outcome: finished\noutput:\n> 43\n");
    let cases = Cases::new(&[
        ("sound.zh", ANSWER),
        ("wrong.zh", &ANSWER.replace("//> 42", "//> 43")),
        ("damaged.zh", ANSWER),
        ("damaged.snap", "junk"),
        ("contradicted.zh", ANSWER),
        ("contradicted.snap", &contradicted),
    ]);
    let exit = cases.run(&["--vary", "1"]);
    exit.assert(1, "seed 1: 1 varied, 3 without a variant");
    exit.assert(1, "1 passed, 3 failed");
    assert!(show(&cases, "wrong", 1).starts_with("seed 1 gives no variant"));
}
