//! Text and tables.

use super::{At, Switch};
use crate::builtins::console::quotes;
use crate::compile::{Builtin, Call, function};
use crate::drawing::{Accepted, Style, Table, TextBox, translucent};
use crate::limits;
use crate::ops::convert::{Coordinates, FromValue};
use crate::ops::lists::as_items;
use crate::value::Value;
use crate::vm::Vm;

pub(crate) const BUILTINS: &[Builtin] = &[
    function!("drawtext", draw_text(call, position, text)),
    function!("pixelsize", pixel_size(call, text)),
    function!("drawtable", draw_table(call, corner, rows)),
];

const TABLE: Accepted =
    Accepted::TABLE.with_own(&["width", "height", "border", "flip", "back", "backalpha"]);

fn styled(call: &mut Call, text: &Value) -> (Style, String) {
    let (style, quotes) = (call.style(Accepted::TEXT.with_own(&["quote"])), quotes(call));
    (style, text.printed(&call.vm.watch, quotes).to_string())
}

fn draw_text(call: &mut Call, At(position): At, text: &Value) -> Value {
    let (style, text) = styled(call, text);
    let TextBox { left, right, top, bottom } = call.vm.text_box(&style, &text, Some(position));
    call.vm.paint(&style, |pen| pen.text(position, &text));
    call.vm.points_at([[left, bottom], [right, bottom], [right, top], [left, top]])
}

fn pixel_size(call: &mut Call, text: &Value) -> [f64; 3] {
    let (style, text) = styled(call, text);
    let TextBox { left, right, top, bottom } = call.vm.text_box(&style, &text, None);
    [right - left, -top, bottom]
}

fn draw_table(call: &mut Call, At(corner): At, Coordinates(rows): Coordinates) {
    let (mut style, [width, height, border]) = call.style_and(TABLE, ["width", "height", "border"]);
    let state = call.vm.graphics().state;
    // The colour is that of the text alone. It is translucent only if `alpha` stands before it.
    let place = |wanted: &str| call.modifiers().iter().position(|(name, _)| **name == *wanted);
    let alpha = style.alpha.filter(|_| place("alpha") < place("color")).unwrap_or(state.alpha);
    let ink = match style.color.take() {
        Some(color) => translucent(color, alpha),
        None => Style::PLAIN.ink(&state, None, state.text_color),
    };
    let number = |mut value, default| f64::from_value(&mut value, call.vm).unwrap_or(default);
    let cell = [number(width, 100.0), number(height, 1.6 * style.text_size(&state))];
    let has_grid = border.as_bool().unwrap_or(true);
    let background = match call.own_modifier("back").unwrap_or(Switch::Off) {
        Switch::Off => None,
        Switch::On(color) => {
            Some(translucent(color.unwrap_or([1.0; 3]), call.modifier("backalpha").unwrap_or(0.3)))
        }
    };
    let is_flipped = call.own_modifier("flip").unwrap_or(false);
    let table = Table { rows: cells(call.vm, rows, is_flipped), cell, ink, background, has_grid };
    call.vm.paint(&style, |pen| pen.table(corner, &table));
}

/// A flat list is one column. Short rows are filled up with empty cells.
fn cells(vm: &Vm, rows: &[Value], is_flipped: bool) -> Vec<Vec<String>> {
    let width = rows.iter().filter_map(|row| Some(row.items()?.len())).max();
    limits::check_list_length(rows.len() * width.unwrap_or(1));
    let text = |row: usize, column: usize| {
        vm.watch.check();
        let row = &rows[row];
        let items = if width.is_none() || row.as_text().is_some() {
            std::slice::from_ref(row)
        } else {
            as_items(row)
        };
        items.get(column).map(|item| vm.text_of(item).to_string()).unwrap_or_default()
    };
    let (rows, columns) = (0..rows.len(), 0..width.unwrap_or(1));
    if is_flipped {
        columns.map(|column| rows.clone().map(|row| text(row, column)).collect()).collect()
    } else {
        rows.map(|row| columns.clone().map(|column| text(row, column)).collect()).collect()
    }
}
