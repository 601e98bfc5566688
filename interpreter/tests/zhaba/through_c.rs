//! `zhaba --c`. The corpus tests what the C means; these test the way there, and its edges.

use crate::support::{Folder, finish};
use std::io::Read;

fn agrees(program: &str, input: &[u8]) {
    let folder = Folder::with(program);
    let [reference, built] =
        [&["a.zh"][..], &["a.zh", "--c"]].map(|flags| finish(&mut folder.command(flags), input));
    assert_ne!(reference.status, 1, "{}", reference.stderr);
    assert_eq!(
        (built.status, built.stdout),
        (reference.status, reference.stdout),
        "{}",
        built.stderr
    );
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 1);
}

#[test]
fn names_and_strings_that_mean_something_in_c_are_safe() {
    let program = r#"
type word: int r result
fn int printf int while int r: <<< while - r
lop int #$ int errno: <<< errno
op 5 int ??- int a0 int _: out '*/ ??/ %s "\\\01 é'
fn main
  word stdout
  stdout.r = printf(5 2)
  # := #$ stdout.r
  out #
  1 ??- 2
"#;
    agrees(program, b"");
}

#[test]
fn floats_print_alike_at_every_power_of_two_and_on_scattered_bits() {
    let program = "
fn main
  @ e:=0 e<2048 e=e+1
    @ d:=0 d<3 d=d+1: out((e * 0x10000000000000 + d - 1) as f64)
  @ s:=0u32, s<0x80000000u32, s=s+0x800000u32: out(s as f32); out((s + 1u32) as f32)
  out 2097152.25f32
  x := 1
  @ i:=0 i<3000 i=i+1
    x = x * 6364136223846793005 + 1442695040888963407
    out(x as f64); out *(&x as f32P + 1)
";
    agrees(program, b"");
}

#[test]
fn a_nan_has_the_same_bits() {
    let program = "
fn show f64 x: out(x as u64); out((-x) as u64); out((+x) as u64); out((x * -1.0) as u64)
fn show f32 x: out(x as u32); out((-x) as u32); out((+x) as u32); out((x + 0f32) as u32)
fn main
  show(in_f64()); show(in_f64()); show(in_f32()); show(in_f32())
  zero := in_f64()
  show(0.0 / 0.0); show(zero / zero); show(0f32 / 0f32)
  show(0x7ff0000000000001 as f64 + 0xfff8000000000002u64 as f64)
  show(0xff800001u32 as f32)
";
    agrees(program, b"nan -nan nan -nan 0");
}

#[test]
fn input_is_decoded_alike() {
    let program = "fn main: @ i:=0 i<12 i=i+1: out(in_char() as u8)";
    let inputs: [&[u8]; 6] = [
        b"\xEF\xBB\xBFa b",
        b"\xEF\xBBa",
        b"\xFF",
        b"\xFF\xFEa\0\x4F\x04\x3D\xD8\x38\xDC\xAC\x20b",
        b"\xFE\xFF\xD8\x3D\0a\xDC\x38\xD8\x3D",
        b"\xFF\xFE\x3D\xD8a",
    ];
    inputs.into_iter().for_each(|input| agrees(program, input));
}

#[test]
fn running_out_is_a_limit_and_deep_recursion_is_not() {
    agrees("fn f int n: f(n + 1)\nfn main: out 1; f(0)", b"");
    agrees("fn main: out 1; out(malloc(0x7fffffffffff) == 0)", b"");
    agrees("fn int f int n: ? n == 0: <<< 0;; <<< f(n - 1) + 1\nfn main: out f(5000)", b"");
}

/// A function of this many branches inside a loop. It is recursive, has temporaries with
/// destructors, and returns a value of several words from many places.
pub fn long_program(branches: usize) -> String {
    let branch = |n| format!("    | Tag({n}).id == wanted + round: <<< Both(Tag(sum).id round)\n");
    let branches: String = (1..=branches).map(branch).collect();
    format!(
        "
type Tag: int id
impl Tag
  fn ctor int id: Tag t; t.id = id; <<< t
  fn dtor: ? slf.id % 97 == 0: out slf.id
type Both: int a b
impl Both: fn ctor int a int b: Both t; t.a = a; t.b = b; <<< t
fn Both find int wanted
  sum := 0
  @ round:=0 round<3 round=round+1
    sum = sum + wanted
    ? wanted > 9000: <<< find(wanted - 9000)
{branches}  <<< Both(sum 3)
fn show Both it: out it.a; out it.b
fn main: show(find(-1)); show(find(200)); show(find(9300)); show(find(5000))
"
    )
}

#[test]
fn a_long_function_means_the_same_in_parts() {
    agrees(&long_program(300), b"");
}

#[test]
fn no_function_of_the_c_grows_with_the_program() {
    let longest = |branches| {
        let folder = Folder::with(long_program(branches));
        let c = finish(&mut folder.command(&["a.zh", "--emit", "c"]), b"").stdout;
        c.split("\n}\n").map(|function| function.lines().count()).max().unwrap()
    };
    assert!(longest(1000) < 2 * longest(300));
}

#[test]
fn a_missing_or_failing_compiler_is_one_clear_error() {
    let folder = Folder::with("fn main: out 1");
    finish(folder.command(&["a.zh", "--c"]).env("CC", "no-such-cc"), b"")
        .says(2, &["`no-such-cc`", "`CC`"]);
    finish(folder.command(&["a.zh", "--c"]).env("CFLAGS", "-include 'no such.h'"), b"")
        .says(2, &["failed", "no such.h"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with("fn main: @ tru: out 'croak'");
    for flags in [&["a.zh"][..], &["a.zh", "--c"]] {
        let mut child = folder.command(flags).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 6]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &b""[..]));
    }
}
