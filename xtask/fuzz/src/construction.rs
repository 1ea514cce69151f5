//! Makes a construction: some free elements in general position, and one of a random type on them.

use fastrand::Rng;
use serde_json::{Value, json};

/// Each type with its inputs, as letters of [`POOLS`]. After `>` comes the type that selects from it.
/// `Transform:TA` is left out, since CindyJS refuses it.
const TYPES: &str = "Join:PP Segment:PP Meet:LL Mid:PP Perp:LP Para:LP Horizontal:P Vertical:P \
    HorizontalLine: VerticalLine: LineByFixedAngle:LP Through:P PointOnLine:L PointOnCircle:C \
    PointOnSegment:S PointOnArc:A CenterOfConic:Q CircleMP:PP CircleMr:P Compass:PPP CircleBy3:PPP \
    ArcBy3:PPP ConicBy5:PPPPP ConicBy5lines:LLLLL ConicBy4p1l:PPPPL>SelectConic \
    ConicBy3p2l:PPPLL>SelectConic ConicBy2p3l:PPLLL>SelectConic ConicBy1p4l:PLLLL>SelectConic \
    ConicParabolaPL:PL ConicBy2Foci1P:PPP>SelectConic ConicBy2Pol1P:PLPLP ConicBy2Pol1L:PLPLL \
    ConicBy1Pol3P:PLPPP ConicBy1Pol3L:PLLLL ConicBy1Pol2P1L:PLPPL>SelectConic \
    ConicBy1Pol1P2L:PLPLL>SelectConic ConicInSquare:PPPP ConicFromPrincipalDirections:PPP \
    PolarOfPoint:PQ PolarOfLine:LQ angleBisector:LL>SelectL IntersectLC:LQ>SelectP \
    IntersectLC:SC>SelectP IntersectCirCir:CC>SelectP IntersectConicConic:CQ>SelectP \
    TrProjection:PPPPPPPP TrAffine:PPPPPP TrSimilarity:PPPP TrTranslation:PP TrReflection:P \
    TrReflection:L TrReflection:S TrReflection:C TrInverse:T TrCompose:TT TrCompose:TM TrCompose:MT \
    TrMoebius:PPPPPP TrInverseMoebius:M Transform:TP Transform:TL Transform:TS Transform:TQ \
    Transform:MP Transform:ML Transform:MS Transform:MC Transform:MA Dist:PP Poly:PPPP";

const POOLS: [(char, &str); 8] = [
    ('P', "A B C D E F G H"),
    ('L', "a1 a2 a3 a4 a5"),
    ('S', "s1"),
    ('C', "c1 c2"),
    ('A', "arc"),
    ('Q', "conic"),
    ('T', "t1 t2"),
    ('M', "moebius"),
];

/// The element of the random type is `X`. If it is a map, `Y` is the image of a point.
pub fn generate(random: &mut Rng) -> Vec<Value> {
    let mut number = || f64::from(random.i32(-5000..5000)) / 1000.0;
    let mut free = |name: &str, kind: &str, last: f64| json!({"name": name, "type": kind, "pos": [number(), number(), last]});
    let points = "A B C D E F G H P1 P2 P3 P4 P5 P6 P7 P8 P9".split(' ');
    let mut elements: Vec<_> = points.map(|name| free(name, "Free", 1.0)).collect();
    elements.extend(POOLS[1].1.split(' ').map(|name| free(name, "FreeLine", 3.0)));
    let attributes =
        json!({"pos": [number(), number(), 1], "radius": number().abs() + 0.5, "angle": number()});
    elements.extend([
        element("s1", "Segment", &["P1", "P2"]),
        element("c1", "CircleMP", &["P3", "P4"]),
        element("c2", "CircleMP", &["P5", "P6"]),
        element("arc", "ArcBy3", &["P7", "P8", "P9"]),
        element("conic", "ConicBy5", &["P1", "P3", "P5", "P7", "P9"]),
        element("t1", "TrSimilarity", &["P2", "P4", "P6", "P8"]),
        element("t2", "TrTranslation", &["P1", "P9"]),
        element("moebius", "TrMoebius", &["P1", "P3", "P4", "P5", "P6", "P7"]),
    ]);
    let entry = random.choice(TYPES.split_whitespace().collect::<Vec<_>>()).unwrap_or_default();
    let (kind, rest) = entry.split_once(':').unwrap_or_default();
    let (letters, selector) = rest.split_once('>').unwrap_or((rest, ""));
    let inputs = inputs(letters, random);
    let mut chosen = element(if selector.is_empty() { "X" } else { "Xs" }, kind, &inputs);
    for (key, value) in attributes.as_object().into_iter().flatten() {
        chosen[key] = value.clone();
    }
    elements.push(chosen);
    if !selector.is_empty() {
        elements.push_mut(element("X", selector, &["Xs"]))["index"] = random.u8(1..3).into();
    }
    let is_map = kind.starts_with("Tr") && kind != "Transform";
    elements.push(element(
        "Y",
        if is_map { "Transform" } else { "Mid" },
        &[if is_map { "X" } else { "A" }, "P9"],
    ));
    // The moves of a program are of the points `A` to `H`, so let the other inputs hang on them too.
    let moved = ["P2", "P4", "P5", "P9"]
        .into_iter()
        .zip(["H", "G", "F", "E"])
        .filter(|(_, point)| !inputs.contains(point));
    for (name, point) in moved {
        let place = elements.iter().position(|element| element["name"] == name).unwrap_or_default();
        elements[place] = element(name, "Mid", &[point, "anchor"]);
    }
    elements.insert(0, json!({"name": "anchor", "type": "Free", "pos": [1.637, -2.459]}));
    elements
}

/// Different elements, one for each letter.
fn inputs(letters: &str, random: &mut Rng) -> Vec<&'static str> {
    let mut chosen = Vec::new();
    for letter in letters.chars() {
        let pool = POOLS.iter().filter(|pool| pool.0 == letter).flat_map(|pool| pool.1.split(' '));
        chosen
            .extend(random.choice(pool.filter(|name| !chosen.contains(name)).collect::<Vec<_>>()));
    }
    chosen
}

fn element(name: &str, kind: &str, inputs: &[&str]) -> Value {
    json!({"name": name, "type": kind, "args": inputs})
}
