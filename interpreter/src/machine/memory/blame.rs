//! Which undefined behaviour an access or `free` is, once it is known not to be allowed.

use super::{Extent, GAP, Kind, MARGIN, Memory, SLOT_BITS, slot_of};
use crate::machine::Fault;
use zhaba_spec::Rule;

/// What an address points at or near.
enum Target {
    Null,
    Nothing,
    Live(Kind, Extent),
    /// A dead block, which may have been forgotten.
    Dead(Kind, Option<Extent>),
}

impl Memory {
    fn target(&self, address: u64) -> Target {
        if address.cast_signed().unsigned_abs() < 1 << 20 {
            return Target::Null;
        }
        let Some(slot) = self.slots.get(slot_of(address)).filter(|_| slot_of(address) != 0) else {
            return Target::Nothing;
        };
        let first = (address >> SLOT_BITS << SLOT_BITS) + MARGIN + GAP;
        if !(first..slot.block.start.saturating_sub(GAP / 2)).contains(&address) {
            return match slot.is_live() {
                true => Target::Live(slot.kind, slot.block),
                false => Target::Dead(slot.kind, Some(slot.block)),
            };
        }
        let holds = |block: &Extent| (block.start..=block.start + block.size).contains(&address);
        Target::Dead(slot.kind, self.pools[slot.kind as usize].recent.iter().copied().find(holds))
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
            Target::Live(kind, block) => {
                let offset = address.wrapping_sub(block.start).cast_signed();
                let inside = offset >= 0 && offset.cast_unsigned() + u64::from(size) <= block.size;
                let place =
                    format!("of size {size} at offset {offset} of a block of size {}", block.size);
                let fault = match inside {
                    true => fault(Rule::UndefinedReadOnly, "in a string that is read-only"),
                    false => fault(Rule::UndefinedOutOfBounds, &place),
                };
                about(kind, Some(block), fault)
            }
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
            Target::Live(Kind::Heap, block) => {
                ("an address that is not its block's start", Kind::Heap, Some(block))
            }
            Target::Live(Kind::Local, block) => ("a variable", Kind::Local, Some(block)),
            Target::Live(Kind::Text, block) => ("a string", Kind::Text, Some(block)),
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
