// A view draws itself anew whenever what it shows has changed, and the page is then patched to match. So focus, scrolling and
// selected text outlast live figures. Buttons name their action in `data-do`, since a patched element would keep old listeners.

/** @typedef {Node | string} Content */

const LEAST_DRAWING = 200;

/** @type {(() => void)[]} */
const views = [];

/** @type {Record<string, (name: string) => void>} */
const actions = {};

/** @type {Map<string, DOMRectReadOnly>} */
const sizes = new Map();

/** @type {string | null} The control that is to have the focus once it is drawn. */
let focusWanted = null;

let isRefreshDue = false;

/**
 * @param {string} id
 * @param {() => unknown[]} inputs
 * @param {() => Content[]} draw
 */
function view(id, inputs, draw) {
    const drawn = cached(() => [chosen.session, ...inputs()], () => patch(byId(id), chosen.session ? draw() : []));
    views.push(drawn);
}

/**
 * @template T
 * @param {() => unknown[]} inputs
 * @param {() => T} compute It runs again only when one of the inputs is another.
 * @returns {() => T}
 */
function cached(inputs, compute) {
    /** @type {{inputs: unknown[], value: T} | undefined} */
    let last;
    return () => {
        const now = inputs();
        if (!last || now.some((input, index) => input !== last?.inputs[index])) {
            last = { inputs: now, value: compute() };
        }
        return last.value;
    };
}

function refresh() {
    pollFeeds();
    if (!isRefreshDue) {
        isRefreshDue = true;
        requestAnimationFrame(drawViews);
    }
}

/** Rows change places, and the focus goes with its row. */
function drawViews() {
    isRefreshDue = false;
    const focused = focusWanted ?? keyOf(document.activeElement);
    views.forEach(draw => draw());
    if (focused !== null && (focusWanted || keyOf(document.activeElement) !== focused)) {
        const control = [...document.querySelectorAll("button")].find(button => keyOf(button) === focused);
        control?.focus({ preventScroll: !focusWanted });
    }
    focusWanted = null;
}

/** @param {Node | null} node */
function keyOf(node) {
    const action = node instanceof Element && node.getAttribute("data-do");
    return action ? `${action} ${node.getAttribute("data-name")}` : null;
}

/**
 * @param {Element} parent
 * @param {Content[]} contents
 */
function patch(parent, contents) {
    const old = [...parent.childNodes];
    contents.forEach((content, index) => {
        const [was, is] = [old[index], typeof content === "string" ? document.createTextNode(content) : content];
        if (!was) {
            parent.append(is);
        } else if (was.nodeName !== is.nodeName || keyOf(was) !== keyOf(is)) {
            // A control never becomes another, so a click that began on one cannot end on the other.
            was.replaceWith(is);
        } else if (was instanceof Element && is instanceof Element) {
            patchElement(was, is);
        } else if (was.nodeValue !== is.nodeValue) {
            was.nodeValue = is.nodeValue;
        }
    });
    old.slice(contents.length).forEach(node => node.remove());
}

/**
 * @param {Element} was
 * @param {Element} is
 */
function patchElement(was, is) {
    if (!was.isEqualNode(is)) {
        was.getAttributeNames().filter(name => !is.hasAttribute(name)).forEach(name => was.removeAttribute(name));
        [...is.attributes].filter(({ name, value }) => was.getAttribute(name) !== value)
            .forEach(({ name, value }) => was.setAttribute(name, value));
        patch(was, [...is.childNodes]);
    }
}

/** @param {string} id */
function byId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id Of an input or a select. */
function field(id) {
    return /** @type {HTMLInputElement} */ (byId(id)).value.trim();
}

/** @param {string} id Of an element whose drawing is made to its measure. One that is hidden has none, and is taken as small. */
function sizeOf(id) {
    const note = (/** @type {DOMRectReadOnly} */ { width, height }) =>
        sizes.set(id, new DOMRect(0, 0, Math.max(LEAST_DRAWING, width), Math.max(LEAST_DRAWING, height)));
    if (!sizes.has(id)) {
        note(byId(id).getBoundingClientRect());
        new ResizeObserver(([{ contentRect }]) => {
            note(contentRect);
            refresh();
        }).observe(byId(id));
    }
    return /** @type {DOMRectReadOnly} */ (sizes.get(id));
}
