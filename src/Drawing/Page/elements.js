"use strict";

// Every text goes in as a text node, so a name can never become markup.

/** @typedef {Record<string, string | number>} Attributes */

/** By significant digits, plain and compact. Making one takes far longer than using it. */
const NUMBER_FORMATS = [1, 2, 3, 4].map(maximumSignificantDigits => /** @type {const} */ (["standard", "compact"])
    .map(notation => new Intl.NumberFormat("en", { maximumSignificantDigits, notation })));

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
        element.setAttribute(name, typeof value === "number" ? String(Math.round(value * 100) / 100) : value);
    }
    element.append(...children);
    return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...(Node | string)} children
 */
function html(tag, attributes = {}, ...children) {
    return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...(Node | string)} children
 */
function svg(tag, attributes = {}, ...children) {
    return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {number} value
 * @param {number} digits
 */
function formatNumber(value, digits = 4) {
    return NUMBER_FORMATS[digits - 1][Math.abs(value) >= 1e6 ? 1 : 0].format(value);
}

/**
 * @param {number} mbps
 * @param {number} digits
 */
function formatRate(mbps, digits = 3) {
    const step = mbps >= 1e6 ? 2 : mbps >= 1e3 ? 1 : 0;
    return `${formatNumber(mbps / 1000 ** step, digits)} ${["Mbps", "Gbps", "Tbps"][step]}`;
}

/**
 * @param {number} mbps
 * @param {number} wholeMbps
 */
function formatPart(mbps, wholeMbps) {
    return `${formatRate(mbps)} of ${formatRate(wholeMbps)}`;
}

/** @param {number} share */
function formatShare(share) {
    return `${Math.round(100 * share)}%`;
}

/**
 * @param {Element} mark Drawn in a box of 26 by 12.
 * @param {string} text
 */
function legendKey(mark, text) {
    return html("li", {}, svg("svg", { viewBox: "0 0 26 12", "aria-hidden": "true" }, mark), text);
}

/**
 * @param {string} text
 * @param {number} most
 */
function shortened(text, most) {
    return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
