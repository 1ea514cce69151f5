use cindyscript_geometry::{Construction, Definition};
use serde_json::json;

use crate::{drag, id, load, names};

const TRIANGLE: &str = r#"A Free {"pos": [0, 0]}
B Free {"pos": [4, 0]}
C Free {"pos": [1, 3]}
a Join B C
b Join A C
c Segment A B
ha Perp a A
hb Perp b B
H Meet ha hb
hc Perp c C
F Meet c hc
D Free {"pos": [2, 0]}"#;

#[test]
fn errors_name_the_element() {
    let cases = [
        ("X Spiral", "there is no type `Spiral`"),
        ("X Join A", "Join takes 2 arguments, not 1"),
        ("X Join A Z", "its argument `Z` does not exist"),
        ("X Join A a", "Join needs a point in place of `a`"),
        ("X Poly A B a", "Poly needs a point in place of `a`"),
        ("X Free\nX Free", "the name is already taken"),
        ("X Mid A Y\nY Mid X B", "it depends on itself: X → Y → X"),
        ("X CircleMr A", "it needs a `radius`"),
        ("X Transform A B", "Transform needs a transformation and an element that it can map"),
        (r#"X Free {"pos": [1]}"#, "`pos` must be two or three numbers"),
        ("s angleBisector a b\nX SelectL s {\"index\": 3}", "`index` must be from 1 to 2"),
    ];
    for (lines, problem) in cases {
        let error = load(&format!("{TRIANGLE}\n{lines}")).unwrap_err();
        assert_eq!(error.to_string(), format!("element `X`: {problem}"));
    }
    let error = Construction::from_json(&json!([{"type": "Free"}])).unwrap_err();
    assert_eq!(error.to_string(), "element number 1: it has no `name`");
}

#[test]
fn an_element_may_stand_before_its_arguments() {
    let construction = load("M Mid A B\nB Free\nA Free").unwrap();
    assert_eq!(names(&construction, construction.ids()), "A B M");
}

#[test]
fn incidences_are_theorems_and_not_accidents() {
    let triangle = load(TRIANGLE).unwrap();
    let incident = |name| names(&triangle, &triangle.incidences(id(&triangle, name)));
    assert_eq!(incident("H"), "ha hb hc");
    assert_eq!(incident("c"), "A B F", "D lies on it by chance");
}

#[test]
fn duplicates_are_theorems_and_not_accidents() {
    let mut triangle = load(TRIANGLE).unwrap();
    let mut duplicate = |name, type_name, inputs: [&str; 2]| {
        let new =
            triangle.add(Definition::new(name, type_name, inputs.map(From::from).into())).unwrap();
        triangle.duplicate_of(new).map(|old| triangle[old].name().to_owned())
    };
    assert_eq!(duplicate("K", "Meet", ["hb", "hc"]).as_deref(), Some("H"));
    assert_eq!(duplicate("M", "Mid", ["A", "B"]), None);
}

#[test]
fn removal_takes_the_dependants_and_frees_their_names() {
    let mut triangle = load(TRIANGLE).unwrap();
    let removed = triangle.remove(id(&triangle, "C"));
    assert_eq!(names(&triangle, &removed), "C a b ha hb H hc F");
    assert_eq!(names(&triangle, triangle.ids()), "A B c D");
    assert_eq!(triangle.remove(removed[0]), []);
    assert_eq!(triangle.incidences(removed[0]), []);
    triangle.add(Definition::new("C", "Free", Vec::new())).unwrap();
    drag(&mut triangle, "A", 1.0, 1.0);
}

#[test]
fn dependants_inherit_being_hidden() {
    let mut triangle = load(&format!("{TRIANGLE}\nG Mid F D")).unwrap();
    let hidden = |c: &Construction| {
        names(c, &c.ids().iter().copied().filter(|&e| !c[e].is_showing()).collect::<Vec<_>>())
    };
    drag(&mut triangle, "C", 6.0, 3.0);
    assert_eq!(hidden(&triangle), "F G", "the foot has left the segment");
    drag(&mut triangle, "C", 2.0, 3.0);
    triangle.set_showing(id(&triangle, "a"), false);
    assert_eq!(hidden(&triangle), "a ha H");
}

#[test]
fn a_faulty_element_costs_only_itself_and_its_dependants() {
    let (construction, faults) = Construction::salvage(&json!([
        {"name": "A", "type": "Free", "pos": [0, 0]},
        {"name": "A", "type": "Free", "pos": [9, 9]},
        {"name": "k", "type": "CircleMr", "args": ["A"]},
        {"name": "w", "type": "Spiral", "args": ["A"]},
        {"name": "P", "type": "PointOnCircle", "args": ["w"]},
        {"name": "t", "type": "TrReflectionP", "args": ["A"]},
        {"name": "fern", "type": "IFS", "args": ["t"]},
    ]));
    assert_eq!(names(&construction, construction.ids()), "A k t fern");
    let faults: Vec<_> = faults.iter().map(|f| (f.element().unwrap(), f.is_kept())).collect();
    assert_eq!(faults, [("A", false), ("k", true), ("w", false), ("P", false)]);
}
