//! Which undefined behaviour an access, a `free` or a restriction is, once it is known to be one.

use super::addresses::{DISTANCE, LOCAL, zone_of, zones_of};
use super::{Extent, Kind, Memory, Slot};
use kit::Fault;
use zhaba_spec::Rule;

/// What an address points at or near.
enum Target<'a> {
    Null,
    Nothing,
    Live(&'a Slot),
    /// A dead block, which may have been forgotten.
    Dead(Kind, Option<Extent>),
}

impl Memory {
    fn target(&self, address: u64) -> Target<'_> {
        if address.cast_signed().unsigned_abs() < 1 << 20 {
            return Target::Null;
        }
        for probe in [address, address.wrapping_sub(DISTANCE), address.wrapping_add(DISTANCE)] {
            let slot = &self.slots[self.addresses.slot(probe)];
            let Extent { start, size, .. } = slot.block;
            if slot.is_live() && (start - DISTANCE..=start + size + DISTANCE).contains(&address) {
                return Target::Live(slot);
            }
        }
        if !self.addresses.was_dealt(address) {
            return Target::Nothing;
        }
        let kind = if address & LOCAL == 0 { Kind::Heap } else { Kind::Local };
        let mut newest_first = self.recent[kind as usize].iter().rev();
        let block = newest_first.find(|it| zones_of(it.start, it.size).contains(&zone_of(address)));
        Target::Dead(kind, block.copied())
    }

    #[cold]
    pub(super) fn bad_access(&self, verb: &str, address: u64, size: u32) -> Fault {
        let fault = |rule: Rule, text: &str| Fault::new(rule, format!("{verb} {text}"));
        match self.target(address) {
            Target::Null => fault(Rule::UndefinedNull, "through a null pointer"),
            Target::Nothing => fault(Rule::UndefinedOutOfBounds, "at an address in no block"),
            Target::Dead(Kind::Heap, block) => about(
                Kind::Heap,
                block,
                fault(Rule::UndefinedUseAfterFree, "in a block that was freed"),
            ),
            Target::Dead(kind, block) => {
                let fault =
                    fault(Rule::UndefinedUseAfterScope, "in a variable whose life has ended");
                about(kind, block, fault)
            }
            Target::Live(&Slot { kind, block, usable, .. }) => {
                let offset = address.wrapping_sub(block.start).cast_signed();
                let within = |end| offset >= 0 && offset.cast_unsigned() + u64::from(size) <= end;
                let outside = |what: String| {
                    let place = format!("of size {size} at offset {offset} of a block {what}");
                    fault(Rule::UndefinedOutOfBounds, &place)
                };
                let fault = if !within(block.size) {
                    outside(format!("of size {}", block.size))
                } else if kind == Kind::Text {
                    fault(Rule::UndefinedReadOnly, "in a string that is read-only")
                } else if within(usable) {
                    outside("whose elements end before that: it may only be read there".to_owned())
                } else {
                    outside(format!("whose elements end at offset {usable}"))
                };
                about(kind, Some(block), fault)
            }
        }
    }

    #[cold]
    pub(super) fn bad_restriction(&self, address: u64, size: u64, most: u64) -> Fault {
        let misuse = |text: String| Fault::new(Rule::UndefinedMisuse, text);
        match self.target(address) {
            Target::Live(slot) if slot.is_heap_block_at(address) => {
                let text = format!("{} bytes cannot be in use out of {most}", size.cast_signed());
                about(Kind::Heap, Some(slot.block), misuse(text))
            }
            Target::Null | Target::Dead(..) => self.bad_access("change", address, 1),
            _ => misuse("the elements do not start where a heap block does".to_owned()),
        }
    }

    #[cold]
    pub(super) fn bad_free(&self, address: u64) -> Fault {
        let fault = |text| Fault::new(Rule::UndefinedInvalidFree, format!("`free` of {text}"));
        let (text, kind, block) = match self.target(address) {
            Target::Null | Target::Nothing => return fault("an address in no block"),
            Target::Dead(Kind::Heap, block) => {
                ("a block that was already freed", Kind::Heap, block)
            }
            Target::Dead(kind, block) => ("a variable", kind, block),
            Target::Live(&Slot { kind, block, .. }) => {
                let text = match kind {
                    Kind::Heap => "an address that is not its block's start",
                    Kind::Local => "a variable",
                    Kind::Text => "a string",
                };
                (text, kind, Some(block))
            }
        };
        about(kind, block, fault(text))
    }
}

/// Adds where the block's life began and ended, if the machine still remembers it.
fn about(kind: Kind, block: Option<Extent>, mut fault: Fault) -> Fault {
    if let Some(allocated) = block.and_then(|block| block.allocated) {
        fault = fault.label(allocated, "the block was allocated here");
    }
    match (block.and_then(|block| block.released), kind) {
        (Some(freed), Kind::Heap) => fault.label(freed, "it was freed here"),
        (Some(released), _) => fault.label(released, "its life ended with this"),
        (None, _) => fault,
    }
}
