// `require` and `import` for examples: from the page's folder, from the current one, and by the
// name of the package that the page belongs to.
"use strict";

const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const { pathToFileURL } = require("node:url");

/** The path that `name` stands for, if it names a package that holds `folder`. */
function inOwnPackage(name, folder) {
  try {
    const own = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8")).name;
    if (name === own || name.startsWith(`${own}/`)) {
      return path.join(folder, name.slice(own.length), name === own ? path.sep : "");
    }
  } catch {
    // There is no package here.
  }
  const parent = path.dirname(folder);
  return parent === folder ? undefined : inOwnPackage(name, parent);
}

/** Whether the module itself is missing, and not one that it needs. */
function isMissing(error, name) {
  const line = String(error?.message).split("\n")[0];
  const missing = /'(.*?)'/.exec(line)?.[1] ?? "";
  const isNamed = name.startsWith(missing) || missing.endsWith(name.replace(/^[./]+/, ""));
  return /MODULE_NOT_FOUND$/.test(error?.code) && isNamed;
}

module.exports = (folders) => {
  const places = folders.map((folder) => {
    const file = path.join(folder, "example.js");
    const module = new Module(file);
    module._compile("module.exports = (name, options) => import(name, options)", file);
    return { folder, require: Module.createRequire(file), import: module.exports };
  });
  const [first] = places;
  const own = (name) => places.map(({ folder }) => inOwnPackage(name, folder)).find(Boolean);

  function load(name) {
    for (const place of places) {
      try {
        return place.require(name);
      } catch (error) {
        if (!isMissing(error, name)) throw error;
      }
    }
    return first.require(own(name) ?? name);
  }

  async function fetch(name, options) {
    for (const place of places) {
      try {
        return await place.import(name, options);
      } catch (error) {
        if (!isMissing(error, name)) throw error;
      }
    }
    const found = own(name);
    return first.import(found ? pathToFileURL(first.require.resolve(found)) : name, options);
  }

  const url = pathToFileURL(process.env.REFCHECK_PAGE ?? first.folder).href;
  return {
    require: Object.assign(load, first.require),
    import: Object.assign(fetch, { meta: { url, dirname: first.folder } }),
  };
};
