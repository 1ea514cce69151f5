//! What belongs to the game engine, and the errors for using it.

use crate::{Error, Span};

const KERNEL_CALLS: &str = "ATan Abs AddAfter AddLine AddPlane AddScreenItem AddToEnd AddToFront \
    AddToPic Animate Array AssertPalette AvoidPath BaseSetter Bitmap CanBeHere CantBeHere CelHigh \
    CelWide CheckFreeSpace CheckSaveGame Clone CoordPri CosDiv CosMult DbugStr DeleteKey \
    DeletePlane DeleteScreenItem DeviceInfo DirLoop Display DisposeClone DisposeList DisposeScript \
    DisposeWindow DoAudio DoAvoider DoBresen DoSound DoSync DrawCel DrawControl DrawMenuBar DrawPic \
    DrawStatus EditControl EmptyList FClose FGets FOpen FPuts FileIO FindKey FirstNode \
    FlushResources Format FrameOut GameIsRestarting GetAngle GetCWD GetDistance GetEvent GetFarText \
    GetMenu GetMessage GetPort GetSaveDir GetSaveFiles GetTime GlobalToLocal Graph HaveMouse \
    HiliteControl InitBresen InspectObj Intersections IsItSkip IsObject Joystick LastNode Load \
    LocalToGlobal Lock MapKeyToDir MemoryInfo Memory MemorySegment MenuSelect AddMenu MergePoly \
    Message MoveCursor NewList NewNode NewWindow NextNode NodeValue NumCels NumLoops OnControl \
    PalVary Palette Parse PicNotValid Platform PrevNode PriCoord Profiler Random ReadNumber \
    RemapColors ResCheck RespondsTo RestartGame RestoreGame Said SaveGame ScriptID SetCursor \
    SetDebug SetJump SetMenu SetNowSeen SetPort SetQuitStr SetSynonyms SetVideoMode ShakeScreen \
    Show ShowFree ShowMovie ShowObjs ShowSends SinDiv SinMult Sort Sqrt StackUsage StrAt StrCat \
    StrCmp StrCpy StrEnd StrLen StrSplit String TextColors TextFonts TextSize TimesCos TimesCot \
    TimesSin TimesTan UnLoad UpdatePlane UpdateScreenItem ValidPath Wait";

/// The script number under which headers list the kernel calls.
pub(super) const KERNEL_SCRIPT: i16 = -1;

pub(super) fn is_kernel_call(name: &str) -> bool {
    KERNEL_CALLS.split(' ').any(|known| known == name)
}

/// `selector:` sends a message, and `selector?` reads a property.
pub(super) fn is_selector(name: &str) -> bool {
    name.ends_with([':', '?']) && !name.starts_with('#')
}

/// Whether `name` has a meaning only among objects. `#selector` is a selector's number.
pub(super) fn is_about_objects(name: &str) -> bool {
    matches!(name, "self" | "super" | "send") || is_selector(name) || name.starts_with('#')
}

pub(super) fn kernel_call(name: &str) -> String {
    format!("`{name}` is a kernel call, which belongs to the game engine")
}

pub(super) fn objects(name: &str, span: Span) -> Error {
    Error::compile(
        span,
        format!("`{name}` needs classes and objects, which belong to the game engine"),
    )
}

pub(super) fn address(name: &str, span: Span) -> Error {
    let message =
        format!("`@{name}` is an address for a kernel call, which belongs to the game engine");
    Error::compile(span, message)
}

pub(super) fn said(span: Span) -> Error {
    Error::compile(span, "this is a pattern for the text parser, which belongs to the game engine")
}
