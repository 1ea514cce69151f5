// The report is also XML, so this script does without ampersands and less-than signs.
"use strict";

const form = document.querySelector("form");
const search = form.querySelector("[type=search]");
const pages = Array.from(document.querySelectorAll("section"), (section) => ({
  section,
  examples: Array.from(section.querySelectorAll("details"), (element) => ({
    element,
    text: element.textContent.toLowerCase(),
  })),
}));

/** Shows the examples that have a ticked verdict and contain the search text. */
function filter() {
  const verdicts = new Set(Array.from(form.querySelectorAll(":checked"), (box) => box.value));
  const query = search.value.trim().toLowerCase();
  let shown = 0;
  for (const { section, examples } of pages) {
    const before = shown;
    for (const { element, text } of examples) {
      element.hidden = !verdicts.has(element.dataset.verdict) || !text.includes(query);
      if (!element.hidden) shown += 1;
    }
    section.hidden = shown === before;
  }
  form.querySelector("output").value = `${shown} shown`;
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
filter();
