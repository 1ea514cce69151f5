//! Where the runtime keeps things in memory. All offsets are in bytes.

/// The size of a value.
pub(crate) const VALUE: i32 = 16;
/// The offset of a value's tag. Its payload comes first.
pub(crate) const TAG: i32 = 8;

/// The two words of a value: a real part or an address, and an imaginary part or a tag.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(C)]
#[allow(missing_docs)]
pub struct Words {
    pub payload: u64,
    pub tag: u64,
}

/// The second words that are no imaginary parts. They are the highest there are.
pub struct Tags;

#[allow(missing_docs, reason = "the names say it")]
impl Tags {
    pub const REAL: u64 = 0;
    pub const ANGLE: u64 = u64::MAX - 6;
    pub const UNDEFINED: u64 = u64::MAX - 5;
    pub const FALSE: u64 = u64::MAX - 4;
    pub const TRUE: u64 = u64::MAX - 3;
    pub const UNSET: u64 = u64::MAX - 2;
    /// From here on, the payload is the address of a counted object.
    pub const DEFERRED: u64 = u64::MAX - 1;
    pub const OBJECT: u64 = u64::MAX;
}

/// A list or a string, which has its items inside it as long as they are few.
#[derive(Debug, Clone, Copy)]
pub struct Sequence {
    /// The first word of such an object.
    pub kind: u64,
    /// The word that has the length if the items are inside, and else the larger capacity.
    pub capacity: i32,
    /// How many items fit inside.
    pub room: usize,
    /// The first item inside.
    pub inside: i32,
    /// The address of the items, if they are not inside.
    pub address: i32,
    /// Their count, if they are not inside.
    pub length: i32,
}

/// Offsets in objects and in the machine.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    /// From an object to the count of its owners.
    pub count: i32,
    /// A list of values.
    pub list: Sequence,
    /// A list's byte that is `no_usage` unless it stands for a point or a line.
    pub usage: i32,
    /// See `usage`.
    pub no_usage: u8,
    /// A list's word that is zero unless user data plays a part.
    pub label: i32,
    /// How many items a list may have.
    pub longest_list: usize,
    /// A string of 16-bit units.
    pub text: Sequence,
    /// The first word of a dictionary.
    pub record_kind: u64,
    /// The address of a dictionary's entries.
    pub entries: i32,
    /// Their count.
    pub entry_count: i32,
    /// The size of one.
    pub entry_size: i32,
    /// From an entry to its key, which is a value.
    pub entry_key: i32,
    /// From an entry to its value.
    pub entry_value: i32,
    /// In the machine, the address of the byte that tells a script to stop.
    pub stop: i32,
    /// In the machine, the address below which the stack must not grow unchecked.
    pub stack_floor: i32,
    /// In the machine, the count of calls under way, in 32 bits.
    pub depth: i32,
    /// In the machine, the address of the table that has a word for each of those calls.
    pub calls: i32,
    /// In the machine, the depth below which code may go by writing to that table, in 32 bits.
    pub call_room: i32,
}
