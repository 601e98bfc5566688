//! Programs at and past the limits. Each runs on the small stack of a test thread, and is large
//! enough that quadratic work would make it stand out by minutes.

use std::io;
use zhaba::{Limits, Outcome, Source};

/// The output of a program, or the id of the rule that stops it.
fn result(program: &str) -> String {
    let mut output = Vec::new();
    let stop = match Source::new("a.zh", program).compile() {
        Err(rejection) => Some(rejection.diagnostic().clone()),
        Ok(program) => {
            program.run(Limits::default(), &mut io::empty(), &mut output).unwrap().diagnostic
        }
    };
    assert!(stop.as_ref().is_none_or(|stop| stop.render(false).len() < 5000));
    stop.map_or_else(|| String::from_utf8(output).unwrap(), |stop| stop.rule().to_string())
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn long_chains_nest_nothing() {
    assert_eq!(result(&format!("fn main: x := 1; put(x{})", " + x".repeat(100_000))), "100001");
    assert_eq!(result(&format!("fn main: x := tru; put(x{})", " && x".repeat(100_000))), "1");
    let method = "impl int\n  fn int up: <<< *slf + 1";
    assert_eq!(result(&format!("{method}\nfn main: put (0){}", ".up()".repeat(20_000))), "20000");
}

#[test]
fn an_error_far_into_a_line_keeps_its_column() {
    let program = format!("fn main: put(1{} + y)", " + 1".repeat(100_000));
    let rendered = Source::new("a.zh", &*program).compile().unwrap_err().to_string();
    assert!(rendered.contains(&format!("a.zh:1:{}\n", program.len() - 1)), "{rendered}");
}

#[test]
fn ten_thousand_branches_overloads_and_returns() {
    let branches = each(10_000, |n| format!("  | x == {n}: put {n}\n"));
    assert_eq!(result(&format!("fn main\n  x := 9999\n  ? fls:\n{branches}")), "9999");

    let overloads = each(10_000, |n| format!("type T{n}: int x\nfn int f T{n} t: <<< {n}\n"));
    let calls = each(10_000, |n| format!(" + f(0 as T{n})"));
    assert_eq!(result(&format!("{overloads}fn main: put(0{calls})")), "49995000");
    assert_eq!(result(&format!("{overloads}fn main: f(1)")), "fn.overload.none");

    let generic = "type Box T: T item\nimpl Box\n  fn int get: <<< f(slf.item)";
    let uses = each(10_000, |n| format!(" + (0 as Box<T{n}>).get()"));
    assert_eq!(result(&format!("{generic}\n{overloads}fn main: put(0{uses})")), "49995000");

    let returns = each(10_000, |n| format!("  D d{n}\n  ? n == {n}: <<< {n}\n"));
    let destructor = "type D: int x\nimpl D\n  fn dtor:";
    assert_eq!(
        result(&format!("{destructor}\nfn int f int n\n{returns}fn main: put f(9999)")),
        "9999"
    );
}

#[test]
fn each_kind_of_nesting_is_allowed_up_to_256() {
    let programs: [fn(usize) -> String; 4] = [
        |n| format!("fn main: put {}1{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("fn main: {}put 1", "? tru: ".repeat(n - 1)),
        |n| format!("fn main: x := {}1; put x", "+ ".repeat(n)),
        |n| format!("fn main: {}int{} f; put 1", "F<".repeat(n), " >".repeat(n)),
    ];
    for program in programs {
        assert_eq!(
            [256, 257, 100_000].map(|n| result(&program(n))),
            ["1", "size.nesting", "size.nesting"]
        );
    }
}

#[test]
fn generics_and_types_are_bounded() {
    let nested = |n: usize| {
        format!("type B T: T x\nfn main: put sizeof({}i8{})", "B<".repeat(n), " >".repeat(n))
    };
    assert_eq!([result(&nested(64)), result(&nested(65))], ["1", "size.generic-depth"]);
    let branching = "type A T: T x\ntype G T: G<A<T> >P p; G<TP>P q\nfn main: G<int> g";
    assert_eq!(result(branching), "size.instances");
    let doubling = |n: usize| {
        let types = each(n, |n| format!("type T{}: T{n} a b\n", n + 1));
        format!("type T0: i8 a\n{types}fn main: put sizeof(T{n})")
    };
    assert_eq!([result(&doubling(20)), result(&doubling(70))], ["1048576", "size.type"]);
}

#[test]
fn a_file_may_have_16_mib() {
    let program = |size: usize| format!("fn main: put 1{}", " ".repeat(size - 14));
    assert_eq!(
        [result(&program(16 << 20)), result(&program((16 << 20) + 1))],
        ["1", "size.source"]
    );
}

#[test]
fn running_out_is_a_limit() {
    assert_eq!(result("fn main: malloc(0x7fffffffffffffff)"), "limit.memory");
    assert_eq!(result("fn main: main()"), "limit.depth");
}

#[test]
fn memory_that_is_given_back_can_be_used_again() {
    let program = "fn f intR n: free(malloc(16))\nfn main: @ i:=0 i<300000 i=i+1: f(i + 0)";
    let mut limits = Limits::default();
    limits.memory = 1000;
    let run = Source::new("a.zh", program).compile().unwrap().run(
        limits,
        &mut io::empty(),
        &mut io::sink(),
    );
    assert_eq!(run.unwrap().outcome, Outcome::Finished);
}
