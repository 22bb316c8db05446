"use strict";

// Every text goes in as a text node, so a name can never become markup.

/** @typedef {Record<string, string | number>} Attributes */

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
    return value.toLocaleString("en", { maximumSignificantDigits: digits, notation: Math.abs(value) >= 1e6 ? "compact" : "standard" });
}

/** @param {number} mbps */
function formatRate(mbps) {
    const step = mbps >= 1e6 ? 2 : mbps >= 1e3 ? 1 : 0;
    return `${formatNumber(mbps / 1000 ** step)} ${["Mbps", "Gbps", "Tbps"][step]}`;
}
