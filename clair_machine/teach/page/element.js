// Makes the elements of every page. Texts enter the document only as text nodes, and never as markup.
"use strict";

/** `properties` may be just the class. Children that are absent are skipped, and lists of them are spread. */
function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  if (properties) Object.assign(made, typeof properties === "string" ? { className: properties } : properties);
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

/** A command that can be pasted into a shell. */
function commandText(words) {
  const quoted = (word) => (/^[\w@:.,/=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return words.map(quoted).join(" ");
}

const commandElement = (words) => element("code", "command", commandText(words));

