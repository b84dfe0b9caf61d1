// Helpers for the page's other scripts. Users' names reach the page only as text nodes.
"use strict";
/* exported required, make, button, embeddedJson, searchBox */

/**
 * The element that the page is known to have.
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function required(root, selector, type) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${selector}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
function button(label, action) {
  const element = make("button", "", label);
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {unknown}
 */
function embeddedJson(root, selector) {
  return JSON.parse(required(root, selector, HTMLScriptElement).text);
}

/**
 * A box that finds the rows which hold every word typed, in any case. Those whose first cell is all that was typed
 * come first.
 * @param {string} label
 * @param {string[][]} rows
 * @param {(positions: number[]) => void} onFound
 */
function searchBox(label, rows, onFound) {
  const input = make("input", "");
  input.type = "search";
  input.placeholder = label;
  input.setAttribute("aria-label", label);
  /** @type {string[] | undefined} */
  let lines;
  input.addEventListener("input", () => {
    lines ??= rows.map((row) => `${row.join("\n")}\n`.toLowerCase());
    const query = input.value.trim().toLowerCase();
    const words = query.split(/\s+/);
    /** @type {number[]} */
    const exact = [];
    /** @type {number[]} */
    const others = [];
    lines.forEach((line, position) => {
      if (!words.every((word) => line.includes(word))) return;
      (query && line.startsWith(`${query}\n`) ? exact : others).push(position);
    });
    onFound(exact.concat(others));
  });
  return input;
}
