//! The three parts, in a language whose only object is a link to another.

use kit::{Book, Chapter, Origin, Rule, RuleName};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

use crate::{Address, Budget, Collector, Heap, Int, Object};

static CHAPTER: Chapter = Chapter { title: "", path: "", text: "" };
static RULES: [Rule; 1] = [Rule {
    index: 0,
    id: "limit.memory",
    origin: Origin::Decision,
    code: None,
    chapter: &CHAPTER,
    text: "",
}];
static BOOK: Book = Book::new(&[], &RULES);

#[derive(Clone, Copy)]
struct LimitMemory;

impl RuleName for LimitMemory {
    const ALL: &'static [Self] = &[LimitMemory];

    fn book() -> &'static Book {
        &BOOK
    }

    fn index(self) -> usize {
        0
    }
}

struct Link(Option<Address>);

impl Object for Link {
    type Rule = LimitMemory;

    const OUT_OF_MEMORY: LimitMemory = LimitMemory;

    fn bytes(&self) -> usize {
        0
    }

    fn trace(&mut self, collector: &mut Collector<Link>) {
        self.0.iter_mut().for_each(|next| collector.keep(next));
    }
}

/// Adds a circle of so many links, and gives one of them.
fn circle(heap: &mut Heap<Link>, length: usize) -> Address {
    let first = heap.add(Link(None)).unwrap();
    let last = (1..length).fold(first, |next, _| heap.add(Link(Some(next))).unwrap());
    heap.get_mut(first).0 = Some(last);
    last
}

#[test]
fn a_circle_is_kept_just_while_it_can_be_reached() {
    let mut heap = Heap::default();
    circle(&mut heap, 7);
    let mut root = circle(&mut heap, 100_000);
    heap.collect(|collector| collector.keep(&mut root)).unwrap();
    assert_eq!(heap.bytes(), 100_000 * Heap::<Link>::OVERHEAD as u64);
    assert_eq!((0..100_000).fold(root, |link, _| heap.get(link).0.unwrap()), root);
    heap.collect(|_| {}).unwrap();
    assert_eq!(heap.bytes(), 0);
}

#[test]
fn joining_changes_no_string_and_seldom_copies() {
    let mut heap = Heap::<Link>::default();
    let [x, y] = ["é", "y"].map(|text| heap.add_string(text.to_owned()).unwrap());
    let long = (1..10_000).fold(x, |head, _| heap.join(head, x).unwrap());
    assert!(heap.bytes() < 200_000, "{}", heap.bytes());
    let [one, other] = [x, y].map(|tail| heap.join(long, tail).unwrap());
    assert!(heap.str(one).ends_with("éé") && heap.str(other).ends_with("éy"));
    assert_eq!((heap.str(long), other.characters), (&*"é".repeat(10_000), 10_001));
}

#[test]
fn a_short_string_does_not_keep_a_longer_one() {
    let mut heap = Heap::<Link>::default();
    let mut roomy = String::with_capacity(5000);
    roomy.push('a');
    let [mut short, tail] = [roomy, "b".repeat(4000)].map(|text| heap.add_string(text).unwrap());
    assert_eq!(heap.buffer_for_join(short, tail), None);
    heap.join(short, tail).unwrap();
    heap.collect(|collector| collector.keep_text(&mut short)).unwrap();
    assert_eq!((heap.str(short), heap.bytes() < 200), ("a", true));
}

#[test]
fn the_next_collection_is_at_twice_what_is_live_or_near_the_limit() {
    let mut budget = Budget::new(LimitMemory, 64 << 20);
    for (live, next) in
        [(10, 1 << 20), (5 << 20, 10 << 20), (40 << 20, 64 << 20), (63 << 20, 67 << 20)]
    {
        budget.collected(live).unwrap();
        assert_eq!((budget.is_due(next), budget.is_due(next + 1)), (false, true));
    }
    assert!(budget.collected(64 << 20).is_ok() && budget.collected((64 << 20) + 1).is_err());
}

#[test]
fn one_integer_takes_a_share_of_the_limit() {
    for (limit, most) in [(6400, 100), (0, 16)] {
        let budget = Budget::new(LimitMemory, limit);
        assert!(budget.allow_int(most).is_ok() && budget.allow_int(most + 1).is_err());
    }
}

#[test]
fn an_integer_has_one_form_on_either_side_of_64_bits() {
    let beyond = Int::Small(i64::MAX) + Int::ONE;
    assert_eq!(beyond, Int::from_decimal("+9223372036854775808"));
    assert_eq!(-beyond.clone(), Int::Small(i64::MIN));
    assert_eq!(Int::Small(i64::MIN) / Int::Small(-1), beyond);
    assert_eq!((beyond.clone() * beyond.clone()).to_string(), (1_u128 << 126).to_string());
    assert!(beyond > Int::Small(i64::MAX) && beyond.to_usize().is_none());
}

#[test]
fn a_draw_reaches_each_integer_up_to_its_bound() {
    let generator = &mut Pcg64::seed_from_u64(0);
    let mut drawn: Vec<Int> = (0..100).map(|_| Int::Small(4).random_up_to(generator)).collect();
    drawn.sort();
    drawn.dedup();
    assert_eq!(drawn, [0, 1, 2, 3, 4].map(Int::Small));
}

#[test]
fn a_ratio_is_rounded_once_at_any_size() {
    let two_to = |power| Int::ONE.shifted_left(power);
    let three = Int::Small(3);
    assert_eq!(two_to(2000).ratio(&(three.clone() * two_to(2000))), 1.0 / 3.0);
    // Halfway between two doubles the even one wins, and just beyond that the nearer.
    let tie = (two_to(53) + Int::ONE) * two_to(100);
    assert_eq!(tie.ratio(&two_to(153)), 1.0);
    assert_eq!((tie + Int::ONE).ratio(&-two_to(153)), -1.0 - f64::EPSILON);
    assert_eq!(three.ratio(&two_to(1075)).to_bits(), 2);
    assert_eq!(Int::ONE.ratio(&two_to(1075)), 0.0);
    assert_eq!(two_to(1024).ratio(&Int::ONE), f64::INFINITY);
    assert_eq!(Int::ZERO.ratio(&two_to(80)), 0.0);
}

#[test]
fn an_integer_meets_a_double_without_rounding() {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let big = Int::Small(2).power(63);
    assert_eq!(Int::from_float(big.to_float()), Some(big.clone()));
    let compared = [big.to_float(), 1e19, -0.5, f64::INFINITY, f64::NAN];
    let expected = [Some(Equal), Some(Less), Some(Greater), Some(Less), None];
    assert_eq!(compared.map(|float| big.compare_with_float(float)), expected);
    assert_eq!((big.clone() + Int::ONE).compare_with_float(big.to_float()), Some(Greater));
    assert_eq!(Int::ZERO.compare_with_float(-0.5), Some(Greater));
}

#[test]
fn shifts_and_the_modulo_round_down() {
    let big = -Int::from_digits("10000000000000001", 16).unwrap();
    assert_eq!(big.shifted_right(64), Int::Small(-2));
    assert_eq!(
        [big.clone(), Int::Small(-5)].map(|it| it.shifted_right(usize::MAX)),
        [-1, -1].map(Int::Small)
    );
    assert_eq!((big.digits(16), big.bits()), ("10000000000000001".to_owned(), 65));
    assert_eq!(big.modulo(Int::Small(16)), Int::Small(15));
}
