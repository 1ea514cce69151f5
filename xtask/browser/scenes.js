// Canvas traces by name, for a canvas of 200 × 120 pixels. Semicolons stand for line ends.
"use strict";

const { PI } = Math;
const PEN = "lineWidth = 8";
const scenes = {
  "ellipses": `${PEN}; ellipse(60, 60, 50, 20, 0.6, 0, 5); ellipse(150, 60, 15, 45, -0.3, 1, 3, true); stroke()`,
  "a flat ellipse": `${PEN}; moveTo(10, 10); ellipse(100, 60, 70, 0, 0.3, 0, 3); stroke()`,
  "arcTo in both turns": `${PEN}; moveTo(10, 100); arcTo(50, 0, 100, 110, 20); arcTo(100, 130, 190, 10, 30); lineTo(190, 10); stroke()`,
  "arcTo without a corner": `${PEN}; arcTo(10, 10, 0, 0, 9); arcTo(90, 10, 150, 10, 30); arcTo(90, 90, 9, 90, 0); arcTo(150, 90, 150, 90, 9); stroke()`,
  "arcTo under a transformation": `${PEN}; moveTo(10, 10); scale(2, 1); arcTo(80, 10, 80, 100, 40); closePath(); arcTo(5, 110, 60, 110, 30); stroke()`,
  "rounded rectangles": "roundRect(5, 5, 60, 50, 20); roundRect(70, 5, 60, 50, [40,0]); roundRect(195, 115, -90, -50, [60,10,30]); roundRect(5, 65, 40, 40); fill()",
  "arcs of no length": `${PEN}; lineCap = "round"; arc(30, 30, 20, 1, 1); stroke(); beginPath(); arc(90, 30, 0, 0, 6); stroke(); fillRect(0, 100, 9, 9)`,
  "thin rectangles": `lineWidth = 20; lineCap = "square"; strokeRect(30, 30, 0, 0); strokeRect(70, 30, 90, 0); lineJoin = "round"; strokeRect(30, 60, 0, 40)`,
  "dashes": [0, 15, -15, 1000].map((offset, row) =>
    `${PEN}; setLineDash([30,10,20]); lineDashOffset = ${offset}; beginPath(); moveTo(0, ${20 + 25 * row}); lineTo(200, ${20 + 25 * row}); stroke()`).join(";"),
  "dots": `lineWidth = 12; lineCap = "round"; setLineDash([0,25]); moveTo(20, 60); lineTo(180, 60); stroke()`,
  "resetting the transformation": `scale(2, 2); resetTransform(); fillRect(5, 5, 30, 30); setTransform({"a":2,"e":50}); fillRect(5, 5, 30, 30); setTransform(); fillRect(5, 60, 30, 30)`,
  "reset": "fillRect(0, 0, 90, 90); translate(50, 0); rect(0, 0, 20, 20); clip(); reset(); rect(60, 60, 50, 50); fill()",
  "narrowed text": `font = "40px Bundled"; textAlign = "center"; fillText("Hamburg", 100, 45, 90); fillText(12, 100, 100, 500); fillText("no", 30, 100, 0)`,
  "numbers in strings": `lineWidth = "12"; measureText("x"); strokeRect("20", 20, 100, 60)`,
};

for (const [start, end] of [[0, 2], [0, 2.5], [0, 3], [0, 4], [0, -2], [0, -2.5], [0.5, 5.25]]) {
  const wedge = (x, flag) => `moveTo(${x}, 60); arc(${x}, 60, 45, ${start * PI}, ${end * PI}, ${flag})`;
  scenes[`arcs from ${start}π to ${end}π`] = `${wedge(50, false)}; ${wedge(150, true)}; fill()`;
}

// Each is a path of its own: among other subpaths, Chromium gives them caps against the standard.
for (const cap of ["butt", "round", "square"]) {
  const points = ["lineTo(0, 0)", "closePath()", "bezierCurveTo(0, 0, 0, 0, 0, 0)", "rect(0, 0, 0, 0)"];
  const strokes = points.map((call) => `translate(40, 0); beginPath(); moveTo(0, 0); ${call}; stroke()`);
  scenes[`subpaths of no length, ${cap}`] = `lineWidth = 24; lineCap = "${cap}"; translate(0, 60); ${strokes.join(";")}`;
}

// Chromium moves text to a whole pixel, on which the baselines of this size nearly lie.
for (const baseline of ["top", "hanging", "middle", "alphabetic", "ideographic", "bottom"]) {
  scenes[`the baseline ${baseline}`] = `font = "bold 58px Bundled"; textBaseline = "${baseline}"; fillText("Egz", 10, 60)`;
}

for (const font of ["36pt", "italic 700 3pc", "bold 0.5in/2", "12mm / 20px", "normal 400 4em", "450%", "XX-LARGE"]) {
  scenes[`the font ${font}`] = `font = "${font} Bundled"; fillText("Egz", 10, 80)`;
}

const MODES = `source-over source-in source-out source-atop destination-over destination-in destination-out
  destination-atop copy xor lighter multiply screen overlay darken lighten color-dodge color-burn hard-light
  soft-light difference exclusion hue saturation color luminosity`;
for (const mode of MODES.split(/\s+/)) {
  scenes[`the mode ${mode}`] = `fillStyle = "rgb(30,90,220)"; fillRect(10, 10, 110, 45);
    fillStyle = "rgba(30,160,60,0.6)"; fillRect(10, 55, 110, 45); clearRect(70, 20, 20, 20);
    save(); rect(30, 0, 130, 120); clip(); globalCompositeOperation = "${mode}";
    fillStyle = "rgba(240,120,20,0.8)"; fillRect(60, 30, 130, 50); ${PEN}; strokeRect(50, 40, 90, 70); restore();
    globalCompositeOperation = "source-over"; fillStyle = "black"; fillRect(0, 90, 40, 20)`;
}

module.exports = Object.entries(scenes).map(([name, text]) => [name, text.split(";").map((line) => line.trim())]);
