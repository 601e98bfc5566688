//! Indices and ranges, as all of `std.lang` reads them.

use std::ops::Range;

/// An index or bound that is counted from the start. A negative one has the size added once.
pub fn from_start(index: i64, size: usize) -> Option<usize> {
    usize::try_from(if index < 0 { index + size as i64 } else { index }).ok()
}

/// The position of an element, if there is one at this index.
pub fn position(index: i64, size: usize) -> Option<usize> {
    from_start(index, size).filter(|&position| position < size)
}

/// The positions from `start` up to `end`, if that is a range.
pub fn range(start: i64, end: i64, size: usize) -> Option<Range<usize>> {
    let (start, end) = (from_start(start, size)?, from_start(end, size)?);
    (start <= end && end <= size).then_some(start..end)
}
